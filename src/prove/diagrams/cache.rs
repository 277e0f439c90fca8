//! The results of recent operations. It may forget any of them.

use super::events::{EffectId, Events};
use super::forest::Set;

const FIRST_BUCKETS: usize = 1 << 8;

#[derive(Clone, Copy)]
pub(super) enum Operation {
    Union,
    Intersection,
    Difference,
    Saturate,
    Fire,
    Successors,
    Step,
    Predecessors,
    Unfire,
    SaturateBackwards,
    UnfireAndSaturate,
    Lasting,
    Failing,
}

/// Its first operand is never empty, so no key is all zeros.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Key([u32; 3]);

impl Operation {
    pub(super) fn of(self, first: Set, second: Set) -> Key {
        Key([first.raw(), second.raw(), self as u32])
    }

    /// For an operation that depends on which transitions there are.
    pub(super) fn among(self, events: &Events, first: Set, second: Set) -> Key {
        Key([first.raw(), second.raw(), events.selection << 4 | self as u32])
    }

    pub(super) fn with_among(self, effect: EffectId, events: &Events, only: Set) -> Key {
        self.with(effect, only, Set::from_raw(events.selection))
    }

    /// The limit on a net's arcs leaves four bits free beside an effect.
    pub(super) fn with(self, effect: EffectId, first: Set, second: Set) -> Key {
        Key([first.raw(), second.raw(), effect.raw() << 4 | self as u32])
    }
}

/// Two entries, the newer first, within one line of the processor's cache.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Bucket([(Key, u32); 2]);

pub(super) struct Cache {
    /// Their number is a power of two.
    buckets: Vec<Bucket>,
    entries_put: usize,
}

impl Default for Cache {
    fn default() -> Self {
        Cache { buckets: vec![Bucket::default(); FIRST_BUCKETS], entries_put: 0 }
    }
}

impl Cache {
    pub(super) fn get(&self, key: Key) -> Option<Set> {
        self.buckets[self.home(key)].0.iter().find(|entry| entry.0 == key).map(|entry| Set::from_raw(entry.1))
    }

    pub(super) fn put(&mut self, key: Key, result: Set) {
        let home = self.home(key);
        let Bucket(entries) = &mut self.buckets[home];
        *entries = [(key, result.raw()), entries[0]];
        self.entries_put += 1;
    }

    /// Doubles a cache that is half full, if there is room.
    pub(super) fn grow_within(&mut self, bytes: usize) {
        if self.entries_put < self.buckets.len() || 2 * self.bytes() > bytes {
            return;
        }
        let mut buckets = Vec::new();
        if buckets.try_reserve_exact(2 * self.buckets.len()).is_ok() {
            buckets.resize(2 * self.buckets.len(), Bucket::default());
            self.entries_put = 0;
            let old = std::mem::replace(&mut self.buckets, buckets);
            let entries = old.iter().flat_map(|bucket| bucket.0.iter().rev()).filter(|entry| entry.0 != Key::default());
            entries.for_each(|&(key, result)| self.put(key, Set::from_raw(result)));
        }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.buckets[..])
    }

    /// By the high bits, so that growing writes in order. The hash is fixed, so that the work done is too.
    fn home(&self, Key([first, second, operation]): Key) -> usize {
        let operands = (u64::from(first) << 32 | u64::from(second)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let hash = (operands ^ operands >> 32 ^ u64::from(operation)).wrapping_mul(0xD6E8_FEB8_6659_FD93);
        (hash >> (u64::BITS - self.buckets.len().ilog2())) as usize
    }
}
