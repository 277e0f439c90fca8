//! The text that `document.rs` gives for a line of ASCII, without building the document.
//!
//! A document costs an allocation for each word, which an output of millions of lines cannot afford.

use super::{Line, Mark};

/// `indents` is scratch space. Text follows every break before its group closes.
pub(super) fn wrap(line: &Line, width: usize, margin: &str, indents: &mut Vec<usize>, out: &mut String) {
    indents.clear();
    // The text before `written` is out, and that up to `limit` fits on the current line.
    let (mut written, mut limit, mut indent) = (0, width, 0);
    let mut marks = line.marks.iter();
    while let Some(&(offset, mark)) = marks.next() {
        let rest = marks.as_slice();
        match mark {
            Mark::Open(_) if let Some(after) = after_flat_group(rest, line.text.len(), limit) => marks = after.iter(),
            Mark::Open(more) | Mark::Reopen(more) => {
                indents.push(indent);
                indent += usize::from(more);
            }
            Mark::Close => indent = indents.pop().unwrap_or(0),
            Mark::SoftBreak if next_break(rest, line.text.len()) <= limit => {}
            Mark::Break | Mark::SoftBreak | Mark::HardBreak => {
                out.push_str(&line.text[written..offset]);
                out.push('\n');
                out.push_str(margin);
                push_spaces(indent, out);
                written = offset + 1;
                limit = (written + width).saturating_sub(indent);
            }
        }
    }
    out.push_str(&line.text[written..]);
}

/// The marks after the group that `marks` start inside, if it fits together with the word that it ends in.
fn after_flat_group(marks: &[(usize, Mark)], end: usize, limit: usize) -> Option<&[(usize, Mark)]> {
    let mut depth = 1;
    for (index, &(offset, mark)) in marks.iter().enumerate() {
        match mark {
            _ if offset > limit => return None,
            Mark::HardBreak => return None,
            Mark::Open(_) | Mark::Reopen(_) => depth += 1,
            Mark::Close if depth == 1 => {
                return Some(&marks[index + 1..]).filter(|after| next_break(after, end) <= limit);
            }
            Mark::Close => depth -= 1,
            Mark::Break | Mark::SoftBreak => {}
        }
    }
    None
}

fn push_spaces(count: usize, out: &mut String) {
    // A copy of constant length needs no call.
    let end = out.len() + count;
    while out.len() < end {
        out.push_str("                ");
    }
    out.truncate(end);
}

fn next_break(marks: &[(usize, Mark)], end: usize) -> usize {
    marks.iter().find(|(_, mark)| mark.is_break()).map_or(end, |&(offset, _)| offset)
}

#[cfg(test)]
#[test]
fn any_line_is_wrapped_as_pretty_wraps_it() {
    use proptest::prelude::*;
    let breaks =
        prop::sample::select(&[Mark::Break, Mark::Break, Mark::SoftBreak, Mark::SoftBreak, Mark::SoftBreak][..]);
    let groups = prop_oneof![4 => (0..9u8).prop_map(Mark::Open), 1 => Just(Mark::Reopen(3)), 5 => Just(Mark::Close)];
    let mark = prop_oneof![20 => breaks, 20 => groups, 1 => Just(Mark::HardBreak)];
    crate::properties::check(3000, prop::collection::vec((mark, 0..14usize), 0..40), |pieces| {
        let mut line = Line::default();
        for (mark, length) in pieces {
            line.marks.push((line.text.len(), mark));
            line.text.extend([if mark.is_break() { " w" } else { "" }, &"w".repeat(length)]);
        }
        let (mut ours, mut theirs) = Default::default();
        wrap(&line, 40, "% ", &mut Vec::new(), &mut ours);
        super::document::wrap(&line, 40, "% ", &mut theirs);
        prop_assert_eq!(ours, theirs);
        Ok(())
    });
}
