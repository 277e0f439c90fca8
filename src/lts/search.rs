//! Breadth-first search through states that are multisets. It stores them, and knows no rule by
//! which one follows from another.

use std::collections::TryReserveError;
use std::ops::Range;

use index_vec::Idx;

use super::packing::{Unpacked, members};
use super::{ActionId, Edge, Lts, StateId};
use crate::budget::{Budget, Exhausted, Limit};
use crate::support::index_table::Digest;
use crate::support::rows::Rows;
use crate::support::store::Store;

/// Steps are looked up so many at a time, or so many bytes, which overlaps their cache misses.
const BATCH_STEPS: usize = 128;
const BATCH_BYTES: usize = 1 << 16;

/// `M` is a member of a state, `C` what the caller wants to recall of a step, and `A` the label of an edge.
pub(super) struct Search<'a, M, C, A = ActionId> {
    store: Store<StateId, u8>,
    /// The step by which each state but the first was first reached.
    parents: Vec<(StateId, C)>,
    edges: Option<Lts<A>>,
    /// The states before this one have been handed out.
    expanded: StateId,
    batch: Vec<Step<C, A>>,
    batch_bytes: Vec<u8>,
    budget: &'a Budget,
    member: std::marker::PhantomData<M>,
}

struct Step<C, A> {
    source: StateId,
    action: A,
    cause: C,
    /// In `batch_bytes`.
    target: Range<usize>,
    digest: Digest,
}

impl<'a, M: Idx, C: Copy, A: Copy> Search<'a, M, C, A> {
    /// `initial` is in the order of its members.
    pub(super) fn new(initial: &[(M, i64)], keeps_edges: bool, budget: &'a Budget) -> Self {
        let mut bytes = Vec::new();
        Unpacked::empty().pack_changed(initial, &mut bytes);
        let (edges, expanded) = (keeps_edges.then(Lts::default), StateId::new(0));
        let (parents, batch, batch_bytes, member) = Default::default();
        Search { store: Store::starting_with(&bytes), parents, edges, expanded, batch, batch_bytes, budget, member }
    }

    /// Moves on to the next state whose successors are unknown, and loads it into `state`.
    pub(super) fn advance(&mut self, state: &mut Unpacked<M>) -> Result<Option<StateId>, Exhausted> {
        if self.expanded == self.len() {
            self.look_up_batch()?;
        }
        if self.expanded == self.len() {
            return Ok(None);
        }
        state.load(&self.store[self.expanded]);
        self.expanded += 1;
        Ok(Some(self.expanded - 1))
    }

    /// Notes a step from the current `state`, by `changes` in the order of their members.
    pub(super) fn step(
        &mut self,
        state: &Unpacked<M>,
        action: A,
        cause: C,
        changes: &[(M, i64)],
    ) -> Result<(), Exhausted> {
        let start = self.batch_bytes.len();
        state.pack_changed(changes, &mut self.batch_bytes);
        let digest = self.store.digest(&self.batch_bytes[start..]);
        self.batch.push(Step {
            source: self.expanded - 1,
            action,
            cause,
            target: start..self.batch_bytes.len(),
            digest,
        });
        if self.batch.len() < BATCH_STEPS && self.batch_bytes.len() < BATCH_BYTES {
            Ok(())
        } else {
            self.look_up_batch()
        }
    }

    /// Completes the edges of every state that was handed out.
    pub(super) fn pause(&mut self) -> Result<(), Exhausted> {
        self.look_up_batch()?;
        self.edges.iter_mut().for_each(|edges| edges.end_rows_before(self.expanded));
        Ok(())
    }

    fn look_up_batch(&mut self) -> Result<(), Exhausted> {
        self.budget.check().map_err(|limit| self.exhausted(limit))?;
        self.make_room()?;
        self.batch.iter().for_each(|step| self.store.prefetch(step.digest));
        for step in &self.batch {
            let bytes = &self.batch_bytes[step.target.clone()];
            let target = match self.store.find(step.digest, bytes) {
                Some(known) => known,
                None if self.len() >= self.budget.states() => return Err(self.exhausted(Limit::States)),
                None => {
                    let new = self.store.add(step.digest, bytes);
                    self.parents.push((step.source, step.cause));
                    if new.index().is_multiple_of(4096) {
                        self.budget.report(new.index());
                    }
                    new
                }
            };
            if let Some(edges) = &mut self.edges {
                edges.end_rows_before(step.source);
                edges.push(Edge { action: step.action, target });
            }
        }
        self.batch.clear();
        self.batch_bytes.clear();
        Ok(())
    }

    fn make_room(&mut self) -> Result<(), Exhausted> {
        if self.bytes() as u64 > self.budget.bytes() {
            return Err(self.exhausted(Limit::Bytes));
        }
        self.try_reserve(self.batch.len()).map_err(|_| self.exhausted(Limit::Memory))
    }

    fn try_reserve(&mut self, steps: usize) -> Result<(), TryReserveError> {
        if let Some(edges) = &mut self.edges {
            edges.try_reserve(self.expanded.index() - edges.len(), steps)?;
        }
        self.parents.try_reserve(steps)?;
        self.store.try_reserve(steps, self.batch_bytes.len())
    }

    fn exhausted(&self, limit: Limit) -> Exhausted {
        Exhausted { states: self.len(), limit }
    }

    pub(super) fn bytes(&self) -> usize {
        self.store.bytes() + self.edges.as_ref().map_or(0, Rows::bytes)
    }

    /// A row for each state whose edges are all known, if the search keeps them.
    pub(super) fn edges(&self) -> Option<&Lts<A>> {
        self.edges.as_ref()
    }

    pub(super) fn len(&self) -> usize {
        self.store.len()
    }

    pub(super) fn members(&self, state: StateId) -> impl Iterator<Item = (M, u64)> {
        members(&self.store[state])
    }

    /// The steps of a shortest path to `state`, from the last to the first, each with its source.
    pub(super) fn path_back(&self, state: StateId) -> impl Iterator<Item = (StateId, C)> {
        let parent = |state: StateId| Some(self.parents[state.index().checked_sub(1)?]);
        std::iter::successors(parent(state), move |&(earlier, _)| parent(earlier))
    }

    /// Empty unless the search was asked to keep its edges.
    pub(super) fn into_lts(mut self) -> Lts<A> {
        self.edges.iter_mut().for_each(|edges| edges.end_rows_before(self.expanded));
        self.edges.unwrap_or_default()
    }
}
