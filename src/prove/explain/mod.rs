//! An outcome as a diagnostic: what happened, and which line to change.

mod blame;
mod doubt;
mod story;
mod surplus;

pub(crate) use blame::hindrance;
pub(crate) use doubt::{hidden_labels, reason};

use super::{Doubt, Fault, Goal, Outcome, Run, Verdict};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::net::claim::{Assertion, Atom, Claim, Formula, Node, Paths, Property};
use crate::net::{Net, PlaceId, TransitionId};
use crate::support::symbols::Symbol;
use crate::support::text::{abridge, counted, list, quote};
use blame::Blame;
use doubt::undecided;
use surplus::Surplus;

/// An error for each assertion that fails, and one message for each reason that leaves some open.
pub(crate) fn report(net: &Net, assertions: &[Assertion], outcomes: &[Outcome], diagnostics: &mut Diagnostics) {
    let mut open: Vec<(Doubt, Vec<&Assertion>)> = Vec::new();
    for (assertion, outcome) in assertions.iter().zip(outcomes) {
        match outcome.verdict {
            Verdict::Holds => {}
            Verdict::Fails => diagnostics.push_lazily(Code::Refuted, || failure(net, assertion, outcome)),
            Verdict::Unknown(doubt) => match open.iter_mut().find(|(known, _)| reason(*known) == reason(doubt)) {
                Some((_, alike)) => alike.push(assertion),
                None => open.push((doubt, vec![assertion])),
            },
        }
    }
    open.into_iter().for_each(|(doubt, alike)| diagnostics.push(undecided(net, &alike, doubt)));
}

/// `None` for an assertion that holds. The first label is at the assertion, if it stands in the file.
pub(crate) fn explain(net: &Net, assertion: &Assertion, outcome: &Outcome) -> Option<Diagnostic> {
    match outcome.verdict {
        Verdict::Holds => None,
        Verdict::Fails => Some(failure(net, assertion, outcome)),
        Verdict::Unknown(doubt) => Some(undecided(net, &[assertion], doubt)),
    }
}

fn failure(net: &Net, assertion: &Assertion, outcome: &Outcome) -> Diagnostic {
    let (fault, run) = (outcome.fault.as_ref().unwrap_or(&Fault::Refuted), outcome.run.as_ref());
    let mut account = Account { net, claim: &assertion.claim, blame: Blame::new(net), notes: Vec::new(), help: None };
    let event = match (fault, run) {
        (Fault::NeverFires(transitions), _) => account.never_fires(transitions),
        (&Fault::NoSuchTrace { matched }, _) => account.no_such_trace(matched, run),
        (_, Some(run)) => account.event(fault, run),
        (_, None) => account.without_a_run(),
    };

    let mut error = Diagnostic::new(Code::Refuted, format!("{} fails: {event}", title(assertion)));
    let rule = rule(&assertion.claim, fault);
    error = match (assertion.origin, rule) {
        (Some(origin), _) => error.label(origin.span, rule.unwrap_or("this does not hold")),
        (None, Some(rule)) => error.note(rule),
        (None, None) => error,
    };
    error = account.blame.add_to(error);
    if let Some(run) = run {
        error = story::notes(net, run).into_iter().fold(error, Diagnostic::note);
    }
    if let Some(run) = outcome.telling_run() {
        error = error.with_run(run.steps.iter().map(|&step| net.transition_name(step).to_owned()).collect());
    }
    error = account.notes.into_iter().fold(error, Diagnostic::note);
    account.help.into_iter().fold(error, Diagnostic::help)
}

fn title(assertion: &Assertion) -> String {
    format!("`{}`", abridge(assertion.title(), 60))
}

/// What a named property asks for, as far as the fault breaks it.
fn rule(claim: &Claim, fault: &Fault) -> Option<&'static str> {
    let Claim::Property(property) = claim else { return None };
    Some(match (property, fault) {
        (Property::Sound, Fault::LeftOver { .. }) => "a case must end with no token left over (proper completion)",
        (Property::Sound, Fault::NeverFires(_)) => "every transition must be able to fire (no dead transitions)",
        (Property::Sound, Fault::Unbounded(_)) => "a case cannot always end with no token left over if tokens pile up",
        (Property::Sound, Fault::Refuted) => "every case must be able to end cleanly, and every transition to fire",
        (Property::Sound, _) => "a case must always be able to end (option to complete)",
        (Property::DeadlockFree, _) => "a run may stop only in a final marking",
        (Property::Bounded, _) => "every place must have a bound",
        (Property::Safe, _) => "no place may hold two tokens",
        (Property::QuasiLive, _) => "every transition must be able to fire",
        (Property::Live, _) => "every transition must always be able to fire again",
        (Property::Reversible, _) => "there must always be a way back to the start",
        (Property::Terminating, _) => "every run must end",
    })
}

