//! Turns each element of a net into its part of the draft.

use std::ops::Range;

use super::amounts::Amounts;
use super::arc_queue::ArcQueue;
use super::components::Shared;
use super::dialect::{self, ArcType, Element, Field, NodeKind};
use super::draft::{
    Draft, DraftArc, DraftLabel, DraftMarking, DraftPlace, DraftTransition, FinalTokens, Node, Reference,
};
use super::own::{exact, exact_label};
use super::positions::{SheetId, Spot};
use super::record::{Record, Value};
use super::unread::{Unread, hidden_nodes};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::formats::silence::is_silent_name;
use crate::formats::wiring::check_size;
use crate::net::{ArcKind, Quantity};
use crate::source::Span;
use crate::support::symbols::Symbol;
use crate::support::text::quote;

pub(super) struct DraftBuilder<'d> {
    pub(super) diagnostics: &'d mut Diagnostics,
    pub(super) amounts: Amounts,
    /// The one of TAPAAL's components that is being read. Its ids are its own, and get its name before them.
    pub(super) component: Option<String>,
    shared: Shared,
    draft: Draft,
    queue: ArcQueue,
    unread: Unread,
    sheets: usize,
}

impl<'d> DraftBuilder<'d> {
    pub(super) fn new(name: &str, shared: Shared, diagnostics: &'d mut Diagnostics) -> Self {
        let draft = Draft { name: name.to_owned(), ..Draft::default() };
        let (amounts, queue, unread) = Default::default();
        DraftBuilder { diagnostics, amounts, component: None, shared, draft, queue, unread, sheets: 0 }
    }

    pub(super) fn finish(mut self) -> Draft {
        self.queue.flush(&mut self.draft);
        self.unread.report(self.diagnostics);
        self.draft
    }

    pub(super) fn name_net(&mut self, name: &str) {
        if self.component.is_none() {
            self.draft.name = name.to_owned();
        }
    }

    pub(super) fn new_sheet(&mut self) -> SheetId {
        self.sheets += 1;
        SheetId::new(self.sheets)
    }

    /// Fails only if the net has grown too large. Other faults are reported, and reading goes on.
    pub(super) fn add(&mut self, element: Element, record: &Record<'_>, sheet: SheetId) -> Result<(), Diagnostic> {
        if element == Element::ToolSpecific {
            self.draft.own.note_statements(record);
            exact(record, Field::ExactName).inspect(|name| self.name_net(name));
            return Ok(());
        }
        self.unread.note_extensions(record);
        if let Some(span) = record.find(Field::Nested) {
            self.diagnostics.report(Code::Subprocess, record.span, |_| hidden_nodes(record.span, span));
        }
        _ = match element {
            Element::Node(NodeKind::Place) => self.place(record, sheet),
            Element::Node(NodeKind::Transition) => self.transition(record, sheet),
            Element::Reference(kind) => self.reference(kind, record),
            Element::Arc(_) | Element::TransportArc => self.arc(element, record),
            _ => record.get(Field::Content).map(|name| self.name_net(name.text)),
        };
        if self.queue.is_full() {
            self.queue.flush(&mut self.draft);
        }
        let arcs = self.draft.arcs.len() + self.queue.len();
        check_size(self.draft.places.len() + self.draft.transitions.len() + arcs, record.span)
    }

    pub(super) fn start_final_marking(&mut self) {
        self.draft.finals.push(DraftMarking::default());
    }

    pub(super) fn add_to_final_marking(&mut self, record: &Record<'_>) {
        let entry = record.find(Field::Reference).and_then(|_| {
            let count = |value| self.amounts.count(value, Quantity::Tokens, self.diagnostics);
            let tokens = record.get(Field::Content).and_then(count).unwrap_or(0);
            Some(FinalTokens { place: self.id(record, Field::Reference, "idref")?, tokens, span: record.span })
        });
        if let Some(marking) = self.draft.finals.last_mut() {
            marking.entries.extend(entry);
            marking.is_meant_empty |= record.find(Field::Empty).is_some();
        }
    }

