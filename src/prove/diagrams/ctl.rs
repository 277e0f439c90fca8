//! CTL over maximal paths, from the top down: an operand is judged only in the markings where it matters, and so
//! many a fixed point is never computed.

use foldhash::HashMap;

use super::forest::{Outcome, Renaming, Set};
use super::space::Space;
use crate::net::Marking;
use crate::prove::facts::{Course, Fact, Facts, Shape};
use crate::prove::query::Path;
use crate::prove::whole_run::whole_run;

/// The steps of a run that is tried before a fixed point.
const TRIAL_RUN: usize = 1 << 12;

/// What is kept of a query's work from one turn to the next.
#[derive(Default)]
pub(super) struct Notes {
    /// For a fact and a set, the part of the set in which it holds.
    pub(super) selected: HashMap<(Fact, Set), Set>,
    /// The markings that `live` has yet to clear.
    pub(super) doubtful: Option<Set>,
    /// It grows with every note.
    pub(super) progress: u64,
}

impl Notes {
    pub(super) fn sets(&self) -> impl Iterator<Item = Set> {
        self.selected.iter().flat_map(|(&(_, set), &part)| [set, part]).chain(self.doubtful)
    }

    pub(super) fn rename(&mut self, renaming: &Renaming) {
        let renamed = |((fact, set), part)| ((fact, renaming[&set]), renaming[&part]);
        self.selected = self.selected.drain().map(renamed).collect();
        self.doubtful = self.doubtful.map(|set| renaming[&set]);
    }
}

pub(super) struct Judge<'a, 'f> {
    pub(super) space: &'a mut Space<'f>,
    pub(super) facts: &'a Facts<'a>,
    pub(super) notes: &'a mut Notes,
}

impl Judge<'_, '_> {
    /// The markings of `set` in which the fact holds.
    pub(super) fn select(&mut self, fact: Fact, set: Set) -> Outcome {
        if set == Set::EMPTY {
            return Ok(set);
        } else if let Some(&known) = self.notes.selected.get(&(fact, set)) {
            return Ok(known);
        }
        self.space.forest.spend(1)?;
        let part = match self.facts.shape(fact) {
            Shape::Atom(atom, true) => self.space.satisfying(atom, set)?,
            Shape::Same(other) => self.select(other, set)?,
            Shape::Both(first, second) => self.select(first, set).and_then(|part| self.select(second, part))?,
            Shape::Either(first, second) => {
                let part = self.select(first, set)?;
                let others = self.space.forest.difference(set, part)?;
                let more = self.select(second, others)?;
                self.space.forest.union(part, more)?
            }
            Shape::SomeRun(Course::Next(then)) => self.next(then, set)?,
            Shape::SomeRun(Course::Until { through, goal }) => self.until(fact, through, goal, set)?,
            Shape::SomeRun(Course::Forever { stay, release }) => self.forever(stay, release, set)?,
            Shape::Atom(_, false) | Shape::NoRun(_) => {
                let part = self.select(fact.opposite(), set)?;
                self.space.forest.difference(set, part)?
            }
        };
        self.notes.selected.insert((fact, set), part);
        self.notes.progress += 1;
        Ok(part)
    }

    pub(super) fn everywhere(&mut self, fact: Fact) -> Outcome {
        self.select(fact, self.space.reachable)
    }

    /// A fact that implies this one, and the markings in which it holds. They are none only if this one never holds.
    pub(super) fn somewhere(&mut self, mut fact: Fact) -> Outcome<(Fact, Set)> {
        loop {
            fact = match self.facts.shape(fact) {
                Shape::Same(other) | Shape::SomeRun(Course::Until { goal: other, .. }) => other,
                Shape::NoRun(Course::Forever { stay, .. }) => stay.opposite(),
                Shape::Either(first, second) => match self.somewhere(first)? {
                    (_, Set::EMPTY) => second,
                    found => return Ok(found),
                },
                _ => return Ok((fact, self.everywhere(fact)?)),
            };
        }
    }

    fn next(&mut self, then: Fact, set: Set) -> Outcome {
        let ahead = if set == self.space.reachable { set } else { self.space.forward().successors(set)? };
        let goal = self.select(then, ahead)?;
        self.space.backward().predecessors(goal, set)
    }

    fn until(&mut self, fact: Fact, through: Option<Fact>, goal: Fact, set: Set) -> Outcome {
        let arrived = self.select(goal, set)?;
        let others = self.space.forest.difference(set, arrived)?;
        let on_the_way = through.map_or(Ok(others), |through| self.select(through, others))?;
        if on_the_way == Set::EMPTY {
            Ok(arrived)
        } else if set == self.space.reachable {
            let within = self.space.forest.union(arrived, on_the_way)?;
            self.space.backward().saturate(arrived, within)
        } else if set == self.space.initial && through.is_none() {
            Ok(if self.somewhere(goal)?.1 == Set::EMPTY { Set::EMPTY } else { set })
        } else {
            let all = self.everywhere(fact)?;
            self.space.forest.intersection(all, set)
        }
    }

    fn forever(&mut self, stay: Fact, release: Option<Fact>, set: Set) -> Outcome {
        let wanted = self.select(stay, set)?;
        if wanted == release.map_or(Ok(Set::EMPTY), |release| self.select(release, wanted))? {
            return Ok(wanted);
        }
        let within = self.everywhere(stay)?;
        let is_initial = wanted == self.space.initial;
        if within == self.space.reachable
            || is_initial && self.trial_run(&self.space.net.initial_marking(), within)?.is_some()
        {
            return Ok(wanted);
        }
        let released = release.map_or(Ok(Set::EMPTY), |release| self.select(release, within))?;
        let dead = self.space.dead(within)?;
        let ends = self.space.forest.union(released, dead)?;
        let lasting = self.space.backward().lasting(within, ends)?;
        self.space.forest.intersection(lasting, wanted)
    }

    pub(super) fn trial_run(&self, start: &Marking, within: Set) -> Outcome<Option<Path>> {
        let stays = |marking: &Marking| self.space.contains(within, marking);
        Ok(whole_run(self.space.net, start, TRIAL_RUN, stays, self.space.forest.pace)?)
    }
}
