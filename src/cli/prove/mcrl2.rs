//! `--engine mcrl2` and `mcrl2-symbolic`: the verdicts come from the real tools.

use std::time::Duration;

use super::Engine;
use super::tools::{Printed, Stop, Tools};
use crate::backend::{Omission, Program};
use crate::budget::{Budget, Exhausted, Limit};
use crate::compile::compile_within;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::net::claim::{Assertion, Claim, Property};
use crate::net::{Label, Net, TransitionId};
use crate::options::{Encoding, Options};
use crate::prove::{self, Doubt, Fault, Outcome, Reachability, Settings, Verdict};

const SYMBOLIC: [&str; 5] = ["--cached", "--chaining", "--saturation", "--groups=simple", "--memory-limit=4"];
/// The tools never finish on an unbounded net, so our own methods first take a short look.
const GLANCE: Duration = Duration::from_secs(1);

pub(super) fn prove(
    net: &Net,
    assertions: &[Assertion],
    engine: Engine,
    threads: usize,
    budget: &Budget,
) -> Result<Vec<Outcome>, Diagnostic> {
    let settle = |result: Result<Outcome, Stop>| match result {
        Ok(outcome) => Ok(outcome),
        Err(Stop::Limit(limit)) => Ok(Outcome::unknown(exhausted(limit, budget))),
        Err(Stop::Trouble(error)) => Err(error),
    };
    match Session::start(net, assertions, engine, threads, budget) {
        Ok(session) => {
            assertions.iter().zip(&session.formulas).map(|(it, text)| settle(session.decide(it, text))).collect()
        }
        Err(stop) => settle(Err(stop)).map(|unknown| vec![unknown; assertions.len()]),
    }
}

fn exhausted(limit: Limit, budget: &Budget) -> Doubt {
    Doubt::Exhausted { exhausted: Exhausted { states: budget.states(), limit }, growing: None }
}

struct Session<'a> {
    net: &'a Net,
    tools: Tools<'a>,
    formulas: Vec<Result<String, Omission>>,
    is_symbolic: bool,
    threads: String,
    /// The failure of `bounded`, if a glance shows it.
    unbounded: Option<Outcome>,
}

impl<'a> Session<'a> {
    fn start(
        net: &'a Net,
        assertions: &[Assertion],
        engine: Engine,
        threads: usize,
        budget: &'a Budget,
    ) -> Result<Self, Stop> {
        let (tools, is_symbolic) = (Tools::new(budget)?, engine == Engine::Mcrl2Symbolic);
        let mut program = direct(net.clone(), is_symbolic, budget)?;
        let formulas = program.modal_formulas(net, assertions);
        tools.save("net.mcrl2", |out| program.write(out))?;
        tools.run("txt2lps", &["net.mcrl2", "net.lps"])?;
        let (bounded, glance) = ([Assertion::of(Property::Bounded)], &budget.clone().with_timeout(GLANCE));
        let unbounded =
            prove::prove(net, &bounded, Settings::default(), glance, |_, _| {}).pop().filter(|it| it.fault.is_some());
        Ok(Session { net, tools, formulas, is_symbolic, threads: format!("--threads={threads}"), unbounded })
    }

    fn decide(&self, assertion: &Assertion, formula: &Result<String, Omission>) -> Result<Outcome, Stop> {
        let (claim, reachability) = (&assertion.claim, Reachability::of(self.net, &assertion.claim));
        let formula = match (formula, &self.unbounded) {
            (Err(Omission::NoFinalMarking), _) => return Ok(Outcome::unknown(Doubt::NoFinalMarking)),
            (_, Some(unbounded)) => return self.decide_unbounded(claim, reachability, unbounded),
            (Err(_), None) => return self.list_markings().map(|()| outcome(true)),
            (Ok(formula), None) => formula,
        };
        let holds = self.solve(formula)?;
        let Some(sought) = reachability.filter(|it| it.holds_if_found == holds && !self.is_symbolic) else {
            return Ok(outcome(holds));
        };
        match self.search(&sought) {
            Ok(Some(with_run)) => Ok(with_run),
            Ok(None) | Err(Stop::Limit(_)) => Ok(outcome(holds)),
            Err(trouble) => Err(trouble),
        }
    }