    fn place(&mut self, record: &Record<'_>, sheet: SheetId) -> Option<()> {
        let node = self.first_copy(NodeKind::Place, record)?;
        let shared = self.shared.find(NodeKind::Place, shown_name(record)).and_then(|shared| shared.tokens.as_ref());
        let tokens = match shared {
            Some((text, span)) => self.amounts.count(Value { text, span: *span }, Quantity::Tokens, self.diagnostics),
            None => self.amounts.of(record, Field::Tokens, Quantity::Tokens, self.diagnostics),
        };
        if tokens.unwrap_or(0) == 0 {
            self.unread.note_tokens(record);
        }
        let id = self.draft.places.push(DraftPlace { node, tokens: tokens.unwrap_or(0) });
        self.draft.place_spots.extend(Spot::of(record, sheet).map(|spot| (id, spot)));
        if let Some(value) = record.get(Field::Capacity)
            && let Some(capacity @ 1..) = self.amounts.count(value, Quantity::Capacity, self.diagnostics)
        {
            self.draft.capacities.push((id, capacity, value.span));
        } else {
            self.unread.note_capacity(record);
        }
        if let Some(other) = record.get(Field::RoomOf) {
            self.draft.own.rooms.push((id, self.draft.symbols.intern(other.text)));
        }
        let value = record.get(Field::FinalTokens)?;
        let tokens = self.amounts.count(value, Quantity::Tokens, self.diagnostics)?;
        self.draft.final_in_places.entries.push(FinalTokens { place: node.id, tokens, span: value.span });
        Some(())
    }

    fn transition(&mut self, record: &Record<'_>, sheet: SheetId) -> Option<()> {
        if let Some(kind) = record.get(Field::Kind).filter(|kind| dialect::is_choice_transition(kind.text)) {
            self.refuse("an XOR transition", kind.span, "draw one transition for each pair of an input and an output");
        }
        self.unread.note_kind(record, dialect::is_choice_transition);
        let node = self.first_copy(NodeKind::Transition, record)?;
        let label = match (exact_label(record), record.get(Field::Name).map(|name| name.text)) {
            _ if record.find(Field::Silent).is_some() => DraftLabel::Silent,
            (Some(label), _) => DraftLabel::Visible(self.draft.symbols.intern(&label)),
            (None, Some(name)) if is_silent_name(name) => DraftLabel::Silent,
            (None, Some(name)) => DraftLabel::Visible(self.intern_like(node.name, name)),
            (None, None) => DraftLabel::Unnamed,
        };
        let id = self.draft.transitions.push(DraftTransition { node, label });
        self.draft.transition_spots.extend(Spot::of(record, sheet).map(|spot| (id, spot)));
        if dialect::is_combined_operator(record.get(Field::OperatorType)?.text) {
            self.draft.operators.push((self.draft.symbols.intern(record.get(Field::OperatorId)?.text), id));
        }
        Some(())
    }

    fn reference(&mut self, kind: NodeKind, record: &Record<'_>) -> Option<()> {
        let (node, target) = (self.node(record)?, self.id(record, Field::Reference, "ref")?);
        self.draft.references.push(Reference { node, kind, target });
        Some(())
    }

    /// The node, unless an earlier component has shared it. Then this copy becomes a reference.
    fn first_copy(&mut self, kind: NodeKind, record: &Record<'_>) -> Option<Node> {
        let node = self.node(record)?;
        let Some(shared) = self.shared.find(kind, shown_name(record)) else { return Some(node) };
        let target = *shared.first.get_or_insert(node.id);
        self.draft.references.extend((target != node.id).then_some(Reference { node, kind, target }));
        (target == node.id).then_some(node)
    }

    fn node(&mut self, record: &Record<'_>) -> Option<Node> {
        let id = self.id(record, Field::Id, "id")?;
        let exact = exact(record, Field::ExactName);
        let name = exact.as_deref().or(record.get(Field::Name).map(|name| name.text));
        let name = name.map(|name| self.intern_like(Some(id), name));
        Some(Node { id, name, is_exact: exact.is_some(), span: record.span })
    }

