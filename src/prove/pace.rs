//! Lets an inner loop notice the end of its budget without reading the clock every time.

use std::cell::Cell;

use crate::budget::{Budget, Limit};

/// Units of work between two looks at the budget. A unit is about one arc, edge or word.
const STRIDE: u64 = 1 << 14;

pub(super) struct Pace<'a> {
    budget: &'a Budget,
    spent: Cell<u64>,
    next_look: Cell<u64>,
}

impl<'a> Pace<'a> {
    pub(super) fn new(budget: &'a Budget) -> Self {
        Pace { budget, spent: Cell::new(0), next_look: Cell::new(STRIDE) }
    }

    /// Once it has failed, it always does.
    pub(super) fn spend(&self, work: usize) -> Result<(), Limit> {
        self.spent.set(self.spent.get() + work as u64);
        if self.spent.get() >= self.next_look.get() {
            self.budget.check()?;
            self.next_look.set(self.spent.get() + STRIDE);
        }
        Ok(())
    }
}
