//! Decision diagrams and the state equation agree with plain search, and their runs show what they claim to.

mod random;

use std::cell::Cell;
use std::num::NonZero;

use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;

use super::{check, net};
use crate::budget::Budget;
use crate::net::claim::{Assertion, Atom, Claim, Formula, Node, Paths};
use crate::net::{Marking, Net};
use crate::prove::{Doubt, Fault, Method, Outcome, Run, Settings, Verdict, prove};

#[test]
fn diagrams_decide_all_that_a_whole_search_does() {
    let tally = Tally::default();
    check(600, random::asserting_net(), |text| tally.compare(&net(&text), Method::Diagrams));
    assert_eq!(tally.missed.get(), 0);
    tally.expect(3_000);
}

#[test]
fn the_equation_agrees_with_search() {
    let tally = Tally::default();
    check(400, random::asserting_net(), |text| tally.compare(&net(&text), Method::Equation));
    tally.expect(1_000);
}

#[derive(Default)]
struct Tally {
    /// How many verdicts that fail, and that hold, were confirmed.
    confirmed: [Cell<usize>; 2],
    /// How many verdicts on bounded nets only search had.
    missed: Cell<usize>,
}

impl Tally {
    fn compare(&self, net: &Net, method: Method) -> TestCaseResult {
        let expected = outcomes(net, &net.assertions, Method::Search, 2_000);
        let is_whole =
            expected.iter().all(|outcome| !matches!(outcome.verdict, Verdict::Unknown(Doubt::Exhausted { .. })))
                && expected[0].verdict.holds() == Some(true);
        let found = outcomes(net, &net.assertions, method, if is_whole { 10_000_000 } else { 2_000 });
        for ((assertion, expected), found) in net.assertions.iter().zip(expected).zip(found) {
            let claim = &assertion.text;
            prop_assert!(!matches!(found.verdict, Verdict::Unknown(Doubt::BadRun(_))), "{claim}");
            match (expected.verdict.holds(), found.verdict.holds()) {
                (Some(truth), Some(verdict)) => {
                    prop_assert_eq!(truth, verdict, "{}", claim);
                    prop_assert!(!is_whole || is_shown(net, assertion, &found), "{claim}: {found:?}");
                    self.confirmed[usize::from(truth)].update(|count| count + 1);
                }
                (Some(_), None) if is_whole => self.missed.update(|count| count + 1),
                _ => {}
            }
        }
        Ok(())
    }

    fn expect(&self, least: usize) {
        assert!(self.confirmed.iter().all(|count| count.get() >= least), "only {:?}", self.confirmed);
    }
}

fn outcomes(net: &Net, assertions: &[Assertion], method: Method, states: u32) -> Vec<Outcome> {
    let settings = Settings { method: Some(method), threads: NonZero::new(1) };
    prove(net, assertions, settings, &Budget::new(Some(states)), |_, _| {})
}

/// Whether a formula that needs a run has one, along which its operand has the value that it should.
fn is_shown(net: &Net, assertion: &Assertion, outcome: &Outcome) -> bool {
    let holds = outcome.fault.is_none();
    let Claim::Formula(formula) = &assertion.claim else {
        return outcome.run.is_some() || !matches!(outcome.fault, Some(Fault::Lost { .. }));
    };
    let (operand, is_whole_run) = match (&formula.nodes[formula.root()], holds) {
        (&Node::Finally(Paths::Some, only), true) | (&Node::Globally(Paths::All, only), false) => (only, false),
        (&Node::Globally(Paths::Some, only), true) | (&Node::Finally(Paths::All, only), false) => (only, true),
        _ => return true,
    };
    let Some(Run { steps, marking, cycle, .. }) = &outcome.run else { return false };
    let operand = Formula { nodes: formula.nodes[..=operand].to_vec() };
    // It would mean another marking in the net that starts elsewhere.
    let speaks_of_start = operand.nodes.iter().any(|node| *node == Node::Atom(Atom::Initial));
    let is_right = |marking: &Marking| speaks_of_start || holds_in(net, &operand, marking) == Some(holds);
    if !is_whole_run {
        return is_right(marking);
    }
    let steps: Vec<_> = steps.iter().chain(cycle.iter().flatten()).copied().collect();
    let mut markings = (0..=steps.len()).filter_map(|length| net.replay(net.initial_marking(), &steps[..length]));
    (cycle.is_some() || net.enabled(marking).next().is_none()) && markings.all(|marking| is_right(&marking))
}

fn holds_in(net: &Net, formula: &Formula, marking: &Marking) -> Option<bool> {
    let mut net = net.clone();
    net.places.iter_mut().zip(marking).for_each(|(place, &tokens)| place.tokens = tokens as u32);
    let assertion = Assertion { claim: Claim::Formula(formula.clone()), ..net.assertions[0].clone() };
    outcomes(&net, &[assertion], Method::Search, 2_000)[0].verdict.holds()
}
