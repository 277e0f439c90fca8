//! The markings of one set that lead to another: in a step, or in many, by constrained saturation (Zhao and Ciardo,
//! "Symbolic CTL model checking of asynchronous systems using constrained saturation", 2009).

use std::collections::VecDeque;
use std::ops::Range;

use super::cache::Operation;
use super::events::{Effect, EffectId, Effects, Event, Events};
use super::forest::{Edge, Forest, Level, Outcome, Set};

pub(super) struct Backward<'a, 'f> {
    forest: &'a mut Forest<'f>,
    effects: &'a Effects,
    events: &'a Events,
    spare_queues: Vec<VecDeque<usize>>,
}

impl<'a, 'f> Backward<'a, 'f> {
    pub(super) fn new(forest: &'a mut Forest<'f>, effects: &'a Effects, events: &'a Events) -> Self {
        Backward { forest, effects, events, spare_queues: Vec::new() }
    }

    /// The markings of `within` from which one step leads to `goal`.
    pub(super) fn predecessors(&mut self, goal: Set, within: Set) -> Outcome {
        if goal <= Set::END || within == Set::EMPTY {
            return Ok(Set::EMPTY);
        }
        let key = Operation::Predecessors.among(self.events, goal, within);
        if let Some(known) = self.forest.recall(key) {
            return Ok(known);
        }
        let (level, start) = (self.forest.level(goal), self.forest.open());
        for slot in self.forest.slots(within) {
            let edge = self.forest.edge(slot);
            let rest = self.predecessors(self.forest.rest(goal, edge.tokens), edge.rest)?;
            let rest = self.add_leaving(rest, level, edge, |forest, tokens| forest.rest(goal, tokens))?;
            self.forest.draft(edge.tokens, rest);
        }
        let result = self.forest.close(level, start)?;
        Ok(self.forest.remember(key, result))
    }

    /// Adds to a part of the rest of `edge` that from which an event at its level leads to the `goal` at some count.
    fn add_leaving(
        &mut self,
        mut part: Set,
        level: Level,
        edge: Edge,
        goal: impl Fn(&Forest<'_>, u32) -> Set,
    ) -> Outcome {
        let events = self.events.leaving(level, edge.tokens);
        self.forest.spend(events.len())?;
        for &Event { effect, .. } in events {
            if let Some(tokens) = effect.apply(edge.tokens).filter(|_| part != edge.rest) {
                let more = self.unfire::<false>(goal(self.forest, tokens), edge.rest, effect.next)?;
                part = self.forest.union(part, more)?;
            }
        }
        Ok(part)
    }

    /// The markings from which a run can stay in `set` for ever, or as far as `ends`, which is a part of it.
    ///
    /// This greatest fixed point is found as saturation finds a least one. The transitions at a node's level add to
    /// the `ends` of its rests, which then shrink as far as they must before the level is looked at again.
    pub(super) fn lasting(&mut self, set: Set, ends: Set) -> Outcome {
        if set == ends || set == Set::END {
            return Ok(ends);
        }
        let key = Operation::Lasting.of(set, ends);
        if let Some(known) = self.forest.recall(key) {
            return Ok(known);
        }
        let (level, start) = (self.forest.level(set), self.forest.open());
        self.forest.slots(set).for_each(|slot| self.forest.drafts.push(self.forest.edge(slot)));
        let mut queue = self.spare_queues.pop().unwrap_or_default();
        queue.extend(start..self.forest.open());
        while let Some(slot) = queue.pop_front() {
            let edge = self.forest.drafts[slot];
            let left = |forest: &Forest<'_>, tokens| {
                let found = forest.edges(set).binary_search_by_key(&tokens, |edge| edge.tokens);
                found.map_or(Set::EMPTY, |at| forest.drafts[start + at].rest)
            };
            let safe = self.add_leaving(self.forest.rest(ends, edge.tokens), level, edge, left)?;
            self.forest.drafts[slot].rest = self.lasting(edge.rest, safe)?;
            if self.forest.drafts[slot].rest != edge.rest {
                for event in self.events.entering(level, edge.tokens) {
                    for source in self.sources(set, event.effect, edge.tokens).map(|at| start + at) {
                        self.forest.spend(1 + queue.len() / 16)?;
                        if !queue.contains(&source) {
                            queue.push_back(source);
                        }
                    }
                }
            }
        }
        self.spare_queues.push(queue);
        let result = self.close(set, start)?;
        Ok(self.forest.remember(key, result))
    }

