//! Warns of what may change a net's behaviour, and is not read.

use super::dialect::Field;
use super::record::{Record, Value};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::formats::ignored::Ignored;
use crate::source::Span;

#[derive(Default)]
pub(super) struct Unread {
    first_priority: Option<String>,
    ignored: Ignored,
    /// Each kind of field in an unknown spelling, and where it first stands.
    odd: Vec<(Field, Span)>,
}

impl Unread {
    pub(super) fn note_extensions(&mut self, record: &Record<'_>) {
        if let Some(priority) = record.get(Field::Priority)
            && self.first_priority.get_or_insert_with(|| priority.text.to_owned()) != priority.text
        {
            self.ignored.note("priorities", priority.span);
        }
        for (kind, field) in
            [("timing", Field::Timed), ("rates", Field::Rate), ("guards", Field::Guard), ("channels", Field::Channel)]
        {
            if let Some(span) = record.find(field) {
                self.ignored.note(kind, span);
            }
        }
    }

    /// For a place that is read as empty.
    pub(super) fn note_tokens(&mut self, record: &Record<'_>) {
        self.note(record, Field::OddTokens, |value| !value.eq_ignore_ascii_case("true"));
    }

    /// For a place that is read without a capacity.
    pub(super) fn note_capacity(&mut self, record: &Record<'_>) {
        self.note(record, Field::OddCapacity, |value| value.parse::<u32>().is_ok_and(|capacity| capacity > 0));
    }

    /// For an arc that states no weight.
    pub(super) fn note_weight(&mut self, record: &Record<'_>) {
        self.note(record, Field::OddWeight, |value| value.parse::<u32>().is_ok_and(|weight| weight > 1));
    }

    pub(super) fn note_kind(&mut self, record: &Record<'_>, matters: fn(&str) -> bool) {
        self.note(record, Field::OddKind, matters);
    }

    fn note(&mut self, record: &Record<'_>, field: Field, matters: impl Fn(&str) -> bool) {
        if let Some(Value { span, .. }) = record.all(field).find(|value| matters(value.text))
            && self.odd.iter().all(|(seen, _)| *seen != field)
        {
            self.odd.push((field, span));
        }
    }

    pub(super) fn report(&self, diagnostics: &mut Diagnostics) {
        self.ignored.report(diagnostics);
        for &(field, span) in &self.odd {
            let (what, help) = match field {
                Field::OddTokens => ("tokens", "write them as `<initialMarking><text>1</text></initialMarking>`"),
                Field::OddCapacity => ("a capacity", "write it as `<capacity><text>2</text></capacity>`"),
                Field::OddWeight => ("a weight", "write it as `<inscription><text>2</text></inscription>`"),
                _ => ("a type", "write it as in `<type value=\"inhibitor\"/>`, directly in the element"),
            };
            let message = format!("what looks like {what} is not read: its spelling or its tool is unknown");
            let warning = Diagnostic::new(Code::IgnoredExtension, message).label(span, "first here");
            diagnostics.push(warning.help(format!("if that is what it means, {help}")));
        }
    }
}

/// `outer` is the element that holds the node or the arc at `span`.
pub(super) fn hidden_nodes(outer: Span, span: Span) -> Diagnostic {
    Diagnostic::new(Code::Subprocess, "the nodes and arcs inside this element are left out")
        .label(outer, "neither a net nor a page")
        .label(span, "the first of them")
        .help("if they belong to the net, move them into the `<net>` or a `<page>`")
}

pub(super) fn subprocess(span: Span) -> Diagnostic {
    Diagnostic::new(Code::Subprocess, "a subprocess is left out, and its transition stays one action")
        .label(span, "the net of the subprocess")
        .help("to check its steps too, draw them in the main net")
}
