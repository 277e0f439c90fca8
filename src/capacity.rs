//! Replaces each capacity by a complementary place that holds the room left.

use std::collections::BTreeMap;

use foldhash::HashMap;

use crate::classify::with_implied_final;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::limits;
use crate::net::{Arc, Net, Origin, Place, PlaceId, Special, TransitionId, too_many_elements};
use crate::source::Span;

pub(crate) fn add_complements(net: &mut Net, capacities: &[(PlaceId, u32, Span)], diagnostics: &mut Diagnostics) {
    if capacities.is_empty() {
        return;
    }
    if (net.element_count() + net.arc_count() + capacities.len() * (1 + net.finals.len())) as u64 > limits::ELEMENTS {
        return diagnostics.push(too_many_elements("with its capacities, the net"));
    }
    // With its new places, a workflow net no longer looks like one.
    *net = with_implied_final(std::mem::take(net));
    let mut complements = HashMap::default();
    for &(place, capacity, span) in capacities {
        let room = capacity.checked_sub(net.places[place].tokens).unwrap_or_else(|| {
            let message =
                format!("{} starts with more tokens than its capacity of {capacity}", net.describe_place(place));
            diagnostics.push(Diagnostic::new(Code::NumberRange, message).label(span, "the capacity"));
            0
        });
        let wish = format!("{}_room", net.place_name(place));
        let name = net.symbols.fresh(&wish);
        let complement = net.places.push(Place::new(name, room, Origin::at(span)));
        complements.insert(place, Room { place: complement, capacity });
        net.complements.push((place, complement));
    }

    let old = net.take_transitions();
    for id in old.transitions.indices() {
        add_with_room(net, &old, id, &complements);
    }

    for marking in &mut net.finals {
        let held: HashMap<PlaceId, u32> = marking.iter().map(|arc| (arc.place, arc.weight)).collect();
        let rooms = capacities.iter().map(|&(place, capacity, span)| Arc {
            place: complements[&place].place,
            weight: capacity.saturating_sub(held.get(&place).copied().unwrap_or(0)),
            span,
        });
        marking.extend(rooms.filter(|room| room.weight > 0));
    }
}

#[derive(Clone, Copy)]
struct Room {
    place: PlaceId,
    capacity: u32,
}

/// Copies a transition of `old`, with the arcs that keep the room of each of its places true.
fn add_with_room(net: &mut Net, old: &Net, id: TransitionId, rooms: &HashMap<PlaceId, Room>) {
    old.special[id].iter().for_each(|&entry| net.special.push(entry));
    // A token that is taken and given back needs no room.
    let mut gains: BTreeMap<PlaceId, (i64, Span)> = BTreeMap::new();
    let mut count = |arc: &Arc, sign: i64| {
        if let Some(room) = rooms.get(&arc.place) {
            gains.entry(room.place).or_insert((0, arc.span)).0 += sign * i64::from(arc.weight);
        }
    };
    let emptied: HashMap<PlaceId, Span> = old.resets(id).map(|arc| (arc.place, arc.span)).collect();
    old.inputs[id].iter().filter(|arc| !emptied.contains_key(&arc.place)).for_each(|arc| count(arc, -1));
    old.outputs[id].iter().for_each(|arc| count(arc, 1));

    let (mut inputs, mut outputs) = (old.inputs[id].to_vec(), old.outputs[id].to_vec());
    for (reset, room) in old.resets(id).filter_map(|arc| Some((arc, rooms.get(&arc.place)?))) {
        // An emptied place has all of its room again, less what it is given. Too much for that never fits.
        let given = gains.get(&room.place).map_or(0, |gain| gain.0);
        if given <= room.capacity.into() {
            net.special.push((Special::Reset, Arc { place: room.place, ..reset }));
            gains.insert(room.place, (given - i64::from(room.capacity), reset.span));
        }
    }
    for (place, (gain, span)) in gains.into_iter().filter(|(_, (gain, _))| *gain != 0) {
        let side = if gain > 0 { &mut inputs } else { &mut outputs };
        side.push(Arc { place, weight: gain.unsigned_abs() as u32, span });
    }
    net.add_transition(old.transitions[id], inputs, outputs);
}
