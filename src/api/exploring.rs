//! Lists the reachable markings.

use super::elements::steps;
use super::{Marking, PlaceId, TransitionId, with_finals};
use crate::budget::{Budget, Limit};
use crate::lts;
use crate::net::{self, Net};

/// Lists the reachable markings, as far as the budget goes.
///
/// ```
/// let net: pnetc::Net = "place off = 1, on; transition up: off -> on;".parse()?;
/// assert_eq!(pnetc::explore(&net, &pnetc::Budget::default()).states, 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn explore(net: &Net, budget: &Budget) -> Exploration {
    let found = lts::explore(&with_finals(net), budget);
    let run = |lead_in: &[_], cycle| Some(Run::new(net, lead_in, &net.replay(net.initial_marking(), lead_in)?, cycle));
    let stop = found.stop.as_ref().map(|stop| match stop {
        lts::Stop::Exhausted(exhausted) => Stop::Limit(exhausted.limit),
        lts::Stop::Unbounded { place, lead_in, round } => {
            Stop::Unbounded { place: PlaceId(*place), lead_in: steps(lead_in), cycle: steps(round) }
        }
    });
    Exploration {
        states: found.states,
        firings: found.firings,
        bounds: found.bounds.tokens.raw.clone(),
        deadlocks: found.deadlocks,
        nearest_deadlock: found.nearest_deadlock.and_then(|(trace, _)| run(&trace, None)),
        stop,
    }
}

/// What [`explore`] has found. With a `stop`, the figures are those of the part that it saw.
///
/// ```
/// let net: pnetc::Net = "place p = 3; transition t: 2*p -> ;".parse()?;
/// let found = pnetc::explore(&net, &pnetc::Budget::default());
/// assert_eq!((found.states, found.firings, found.deadlocks, found.stop), (2, 1, 1, None));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exploration {
    /// Reachable markings.
    pub states: usize,
    /// Pairs of a marking and a transition that it enables.
    pub firings: u64,
    /// The most tokens in each place, by [`PlaceId::index`].
    pub bounds: Vec<u64>,
    /// Markings that enable nothing and are not final.
    pub deadlocks: u64,
    /// A shortest run to one of them.
    pub nearest_deadlock: Option<Run>,
    /// Why the list is incomplete.
    pub stop: Option<Stop>,
}

/// Why [`explore`] has not listed every marking.
///
/// ```
/// let net: pnetc::Net = "place stock; transition make: -> stock;".parse()?;
/// let found = pnetc::explore(&net, &pnetc::Budget::default());
/// assert!(matches!(found.stop, Some(pnetc::Stop::Unbounded { .. })));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// There are infinitely many.
    #[non_exhaustive]
    Unbounded {
        /// It grows with every round.
        place: PlaceId,
        /// From the initial marking to the first round.
        lead_in: Vec<TransitionId>,
        /// One round.
        cycle: Vec<TransitionId>,
    },
    /// The budget has ended.
    Limit(Limit),
}

/// Transitions that fire one after the other, from the initial marking.
///
/// ```
/// let net: pnetc::Net = "place p = 2; transition t: p -> ;".parse()?;
/// let run = pnetc::explore(&net, &pnetc::Budget::default()).nearest_deadlock.unwrap();
/// assert_eq!((run.steps.len(), run.marking), (2, vec![]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Run {
    /// In the order in which they fire.
    pub steps: Vec<TransitionId>,
    /// Where they end, without the places that hold the room of a capacity.
    pub marking: Marking,
    /// Steps that can repeat for ever from there, if the run is an endless one.
    pub cycle: Option<Vec<TransitionId>>,
}

impl Run {
    pub(super) fn new(
        net: &Net,
        run: &[net::TransitionId],
        end: &net::Marking,
        cycle: Option<&[net::TransitionId]>,
    ) -> Self {
        let marking = net.marked_places(end).map(|(place, tokens)| (PlaceId(place), tokens)).collect();
        Run { steps: steps(run), marking, cycle: cycle.map(steps) }
    }
}
