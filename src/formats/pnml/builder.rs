//! Turns each element of a net into its part of the draft.

use super::amounts::Amounts;
use super::dialect::{self, ArcKind, Element, Field, NodeKind};
use super::draft::{Draft, DraftArc, DraftLabel, DraftPlace, DraftTransition, FinalTokens, Node, Reference};
use super::extensions::Extensions;
use super::record::Record;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::limits;
use crate::net::{Class, Quantity, too_many_elements};
use crate::source::Span;
use crate::support::symbols::Symbol;
use crate::support::text::quote;

pub(super) struct DraftBuilder<'d> {
    pub(super) diagnostics: &'d mut Diagnostics,
    draft: Draft,
    amounts: Amounts,
    extensions: Extensions,
}

impl<'d> DraftBuilder<'d> {
    pub(super) fn new(name: &str, diagnostics: &'d mut Diagnostics) -> Self {
        let draft = Draft { name: name.to_owned(), ..Draft::default() };
        DraftBuilder { diagnostics, draft, amounts: Amounts::default(), extensions: Extensions::default() }
    }

    pub(super) fn finish(self) -> Draft {
        self.extensions.report(self.diagnostics);
        self.draft
    }

    pub(super) fn name_net(&mut self, name: &str) {
        self.draft.name = name.to_owned();
    }

    /// Fails only if the net has grown too large. Other faults are reported, and reading goes on.
    pub(super) fn add(&mut self, element: Element, record: &Record<'_>) -> Result<(), Diagnostic> {
        self.extensions.note(record);
        _ = match element {
            Element::Node(NodeKind::Place) => self.place(record),
            Element::Node(NodeKind::Transition) => self.transition(record),
            Element::Reference(kind) => self.reference(kind, record),
            Element::Arc(_) | Element::TransportArc => self.arc(element, record),
            Element::Name => record.get(Field::Content).map(|name| self.name_net(name.text)),
            _ => self.our_net_extension(record),
        };
        if (self.draft.places.len() + self.draft.transitions.len() + self.draft.arcs.len()) as u64 > limits::ELEMENTS {
            return Err(too_many_elements("the net").label(record.span, "the limit is passed here"));
        }
        Ok(())
    }

    pub(super) fn start_final_marking(&mut self) {
        self.draft.finals.push(Vec::new());
    }

    pub(super) fn add_final_tokens(&mut self, record: &Record<'_>) {
        let tokens = record
            .get(Field::Content)
            .and_then(|value| self.amounts.count(value, Quantity::Tokens, self.diagnostics))
            .unwrap_or(0);
        if let (Some(place), Some(marking)) = (self.id(record, Field::Reference, "idref"), self.draft.finals.last_mut())
        {
            marking.push(FinalTokens { place, tokens, span: record.span });
        }
    }

    fn our_net_extension(&mut self, record: &Record<'_>) -> Option<()> {
        if let Some(name) = exact(record, Field::ExactName) {
            self.draft.name = name;
        }
        let classes = record.get(Field::Classes)?;
        self.draft.assertions =
            classes.text.split_whitespace().filter_map(Class::named).map(|class| (class, classes.span)).collect();
        Some(())
    }

    fn place(&mut self, record: &Record<'_>) -> Option<()> {
        let node = self.node(record)?;
        let tokens = self.amounts.of(record, Field::Tokens, Quantity::Tokens, self.diagnostics).unwrap_or(0);
        let id = self.draft.places.push(DraftPlace { node, tokens });
        if let Some(value) = record.get(Field::Capacity)
            && let Some(capacity @ 1..) = self.amounts.count(value, Quantity::Capacity, self.diagnostics)
        {
            self.draft.capacities.push((id, capacity, value.span));
        }
        let value = record.get(Field::FinalTokens)?;
        let tokens = self.amounts.count(value, Quantity::Tokens, self.diagnostics)?;
        self.draft.final_in_places.push(FinalTokens { place: node.id, tokens, span: value.span });
        Some(())
    }

