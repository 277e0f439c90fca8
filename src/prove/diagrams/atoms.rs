//! The part of a set in which an atom holds.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use foldhash::HashMap;
use index_vec::{IndexVec, index_vec};

use super::cache::Operation;
use super::events::{EffectId, Event, Events};
use super::forest::{Forest, Level, Outcome, Set};
use super::layout::Home;
use super::space::Space;
use crate::net::claim::{Atom, Comparison};
use crate::net::{PlaceId, TransitionId};

impl Space<'_> {
    /// `set` must be a part of the reachable markings.
    pub(super) fn satisfying(&mut self, atom: &Atom, set: Set) -> Outcome {
        match atom {
            &Atom::Constant(value) => Ok(if value { set } else { Set::EMPTY }),
            Atom::Compare { sum, comparison, bound } => self.comparing(sum, *comparison, (*bound).into(), set),
            Atom::Enabled(transitions) => self.enabling(transitions.iter().copied(), set),
            Atom::Deadlock => {
                let (dead, finals) = (self.dead(set)?, self.finals()?);
                self.forest.difference(dead, finals)
            }
            Atom::Final => self.finals().and_then(|finals| self.forest.intersection(set, finals)),
            Atom::Initial => self.forest.intersection(set, self.initial),
        }
    }

    /// The markings of `set` that enable nothing.
    pub(super) fn dead(&mut self, set: Set) -> Outcome {
        self.enabling_none(self.net.transitions.indices(), set)
    }

    /// The markings of `set` that enable one of the transitions.
    pub(super) fn enabling(&mut self, transitions: impl Iterator<Item = TransitionId>, set: Set) -> Outcome {
        let disabling = self.enabling_none(transitions, set)?;
        self.forest.difference(set, disabling)
    }

    fn enabling_none(&mut self, transitions: impl Iterator<Item = TransitionId>, set: Set) -> Outcome {
        let events = self.effects.events(0, transitions);
        self.forest.spend(events.by_level.len() / 4 + events.by_level.items().len())?;
        let last = events.by_level.keys().rfind(|&level| !events.by_level[level].is_empty());
        self.disabling(&events, last.map_or(Level::new(0), |last| last + 1), set, &mut HashMap::default())
    }

    /// None of the transitions starts at `end` or later.
    fn disabling(&mut self, events: &Events, end: Level, set: Set, known: &mut HashMap<Set, Set>) -> Outcome {
        let (level, start) = (self.forest.level(set), self.forest.open());
        if level >= end {
            return Ok(set);
        } else if let Some(&known) = known.get(&set) {
            return Ok(known);
        }
        for slot in self.forest.slots(set) {
            let edge = self.forest.edge(slot);
            let mut rest = self.disabling(events, end, edge.rest, known)?;
            let leaving = events.leaving(level, edge.tokens);
            self.forest.spend(leaving.len())?;
            for &Event { effect, .. } in leaving {
                if effect.is_enabled_by(edge.tokens) {
                    rest = self.failing(effect.next, rest)?;
                }
            }
            self.forest.draft(edge.tokens, rest);
        }
        let result = self.forest.close(level, start)?;
        known.insert(set, result);
        self.forest.afford(known.len()).map(|()| result)
    }

    /// The part of `set` that does not allow what is left of a transition.
    pub(super) fn failing(&mut self, effect: Option<EffectId>, set: Set) -> Outcome {
        let Some(effect) = effect.filter(|_| set != Set::EMPTY) else { return Ok(Set::EMPTY) };
        let key = Operation::Failing.with(effect, set, Set::EMPTY);
        if let Some(known) = self.forest.recall(key) {
            return Ok(known);
        }
        let (level, start) = (self.forest.level(set), self.forest.open());
        let here = self.effects.at(level, effect);
        for slot in self.forest.slots(set) {
            let edge = self.forest.edge(slot);
            let rest = if here.is_enabled_by(edge.tokens) { self.failing(here.next, edge.rest)? } else { edge.rest };
            self.forest.draft(edge.tokens, rest);
        }
        let result = self.forest.close(level, start)?;
        Ok(self.forest.remember(key, result))
    }

    fn finals(&mut self) -> Outcome {
        self.net.finals.iter().try_fold(Set::EMPTY, |others, arcs| {
            let mut marking = index_vec![0; self.net.place_count()];
            arcs.iter().for_each(|arc| marking[arc.place] = arc.weight.into());
            let single = self.single(&marking)?;
            self.forest.union(others, single)
        })
    }

    fn comparing(&mut self, sum: &[(PlaceId, i64)], comparison: Comparison, bound: i128, set: Set) -> Outcome {
        // Beyond every sum, and far from overflowing.
        const FAR: i128 = 1 << 120;
        let wanted = match comparison {
            Comparison::Equal | Comparison::Unequal => bound..=bound,
            Comparison::Less => -FAR..=bound - 1,
            Comparison::AtMost => -FAR..=bound,
            Comparison::Greater => bound + 1..=FAR,
            Comparison::AtLeast => bound..=FAR,
        };
        let levels = sum.iter().map(|&(place, _)| self.layout.home(place).level.index() + 1).max();
        let mut terms = index_vec![Term::default(); levels.unwrap_or(0)];
        for &(place, weight) in sum {
            match self.layout.home(place) {
                Home { level, number: None } => terms[level].each += i128::from(weight),
                Home { level, number: Some(number) } => {
                    *terms[level].at.entry(number).or_default() += i128::from(weight)
                }
            }
        }
        let (extremes, kept) = Default::default();
        let inside = Sum { forest: &mut self.forest, terms, wanted, extremes, kept }.keep(set, 0)?;
        if comparison == Comparison::Unequal { self.forest.difference(set, inside) } else { Ok(inside) }
    }
}

