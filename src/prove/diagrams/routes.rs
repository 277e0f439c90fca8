//! Runs between sets of markings.
//!
//! Breadth-first layers give a shortest run, but can be far larger than the saturated set. So a run is first read
//! from how saturation came by its end, which costs little more than the run is long.

use std::rc::Rc;

use foldhash::HashMap;

use super::forest::{Outcome, Set};
use super::forward::{Cause, Forward, Growth};
use super::space::Space;
use crate::budget::Limit;
use crate::net::{Marking, TransitionId};
use crate::prove::query::Path;
use crate::prove::whole_run::{LONGEST_RUN, whole_run};

/// The steps of work that a shortest run is worth, for each step of the run that there is.
const STEPS_TO_SHORTEN: u64 = 1 << 9;

pub(super) struct Route {
    pub(super) start: Marking,
    pub(super) steps: Vec<TransitionId>,
    pub(super) end: Marking,
}

impl Space<'_> {
    /// A run to its first marking in `goal`. Every marking of `goal`, and there must be one, is reachable from `start`.
    pub(super) fn route(&mut self, start: &Marking, goal: Set) -> Outcome<Route> {
        let (source, end) = (self.single(start)?, self.nearest(goal, start)?);
        let route = self.retrace(source, end)?;
        let route = self.straighten(route, goal)?;
        let worth = STEPS_TO_SHORTEN * route.steps.len().min(256) as u64;
        let shortest = self.if_within(worth, |space| space.shortest_route(start, space.reachable, goal))?;
        Ok(shortest.flatten().unwrap_or(route))
    }

    /// A run from a marking of `sources` to `end`, which must be reachable from there.
    pub(super) fn retrace(&mut self, sources: Set, end: Marking) -> Outcome<Route> {
        let mut tokens = self.layout.tokens(&end);
        let mut retracer = Retracer { forward: self.forward(), stories: HashMap::default(), steps: Vec::new() };
        retracer.rewind(sources, Cause::Saturation, &mut tokens)?;
        let steps = retracer.steps.into_iter().rev().collect();
        Ok(Route { start: self.layout.marking(&tokens), steps, end })
    }

    /// Its markings before the last are in `through`.
    pub(super) fn shortest_route(&mut self, start: &Marking, through: Set, goal: Set) -> Outcome<Option<Route>> {
        let mut front = self.single(start)?;
        let (mut seen, mut layers) = (front, Vec::new());
        while self.forest.intersection(front, goal)? == Set::EMPTY {
            let layer = self.forest.intersection(front, through)?;
            let next = self.forward().successors(layer)?;
            front = self.forest.difference(next, seen)?;
            if front == Set::EMPTY {
                return Ok(None);
            }
            seen = self.forest.union(seen, front)?;
            layers.push(layer);
        }
        let arrived = self.forest.intersection(front, goal)?;
        let end = self.nearest(arrived, start)?;
        let mut route = Route { start: end.clone(), steps: Vec::new(), end };
        layers.into_iter().rev().try_for_each(|layer| self.step_back(&mut route, layer))?;
        Ok(Some(route))
    }

    /// Puts a step before a route, from a marking of `sources`. There must be one.
    pub(super) fn step_back(&mut self, route: &mut Route, sources: Set) -> Outcome<()> {
        let target = self.single(&route.start)?;
        let sources = self.backward().predecessors(target, sources)?;
        let before = self.nearest(sources, &route.start)?;
        let after = std::mem::replace(&mut route.start, before);
        self.forest.spend(self.net.transition_count() + route.steps.len() / 32)?;
        let selected = self.events.by_level.items().iter().map(|event| event.transition);
        let mut enabled = selected.filter(|&it| self.net.enables(&route.start, it));
        let step = enabled.find(|&it| self.net.replay(route.start.clone(), &[it]).as_ref() == Some(&after));
        route.steps.splice(..0, step);
        Ok(())
    }

    /// A run in `within` that ends in a dead marking or a cycle. From each marking there, there must be one.
    pub(super) fn whole_run(&mut self, start: &Marking, within: Set) -> Outcome<Path> {
        let stays = |marking: &Marking| self.contains(within, marking);
        Ok(whole_run(self.net, start, LONGEST_RUN, stays, self.forest.pace)?.ok_or(Limit::States)?)
    }

    /// Where the net ends up: in a dead marking if it can.
    pub(super) fn fate(&mut self, start: &Marking) -> Outcome<Path> {
        let source = self.single(start)?;
        let ahead = self.forward().saturate(source)?;
        match self.dead(ahead)? {
            Set::EMPTY => self.whole_run(start, ahead),
            dead => Ok(self.route(start, dead)?.steps.into()),
        }
    }

    /// The marking of a set, which must have one, that differs from `other` by the fewest tokens.
    pub(super) fn nearest(&mut self, set: Set, other: &Marking) -> Outcome<Marking> {
        let mut tokens = self.layout.tokens(other);
        let mut best = HashMap::from_iter([(Set::END, (0, 0))]);
        for node in self.forest.nodes(set)?.into_iter().rev() {
            let level = self.forest.level(node);
            let most = if self.layout.counted_at(level).is_some() { u32::MAX } else { 1 };
            let distance = |count: u32| u64::from(count.abs_diff(tokens[level.index()]).min(most));
            let edges = self.forest.edges(node).iter();
            let distances = edges.map(|edge| (best[&edge.rest].0 + distance(edge.tokens), edge.tokens));
            best.insert(node, distances.min().unwrap_or_default());
        }
        tokens.iter_mut().fold(set, |node, count| {
            *count = best[&node].1;
            self.forest.rest(node, *count)
        });
        Ok(self.layout.marking(&tokens))
    }

    /// Cuts out cycles, and all after the first marking in `goal`.
    pub(super) fn straighten(&mut self, route: Route, goal: Set) -> Outcome<Route> {
        let (mut end, mut steps) = (route.start.clone(), Vec::new());
        let mut visits = vec![self.single(&end)?];
        let mut positions = HashMap::from_iter([(visits[0], 0)]);
        for step in route.steps {
            if self.contains(goal, &end) {
                break;
            }
            self.net.fire(&mut end, step);
            steps.push(step);
            let visit = self.single(&end)?;
            let position = *positions.entry(visit).or_insert(steps.len());
            steps.truncate(position);
            visits.drain(position..).filter(|&it| it != visit).for_each(|it| _ = positions.remove(&it));
            visits.push(visit);
        }
        Ok(Route { start: route.start, steps, end })
    }
}

