//! The properties that speak of all places or all transitions.

use foldhash::HashSet;

use super::ctl::Notes;
use super::forest::{Outcome, Set};
use super::routes::Route;
use super::space::{STEPS_FOR_EXTRAS, Space};
use crate::net::TransitionId;
use crate::net::claim::{Atom, Comparison};
use crate::prove::query::{Answer, Path};

pub(super) fn safe(space: &mut Space<'_>) -> Outcome<Answer> {
    let (is_room, nodes) = (space.net.room_places(), space.forest.nodes(space.reachable)?);
    let crowded = nodes.into_iter().filter(|&node| space.forest.edges(node).iter().any(|edge| edge.tokens > 1));
    let mut places = crowded.filter_map(|node| space.layout.counted_at(space.forest.level(node)));
    let Some(place) = places.find(|&place| !is_room[place]) else { return Ok(Answer::plain(true)) };
    let atom = Atom::Compare { sum: vec![(place, 1)], comparison: Comparison::Greater, bound: 1 };
    let goal = space.satisfying(&atom, space.reachable)?;
    Ok(Answer::shown(false, space.route(&space.net.initial_marking(), goal)?.steps))
}

pub(super) fn quasi_live(space: &mut Space<'_>) -> Outcome<Answer> {
    let culprits = never_enabled(space, space.reachable)?;
    Ok(Answer { holds: culprits.is_empty(), culprits, ..Answer::default() })
}

/// A finite net is live if every transition fires in each component that has no way out.
pub(super) fn live(space: &mut Space<'_>, notes: &mut Notes) -> Outcome<Answer> {
    let quasi_live = quasi_live(space)?;
    if !quasi_live.holds {
        return Ok(quasi_live);
    }
    // The markings that are not known to lead to a component in which all is well. No step leaves them.
    let mut doubtful = notes.doubtful.unwrap_or(space.reachable);
    let (start, mut ahead) = (space.net.initial_marking(), space.dead(doubtful)?);
    while doubtful != Set::EMPTY {
        if ahead == Set::EMPTY {
            ahead = doubtful;
        }
        let pivot = space.nearest(ahead, &start)?;
        let pivot = space.single(&pivot)?;
        ahead = space.forward().saturate(pivot)?;
        if let Some(&culprit) = never_enabled(space, ahead)?.first() {
            let enabling = space.enabling([culprit].into_iter(), space.reachable)?;
            let possible = space.leading_to(enabling)?;
            let hopeless = space.forest.difference(space.reachable, possible)?;
            let route = space.route(&start, hopeless)?;
            return Ok(Answer { culprits: vec![culprit], ..lost(space, possible, route)? });
        }
        let component = space.backward().saturate(pivot, ahead)?;
        ahead = space.forest.difference(ahead, component)?;
        if ahead == Set::EMPTY {
            let well = space.backward().saturate(component, doubtful)?;
            doubtful = space.forest.difference(doubtful, well)?;
            notes.doubtful = Some(doubtful);
            notes.progress += 1;
        }
    }
    Ok(Answer::plain(true))
}

pub(super) fn terminating(space: &mut Space<'_>) -> Outcome<Answer> {
    let reachable = space.reachable;
    Ok(match space.backward().lasting(reachable, Set::EMPTY)? {
        Set::EMPTY => Answer::plain(true),
        endless => Answer::shown(false, space.whole_run(&space.net.initial_marking(), endless)?),
    })
}

/// The failure that a route from the initial marking shows, at whose end a goal is no longer `possible`.
pub(super) fn lost(space: &mut Space<'_>, possible: Set, route: Route) -> Outcome<Answer> {
    let before = route.steps.split_last().and_then(|(_, earlier)| space.net.replay(route.start, earlier));
    let lost = Some(before.is_some_and(|before| space.contains(possible, &before)));
    let onward: Option<Path> = space.if_within(STEPS_FOR_EXTRAS, |space| space.fate(&route.end))?;
    Ok(Answer { lost, onward, ..Answer::shown(false, route.steps) })
}

fn never_enabled(space: &mut Space<'_>, set: Set) -> Outcome<Vec<TransitionId>> {
    let mut fires = HashSet::default();
    for node in space.forest.nodes(set)? {
        let slots = space.events.by_level.range(space.forest.level(node));
        space.forest.spend(slots.len())?;
        for slot in slots {
            let first = space.effects.first[space.events.by_level.items()[slot].transition];
            if !fires.contains(&first) && space.failing(Some(first), node)? != node {
                fires.insert(first);
            }
        }
    }
    Ok(space.net.transitions.indices().filter(|&it| !fires.contains(&space.effects.first[it])).collect())
}