/// What a level adds to a sum: so much for each token that it counts, or so much at a place of its thread.
#[derive(Clone, Default)]
struct Term {
    each: i128,
    at: BTreeMap<u32, i128>,
}

impl Term {
    fn of(&self, tokens: u32) -> i128 {
        self.at.get(&tokens).copied().unwrap_or(self.each * i128::from(tokens))
    }
}

/// Keeps the markings whose weighted sum is in a range.
struct Sum<'a, 'f> {
    forest: &'a mut Forest<'f>,
    /// As far as the last level that counts.
    terms: IndexVec<Level, Term>,
    wanted: RangeInclusive<i128>,
    /// The least and the most that a node adds.
    extremes: HashMap<Set, (i128, i128)>,
    kept: HashMap<(Set, i128), Set>,
}

impl Sum<'_, '_> {
    fn keep(&mut self, set: Set, so_far: i128) -> Outcome {
        if let Some(&known) = self.kept.get(&(set, so_far)) {
            return Ok(known);
        }
        let (least, most) = self.extremes(set)?;
        if so_far + most < *self.wanted.start() || so_far + least > *self.wanted.end() {
            return Ok(Set::EMPTY);
        } else if self.wanted.contains(&(so_far + least)) && self.wanted.contains(&(so_far + most)) {
            return Ok(set);
        }
        let (level, start) = (self.forest.level(set), self.forest.open());
        self.forest.spend(self.forest.edges(set).len())?;
        for slot in self.forest.slots(set) {
            let edge = self.forest.edge(slot);
            let rest = self.keep(edge.rest, so_far + self.terms[level].of(edge.tokens))?;
            self.forest.draft(edge.tokens, rest);
        }
        let result = self.forest.close(level, start)?;
        self.kept.insert((set, so_far), result);
        self.forest.afford(self.kept.len() + self.extremes.len()).map(|()| result)
    }

    fn extremes(&mut self, set: Set) -> Outcome<(i128, i128)> {
        let level = self.forest.level(set);
        if level >= self.terms.len() {
            return Ok((0, 0));
        } else if let Some(&known) = self.extremes.get(&set) {
            return Ok(known);
        }
        let (mut least, mut most) = (i128::MAX, i128::MIN);
        self.forest.spend(self.forest.edges(set).len())?;
        for slot in self.forest.slots(set) {
            let edge = self.forest.edge(slot);
            let (own, (low, high)) = (self.terms[level].of(edge.tokens), self.extremes(edge.rest)?);
            (least, most) = (least.min(own + low), most.max(own + high));
        }
        self.extremes.insert(set, (least, most));
        self.forest.afford(self.extremes.len()).map(|()| (least, most))
    }
}
