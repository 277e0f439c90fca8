//! Makes a run that was found by chance, depth first or on a reduced net as telling as one from plain
//! search: short, and with the step to blame. It is all optional, and gets only a little work.

mod trim;

use super::condition::{Aim, ConditionId, Conditions, Gauge, Target, ends_anywhere};
use super::query::{Answer, Path, Query};
use super::rounds;
use super::stubborn::Seeker;
use super::task::Task;
use crate::budget::Limit;
use crate::lts::Moves;
use crate::net::{Marking, TransitionId};
use trim::trim;

/// The most work for each of the things that are tried.
const WORK: u64 = 1 << 21;
/// A run of so many steps is left as it is once it has been trimmed.
const READABLE: usize = 24;

pub(super) fn polish(task: &Task<'_>, query: &Query, answer: &mut Answer) {
    let is_long = answer.path.as_ref().is_some_and(|path| path.steps.len() > 1);
    if is_long && answer.lost != Some(true) {
        _ = shorten(task, query, answer);
    }
    if answer.lost == Some(false) && 64 * (task.net.element_count() as u64) < WORK {
        _ = rounds::limited(task, WORK, |task| blame(task, query, answer));
    }
}

/// The run still ends in the same marking, or else in a target of the query.
fn shorten(task: &Task<'_>, query: &Query, answer: &mut Answer) -> Result<(), Limit> {
    let net = task.net;
    let speaks_of_the_way = match query {
        Query::Formula(formula) => !ends_anywhere(formula),
        _ => query.goes_by_label(),
    };
    let Some(Path { steps, .. }) = answer.path.as_mut().filter(|_| !speaks_of_the_way) else { return Ok(()) };
    let Some(end) = net.replay(net.initial_marking(), steps) else { return Ok(()) };
    let mut conditions = Conditions::new(net);
    let target = answer.onward.is_none().then(|| Target::of(query, &mut conditions)).flatten();
    let alike = target.as_ref().is_none_or(|target| !target.is_exact).then(|| conditions.marking(&end)).flatten();
    let goals = target.map(|target| target.condition).into_iter().chain(alike).collect();
    let Some(goal) = conditions.join(false, goals) else { return Ok(()) };

    let mut gauge = Gauge::new(&conditions, goal);
    let mut trim = |steps: &mut Vec<TransitionId>| {
        rounds::limited(task, WORK, |task| {
            trim(task, steps, |marking| {
                gauge.load(marking.iter_enumerated().filter(|&(_, &count)| count > 0).map(|(it, &count)| (it, count)));
                task.pace.spend(gauge.cost).map(|()| gauge.measure(|| net.enabled(marking).take(1).count()) == 0)
            })
        })
    };
    trim(steps)?;
    if steps.len() > READABLE && 64 * (net.element_count() as u64) < WORK {
        let moves = Moves::new(net);
        let mut seeker = Seeker::new(&moves, &conditions, goal);
        if let Some(Ok(Some(mut other))) =
            rounds::limited(task, WORK, |task| seeker.seek(task, &net.initial_marking()))?
        {
            trim(&mut other)?;
            *steps = std::cmp::min_by_key(std::mem::take(steps), other, Vec::len);
        }
    }
    Ok(())
}

/// Cuts the run where its goal is lost, which halving finds, and makes the rest the way onward.
fn blame(task: &Task<'_>, query: &Query, answer: &mut Answer) -> Result<(), Limit> {
    let (net, mut conditions) = (task.net, Conditions::new(task.net));
    let goal = lost_goal(query, answer, &mut conditions);
    let (Some(goal), Some(Path { steps, .. })) = (goal, &mut answer.path) else { return Ok(()) };
    let moves = Moves::new(net);
    let mut seeker = Seeker::new(&moves, &conditions, goal);
    let after = |length: usize| net.replay(net.initial_marking(), &steps[..length]);
    // It is lost after `lost` steps, and possible after fewer than `unsure`.
    let (mut unsure, mut lost) = (0, steps.len());
    while unsure < lost {
        let middle = unsure.midpoint(lost);
        let Some(marking) = after(middle) else { return Ok(()) };
        match seeker.seek(task, &marking)? {
            Some(_) => unsure = middle + 1,
            None => lost = middle,
        }
    }
    let is_dead = |marking: Marking| net.enabled(&marking).next().is_none();
    let onward = answer.onward.take().or_else(|| after(steps.len()).is_some_and(is_dead).then(Path::default));
    // Without a way to the very end, the part that is known says more than no run at all.
    if lost > 0 || onward.is_some() {
        let rest = steps.split_off(lost);
        answer.onward = onward.map(|onward| Path { steps: [rest, onward.steps].concat(), ..onward });
        answer.lost = Some(lost > 0);
    }
    Ok(())
}

fn lost_goal(query: &Query, answer: &Answer, conditions: &mut Conditions<'_>) -> Option<ConditionId> {
    match query {
        Query::Formula(formula) => match Aim::of(formula) {
            Aim::Lose { trigger: None, goal, .. } => Some(conditions.add_literals(formula, &[goal])?[0]),
            _ => None,
        },
        Query::Live => conditions.enabled(*answer.culprits.first()?, true),
        _ => None,
    }
}
