//! Diagnostics for a person: a headline, the source with its labels, and advice.

use std::fmt::Write;

use super::excerpt::excerpts;
use super::{BOLD, Code, Diagnostic, Look, arrows, carets};
use crate::source::Source;
use crate::support::text::{counted, printable};

/// A mined net can have dozens of class violations with one remedy. So many are shown in full,
const VIOLATIONS_IN_FULL: usize = 2;
/// and so many get at least a line.
const VIOLATIONS_LISTED: usize = 12;
const PROSE_WIDTH: usize = 100;

pub(super) fn render(diagnostics: &[Diagnostic], source: &Source, look: Look) -> String {
    let mut out = String::new();
    let mut violations = Vec::new();
    // An assertion in a loop tends to fail alike in every round.
    let is_same_assertion = |one: &Diagnostic, next: &Diagnostic| {
        one.parts().code == Code::Refuted
            && one.code() == next.code()
            && one.span().is_some()
            && one.parts().labels.first() == next.parts().labels.first()
    };
    for alike in diagnostics.chunk_by(is_same_assertion) {
        let [diagnostic, others @ ..] = alike else { continue };
        if diagnostic.parts().code.is_class_violation() {
            violations.push(diagnostic);
            if violations.len() > VIOLATIONS_IN_FULL {
                continue;
            }
        }
        write_in_full(&mut out, diagnostic, source, look);
        others.iter().for_each(|other| write_line(&mut out, other, source));
        out.extend(others.first().map(|_| '\n'));
    }
    for violation in violations.iter().take(VIOLATIONS_LISTED).skip(VIOLATIONS_IN_FULL) {
        write_line(&mut out, violation, source);
    }
    if violations.len() > VIOLATIONS_LISTED {
        let more = counted(violations.len() - VIOLATIONS_LISTED, "more class violation");
        _ = writeln!(out, "... and {more}; the message format `short` lists them");
    }
    // A long name is cut with this.
    if look == Look::Ascii { out.replace('…', "...") } else { out }
}

fn headline(diagnostic: &Diagnostic) -> String {
    let severity = diagnostic.severity();
    let style = severity.style().bold();
    format!("{style}{}[{}]{style:#}{BOLD}: {}{BOLD:#}", severity.name(), diagnostic.code(), diagnostic.message())
}

fn write_line(out: &mut String, diagnostic: &Diagnostic, source: &Source) {
    _ = writeln!(out, "{}: {}", source.locate(diagnostic.offset()), headline(diagnostic));
}

fn write_in_full(out: &mut String, diagnostic: &Diagnostic, source: &Source, look: Look) {
    if let Some(drawing) = draw(diagnostic, source, look) {
        drawing.trim_end().lines().for_each(|line| _ = writeln!(out, "{}", line.trim_end()));
    } else {
        _ = writeln!(out, "{}", headline(diagnostic));
        if !matches!(diagnostic.parts().code, Code::FileAccess | Code::Usage | Code::MisleadingName) {
            _ = writeln!(out, "  {BOLD}file{BOLD:#}: {}", printable(source.name()));
        }
    }
    for note in &diagnostic.parts().notes {
        write_prose(out, "note", note);
    }
    if let Some(help) = &diagnostic.parts().help {
        write_prose(out, "help", help);
    }
    out.push('\n');
}

/// `None` for a diagnostic without labels.
fn draw(diagnostic: &Diagnostic, source: &Source, look: Look) -> Option<String> {
    diagnostic.span()?;
    let excerpts = excerpts(&diagnostic.parts().labels, source, look);
    let with_arrows = (look == Look::Unicode).then(|| arrows::draw(diagnostic, &excerpts, source));
    with_arrows.flatten().or_else(|| carets::draw(diagnostic, &excerpts, source, look))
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
