//! The part of the graph that has been seen, and the fixed points of CTL on it, each in linear time.

use std::cell::OnceCell;

use index_vec::{IndexVec, index_vec};

use super::states::{States, Truth};
use crate::budget::Limit;
use crate::lts::{MarkingGraph, StateId};
use crate::net::claim::Paths;
use crate::net::{Marking, Net, PlaceId, TransitionId};
use crate::prove::pace::Pace;
use crate::support::rows::Rows;

/// Passes over the states in their order, which are kind to the cache, before a worklist takes over.
const SWEEPS: usize = 3;

pub(super) const INITIAL: StateId = StateId::from_raw_unchecked(0);

pub(super) struct View<'a> {
    pub(super) net: &'a Net,
    pub(super) graph: &'a MarkingGraph<'a>,
    pub(super) pace: &'a Pace<'a>,
    /// The states whose successors are not known.
    pub(super) frontier: States,
    predecessors: OnceCell<Rows<StateId, StateId>>,
}

impl<'a> View<'a> {
    pub(super) fn new(net: &'a Net, graph: &'a MarkingGraph<'a>, pace: &'a Pace<'a>) -> Self {
        let mut frontier = States::none(graph.len());
        (graph.expanded()..graph.len()).for_each(|state| _ = frontier.insert(StateId::new(state)));
        View { net, graph, pace, frontier, predecessors: OnceCell::new() }
    }

    pub(super) fn states(&self) -> impl Iterator<Item = StateId> + Clone + use<> {
        (0..self.graph.len()).map(StateId::new)
    }

    pub(super) fn everywhere(&self) -> States {
        States::all(self.graph.len())
    }

    pub(super) fn nowhere(&self) -> States {
        States::none(self.graph.len())
    }

    pub(super) fn successors(&self, state: StateId) -> impl Iterator<Item = StateId> + Clone {
        self.graph.edges(state).iter().map(|edge| edge.target)
    }

    pub(super) fn is_dead(&self, state: StateId) -> bool {
        state < self.graph.expanded() && self.graph.edges(state).is_empty()
    }

    /// Calls `visit` with each state in order, its marked places, and what it enables.
    pub(super) fn scan(
        &self,
        mut visit: impl FnMut(StateId, &[(PlaceId, u64)], &[TransitionId]) -> Result<(), Limit>,
    ) -> Result<(), Limit> {
        let (mut marked, mut enabled) = (Vec::new(), Vec::new());
        let mut tokens: Marking = index_vec![0; self.net.place_count()];
        for state in self.states() {
            marked.clear();
            marked.extend(self.graph.marking(state));
            enabled.clear();
            if self.frontier.contains(state) {
                marked.iter().for_each(|&(place, count)| tokens[place] = count);
                enabled.extend(self.graph.moves().enabled(&marked, &tokens));
                marked.iter().for_each(|&(place, _)| tokens[place] = 0);
            } else {
                enabled.extend(self.graph.edges(state).iter().map(|edge| edge.action));
            }
            self.pace.spend(1 + marked.len() + enabled.len())?;
            visit(state, &marked, &enabled)?;
        }
        Ok(())
    }

    /// The states that enable a transition which `is_wanted`.
    pub(super) fn enabling(&self, is_wanted: impl Fn(TransitionId) -> bool) -> Result<Truth, Limit> {
        let mut found = self.nowhere();
        self.scan(|state, _, enabled| {
            if enabled.iter().any(|&transition| is_wanted(transition)) {
                found.insert(state);
            }
            Ok(())
        })?;
        Ok(Truth::exactly(found))
    }

    /// `EX`.
    pub(super) fn next(&self, goal: &Truth) -> Result<Truth, Limit> {
        let before = |goal: &States| {
            let mut found = self.nowhere();
            for state in self.states().take(if goal.is_empty() { 0 } else { self.graph.expanded() }) {
                self.pace.spend(self.graph.edges(state).len())?;
                if self.leads_into(Paths::Some, state, goal) {
                    found.insert(state);
                }
            }
            Ok(found)
        };
        let possible = if self.graph.is_complete() { None } else { Some(before(goal.maybe())?.or(&self.frontier)) };
        Ok(Truth { sure: before(&goal.sure)?, possible })
    }

    /// `EF` and `AF`.
    pub(super) fn finally(&self, paths: Paths, goal: &Truth) -> Result<Truth, Limit> {
        self.until(paths, &Truth::exactly(self.everywhere()), goal)
    }

    pub(super) fn until(&self, paths: Paths, through: &Truth, goal: &Truth) -> Result<Truth, Limit> {
        let sure = self.attract(paths, &through.sure, goal.sure.clone())?;
        if self.graph.is_complete() {
            return Ok(Truth::exactly(sure));
        }
        let hoped = through.maybe().and(&self.frontier).or(goal.maybe()).or(&sure);
        Ok(Truth { sure, possible: Some(self.attract(paths, through.maybe(), hoped)?) })
    }

    /// Adds to `set` each state of `through` from which some step, or every step, leads into it.
    fn attract(&self, paths: Paths, through: &States, mut set: States) -> Result<States, Limit> {
        let mut added = Vec::new();
        for _ in 0..if set.is_empty() { 0 } else { SWEEPS } {
            added.clear();
            for state in through.without(&set).descending() {
                self.pace.spend(1 + self.graph.edges(state).len())?;
                if self.leads_into(paths, state, &set) {
                    set.insert(state);
                    added.push(state);
                }
            }
            if added.is_empty() {
                break;
            }
        }
        if added.is_empty() || through.without(&set).is_empty() {
            return Ok(set);
        }
        // How many of each state's first edges are known to lead into the set.
        let mut settled: IndexVec<StateId, u32> = index_vec![0; self.graph.len()];
        let predecessors = self.predecessors()?;
        while let Some(state) = added.pop() {
            self.pace.spend(1 + predecessors[state].len())?;
            for &earlier in &predecessors[state] {
                if set.contains(earlier) || !through.contains(earlier) {
                    continue;
                }
                if paths == Paths::All {
                    let unsettled = &self.graph.edges(earlier)[settled[earlier] as usize..];
                    if let Some(outside) = unsettled.iter().position(|edge| !set.contains(edge.target)) {
                        settled[earlier] += outside as u32;
                        continue;
                    }
                }
                set.insert(earlier);
                added.push(earlier);
            }
        }
        Ok(set)
    }

    /// False in a dead state, and on the frontier.
    fn leads_into(&self, paths: Paths, state: StateId, set: &States) -> bool {
        let edges = self.graph.edges(state);
        match paths {
            Paths::Some => edges.iter().any(|edge| set.contains(edge.target)),
            Paths::All => !edges.is_empty() && edges.iter().all(|edge| set.contains(edge.target)),
        }
    }

    fn predecessors(&self) -> Result<&Rows<StateId, StateId>, Limit> {
        if let Some(known) = self.predecessors.get() {
            return Ok(known);
        }
        let sources = self.states().take_while(|&state| self.pace.spend(self.graph.edges(state).len()).is_ok());
        let reversed = sources.flat_map(|state| self.successors(state).map(move |target| (target, state)));
        let rows = Rows::group(self.graph.len(), reversed);
        // If the budget cut them short, they are of no use.
        self.pace.spend(0)?;
        Ok(self.predecessors.get_or_init(|| rows))
    }
}
