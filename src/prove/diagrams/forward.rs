//! The markings that a set leads to, by saturation (Ciardo, Lüttgen and Siminiceanu, 2001).
//!
//! A node is saturated once no transition that starts at its level or later adds to it. Only such nodes are made.

use std::collections::VecDeque;

use super::cache::Operation;
use super::events::{Effect, EffectId, Effects, Event, Events};
use super::forest::{Edge, Forest, Level, Outcome, Set, Stop};
use crate::budget::Limit;
use crate::net::TransitionId;

/// Different token counts of one place, in one node. It ends the work early on an unbounded net.
const WIDTH: usize = 1 << 17;

/// What a saturated node is made from another by.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Cause {
    Saturation,
    /// What is left of a transition, applied to a node that is saturated already.
    Firing(Option<EffectId>),
}

/// An edge has added to a node under construction.
#[derive(Clone, Copy)]
pub(super) struct Growth {
    /// With a transition, `from` is an edge of the same node. Without, it is one of the node that this is made from.
    pub(super) transition: Option<TransitionId>,
    pub(super) from: Edge,
    pub(super) to: Edge,
    /// What has made the rest of `to` from that of `from`.
    pub(super) cause: Cause,
}

pub(super) struct Forward<'a, 'f> {
    pub(super) forest: &'a mut Forest<'f>,
    effects: &'a Effects,
    events: &'a Events,
    /// For each node that is being saturated, the counts whose rest has grown since transitions fired from it.
    spare_queues: Vec<VecDeque<u32>>,
}

impl<'a, 'f> Forward<'a, 'f> {
    pub(super) fn new(forest: &'a mut Forest<'f>, effects: &'a Effects, events: &'a Events) -> Self {
        Forward { forest, effects, events, spare_queues: Vec::new() }
    }

    pub(super) fn saturate(&mut self, set: Set) -> Outcome {
        self.derive(set, Cause::Saturation)
    }

    #[inline]
    fn derive(&mut self, set: Set, cause: Cause) -> Outcome {
        let key = match cause {
            Cause::Saturation if set > Set::END => Operation::Saturate.among(self.events, set, Set::EMPTY),
            Cause::Firing(Some(effect)) => Operation::Fire.with_among(effect, self.events, set),
            _ => return Ok(set),
        };
        if let Some(known) = self.forest.recall(key) {
            return Ok(known);
        }
        let result = self.build(set, cause, |_| ())?;
        Ok(self.forest.remember(key, result))
    }

    /// Makes a saturated node, and tells `log` how.
    pub(super) fn build(&mut self, set: Set, cause: Cause, mut log: impl FnMut(Growth)) -> Outcome {
        let (level, start) = (self.forest.level(set), self.forest.open());
        let (here, cause) = match cause {
            Cause::Firing(Some(effect)) => {
                let here = self.effects.at(level, effect);
                (here, Cause::Firing(here.next))
            }
            _ => (Effect::none(level), cause),
        };
        for slot in self.forest.slots(set) {
            let from = self.forest.edge(slot);
            if let Some(tokens) = here.apply(from.tokens) {
                let to = Edge { tokens, rest: self.derive(from.rest, cause)? };
                if self.add(start, to)? {
                    log(Growth { transition: None, from, to, cause });
                }
            }
        }
        self.saturate_draft(level, start, log)?;
        self.forest.close(level, start)
    }

    /// Fires the transitions that start at `level` on the open node until they add nothing. Its rests are saturated.
    fn saturate_draft(&mut self, level: Level, start: usize, mut log: impl FnMut(Growth)) -> Outcome<()> {
        if self.events.by_level[level].is_empty() || start == self.forest.open() {
            return Ok(());
        }
        let mut queue = self.spare_queues.pop().unwrap_or_default();
        queue.extend(self.forest.drafts[start..].iter().map(|edge| edge.tokens));
        while let Some(tokens) = queue.pop_front() {
            let events = self.events.leaving(level, tokens);
            self.forest.spend(events.len() + queue.len() / 16)?;
            for &Event { transition, effect } in events {
                let Some(after) = effect.apply(tokens) else { continue };
                let (Ok(slot) | Err(slot)) = self.find(start, tokens);
                let (from, cause) = (self.forest.drafts[start + slot], Cause::Firing(effect.next));
                let to = Edge { tokens: after, rest: self.derive(from.rest, cause)? };
                if self.add(start, to)? {
                    log(Growth { transition: Some(transition), from, to, cause });
                    if !queue.contains(&after) {
                        queue.push_back(after);
                    }
                }
            }
        }
        self.spare_queues.push(queue);
        Ok(())
    }

    /// The markings that one step leads to.
    pub(super) fn successors(&mut self, set: Set) -> Outcome {
        if set <= Set::END {
            return Ok(Set::EMPTY);
        }
        let key = Operation::Successors.among(self.events, set, Set::EMPTY);
        if let Some(known) = self.forest.recall(key) {
            return Ok(known);
        }
        let (level, start) = (self.forest.level(set), self.forest.open());
        for slot in self.forest.slots(set) {
            let edge = self.forest.edge(slot);
            let rest = self.successors(edge.rest)?;
            self.add(start, Edge { rest, ..edge })?;
            let events = self.events.leaving(level, edge.tokens);
            self.forest.spend(events.len())?;
            events.iter().try_for_each(|event| self.add_step(start, edge, event.effect))?;
        }
        let result = self.forest.close(level, start)?;
        Ok(self.forest.remember(key, result))
    }

    /// Applies what is left of a transition.
    fn step(&mut self, set: Set, effect: Option<EffectId>) -> Outcome {
        let Some(effect) = effect else { return Ok(set) };
        let key = Operation::Step.with(effect, set, Set::EMPTY);
        if let Some(known) = self.forest.recall(key) {
            return Ok(known);
        }
        let (level, start) = (self.forest.level(set), self.forest.open());
        for slot in self.forest.slots(set) {
            self.add_step(start, self.forest.edge(slot), self.effects.at(level, effect))?;
        }
        let result = self.forest.close(level, start)?;
        Ok(self.forest.remember(key, result))
    }

    fn add_step(&mut self, start: usize, from: Edge, effect: Effect) -> Outcome<()> {
        let Some(tokens) = effect.apply(from.tokens) else { return Ok(()) };
        let rest = self.step(from.rest, effect.next)?;
        self.add(start, Edge { tokens, rest }).map(drop)
    }

    /// Says whether the open node has grown.
    fn add(&mut self, start: usize, edge: Edge) -> Outcome<bool> {
        if edge.rest == Set::EMPTY {
            return Ok(false);
        }
        match self.find(start, edge.tokens) {
            Ok(slot) => {
                let before = self.forest.drafts[start + slot].rest;
                let after = self.forest.union(before, edge.rest)?;
                self.forest.drafts[start + slot].rest = after;
                Ok(after != before)
            }
            Err(slot) => {
                let width = self.forest.drafts.len() - start;
                if width >= WIDTH || edge.tokens == u32::MAX {
                    return Err(Stop::Limit(Limit::States));
                }
                self.forest.spend((width - slot) / 32)?;
                self.forest.drafts.insert(start + slot, edge);
                Ok(true)
            }
        }
    }

    fn find(&self, start: usize, tokens: u32) -> Result<usize, usize> {
        self.forest.drafts[start..].binary_search_by_key(&tokens, |edge| edge.tokens)
    }
}
