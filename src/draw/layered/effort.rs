//! How long a search for a better layout may go on. It counts steps and not time, so that the
//! same net always gives the same picture.

/// The steps for a whole picture, at a few nanoseconds each. The stages' shares add up to about 1.
const STEPS: f64 = 1.8e8;

#[derive(Clone, Copy)]
pub(super) struct Effort(usize);

impl Effort {
    /// For a part with `size` of a picture's `whole` elements.
    pub(super) fn for_part(size: usize, whole: usize) -> Self {
        Effort((STEPS * size as f64 / whole as f64) as usize)
    }

    pub(super) fn share(self, share: f64) -> Self {
        Effort((self.0 as f64 * share) as usize)
    }

    /// Sets a share aside.
    pub(super) fn split_off(&mut self, share: f64) -> Self {
        self.take(self.share(share).0)
    }

    /// Sets so many steps aside, or all that are left.
    pub(super) fn take(&mut self, steps: usize) -> Self {
        let part = Effort(steps.min(self.0));
        self.spend(steps);
        part
    }

    pub(super) fn spend(&mut self, steps: usize) {
        self.0 = self.0.saturating_sub(steps);
    }

    pub(super) fn is_left(self) -> bool {
        self.0 > 0
    }
}
