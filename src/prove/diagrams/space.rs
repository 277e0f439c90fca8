//! A net's reachable markings in one order of its places, and the steps between sets of them.

use super::backward::Backward;
use super::events::{Effects, Events};
use super::forest::{Forest, Outcome, Renaming, Set, Stop};
use super::forward::Forward;
use super::layout::Layout;
use crate::budget::Limit;
use crate::net::{Label, Marking, Net};
use crate::prove::pace::Pace;

/// The steps for a part of a run that an answer can do without.
pub(super) const STEPS_FOR_EXTRAS: u64 = 1 << 20;

pub(super) struct Space<'a> {
    pub(super) net: &'a Net,
    pub(super) forest: Forest<'a>,
    pub(super) layout: Layout,
    pub(super) effects: Effects,
    pub(super) events: Events,
    /// These two are empty until `explore` has succeeded.
    pub(super) initial: Set,
    pub(super) reachable: Set,
    /// Those that were asked for, in the order of their numbers.
    selections: Vec<Selection>,
}

/// Some of the transitions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Selection {
    With(Label),
    Without(Label),
}

impl<'a> Space<'a> {
    pub(super) fn new(net: &'a Net, layout: Layout, pace: &'a Pace<'a>) -> Self {
        let (forest, effects) = (Forest::new(layout.len(), pace), Effects::new(net, &layout));
        let events = effects.events(0, net.transitions.indices());
        Space {
            net,
            forest,
            layout,
            effects,
            events,
            initial: Set::EMPTY,
            reachable: Set::EMPTY,
            selections: Vec::new(),
        }
    }

    pub(super) fn explore(&mut self) -> Outcome<()> {
        let initial = self.single(&self.net.initial_marking())?;
        (self.initial, self.reachable) = (initial, self.forward().saturate(initial)?);
        Ok(())
    }

    pub(super) fn forward(&mut self) -> Forward<'_, 'a> {
        Forward::new(&mut self.forest, &self.effects, &self.events)
    }

    pub(super) fn backward(&mut self) -> Backward<'_, 'a> {
        Backward::new(&mut self.forest, &self.effects, &self.events)
    }

    /// The markings from which a run leads to `goal`.
    pub(super) fn leading_to(&mut self, goal: Set) -> Outcome {
        let reachable = self.reachable;
        self.backward().saturate(goal, reachable)
    }

    pub(super) fn single(&mut self, marking: &Marking) -> Outcome {
        self.forest.single(&self.layout.tokens(marking))
    }

    pub(super) fn contains(&self, set: Set, marking: &Marking) -> bool {
        self.forest.contains(set, &self.layout.tokens(marking))
    }

    /// Does `work` as if the net had only these transitions. Going backwards, it can only take single steps.
    pub(super) fn with_only<T>(&mut self, selection: Selection, work: impl FnOnce(&mut Self) -> T) -> T {
        let position = self.selections.iter().position(|&known| known == selection).unwrap_or_else(|| {
            self.selections.push(selection);
            self.selections.len() - 1
        });
        let selected = self.net.transitions.indices().filter(|&it| match selection {
            Selection::With(label) => self.net.transitions[it].label == label,
            Selection::Without(label) => self.net.transitions[it].label != label,
        });
        let selected = self.effects.events(position as u32 + 1, selected);
        let all = std::mem::replace(&mut self.events, selected);
        let result = work(self);
        self.events = all;
        result
    }

    /// For work that is welcome but not needed: `None` if it takes more steps than these, or too much memory.
    pub(super) fn if_within<T>(
        &mut self,
        steps: u64,
        work: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<Option<T>> {
        let pause = self.forest.pause_at(self.forest.steps() + steps);
        let result = work(self);
        self.forest.pause_at(pause.saturating_add(steps));
        match result {
            Err(Stop::Paused | Stop::Limit(Limit::Bytes | Limit::States)) => Ok(None),
            other => other.map(Some),
        }
    }

    /// Frees all sets but the space's own and these.
    pub(super) fn keep_only(&mut self, sets: impl Iterator<Item = Set>) -> Outcome<Renaming> {
        let renaming = self.forest.keep_only(sets.chain([self.initial, self.reachable]))?;
        (self.initial, self.reachable) = (renaming[&self.initial], renaming[&self.reachable]);
        Ok(renaming)
    }
}