    /// The markings from which a run leads to `goal` without leaving `within`, of which `goal` is a part.
    pub(super) fn saturate(&mut self, goal: Set, within: Set) -> Outcome {
        if goal == Set::EMPTY || goal == within {
            return Ok(goal);
        }
        let key = Operation::SaturateBackwards.of(goal, within);
        if let Some(known) = self.forest.recall(key) {
            return Ok(known);
        }
        let start = self.forest.open();
        for slot in self.forest.slots(within) {
            let edge = self.forest.edge(slot);
            let rest = self.saturate(self.forest.rest(goal, edge.tokens), edge.rest)?;
            self.forest.drafts.push(Edge { rest, ..edge });
        }
        self.saturate_draft(within, start)?;
        let result = self.close(within, start)?;
        Ok(self.forest.remember(key, result))
    }

    /// The markings of `within` that what is left of a transition takes to `goal`.
    fn unfire<const SATURATE: bool>(&mut self, goal: Set, within: Set, effect: Option<EffectId>) -> Outcome {
        if goal == Set::EMPTY {
            return Ok(goal);
        }
        let Some(effect) = effect else {
            let both = self.forest.intersection(goal, within)?;
            return if SATURATE { self.saturate(both, within) } else { Ok(both) };
        };
        let key = if SATURATE { Operation::UnfireAndSaturate } else { Operation::Unfire }.with(effect, goal, within);
        if let Some(known) = self.forest.recall(key) {
            return Ok(known);
        }
        let (here, start) = (self.effects.at(self.forest.level(goal), effect), self.forest.open());
        for slot in self.forest.slots(within) {
            let edge = self.forest.edge(slot);
            let rest = self.unfire::<SATURATE>(self.after(goal, here, edge), edge.rest, here.next)?;
            self.forest.drafts.push(Edge { rest, ..edge });
        }
        if SATURATE {
            self.saturate_draft(within, start)?;
        }
        let result = self.close(within, start)?;
        Ok(self.forest.remember(key, result))
    }

    /// The rest of `goal` at the count that `effect` makes of that of `edge`.
    fn after(&self, goal: Set, effect: Effect, edge: Edge) -> Set {
        effect.apply(edge.tokens).map_or(Set::EMPTY, |tokens| self.forest.rest(goal, tokens))
    }

    /// The open node has an edge, which may be empty, for each of `within`.
    fn saturate_draft(&mut self, within: Set, start: usize) -> Outcome<()> {
        let level = self.forest.level(within);
        if self.events.by_level[level].is_empty() {
            return Ok(());
        }
        let mut queue = self.spare_queues.pop().unwrap_or_default();
        queue.extend((start..self.forest.open()).filter(|&slot| self.forest.drafts[slot].rest != Set::EMPTY));
        while let Some(target) = queue.pop_front() {
            let tokens = self.forest.drafts[target].tokens;
            let events = self.events.entering(level, tokens);
            self.forest.spend(events.len() + queue.len() / 16)?;
            for &Event { effect, .. } in events {
                for source in self.sources(within, effect, tokens) {
                    let (all, slot) = (self.forest.edges(within)[source].rest, start + source);
                    let before = self.forest.drafts[slot].rest;
                    if before == all {
                        continue;
                    }
                    let more = self.unfire::<true>(self.forest.drafts[target].rest, all, effect.next)?;
                    self.forest.drafts[slot].rest = self.forest.union(before, more)?;
                    if self.forest.drafts[slot].rest != before && !queue.contains(&slot) {
                        queue.push_back(slot);
                    }
                }
            }
        }
        self.spare_queues.push(queue);
        Ok(())
    }

    /// The positions of the edges of a node from which `effect` leads to `tokens`.
    fn sources(&self, set: Set, effect: Effect, tokens: u32) -> Range<usize> {
        let (Some(sources), edges) = (effect.sources(tokens), self.forest.edges(set)) else { return 0..0 };
        let lowest = edges.partition_point(|edge| edge.tokens < *sources.start());
        lowest..lowest + edges[lowest..].iter().take_while(|edge| edge.tokens <= *sources.end()).count()
    }

    fn close(&mut self, within: Set, start: usize) -> Outcome {
        let (drafts, mut kept) = (&mut self.forest.drafts, start);
        for slot in start..drafts.len() {
            drafts[kept] = drafts[slot];
            kept += usize::from(drafts[slot].rest != Set::EMPTY);
        }
        drafts.truncate(kept);
        self.forest.close(self.forest.level(within), start)
    }
}
