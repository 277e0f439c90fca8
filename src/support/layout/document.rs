//! A line as a document, which `pretty` lays out.

use pretty::{Arena, DocAllocator, DocBuilder, FmtWrite};

use super::{Line, Mark};

/// Appends `line` to `out`, with `margin` after each break.
pub(super) fn wrap(line: &Line, width: usize, margin: &str, out: &mut String) {
    let mut text = String::new();
    // Writing to a string cannot fail.
    _ = document(line, &Arena::new()).render_raw(width, &mut FmtWrite::new(&mut text));
    out.push_str(&text.replace('\n', &format!("\n{margin}")));
}

fn document<'a>(line: &'a Line, arena: &'a Arena<'a>) -> DocBuilder<'a, Arena<'a>> {
    let mut enclosing = Vec::new();
    let mut doc = arena.nil();
    let mut written = 0;
    for &(offset, mark) in &line.marks {
        doc += arena.text(&line.text[written..offset]);
        written = offset + usize::from(mark.is_break());
        doc = match mark {
            Mark::Open(indent) | Mark::Reopen(indent) => {
                enclosing.push((doc, isize::from(indent), matches!(mark, Mark::Open(_))));
                arena.nil()
            }
            Mark::Close => match enclosing.pop() {
                Some((before, indent, true)) => before + doc.nest(indent).group(),
                Some((before, indent, false)) => before + doc.nest(indent),
                None => doc,
            },
            Mark::Break => doc + arena.line(),
            Mark::SoftBreak => doc + arena.softline(),
            Mark::HardBreak => doc + arena.hardline(),
        };
    }
    doc += arena.text(&line.text[written..]);
    enclosing.into_iter().rfold(doc, |doc, (before, indent, _)| before + doc.nest(indent))
}
