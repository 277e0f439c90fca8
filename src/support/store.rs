//! Numbers lists as they come, so that equal ones get equal numbers. Every search keeps its states here.

use std::collections::TryReserveError;
use std::hash::Hash;
use std::ops::Index;

use index_vec::Idx;

use super::index_table::{Digest, IndexTable};
use super::rows::Rows;

pub(crate) struct Store<K, T> {
    rows: Rows<K, T>,
    table: IndexTable<K>,
}

impl<K, T> Default for Store<K, T> {
    fn default() -> Self {
        Store { rows: Rows::default(), table: IndexTable::default() }
    }
}

impl<K: Idx, T: Copy + Eq + Hash> Store<K, T> {
    pub(crate) fn starting_with(first: &[T]) -> Self {
        let mut store = Store::default();
        store.intern(first);
        store
    }

    /// A new list gets the next number.
    pub(crate) fn intern(&mut self, row: &[T]) -> K {
        let digest = self.digest(row);
        self.find(digest, row).unwrap_or_else(|| self.add(digest, row))
    }

    pub(crate) fn digest(&self, row: &[T]) -> Digest {
        self.table.digest(row)
    }

    pub(crate) fn prefetch(&self, digest: Digest) {
        self.table.prefetch(digest);
    }

    #[inline]
    pub(crate) fn find(&self, digest: Digest, row: &[T]) -> Option<K> {
        self.table.find(digest, |known| self.rows[known] == *row)
    }

    /// The list must be new.
    #[inline]
    pub(crate) fn add(&mut self, digest: Digest, row: &[T]) -> K {
        let new = self.rows.push_slice(row);
        self.table.add(digest, new);
        new
    }

    pub(crate) fn try_reserve(&mut self, rows: usize, items: usize) -> Result<(), TryReserveError> {
        self.rows.try_reserve(rows, items)?;
        self.table.try_reserve(rows)
    }

    pub(crate) fn len(&self) -> usize {
        self.rows.len()
    }

    pub(crate) fn bytes(&self) -> usize {
        self.rows.bytes() + self.table.bytes()
    }

    pub(crate) fn into_rows(self) -> Rows<K, T> {
        self.rows
    }
}

impl<K: Idx, T> Index<K> for Store<K, T> {
    type Output = [T];

    fn index(&self, key: K) -> &[T] {
        &self.rows[key]
    }
}
