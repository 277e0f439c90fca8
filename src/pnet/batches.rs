//! The tokens that the parser gets, many at a time: the lexer and the parser are each quicker in a loop of their own.

use super::token::Token;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::net::check_memory;
use crate::source::Span;
use crate::support::text::grouped;

const BATCH: usize = 4096;

#[derive(Default)]
pub(super) struct Batch {
    /// Without the comments.
    pub(super) words: Vec<(Token, Span)>,
    pub(super) colour_code: Option<Span>,
    /// Why no batch follows, though the text goes on.
    pub(super) refusal: Option<Diagnostic>,
}

pub(super) fn batches(mut tokens: impl Iterator<Item = (Token, Span)>) -> impl Iterator<Item = Batch> {
    let (mut gauge, mut is_over) = (Gauge::default(), false);
    std::iter::from_fn(move || {
        let batch = (!is_over).then(|| next_batch(&mut tokens, &mut gauge))?;
        is_over = batch.words.len() < BATCH;
        Some(batch)
    })
}

fn next_batch(tokens: &mut impl Iterator<Item = (Token, Span)>, gauge: &mut Gauge) -> Batch {
    let mut batch = Batch { words: Vec::with_capacity(BATCH), ..Batch::default() };
    while batch.words.len() < BATCH
        && let Some((token, span)) = tokens.next()
    {
        if token == Token::ColourCode {
            batch.colour_code.get_or_insert(span);
        }
        if token.is_comment() {
            continue;
        }
        match gauge.admit(token, span) {
            Ok(()) => batch.words.push((token, span)),
            Err(refusal) => return Batch { refusal: Some(refusal), ..batch },
        }
    }
    batch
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
