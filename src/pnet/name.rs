//! Between a name and its spelling in `.pnet`.

use std::borrow::Cow;

use logos::Logos;

use super::token::{Token, Word, unescape};
use crate::support::text::string_literal;

/// The name that an identifier or a string token stands for.
pub(crate) fn value(token: &str) -> Cow<'_, str> {
    match token.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        None => token.into(),
        Some(inner) if !inner.contains('\\') => inner.into(),
        Some(inner) => unescape(token).map_or(inner.into(), Cow::Owned),
    }
}

/// `name` as a person would type it: `fork[2]` bare, `"Pick goods"` in quotes.
pub(crate) fn spelling(name: &str) -> Cow<'_, str> {
    if is_identifier(stem(name)) { name.into() } else { string_literal(name).into() }
}

/// `name` without the indices at its end.
pub(crate) fn stem(mut name: &str) -> &str {
    while let Some((before, index)) = name.strip_suffix(']').and_then(|rest| rest.rsplit_once('[')) {
        if !index.parse::<u32>().is_ok_and(|number| number.to_string() == index) {
            break;
        }
        name = before;
    }
    name
}

pub(crate) fn is_identifier(text: &str) -> bool {
    let mut lexer = Token::lexer(text);
    let is_word =
        lexer.next().and_then(Result::ok).is_some_and(|token| token == Token::Identifier || token.is_contextual());
    is_word && lexer.span() == (0..text.len())
}

/// The same inside `assert`, where more words are keywords.
pub(crate) fn spelling_in_claim(name: &str) -> Cow<'_, str> {
    if Word::spelt(name).is_some() { string_literal(name).into() } else { spelling(name) }
}
