//! Decides assertions. A claim becomes a few queries, the methods answer those, and the ledger adds
//! the answers up to outcomes.

mod condition;
mod cores;
mod depth_first;
mod diagrams;
mod equation;
mod evidence;
mod explain;
mod facts;
mod ledger;
mod method;
mod outcome;
mod pace;
mod polish;
mod query;
mod reachability;
mod reduction;
mod rounds;
mod schedule;
mod search;
mod stubborn;
mod task;
mod walk;
mod whole_run;

use std::num::NonZero;

pub(crate) use explain::{explain, hidden_labels, hindrance, reason, report};
pub(crate) use method::Method;
pub(crate) use outcome::{Doubt, Fault, Goal, Outcome, Run, Verdict};
pub(crate) use reachability::Reachability;
#[cfg(test)]
pub(crate) use reduction::{Guard, WAIVED};

use crate::budget::Budget;
use crate::net::Net;
use crate::net::claim::{Assertion, Property};
use ledger::Ledger;

/// An outcome for each assertion, in their order. The net must state its final markings.
///
/// `on_outcome` hears each outcome once, as soon as it is known, with the position of its assertion.
/// When the budget ends or is cancelled, what is still open is unknown.
pub(crate) fn prove(
    net: &Net,
    assertions: &[Assertion],
    settings: Settings,
    budget: &Budget,
    mut on_outcome: impl FnMut(usize, &Outcome) + Send,
) -> Vec<Outcome> {
    let (queries, plans) = query::plan(net, assertions);
    let mut ledger = Ledger::new(net, &queries, plans, &mut on_outcome);
    let doubt = schedule::run(net, &queries, &mut ledger, settings, budget);
    ledger.close(doubt)
}

/// What is asked of a net that asserts nothing.
pub(crate) fn default_assertions(net: &Net) -> Vec<Assertion> {
    let properties: &[_] =
        if net.finals.is_empty() { &[Property::DeadlockFree, Property::Bounded] } else { &[Property::Sound] };
    properties.iter().copied().map(Assertion::of).collect()
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Settings {
    /// The only method to use.
    pub(crate) method: Option<Method>,
    /// One for each core, unless it is given.
    pub(crate) threads: Option<NonZero<usize>>,
}