/// The parts of a failure besides its headline, which each method gives.
struct Account<'a> {
    net: &'a Net,
    claim: &'a Claim,
    blame: Blame<'a>,
    notes: Vec<String>,
    help: Option<String>,
}

impl Account<'_> {
    fn event(&mut self, fault: &Fault, run: &Run) -> String {
        let (net, when) = (self.net, story::when(self.net, &run.steps));
        match *fault {
            Fault::Deadlock => {
                self.blame.step(run.steps.last(), "is the last to fire");
                self.blame.standstill(&run.marking);
                if net.finals.is_empty() {
                    self.help = Some("if the net may stop there, name that marking with `final`".to_owned());
                }
                format!("{when} nothing can fire")
            }
            Fault::Unsafe(place) => {
                self.blame.givers(&run.steps, place, 2);
                self.blame.tokens(place, run.marking[place], "here");
                format!("{} holds {} {when}", story::place(net, place), counted(run.marking[place], "token"))
            }
            Fault::Unbounded(place) => {
                self.blame.givers(run.cycle.as_deref().unwrap_or_default(), place, 1);
                self.blame.place(place, "grows without end");
                format!("{}, and each round adds to {}", self.endless(run), story::place(net, place))
            }
            Fault::Endless => self.endless(run),
            Fault::LeftOver { covered, ref tokens } => format!("{when} {}", self.left_over(run, covered, tokens)),
            Fault::Lost { goal, by_last_step } => self.lost(run, goal, by_last_step),
            Fault::TooEarly => self.too_early(run),
            Fault::NeverFires(_) | Fault::NoSuchTrace { .. } | Fault::Refuted => self.refuted(run),
        }
    }

    fn endless(&mut self, run: &Run) -> String {
        let since = if run.steps.is_empty() { "from the start".to_owned() } else { story::when(self.net, &run.steps) };
        format!("{} {since}", self.repetition(run))
    }

    fn repetition(&mut self, run: &Run) -> String {
        let cycle = run.cycle.as_deref().unwrap_or_default();
        cycle.iter().take(2).for_each(|step| self.blame.step(Some(step), "is in the loop"));
        format!("{} can repeat for ever", story::every_step(self.net, cycle))
    }

    fn left_over(&mut self, run: &Run, covered: usize, tokens: &[(PlaceId, u64)]) -> String {
        let net = self.net;
        let is_end = |place: PlaceId| net.finals[covered].iter().any(|arc| arc.place == place);
        let ender = run.steps.iter().rev().find(|&&step| net.outputs[step].iter().any(|arc| is_end(arc.place)));
        let surplus = Surplus::of(net, &run.steps);
        surplus.iter().for_each(|surplus| self.blame.step(Some(&surplus.culprit()), &surplus.role(net)));
        self.blame.step(ender, "ends the case");
        for &(place, count) in tokens.iter().take(2) {
            self.blame.givers(&run.steps, place, 1);
            self.blame.tokens(place, count, "left here");
        }
        let (total, places) = (tokens.iter().fold(0, |sum, (_, count)| count.saturating_add(sum)), tokens.iter());
        let places = list(places.map(|&(place, _)| story::place(net, place)), "and", 2);
        let giver = match tokens {
            [(place, 1)] => blame::givers(net, &run.steps, *place).next(),
            _ => None,
        };
        if let Some(surplus) = surplus {
            self.help = Some(surplus.repair(net));
        } else if let Some(&ender) = ender.filter(|_| !tokens.iter().any(|&(place, _)| is_end(place))) {
            let (ender, them) = (story::transition(net, ender), if total == 1 { "that token" } else { "those tokens" });
            self.help = Some(format!("make {ender} wait for the branch that has {them}, or clear that branch first"));
        }
        if let Some(&(place, _)) = tokens.first() {
            let actions = Some(story::next_actions(net, place)).filter(|actions| !actions.is_empty());
            let way = |actions| format!("{} leads to {}", story::place(net, place), list(actions, "or", 5));
            self.notes.extend(actions.map(way));
        }
        let origin = giver.map(|(giver, _)| format!(", put there by {}", story::transition(net, giver)));
        format!("the case is over, but {} left in {places}{}", story::tokens_are(total), origin.unwrap_or_default())
    }

    fn lost(&mut self, run: &Run, goal: Goal, by_last_step: bool) -> String {
        let (net, is_never) = (self.net, run.steps.is_empty());
        let cannot = if is_never { "can never" } else { "can no longer" };
        let loss = match goal {
            Goal::Final => format!("the case {cannot} end"),
            Goal::Initial => "there is no way back to the start".to_owned(),
            Goal::Transition(transition) => format!("{} {cannot} fire", story::with_label(net, transition)),
            Goal::Label(label) => format!("{} {cannot} happen", self.label(label)),
            Goal::Formula => format!("what must stay possible {cannot} happen"),
        };
        let role = if by_last_step { "is the step to blame: until then it was possible" } else { "is the last step" };
        self.blame.step(run.steps.last(), role);
        match goal {
            Goal::Transition(transition) => self.blame.step(Some(&transition), "is cut off"),
            Goal::Label(label) => self.blame.bearers(label, "is cut off"),
            Goal::Final if net.finals.is_empty() => self.help = Some(doubt::STATE_A_FINAL_MARKING.to_owned()),
            Goal::Final | Goal::Initial | Goal::Formula => {}
        }
        self.sequel(run);
        if is_never { loss } else { format!("{loss} {}", story::when(net, &run.steps)) }
    }

    /// Where the net can end up after the run.
    fn sequel(&mut self, run: &Run) {
        let (net, end) = (self.net, run.onward.as_deref().unwrap_or(run));
        let steps = run.onward.as_ref().map_or(&[][..], |onward| &onward.steps);
        let way =
            format!("it can go on with {}, to {}", story::every_step(net, steps), story::marking(net, &end.marking));
        let ending = if end.cycle.is_some() {
            self.repetition(end)
        } else if net.is_final(&end.marking) && net.enabled(&end.marking).next().is_none() {
            "the run ends, in a final marking".to_owned()
        } else if net.enabled(&end.marking).next().is_none() {
            self.blame.standstill(&end.marking);
            "nothing can fire".to_owned()
        } else {
            return self.notes.extend((!steps.is_empty()).then_some(way));
        };
        self.notes.push(if steps.is_empty() { format!("there, {ending}") } else { format!("{way}; there, {ending}") });
    }

    fn too_early(&mut self, run: &Run) -> String {
        let (&Claim::Before { earlier, later }, Some((last, before))) = (self.claim, run.steps.split_last()) else {
            return self.refuted(run);
        };
        self.blame.step(Some(last), &format!("does not wait for {}", self.label(earlier)));
        self.blame.bearers(earlier, "has not fired");
        let when = story::when(self.net, before);
        format!("{} can happen {when}, with no {} before it", self.label(later), self.label(earlier))
    }

    fn refuted(&mut self, run: &Run) -> String {
        let (net, when) = (self.net, story::when(self.net, &run.steps));
        let Claim::Formula(formula) = self.claim else { return format!("it is false {when}") };
        if run.cycle.is_some() {
            return self.endless(run);
        }
        self.blame.step(run.steps.last(), "is the last step");
        for place in places_in(formula).filter(|&place| run.marking[place] > 0).take(3) {
            self.blame.tokens(place, run.marking[place], "here");
        }
        if run.onward.is_some() {
            self.sequel(run);
        }
        match formula.nodes[formula.root()] {
            Node::Finally(Paths::All, _) | Node::Until(Paths::All, ..)
                if net.enabled(&run.marking).next().is_none() =>
            {
                format!("{when} the run ends, and what was to come has not")
            }
            _ => format!("it is false {when}"),
        }
    }

    fn without_a_run(&mut self) -> String {
        let Claim::Formula(formula) = self.claim else { return "no one run shows why".to_owned() };
        match formula.nodes[formula.root()] {
            Node::Finally(Paths::Some, _) => "no run gets there",
            Node::Next(Paths::Some, _) => "no first step gets there",
            Node::Globally(Paths::Some, _) | Node::Until(Paths::Some, ..) => "there is no such run",
            _ => "it is false at the start",
        }
        .to_owned()
    }

    fn never_fires(&mut self, transitions: &[TransitionId]) -> String {
        // Where one dead transition starves the next, the first is the one to mend.
        let transitions = blame::first_causes(self.net, transitions);
        transitions.iter().take(3).for_each(|&transition| self.blame.dead(transition));
        let names = list(transitions.iter().map(|&transition| story::with_label(self.net, transition)), "and", 3);
        format!("{names} can never fire")
    }

    fn no_such_trace(&mut self, matched: usize, run: Option<&Run>) -> String {
        let Claim::Trace(labels) = self.claim else { return self.without_a_run() };
        let Some(&next) = labels.get(matched) else { return self.without_a_run() };
        self.blame.bearers(next, "cannot fire there");
        match run.filter(|_| matched > 0) {
            Some(run) => format!("{} cannot come next {}", self.label(next), story::when(self.net, &run.steps)),
            None if matched > 0 => format!("no run has {} as its action number {}", self.label(next), matched + 1),
            None => format!("no run starts with {}", self.label(next)),
        }
    }

    fn label(&self, label: Symbol) -> String {
        quote(&self.net.symbols[label])
    }
}

fn places_in(formula: &Formula) -> impl Iterator<Item = PlaceId> {
    let sums = formula.nodes.iter().filter_map(|node| match node {
        Node::Atom(Atom::Compare { sum, .. }) => Some(sum),
        _ => None,
    });
    sums.flatten().map(|&(place, _)| place)
}
