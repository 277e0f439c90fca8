//! The reachable markings of a net, by its firing rule.

use index_vec::{IndexVec, index_vec};

use super::exploration::{Exploration, Stop};
use super::moves::Moves;
use super::packing::{Multiset, Unpacked};
use super::search::Search;
use super::{ActionId, Alphabet, Lts, StateId};
use crate::budget::{Budget, Exhausted};
use crate::ccs::Bounds;
use crate::net::{Arc, Marking, Net, PlaceId, TransitionId};

pub(crate) fn explore(net: &Net, budget: &Budget) -> Exploration {
    Explorer::new(net, index_vec![(); net.transition_count()], false, budget).run().0
}

/// The transition system is of use only if the exploration is complete.
pub(crate) fn explore_with_edges(net: &Net, alphabet: &mut Alphabet, budget: &Budget) -> (Exploration, Lts) {
    let actions = net.transitions.iter().map(|transition| alphabet.action(transition.label, &net.symbols));
    Explorer::<ActionId>::new(net, actions.collect(), true, budget).run()
}

/// Looking back along a path costs its length. So many steps back are free, and each marking earns
/// one more, which keeps the search linear however deep it goes.
const FREE_STEPS_BACK: usize = 200_000;

/// `A` is the label of an edge.
pub(super) struct Explorer<'a, A> {
    net: &'a Net,
    pub(super) search: Search<'a, PlaceId, TransitionId, A>,
    actions: IndexVec<TransitionId, A>,
    pub(super) moves: Moves<'a>,
    finals: foldhash::HashSet<Multiset<PlaceId>>,
    current: Unpacked<PlaceId>,
    /// The current marking, for every place.
    tokens: Marking,
    enabled: Vec<TransitionId>,
    /// Whether it is still worth looking for a loop that adds tokens.
    may_grow: bool,
    steps_back: usize,
    pub(super) found: Exploration,
}

impl<'a, A: Copy> Explorer<'a, A> {
    pub(super) fn new(net: &'a Net, actions: IndexVec<TransitionId, A>, keeps_edges: bool, budget: &'a Budget) -> Self {
        let marked = net.places.iter_enumerated().filter(|(_, place)| place.tokens > 0);
        let initial: Vec<_> = marked.map(|(id, place)| (id, place.tokens.into())).collect();
        let bounds =
            Bounds { tokens: index_vec![0; net.place_count()], fires: index_vec![false; net.transition_count()] };
        let moves = Moves::new(net);
        Explorer {
            net,
            search: Search::new(&initial, keeps_edges, budget),
            actions,
            may_grow: net.transitions.indices().any(|id| moves.adds_tokens(id)),
            moves,
            finals: net.finals.iter().map(|marking| as_multiset(marking)).collect(),
            current: Unpacked::empty(),
            tokens: index_vec![0; net.place_count()],
            enabled: Vec::new(),
            steps_back: 0,
            found: Exploration { states: 0, firings: 0, bounds, deadlocks: 0, nearest_deadlock: None, stop: None },
        }
    }

    fn run(mut self) -> (Exploration, Lts<A>) {
        if let Err(exhausted) = self.visit_all() {
            self.found.stop = Some(Stop::Exhausted(exhausted));
        }
        self.found.states = self.search.len();
        (self.found, self.search.into_lts())
    }

    fn visit_all(&mut self) -> Result<(), Exhausted> {
        while let Some(state) = self.enter_next()?
            && self.found.stop.is_none()
        {
            self.expand(state)?;
        }
        Ok(())
    }

    /// Makes the next marking the current one. If it shows that the net is unbounded, `found` says so.
    pub(super) fn enter_next(&mut self) -> Result<Option<StateId>, Exhausted> {
        self.current.members.iter().for_each(|&(place, _)| self.tokens[place] = 0);
        let Some(state) = self.search.advance(&mut self.current)? else { return Ok(None) };
        for &(place, count) in &self.current.members {
            self.tokens[place] = count;
            self.found.bounds.tokens[place] = count.max(self.found.bounds.tokens[place]);
        }
        if self.may_grow && self.steps_back < FREE_STEPS_BACK + state.index() {
            match self.look_back(state, &self.current.members) {
                Ok(steps) => self.steps_back += steps,
                Err(growth) => (self.found.stop, self.may_grow) = (Some(growth), false),
            }
        }
        Ok(Some(state))
    }

    /// Fires all that the current marking enables.
    pub(super) fn expand(&mut self, state: StateId) -> Result<(), Exhausted> {
        self.enabled.clear();
        self.enabled.extend(self.moves.enabled(&self.current.members, &self.tokens));
        if self.enabled.is_empty() && !self.finals.contains(&self.current.members) {
            self.note_deadlock(state);
        }
        let mut scratch = Vec::new();
        for &transition in &self.enabled {
            self.found.firings += 1;
            self.found.bounds.fires[transition] = true;
            let changes = self.moves.changes(transition, &self.tokens, &mut scratch);
            self.search.step(&self.current, self.actions[transition], transition, changes)?;
        }
        Ok(())
    }

    fn note_deadlock(&mut self, state: StateId) {
        self.found.deadlocks += 1;
        if self.found.nearest_deadlock.is_none() {
            self.found.nearest_deadlock = Some((self.trace(state), self.current.members.clone()));
        }
    }

    /// Fails if the current marking covers an earlier one on its path, which then can repeat for
    /// ever. Otherwise returns the steps that it took to see that.
    fn look_back(&self, state: StateId, marking: &[(PlaceId, u64)]) -> Result<usize, Stop> {
        let (mut length, mut effort) = (0, 0);
        for (earlier, _) in self.search.path_back(state) {
            length += 1;
            if self.search.members(earlier).all(|(place, count)| self.tokens[place] >= count) {
                let mut before = self.search.members(earlier);
                // The two differ, and no place has lost a token.
                let Some(&(place, _)) = marking.iter().find(|&&entry| before.next() != Some(entry)) else { continue };
                let is_plain = self.net.is_plain();
                if !is_plain && self.tests_what_grew(earlier, state, length) {
                    // That walked the path again.
                    effort += length;
                    continue;
                }
                let mut lead_in = self.trace(state);
                // Not every marking looks back, so the loop may have gone round before.
                while is_plain && lead_in.len() > length && lead_in.last() == lead_in.get(lead_in.len() - 1 - length) {
                    lead_in.pop();
                }
                let round = lead_in.split_off(lead_in.len() - length);
                return Err(Stop::Unbounded { place, lead_in, round });
            }
        }
        Ok(length + effort)
    }

    /// Whether an inhibitor or reset arc of the last `length` steps is on a place that has grown since `earlier`.
    fn tests_what_grew(&self, earlier: StateId, state: StateId, length: usize) -> bool {
        let before: foldhash::HashMap<PlaceId, u64> = self.search.members(earlier).collect();
        let steps = self.search.path_back(state).take(length).map(|(_, step)| step);
        let mut arcs = steps.flat_map(|step| self.net.inhibitors(step).chain(self.net.resets(step)));
        arcs.any(|arc| self.tokens[arc.place] > before.get(&arc.place).copied().unwrap_or(0))
    }

    pub(super) fn trace(&self, state: StateId) -> Vec<TransitionId> {
        let mut trace: Vec<_> = self.search.path_back(state).map(|(_, transition)| transition).collect();
        trace.reverse();
        trace
    }
}

fn as_multiset(marking: &[Arc]) -> Multiset<PlaceId> {
    let mut members: Multiset<_> = marking.iter().map(|arc| (arc.place, arc.weight.into())).collect();
    members.sort_unstable();
    members
}
