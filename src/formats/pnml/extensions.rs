//! Time, rates, priorities and guards, which a net is read without.

use super::dialect::Field;
use super::record::Record;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::source::Span;
use crate::support::text::list;

#[derive(Default)]
pub(super) struct Extensions {
    first_priority: Option<String>,
    /// Each kind, and where it first stands.
    ignored: Vec<(&'static str, Span)>,
}

impl Extensions {
    pub(super) fn report(&self, diagnostics: &mut Diagnostics) {
        if let Some(&(_, span)) = self.ignored.first() {
            let kinds = list(self.ignored.iter().map(|(kind, _)| kind.to_string()), "and", 4);
            let message = format!("the net is read without its {kinds}, and so may do more than its author meant");
            diagnostics.push(Diagnostic::new(Code::IgnoredExtension, message).label(span, "first here"));
        }
    }

    pub(super) fn note(&mut self, record: &Record<'_>) {
        let priority = record.get(Field::Priority);
        let differing = priority
            .filter(|priority| self.first_priority.get_or_insert_with(|| priority.text.to_owned()) != priority.text);
        let found = [
            ("timing", record.find(Field::Timed)),
            ("rates", record.find(Field::Rate)),
            ("priorities", differing.map(|priority| priority.span)),
            ("guards", record.find(Field::Guard)),
        ];
        for (kind, span) in found {
            if let Some(span) = span
                && self.ignored.iter().all(|(seen, _)| *seen != kind)
            {
                self.ignored.push((kind, span));
            }
        }
    }
}
