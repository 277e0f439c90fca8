//! The source with carets under each label, as rustc shows it, drawn by codespan-reporting.

use std::io::{self, Write};
use std::ops::Range;

use anstyle::{AnsiColor, Style};
use codespan_reporting::diagnostic::{self as codespan, LabelStyle};
use codespan_reporting::files::{Error, Files};
use codespan_reporting::term::{self, Chars, Config, WriteStyle};

use super::excerpt::Excerpt;
use super::{BOLD, Diagnostic, Look, Severity};
use crate::source::Source;
use crate::support::text::printable;

pub(super) fn draw(diagnostic: &Diagnostic, excerpts: &[Excerpt], source: &Source, look: Look) -> Option<String> {
    let (mut sheets, mut report) = (Sheets { source, sheets: Vec::new() }, headline(diagnostic));
    for excerpt in excerpts {
        let mut sheet = Sheet::default();
        for line in excerpt {
            let start = sheet.add_line(line.index, &line.text);
            for (position, range) in &line.labels {
                let label = &diagnostic.parts().labels[*position];
                let style = if *position == 0 { LabelStyle::Primary } else { LabelStyle::Secondary };
                let shown = codespan::Label::new(style, sheets.sheets.len(), start + range.start..start + range.end);
                sheet.columns.push((shown.range.start, source.position(label.span.start()).column));
                report.labels.push(shown.with_message(&label.message));
            }
        }
        sheets.sheets.push(sheet);
    }
    let chars = if look == Look::Ascii { Chars::ascii() } else { Chars::box_drawing() };
    let mut canvas = Canvas { text: Vec::new(), severity: diagnostic.severity() };
    term::emit_to_write_style(&mut canvas, &Config { chars, ..Config::default() }, &sheets, &report).ok()?;
    String::from_utf8(canvas.text).ok()
}

pub(super) fn headline<FileId>(diagnostic: &Diagnostic) -> codespan::Diagnostic<FileId> {
    let severity = match diagnostic.severity() {
        Severity::Error => codespan::Severity::Error,
        Severity::Warning => codespan::Severity::Warning,
        Severity::Note => codespan::Severity::Note,
    };
    codespan::Diagnostic::new(severity).with_code(diagnostic.code()).with_message(diagnostic.message())
}

/// Each excerpt as a file of its own, with the line and column numbers of the source.
struct Sheets<'a> {
    source: &'a Source,
    sheets: Vec<Sheet>,
}

#[derive(Default)]
struct Sheet {
    text: String,
    /// The bytes of each line in `text`, and its index in the source.
    lines: Vec<(Range<usize>, usize)>,
    /// Where each label starts in `text`, and its column in the source.
    columns: Vec<(usize, usize)>,
}

impl Sheet {
    /// Gives the offset of the line.
    fn add_line(&mut self, index: usize, text: &str) -> usize {
        // codespan-reporting would show one line between two labels, but puts a mark in place of two.
        let is_after_gap = self.lines.last().is_some_and(|(_, last)| last + 1 < index);
        let mut start = 0;
        for text in ["", ""].into_iter().filter(|_| is_after_gap).chain([text]) {
            start = self.text.len();
            self.text.extend([text, "\n"]);
            self.lines.push((start..self.text.len(), index));
        }
        start
    }

    fn line(&self, index: usize) -> Result<&(Range<usize>, usize), Error> {
        self.lines.get(index).ok_or(Error::LineTooLarge { given: index, max: self.lines.len() })
    }
}

impl<'a> Files<'a> for Sheets<'a> {
    type FileId = usize;
    type Name = String;
    type Source = &'a str;

    fn name(&self, _: usize) -> Result<String, Error> {
        Ok(printable(self.source.name()))
    }

    fn source(&'a self, sheet: usize) -> Result<&'a str, Error> {
        Ok(&self.sheets[sheet].text)
    }

    fn line_index(&self, sheet: usize, offset: usize) -> Result<usize, Error> {
        Ok(self.sheets[sheet].lines.partition_point(|(range, _)| range.end <= offset))
    }

    fn line_range(&self, sheet: usize, index: usize) -> Result<Range<usize>, Error> {
        Ok(self.sheets[sheet].line(index)?.0.clone())
    }

    fn line_number(&self, sheet: usize, index: usize) -> Result<usize, Error> {
        Ok(self.sheets[sheet].line(index)?.1 + 1)
    }

    fn column_number(&self, sheet: usize, _line: usize, offset: usize) -> Result<usize, Error> {
        Ok(self.sheets[sheet].columns.iter().find(|(start, _)| *start == offset).map_or(1, |(_, column)| *column))
    }
}

/// Text with our colours, which the caller strips where they are not wanted.
struct Canvas {
    text: Vec<u8>,
    severity: Severity,
}

impl Canvas {
    fn set(&mut self, style: Style) -> io::Result<()> {
        write!(self, "{}{style}", anstyle::Reset)
    }
}

impl Write for Canvas {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.text.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

const MARGIN: Style = AnsiColor::Blue.on_default();

impl WriteStyle for Canvas {
    fn set_header(&mut self, _: codespan::Severity) -> io::Result<()> {
        self.set(self.severity.style().bold())
    }

    fn set_header_message(&mut self) -> io::Result<()> {
        self.set(BOLD)
    }

    fn set_line_number(&mut self) -> io::Result<()> {
        self.set(MARGIN)
    }

    fn set_note_bullet(&mut self) -> io::Result<()> {
        self.set(MARGIN)
    }

    fn set_source_border(&mut self) -> io::Result<()> {
        self.set(MARGIN)
    }

    fn set_label(&mut self, _: codespan::Severity, style: LabelStyle) -> io::Result<()> {
        self.set(if style == LabelStyle::Primary { self.severity.style() } else { AnsiColor::Cyan.on_default() })
    }

    fn reset(&mut self) -> io::Result<()> {
        self.set(Style::new())
    }
}