    /// A name is mostly its id again, and a comparison is quicker than a look-up.
    fn intern_like(&mut self, likely: Option<Symbol>, text: &str) -> Symbol {
        likely.filter(|&symbol| &self.draft.symbols[symbol] == text).unwrap_or_else(|| self.draft.symbols.intern(text))
    }

    fn arc(&mut self, element: Element, record: &Record<'_>) -> Option<()> {
        let special = self.special_kind(element, record)?;
        if special.is_none() {
            self.unread
                .note_kind(record, |kind| kind.is_empty() || dialect::is_true(kind) || dialect::is_special(kind));
        }
        let field = if record.get(Field::Weight).is_some() { Field::Weight } else { Field::ToolWeight };
        let weight = match special {
            Some(ArcKind::Reset) => Some(1),
            _ => self.amounts.of(record, field, Quantity::Weight, self.diagnostics),
        };
        if weight.is_none() {
            self.unread.note_weight(record);
        }
        // PIPE lists no token on an inhibitor arc.
        let weight = weight.unwrap_or(1).max(u32::from(special == Some(ArcKind::Inhibitor)));
        let (source, target) = (self.end(record, Field::Source, "source")?, self.end(record, Field::Target, "target")?);
        let arc = |source, target| DraftArc { source, target, special, weight, span: record.span };
        if element == Element::TransportArc {
            let through = self.end(record, Field::Through, "transition")?;
            self.queue.push(arc(source, through.clone()));
            self.queue.push(arc(through, target));
            return Some(());
        }
        self.queue.push(arc(source, target));
        record.get(Field::Read)?;
        self.queue.flush(&mut self.draft);
        self.draft.own.note_arc(record, *self.draft.arcs.last()?)
    }

    /// `Some(None)` for a plain arc, and `None` for one that is refused.
    fn special_kind(&mut self, element: Element, record: &Record<'_>) -> Option<Option<ArcKind>> {
        let mut special = if let Element::Arc(ArcType::Special(kind)) = element { Some(kind) } else { None };
        for spelling in record.filled(Field::Kind) {
            let what = match (dialect::arc_type(spelling.text), special) {
                (ArcType::Unknown, _) => format!("an arc of the unknown kind {}", quote(spelling.text)),
                (ArcType::Special(kind), Some(other)) if kind != other => {
                    format!("{} that is also {}", other.in_words(), kind.in_words())
                }
                (ArcType::Special(kind), _) => {
                    special = Some(kind);
                    continue;
                }
                (ArcType::Plain, _) => continue,
            };
            self.refuse(&what, record.span, "an arc is plain, or one of `read`, `inhibitor` and `reset`");
            return None;
        }
        Some(special)
    }

    fn id(&mut self, record: &Record<'_>, field: Field, attribute: &str) -> Option<Symbol> {
        let id = self.required(record, field, attribute)?;
        Some(match &self.component {
            Some(component) => self.draft.symbols.intern(&format!("{component}.{id}")),
            None => self.draft.symbols.intern(id),
        })
    }

    fn end(&mut self, record: &Record<'_>, field: Field, attribute: &str) -> Option<Range<usize>> {
        let id = self.required(record, field, attribute)?;
        Some(self.queue.hold(self.component.as_deref(), id))
    }

    fn required<'r>(&mut self, record: &'r Record<'_>, field: Field, attribute: &str) -> Option<&'r str> {
        let value = record.all(field).next();
        if value.is_none() {
            self.diagnostics.report(Code::BrokenLink, record.span, |code| {
                Diagnostic::new(code, format!("the element lacks its `{attribute}` attribute"))
                    .label(record.span, "here")
            });
        }
        value.map(|value| value.text)
    }

    fn refuse(&mut self, what: &str, span: Span, help: &str) {
        self.diagnostics.report(Code::Unsupported, span, |code| {
            Diagnostic::new(code, format!("{what} is not part of a place/transition net")).label(span, what).help(help)
        });
    }
}

fn shown_name<'r>(record: &'r Record<'_>) -> &'r str {
    record.get(Field::Name).or_else(|| record.get(Field::Id)).map_or("", |name| name.text)
}
