//! The reachable markings of a net, by its firing rule.

use index_vec::{IndexVec, index_vec};

use super::exploration::{Exploration, Stop};
use super::packing::{Multiset, Unpacked};
use super::search::Search;
use super::{ActionId, Alphabet, Lts, StateId};
use crate::budget::Budget;
use crate::ccs::Bounds;
use crate::net::{Arc, Net, PlaceId, TransitionId};
use crate::support::rows::Rows;

pub(crate) fn explore(net: &Net, budget: &Budget) -> Exploration {
    Explorer::new(net, None, budget).run().0
}

/// The transition system is of use only if the exploration is complete.
pub(crate) fn explore_with_edges(net: &Net, alphabet: &mut Alphabet, budget: &Budget) -> (Exploration, Lts) {
    Explorer::new(net, Some(alphabet), budget).run()
}

/// Looking back along a path costs its length. So many steps back are free, and each marking earns
/// one more, which keeps the search linear however deep it goes.
const FREE_STEPS_BACK: usize = 200_000;

struct Explorer<'a> {
    net: &'a Net,
    search: Search<'a, PlaceId, TransitionId>,
    actions: IndexVec<TransitionId, ActionId>,
    /// In the order of the places, and without what leaves a place that is emptied.
    changes: Rows<TransitionId, (PlaceId, i64)>,
    /// Each transition is tried only where one chosen input of it is marked.
    watchers: Rows<PlaceId, TransitionId>,
    generators: Vec<TransitionId>,
    finals: foldhash::HashSet<Multiset<PlaceId>>,
    /// The current marking, for every place.
    tokens: IndexVec<PlaceId, u64>,
    found: Exploration,
}

impl<'a> Explorer<'a> {
    fn new(net: &'a Net, mut alphabet: Option<&mut Alphabet>, budget: &'a Budget) -> Self {
        let marked = net.places.iter_enumerated().filter(|(_, place)| place.tokens > 0);
        let initial: Vec<_> = marked.map(|(id, place)| (id, place.tokens.into())).collect();
        let consumers = net.consumers();
        let least_shared = |id| net.inputs[id].iter().map(|arc| arc.place).min_by_key(|&place| consumers[place].len());
        let watched = net.transitions.indices().filter_map(|id| Some((least_shared(id)?, id)));
        let bounds =
            Bounds { tokens: index_vec![0; net.place_count()], fires: index_vec![false; net.transition_count()] };
        Explorer {
            net,
            search: Search::new(&initial, alphabet.is_some(), budget),
            actions: (net.transitions.iter())
                .map(|transition| {
                    alphabet.as_mut().map_or(ActionId::SILENT, |it| it.action(transition.label, &net.symbols))
                })
                .collect(),
            changes: changes(net),
            watchers: Rows::group(net.place_count(), watched),
            generators: net.transitions.indices().filter(|&id| net.inputs[id].is_empty()).collect(),
            finals: net.finals.iter().map(|marking| as_multiset(marking)).collect(),
            tokens: index_vec![0; net.place_count()],
            found: Exploration { states: 0, firings: 0, bounds, deadlocks: 0, nearest_deadlock: None, stop: None },
        }
    }

    fn run(mut self) -> (Exploration, Lts) {
        self.found.stop = self.visit_all().err();
        self.found.states = self.search.len();
        (self.found, self.search.into_lts())
    }

    fn visit_all(&mut self) -> Result<(), Stop> {
        let can_grow = self.changes.keys().any(|id| self.changes[id].iter().map(|change| change.1).sum::<i64>() > 0);
        let (mut current, mut enabled) = (Unpacked::empty(), Vec::new());
        let (mut steps_back, mut scratch) = (0, Vec::new());
        while let Some(state) = self.search.advance(&mut current).map_err(Stop::Exhausted)? {
            let marking = &current.members;
            for &(place, count) in marking {
                self.tokens[place] = count;
                self.found.bounds.tokens[place] = count.max(self.found.bounds.tokens[place]);
            }
            if can_grow && steps_back < FREE_STEPS_BACK + state.index() {
                steps_back += self.look_back(state, marking)?;
            }
            let candidates = marking.iter().flat_map(|&(place, _)| &self.watchers[place]).chain(&self.generators);
            enabled.clear();
            enabled.extend(candidates.filter(|&&id| self.net.enables(&self.tokens, id)));
            if enabled.is_empty() && !self.finals.contains(marking) {
                self.note_deadlock(state, marking);
            }
            for &transition in &enabled {
                self.found.firings += 1;
                self.found.bounds.fires[transition] = true;
                let mut changes = &self.changes[transition];
                if self.net.resets(transition).next().is_some() {
                    let emptied = self.net.resets(transition).map(|arc| (arc.place, -(self.tokens[arc.place] as i64)));
                    scratch.clear();
                    scratch.extend(changes.iter().copied().chain(emptied));
                    scratch.sort_unstable();
                    changes = &scratch;
                }
                self.search.step(&current, self.actions[transition], transition, changes).map_err(Stop::Exhausted)?;
            }
            marking.iter().for_each(|&(place, _)| self.tokens[place] = 0);
        }
        Ok(())
    }

    fn note_deadlock(&mut self, state: StateId, marking: &Multiset<PlaceId>) {
        self.found.deadlocks += 1;
        if self.found.nearest_deadlock.is_none() {
            self.found.nearest_deadlock = Some((self.trace(state), marking.clone()));
        }
    }

    /// Stops the search if the current marking covers an earlier one on its path, which then can
    /// repeat for ever. Otherwise returns the steps that it took to see that.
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

    fn trace(&self, state: StateId) -> Vec<TransitionId> {
        let mut trace: Vec<_> = self.search.path_back(state).map(|(_, transition)| transition).collect();
        trace.reverse();
        trace
    }
}

fn changes(net: &Net) -> Rows<TransitionId, (PlaceId, i64)> {
    let (mut changes, mut row) = (Rows::default(), Vec::new());
    for id in net.transitions.indices() {
        let emptied: foldhash::HashSet<PlaceId> = net.resets(id).map(|arc| arc.place).collect();
        let taken = net.inputs[id].iter().filter(|arc| !emptied.contains(&arc.place));
        row.extend(taken.map(|arc| (arc.place, -i64::from(arc.weight))));
        row.extend(net.outputs[id].iter().map(|arc| (arc.place, i64::from(arc.weight))));
        row.sort_unstable();
        changes.push_row(row.drain(..));
    }
    changes
}

fn as_multiset(marking: &[Arc]) -> Multiset<PlaceId> {
    let mut members: Multiset<_> = marking.iter().map(|arc| (arc.place, arc.weight.into())).collect();
    members.sort_unstable();
    members
}
