//! The states that a search has seen, packed, and numbered as they came.

use std::collections::TryReserveError;
use std::ops::Index;

use super::StateId;
use crate::support::index_table::{Digest, IndexTable};
use crate::support::rows::Rows;

pub(super) struct Store {
    packed: Rows<StateId, u8>,
    table: IndexTable<StateId>,
}

impl Store {
    pub(super) fn new(first: &[u8]) -> Self {
        let mut store = Store { packed: Rows::default(), table: IndexTable::default() };
        store.add(store.digest(first), first);
        store
    }

    pub(super) fn digest(&self, state: &[u8]) -> Digest {
        self.table.digest(state)
    }

    pub(super) fn prefetch(&self, digest: Digest) {
        self.table.prefetch(digest);
    }

    #[inline]
    pub(super) fn find(&self, digest: Digest, state: &[u8]) -> Option<StateId> {
        self.table.find(digest, |known| self.packed[known] == *state)
    }

    /// The state must be new.
    #[inline]
    pub(super) fn add(&mut self, digest: Digest, state: &[u8]) -> StateId {
        let new = self.packed.push_slice(state);
        self.table.add(digest, new);
        new
    }

    pub(super) fn try_reserve(&mut self, states: usize, bytes: usize) -> Result<(), TryReserveError> {
        self.packed.try_reserve(states, bytes)?;
        self.table.try_reserve(states)
    }

    pub(super) fn len(&self) -> usize {
        self.packed.len()
    }

    pub(super) fn bytes(&self) -> usize {
        self.packed.bytes() + self.table.bytes()
    }
}

impl Index<StateId> for Store {
    type Output = [u8];

    fn index(&self, state: StateId) -> &[u8] {
        &self.packed[state]
    }
}
