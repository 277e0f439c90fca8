//! What exploring a net has found.

use super::packing::Multiset;
use crate::budget::Exhausted;
use crate::ccs::Bounds;
use crate::diagnostic::{Code, Diagnostic};
use crate::net::{Net, PlaceId, TransitionId};
use crate::support::text::list;

/// With a `stop`, the figures are those of the part that was explored.
pub(crate) struct Exploration {
    pub(crate) states: usize,
    pub(crate) firings: u64,
    pub(crate) bounds: Bounds,
    pub(crate) deadlocks: u64,
    /// A shortest trace to a deadlock, and the marking that it ends in.
    pub(crate) nearest_deadlock: Option<(Vec<TransitionId>, Multiset<PlaceId>)>,
    pub(crate) stop: Option<Stop>,
}

pub(crate) enum Stop {
    /// After `lead_in`, `round` can fire for ever, and adds to `place` each time.
    Unbounded {
        place: PlaceId,
        lead_in: Vec<TransitionId>,
        round: Vec<TransitionId>,
    },
    Exhausted(Exhausted),
}

impl Exploration {
    /// Why the exploration is incomplete.
    pub(crate) fn failure(&self, net: &Net) -> Option<Diagnostic> {
        Some(match self.stop.as_ref()? {
            Stop::Exhausted(exhausted) => exhausted.diagnostic("the net"),
            Stop::Unbounded { place, lead_in, round } => unbounded(net, *place, lead_in, round),
        })
    }
}

fn unbounded(net: &Net, place: PlaceId, lead_in: &[TransitionId], round: &[TransitionId]) -> Diagnostic {
    let names = |trace: &[TransitionId]| list(trace.iter().map(|&step| net.describe_transition(step)), "then", 8);
    let grows = net.describe_place(place);
    let message = format!("the net is unbounded: {grows} grows with every round of {}", names(round));
    let feeding = round.iter().flat_map(|&step| &net.outputs[step]).find(|arc| arc.place == place);
    let start =
        if lead_in.is_empty() { "in the initial marking".to_owned() } else { format!("after {}", names(lead_in)) };
    Diagnostic::new(Code::Unbounded, message)
        .label(feeding.map_or(net.places[place].origin.span, |arc| arc.span), "each round leaves more here")
        .note(format!("the loop can start {start}"))
        .help(format!("limit {grows} with a second place that holds the room left in it"))
}
