//! Short runs through the graph.

use index_vec::{IndexVec, index_vec};

use super::states::States;
use super::view::View;
use crate::budget::Limit;
use crate::lts::{Edge, StateId};
use crate::net::TransitionId;
use crate::prove::query::Path;
use crate::support::graph::{ComponentId, try_components};

pub(super) struct Route {
    pub(super) start: StateId,
    pub(super) edges: Vec<Edge<TransitionId>>,
    pub(super) cycle: Option<Vec<TransitionId>>,
}

impl Route {
    pub(super) fn end(&self) -> StateId {
        self.edges.last().map_or(self.start, |edge| edge.target)
    }

    pub(super) fn last_but_one(&self) -> Option<StateId> {
        self.edges.split_last().map(|(_, earlier)| earlier.last().map_or(self.start, |edge| edge.target))
    }

    pub(super) fn into_path(self) -> Path {
        Path { steps: self.edges.iter().map(|edge| edge.action).collect(), cycle: self.cycle }
    }
}

impl View<'_> {
    /// A shortest route to a goal, on which every state before the last is in `through`.
    pub(super) fn route(
        &self,
        start: StateId,
        through: &States,
        is_goal: impl Fn(StateId) -> bool,
    ) -> Result<Option<Route>, Limit> {
        self.route_by(start, |state, _| through.contains(state), is_goal)
    }

    /// A shortest route to a goal, by the steps that `may_take` allows from each state.
    pub(super) fn route_by(
        &self,
        start: StateId,
        may_take: impl Fn(StateId, TransitionId) -> bool,
        is_goal: impl Fn(StateId) -> bool,
    ) -> Result<Option<Route>, Limit> {
        let mut seen = self.nowhere();
        seen.insert(start);
        // Each state with the position of the one that it was reached from.
        let mut queue = vec![(start, 0u32)];
        let mut at = 0;
        while let Some(&(state, _)) = queue.get(at) {
            if is_goal(state) {
                let mut edges = Vec::new();
                while at > 0 {
                    let (target, parent) = queue[at];
                    at = parent as usize;
                    let leads_on = |edge: &&Edge<_>| edge.target == target && may_take(queue[at].0, edge.action);
                    edges.extend(self.graph.edges(queue[at].0).iter().find(leads_on));
                }
                edges.reverse();
                return Ok(Some(Route { start, edges, cycle: None }));
            }
            self.pace.spend(1 + self.graph.edges(state).len())?;
            let open = self.graph.edges(state).iter().filter(|edge| may_take(state, edge.action));
            queue.extend(open.filter(|edge| seen.insert(edge.target)).map(|edge| (edge.target, at as u32)));
            at += 1;
        }
        Ok(None)
    }

    /// A route that stays `within`, and ends in a dead marking or else goes round for ever.
    pub(super) fn whole_run(&self, start: StateId, within: &States) -> Result<Option<Route>, Limit> {
        match self.route(start, within, |state| within.contains(state) && self.is_dead(state))? {
            None => self.lasso(start, within),
            dead_end => Ok(dead_end),
        }
    }

    /// A route to the nearest state on a cycle, with a shortest cycle through that.
    pub(super) fn lasso(&self, start: StateId, within: &States) -> Result<Option<Route>, Limit> {
        let component = self.components(within)?;
        let is_on_cycle = |state: StateId| {
            within.contains(state) && self.successors(state).any(|next| component[next] == component[state])
        };
        self.route(start, within, is_on_cycle)?.map_or(Ok(None), |lead_in| self.close(lead_in, within))
    }

    /// Where the net ends up from `start`: in a dead marking, or else in a cycle that it cannot leave.
    pub(super) fn fate(&self, start: StateId) -> Result<Option<Route>, Limit> {
        let everywhere = self.everywhere();
        if let Some(dead_end) = self.route(start, &everywhere, |state| self.is_dead(state))? {
            return Ok(Some(dead_end));
        }
        let component = self.components(&everywhere)?;
        let is_trap = self.traps(&component)?;
        let lead_in = self.route(start, &everywhere, |state| is_trap[component[state]])?;
        lead_in.map_or(Ok(None), |lead_in| self.close(lead_in, &everywhere))
    }

    fn close(&self, lead_in: Route, within: &States) -> Result<Option<Route>, Limit> {
        let end = lead_in.end();
        let closing = |state| self.graph.edges(state).iter().find(|edge| edge.target == end && within.contains(state));
        Ok(self.route(end, within, |state| closing(state).is_some())?.map(|round| {
            let steps = round.edges.iter().chain(closing(round.end())).map(|edge| edge.action);
            Route { cycle: Some(steps.collect()), ..lead_in }
        }))
    }

    /// A state that is not `within` is a component of its own.
    pub(super) fn components(&self, within: &States) -> Result<IndexVec<StateId, ComponentId>, Limit> {
        try_components(self.graph.len(), |state| {
            let edges = if within.contains(state) { self.graph.edges(state) } else { &[] };
            self.pace.spend(1 + edges.len()).map(|()| edges.iter().map(|edge| edge.target))
        })
    }

    /// Whether each component is known to have no way out.
    pub(super) fn traps(
        &self,
        component: &IndexVec<StateId, ComponentId>,
    ) -> Result<IndexVec<ComponentId, bool>, Limit> {
        let mut is_trap = index_vec![true; component.iter().max().map_or(0, |last| last.index() + 1)];
        for (state, &own) in component.iter_enumerated() {
            self.pace.spend(1 + self.graph.edges(state).len())?;
            is_trap[own] &= !self.frontier.contains(state) && self.successors(state).all(|next| component[next] == own);
        }
        Ok(is_trap)
    }
}
