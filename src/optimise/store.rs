//! Numbers lists, so that equal ones get equal numbers.

use std::hash::Hash;
use std::ops::Index;

use index_vec::Idx;

use crate::support::index_table::IndexTable;
use crate::support::rows::Rows;

pub(super) struct Store<K, T> {
    rows: Rows<K, T>,
    table: IndexTable<K>,
}

impl<K, T> Default for Store<K, T> {
    fn default() -> Self {
        Store { rows: Rows::default(), table: IndexTable::default() }
    }
}

impl<K: Idx, T: Copy + Eq + Hash> Store<K, T> {
    /// A new list gets the next number.
    pub(super) fn intern(&mut self, row: &[T]) -> K {
        let digest = self.table.digest(row);
        self.table.find(digest, |known| self.rows[known] == *row).unwrap_or_else(|| {
            let new = self.rows.push_slice(row);
            self.table.add(digest, new);
            new
        })
    }

    pub(super) fn len(&self) -> usize {
        self.rows.len()
    }
}

impl<K: Idx, T> Index<K> for Store<K, T> {
    type Output = [T];

    fn index(&self, key: K) -> &[T] {
        &self.rows[key]
    }
}
