//! Tokens to a syntax tree.

use std::cell::Cell;

use super::lexer::{claim_tokens, tokens};
use super::syntax::Tree;
use super::syntax_error::SyntaxErrors;
use super::token::Token;
use super::tree_builder::TreeBuilder;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::limits;
use crate::net::check_memory;
use crate::source::{Source, Span};
use crate::support::text::grouped;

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
    let (mut gauge, mut colour_code, mut refusal) = (Gauge::default(), None, None);
    // Recovery is slow, and a file with so many mistakes is something else.
    let (mistakes, mut is_cut) = (Cell::new(0), false);
    let text = || if opening.is_some() { claim_tokens(source.text()) } else { tokens(source.text()) };
    let before = diagnostics.clone();
    let mut words = (opening.into_iter().chain(text()).chain(closing))
        .filter(|&(token, span)| {
            colour_code = colour_code.or((token == Token::ColourCode).then_some(span));
            !token.is_comment()
        })
        .take_while(|&(token, span)| {
            refusal = gauge.admit(token, span).err();
            refusal.is_none()
        });
    let input = (std::iter::from_fn(|| next_batch(&mut words)).flatten())
        .take_while(|_| {
            is_cut = mistakes.get() >= limits::SYNTAX_ERRORS;
            !is_cut
        })
        .map(|(token, span)| (span.start(), token, span.end()));
    let mut builder = TreeBuilder::new(SyntaxErrors::new(source, text(), &mistakes, diagnostics));
    let failure = grammar::FileParser::new().parse(&mut builder, input).err();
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

/// The lexer and the parser are each quicker in a loop of their own.
#[inline(never)]
fn next_batch<T>(items: &mut impl Iterator<Item = T>) -> Option<Vec<T>> {
    const BATCH: usize = 512;
    let mut batch = Vec::with_capacity(BATCH);
    batch.extend(items.take(BATCH));
    Some(batch).filter(|batch| !batch.is_empty())
}

/// How deep and how large the tree has become.
#[derive(Default)]
struct Gauge {
    tokens: u64,
    loops: usize,
    parentheses: usize,
}

impl Gauge {
    #[inline]
    fn admit(&mut self, token: Token, span: Span) -> Result<(), Diagnostic> {
        /// What the arrays of the tree can ask for when they next double.
        const BYTES_PER_TOKEN: u64 = 48;
        self.tokens += 1;
        if self.tokens.is_multiple_of(1 << 20) {
            check_memory("the file", self.tokens * BYTES_PER_TOKEN)?;
        }
        match token {
            Token::OpenBrace => self.loops += 1,
            Token::CloseBrace => self.loops = self.loops.saturating_sub(1),
            Token::OpenParen => self.parentheses += 1,
            Token::CloseParen => self.parentheses = self.parentheses.saturating_sub(1),
            Token::Semicolon => self.parentheses = 0,
            _ => {}
        }
        if self.loops.max(self.parentheses) > limits::NESTING { Err(nested_too_deeply(span)) } else { Ok(()) }
    }
}

fn nested_too_deeply(span: Span) -> Diagnostic {
    let message = format!("loops or parentheses nest deeper than the limit of {}", grouped(limits::NESTING));
    Diagnostic::new(Code::TooDeep, message).label(span, "one level too many")
}
