//! Shows that a long exploration is alive: on a terminal only, and only after a second.

use std::sync::OnceLock;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish};

use crate::budget::Budget;
use crate::support::text::counted;

const PATIENCE: Duration = Duration::from_secs(1);

/// The line is gone again when this returns.
pub(super) fn with_progress<T>(max_states: Option<u32>, work: impl FnOnce(&Budget) -> T) -> T {
    let (start, spinner) = (Instant::now(), OnceLock::new());
    let progress = move |states: usize| {
        if start.elapsed() >= PATIENCE {
            let spinner = spinner.get_or_init(|| ProgressBar::new_spinner().with_finish(ProgressFinish::AndClear));
            spinner.set_message(format!("exploring: {}", counted(states, "state")));
            spinner.tick();
        }
    };
    work(&Budget::new(max_states).with_progress(progress))
}
