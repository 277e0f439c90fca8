//! Tells formats apart by how a file starts. No valid `.pnet` file starts as another format does.

use std::path::Path;

use super::{Format, foreign, lola, tina};
use crate::diagnostic::Diagnostic;
use crate::pnet::lexer::tokens;
use crate::source::Source;

/// The format of a file, or the error for one that is known not to be read.
pub(crate) fn detect(source: &Source) -> Result<Format, Diagnostic> {
    let text = source.text();
    if source.is_xml() {
        Ok(Format::Pnml)
    } else if let Some(error) = foreign::in_text(text) {
        Err(error)
    } else if lola::recognises(text) {
        Ok(Format::Lola)
    } else if tina::recognises(text) {
        Ok(Format::Tina)
    } else {
        Ok(by_extension(source).filter(|_| !may_be_pnet(text)).unwrap_or(Format::Pnet))
    }
}

/// For a file that is broken from its first word, this says whose errors will help.
fn by_extension(source: &Source) -> Option<Format> {
    let extension = Path::new(source.name()).extension()?;
    [Format::Lola, Format::Tina].into_iter().find(|format| extension.eq_ignore_ascii_case(format.extensions()[0]))
}

fn may_be_pnet(text: &str) -> bool {
    let first = tokens(text).find(|(token, _)| !token.is_comment());
    // Tina has `net` too, but no `;`.
    first.is_none_or(|(token, span)| token.starts_statement() && (&text[span.range()] != "net" || text.contains(';')))
}
