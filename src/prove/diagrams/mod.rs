//! Decision diagrams: every reachable marking at once, and every query judged over them.
//!
//! An operation recurses once for each place, which `limits::DIAGRAM_PLACES` bounds.

mod atoms;
mod backward;
mod cache;
mod ctl;
mod events;
mod forest;
mod forward;
mod global;
mod labels;
mod race;
mod routes;
mod sets;
mod space;
mod witness;

use super::facts::{self, Facts};
use super::query::{Answer, Query, QueryId};
use super::task::Task;
use crate::budget::Limit;
use crate::limits::{DIAGRAM_BYTES, DIAGRAM_ELEMENTS, DIAGRAM_PLACES};
use ctl::{Judge, Notes};
use forest::{Outcome, Stop};
use race::Race;
use space::Space;

/// Without a deadline, the steps of work that stand for one of the states that a search may list.
const STEPS_PER_STATE: u64 = 128;
/// The steps of a query's first turn. Each later one is twice as long, so that the easy queries come first.
const FIRST_TURN: u64 = 1 << 18;

pub(super) fn run(task: &Task<'_>) -> Result<(), Limit> {
    let net = task.net;
    if !(1..=DIAGRAM_PLACES).contains(&net.place_count()) || net.element_count() > DIAGRAM_ELEMENTS {
        return Ok(());
    }
    let is_timed = task.budget.max_states.is_none() && task.budget.time_left().is_some();
    let most_steps = if is_timed { u64::MAX } else { STEPS_PER_STATE * task.budget.states() as u64 };
    let mut race = Race::new(task)?;
    while !task.open().is_empty() {
        if let Some(space) = race.round(DIAGRAM_BYTES)? {
            drop(race);
            return Session::new(task, space).run(most_steps);
        } else if race.steps > most_steps {
            return Err(Limit::States);
        }
    }
    Ok(())
}

/// The work on the queries, once the reachable markings are known.
struct Session<'a> {
    task: &'a Task<'a>,
    space: Space<'a>,
    jobs: Vec<Job<'a>>,
}

struct Job<'a> {
    id: QueryId,
    query: &'a Query,
    notes: Notes,
    /// The progress of the notes when memory last ran out.
    overflowed_at: Option<u64>,
}

impl<'a> Session<'a> {
    fn new(task: &'a Task<'a>, space: Space<'a>) -> Self {
        let is_shallow = |query: &Query| !matches!(query, Query::Formula(it) if facts::is_too_deep(it));
        let open = task.open().into_iter().filter(|(_, query)| is_shallow(query));
        let jobs = open.map(|(id, query)| Job { id, query, notes: Notes::default(), overflowed_at: None }).collect();
        Session { task, space, jobs }
    }

    fn run(mut self, most_steps: u64) -> Result<(), Limit> {
        let (mut turn, mut end) = (FIRST_TURN, Ok(()));
        while !self.jobs.is_empty() {
            let mut at = 0;
            while at < self.jobs.len() {
                if self.space.forest.steps() > most_steps {
                    return Err(Limit::States);
                }
                self.space.forest.allow(turn, DIAGRAM_BYTES);
                let job = &mut self.jobs[at];
                let outcome = self.task.is_open(job.id).then(|| job.work(&mut self.space)).transpose();
                match outcome {
                    Ok(answer) => answer.into_iter().for_each(|answer| self.task.answer(job.id, answer)),
                    Err(Stop::Paused) => {
                        at += 1;
                        continue;
                    }
                    Err(Stop::Limit(Limit::Bytes)) => {
                        let is_stuck = job.overflowed_at.replace(job.notes.progress) == Some(job.notes.progress);
                        self.collect_garbage()?;
                        if !is_stuck {
                            at += 1;
                            continue;
                        }
                        end = Err(Limit::Bytes);
                    }
                    Err(Stop::Limit(Limit::States)) => end = Err(Limit::States),
                    Err(Stop::Limit(limit)) => return Err(limit),
                }
                self.jobs.remove(at);
            }
            turn = turn.saturating_mul(2);
        }
        end
    }

    /// Where too much is in use, the notes go too.
    fn collect_garbage(&mut self) -> Result<(), Limit> {
        let mut kept = self.space.keep_only(self.jobs.iter().flat_map(|job| job.notes.sets()));
        if matches!(kept, Err(Stop::Limit(Limit::Bytes))) {
            self.jobs.iter_mut().for_each(|job| job.notes = Notes::default());
            kept = self.space.keep_only([].into_iter());
        }
        match kept {
            Ok(renaming) => self.jobs.iter_mut().for_each(|job| job.notes.rename(&renaming)),
            Err(Stop::Limit(limit)) => return Err(limit),
            Err(Stop::Paused) => {}
        }
        Ok(())
    }
}

impl Job<'_> {
    fn work(&mut self, space: &mut Space<'_>) -> Outcome<Answer> {
        let notes = &mut self.notes;
        match self.query {
            Query::Formula(formula) => Judge { space, facts: &Facts::new(formula), notes }.answer(),
            Query::Safe => global::safe(space),
            Query::Bounded => Ok(Answer::plain(true)),
            Query::QuasiLive => global::quasi_live(space),
            Query::Live => global::live(space, notes),
            Query::Terminating => global::terminating(space, notes),
            &Query::Before { earlier, later } => labels::before(space, earlier, later),
            &Query::Follows { response, trigger } => labels::follows(space, response, trigger),
            Query::Trace(labels) => labels::trace(space, labels),
        }
    }
}
