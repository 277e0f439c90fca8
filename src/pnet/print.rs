//! A net as `.pnet` text.

use std::io::{self, Write};

use super::format::format;
use super::name::spelling;
use crate::net::{Arc, Label, Net};

/// Places share a statement up to this many, so that no statement runs for pages.
const PLACES_PER_STATEMENT: usize = 6;

pub(crate) fn print(net: &Net, out: &mut dyn Write) -> io::Result<()> {
    let mut text = format!("net {}", spelling(&net.name));
    if !net.classes.is_empty() {
        let classes: Vec<_> = net.classes.iter().map(|(class, _)| class.name()).collect();
        text.extend([" is ", &classes.join(",")]);
    }
    text.push_str(";\n\n");
    for places in net.places.raw.chunks(PLACES_PER_STATEMENT) {
        text.push_str("place ");
        for place in places {
            text.push_str(&spelling(&net.symbols[place.name]));
            if place.tokens > 0 {
                text.extend(["=", itoa::Buffer::new().format(place.tokens)]);
            }
            text.push(',');
        }
        text.push(';');
    }
    text.push_str("\n\n");
    for (id, transition) in net.transitions.iter_enumerated() {
        text.extend(["transition ", &spelling(net.transition_name(id))]);
        match transition.label {
            Label::Silent => text.push_str(" as tau"),
            Label::Visible(label) if label == transition.name => {}
            Label::Visible(label) => text.extend([" as ", &spelling(&net.symbols[label])]),
        }
        text.extend([":", &arc_list(net, &net.inputs[id]), "->", &arc_list(net, &net.outputs[id]), ";"]);
    }
    text.push_str("\n\n");
    for marking in &net.finals {
        text.extend(["final ", &arc_list(net, marking), ";"]);
    }
    format(&text, out)
}

/// `a, 2*b`.
fn arc_list(net: &Net, arcs: &[Arc]) -> String {
    let mut text = String::new();
    for arc in arcs {
        if !text.is_empty() {
            text.push_str(", ");
        }
        if arc.weight > 1 {
            text.extend([itoa::Buffer::new().format(arc.weight), "*"]);
        }
        text.push_str(&spelling(net.place_name(arc.place)));
    }
    text
}
