//! Holds each method of the prover, and all together, against the definitions.

mod cases;
mod naive;

use std::collections::BTreeSet;
use std::num::NonZero;

use super::net;
use crate::budget::Budget;
use crate::net::Net;
use crate::net::claim::{Assertion, Atom, Claim, Formula, Node, Paths, Property};
use crate::prove::{Doubt, Fault, Goal, Guard, Method, Outcome, Run, Settings, Verdict, WAIVED, prove};
use naive::Graph;

/// `PROVER_CASES=100` runs a hundred times as many.
fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("PROVER_CASES").map_or(1, |factor| factor.parse().unwrap())
}

fn outcomes(net: &Net, assertions: &[Assertion], method: Option<Method>) -> Vec<Outcome> {
    let settings = Settings { method, threads: NonZero::new(1) };
    prove(net, assertions, settings, &Budget::new(Some(500)), |_, _| {})
}

/// The kind of each claim that was decided, with its verdict.
type Decided = BTreeSet<(&'static str, bool)>;

/// The assertions are proved all at once, and then one at a time, which lets a reduction go further.
fn compare(method: Option<Method>, seeds: std::ops::Range<u64>) -> Result<Decided, String> {
    let mut decided = Decided::new();
    for seed in seeds {
        let text = cases::case(seed);
        let net = net(&text);
        let Some(graph) = Graph::of(&net) else { continue };
        for (assertion, together) in net.assertions.iter().zip(outcomes(&net, &net.assertions, method)) {
            let expected = graph.holds(&assertion.claim);
            for outcome in outcomes(&net, std::slice::from_ref(assertion), method).into_iter().chain([together]) {
                let may_pass = !matches!(method, None | Some(Method::Search));
                let judged = match outcome.verdict {
                    Verdict::Unknown(Doubt::BeyondMethod(_) | Doubt::Exhausted { .. }) if may_pass => continue,
                    verdict if verdict.holds() != Some(expected) => Err("the verdict is wrong"),
                    _ => examine(&net, &graph, &assertion.claim, &outcome),
                };
                judged.map_err(|fault| format!("case {seed}: {fault}\n{text}\n{}\n{outcome:?}", assertion.text))?;
                decided.insert((kind(&assertion.claim), expected));
            }
        }
    }
    Ok(decided)
}

fn kind(claim: &Claim) -> &'static str {
    match claim {
        Claim::Property(property) => property.name(),
        Claim::Before { .. } => "before",
        Claim::Follows { .. } => "follows",
        Claim::Trace(_) => "trace",
        Claim::Formula(_) => "formula",
    }
}

