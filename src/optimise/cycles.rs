//! Makes one place of those among which a token can go round in silence. One silent self-loop stays.

use foldhash::HashMap;

use super::fuse::Fusion;
use super::inert::tested_places;
use crate::net::{Arc, Net, PlaceId, TransitionId};
use crate::support::graph::components;
use crate::support::rows::Rows;

pub(super) fn collapse_silent_cycles(net: &mut Net) {
    let is_tested = tested_places(net);
    let silent_move = |id: TransitionId| match (&net.inputs[id], &net.outputs[id]) {
        (&[from @ Arc { weight: 1, .. }], &[to @ Arc { weight: 1, .. }]) => {
            let is_plain = net.inhibitors(id).chain(net.resets(id)).next().is_none();
            (net.is_silent(id) && is_plain && !is_tested[from.place] && !is_tested[to.place]).then_some((id, from, to))
        }
        _ => None,
    };
    let moves = net.transitions.indices().filter_map(silent_move);
    let edges = moves.clone().map(|(_, from, to)| (from.place, to.place));
    let component = components::<PlaceId>(&Rows::group(net.place_count(), edges));
    let (mut fusion, mut firsts) = (Fusion::new(net), HashMap::default());
    for (id, from, _) in moves.filter(|(_, from, to)| component[from.place] == component[to.place]) {
        let &mut (self_loop, home) = firsts.entry(component[from.place]).or_insert((id, from));
        fusion.goes[id] = id != self_loop;
        fusion.replacements[from.place] = (from.place != home.place).then(|| vec![home]);
    }
    fusion.apply(net);
}
