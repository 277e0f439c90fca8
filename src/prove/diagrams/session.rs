//! The work on the queries, once the reachable markings are known. They take turns, so the easy ones come first.

use super::ctl::{Judge, Notes};
use super::forest::{Outcome, Stop};
use super::layout::Layout;
use super::race::Race;
use super::sifting::Sifter;
use super::space::Space;
use super::{global, labels};
use crate::budget::Limit;
use crate::prove::facts::{self, Facts};
use crate::prove::query::{Answer, Query, QueryId};
use crate::prove::task::Task;

/// The steps of a query's first turn. Each later one is twice as long.
const FIRST_TURN: u64 = 1 << 13;
/// A new layout loses all that is cached, so its diagram must be smaller by these factors: when it is the best that
/// sifting finds, and while sifting still goes on.
const WORTH_A_CHANGE: f64 = 1.25;
const WORTH_AN_EARLY_CHANGE: f64 = 2.0;

pub(super) struct Session<'a> {
    task: &'a Task<'a>,
    space: Space<'a>,
    jobs: Vec<Job<'a>>,
    /// What stopped a query that was given up.
    end: Result<(), Limit>,
}

struct Job<'a> {
    id: QueryId,
    query: &'a Query,
    notes: Notes,
    /// The progress of the notes when memory last ran out.
    overflowed_at: Option<u64>,
}

impl<'a> Session<'a> {
    pub(super) fn new(task: &'a Task<'a>, space: Space<'a>) -> Self {
        let is_shallow = |query: &Query| !matches!(query, Query::Formula(it) if facts::is_too_deep(it));
        let open = task.open().into_iter().filter(|(_, query)| is_shallow(query));
        let jobs = open.map(|(id, query)| Job { id, query, notes: Notes::default(), overflowed_at: None }).collect();
        Session { task, space, jobs, end: Ok(()) }
    }

    /// Between the rounds, a part of the time goes into a better layout.
    pub(super) fn run(mut self) -> Result<(), Limit> {
        self.space.forest.allow(u64::MAX, usize::MAX);
        let mut sifter = Sifter::new(&mut self.space.forest, self.space.reachable).ok();
        let mut size = sifter.as_ref().map_or(0, |sifter| sifter.size);
        let (base, mut turn) = (self.space.layout.clone(), FIRST_TURN.max(2 * size as u64));
        loop {
            let before = self.space.forest.steps();
            self.round(turn)?;
            if self.jobs.is_empty() {
                return self.end;
            }
            let spent = self.space.forest.steps() - before;
            turn = turn.saturating_mul(2);
            let Some(sifting) = &mut sifter else { continue };
            let is_finished = sifting.run(spent, self.task.pace)?;
            let worth = if is_finished { WORTH_A_CHANGE } else { WORTH_AN_EARLY_CHANGE };
            if sifting.size as f64 * worth <= size as f64 {
                size = sifting.size;
                self.change_to(base.reordered(sifting.order.iter().copied()))?;
            }
            sifter.take_if(|_| is_finished);
        }
    }

    fn round(&mut self, turn: u64) -> Result<(), Limit> {
        let mut at = 0;
        while let Some(job) = self.jobs.get_mut(at) {
            self.space.forest.allow(turn, self.task.bytes);
            let outcome = self.task.is_open(job.id).then(|| job.work(&mut self.space)).transpose();
            let is_over = match outcome {
                Ok(answer) => {
                    answer.into_iter().for_each(|answer| self.task.answer(job.id, answer));
                    true
                }
                Err(Stop::Paused) => false,
                Err(Stop::Limit(Limit::Bytes)) => {
                    let is_stuck = job.overflowed_at.replace(job.notes.progress) == Some(job.notes.progress);
                    self.end = if is_stuck { Err(Limit::Bytes) } else { self.end };
                    self.collect_garbage()?;
                    is_stuck
                }
                Err(Stop::Limit(Limit::States)) => {
                    self.end = Err(Limit::States);
                    true
                }
                Err(Stop::Limit(limit)) => return Err(limit),
            };
            if is_over {
                self.jobs.remove(at);
            } else {
                at += 1;
            }
        }
        Ok(())
    }

    /// Unless the markings take longer to find again than all the work so far.
    fn change_to(&mut self, layout: Layout) -> Result<(), Limit> {
        let mut race = Race::new(self.task.net, [layout.clone(), layout.reversed()], self.task.pace)?;
        if let Ok(Some(space)) =
            race.run(self.space.forest.steps(), self.task.bytes.saturating_sub(self.space.forest.bytes()))
        {
            self.space = space;
            self.forget();
        }
        self.task.pace.spend(0)
    }

    fn forget(&mut self) {
        self.jobs.iter_mut().for_each(|job| job.notes = Notes { progress: job.notes.progress, ..Notes::default() });
    }

    /// Where too much is in use, the notes go too.
    fn collect_garbage(&mut self) -> Result<(), Limit> {
        let mut kept = self.space.keep_only(self.jobs.iter().flat_map(|job| job.notes.sets()));
        if matches!(kept, Err(Stop::Limit(Limit::Bytes))) {
            self.forget();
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
            Query::Terminating => global::terminating(space),
            &Query::Before { earlier, later } => labels::before(space, earlier, later),
            &Query::Follows { response, trigger } => labels::follows(space, response, trigger),
            Query::Trace(labels) => labels::trace(space, labels),
        }
    }
}
