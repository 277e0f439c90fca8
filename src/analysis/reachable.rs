//! The markings of a net that is cheap to explore.

use index_vec::IndexVec;

use crate::budget::Budget;
use crate::lts::{MarkingGraph, StateId, Stop};
use crate::net::{Net, PlaceId, TransitionId};
use crate::support::rows::Rows;

/// A marked place with its count. A list of them is in the order of the places.
pub(crate) type Tokens = (PlaceId, u32);

/// The limit on markings is reached early if, on average, they have more marked places or take more bytes.
const PLACES_PER_MARKING: usize = 150;
const BYTES_PER_MARKING: u64 = 1_000;
/// But a few markings may be as wide as they like.
const FEW_MARKINGS: u32 = 10_000;

pub(crate) struct Reachable {
    pub(crate) markings: Rows<StateId, Tokens>,
    pub(crate) fires: IndexVec<TransitionId, bool>,
}

/// Why the markings were not listed.
#[derive(Debug)]
pub(crate) enum Unlisted {
    TooMany,
    Unbounded(PlaceId),
}

impl Reachable {
    pub(crate) fn explore(net: &Net, most: u32, budget: &Budget) -> Result<Self, Unlisted> {
        const BYTES_AT_A_TIME: usize = 1 << 16;
        let allowance = most.max(FEW_MARKINGS);
        let budget = budget.at_most(most, u64::from(allowance) * BYTES_PER_MARKING);
        let mut graph = MarkingGraph::new(net, &budget);
        while !graph.is_complete() {
            let grown = graph.grow(graph.bytes() + BYTES_AT_A_TIME);
            if let Some(Stop::Unbounded { place, .. }) = graph.found().stop {
                return Err(Unlisted::Unbounded(place));
            }
            grown.or(Err(Unlisted::TooMany))?;
        }
        let mut markings = Rows::default();
        for state in (0..graph.len()).map(StateId::new) {
            for (place, count) in graph.marking(state) {
                markings.push((place, count.try_into().or(Err(Unlisted::TooMany))?));
            }
            markings.end_row();
            if markings.items().len() / PLACES_PER_MARKING > allowance as usize {
                return Err(Unlisted::TooMany);
            }
        }
        Ok(Reachable { markings, fires: graph.found().bounds.fires.clone() })
    }
}
