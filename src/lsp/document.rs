//! An open text, what the passes make of it, and the protocol's positions in it.

use std::cell::OnceCell;
use std::sync::mpsc::Sender;

use gen_lsp_types::{
    Location, Position, Range, TextDocumentContentChangeEvent as Change, TextEdit, Uri, WorkspaceEdit,
};

use super::Event;
use super::outline::Outline;
use super::proof::Proof;
use crate::compile::compile;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::options::Options;
use crate::pnet;
use crate::read::{ReadOptions, read_despite_assertions};
use crate::source::{Source, Span};

pub(super) struct Document {
    pub(super) uri: Uri,
    pub(super) version: i32,
    pub(super) source: Source,
    pub(super) options: Options,
    diagnostics: OnceCell<Vec<Diagnostic>>,
    outline: OnceCell<Outline>,
    proof: Option<Proof>,
}

impl Document {
    pub(super) fn new(uri: Uri, version: i32, text: String, options: Options) -> Self {
        let source = Source::verbatim(uri.0.as_str(), text);
        Document { uri, version, source, options, diagnostics: OnceCell::new(), outline: OnceCell::new(), proof: None }
    }

    pub(super) fn apply(&mut self, change: Change, version: i32) {
        let text = match change {
            Change::TextDocumentContentChangeWholeDocument(whole) => whole.text,
            Change::TextDocumentContentChangePartial(part) => {
                let (span, old) = (self.span(part.range), self.source.text());
                [&old[..span.start()], &part.text, &old[span.end()..]].concat()
            }
        };
        *self = Document::new(self.uri.clone(), version, text, self.options);
    }

    /// Starts to prove the text's assertions, if it has any. The next change cancels that.
    pub(super) fn prove(&mut self, events: &Sender<Event>) {
        if self.proof.is_none() && self.source.text().contains("assert") {
            let net = read_despite_assertions(&self.source, &ReadOptions::default(), &mut Diagnostics::default());
            let net = net.ok().filter(|net| !net.assertions.is_empty());
            self.proof = net.map(|net| Proof::start(net, events.clone()));
        }
    }

    pub(super) fn collect_proof(&mut self) -> bool {
        self.proof.as_mut().is_some_and(Proof::collect)
    }

    /// What `pnetc check` would say, and what the proof has found.
    pub(super) fn diagnostics(&self) -> impl Iterator<Item = &Diagnostic> {
        self.checked().iter().chain(self.proof.iter().flat_map(Proof::findings))
    }

    fn checked(&self) -> &[Diagnostic] {
        self.diagnostics.get_or_init(|| {
            let mut diagnostics = Diagnostics::default();
            let net = read_despite_assertions(&self.source, &ReadOptions::default(), &mut diagnostics);
            _ = net.and_then(|net| compile(net, &self.options, &mut diagnostics));
            diagnostics.to_vec()
        })
    }

    pub(super) fn outline(&self) -> &Outline {
        self.outline.get_or_init(|| Outline::of(&self.source))
    }

    /// Nothing for a text that does not parse.
    pub(super) fn formatting(&self) -> Option<Vec<TextEdit>> {
        let formatted = pnet::formatted(&self.source, &mut Diagnostics::default()).ok()?;
        let whole = Span::new(0, self.source.text().len());
        Some(if formatted == self.source.text() { Vec::new() } else { vec![self.edit(whole, formatted)] })
    }

    /// The protocol counts columns in UTF-16 units. One past the end of its line means that end.
    pub(super) fn offset(&self, position: Position) -> usize {
        let line = self.source.line_range(position.line as usize);
        let mut units = 0;
        let reached = self.source.text()[line.clone()].char_indices().find(|(_, c)| {
            units += c.len_utf16();
            units > position.character as usize
        });
        reached.map_or(line.end, |(offset, _)| line.start + offset)
    }

    pub(super) fn span(&self, range: Range) -> Span {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        Span::new(start.min(end), start.max(end))
    }

    pub(super) fn range(&self, span: Span) -> Range {
        let position = |offset| {
            let line = self.source.line_index(offset);
            let before = &self.source.text()[self.source.line_range(line).start..offset];
            Position { line: line as u32, character: utf16_length(before) }
        };
        Range { start: position(span.start()), end: position(span.end()) }
    }

    pub(super) fn location(&self, span: Span) -> Location {
        Location { uri: self.uri.clone(), range: self.range(span) }
    }

    pub(super) fn edit(&self, span: Span, new_text: String) -> TextEdit {
        TextEdit { range: self.range(span), new_text }
    }

    pub(super) fn change(&self, edits: Vec<TextEdit>) -> WorkspaceEdit {
        WorkspaceEdit { changes: Some([(self.uri.clone(), edits)].into()), ..WorkspaceEdit::default() }
    }
}

pub(super) fn utf16_length(text: &str) -> u32 {
    (if text.is_ascii() { text.len() } else { text.encode_utf16().count() }) as u32
}
