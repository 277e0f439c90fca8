//! The tokens of LoLA.

use logos::{FilterResult, Lexer, Logos};

#[derive(Logos, Clone, Copy, Debug, Default, PartialEq, Eq)]
#[logos(skip r"[\s\u{FEFF}]+")]
pub(super) enum Token {
    /// A name or a number, which can be a name too.
    #[regex(r"([^,;:(){}\s\u{FEFF}/]|/[^,;:(){}\s\u{FEFF}*])[^,;:(){}\s\u{FEFF}]*|/", priority = 1)]
    Word,
    #[token("PLACE")]
    Place,
    #[token("SAFE")]
    Safe,
    #[token("MARKING")]
    Marking,
    #[token("TRANSITION")]
    Transition,
    #[token("WEAK")]
    #[token("STRONG")]
    Fairness,
    #[token("FAIR")]
    Fair,
    #[token("CONSUME")]
    Consume,
    #[token("PRODUCE")]
    Produce,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token(";")]
    Semicolon,
    #[token("{", |lexer| pass(lexer, braced_length))]
    #[token("/*", |lexer| pass(lexer, |rest| Some(rest.find("*/")? + 2)))]
    UnclosedComment,
    #[default]
    Stray,
}

fn pass(lexer: &mut Lexer<'_, Token>, length: fn(&str) -> Option<usize>) -> FilterResult<(), ()> {
    let Some(length) = length(lexer.remainder()) else { return FilterResult::Emit(()) };
    lexer.bump(length);
    FilterResult::Skip
}

/// A comment ends at the last `}` of its line, unless it is complete before another one opens there.
/// Without any on its line, it ends at the next, as in the tools around LoLA.
fn braced_length(rest: &str) -> Option<usize> {
    let (mut depth, mut end) = (1isize, None);
    for (at, byte) in rest.bytes().enumerate() {
        match byte {
            b'{' if depth <= 0 => break,
            b'{' => depth += 1,
            b'}' => (depth, end) = (depth - 1, Some(at + 1)),
            b'\n' | b'\r' if end.is_some() => break,
            _ => {}
        }
    }
    end
}
