//! Lets an inner loop notice the end of its budget, or of its turn, without reading the clock every time.

use std::cell::Cell;

use crate::budget::Limit;

/// Units of work between two pauses. A unit is about one arc, edge or word.
const STRIDE: u64 = 1 << 14;

pub(super) struct Pace<'a> {
    /// Hears the work so far. It may wait for a core, and fails if the work must end.
    pause: Box<dyn Fn(u64) -> Result<(), Limit> + 'a>,
    spent: Cell<u64>,
    next_pause: Cell<u64>,
}

impl<'a> Pace<'a> {
    pub(super) fn new(pause: impl Fn(u64) -> Result<(), Limit> + 'a) -> Self {
        Pace { pause: Box::new(pause), spent: Cell::new(0), next_pause: Cell::new(STRIDE) }
    }

    pub(super) fn spent(&self) -> u64 {
        self.spent.get()
    }

    /// Once it has failed, it always does.
    #[inline]
    pub(super) fn spend(&self, work: usize) -> Result<(), Limit> {
        self.spent.set(self.spent.get() + work as u64);
        if self.spent.get() >= self.next_pause.get() {
            (self.pause)(self.spent.get())?;
            self.next_pause.set(self.spent.get() + STRIDE);
        }
        Ok(())
    }
}
