//! The searches that leave out orders of steps which make no difference. Both work on reduced nets.

mod best_first;
mod ends;
mod sets;
mod verdicts;

pub(super) use best_first::Seeker;

use super::condition::{Aim, Conditions, Target};
use super::query::Query;
use super::task::Task;
use super::{reduction, rounds};
use crate::budget::Limit;
use crate::lts::Moves;

/// Answers the queries about where runs can end up: first all in one search, and then each in its own.
pub(super) fn run(task: &Task<'_>) -> Result<(), Limit> {
    let groups = task.groups(verdicts::is_about_ends);
    rounds::share(task, groups, |task, group| reduction::within(task, group, verdicts::search))
}

/// Answers the queries that ask whether a marking can be reached.
pub(super) fn run_best_first(task: &Task<'_>) -> Result<(), Limit> {
    let has_goal = |query: &Query| match query {
        Query::Formula(formula) => matches!(Aim::of(formula), Aim::Reach { .. }),
        _ => matches!(query, Query::Safe | Query::Before { .. }),
    };
    let ids = task.open().into_iter().filter(|(_, query)| has_goal(query)).map(|(id, _)| id);
    rounds::share(task, ids.collect(), |task, &id| reduction::within(task, &[id], seek_targets))
}

fn seek_targets(task: &Task<'_>) -> Result<(), Limit> {
    let moves = Moves::new(task.net);
    for (id, query) in task.open() {
        let mut conditions = Conditions::new(task.net);
        let Some(target) = Target::of(query, &mut conditions).filter(|target| target.is_exact) else { continue };
        let found = Seeker::new(&moves, &conditions, target.condition).seek(task, &task.net.initial_marking())?;
        task.answer(id, found.map_or_else(|| target.out_of_reach(), |steps| target.reached_by(steps)));
    }
    Ok(())
}
