//! A net as Tina's text. A silent transition has the label `tau`.

use std::io::{self, Write};

use super::token::{in_braces, spelling};
use crate::diagnostic::{Diagnostics, Rejected};
use crate::formats::Format;
use crate::formats::losses::{Losses, node_names};
use crate::formats::names::{Names, respell};
use crate::formats::silence::is_silent_name;
use crate::net::{ArcKind, Label, Net};
use crate::source::Span;
use crate::support::symbols::Symbol;
use crate::support::text::{is_disruptive, printable};

pub(in crate::formats) fn admit(net: &Net, diagnostics: &mut Diagnostics) -> Result<(), Rejected> {
    let mut losses = Losses { format: Format::Tina, net, diagnostics };
    losses.refuse_arcs(&[ArcKind::Reset])?;
    losses.warn_of_respelling("name", &names(net), node_names(net));
    losses.warn_of_respelling("label", &labels(net), visible_labels(net));
    losses.warn_of_statements();
    Ok(())
}

pub(in crate::formats) fn write(net: &Net, out: &mut dyn Write) -> io::Result<()> {
    let (names, labels) = (names(net), labels(net));
    let title = printable(&net.name);
    // Alone in a file, `net name` would be taken for `.pnet`.
    writeln!(out, "net {}", if net.element_count() == 0 { in_braces(&title).into() } else { spelling(&title) })?;
    for place in &net.places {
        match (spelling(&names[place.name]), place.tokens) {
            (name, 0) => writeln!(out, "pl {name}")?,
            (name, tokens) => writeln!(out, "pl {name} ({tokens})")?,
        }
    }
    for (id, transition) in net.transitions.iter_enumerated() {
        let name = &names[transition.name];
        write!(out, "tr {}", spelling(name))?;
        match transition.label {
            Label::Visible(label) if &labels[label] == name => {}
            Label::Visible(label) => write!(out, " : {}", spelling(&labels[label]))?,
            Label::Silent => write!(out, " : tau")?,
        }
        let mut arrow = " ->";
        for (kind, arc) in net.written_arcs(id) {
            let before = if kind == ArcKind::Output { std::mem::take(&mut arrow) } else { "" };
            write!(out, "{before} {}", spelling(&names[net.places[arc.place].name]))?;
            match (kind, arc.weight) {
                (ArcKind::Read, weight) => write!(out, "?{weight}")?,
                (ArcKind::Inhibitor, weight) => write!(out, "?-{weight}")?,
                (_, 1) => {}
                (_, weight) => write!(out, "*{weight}")?,
            }
        }
        writeln!(out, "{arrow}")?;
    }
    Ok(())
}

fn names(net: &Net) -> Names<'_> {
    Names::new(&net.symbols, node_names(net).map(|(name, _)| name), |name| respell(name, is_allowed, false))
}

fn labels(net: &Net) -> Names<'_> {
    let labels = visible_labels(net).map(|(label, _)| label);
    Names::new(&net.symbols, labels, |label| respell(label, is_allowed, is_silent_name(label)))
}

fn visible_labels(net: &Net) -> impl Iterator<Item = (Symbol, Span)> + Clone {
    net.transitions.iter().filter_map(|transition| match transition.label {
        Label::Visible(label) => Some((label, transition.origin.span)),
        Label::Silent => None,
    })
}

/// Braces have no escapes for the others.
fn is_allowed(c: char) -> bool {
    !is_disruptive(c)
}
