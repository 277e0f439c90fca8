//! The markings of one set that lead to another: in a step, or in many, by constrained saturation (Zhao and Ciardo,
//! "Symbolic CTL model checking of asynchronous systems using constrained saturation", 2009).

use std::collections::VecDeque;

use super::cache::Operation;
use super::events::{Effect, EffectId, Events};
use super::forest::{Edge, Forest, Outcome, Set};

pub(super) struct Backward<'a, 'f> {
    forest: &'a mut Forest<'f>,
    events: &'a Events,
    spare_queues: Vec<VecDeque<usize>>,
}

impl<'a, 'f> Backward<'a, 'f> {
    pub(super) fn new(forest: &'a mut Forest<'f>, events: &'a Events) -> Self {
        Backward { forest, events, spare_queues: Vec::new() }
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
        let events = &self.events.starting_at[level];
        for slot in self.forest.slots(within) {
            let edge = self.forest.edge(slot);
            let mut rest = self.predecessors(self.forest.rest(goal, edge.tokens), edge.rest)?;
            self.forest.spend(events.len())?;
            for &(first, _) in events {
                if rest == edge.rest {
                    break;
                }
                let effect = self.events.effects[first];
                let more = self.unfire::<false>(self.after(goal, effect, edge), edge.rest, effect.next)?;
                rest = self.forest.union(rest, more)?;
            }
            self.forest.draft(edge.tokens, rest);
        }
        let result = self.forest.close(level, start)?;
        Ok(self.forest.remember(key, result))
    }

    /// The markings from which a run leads to `goal` without leaving `within`, of which `goal` is a part.
    /// The events must be those of all transitions.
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
        let (here, start) = (self.events.at(self.forest.level(goal), effect), self.forest.open());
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
        let events = &self.events.starting_at[self.forest.level(within)];
        if events.is_empty() {
            return Ok(());
        }
        let mut queue = self.spare_queues.pop().unwrap_or_default();
        queue.extend((start..self.forest.open()).filter(|&slot| self.forest.drafts[slot].rest != Set::EMPTY));
        while let Some(target) = queue.pop_front() {
            self.forest.spend(events.len() + queue.len() / 16)?;
            for &(first, _) in events {
                let effect = self.events.effects[first];
                let Some(sources) = effect.sources(self.forest.drafts[target].tokens) else { continue };
                let edges = self.forest.edges(within);
                let lowest = edges.partition_point(|edge| edge.tokens < *sources.start());
                let count = edges[lowest..].iter().take_while(|edge| edge.tokens <= *sources.end()).count();
                for source in lowest..lowest + count {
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
