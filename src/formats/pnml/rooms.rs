//! We write a capacity as a place for the room left, which every tool can run. This makes it a capacity again.

use std::collections::BTreeMap;

use index_vec::{IndexVec, index_vec};

use super::dialect::NodeKind;
use super::links::{Link, Links};
use crate::net::{Arc, Net, PlaceId, Special, TransitionId};
use crate::support::symbols::Symbol;

/// Pairs each place with its room, unless something lets the two stray from their sum.
pub(super) fn restore(rooms: &[(PlaceId, Symbol)], links: &Links, net: &mut Net) {
    if rooms.is_empty() {
        return;
    }
    let mut pair_of: IndexVec<PlaceId, Option<usize>> = index_vec![None; net.place_count()];
    let mut pairs = Vec::new();
    for &(room, id) in rooms {
        if let Some(Link::Place(place)) = links.find(id).map(|link| link.as_kind(NodeKind::Place))
            && place != room
            && pair_of[place].or(pair_of[room]).is_none()
            && let Some(capacity) = net.places[place].tokens.checked_add(net.places[room].tokens)
        {
            (pair_of[place], pair_of[room]) = (Some(pairs.len()), Some(pairs.len()));
            pairs.push(RoomPair { place, room, capacity: capacity.into(), holds: true });
        }
    }
    for transition in net.transitions.indices() {
        check_rooms(net, transition, &pair_of, &mut pairs);
    }
    net.complements.extend(pairs.iter().filter(|pair| pair.holds).map(|pair| (pair.place, pair.room)));
}

struct RoomPair {
    place: PlaceId,
    room: PlaceId,
    capacity: i64,
    holds: bool,
}

/// What a transition does to one place.
#[derive(Clone, Copy, Default, PartialEq)]
struct Effect {
    taken: i64,
    given: i64,
    is_reset: bool,
    is_tested: bool,
}

/// Compares the arcs of each room with those that a capacity would give it.
fn check_rooms(net: &Net, id: TransitionId, pair_of: &IndexVec<PlaceId, Option<usize>>, pairs: &mut [RoomPair]) {
    let mut effects: BTreeMap<usize, [Effect; 2]> = BTreeMap::new();
    let mut note = |arc: &Arc, change: &dyn Fn(&mut Effect)| {
        if let Some(pair) = pair_of[arc.place] {
            change(&mut effects.entry(pair).or_default()[usize::from(arc.place == pairs[pair].room)]);
        }
    };
    net.inputs[id].iter().for_each(|arc| note(arc, &|effect| effect.taken = arc.weight.into()));
    net.outputs[id].iter().for_each(|arc| note(arc, &|effect| effect.given = arc.weight.into()));
    for (entry, arc) in &net.special[id] {
        note(arc, &|effect| {
            *if *entry == Special::Reset { &mut effect.is_reset } else { &mut effect.is_tested } = true
        });
    }
    for (pair, [place, room]) in effects {
        let is_reset = place.is_reset && place.given <= pairs[pair].capacity;
        let gain = match (place.is_reset, is_reset) {
            (false, _) => place.given - place.taken,
            (true, true) => place.given - pairs[pair].capacity,
            (true, false) => place.given,
        };
        pairs[pair].holds &= room == Effect { taken: gain.max(0), given: (-gain).max(0), is_reset, is_tested: false };
    }
}
