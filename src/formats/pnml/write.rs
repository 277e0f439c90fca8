//! A net as PNML, in the 2009 `ptnet` grammar with ProM's marks for silence and final markings.
//!
//! What PNML has no room for goes into a `<toolspecific>` of our own. That includes a name which a
//! trimmed `<name>` would change, or XML could not hold: it is written as a JSON string.

use std::borrow::Cow;
use std::io::{self, Write};

use foldhash::HashMap;
use index_vec::IndexVec;
use quick_xml::escape::{escape, partial_escape};

use super::dialect::{INVISIBLE, OUR_TOOL, as_xml_text};
use super::naming::is_generated;
use super::placement::Placement;
use crate::formats::silence::is_silent_name;
use crate::net::{Arc, ArcKind, Label, Net, PlaceId, Point, Special, TransitionId};
use crate::pnet::split_portable;
use crate::support::symbols::{Symbol, Symbols};
use crate::support::text::string_literal;

pub(in crate::formats) fn write(net: &Net, out: &mut dyn Write) -> io::Result<()> {
    let mut ids = Symbols::default();
    ids.reserve(net.place_count() + net.transition_count());
    let places = net.places.indices().map(|id| xml_id(net.place_name(id), "p", &mut ids)).collect();
    let transitions = net.transitions.indices().map(|id| xml_id(net.transition_name(id), "t", &mut ids)).collect();
    let [net_id, page_id] = ["net", "page"].map(|wish| ids.fresh(wish));
    let mut writer = Writer { net, ids: &ids, places, transitions, arcs_written: 0, line: String::new(), out };

    writer.line(&[r#"<?xml version="1.0" encoding="UTF-8"?>"#])?;
    writer.line(&[r#"<pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml">"#])?;
    writer.line(&["  <net id=\"", &ids[net_id], "\" type=\"http://www.pnml.org/version-2009/grammar/ptnet\">"])?;
    writer.line(&["    <name><text>", &shown(&net.name), "</text></name>", &extension(&statements(net))])?;
    writer.line(&["    <page id=\"", &ids[page_id], "\">"])?;
    writer.nodes()?;
    net.transitions.indices().try_for_each(|transition| writer.arcs(transition))?;
    writer.line(&["    </page>"])?;
    writer.finals()?;
    writer.line(&["  </net>\n</pnml>"])
}

struct Writer<'a> {
    net: &'a Net,
    ids: &'a Symbols,
    places: IndexVec<PlaceId, Symbol>,
    transitions: IndexVec<TransitionId, Symbol>,
    arcs_written: u32,
    line: String,
    out: &'a mut dyn Write,
}

impl Writer<'_> {
    fn nodes(&mut self) -> io::Result<()> {
        let Writer { net, ids, .. } = *self;
        let placement = Placement::of(net);
        let bounded: HashMap<PlaceId, PlaceId> = net.complements.iter().map(|&(place, room)| (room, place)).collect();
        for (id, place) in net.places.iter_enumerated() {
            let name = net.place_name(id);
            self.start_node("place", self.places[id], name, placement.of_place(id));
            if place.tokens > 0 {
                self.add(&[
                    "<initialMarking><text>",
                    itoa::Buffer::new().format(place.tokens),
                    "</text></initialMarking>",
                ]);
            }
            let room = bounded.get(&id).map(|&place| element("pnetcRoomOf", &ids[self.places[place]]));
            self.line(&[&extension(&(exact_name(name, name) + &room.unwrap_or_default())), "</place>"])?;
        }
        for (id, transition) in net.transitions.iter_enumerated() {
            let name = net.transition_name(id);
            let label = if let Label::Visible(label) = transition.label { &net.symbols[label] } else { name };
            self.start_node("transition", self.transitions[id], label, placement.of_transition(id));
            let mut own = exact_name(name, label);
            if transition.label == Label::Silent {
                self.add(&["<toolspecific tool=\"ProM\" version=\"6.4\" activity=\"", INVISIBLE, "\"/>"]);
            } else if !survives(label) {
                own += &element("pnetcLabel", &string_literal(label));
            }
            self.line(&[&extension(&own), "</transition>"])?;
        }
        Ok(())
    }

    fn start_node(&mut self, kind: &str, id: Symbol, name: &str, Point { x, y }: Point) {
        self.add(&["      <", kind, " id=\"", &self.ids[id], "\"><name><text>", &shown(name), "</text></name>"]);
        for (before, value) in [("<graphics><position x=\"", x), ("\" y=\"", y)] {
            match value as i64 {
                whole if whole as f32 == value => self.add(&[before, itoa::Buffer::new().format(whole)]),
                _ => self.add(&[before, &value.to_string()]),
            }
        }
        self.add(&["\"/></graphics>"]);
    }

    /// Few tools know a read arc, and most would take it for an input. So it stays taking and giving back.
    fn arcs(&mut self, id: TransitionId) -> io::Result<()> {
        let net = self.net;
        let reads = net.special[id].iter().filter_map(|&(entry, arc)| match entry {
            Special::Read { taken, .. } => Some((arc.place, (arc.weight, taken))),
            _ => None,
        });
        let reads: Option<HashMap<PlaceId, (u32, u32)>> = (!net.special[id].is_empty()).then(|| reads.collect());
        for (kind, arc) in net.written_arcs(id).take_while(|(kind, _)| *kind != ArcKind::Output) {
            match (kind, reads.as_ref().and_then(|reads| reads.get(&arc.place))) {
                (ArcKind::Inhibitor, _) => self.arc(id, kind, arc, &arc_type("inhibitor"))?,
                (ArcKind::Reset, _) => self.arc(id, kind, arc, &arc_type("reset"))?,
                (ArcKind::Read, Some((_, 1..))) => {}
                (_, Some(&(read, taken))) => {
                    let plain = if taken > 0 { element("pnetcTaken", &taken.to_string()) } else { String::new() };
                    let own = extension(&(element("pnetcRead", &read.to_string()) + &plain));
                    self.arc(id, kind, Arc { weight: read.max(taken), ..arc }, &own)?;
                }
                (_, None) => self.arc(id, kind, arc, "")?,
            }
        }
        net.outputs[id].iter().try_for_each(|&arc| self.arc(id, ArcKind::Output, arc, ""))
    }

    fn arc(&mut self, transition: TransitionId, kind: ArcKind, arc: Arc, content: &str) -> io::Result<()> {
        let (place, transition) = (&self.ids[self.places[arc.place]], &self.ids[self.transitions[transition]]);
        let (source, target) = if kind == ArcKind::Output { (transition, place) } else { (place, transition) };
        self.arcs_written += 1;
        // No node's id has a hyphen.
        self.add(&["      <arc id=\"a-", itoa::Buffer::new().format(self.arcs_written)]);
        self.add(&["\" source=\"", source, "\" target=\"", target]);
        match (arc.weight, content) {
            (1, "") => self.line(&["\"/>"]),
            (1, _) => self.line(&["\">", content, "</arc>"]),
            (weight, _) => {
                self.line(&["\"><inscription><text>", &weight.to_string(), "</text></inscription>", content, "</arc>"])
            }
        }
    }

    fn finals(&mut self) -> io::Result<()> {
        if self.net.finals.is_empty() {
            return Ok(());
        }
        self.line(&["    <finalmarkings>"])?;
        for marking in &self.net.finals {
            self.line(&["      <marking>"])?;
            if marking.is_empty() {
                self.line(&["        ", &extension("<pnetcEmpty/>")])?;
            }
            for arc in marking {
                let id = &self.ids[self.places[arc.place]];
                self.line(&["        <place idref=\"", id, "\"><text>", &arc.weight.to_string(), "</text></place>"])?;
            }
            self.line(&["      </marking>"])?;
        }
        self.line(&["    </finalmarkings>"])
    }

    fn add(&mut self, pieces: &[&str]) {
        pieces.iter().for_each(|piece| self.line.push_str(piece));
    }

    /// Ends the line with `pieces`.
    fn line(&mut self, pieces: &[&str]) -> io::Result<()> {
        self.add(pieces);
        self.line.push('\n');
        self.out.write_all(self.line.drain(..).as_str().as_bytes())
    }
}

/// What a `.pnet` file says about the whole net.
fn statements(net: &Net) -> String {
    let mut own = exact_name(&net.name, &net.name);
    if !net.classes.is_empty() {
        own +=
            &element("pnetcClasses", &net.classes.iter().map(|(class, _)| class.name()).collect::<Vec<_>>().join(" "));
    }
    own.extend(net.encoding.map(|(encoding, _)| element("pnetcEncoding", encoding.name())));
    let (portable, _) = split_portable(net);
    for assertion in portable {
        let name = assertion.name.as_deref().map(|name| string_literal(name) + ": ");
        own.extend(["\n      ", &element("pnetcAssertion", &(name.unwrap_or_default() + &assertion.text))]);
    }
    own
}

/// As PIPE, GreatSPN and Tina spell it, and as ProM and pm4py do.
fn arc_type(spelling: &str) -> String {
    format!("<type value=\"{spelling}\"/><arctype><text>{spelling}</text></arctype>")
}

fn xml_id(name: &str, prefix: &str, ids: &mut Symbols) -> Symbol {
    let legal: Cow<'_, str> = match is_plain(name) {
        true => name.into(),
        false => name.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect(),
    };
    ids.fresh(&if legal.starts_with(|c: char| c.is_ascii_alphabetic()) {
        legal
    } else {
        format!("{prefix}{legal}").into()
    })
}

/// The content of a `<name>`.
fn shown(text: &str) -> Cow<'_, str> {
    if is_plain(text) { text.into() } else { escape(as_xml_text(text)) }
}

/// Whether reading `text` from a `<name>` gives `text`.
fn survives(text: &str) -> bool {
    !text.is_empty()
        && !is_silent_name(text)
        && (is_plain(text) || (!is_generated(text) && as_xml_text(text).trim() == text))
}

fn is_plain(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

fn exact_name(name: &str, shown: &str) -> String {
    if name == shown && survives(name) { String::new() } else { element("pnetcName", &string_literal(name)) }
}

fn element(name: &str, text: &str) -> String {
    format!("<{name}>{}</{name}>", partial_escape(text))
}

fn extension(content: &str) -> String {
    if content.is_empty() {
        String::new()
    } else {
        format!(r#"<toolspecific tool="{OUR_TOOL}" version="1">{content}</toolspecific>"#)
    }
}