struct Retracer<'a, 'f> {
    forward: Forward<'a, 'f>,
    /// How each node was made.
    stories: HashMap<(Set, Cause), Rc<[Growth]>>,
    /// The last one first.
    steps: Vec<TransitionId>,
}

impl Retracer<'_, '_> {
    /// Takes `tokens`, which are in what `cause` makes of `set`, back to tokens that are in `set`.
    fn rewind(&mut self, set: Set, cause: Cause, tokens: &mut [u32]) -> Outcome<()> {
        let Some((own, rest)) = tokens.split_first_mut().filter(|_| cause != Cause::Firing(None)) else {
            return Ok(());
        };
        let story = self.story(set, cause)?;
        loop {
            let forest = &mut *self.forward.forest;
            forest.spend(story.len() + rest.len() / 4)?;
            let first = story.iter().find(|growth| growth.to.tokens == *own && forest.contains(growth.to.rest, rest));
            let growth = first.filter(|_| self.steps.len() < LONGEST_RUN).ok_or(Limit::States)?;
            self.rewind(growth.from.rest, growth.cause, rest)?;
            *own = growth.from.tokens;
            let Some(transition) = growth.transition else { return Ok(()) };
            self.steps.push(transition);
        }
    }

    fn story(&mut self, set: Set, cause: Cause) -> Outcome<Rc<[Growth]>> {
        if let Some(known) = self.stories.get(&(set, cause)) {
            return Ok(known.clone());
        }
        let mut story = Vec::new();
        self.forward.build(set, cause, |growth| story.push(growth))?;
        self.forward.forest.afford(self.stories.len())?;
        Ok(self.stories.entry((set, cause)).or_insert(story.into()).clone())
    }
}
