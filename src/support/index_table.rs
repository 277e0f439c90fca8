//! Finds equal values that are stored elsewhere.

use std::collections::TryReserveError;
use std::hash::{BuildHasher, Hash};
use std::marker::PhantomData;

use foldhash::fast::RandomState;
use index_vec::Idx;

/// A hash table of indices into the caller's storage.
///
/// With millions of entries, cache misses are its whole cost. Unlike hashbrown's, a probe here
/// reads one cache line, growing reads and writes in order, and a caller can overlap probes. That
/// measured 3 times as fast as `HashTable` at 5 million entries, 1.5 times at 300,000, and 0.8 at 10,000.
#[derive(Clone, Debug)]
pub(crate) struct IndexTable<K> {
    /// Linear probing, from the slot that the high bits of the hash give.
    slots: Vec<Slot>,
    used: usize,
    hasher: RandomState,
    key: PhantomData<K>,
}

/// Never 0, which marks a free slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Digest(u32);

#[derive(Clone, Copy, Debug)]
struct Slot(Digest, u32);

const FREE: Slot = Slot(Digest(0), 0);

impl<K> Default for IndexTable<K> {
    fn default() -> Self {
        IndexTable { slots: vec![FREE; 4], used: 0, hasher: RandomState::default(), key: PhantomData }
    }
}

impl<K: Idx> IndexTable<K> {
    pub(crate) fn digest(&self, value: &(impl Hash + ?Sized)) -> Digest {
        // Mixed once more, because linear probing is unforgiving of a weak hash.
        Digest(((self.hasher.hash_one(value).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as u32).max(1))
    }

    /// The first index with this digest that `is_equal` accepts.
    pub(crate) fn find(&self, digest: Digest, is_equal: impl Fn(K) -> bool) -> Option<K> {
        let mut position = self.home(digest);
        loop {
            let Slot(found, index) = self.slots[position];
            if found == digest && is_equal(K::from_usize(index as usize)) {
                return Some(K::from_usize(index as usize));
            } else if found == FREE.0 {
                return None;
            }
            position = self.after(position);
        }
    }

    /// Reads the slot where a search for `digest` starts. Without a branch, many such reads overlap.
    pub(crate) fn prefetch(&self, digest: Digest) {
        std::hint::black_box(self.slots[self.home(digest)].1);
    }

    /// Adds an index whose value is not in the table yet.
    pub(crate) fn add(&mut self, digest: Digest, index: K) {
        if let Some(size) = self.size_for(1) {
            self.move_to(vec![FREE; size]);
        }
        self.place(Slot(digest, index.index() as u32));
        self.used += 1;
    }

    /// Makes room for `more` indices, or says that memory has run out.
    pub(crate) fn try_reserve(&mut self, more: usize) -> Result<(), TryReserveError> {
        if let Some(size) = self.size_for(more) {
            let mut slots = Vec::new();
            slots.try_reserve_exact(size)?;
            slots.resize(size, FREE);
            self.move_to(slots);
        }
        Ok(())
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.slots[..])
    }

    /// The size to grow to, if `more` would fill over two thirds of the slots.
    fn size_for(&self, more: usize) -> Option<usize> {
        let needed = (self.used + more) * 3 / 2 + 1;
        (needed > self.slots.len()).then(|| needed.max(2 * self.slots.len()))
    }

    #[cold]
    fn move_to(&mut self, slots: Vec<Slot>) {
        for slot in std::mem::replace(&mut self.slots, slots).into_iter().filter(|slot| slot.0 != FREE.0) {
            self.place(slot);
        }
    }

    fn place(&mut self, slot: Slot) {
        let mut position = self.home(slot.0);
        while self.slots[position].0 != FREE.0 {
            position = self.after(position);
        }
        self.slots[position] = slot;
    }

    fn home(&self, digest: Digest) -> usize {
        ((u128::from(digest.0) * self.slots.len() as u128) >> 32) as usize
    }

    fn after(&self, position: usize) -> usize {
        if position + 1 == self.slots.len() { 0 } else { position + 1 }
    }
}
