//! Drops *implicit* places: whenever one holds a transition back, so does a place that stays.

use index_vec::{IndexVec, index_vec};

use super::prune::keep_places;
use crate::analysis::Reachable;
use crate::net::{Marking, Net, PlaceId};

/// The pass tries every transition in every marking, and is left out if that makes more pairs than this.
const MOST_PAIRS: usize = 30_000_000;

pub(super) fn drop_implicit(net: &mut Net, reachable: &Reachable) {
    if reachable.markings.len().saturating_mul(net.inputs.items().len()) > MOST_PAIRS {
        return;
    }
    let mut stays: IndexVec<PlaceId, bool> = index_vec![false; net.place_count()];
    net.extended_arcs().for_each(|(_, _, arc)| stays[arc.place] = true);
    let mut counts: Marking = index_vec![0; net.place_count()];
    // First come the places that hold a transition back alone, since those have to stay.
    for must_be_alone in [true, false] {
        for marking in reachable.markings.keys().map(|key| &reachable.markings[key]) {
            marking.iter().for_each(|&(place, count)| counts[place] = count.into());
            for id in net.transitions.indices() {
                let lacking = net.inputs[id].iter().filter(|arc| counts[arc.place] < arc.weight.into());
                let mut lacking = lacking.map(|arc| arc.place);
                let Some(first) = lacking.next() else { continue };
                stays[first] = stays[first] || lacking.all(|other| !must_be_alone && !stays[other]);
            }
            marking.iter().for_each(|&(place, _)| counts[place] = 0);
        }
    }
    keep_places(net, stays);
}
