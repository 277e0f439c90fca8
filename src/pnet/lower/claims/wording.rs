//! The text of a claim, apart from its file.

use crate::pnet::lexer::claim_tokens;
use crate::pnet::lower::evaluate::Evaluator;
use crate::pnet::syntax::{AssertionSyntax, Step};
use crate::source::Span;

/// The claim on one line and without comments: with the value of every constant, and with only those that vary in a loop.
pub(super) fn texts(syntax: &AssertionSyntax, evaluator: &Evaluator<'_>) -> [String; 2] {
    let (claim, start) = (&evaluator.source[syntax.span], syntax.span.start());
    let steps = &evaluator.tree.steps.raw;
    // Operands come in the order of the text, and an operator never starts after its last operand.
    let first = steps.partition_point(|(_, span)| span.end() <= start);
    let inside = steps[first..].iter().take_while(|(_, span)| span.end() <= syntax.span.end());
    let mut constants = inside.filter(|(step, _)| *step == Step::Constant).map(|&(_, span)| span).peekable();

    let (mut texts, mut end) = ([String::new(), String::new()], 0);
    for (_, span) in claim_tokens(claim).filter(|(token, _)| !token.is_comment()) {
        let word = &claim[span.range()];
        let is_constant = constants.next_if_eq(&Span::new(start + span.start(), start + span.end())).is_some();
        let value = evaluator.scope.get(word).and_then(|binding| binding.value).filter(|_| is_constant).map(literal);
        let gap = if span.start() > end { " " } else { "" };
        texts[0].extend([gap, value.as_deref().unwrap_or(word)]);
        texts[1].extend([gap, value.as_deref().filter(|_| evaluator.scope.varies(word)).unwrap_or(word)]);
        end = span.end();
    }
    texts
}

/// A number in the language has no sign, and 32 bits.
fn literal(value: i64) -> String {
    match value {
        0..=0xFFFF_FFFF => value.to_string(),
        -0xFFFF_FFFF..0 => format!("({value})"),
        _ => format!("({} * 65536 * 65536 + {})", value >> 32, value & 0xFFFF_FFFF),
    }
}
