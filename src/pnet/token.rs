//! The tokens of `.pnet`.

use logos::{Lexer, Logos};

pub(crate) use super::words::{Temporal, Word};
use crate::net::ArcKind;
use crate::net::claim::Comparison;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[\p{White_Space}\u{200B}\u{FEFF}]+")]
pub(crate) enum Token {
    #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")]
    Identifier,
    #[token("\"", |lexer| string(lexer))]
    String,
    #[regex("[0-9]+")]
    Number,
    #[token("//", line_comment)]
    LineComment,
    #[token("/*", |lexer| block_comment(lexer))]
    BlockComment,
    /// Pasted along from a terminal. It is reported once, and otherwise passed over as a comment is.
    #[regex(r"\x1b\[[0-9;]*[mK]")]
    ColourCode,
    #[token("tau")]
    #[token("τ", priority = 10)]
    Tau,
    #[token("net")]
    Net,
    #[token("is")]
    Is,
    #[token("const")]
    Const,
    #[token("place")]
    Place,
    #[token("max")]
    Max,
    #[token("transition")]
    Transition,
    #[token("as")]
    As,
    #[token("read", |_| ArcKind::Read)]
    #[token("not", |_| ArcKind::Inhibitor)]
    Kind(ArcKind),
    #[token("reset")]
    Reset,
    #[token("final")]
    Final,
    #[token("encoding")]
    Encoding,
    #[token("assert")]
    Assert,
    /// A keyword of claims.
    Word(Word),
    #[token("for")]
    For,
    /// A `for` in a list of arcs. Recovery must not take it for the start of a statement.
    ArcFor,
    #[token("in")]
    In,
    #[token("if")]
    If,
    ArcIf,
    #[token("else")]
    Else,
    #[token(";")]
    Semicolon,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token("=")]
    Equals,
    #[token("->")]
    #[token("→")]
    Arrow,
    #[token("..")]
    Until,
    #[token("..=")]
    Through,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("%")]
    Percent,
    #[token("==", |_| Comparison::Equal)]
    #[token("!=", |_| Comparison::Unequal)]
    #[token("<", |_| Comparison::Less)]
    #[token("<=", |_| Comparison::AtMost)]
    #[token(">", |_| Comparison::Greater)]
    #[token(">=", |_| Comparison::AtLeast)]
    Compare(Comparison),
    #[token("&&")]
    Both,
    #[token("||")]
    Either,
    #[token("!")]
    Bang,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[regex("[“”„‘’«»']", |_| Mistake::WrongQuote)]
    #[regex("=>|-->|[–—−]>|⇒|⟶", |_| Mistake::WrongArrow)]
    #[regex("<->|<=>|↔|⇄", |_| Mistake::TwoWayArrow)]
    #[regex(r"[0-9]+\.[0-9]+", |_| Mistake::Fraction)]
    #[regex(r"\.\.\.|…", |_| Mistake::Ellipsis)]
    #[regex("≤|≥|≠|=<", |_| Mistake::WrongComparison)]
    #[token("#", |lexer| { line_comment(lexer); Mistake::HashComment })]
    Invalid(Mistake),
}

pub(crate) const STATEMENT_KEYWORDS: [&str; 9] =
    ["place", "transition", "assert", "final", "net", "encoding", "const", "for", "if"];

/// Text that is no token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mistake {
    Stray,
    WrongQuote,
    WrongArrow,
    TwoWayArrow,
    Fraction,
    Ellipsis,
    WrongComparison,
    HashComment,
    UnclosedString,
    BadEscape,
    UnclosedComment,
}

impl Token {
    pub(crate) fn is_comment(self) -> bool {
        matches!(self, Token::LineComment | Token::BlockComment | Token::ColourCode)
    }

    pub(crate) fn starts_statement(self) -> bool {
        matches!(self, Token::Net | Token::Const | Token::Place | Token::Transition | Token::Final | Token::For)
            || matches!(self, Token::Encoding | Token::Assert | Token::If)
    }

    /// True for the words that are keywords in some positions and names in others.
    pub(crate) fn is_contextual(self) -> bool {
        self.starts_statement()
            || matches!(self, Token::Is | Token::As | Token::In | Token::ArcFor | Token::ArcIf | Token::Else)
            || matches!(self, Token::Max | Token::Kind(_) | Token::Reset | Token::Word(_))
    }

    pub(crate) fn is_name(self) -> bool {
        matches!(self, Token::Identifier | Token::String)
    }
}

pub(super) fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

fn line_comment(lexer: &mut Lexer<'_, Token>) {
    let rest = lexer.remainder();
    lexer.bump(rest.find(is_line_end).unwrap_or(rest.len()));
}

fn block_comment(lexer: &mut Lexer<'_, Token>) -> Token {
    let end = lexer.remainder().find("*/");
    lexer.bump(end.map_or(lexer.remainder().len(), |end| end + 2));
    if end.is_some() { Token::BlockComment } else { Token::Invalid(Mistake::UnclosedComment) }
}

fn string(lexer: &mut Lexer<'_, Token>) -> Token {
    let rest = lexer.remainder().as_bytes();
    let mut length = 0;
    let mut escapes = false;
    loop {
        match rest[length..] {
            [] | [b'\n' | b'\r', ..] => {
                lexer.bump(length);
                return Token::Invalid(Mistake::UnclosedString);
            }
            [b'"', ..] => break,
            [b'\\', b'"' | b'\\', ..] => length += 2,
            [byte, ..] => {
                escapes |= byte == b'\\';
                length += 1;
            }
        }
    }
    lexer.bump(length + 1);
    if escapes && unescape(lexer.slice()).is_none() { Token::Invalid(Mistake::BadEscape) } else { Token::String }
}

/// The text of a string literal, quotes included in `literal`.
pub(crate) fn unescape(literal: &str) -> Option<String> {
    // JSON would refuse a tab that was typed as it is.
    serde_json::from_str(&literal.replace('\t', "\\t")).ok()
}
