//! Tokens to a syntax tree.

use std::cell::Cell;

use super::batches::{Batch, batches};
use super::lexer::{claim_tokens, tokens};
use super::syntax::Tree;
use super::syntax_error::SyntaxErrors;
use super::token::Token;
use super::tree_builder::TreeBuilder;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::limits;
use crate::source::{Source, Span};
use crate::support::overlap;

const BYTES_FOR_TWO_CORES: usize = 1 << 18;
const BATCHES_AHEAD: usize = 16;

lalrpop_util::lalrpop_mod!(
    // lalrpop copies the grammar's imports into modules that do not need them all.
    #[allow(clippy::all, unused_imports)]
    grammar,
    "/pnet.rs"
);

/// Parses as much as it can. A tree with errors leaves out the statements that have them.
pub(crate) fn parse(source: &Source, diagnostics: &mut Diagnostics) -> Tree {
    parse_between(None, None, source, diagnostics)
}

/// Parses a text that is one assertion, with or without its `assert` and its `;`.
pub(super) fn parse_claim(source: &Source, diagnostics: &mut Diagnostics) -> Tree {
    let words = || tokens(source.text()).filter(|(token, _)| !token.is_comment());
    let closing = match words().last() {
        Some((Token::Semicolon, _)) => None,
        last => Some((Token::Semicolon, Span::at(last.map_or(0, |(_, span)| span.end())))),
    };
    match words().next() {
        Some((Token::Assert, _)) => parse_between(None, closing, source, diagnostics),
        _ => parse_between(Some((Token::Assert, Span::at(0))), closing, source, diagnostics),
    }
}

fn parse_between(
    opening: Option<(Token, Span)>,
    closing: Option<(Token, Span)>,
    source: &Source,
    diagnostics: &mut Diagnostics,
) -> Tree {
    let (mut colour_code, mut refusal) = (None, None);
    // Recovery is slow, and a file with so many mistakes is something else.
    let (mistakes, mut is_cut) = (Cell::new(0), false);
    let text = || if opening.is_some() { claim_tokens(source.text()) } else { tokens(source.text()) };
    let before = diagnostics.clone();
    let mut builder = TreeBuilder::new(SyntaxErrors::new(source, text(), &mistakes, diagnostics));
    let mut parse = |batches: &mut dyn Iterator<Item = Batch>| {
        let words = batches.flat_map(|batch| {
            (colour_code, refusal) = (colour_code.or(batch.colour_code), batch.refusal);
            batch.words
        });
        let input = words.take_while(|_| {
            is_cut = mistakes.get() >= limits::SYNTAX_ERRORS;
            !is_cut
        });
        grammar::FileParser::new()
            .parse(&mut builder, input.map(|(token, span)| (span.start(), token, span.end())))
            .err()
    };
    let batches = || batches(opening.into_iter().chain(text()).chain(closing));
    let failure = match source.text().len() {
        ..BYTES_FOR_TWO_CORES => parse(&mut batches()),
        _ => overlap::read_ahead(batches(), BATCHES_AHEAD, parse),
    };
    let mut tree = builder.finish(failure);
    let is_refused = refusal.is_some();
    if let Some(refusal) = refusal {
        // The parser saw the file end here, so what it has to say is beside the point.
        (*diagnostics, tree) = (before, Tree::default());
        diagnostics.push(refusal);
    }
    if let Some(span) = colour_code {
        let error = Diagnostic::new(Code::Syntax, "the text holds a terminal's colour codes").label(span, "the first");
        diagnostics.push(error.help("copy it again without colours, or from the file itself"));
    }
    if is_cut {
        diagnostics.give_up();
    }
    tree.is_torn |= is_cut || is_refused;
    tree
}
