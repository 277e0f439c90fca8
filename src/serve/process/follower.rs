//! Matches each firing of the net by moves of its process, under the rules of CCS.
//!
//! A firing is some silent moves that prepare it, the move that stands for it, and the handshakes that
//! deliver its tokens. Nothing is prepared before it is needed, so the term stays close to the marking.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use foldhash::{HashMap, HashSet};

use super::cast::{Cast, Move, Part, PrefixId};
use crate::ccs::{Action, ChannelId, Process, TermId};
use crate::limits;
use crate::net::TransitionId;

/// The running copies of each term.
pub(super) type State = BTreeMap<TermId, u64>;

pub(super) struct Follower {
    state: State,
    trail: Vec<(TransitionId, Vec<Move>)>,
}

impl Follower {
    pub(super) fn new(process: &Process) -> Self {
        let mut state = State::new();
        process.running(&process.main).for_each(|part| *state.entry(part.term).or_default() += u64::from(part.count));
        Follower { state, trail: Vec::new() }
    }

    pub(super) fn state(&self) -> &State {
        &self.state
    }

    /// Goes to the end of `run`, and gives the moves for its last step. `None` if the search for some gave up.
    pub(super) fn follow(&mut self, process: &Process, cast: &Cast, run: &[TransitionId]) -> Option<&[Move]> {
        let rules = Rules { process, cast };
        let common = self.trail.iter().zip(run).take_while(|((taken, _), wanted)| taken == *wanted).count();
        for (_, moves) in self.trail.drain(common..).rev() {
            moves.into_iter().rev().for_each(|step| rules.take_back(&mut self.state, step));
        }
        for &transition in &run[common..] {
            let role = &cast.roles[transition];
            let found = role.has_prefix.then(|| rules.search(&self.state, transition)).flatten();
            let moves = found.or_else(|| role.may_be_elided.then(Vec::new))?;
            moves.iter().for_each(|&step| rules.make(&mut self.state, step));
            self.trail.push((transition, moves));
        }
        Some(self.trail.last().map_or(&[], |(_, moves)| moves))
    }
}

struct Rules<'a> {
    process: &'a Process,
    cast: &'a Cast,
}

/// How far a way has strayed. The fields count in this order.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    /// Moves for a transition that is no rival.
    strangers: usize,
    /// Moves for a rival, and moves that do not build on the one before.
    detours: usize,
    length: usize,
}

/// The moves by which a search came to a state.
struct Leg {
    before: Option<usize>,
    moves: Vec<Move>,
    state: State,
}

