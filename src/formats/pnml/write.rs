//! A net as PNML, in the 2009 `ptnet` grammar with ProM's marks for silence and final markings.
//!
//! PNML has one trimmed `<name>` for a node, and XML cannot hold every character. What that would
//! lose goes into a `<toolspecific>` of our own, as a JSON string.

use std::io::{self, Write};

use index_vec::IndexVec;
use quick_xml::escape::escape;

use super::dialect::{INVISIBLE, OUR_TOOL, as_xml_text, is_silent_name};
use super::naming::is_generated;
use crate::net::{Label, Net, PlaceId, TransitionId};
use crate::support::symbols::{Symbol, Symbols};
use crate::support::text::string_literal;

pub(crate) fn write(net: &Net, out: &mut dyn Write) -> io::Result<()> {
    let mut ids = Symbols::default();
    let places: IndexVec<PlaceId, _> =
        net.places.indices().map(|id| xml_id(net.place_name(id), "p", &mut ids)).collect();
    let transitions: IndexVec<TransitionId, _> =
        net.transitions.indices().map(|id| xml_id(net.transition_name(id), "t", &mut ids)).collect();
    let [net_id, page_id] = ["net", "page"].map(|wish| ids.fresh(wish));

    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml">"#)?;
    writeln!(out, r#"  <net id="{}" type="http://www.pnml.org/version-2009/grammar/ptnet">"#, &ids[net_id])?;
    let classes: Vec<_> = net.classes.iter().map(|(class, _)| class.name()).collect();
    let classes =
        if classes.is_empty() { String::new() } else { format!("<pnetcClasses>{}</pnetcClasses>", classes.join(" ")) };
    writeln!(out, "    {}{}", name_element(&net.name), extension(&(exact_name(&net.name, &net.name) + &classes)))?;
    writeln!(out, r#"    <page id="{}">"#, &ids[page_id])?;
    for (id, place) in net.places.iter_enumerated() {
        let name = net.place_name(id);
        write!(out, r#"      <place id="{}">{}"#, &ids[places[id]], name_element(name))?;
        if place.tokens > 0 {
            write!(out, "<initialMarking><text>{}</text></initialMarking>", place.tokens)?;
        }
        writeln!(out, "{}</place>", extension(&exact_name(name, name)))?;
    }
    for id in net.transitions.indices() {
        writeln!(
            out,
            r#"      <transition id="{}">{}</transition>"#,
            &ids[transitions[id]],
            transition_content(net, id)
        )?;
    }
    write_arcs(net, &places, &transitions, &ids, out)?;
    writeln!(out, "    </page>")?;
    if !net.finals.is_empty() {
        writeln!(out, "    <finalmarkings>")?;
        for marking in &net.finals {
            writeln!(out, "      <marking>")?;
            for arc in marking {
                writeln!(
                    out,
                    r#"        <place idref="{}"><text>{}</text></place>"#,
                    &ids[places[arc.place]], arc.weight
                )?;
            }
            writeln!(out, "      </marking>")?;
        }
        writeln!(out, "    </finalmarkings>")?;
    }
    writeln!(out, "  </net>\n</pnml>")
}

fn write_arcs(
    net: &Net,
    places: &IndexVec<PlaceId, Symbol>,
    transitions: &IndexVec<TransitionId, Symbol>,
    ids: &Symbols,
    out: &mut dyn Write,
) -> io::Result<()> {
    let ends = transitions.iter_enumerated().flat_map(|(id, &transition)| {
        let inputs = net.inputs[id].iter().map(move |arc| (places[arc.place], transition, arc.weight));
        inputs.chain(net.outputs[id].iter().map(move |arc| (transition, places[arc.place], arc.weight)))
    });
    // No node's id has a hyphen.
    for (number, (source, target, weight)) in (1..).zip(ends) {
        write!(out, r#"      <arc id="a-{number}" source="{}" target="{}""#, &ids[source], &ids[target])?;
        match weight {
            1 => writeln!(out, "/>")?,
            _ => writeln!(out, "><inscription><text>{weight}</text></inscription></arc>")?,
        }
    }
    Ok(())
}

fn transition_content(net: &Net, id: TransitionId) -> String {
    let name = net.transition_name(id);
    match net.transitions[id].label {
        Label::Silent => {
            let mark = format!(r#"<toolspecific tool="ProM" version="6.4" activity="{INVISIBLE}"/>"#);
            name_element(name) + &mark + &extension(&exact_name(name, name))
        }
        Label::Visible(label) => {
            let label = &net.symbols[label];
            let exact_label = if survives(label) { String::new() } else { exact("pnetcLabel", label) };
            name_element(label) + &extension(&(exact_name(name, label) + &exact_label))
        }
    }
}

fn xml_id(name: &str, prefix: &str, ids: &mut Symbols) -> Symbol {
    let legal: String = name.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
    ids.fresh(&if legal.starts_with(|c: char| c.is_ascii_alphabetic()) { legal } else { prefix.to_owned() + &legal })
}

fn name_element(text: &str) -> String {
    format!("<name><text>{}</text></name>", escape(as_xml_text(text)))
}

/// Whether reading `text` from a `<name>` gives `text`.
fn survives(text: &str) -> bool {
    !text.is_empty() && !is_silent_name(text) && !is_generated(text) && as_xml_text(text).trim() == text
}

fn exact_name(name: &str, shown: &str) -> String {
    if name == shown && survives(name) { String::new() } else { exact("pnetcName", name) }
}

fn exact(element: &str, text: &str) -> String {
    format!("<{element}>{}</{element}>", quick_xml::escape::partial_escape(string_literal(text)))
}

fn extension(content: &str) -> String {
    if content.is_empty() {
        String::new()
    } else {
        format!(r#"<toolspecific tool="{OUR_TOOL}" version="1">{content}</toolspecific>"#)
    }
}
