//! The states of one system that are divergence-preserving branching bisimilar.

use index_vec::IndexVec;

use super::pair::{Pair, SilentLoop, silent_cycles};
use super::partition::Partition;
use super::{Silence, refine};
use crate::lts::{ActionId, Edge, Lts, StateId};

pub(crate) struct Classes {
    /// The state that each becomes when silent cycles are collapsed.
    cycle: IndexVec<StateId, StateId>,
    /// Of the collapsed states. Without it, because that took too long, each is a class of its own.
    partition: Option<Partition>,
}

pub(crate) fn classes(edges: Lts) -> Classes {
    let cycle = silent_cycles(&edges);
    let collapsed = Pair { edges, roots: [StateId::new(0); 2] }.merge(|state| cycle[state], SilentLoop::Diverge);
    Classes { partition: refine::refine(&collapsed.edges, Silence::Inert), cycle }
}

impl Classes {
    /// A number below that of the states.
    pub(crate) fn of(&self, state: StateId) -> StateId {
        let collapsed = self.cycle[state];
        self.partition.as_ref().map_or(collapsed, |partition| StateId::new(partition.block(collapsed).index()))
    }

    /// Whether the quotient does without the edge. One on a silent cycle stays, as a self-loop.
    pub(crate) fn is_inert(&self, source: StateId, edge: Edge) -> bool {
        edge.action == ActionId::SILENT
            && self.of(source) == self.of(edge.target)
            && self.cycle[source] != self.cycle[edge.target]
    }
}