impl Rules<'_> {
    /// The cheapest moves that fire `goal`, by Dijkstra's search over those that prepare.
    fn search(&self, start: &State, goal: TransitionId) -> Option<Vec<Move>> {
        let (mut state, mut moves) = (start.clone(), Vec::new());
        self.deliver(&mut state, &mut moves);
        let mut legs = vec![Leg { before: None, moves, state }];
        let (mut queue, mut seen) = (BinaryHeap::from([Reverse((Cost::default(), 0))]), HashSet::default());
        let mut work = 0;
        while let Some(Reverse((cost, at))) = queue.pop().filter(|_| work < limits::FOLLOWING_WORK) {
            let state = std::mem::take(&mut legs[at].state);
            if !seen.insert(state.clone()) {
                continue;
            }
            let onward = |step: Move| {
                let (mut state, mut moves) = (state.clone(), vec![step]);
                self.make(&mut state, step);
                self.deliver(&mut state, &mut moves);
                Leg { before: Some(at), moves, state }
            };
            let fires_goal = |prefix: PrefixId| self.cast.transitions[prefix].contains(&goal) || self.accepts(prefix);
            if let Some(&step) = self.moves(&state, fires_goal).first() {
                let last = onward(step);
                let way: Vec<&Leg> = std::iter::successors(Some(&last), |leg| Some(&legs[leg.before?])).collect();
                return Some(way.into_iter().rev().flat_map(|leg| leg.moves.iter().copied()).collect());
            }
            let preparations = self.moves(&state, |prefix| matches!(self.cast.parts[prefix], Part::Prepares(_)));
            let options: Vec<(Leg, bool)> = (preparations.into_iter())
                .map(|step| (onward(step), self.builds_on(step, &legs[at].moves)))
                .inspect(|_| work += state.len())
                .filter(|(leg, _)| !seen.contains(&leg.state))
                .collect();
            // To leave a chain of moves that could go on is the greater detour.
            let restart = if options.iter().any(|&(_, builds_on)| builds_on) { 3 } else { 1 };
            for (leg, builds_on) in options {
                let mut cost = self.cost_after(cost, leg.moves[0], goal);
                cost.detours += if builds_on { 0 } else { restart };
                queue.push(Reverse((cost, legs.len())));
                legs.push(leg);
            }
        }
        None
    }

    fn accepts(&self, prefix: PrefixId) -> bool {
        self.cast.parts[prefix] == Part::Delivers && matches!(prefix.of(self.process).action, Action::Receive(_))
    }

    fn builds_on(&self, step: Move, earlier: &[Move]) -> bool {
        let mut fresh = earlier.iter().flat_map(|earlier| earlier.started(self.process));
        fresh.any(|(term, _)| step.ended(self.cast).any(|mover| mover == term))
    }

    fn cost_after(&self, cost: Cost, step: Move, goal: TransitionId) -> Cost {
        let served = match self.cast.parts[step.leader] {
            Part::Prepares(served) => served,
            Part::Fires | Part::Delivers => None,
        };
        let is_rival = served.is_some_and(|it| self.cast.roles[it].rivalry == self.cast.roles[goal].rivalry);
        Cost {
            strangers: cost.strangers + usize::from(!is_rival),
            detours: cost.detours + usize::from(served != Some(goal)),
            length: cost.length + 1,
        }
    }

    /// Hands on every token that can be.
    fn deliver(&self, state: &mut State, moves: &mut Vec<Move>) {
        while let Some(&step) = self.moves(state, |prefix| self.cast.parts[prefix] == Part::Delivers).first() {
            self.make(state, step);
            moves.push(step);
        }
    }

    /// The moves that `state` can make with the prefixes that are `allowed`.
    fn moves(&self, state: &State, allowed: impl Fn(PrefixId) -> bool) -> Vec<Move> {
        let offered = state.keys().flat_map(|&term| self.process.sums.range(term)).map(PrefixId::new);
        let (mut moves, mut receivers) = (Vec::new(), Vec::new());
        let mut senders: HashMap<ChannelId, Vec<PrefixId>> = HashMap::default();
        for prefix in offered.filter(|&prefix| allowed(prefix)) {
            match prefix.of(self.process).action {
                Action::Own(_) => moves.push(Move { leader: prefix, partner: None }),
                Action::Receive(channel) => receivers.push((channel, prefix)),
                Action::Send(channel) => senders.entry(channel).or_default().push(prefix),
            }
        }
        for (channel, leader) in receivers {
            let own = self.cast.owners[leader];
            let is_other = |sender: &&PrefixId| self.cast.owners[**sender] != own || state[&own] > 1;
            let partners = senders.get(&channel).into_iter().flatten().filter(is_other);
            moves.extend(partners.map(|&sender| Move { leader, partner: Some(sender) }));
        }
        moves
    }

    fn make(&self, state: &mut State, step: Move) {
        exchange(state, step.ended(self.cast).map(|term| (term, 1)), step.started(self.process));
    }

    fn take_back(&self, state: &mut State, step: Move) {
        exchange(state, step.started(self.process), step.ended(self.cast).map(|term| (term, 1)));
    }
}

fn exchange(state: &mut State, old: impl Iterator<Item = (TermId, u64)>, new: impl Iterator<Item = (TermId, u64)>) {
    new.for_each(|(term, count)| *state.entry(term).or_default() += count);
    for (term, count) in old {
        match state.get_mut(&term) {
            Some(running) if *running > count => *running -= count,
            _ => _ = state.remove(&term),
        }
    }
}
