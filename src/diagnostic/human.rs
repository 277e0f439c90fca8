//! Diagnostics for a person at a terminal. ariadne draws the source and its labels.

use std::fmt::Write;

use anstream::adapter::strip_str;
use anstyle::{Ansi256Color, AnsiColor, Style};
use ariadne::{Color, Config, FnCache, Report, ReportKind};

use super::excerpt::{Excerpt, excerpts};
use super::{Code, Diagnostic, Severity};
use crate::source::Source;
use crate::support::text::{counted, printable};

/// A mined net can have dozens of class violations with one remedy. So many are shown in full,
const VIOLATIONS_IN_FULL: usize = 2;
/// and so many get at least a line.
const VIOLATIONS_LISTED: usize = 12;
const PROSE_WIDTH: usize = 100;
const BOLD: Style = Style::new().bold();
/// The grey of ariadne's frame.
const MARGIN: Style = Ansi256Color(246).on_default();

pub(super) fn render(diagnostics: &[Diagnostic], source: &Source) -> String {
    let mut out = String::new();
    let mut violations = Vec::new();
    for diagnostic in diagnostics {
        if diagnostic.parts().code.is_class_violation() {
            violations.push(diagnostic);
            if violations.len() > VIOLATIONS_IN_FULL {
                continue;
            }
        }
        write_in_full(&mut out, diagnostic, source);
    }
    for violation in violations.iter().take(VIOLATIONS_LISTED).skip(VIOLATIONS_IN_FULL) {
        _ = writeln!(out, "{}: {}", source.locate(violation.offset()), headline(violation));
    }
    if violations.len() > VIOLATIONS_LISTED {
        let more = counted(violations.len() - VIOLATIONS_LISTED, "more class violation");
        _ = writeln!(out, "... and {more}; `--message-format short` lists them");
    }
    out
}

fn colours(severity: Severity) -> (AnsiColor, Color) {
    match severity {
        Severity::Error => (AnsiColor::Red, Color::Red),
        Severity::Warning => (AnsiColor::Yellow, Color::Yellow),
        Severity::Note => (AnsiColor::Green, Color::Green),
    }
}

fn headline(diagnostic: &Diagnostic) -> String {
    let severity = diagnostic.severity();
    let style = colours(severity).0.on_default().bold();
    format!("{style}{}[{}]{style:#}{BOLD}: {}{BOLD:#}", severity.name(), diagnostic.code(), diagnostic.message())
}

fn write_in_full(out: &mut String, diagnostic: &Diagnostic, source: &Source) {
    _ = writeln!(out, "{}", headline(diagnostic));
    if diagnostic.span().is_some() {
        write_excerpts(out, diagnostic, source);
    } else if !matches!(diagnostic.parts().code, Code::FileAccess | Code::Usage | Code::MisleadingName) {
        _ = writeln!(out, "  {BOLD}file{BOLD:#}: {}", printable(source.name()));
    }
    for note in &diagnostic.parts().notes {
        write_prose(out, "note", note);
    }
    if let Some(help) = &diagnostic.parts().help {
        write_prose(out, "help", help);
    }
    out.push('\n');
}

/// ariadne counts lines and columns within an excerpt, so the true ones are put in here.
fn write_excerpts(out: &mut String, diagnostic: &Diagnostic, source: &Source) {
    let labels = &diagnostic.parts().labels;
    let excerpts = excerpts(labels, source);
    let last_line = labels.iter().map(|label| source.line_index(label.span.start()) + 1).max().unwrap_or(1);
    let width = last_line.to_string().len() + 1;
    let mut upcoming = excerpts.iter();
    let mut first_line = 0;
    // Its first line is ariadne's own headline.
    for line in draw(diagnostic, &excerpts).lines().skip(1) {
        let (gutter, rest) = line.split_at(line.find(['╭', '├', '│', '┆', '╯']).unwrap_or(0));
        _ = match strip_str(gutter).to_string().trim().parse::<usize>() {
            Ok(number) => write!(out, "{MARGIN}{:>width$} ", first_line + number),
            Err(_) => write!(out, "{MARGIN}{}", if rest.starts_with('╯') { "─" } else { " " }.repeat(width + 1)),
        };
        if let Some((before, after)) = rest.split_once(ExcerptId::MARKER)
            && let Some(excerpt) = upcoming.next()
        {
            first_line = excerpt.first_line;
            let foremost = excerpt.labels.iter().map(|(index, _)| *index).min().unwrap_or(0);
            let bracket = after.split_once(' ').map_or("", |(_, bracket)| bracket);
            _ = writeln!(out, "{before}{} {bracket}", source.locate(labels[foremost].span.start()));
        } else {
            _ = writeln!(out, "{}", rest.trim_end());
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct ExcerptId(usize);

impl ExcerptId {
    /// Excerpts and messages hold no control characters, so this can only be a location.
    const MARKER: char = '\u{1}';
}

impl std::fmt::Display for ExcerptId {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_char(Self::MARKER)
    }
}

fn draw(diagnostic: &Diagnostic, excerpts: &[Excerpt]) -> String {
    let mut report = Report::build(ReportKind::Error, (ExcerptId(0), 0..0)).with_config(Config::new());
    let mut order = 0;
    for (id, excerpt) in excerpts.iter().enumerate() {
        // On one line, the rightmost label comes first, so that no arrows cross.
        let mut labels: Vec<_> = excerpt.labels.iter().collect();
        let line_of = |column| excerpt.text.chars().take(column).filter(|&c| c == '\n').count();
        labels.sort_by_cached_key(|(_, range)| (line_of(range.start), std::cmp::Reverse(range.start)));
        for (index, range) in labels {
            let colour = if *index == 0 { colours(diagnostic.severity()).1 } else { Color::Cyan };
            let label = ariadne::Label::new((ExcerptId(id), range.clone()));
            report.add_label(
                label.with_message(&diagnostic.parts().labels[*index].message).with_color(colour).with_order(order),
            );
            order += 1;
        }
    }
    let texts =
        excerpts.iter().enumerate().map(|(id, excerpt)| (ExcerptId(id), ariadne::Source::from(excerpt.text.as_str())));
    let cache = FnCache::new(|id: &ExcerptId| Err::<&str, _>(*id)).with_sources(texts.collect());
    let mut drawing = Vec::new();
    // Writing to memory cannot fail.
    _ = report.finish().write(cache, &mut drawing);
    String::from_utf8_lossy(&drawing).into_owned()
}

/// Wraps at spaces outside backticks, so that a command can be copied whole.
fn write_prose(out: &mut String, heading: &str, prose: &str) {
    const INDENT: &str = "       ";
    _ = write!(out, "  {BOLD}{heading}{BOLD:#}:");
    let mut column = INDENT.len();
    let mut in_code = false;
    let words = prose.split(|c| {
        in_code ^= c == '`';
        c == ' ' && !in_code
    });
    for word in words {
        let width = 1 + word.chars().count();
        if column > INDENT.len() && column + width > PROSE_WIDTH {
            _ = write!(out, "\n{INDENT}");
            column = INDENT.len();
        }
        _ = write!(out, " {word}");
        column += width;
    }
    out.push('\n');
}
