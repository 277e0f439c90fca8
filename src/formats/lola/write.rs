//! A net as text that both versions of LoLA read.

use std::io::{self, Write};

use super::LABEL_COMMENT;
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Rejected};
use crate::formats::Format;
use crate::formats::losses::{Losses, node_names};
use crate::formats::names::{self, Names};
use crate::formats::silence::is_silent_name;
use crate::net::{Arc, ArcKind, Label, Net, PlaceId, Special, Transition};
use crate::support::text::{is_disruptive, string_literal};

/// The words of version 1, which include those of version 2.
const RESERVED: &str = "ALL ALLPATH ALWAYS ANALYSE AND ARRAY AUTOMATON BEGIN BOOLEAN CASE CONSTANT CONSUME DO ELSE END \
    ENUMERATE EVENTUALLY EXISTS EXIT EXPATH FAIR FALSE FOR FORMULA FUNCTION GENERATOR GUARD IF MARKING MOD NET NEXTSTEP \
    NOT OF OR PATH PLACE PRODUCE RECORD REPEAT RETURN SAFE SORT SPECIFICATION STATE STRONG SWITCH THEN TO TRANSITION \
    TRUE UNTIL VAR WEAK WHILE <-> <> -> = [ ] . + - * / | > < # >= <=";

pub(in crate::formats) fn admit(net: &Net, diagnostics: &mut Diagnostics) -> Result<(), Rejected> {
    if net.places.is_empty() || net.transitions.is_empty() {
        let lacking = if net.places.is_empty() { "places" } else { "transitions" };
        let error = Diagnostic::new(Code::CannotHold, format!("LoLA cannot hold a net without {lacking}"));
        return Err(diagnostics.reject(error.help("its grammar asks for at least one place and one transition")));
    }
    let mut losses = Losses { format: Format::Lola, net, diagnostics };
    losses.refuse_arcs(&[ArcKind::Inhibitor, ArcKind::Reset])?;
    losses.warn_of_respelling("name", &names(net), node_names(net));
    let labelled = net.transitions.iter().filter(|transition| transition.label != Label::Visible(transition.name));
    losses.warn("label", labelled.map(|transition| transition.origin.span), "kept only as a comment, for pnetc");
    let reads = net.special.items().iter().filter(|(entry, _)| matches!(entry, Special::Read { .. }));
    losses.warn("read arc", reads.map(|(_, arc)| arc.span), "written as taking and giving back");
    losses.warn_of_statements();
    Ok(())
}

pub(in crate::formats) fn write(net: &Net, out: &mut dyn Write) -> io::Result<()> {
    let names = names(net);
    let name_of = |place: PlaceId| &names[net.places[place].name];
    let counted = |arc: &Arc| format!("{}: {}", name_of(arc.place), arc.weight);
    write_list("PLACE", "\n  ", net.places.indices().map(name_of), out)?;
    let marked = net.places.iter().filter(|place| place.tokens > 0);
    write_list("\nMARKING", "\n  ", marked.map(|place| format!("{}: {}", &names[place.name], place.tokens)), out)?;
    for (id, transition) in net.transitions.iter_enumerated() {
        let name = &names[transition.name];
        writeln!(out, "\nTRANSITION {name}{}", label_comment(net, transition, name))?;
        write_list("  CONSUME", " ", net.inputs[id].iter().map(counted), out)?;
        write_list("  PRODUCE", " ", net.outputs[id].iter().map(counted), out)?;
    }
    Ok(())
}

fn write_list(keyword: &str, gap: &str, items: impl Iterator<Item: AsRef<str>>, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(keyword.as_bytes())?;
    let mut comma = "";
    for item in items {
        write!(out, "{}{gap}{}", std::mem::replace(&mut comma, ","), item.as_ref())?;
    }
    out.write_all(if comma.is_empty() { b" ;\n" } else { b";\n" })
}

fn label_comment(net: &Net, transition: &Transition, name: &str) -> String {
    let label = match transition.label {
        Label::Visible(label) if &net.symbols[label] == name && !is_silent_name(name) => return String::new(),
        Label::Visible(label) => string_literal(&net.symbols[label]).replace('{', "\\u007b").replace('}', "\\u007d"),
        Label::Silent => "tau".to_owned(),
    };
    format!(" {LABEL_COMMENT} {label} }}")
}

fn names(net: &Net) -> Names<'_> {
    Names::new(&net.symbols, node_names(net).map(|(name, _)| name), |name| {
        let is_allowed = |c: char| !(c.is_whitespace() || is_disruptive(c) || ",;:(){}".contains(c));
        if let Some(rest) = name.strip_prefix("/*") {
            return Some(format!("__{}", names::respell(rest, is_allowed, false).as_deref().unwrap_or(rest)));
        }
        let may_be_reserved = !name.contains(|c: char| c.is_ascii_lowercase() || c.is_ascii_digit());
        names::respell(name, is_allowed, may_be_reserved && RESERVED.split(' ').any(|word| word == name))
    })
}
