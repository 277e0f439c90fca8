//! Finds the *inert* transitions: silent ones whose inputs feed nothing else.
//!
//! Such a transition disables no other, and none disables it, so it may as well fire at once.

use std::cmp::Reverse;

use index_vec::{IndexVec, index_vec};

use crate::net::{Arc, Net, PlaceId, TransitionId};
use crate::support::graph::components;
use crate::support::rows::Rows;

/// Each comes after those that it gives to. A silent loop must stay, so one of its transitions is left out.
pub(super) fn inert_transitions(net: &Net) -> Vec<TransitionId> {
    let (consumers, is_tested) = (net.consumers(), tested_places(net));
    let is_candidate = |id: TransitionId| {
        let inputs = &net.inputs[id];
        net.is_silent(id)
            && !inputs.is_empty()
            && inputs.iter().all(|arc| consumers[arc.place].len() == 1)
            && inputs.iter().chain(&net.outputs[id]).all(|arc| !is_tested[arc.place])
            && net.inhibitors(id).chain(net.resets(id)).next().is_none()
    };
    let is_candidate: IndexVec<TransitionId, bool> = net.transitions.indices().map(is_candidate).collect();
    let fed = |arc: &Arc| consumers[arc.place].first().copied().filter(|&next| is_candidate[next]);
    let mut feeds = Rows::default();
    for id in net.transitions.indices() {
        feeds.push_row(net.outputs[id].iter().filter(|_| is_candidate[id]).filter_map(fed));
    }
    let component = components(&feeds);
    let closes_loop = |id: TransitionId| feeds[id].iter().any(|&next| next <= id && component[next] == component[id]);
    let mut inert: Vec<_> = net.transitions.indices().filter(|&id| is_candidate[id] && !closes_loop(id)).collect();
    inert.sort_unstable_by_key(|&id| (component[id], Reverse(id)));
    inert
}

/// The places with an inhibitor or reset arc, where it matters when a token comes or goes.
pub(super) fn tested_places(net: &Net) -> IndexVec<PlaceId, bool> {
    let mut is_tested = index_vec![false; net.place_count()];
    net.extended_arcs().for_each(|(_, _, arc)| is_tested[arc.place] = true);
    is_tested
}
