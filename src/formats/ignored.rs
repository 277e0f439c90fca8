//! Time, rates, priorities and guards, which a net is read without.

use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::source::Span;
use crate::support::text::list;

/// Each kind, and where it first stands.
#[derive(Default)]
pub(super) struct Ignored(Vec<(&'static str, Span)>);

impl Ignored {
    pub(super) fn note(&mut self, kind: &'static str, span: Span) {
        if self.0.iter().all(|(seen, _)| *seen != kind) {
            self.0.push((kind, span));
        }
    }

    pub(super) fn report(&self, diagnostics: &mut Diagnostics) {
        if let Some(&(_, span)) = self.0.first() {
            let kinds = list(self.0.iter().map(|(kind, _)| kind.to_string()), "and", self.0.len());
            let message = format!("the net is read without its {kinds}, and so may do more than its author meant");
            diagnostics.push(Diagnostic::new(Code::IgnoredExtension, message).label(span, "first here"));
        }
    }
}
