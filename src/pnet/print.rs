//! A net as `.pnet` text.

use std::io::{self, Write};

use foldhash::HashMap;

use super::format::format;
use super::lower::split_portable;
use super::name::spelling;
use crate::net::{Arc, ArcKind, Label, Net, PlaceId};

/// Places share a statement up to this many, so that no statement runs for pages.
const PLACES_PER_STATEMENT: usize = 6;

pub(crate) fn print(net: &Net, out: &mut dyn Write) -> io::Result<()> {
    let mut text = format!("net {}", spelling(&net.name));
    if !net.classes.is_empty() {
        let classes: Vec<_> = net.classes.iter().map(|(class, _)| class.name()).collect();
        text.extend([" is ", &classes.join(",")]);
    }
    text.push(';');
    if let Some((encoding, _)) = net.encoding {
        text.extend(["encoding ", encoding.name(), ";"]);
    }
    text.push_str("\n\n");
    // `max` brings the place for the room back, with its arcs.
    let (is_room, rooms) = (net.room_places(), net.complements.iter().copied().collect::<HashMap<_, _>>());
    let places: Vec<PlaceId> = net.places.indices().filter(|&place| !is_room[place]).collect();
    for places in places.chunks(PLACES_PER_STATEMENT) {
        text.push_str("place ");
        for &place in places {
            let tokens = net.places[place].tokens;
            text.push_str(&spelling(net.place_name(place)));
            if tokens > 0 {
                text.extend(["=", itoa::Buffer::new().format(tokens)]);
            }
            if let Some(&room) = rooms.get(&place) {
                text.extend([" max ", itoa::Buffer::new().format(tokens.saturating_add(net.places[room].tokens))]);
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
        for (sign, is_output) in [(":", false), ("->", true)] {
            text.push_str(sign);
            let side = net
                .written_arcs(id)
                .filter(|&(kind, arc)| (kind == ArcKind::Output) == is_output && !is_room[arc.place]);
            side.for_each(|(kind, arc)| push_arc(&mut text, net, kind, arc));
        }
        text.push(';');
    }
    text.push_str("\n\n");
    for marking in &net.finals {
        text.push_str("final ");
        marking.iter().filter(|arc| !is_room[arc.place]).for_each(|&arc| push_arc(&mut text, net, ArcKind::Input, arc));
        text.push(';');
    }
    text.push_str("\n\n");
    let (portable, _) = split_portable(net);
    for assertion in portable {
        let name = assertion.name.as_ref().map(|name| format!("{}:", spelling(name)));
        text.extend(["assert ", &name.unwrap_or_default(), &assertion.text, ";"]);
    }
    format(&text, out)
}

/// `not 2*b,`.
fn push_arc(text: &mut String, net: &Net, kind: ArcKind, arc: Arc) {
    text.push_str(keyword(kind));
    if arc.weight > 1 {
        text.extend([itoa::Buffer::new().format(arc.weight), "*"]);
    }
    text.extend([&spelling(net.place_name(arc.place)), ","]);
}

/// What stands before an arc of this kind.
pub(crate) fn keyword(kind: ArcKind) -> &'static str {
    match kind {
        ArcKind::Input | ArcKind::Output => "",
        ArcKind::Read => "read ",
        ArcKind::Inhibitor => "not ",
        ArcKind::Reset => "reset ",
    }
}