    fn decide_unbounded(
        &self,
        claim: &Claim,
        sought: Option<Reachability>,
        unbounded: &Outcome,
    ) -> Result<Outcome, Stop> {
        let is_refuted =
            |property| property == Property::Bounded || (property == Property::Sound && self.net.is_plain());
        if matches!(*claim, Claim::Property(property) if is_refuted(property)) {
            return Ok(unbounded.clone());
        }
        let growing = if let Some(Fault::Unbounded(place)) = unbounded.fault { Some(place) } else { None };
        let exhausted = Exhausted { states: self.tools.budget.states(), limit: Limit::States };
        let found = sought.map(|sought| self.search(&sought)).transpose()?.flatten();
        Ok(found.unwrap_or(Outcome::unknown(Doubt::Exhausted { exhausted, growing })))
    }

    fn solve(&self, formula: &str) -> Result<bool, Stop> {
        self.tools.save("claim.mcf", |out| out.write_all(formula.as_bytes()))?;
        self.tools.run("lps2pbes", &["--formula=claim.mcf", "net.lps", "claim.pbes"])?;
        let printed = match self.is_symbolic {
            true => self.run_symbolic("pbessolvesymbolic", "claim.pbes")?,
            false => self.tools.run("pbessolve", &["--solve-strategy=2", "claim.pbes"])?,
        };
        let verdict = printed.output.lines().find_map(|line| line.trim().parse().ok());
        verdict.ok_or_else(|| printed.surprise("mCRL2 gave no verdict"))
    }

    /// Succeeds only if there are finitely many.
    fn list_markings(&self) -> Result<(), Stop> {
        if self.is_symbolic {
            return self.run_symbolic("lpsreach", "net.lps").map(drop);
        }
        let printed =
            self.tools.run("lps2lts", &["--cached", "--verbose", "--suppress", &self.most_states(), "net.lps"])?;
        if printed.log.contains("maximum number") { Err(Stop::Limit(Limit::States)) } else { Ok(()) }
    }

    fn run_symbolic(&self, tool: &str, file: &str) -> Result<Printed, Stop> {
        self.tools.run(tool, &[&SYMBOLIC[..], &[&self.threads, file]].concat())
    }

    fn most_states(&self) -> String {
        format!("--max={}", self.tools.budget.states() + 1)
    }

    /// Labels need not tell transitions apart, so the search runs on a process that shows their numbers.
    fn search(&self, sought: &Reachability) -> Result<Option<Outcome>, Stop> {
        let mut numbered = self.net.clone();
        for (id, transition) in numbered.transitions.iter_mut_enumerated() {
            transition.label = Label::Visible(numbered.symbols.intern(&format!("t{}", id.index())));
        }
        numbered.hidden.clear();
        let mut program = direct(numbered, false, self.tools.budget)?;
        let Some(goal) = program.add_goal(self.net, &sought.goal) else { return Ok(None) };
        self.tools.save("goal.mcrl2", |out| program.write(out))?;
        self.tools.run("txt2lps", &["goal.mcrl2", "goal.lps"])?;
        let action = format!("--action={goal}");
        let printed =
            self.tools.run("lps2lts", &["--cached", &action, "--trace=1", &self.most_states(), "goal.lps"])?;
        let saved = printed.log.split_once("saved trace to '").and_then(|(_, rest)| rest.split_once('\''));
        let Some((file, _)) = saved else { return Ok(None) };
        let trace = self.tools.run("tracepp", &[file])?;
        let number =
            |line: &str| line.trim().strip_prefix('t')?.parse().ok().filter(|&it| it < self.net.transition_count());
        let steps = trace.output.lines().filter_map(number).map(TransitionId::new).collect();
        let outcome = sought.outcome(self.net, steps);
        outcome.map(Some).ok_or_else(|| trace.surprise("mCRL2 gave a trace that does not lead to the goal"))
    }
}

fn direct(net: Net, optimise: bool, budget: &Budget) -> Result<Program, Stop> {
    let options = Options { encoding: Encoding::Direct, overrides_net: true, optimise, ..Options::default() };
    let mut diagnostics = Diagnostics::default();
    compile_within(net, &options, budget, &mut diagnostics).map_err(|_| {
        let first = diagnostics.to_vec().into_iter().next();
        Stop::Trouble(first.unwrap_or(Diagnostic::new(Code::TooLarge, "the net cannot be written for mCRL2")))
    })
}

fn outcome(holds: bool) -> Outcome {
    let verdict = if holds { Verdict::Holds } else { Verdict::Fails };
    Outcome { verdict, method: None, run: None, fault: (!holds).then_some(Fault::Refuted) }
}
