//! Reads our own `<toolspecific>` elements. An editor may have changed the net and kept them, so
//! each counts only while the plain net around it still agrees.

use foldhash::HashMap;

use super::dialect::{self, Field};
use super::draft::DraftArc;
use super::links::{Link, Links};
use super::record::Record;
use crate::diagnostic::{Diagnostic, Diagnostics, Severity};
use crate::formats::wiring::Wiring;
use crate::net::claim::Assertion;
use crate::net::{Arc, ArcKind, Class, Net, Origin, PlaceId};
use crate::options::Encoding;
use crate::pnet::ClaimReader;
use crate::source::{Source, Span};
use crate::support::symbols::Symbol;

#[derive(Default)]
pub(super) struct Own {
    classes: Vec<(Class, Span)>,
    encoding: Option<(Encoding, Span)>,
    /// Each as it would stand after `assert`.
    assertions: Vec<(String, Span)>,
    /// A place that holds the room left in another, and the id of that other.
    pub(super) rooms: Vec<(PlaceId, Symbol)>,
    loops: Vec<Loop>,
}

/// An input arc that stands for a read arc, and for a plain arc of the weight `taken`.
struct Loop {
    arc: DraftArc,
    read: u32,
    taken: u32,
}

/// Text that we wrote as a JSON string, because XML would have changed it.
pub(super) fn exact(record: &Record<'_>, field: Field) -> Option<String> {
    serde_json::from_str(record.get(field)?.text).ok()
}

/// `None` once an editor has changed the `<name>`.
pub(super) fn exact_label(record: &Record<'_>) -> Option<String> {
    let shown = record.get(Field::Name).map_or("", |name| name.text);
    exact(record, Field::ExactLabel).filter(|label| dialect::as_xml_text(label).trim() == shown)
}

impl Own {
    pub(super) fn note_statements(&mut self, record: &Record<'_>) {
        if let Some(classes) = record.get(Field::Classes) {
            self.classes =
                classes.text.split_whitespace().filter_map(Class::named).map(|class| (class, classes.span)).collect();
        }
        if let Some(name) = record.get(Field::Encoding) {
            self.encoding = Encoding::CHOICES.into_iter().find(|known| known.name() == name.text).zip(Some(name.span));
        }
        self.assertions.extend(record.filled(Field::Assertion).map(|value| (value.text.to_owned(), value.span)));
    }

    pub(super) fn note_arc(&mut self, record: &Record<'_>, arc: DraftArc) -> Option<()> {
        let number = |field| record.get(field)?.text.parse::<u32>().ok();
        let (read, taken) = (number(Field::Read)?, number(Field::Taken).unwrap_or(0));
        (arc.special.is_none() && read > 0 && arc.weight == read.max(taken))
            .then(|| self.loops.push(Loop { arc, read, taken }))
    }

    /// Other tools see a read arc as tokens that are taken and given back. This takes those out again.
    pub(super) fn restore_read_arcs(&self, links: &Links, wiring: &mut Wiring) {
        if self.loops.is_empty() {
            return;
        }
        let ends = |arc: DraftArc| match (links.find(arc.source)?, links.find(arc.target)?) {
            (Link::Place(place), Link::Transition(transition)) => Some((transition, place)),
            _ => None,
        };
        let mut pairs: HashMap<_, Pair> =
            self.loops.iter().filter_map(|it| Some((ends(it.arc)?, Pair::default()))).collect();
        for (side, arcs) in [&wiring.inputs, &wiring.outputs].into_iter().enumerate() {
            for (at, (transition, arc)) in arcs.iter().enumerate() {
                pairs.entry((*transition, arc.place)).and_modify(|pair| pair.sides[side].push(at));
            }
        }
        for &(transition, (kind, arc)) in &wiring.special {
            pairs.entry((transition, arc.place)).and_modify(|pair| pair.is_reset |= kind == ArcKind::Reset);
        }
        for &Loop { arc, read, taken } in &self.loops {
            let Some(Pair { sides: [inputs, outputs], is_reset }) = ends(arc).and_then(|key| pairs.remove(&key)) else {
                continue;
            };
            let given_back = if is_reset { 0 } else { read.saturating_sub(taken) };
            let ([input], true) = (&inputs[..], outputs.len() <= 1) else { continue };
            match outputs.first().map(|&output| &mut wiring.outputs[output].1.weight) {
                Some(given) if *given >= given_back => *given -= given_back,
                None if given_back == 0 => {}
                _ => continue,
            }
            let (transition, plain) = wiring.inputs[*input];
            wiring.inputs[*input].1.weight = taken;
            wiring.add(transition, ArcKind::Read, Arc { weight: read, ..plain });
        }
    }

    pub(super) fn restore_statements(self, net: &mut Net, diagnostics: &mut Diagnostics) {
        (net.classes, net.encoding) = (self.classes, self.encoding);
        if self.assertions.is_empty() {
            return;
        }
        let reader = ClaimReader::new(net);
        for (text, span) in self.assertions {
            let mut faults = Diagnostics::default();
            match reader.read(&Source::verbatim("", text), net, &mut faults) {
                Ok(assertion) => net.assertions.push(Assertion { origin: Some(Origin::at(span)), ..assertion }),
                Err(_) => faults
                    .to_vec()
                    .iter()
                    .filter_map(|fault| at_element(fault, span))
                    .take(1)
                    .for_each(|fault| diagnostics.push(fault)),
            }
        }
    }
}

/// An error in the text of an assertion, whose own spans mean nothing in the XML.
fn at_element(fault: &Diagnostic, span: Span) -> Option<Diagnostic> {
    (fault.severity() == Severity::Error).then(|| {
        Diagnostic::new(fault.parts().code, fault.message())
            .label(span, "in this assertion")
            .help("if the net was edited, change the assertion too, or delete its element")
    })
}

/// The plain arcs between a place and a transition, by their positions among the inputs and the outputs.
#[derive(Default)]
struct Pair {
    sides: [Vec<usize>; 2],
    is_reset: bool,
}
