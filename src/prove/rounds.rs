//! Shares the work of one method among jobs of which any may be endless.

use std::cell::Cell;

use super::pace::Pace;
use super::task::Task;
use crate::budget::Limit;

/// The units of work that each job first gets, besides some for each element of the net.
const FIRST_WORK: u64 = 1 << 16;
const FIRST_WORK_PER_ELEMENT: u64 = 64;
/// A job starts afresh each round, so a third of its work is done again.
const GROWTH: u64 = 4;

/// Tries each job in turn, with more work each round, until it ends by itself. Fails if a limit ended one.
pub(super) fn share<J>(
    task: &Task<'_>,
    mut jobs: Vec<J>,
    mut attempt: impl FnMut(&Task<'_>, &J) -> Result<(), Limit>,
) -> Result<(), Limit> {
    let mut work = FIRST_WORK + FIRST_WORK_PER_ELEMENT * task.net.element_count() as u64;
    let mut end = Ok(());
    while jobs.len() > 1 {
        let mut unfinished = Vec::new();
        for job in jobs {
            match limited(task, work, |task| attempt(task, &job))? {
                Some(result) => end = end.and(result),
                None => unfinished.push(job),
            }
        }
        (jobs, work) = (unfinished, work.saturating_mul(GROWTH));
    }
    jobs.first().map_or(Ok(()), |last| attempt(task, last)).and(end)
}

/// Ends a method that could go on for ever.
pub(super) fn bounded(task: &Task<'_>, method: fn(&Task<'_>) -> Result<(), Limit>) -> Result<(), Limit> {
    limited(task, task.most_work(), method)?.unwrap_or(Err(Limit::States))
}

/// Ends the attempt once other methods have answered all its queries.
pub(super) fn while_open(task: &Task<'_>, attempt: impl FnOnce(&Task<'_>) -> Result<(), Limit>) -> Result<(), Limit> {
    until(task, |_| !task.has_open(), attempt)?.unwrap_or(Ok(()))
}

/// `None` if it took more than so much work. Fails if the task's own pace does.
pub(super) fn limited<T>(
    task: &Task<'_>,
    work: u64,
    attempt: impl FnOnce(&Task<'_>) -> Result<T, Limit>,
) -> Result<Option<Result<T, Limit>>, Limit> {
    until(task, |spent| spent >= work, attempt)
}

fn until<T>(
    task: &Task<'_>,
    is_over: impl Fn(u64) -> bool,
    attempt: impl FnOnce(&Task<'_>) -> Result<T, Limit>,
) -> Result<Option<Result<T, Limit>>, Limit> {
    let (passed_on, was_cut) = (Cell::new(0), Cell::new(false));
    let pace = Pace::new(|spent| {
        task.pace.spend((spent - passed_on.replace(spent)) as usize)?;
        was_cut.set(is_over(spent));
        if was_cut.get() { Err(Limit::Time) } else { Ok(()) }
    });
    let result = attempt(&Task { pace: &pace, ..*task });
    task.pace.spend((pace.spent() - passed_on.get()) as usize)?;
    Ok((result.is_ok() || !was_cut.get()).then_some(result))
}
