//! Cuts the labelled lines out of a source. ariadne and codespan-reporting would print a line of any
//! length and any control character in it, so they only ever see these excerpts.

use std::ops::Range;

use super::{Label, Look};
use crate::source::Source;
use crate::support::text::{is_disruptive, prefix};

/// The most characters shown of one line.
const WINDOW: usize = 110;
/// How many of them come before the first label, when the line must be cut.
const LEAD: usize = 24;

/// Lines in order, each at most once. Labels far apart on one long line need an excerpt each.
pub(super) type Excerpt = Vec<Line>;

/// What is shown of a line.
pub(super) struct Line {
    /// From 0.
    pub(super) index: usize,
    pub(super) text: String,
    /// Whether the start of the line is missing.
    pub(super) is_cut: bool,
    /// The position of each label in its diagnostic, and its bytes in `text`.
    pub(super) labels: Vec<(usize, Range<usize>)>,
    /// The bytes of the source that are shown.
    shown: Range<usize>,
    /// Where each of their characters starts in `text`, and where the last one ends.
    offsets: Vec<usize>,
    reaches_line_end: bool,
}

pub(super) fn excerpts(labels: &[Label], source: &Source, look: Look) -> Vec<Excerpt> {
    let mut order: Vec<usize> = (0..labels.len()).collect();
    order.sort_by_key(|&position| labels[position].span);
    let mut lines: Vec<Line> = Vec::new();
    for position in order {
        let span = labels[position].span;
        let index = source.line_index(span.start());
        let start = source.text().floor_char_boundary(span.start().min(source.line_range(index).end));
        let known = lines.pop_if(|line| line.index == index && line.shows(start));
        let mut line = known.unwrap_or_else(|| Line::around(start, index, source, look));
        let (from, to) = (line.offset(source, start), line.offset(source, span.end()));
        line.labels.push((position, from..to.max(line.text.ceil_char_boundary(from + 1))));
        lines.push(line);
    }
    let mut excerpts: Vec<Excerpt> = Vec::new();
    for line in lines {
        match excerpts.last_mut().filter(|excerpt| excerpt.last().is_some_and(|last| last.index < line.index)) {
            Some(excerpt) => excerpt.push(line),
            None => excerpts.push(vec![line]),
        }
    }
    excerpts
}

impl Line {
    fn around(focus: usize, index: usize, source: &Source, look: Look) -> Self {
        let (ellipsis, replacement) = if look == Look::Ascii { ("...", '?') } else { ("…", '\u{fffd}') };
        let (all, whole) = (source.text(), source.line_range(index));
        let fits = prefix(&all[whole.clone()], WINDOW).len() == whole.len();
        let lead = all[whole.start..focus].char_indices().nth_back(LEAD).filter(|_| !fits);
        let start = whole.start + lead.map_or(0, |(offset, _)| offset);
        let shown = start..start + prefix(&all[start..whole.end], WINDOW).len();
        let (is_cut, reaches_line_end) = (start > whole.start, shown.end == whole.end);

        let mut text = String::from(if is_cut { ellipsis } else { "" });
        let mut offsets = vec![text.len()];
        for c in all[shown.clone()].chars() {
            text.push(if c != '\t' && is_disruptive(c) { replacement } else { c });
            offsets.push(text.len());
        }
        // The space gives a label at the end of the line something to stand under.
        text.push_str(if reaches_line_end { " " } else { ellipsis });
        Line { index, text, is_cut, labels: Vec::new(), shown, offsets, reaches_line_end }
    }

    fn shows(&self, offset: usize) -> bool {
        self.reaches_line_end || offset + LEAD < self.shown.end
    }

    /// Where a byte of the source is in `text`.
    fn offset(&self, source: &Source, offset: usize) -> usize {
        let end = source.text().floor_char_boundary(offset.clamp(self.shown.start, self.shown.end));
        self.offsets[source.text()[self.shown.start..end].chars().count()]
    }
}
