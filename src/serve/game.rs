//! The token game.

use serde_json::{Value, json};

use super::edition::Edition;
use crate::draw::Element;
use crate::net::TransitionId;

/// How much of `run` fires, and how things stand after the first `cursor` steps of that.
pub(super) fn play(edition: &Edition, run: &[TransitionId], cursor: usize) -> Value {
    let net = &edition.net;
    let (mut marking, mut shown, mut fired) = (net.initial_marking(), None, 0);
    for &step in run {
        if !net.enables(&marking, step) {
            break;
        }
        if fired == cursor {
            shown = Some(marking.clone());
        }
        net.fire(&mut marking, step);
        fired += 1;
    }
    let marking = shown.unwrap_or(marking);
    let tokens = |element: &Element| match *element {
        Element::Place(place) => Some(marking[place]),
        Element::Transition(_) => None,
    };
    json!({
        "fired": fired,
        "tokens": edition.elements.iter().filter_map(tokens).collect::<Value>(),
        "enabled": edition.nodes_of(net.enabled(&marking)),
        "isFinal": net.is_final(&marking),
    })
}
