//! Prints sums, prefixes and parallel compositions, in the notation of any target.

use super::balance::parentheses;
use super::names::Names;
use crate::ccs::{Action, Copies, Process, Summand, Term, TermId};
use crate::support::layout::Layout;

pub(super) struct Notation {
    pub(super) nil: &'static str,
    pub(super) dot: &'static str,
    pub(super) parallel: &'static str,
    pub(super) is_balanced: bool,
    /// Writes `X^3` for `X | X | X`.
    pub(super) has_powers: bool,
}

pub(super) struct Equations<'a, F> {
    pub(super) process: &'a Process,
    pub(super) names: &'a Names,
    pub(super) notation: Notation,
    pub(super) write_action: F,
}

impl<F: Fn(&mut Layout<'_>, Action)> Equations<'_, F> {
    /// Defines every constant, each on a line that starts with `keyword`.
    pub(super) fn write_definitions(&self, layout: &mut Layout<'_>, keyword: &str) {
        let process = self.process;
        let named: Vec<TermId> = process.sums.keys().filter(|&term| !process.is_inline(term)).collect();
        // The optimiser's terms come process by process. One of several equations is set apart by empty lines.
        let owner = |&term: &TermId| process.main.partition_point(|first| first.term <= term);
        let is_apart = |equations: &[TermId]| self.is_optimised() && process.main.len() > 1 && equations.len() > 1;
        let mut runs = named.chunk_by(|one, other| !self.is_optimised() || owner(one) == owner(other)).peekable();
        let mut has_paragraphs = false;
        while let Some(run) = runs.next() {
            for &term in run {
                layout.open(2).text(keyword).text(self.names.term(term)).text(" = ");
                self.write_sum(layout, term);
                layout.text(";").close().end_line();
            }
            has_paragraphs |= is_apart(run);
            if runs.peek().map_or(has_paragraphs, |next| is_apart(run) || is_apart(next)) {
                layout.end_line();
            }
        }
    }

    fn is_optimised(&self) -> bool {
        matches!(self.process.vocabulary.terms.first(), Some(Term::State(..)))
    }

    fn write_sum(&self, layout: &mut Layout<'_>, term: TermId) {
        let summands = &self.process.sums[term];
        if summands.is_empty() {
            layout.text(self.notation.nil);
        }
        for (index, summand) in summands.iter().enumerate() {
            if index > 0 {
                layout.space().text("+ ");
            }
            self.grouped(layout, index, summands.len(), |layout| self.write_summand(layout, summand));
        }
    }

    /// It recurses only as deep as `optimise/inline.rs` nests terms.
    fn write_operand(&self, layout: &mut Layout<'_>, term: TermId) {
        match &self.process.sums[term] {
            _ if !self.process.is_inline(term) => _ = layout.text(self.names.term(term)),
            [only] => self.write_summand(layout, only),
            _ => {
                layout.text("(").open(0);
                self.write_sum(layout, term);
                layout.text(")").close();
            }
        }
    }

    fn write_summand<'s>(&'s self, layout: &mut Layout<'_>, mut summand: &'s Summand) {
        layout.open(4);
        for prefixes in 1.. {
            (self.write_action)(layout, summand.action);
            layout.text(self.notation.dot.trim_end());
            // A chain of prefixes is one word, until it grows long. The optimiser keeps its own within a line.
            if self.notation.dot.ends_with(' ') || (prefixes % 6 == 0 && !self.is_optimised()) {
                layout.soft_space();
            }
            match self.process.continuations[summand.next] {
                [only] if self.process.is_inline(only.term) && self.process.sums[only.term].len() == 1 => {
                    summand = &self.process.sums[only.term][0];
                }
                ref parts => {
                    self.write_parallel(layout, parts, true);
                    break;
                }
            }
        }
        layout.close();
    }

    /// Leaves out every `0`: CAAL never gets rid of a named one. An `operand` binds tighter than `|`.
    pub(super) fn write_parallel(&self, layout: &mut Layout<'_>, parts: &[Copies], is_operand: bool) {
        let has_powers = self.notation.has_powers;
        let written = self.process.running(parts).flat_map(|part| {
            std::iter::repeat_n(part, if has_powers && part.count > 3 { 1 } else { part.count as usize })
        });
        let length = written.clone().count();
        let (open, close) = match length {
            0 => (self.notation.nil, ""),
            2.. if is_operand => ("(", ")"),
            _ => ("", ""),
        };
        layout.text(open);
        for (index, part) in written.enumerate() {
            if index > 0 {
                layout.soft_space().text(self.notation.parallel);
            }
            self.grouped(layout, index, length, |layout| self.write_operand(layout, part.term));
            if has_powers && part.count > 3 {
                layout.text("^").number(part.count);
            }
        }
        layout.text(close);
    }

    fn grouped(&self, layout: &mut Layout<'_>, index: usize, length: usize, write: impl FnOnce(&mut Layout<'_>)) {
        let (opening, closing) = if self.notation.is_balanced { parentheses(index, length) } else { (0, 0) };
        layout.repeat("(", opening);
        write(layout);
        layout.repeat(")", closing);
    }
}
