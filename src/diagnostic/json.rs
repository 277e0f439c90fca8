//! One JSON object for each diagnostic.

use serde_json::{Value, json};

use super::{Diagnostic, Label};
use crate::source::Source;

pub(super) fn render(diagnostic: &Diagnostic, source: &Source) -> String {
    let parts = diagnostic.parts();
    let position = source.position(diagnostic.offset());
    let labels = parts.labels.iter().enumerate().map(|(index, label)| label_json(label, index == 0, source));
    let mut object = json!({
        "severity": diagnostic.severity().name(),
        "code": diagnostic.code(),
        "message": parts.message,
        "file": source.name(),
        "line": position.line,
        "column": position.column,
        "labels": labels.collect::<Value>(),
        "notes": parts.notes,
        "help": parts.help,
    });
    if let Some(run) = &parts.run {
        object["trace"] = json!(run);
    }
    format!("{object}\n")
}

fn label_json(label: &Label, primary: bool, source: &Source) -> Value {
    let (start, end) = (source.position(label.span.start()), source.position(label.span.end()));
    json!({
        "message": label.message,
        "primary": primary,
        "line": start.line,
        "column": start.column,
        "end_line": end.line,
        "end_column": end.column,
    })
}
