//! The source with an arrow from each label to its message, drawn by ariadne.

use std::cmp::Reverse;

use ariadne::{Color, Config, IndexType, Report, ReportKind};

use super::excerpt::Excerpt;
use super::{BOLD, Diagnostic, Severity};
use crate::source::Source;
use crate::support::text::printable;

/// ariadne keeps a record of every line before the one that it shows.
const LAST_LINE: usize = 100_000;

/// ariadne finds lines and columns by counting, so it cannot draw a line whose start is cut off.
pub(super) fn draw(diagnostic: &Diagnostic, excerpts: &[Excerpt], source: &Source) -> Option<String> {
    let [lines] = excerpts else { return None };
    if lines.iter().any(|line| line.is_cut || line.index > LAST_LINE) {
        return None;
    }
    let (mut text, mut labels, mut line_index) = (String::new(), Vec::new(), 0);
    for line in lines {
        text.push_str(&"\n".repeat(line.index - std::mem::replace(&mut line_index, line.index)));
        let mut placed: Vec<_> =
            line.labels.iter().map(|(position, at)| (*position, text.len() + at.start..text.len() + at.end)).collect();
        // The rightmost label comes first, so that no arrows cross.
        placed.sort_by_key(|(_, range)| Reverse(range.start));
        labels.extend(placed);
        text.push_str(&line.text);
    }

    let (name, colour) = (printable(source.name()), colour(diagnostic.severity()));
    let (_, blamed) = labels.iter().find(|(position, _)| *position == 0)?;
    let kind = format!("{}[{}]", diagnostic.severity().name(), diagnostic.code());
    let arrows = labels.iter().zip(0..).map(|((position, range), order)| {
        ariadne::Label::new((&name, range.clone()))
            .with_message(&diagnostic.parts().labels[*position].message)
            .with_color(if *position == 0 { colour } else { Color::Cyan })
            .with_order(order)
    });
    let report = Report::build(ReportKind::Custom(&kind, colour), (&name, blamed.clone()))
        .with_config(Config::new().with_index_type(IndexType::Byte))
        .with_message(format!("{BOLD}{}{BOLD:#}", diagnostic.message()))
        .with_labels(arrows);
    let mut drawing = Vec::new();
    report.finish().write((&name, ariadne::Source::from(text)), &mut drawing).ok()?;
    String::from_utf8(drawing).ok()
}

fn colour(severity: Severity) -> Color {
    match severity {
        Severity::Error => Color::Red,
        Severity::Warning => Color::Yellow,
        Severity::Note => Color::Green,
    }
}
