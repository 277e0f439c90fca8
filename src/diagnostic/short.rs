//! One line for each diagnostic, through codespan-reporting.

use std::ops::Range;

use codespan_reporting::diagnostic as codespan;
use codespan_reporting::files::{Error, Files};
use codespan_reporting::term::{self, Config, DisplayStyle};

use super::Diagnostic;
use super::carets::headline;
use crate::source::Source;
use crate::support::text::printable;

pub(super) fn render(diagnostic: &Diagnostic, source: &Source) -> String {
    // The short style prints a line for each primary label, so it gets exactly one.
    let report =
        headline(diagnostic).with_label(codespan::Label::primary((), diagnostic.offset()..diagnostic.offset()));
    let config = Config { display_style: DisplayStyle::Short, ..Config::default() };
    term::emit_into_string(&config, &OneFile(source), &report).unwrap_or_else(|_| format!("{}\n", diagnostic.message()))
}

/// Lends codespan-reporting our line numbers, so that all renderers agree on them.
struct OneFile<'a>(&'a Source);

impl<'a> Files<'a> for OneFile<'a> {
    type FileId = ();
    type Name = String;
    type Source = &'a str;

    fn name(&self, (): ()) -> Result<String, Error> {
        Ok(printable(self.0.name()))
    }

    fn source(&self, (): ()) -> Result<&'a str, Error> {
        Ok(self.0.text())
    }

    fn line_index(&self, (): (), offset: usize) -> Result<usize, Error> {
        Ok(self.0.line_index(offset))
    }

    fn line_range(&self, (): (), index: usize) -> Result<Range<usize>, Error> {
        Ok(self.0.line_range(index))
    }

    fn column_number(&self, (): (), _line: usize, offset: usize) -> Result<usize, Error> {
        Ok(self.0.position(offset).column)
    }
}
