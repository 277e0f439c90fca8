//! The markings of a net that is cheap to explore.

use index_vec::IndexVec;

use super::GaveUp;
use crate::budget::Budget;
use crate::lts::{MarkingGraph, StateId};
use crate::net::{Net, PlaceId, TransitionId};
use crate::support::rows::Rows;

/// A marked place with its count. A list of them is in the order of the places.
pub(crate) type Tokens = (PlaceId, u32);

/// The limit on markings is reached early if, on average, they have more marked places or take more bytes.
const PLACES_PER_MARKING: usize = 150;
const BYTES_PER_MARKING: usize = 1_000;
/// But a few markings may be as wide as they like.
const FEW_MARKINGS: usize = 10_000;

pub(crate) struct Reachable {
    pub(crate) markings: Rows<StateId, Tokens>,
    pub(crate) fires: IndexVec<TransitionId, bool>,
}

impl Reachable {
    pub(crate) fn explore(net: &Net, most: u32, budget: &Budget) -> Result<Self, GaveUp> {
        const BYTES_AT_A_TIME: usize = 1 << 16;
        let budget = budget.with_states(Some(most));
        let allowance = budget.states().max(FEW_MARKINGS);
        let mut graph = MarkingGraph::new(net, &budget);
        while !graph.is_complete() {
            graph.grow(graph.bytes() + BYTES_AT_A_TIME).or(Err(GaveUp))?;
            if graph.found().stop.is_some() || graph.bytes() / BYTES_PER_MARKING > allowance {
                return Err(GaveUp);
            }
        }
        let mut markings = Rows::default();
        for state in (0..graph.len()).map(StateId::new) {
            for (place, count) in graph.marking(state) {
                markings.push((place, count.try_into().or(Err(GaveUp))?));
            }
            markings.end_row();
            if markings.items().len() / PLACES_PER_MARKING > allowance {
                return Err(GaveUp);
            }
        }
        Ok(Reachable { markings, fires: graph.found().bounds.fires.clone() })
    }
}