    fn transition(&mut self, record: &Record<'_>) -> Option<()> {
        if let Some(kind) = record.get(Field::Kind).filter(|kind| dialect::is_choice_transition(kind.text)) {
            self.refuse("an XOR transition", kind.span, "draw one transition for each pair of an input and an output");
        }
        let node = self.node(record)?;
        let shown = record.get(Field::Name).map(|name| name.text);
        let label = match (exact(record, Field::ExactLabel).filter(|label| is_written_as(label, shown)), shown) {
            _ if record.find(Field::Silent).is_some() => DraftLabel::Silent,
            (Some(label), _) => DraftLabel::Visible(self.draft.symbols.intern(&label)),
            (None, Some(name)) if dialect::is_silent_name(name) => DraftLabel::Silent,
            (None, Some(name)) => DraftLabel::Visible(self.draft.symbols.intern(name)),
            (None, None) => DraftLabel::Unnamed,
        };
        self.draft.transitions.push(DraftTransition { node, label });
        Some(())
    }

    fn reference(&mut self, kind: NodeKind, record: &Record<'_>) -> Option<()> {
        let (node, target) = (self.node(record)?, self.id(record, Field::Reference, "ref")?);
        self.draft.references.push(Reference { node, kind, target });
        Some(())
    }

    fn node(&mut self, record: &Record<'_>) -> Option<Node> {
        let id = self.id(record, Field::Id, "id")?;
        let exact = exact(record, Field::ExactName);
        let name = exact.as_deref().or(record.get(Field::Name).map(|name| name.text));
        Some(Node {
            id,
            name: name.map(|name| self.draft.symbols.intern(name)),
            is_exact: exact.is_some(),
            span: record.span,
        })
    }

    fn arc(&mut self, element: Element, record: &Record<'_>) -> Option<()> {
        let mut both_ways = false;
        let spelt = record.filled(Field::Kind).map(|kind| (dialect::arc_kind(kind.text), kind.text));
        let implied = if let Element::Arc(kind) = element { Some((kind, "")) } else { None };
        for (kind, spelling) in spelt.chain(implied) {
            let (what, help) = match kind {
                ArcKind::Plain => continue,
                ArcKind::Read => {
                    both_ways = true;
                    continue;
                }
                ArcKind::Inhibitor => (
                    "an inhibitor arc".into(),
                    "if the place is bounded, test a second place that holds the room left in it",
                ),
                ArcKind::Reset => {
                    ("a reset arc".into(), "if the place is bounded, draw a transition for each number of tokens in it")
                }
                ArcKind::Unknown => (
                    format!("an arc of the unknown kind {}", quote(spelling)),
                    "only plain arcs and read arcs are read",
                ),
            };
            self.refuse(&what, record.span, help);
            return None;
        }
        let field = if record.get(Field::Weight).is_some() { Field::Weight } else { Field::ToolWeight };
        let weight = self.amounts.of(record, field, Quantity::Weight, self.diagnostics).unwrap_or(1);
        let (source, target) = (self.id(record, Field::Source, "source")?, self.id(record, Field::Target, "target")?);
        let arc = DraftArc { source, target, weight, span: record.span };
        if element == Element::TransportArc {
            let through = self.id(record, Field::Through, "transition")?;
            self.draft.arcs.extend([DraftArc { target: through, ..arc }, DraftArc { source: through, ..arc }]);
        } else {
            self.draft.arcs.push(arc);
            self.draft.arcs.extend(both_ways.then_some(DraftArc { source: target, target: source, ..arc }));
        }
        Some(())
    }

    fn id(&mut self, record: &Record<'_>, field: Field, attribute: &str) -> Option<Symbol> {
        let id = record.all(field).next();
        if id.is_none() {
            self.diagnostics.report(Code::BrokenLink, record.span, |code| {
                Diagnostic::new(code, format!("the element lacks its `{attribute}` attribute"))
                    .label(record.span, "here")
            });
        }
        id.map(|id| self.draft.symbols.intern(id.text))
    }

    fn refuse(&mut self, what: &str, span: Span, help: &str) {
        self.diagnostics.report(Code::Unsupported, span, |code| {
            Diagnostic::new(code, format!("{what} is not part of a place/transition net")).label(span, what).help(help)
        });
    }
}

/// Text that we wrote as a JSON string, because XML would have changed it.
fn exact(record: &Record<'_>, field: Field) -> Option<String> {
    serde_json::from_str(record.get(field)?.text).ok()
}

/// False once an editor has changed the `<name>` and kept our extension.
fn is_written_as(exact: &str, shown: Option<&str>) -> bool {
    dialect::as_xml_text(exact).trim() == shown.unwrap_or("")
}
