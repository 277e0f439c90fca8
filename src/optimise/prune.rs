//! Drops what makes no difference. A dropped place keeps its number, but has no arcs and no tokens.

use index_vec::{IndexVec, index_vec};

use crate::net::{Arc, Net, PlaceId, Special, TransitionId};

pub(super) fn keep_transitions(net: &mut Net, keeps: &IndexVec<TransitionId, bool>) {
    if keeps.contains(&false) {
        let old = net.take_transitions();
        old.transitions.indices().filter(|&id| keeps[id]).for_each(|id| net.keep_transition(&old, id));
    }
}

/// A place with an inhibitor or reset arc is always kept.
pub(super) fn keep_places(net: &mut Net, mut keeps: IndexVec<PlaceId, bool>) {
    net.extended_arcs().for_each(|(_, _, arc)| keeps[arc.place] = true);
    net.places.iter_mut_enumerated().filter(|(id, _)| !keeps[*id]).for_each(|(_, place)| place.tokens = 0);
    let is_kept = |arc: &Arc| keeps[arc.place];
    if net.inputs.items().iter().chain(net.outputs.items()).all(is_kept) {
        return;
    }
    let old = net.take_transitions();
    for (id, &transition) in old.transitions.iter_enumerated() {
        let extended = old.special[id].iter().filter(|(entry, _)| !matches!(entry, Special::Read { .. }));
        extended.for_each(|&entry| net.special.push(entry));
        let [inputs, outputs] = [&old.inputs[id], &old.outputs[id]].map(|side| side.iter().copied().filter(is_kept));
        net.add_transition(transition, inputs, outputs);
    }
}

/// Drops the places that nothing takes from.
pub(super) fn drop_unread(net: &mut Net) {
    let mut is_read = index_vec![false; net.place_count()];
    net.inputs.items().iter().for_each(|arc| is_read[arc.place] = true);
    keep_places(net, is_read);
}

/// Drops the places whose count never changes, and is enough for all who ask.
pub(super) fn drop_constant(net: &mut Net) {
    let mut matters = index_vec![false; net.place_count()];
    let mut gain: IndexVec<PlaceId, i64> = index_vec![0; net.place_count()];
    for id in net.transitions.indices() {
        net.outputs[id].iter().for_each(|arc| gain[arc.place] += i64::from(arc.weight));
        for arc in &net.inputs[id] {
            gain[arc.place] -= i64::from(arc.weight);
            matters[arc.place] |= arc.weight > net.places[arc.place].tokens;
        }
        for arc in net.inputs[id].iter().chain(&net.outputs[id]) {
            matters[arc.place] |= std::mem::take(&mut gain[arc.place]) != 0;
        }
    }
    keep_places(net, matters);
}

/// The places that have not been dropped.
pub(super) fn places_in_use(net: &Net) -> IndexVec<PlaceId, bool> {
    let mut is_used: IndexVec<PlaceId, bool> = net.places.iter().map(|place| place.tokens > 0).collect();
    net.inputs.items().iter().chain(net.outputs.items()).for_each(|arc| is_used[arc.place] = true);
    is_used
}