/// Whether the runs fire, and show what the outcome says that they do.
fn examine(net: &Net, graph: &Graph<'_>, claim: &Claim, outcome: &Outcome) -> Result<(), &'static str> {
    let ensure = |is_so: bool, fault| is_so.then_some(()).ok_or(fault);
    let fails = outcome.verdict.holds() == Some(false);
    if let Some(Fault::NeverFires(dead)) = &outcome.fault {
        let fires = graph.possibly(&graph.atom(&Atom::Enabled(dead.clone())))[0];
        return ensure(!dead.is_empty() && !fires, "a transition is called dead, and is not");
    }
    let Some(run) = &outcome.run else { return ensure(!needs_run(claim, fails), "the run is missing") };
    let fires = |start, run: &Run| {
        net.replay(start, &run.steps).as_ref() == Some(&run.marking)
            && run.cycle.iter().all(|cycle| net.replay(run.marking.clone(), cycle).as_ref() == Some(&run.marking))
    };
    ensure(fires(net.initial_marking(), run), "the run does not fire")?;
    ensure(run.onward.iter().all(|onward| fires(run.marking.clone(), onward)), "the way onward does not fire")?;
    let is_whole = |run: &Run| run.cycle.is_some() || net.enabled(&run.marking).next().is_none();
    let end = graph.state_after(&run.steps);
    if let Some(Fault::Lost { goal, by_last_step }) = outcome.fault {
        let goal = match goal {
            Goal::Final => graph.atom(&Atom::Final),
            Goal::Initial => graph.atom(&Atom::Initial),
            Goal::Transition(step) => graph.atom(&Atom::Enabled(vec![step])),
            Goal::Label(label) => graph.can_do(label),
            Goal::Formula => return examine_formula(graph, claim, fails, run),
        };
        let (possible, before) = (graph.possibly(&goal), &run.steps[..run.steps.len().saturating_sub(1)]);
        ensure(!possible[end], "the goal is not lost")?;
        ensure(!by_last_step || possible[graph.state_after(before)], "the goal was lost earlier")?;
        ensure(run.onward.as_deref().is_none_or(is_whole), "the way onward stops short")?;
    }
    if let Claim::Formula(formula) = claim
        && matches!(formula.nodes[formula.root()], Node::Finally(Paths::All, _) | Node::Globally(Paths::Some, _))
    {
        ensure(is_whole(run), "the run stops short")?;
    }
    examine_formula(graph, claim, fails, run)
}

/// The run must end where the operand of `possibly` holds or that of `always` fails, or keep to that all the way.
fn examine_formula(graph: &Graph<'_>, claim: &Claim, fails: bool, run: &Run) -> Result<(), &'static str> {
    let Claim::Formula(formula) = claim else { return Ok(()) };
    let steps = [&run.steps[..], run.cycle.as_deref().unwrap_or_default()].concat();
    let (only, mut lengths) = match formula.nodes[formula.root()] {
        Node::Finally(Paths::Some, only) | Node::Globally(Paths::All, only) => {
            (only, run.steps.len()..=run.steps.len())
        }
        Node::Finally(Paths::All, only) | Node::Globally(Paths::Some, only) => (only, 0..=steps.len()),
        _ => return Ok(()),
    };
    let operand = graph.formula(formula, only);
    let shows = lengths.all(|length| operand[graph.state_after(&steps[..length])] != fails);
    shows.then_some(()).ok_or("the run does not show the verdict")
}

fn needs_run(claim: &Claim, fails: bool) -> bool {
    let root = |formula: &Formula| formula.nodes[formula.root()].clone();
    match claim {
        Claim::Formula(formula) => match root(formula) {
            Node::Globally(Paths::All, _) | Node::Finally(Paths::All, _) => fails,
            Node::Finally(Paths::Some, _) => !fails,
            _ => false,
        },
        Claim::Trace(_) => !fails,
        _ => fails,
    }
}

/// Fails unless each of these kinds of claim has come out with each of these verdicts.
#[track_caller]
fn decides(method: Option<Method>, cases: u64, kinds: &str, verdicts: &[bool]) {
    let decided = compare(method, seeds(cases)).unwrap_or_else(|fault| panic!("{fault}"));
    for (kind, &verdict) in kinds.split(' ').flat_map(|kind| verdicts.iter().map(move |verdict| (kind, verdict))) {
        assert!(decided.contains(&(kind, verdict)), "`{kind}` never came out {verdict}");
    }
}

/// All but `bounded`, which the definitions can be asked only where it holds.
const EVERY_KIND: &str = "deadlock_free safe quasi_live live reversible terminating sound before follows trace formula";

#[test]
fn plain_search_agrees_with_the_definitions() {
    decides(Some(Method::Search), 600, EVERY_KIND, &[true, false]);
}

#[test]
fn all_methods_together_agree_with_the_definitions() {
    decides(None, 100, EVERY_KIND, &[true, false]);
}

#[test]
fn reduction_agrees_with_the_definitions() {
    let kinds = "deadlock_free safe quasi_live live reversible terminating sound before follows formula";
    decides(Some(Method::Reduction), 1_000, kinds, &[true, false]);
}

#[test]
fn stubborn_sets_agree_with_the_definitions() {
    let kinds = "deadlock_free safe quasi_live live reversible terminating formula";
    decides(Some(Method::Stubborn), 1_000, kinds, &[true, false]);
}

#[test]
fn best_first_search_agrees_with_the_definitions() {
    decides(Some(Method::BestFirst), 1_000, "deadlock_free safe before formula", &[true, false]);
}

#[test]
fn depth_first_search_agrees_with_the_definitions() {
    decides(Some(Method::DepthFirst), 600, "reversible follows formula", &[true, false]);
}

#[test]
fn the_state_equation_agrees_with_the_definitions() {
    decides(Some(Method::Equation), 100, "deadlock_free safe quasi_live before formula", &[true, false]);
}

#[test]
fn decision_diagrams_agree_with_the_definitions() {
    decides(Some(Method::Diagrams), 100, EVERY_KIND, &[true, false]);
}

#[test]
fn walks_agree_with_the_definitions() {
    decides(Some(Method::Walk), 150, "deadlock_free safe live reversible sound formula", &[false]);
}

#[test]
fn a_reduction_rule_without_one_of_its_conditions_is_caught() {
    let goes_unnoticed = |&guard: &Guard| {
        WAIVED.set(Some(guard));
        compare(Some(Method::Reduction), 0..3_000).is_ok()
    };
    assert_eq!(Guard::ALL.into_iter().filter(goes_unnoticed).collect::<Vec<_>>(), []);
}

/// The definitions cannot judge these, but no two methods may contradict each other, and a loop that adds
/// tokens shows itself.
#[test]
fn the_methods_agree_on_large_and_unbounded_nets() {
    let mut unbounded = 0;
    for text in seeds(500).map(cases::case) {
        let net = net(&text);
        if Graph::of(&net).is_some() {
            continue;
        }
        let by_method = Method::ALL.map(|method| outcomes(&net, &net.assertions, Some(method)));
        for (at, assertion) in net.assertions.iter().enumerate() {
            let all: Vec<_> = by_method.iter().map(|outcomes| &outcomes[at]).collect();
            let verdicts: BTreeSet<_> = all.iter().filter_map(|outcome| outcome.verdict.holds()).collect();
            let has_bad_run = all.iter().any(|it| matches!(it.verdict, Verdict::Unknown(Doubt::BadRun(_))));
            assert!(verdicts.len() < 2 && !has_bad_run, "{text}\n{}\n{all:#?}", assertion.text);
            unbounded +=
                usize::from(assertion.claim == Claim::Property(Property::Bounded) && verdicts.contains(&false));
        }
    }
    assert!(unbounded > 10);
}
