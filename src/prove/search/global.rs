//! The properties that speak of all places or all transitions.

use index_vec::{IndexVec, index_vec};

use super::routes::Route;
use super::states::Truth;
use super::view::{INITIAL, View};
use crate::budget::Limit;
use crate::lts::Stop;
use crate::net::TransitionId;
use crate::net::claim::Paths;
use crate::prove::query::{Answer, Path};
use crate::support::rows::Rows;

pub(super) fn safe(view: &View<'_>) -> Result<Option<Answer>, Limit> {
    let is_room = view.net.room_places();
    for state in view.states() {
        view.pace.spend(16)?;
        if view.graph.marking(state).any(|(place, tokens)| tokens > 1 && !is_room[place]) {
            return Ok(Some(Answer::shown(false, view.graph.run_to(state))));
        }
    }
    Ok(holds_if_complete(view))
}

pub(super) fn bounded(view: &View<'_>) -> Option<Answer> {
    growth(view).or_else(|| holds_if_complete(view))
}

pub(super) fn terminating(view: &View<'_>) -> Result<Option<Answer>, Limit> {
    let endless = view.lasso(INITIAL, &view.everywhere())?.map(|lasso| Answer::shown(false, lasso.into_path()));
    Ok(endless.or_else(|| bounded(view)))
}

pub(super) fn quasi_live(view: &View<'_>) -> Result<Option<Answer>, Limit> {
    let mut fires = view.graph.found().bounds.fires.clone();
    if !view.graph.is_complete() && fires.contains(&false) {
        view.scan(|_, _, enabled| {
            enabled.iter().for_each(|&transition| fires[transition] = true);
            Ok(())
        })?;
    }
    let culprits: Vec<_> = fires.indices().filter(|&transition| !fires[transition]).collect();
    Ok((culprits.is_empty() || view.graph.is_complete()).then(|| Answer {
        holds: culprits.is_empty(),
        culprits,
        ..Answer::default()
    }))
}

/// A finite net is live if every transition fires in each component that has no way out.
pub(super) fn live(view: &View<'_>) -> Result<Option<Answer>, Limit> {
    if let Some(dead) = quasi_live(view)?.filter(|answer| !answer.holds) {
        return Ok(Some(dead));
    }
    let component = view.components(&view.everywhere())?;
    let is_trap = view.traps(&component)?;
    let trapped = component.iter_enumerated().filter(|&(_, &own)| is_trap[own]).map(|(state, &own)| (own, state));
    let members = Rows::group(is_trap.len(), trapped);
    let mut last_fired_in: IndexVec<TransitionId, _> = index_vec![None; view.net.transition_count()];
    for trap in is_trap.indices().filter(|&it| is_trap[it]) {
        for &state in &members[trap] {
            view.pace.spend(1 + view.graph.edges(state).len())?;
            view.graph.edges(state).iter().for_each(|edge| last_fired_in[edge.action] = Some(trap));
        }
        if let Some(culprit) = last_fired_in.position(|&last| last != Some(trap)) {
            let possible = view.finally(Paths::Some, &view.enabling(|transition| transition == culprit)?)?;
            let route = view.route_by(INITIAL, |_, _| true, |state| !possible.maybe().contains(state))?;
            let answer = route.map(|route| lost(view, &possible, route)).transpose()?;
            return Ok(answer.map(|answer| Answer { culprits: vec![culprit], ..answer }));
        }
    }
    Ok(holds_if_complete(view))
}

/// The failure that a route shows, at whose end a goal is no longer `possible`.
pub(super) fn lost(view: &View<'_>, possible: &Truth, route: Route) -> Result<Answer, Limit> {
    let lost = Some(route.last_but_one().is_some_and(|before| possible.sure.contains(before)));
    let onward = view.fate(route.end())?.map(Route::into_path);
    Ok(Answer { lost, onward, ..Answer::shown(false, route.into_path()) })
}

pub(super) fn holds_if_complete(view: &View<'_>) -> Option<Answer> {
    view.graph.is_complete().then(|| Answer::plain(true))
}

fn growth(view: &View<'_>) -> Option<Answer> {
    let Some(Stop::Unbounded { lead_in, round, .. }) = &view.graph.found().stop else { return None };
    Some(Answer::shown(false, Path { steps: lead_in.clone(), cycle: Some(round.clone()) }))
}
