//! Diagnostics as data, which the page lays out.

use serde_json::{Value, json};

use super::edition::harmless;
use crate::diagnostic::{Diagnostic, Label};
use crate::source::Source;
use crate::support::text::printable;

/// Characters on each side of what a label marks, and of that itself.
const CONTEXT: usize = 70;

pub(super) fn list(diagnostics: &[Diagnostic], source: &Source) -> Value {
    diagnostics.iter().map(|diagnostic| describe(diagnostic, source)).collect()
}

pub(super) fn describe(diagnostic: &Diagnostic, source: &Source) -> Value {
    let parts = diagnostic.parts();
    json!({
        "severity": diagnostic.severity().name(),
        "code": diagnostic.code(),
        "message": printable(&parts.message),
        "labels": parts.labels.iter().map(|label| excerpt(label, source)).collect::<Value>(),
        "notes": parts.notes.iter().map(|note| printable(note)).collect::<Value>(),
        "help": parts.help.as_deref().map(printable),
    })
}

/// The first line that the label marks: before the mark, the mark, and after it.
fn excerpt(label: &Label, source: &Source) -> Value {
    let (text, position) = (source.text(), source.position(label.span.start()));
    let line = source.line_range(position.line - 1);
    let [start, end] =
        [label.span.start(), label.span.end()].map(|at| text.floor_char_boundary(at.clamp(line.start, line.end)));
    let before = text[line.start..start].trim_start();
    let before = &before[before.char_indices().rev().nth(CONTEXT).map_or(0, |(at, _)| at)..];
    let parts = [before, &text[start..end], &text[end..line.end]].map(|part| harmless(part.chars().take(CONTEXT + 1)));
    json!({ "line": position.line, "column": position.column, "excerpt": parts, "message": printable(&label.message) })
}
