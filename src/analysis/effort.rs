//! Bounds an analysis by its steps, so that its result does not depend on the machine.

use crate::budget::Budget;

/// An analysis has passed its limit, or was cancelled.
#[derive(Clone, Copy, Debug)]
pub(crate) struct GaveUp;

/// The steps that an analysis has left. A step is about one word of memory read or written.
pub(crate) struct Effort<'a> {
    left: usize,
    budget: &'a Budget,
}

impl<'a> Effort<'a> {
    pub(crate) fn new(steps: usize, budget: &'a Budget) -> Self {
        Effort { left: steps, budget }
    }

    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), GaveUp> {
        const STEPS_BETWEEN_CHECKS: usize = 1 << 18;
        let before = self.left;
        self.left = before.saturating_sub(steps);
        let is_due = before / STEPS_BETWEEN_CHECKS != self.left / STEPS_BETWEEN_CHECKS;
        if is_due && self.budget.check().is_err() {
            self.left = 0;
        }
        if self.left == 0 { Err(GaveUp) } else { Ok(()) }
    }
}
