//! The markings of a net and the firings between them, found breadth first and a part at a time.

use super::markings::Explorer;
use super::{Edge, Exploration, Moves, StateId};
use crate::budget::{Budget, Exhausted};
use crate::net::{Net, PlaceId, TransitionId};

/// The states are numbered as they are found, so a nearer one has a lower number. Those below
/// `expanded` have all their edges. The rest are the frontier, and have none.
pub(crate) struct MarkingGraph<'a> {
    explorer: Explorer<'a, TransitionId>,
}

impl<'a> MarkingGraph<'a> {
    pub(crate) fn new(net: &'a Net, budget: &'a Budget) -> Self {
        MarkingGraph { explorer: Explorer::new(net, net.transitions.indices().collect(), true, budget) }
    }

    /// Expands states until the graph is complete or has so many bytes. It goes on in an unbounded net.
    /// After a failure it can still be read, but cannot grow.
    pub(crate) fn grow(&mut self, bytes: usize) -> Result<(), Exhausted> {
        while self.bytes() < bytes
            && let Some(state) = self.explorer.enter_next()?
        {
            self.explorer.expand(state)?;
        }
        self.explorer.search.pause()
    }

    pub(crate) fn len(&self) -> usize {
        self.explorer.search.len()
    }

    pub(crate) fn expanded(&self) -> usize {
        self.explorer.search.edges().map_or(0, |edges| edges.len())
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.expanded() == self.len()
    }

    pub(crate) fn bytes(&self) -> usize {
        self.explorer.search.bytes()
    }

    pub(crate) fn edges(&self, state: StateId) -> &[Edge<TransitionId>] {
        self.explorer.search.edges().filter(|edges| state < edges.len()).map_or(&[], |edges| &edges[state])
    }

    /// The marked places in their order, with their tokens.
    pub(crate) fn marking(&self, state: StateId) -> impl Iterator<Item = (PlaceId, u64)> {
        self.explorer.search.members(state)
    }

    /// A shortest run from the initial marking.
    pub(crate) fn run_to(&self, state: StateId) -> Vec<TransitionId> {
        self.explorer.trace(state)
    }

    pub(crate) fn moves(&self) -> &Moves<'a> {
        &self.explorer.moves
    }

    /// What the expanded states have shown. Its `stop` is a loop that adds tokens, if one was seen.
    pub(crate) fn found(&self) -> &Exploration {
        &self.explorer.found
    }
}
