//! The comment that says which place each value of a thread's parameter stands for.

use super::names::Names;
use crate::ccs::{Term, Vocabulary};
use crate::support::layout::Layout;
use crate::support::text::string_literal;

pub(super) fn write(layout: &mut Layout<'_>, vocabulary: &Vocabulary, names: &Names) {
    let is_thread = |&term: &_| matches!(vocabulary.terms[term], Term::Thread(..));
    let mut threads = vocabulary.terms.indices().filter(is_thread).peekable();
    if threads.peek().is_none() {
        return;
    }
    layout.set_margin("% ");
    layout.text("A thread holds the number of its one marked place, or 0 if none is marked.").end_line();
    for thread in threads {
        layout.open(6).text("  ").text(names.term(thread)).text(": ");
        layout.commas((1u32..).zip(vocabulary.nodes(thread)), |layout, (number, place)| {
            layout.number(number).text(" = ").text(&string_literal(&vocabulary.symbols[place]));
        });
        layout.close().end_line();
    }
    layout.set_margin("");
    layout.end_line();
}
