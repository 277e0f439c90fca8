//! The tokens of Tina's `.net`.

use std::borrow::Cow;

use logos::{Lexer, Logos};

#[derive(Logos, Clone, Copy, Debug, Default, PartialEq, Eq)]
#[logos(skip r"[\s\u{FEFF}]+")]
#[logos(skip(r"#[^\n\r]*", allow_greedy = true))]
pub(super) enum Token {
    /// A name or a number. Tina's manual prints the prime as `’`.
    #[regex(r"[\p{XID_Continue}'’]+", priority = 1)]
    Word,
    #[token("{", |lexer| braced(lexer))]
    Braced,
    UnclosedBrace,
    #[token("net")]
    Net,
    #[token("tr")]
    Transition,
    #[token("pl")]
    Place,
    #[token("lb")]
    Label,
    #[token("pr")]
    Priority,
    #[token("nt")]
    Note,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token("->")]
    Arrow,
    #[token("*")]
    Star,
    #[token("?")]
    Test,
    #[token("?-")]
    Inhibitor,
    #[token("!")]
    Stopwatch,
    #[token("!-")]
    StopwatchInhibitor,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("[")]
    #[token("]")]
    Bracket,
    #[token("<")]
    #[token(">")]
    Comparison,
    #[default]
    Stray,
}

impl Token {
    pub(super) fn is_keyword(self) -> bool {
        matches!(self, Token::Net | Token::Transition | Token::Place | Token::Label | Token::Priority | Token::Note)
    }

    pub(super) fn is_name(self) -> bool {
        matches!(self, Token::Word | Token::Braced)
    }
}

fn braced(lexer: &mut Lexer<'_, Token>) -> Token {
    let mut is_escaped = false;
    let closes = |byte| {
        let closes = byte == b'}' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        closes
    };
    let Some(end) = lexer.remainder().bytes().position(closes) else { return Token::UnclosedBrace };
    lexer.bump(end + 1);
    Token::Braced
}

/// The name that a token stands for.
pub(super) fn value(token: &str) -> Cow<'_, str> {
    let inner = token.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(token);
    if !inner.contains(['\\', '\r']) {
        return inner.into();
    }
    let inner = inner.replace("\r\n", "\n").replace('\r', "\n");
    let mut name = String::new();
    let mut characters = inner.chars().peekable();
    while let Some(c) = characters.next() {
        name.push(characters.next_if(|next| c == '\\' && matches!(next, '{' | '}' | '\\')).unwrap_or(c));
    }
    name.into()
}

/// The token that stands for a name.
pub(super) fn spelling(name: &str) -> Cow<'_, str> {
    let is_word = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'\''));
    if is_word && Token::lexer(name).next() == Some(Ok(Token::Word)) { name.into() } else { in_braces(name).into() }
}

pub(super) fn in_braces(name: &str) -> String {
    format!("{{{}}}", name.replace('\\', "\\\\").replace('{', "\\{").replace('}', "\\}"))
}
