//! Input files as text, and positions in them.

mod decode;
mod span;

use std::ops::{Index, Range};
use std::sync::OnceLock;

pub(crate) use decode::Flaw;
pub(crate) use span::Span;

use crate::limits;

/// The decoded text of a `.pnet` or PNML file, and the name that messages call it by.
///
/// ```
/// let source = pnetc::Source::new("lamp.pnet", "place off = 1;");
/// let net = pnetc::read(&source, &pnetc::ReadOptions::default(), &mut pnetc::Diagnostics::default())?;
/// assert_eq!(net.name(), "lamp");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Source {
    name: String,
    text: String,
    flaw: Option<Flaw>,
    line_starts: OnceLock<Vec<u32>>,
}

/// A line and a column, both from 1. Columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    pub(crate) line: usize,
    pub(crate) column: usize,
}

impl Source {
    /// Decodes the contents of a file. A fault in the bytes is reported by [`read`](crate::read).
    ///
    /// ```
    /// let source = pnetc::Source::new("order.pnet", std::fs::read("samples/order.pnet")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(name: impl Into<String>, contents: impl Into<Vec<u8>>) -> Self {
        let contents = contents.into();
        if contents.len() as u64 > limits::FILE_BYTES {
            return Source::too_large(name);
        }
        let (text, flaw) = decode::decode(contents);
        Source { flaw, ..Source::verbatim(name, text) }
    }

    /// Text that an editor has decoded, and whose offsets must not shift.
    pub(crate) fn verbatim(name: impl Into<String>, text: String) -> Self {
        Source { name: name.into(), text, flaw: None, line_starts: OnceLock::new() }
    }

    /// Stands for a file that is not worth reading.
    pub(crate) fn too_large(name: impl Into<String>) -> Self {
        Source { flaw: Some(Flaw::TooLarge), ..Source::verbatim(name, String::new()) }
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    /// The file's name without folder and extension, which names a net that has no name.
    pub(crate) fn stem(&self) -> &str {
        let stem = std::path::Path::new(&self.name).file_stem().and_then(|stem| stem.to_str());
        stem.unwrap_or("net").trim_matches(['<', '>'])
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn flaw(&self) -> Option<&Flaw> {
        self.flaw.as_ref()
    }

    pub(crate) fn is_xml(&self) -> bool {
        self.text.trim_start().starts_with('<')
    }

    /// The line that holds `offset`, from 0.
    pub(crate) fn line_index(&self, offset: usize) -> usize {
        self.line_starts().partition_point(|&start| start as usize <= offset) - 1
    }

    /// The bytes of a line without its line end. Past the last line, the end of the text.
    pub(crate) fn line_range(&self, index: usize) -> Range<usize> {
        let start_of = |index| self.line_starts().get(index).map_or(self.text.len(), |&start: &u32| start as usize);
        let start = start_of(index);
        start..start + self.text[start..start_of(index + 1)].trim_end_matches(['\r', '\n']).len()
    }

    pub(crate) fn position(&self, offset: usize) -> Position {
        let offset = self.text.floor_char_boundary(offset);
        let index = self.line_index(offset);
        let before = &self.text[self.line_range(index).start..offset];
        Position { line: index + 1, column: before.chars().count() + 1 }
    }

    /// `file:line:column`.
    pub(crate) fn locate(&self, offset: usize) -> String {
        let Position { line, column } = self.position(offset);
        format!("{}:{line}:{column}", crate::support::text::printable(&self.name))
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let bytes = self.text.as_bytes();
            let ends = memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|&at| !bytes[at..].starts_with(b"\r\n"));
            std::iter::once(0).chain(ends.map(|at| at as u32 + 1)).collect()
        })
    }
}

impl Index<Span> for Source {
    type Output = str;

    fn index(&self, span: Span) -> &str {
        &self.text[span.range()]
    }
}
