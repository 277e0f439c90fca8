//! Wraps text with `pretty`, one logical line at a time and in bounded memory.

mod document;
mod one_pass;

use std::io::{self, Write};

/// The column that wrapped text stays within, where it has a place to break.
const WIDTH: usize = 100;
/// How much text gathers before it is laid out, and before it is written.
const CHUNK: usize = 1 << 16;
/// `pretty` lays out so many bytes, which covers any output that a person reads. `one_pass.rs` does the rest.
const PRETTY_BYTES: usize = 1 << 17;

/// A writer of wrapped lines. It holds back the first I/O error until `finish`.
pub(crate) struct Layout<'w> {
    out: &'w mut dyn Write,
    result: io::Result<()>,
    ready: String,
    /// Starts every line, to make it a comment.
    margin: &'static str,
    line: Line,
    must_break: bool,
    wrapped_bytes: usize,
    indents: Vec<usize>,
}

/// A logical line as it would look unbroken.
#[derive(Default)]
struct Line {
    text: String,
    marks: Vec<(usize, Mark)>,
}

/// An instruction at an offset in a line. A break stands on the space that it may replace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mark {
    Open(u8),
    /// Continues a group that an earlier chunk has already broken.
    Reopen(u8),
    Close,
    Break,
    SoftBreak,
    HardBreak,
}

impl Mark {
    fn is_break(self) -> bool {
        matches!(self, Mark::Break | Mark::SoftBreak | Mark::HardBreak)
    }
}

impl<'w> Layout<'w> {
    pub(crate) fn new(out: &'w mut dyn Write) -> Self {
        Layout {
            out,
            result: Ok(()),
            ready: String::new(),
            margin: "",
            line: Line::default(),
            must_break: false,
            wrapped_bytes: 0,
            indents: Vec::new(),
        }
    }

    pub(crate) fn write(out: &'w mut dyn Write, lines: impl FnOnce(&mut Self)) -> io::Result<()> {
        let mut layout = Layout::new(out);
        lines(&mut layout);
        layout.finish()
    }

    pub(crate) fn set_margin(&mut self, margin: &'static str) {
        self.margin = margin;
    }

    #[inline(always)]
    pub(crate) fn text(&mut self, text: &str) -> &mut Self {
        self.line.text.push_str(text);
        self
    }

    pub(crate) fn number(&mut self, number: impl itoa::Integer) -> &mut Self {
        self.text(itoa::Buffer::new().format(number))
    }

    pub(crate) fn repeat(&mut self, text: &str, times: usize) -> &mut Self {
        (0..times).for_each(|_| self.line.text.push_str(text));
        self
    }

    /// Starts a group, whose continuation lines are indented by `indent` more.
    pub(crate) fn open(&mut self, indent: u8) -> &mut Self {
        self.mark(Mark::Open(indent))
    }

    pub(crate) fn close(&mut self) -> &mut Self {
        self.mark(Mark::Close)
    }

    /// A space if the whole group fits on the line, and otherwise a new line.
    pub(crate) fn space(&mut self) -> &mut Self {
        self.break_point(Mark::Break)
    }

    /// A space if the next word fits on the line, and otherwise a new line.
    pub(crate) fn soft_space(&mut self) -> &mut Self {
        self.break_point(Mark::SoftBreak)
    }

    pub(crate) fn hard_break(&mut self) -> &mut Self {
        self.must_break = true;
        self.break_point(Mark::HardBreak)
    }

    /// Writes `items` with commas between them, filling lines.
    pub(crate) fn commas<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T),
    ) -> &mut Self {
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                self.text(",").soft_space();
            }
            write(self, item);
        }
        self
    }

    pub(crate) fn end_line(&mut self) {
        self.end_line_with("");
    }

    /// Ends the line with a remark that has no say in where the line breaks.
    pub(crate) fn end_line_with(&mut self, remark: &str) {
        self.ready.push_str(if self.line.text.is_empty() { self.margin.trim_end() } else { self.margin });
        if self.line.marks.is_empty() || (!self.must_break && self.margin.len() + self.line.text.len() <= WIDTH) {
            self.ready.push_str(&self.line.text);
        } else {
            self.wrap();
        }
        self.ready.push_str(remark);
        self.ready.push('\n');
        self.line.text.clear();
        self.line.marks.clear();
        self.must_break = false;
        if self.ready.len() >= CHUNK {
            self.write_ready();
        }
    }

    pub(crate) fn finish(mut self) -> io::Result<()> {
        self.write_ready();
        self.result
    }

    fn mark(&mut self, mark: Mark) -> &mut Self {
        self.line.marks.push((self.line.text.len(), mark));
        self
    }

    #[inline]
    fn break_point(&mut self, mark: Mark) -> &mut Self {
        if self.line.text.len() < CHUNK {
            return self.mark(mark).text(" ");
        }
        self.spill();
        self
    }

    /// Ends a chunk at a break. Every group that is open by now is far too long for one line.
    #[cold]
    fn spill(&mut self) {
        let mut indents = Vec::new();
        for &(_, mark) in &self.line.marks {
            match mark {
                Mark::Open(indent) | Mark::Reopen(indent) => indents.push(indent),
                Mark::Close => _ = indents.pop(),
                _ => {}
            }
        }
        self.end_line();
        for indent in indents {
            self.mark(Mark::Reopen(indent)).repeat(" ", indent.into());
        }
        self.must_break = true;
    }

    fn wrap(&mut self) {
        let width = WIDTH - self.margin.len();
        self.wrapped_bytes += self.line.text.len();
        // Outside ASCII, offsets do not tell widths.
        if self.wrapped_bytes > PRETTY_BYTES && self.line.text.is_ascii() {
            one_pass::wrap(&self.line, width, self.margin, &mut self.indents, &mut self.ready);
        } else {
            document::wrap(&self.line, width, self.margin, &mut self.ready);
        }
    }

    fn write_ready(&mut self) {
        if self.result.is_ok() {
            self.result = self.out.write_all(self.ready.as_bytes());
        }
        self.ready.clear();
    }
}
