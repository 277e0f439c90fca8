//! WoPeD saves a task that both joins and splits as two halves around a place, all with the task's name.

use crate::net::{Arc, Label, Net, PlaceId, TransitionId};
use crate::support::symbols::Symbol;

/// The task happens once, so what takes from the place in its middle is silent.
pub(super) fn silence_second_halves(net: &mut Net, mut parts: Vec<(Symbol, TransitionId)>) {
    parts.sort_unstable();
    for operator in parts.chunk_by(|one, next| one.0 == next.0) {
        let Some(middle) = middle(net, operator) else { continue };
        for &(_, part) in operator {
            if only(&net.inputs[part]) == Some(middle) {
                net.transitions[part].label = Label::Silent;
            }
        }
    }
}

/// A place that is the only output of some parts, and the only input of all the others.
fn middle(net: &Net, operator: &[(Symbol, TransitionId)]) -> Option<PlaceId> {
    let sides = |part| [only(&net.inputs[part]), only(&net.outputs[part])];
    let is_middle = |&place: &PlaceId| {
        let roles = || operator.iter().map(|&(_, part)| sides(part).map(|side| side == Some(place)));
        roles().all(|[takes, gives]| takes != gives)
            && roles().any(|[takes, _]| takes)
            && roles().any(|[_, gives]| gives)
    };
    // On a loop of its own, an operator has two such places.
    let is_called_so = |&place: &PlaceId| net.symbols[net.places[place].id].contains("CENTER");
    sides(operator.first()?.1).into_iter().flatten().filter(is_middle).max_by_key(is_called_so)
}

fn only(side: &[Arc]) -> Option<PlaceId> {
    if let [arc] = side { Some(arc.place) } else { None }
}
