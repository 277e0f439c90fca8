//! Warnings about a net that is legal, but probably not what its author meant.

use index_vec::{IndexVec, index_vec};

use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::net::{Arc, Net, PlaceId};
use crate::support::text::shell_word;

pub(super) fn lint(net: &Net, diagnostics: &mut Diagnostics) {
    if net.places.is_empty() && net.transitions.is_empty() {
        return diagnostics
            .push(Diagnostic::new(Code::EmptyNet, "the net is empty: it has no places and no transitions"));
    }
    let (is_drained, is_filled) = (touched(net, net.inputs.items()), touched(net, net.outputs.items()));
    let mut is_excused = net.room_places();
    net.special.items().iter().for_each(|(_, arc)| is_excused[arc.place] = true);
    let is_isolated = |id: PlaceId| !is_drained[id] && !is_filled[id] && !is_excused[id];
    for (id, place) in net.places.iter_enumerated().filter(|&(id, _)| is_isolated(id)) {
        diagnostics.report(Code::IsolatedPlace, place.origin.span, |code| {
            Diagnostic::new(code, format!("place {} has no arcs", net.describe_place(id)))
                .with_values(net.loop_values(place.origin))
                .label(place.origin.span, "no transition uses it")
        });
    }
    if net.token_count() == 0 && net.inputs.keys().all(|transition| !net.inputs[transition].is_empty()) {
        let sources: Vec<_> =
            net.places.indices().filter(|&place| is_drained[place] && !is_filled[place]).take(2).collect();
        diagnostics.push(no_tokens(net, &sources));
    }
}

fn touched(net: &Net, arcs: &[Arc]) -> IndexVec<PlaceId, bool> {
    let mut touched = index_vec![false; net.places.len()];
    arcs.iter().for_each(|arc| touched[arc.place] = true);
    touched
}

fn no_tokens(net: &Net, sources: &[PlaceId]) -> Diagnostic {
    let warning = Diagnostic::new(Code::NoTokens, "the net has no tokens and no generator, so nothing can fire");
    match *sources {
        [source] => warning
            .label(net.places[source].origin.span, "the only source place")
            .help("give it a token")
            .with_flag_help(format!(
                "give it a token in the file, or with `--mark {}`",
                shell_word(net.place_name(source))
            )),
        _ => warning
            .help("give a place its initial tokens")
            .with_flag_help("give a place its initial tokens in the file, or with `--mark PLACE`"),
    }
}
