//! The part of a set in which an atom holds.

use std::ops::RangeInclusive;

use foldhash::HashMap;
use index_vec::{IndexVec, index_vec};

use super::cache::Operation;
use super::events::EffectId;
use super::forest::{Forest, Level, Outcome, Set};
use super::space::Space;
use crate::net::claim::{Atom, Comparison};
use crate::net::{PlaceId, TransitionId};
use crate::support::rows::Rows;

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
        let all = self.events.by_level(self.net.transitions.indices());
        self.disabling(&all, Level::new(self.net.place_count()), set, &mut HashMap::default())
    }

    /// The markings of `set` that enable one of the transitions.
    pub(super) fn enabling(&mut self, transitions: impl Iterator<Item = TransitionId>, set: Set) -> Outcome {
        let starting_at = self.events.by_level(transitions);
        let end = starting_at.keys().rfind(|&level| !starting_at[level].is_empty()).map_or(Level::new(0), |it| it + 1);
        let disabling = self.disabling(&starting_at, end, set, &mut HashMap::default())?;
        self.forest.difference(set, disabling)
    }

    /// None of the transitions starts at `end` or later.
    fn disabling(
        &mut self,
        starting_at: &Rows<Level, (EffectId, TransitionId)>,
        end: Level,
        set: Set,
        known: &mut HashMap<Set, Set>,
    ) -> Outcome {
        let (level, start) = (self.forest.level(set), self.forest.open());
        if level >= end {
            return Ok(set);
        } else if let Some(&known) = known.get(&set) {
            return Ok(known);
        }
        for slot in self.forest.slots(set) {
            let edge = self.forest.edge(slot);
            let mut rest = self.disabling(starting_at, end, edge.rest, known)?;
            self.forest.spend(starting_at[level].len())?;
            for &(first, _) in &starting_at[level] {
                let effect = self.events.effects[first];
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
        let here = self.events.at(level, effect);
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
            let mut tokens = vec![0; self.net.place_count()];
            arcs.iter().for_each(|arc| tokens[self.events.levels[arc.place].index()] = arc.weight);
            let single = self.forest.single(&tokens)?;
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
        let levels = sum.iter().map(|&(place, weight)| (self.events.levels[place], weight));
        let mut weights = index_vec![0; levels.clone().map(|(level, _)| level.index() + 1).max().unwrap_or(0)];
        levels.for_each(|(level, weight)| weights[level] += i128::from(weight));
        let (extremes, kept) = Default::default();
        let inside = Sum { forest: &mut self.forest, weights, wanted, extremes, kept }.keep(set, 0)?;
        if comparison == Comparison::Unequal { self.forest.difference(set, inside) } else { Ok(inside) }
    }
}

/// Keeps the markings whose weighted sum is in a range.
struct Sum<'a, 'f> {
    forest: &'a mut Forest<'f>,
    /// As far as the last level that counts.
    weights: IndexVec<Level, i128>,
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
            let rest = self.keep(edge.rest, so_far + self.weights[level] * i128::from(edge.tokens))?;
            self.forest.draft(edge.tokens, rest);
        }
        let result = self.forest.close(level, start)?;
        self.kept.insert((set, so_far), result);
        self.forest.afford(self.kept.len() + self.extremes.len()).map(|()| result)
    }

    fn extremes(&mut self, set: Set) -> Outcome<(i128, i128)> {
        let Some(&weight) = self.weights.get(self.forest.level(set)) else { return Ok((0, 0)) };
        if let Some(&known) = self.extremes.get(&set) {
            return Ok(known);
        }
        let (mut least, mut most) = (i128::MAX, i128::MIN);
        self.forest.spend(self.forest.edges(set).len())?;
        for slot in self.forest.slots(set) {
            let edge = self.forest.edge(slot);
            let (own, (low, high)) = (weight * i128::from(edge.tokens), self.extremes(edge.rest)?);
            (least, most) = (least.min(own + low), most.max(own + high));
        }
        self.extremes.insert(set, (least, most));
        self.forest.afford(self.extremes.len()).map(|()| (least, most))
    }
}
