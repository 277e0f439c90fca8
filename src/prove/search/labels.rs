//! The claims that go by label: each is a search of the graph beside a small automaton.

use std::cell::Cell;

use foldhash::HashSet;

use super::global::{holds_if_complete, lost};
use super::routes::Route;
use super::view::{INITIAL, View};
use crate::budget::Limit;
use crate::lts::{Edge, StateId};
use crate::net::claim::Paths;
use crate::net::{Label, TransitionId};
use crate::prove::query::Answer;
use crate::support::symbols::Symbol;

/// The most pairs of a state and a phase that one search keeps.
const PAIRS: usize = 30_000_000;

pub(super) fn before(view: &View<'_>, earlier: Symbol, later: Symbol) -> Result<Option<Answer>, Limit> {
    let next = |_, label| match label {
        Label::Visible(label) if label == later => Some(1),
        Label::Visible(label) if label == earlier => None,
        _ => Some(0),
    };
    Ok(match watch(view, next, |_, phase| phase == 1)? {
        Watched::Found(route) => Some(Answer::shown(false, route.into_path())),
        Watched::Absent => Some(Answer::plain(true)),
        Watched::Unsettled => None,
    })
}

pub(super) fn follows(view: &View<'_>, response: Symbol, trigger: Symbol) -> Result<Option<Answer>, Limit> {
    const OWED: u32 = 1;
    let responds = view.enabling(|transition| view.net.transitions[transition].label == Label::Visible(response))?;
    let possible = view.finally(Paths::Some, &responds)?;
    let next = |phase, label| match label {
        Label::Visible(label) if label == trigger => Some(OWED),
        Label::Visible(label) if label == response => Some(0),
        _ => Some(phase),
    };
    match watch(view, next, |state, phase| phase == OWED && !possible.maybe().contains(state))? {
        Watched::Found(route) => lost(view, &possible, route).map(Some),
        _ => Ok(holds_if_complete(view)),
    }
}

pub(super) fn trace(view: &View<'_>, labels: &[Symbol]) -> Result<Option<Answer>, Limit> {
    let farthest = Cell::new(0);
    let next = |matched: u32, label| match label {
        Label::Silent => Some(matched),
        Label::Visible(label) => (labels.get(matched as usize) == Some(&label)).then_some(matched + 1),
    };
    let is_whole = |_, matched: u32| {
        farthest.set(farthest.get().max(matched));
        matched as usize == labels.len()
    };
    Ok(match watch(view, next, is_whole)? {
        Watched::Found(route) => Some(Answer::shown(true, route.into_path())),
        Watched::Absent => match watch(view, next, |_, matched| matched == farthest.get())? {
            Watched::Found(route) => Some(Answer::shown(false, route.into_path())),
            _ => Some(Answer::plain(false)),
        },
        Watched::Unsettled => None,
    })
}

enum Watched {
    Found(Route),
    Absent,
    /// The search met the frontier.
    Unsettled,
}

/// A shortest route to a goal. The automaton starts in phase 0, and forbids a step for which it has no `next` phase.
fn watch(
    view: &View<'_>,
    next: impl Fn(u32, Label) -> Option<u32>,
    is_goal: impl Fn(StateId, u32) -> bool,
) -> Result<Watched, Limit> {
    struct Visit {
        state: StateId,
        phase: u32,
        /// The position of the visit before, and the step from there.
        parent: Option<(u32, TransitionId)>,
    }
    let mut visits = vec![Visit { state: INITIAL, phase: 0, parent: None }];
    let mut seen: HashSet<_> = [(INITIAL, 0)].into_iter().collect();
    let (mut at, mut unfound) = (0, Watched::Absent);
    while let Some(&Visit { state, phase, .. }) = visits.get(at) {
        if is_goal(state, phase) {
            let mut edges = Vec::new();
            while let Some((parent, action)) = visits[at].parent {
                edges.push(Edge { action, target: visits[at].state });
                at = parent as usize;
            }
            edges.reverse();
            return Ok(Watched::Found(Route { start: INITIAL, edges, cycle: None }));
        }
        if view.frontier.contains(state) {
            unfound = Watched::Unsettled;
        }
        view.pace.spend(1 + 8 * view.graph.edges(state).len())?;
        for &Edge { action, target } in view.graph.edges(state) {
            let Some(phase) = next(phase, view.net.transitions[action].label) else { continue };
            if seen.insert((target, phase)) {
                visits.push(Visit { state: target, phase, parent: Some((at as u32, action)) });
            }
        }
        if visits.len() > PAIRS {
            return Err(Limit::Bytes);
        }
        at += 1;
    }
    Ok(unfound)
}
