//! The `.net` format of the Tina toolbox, by the grammar in its manual page `formats`.

mod read;
mod token;
mod write;

pub(crate) use read::read;
pub(super) use write::{admit, write};

use super::cursor::Cursor;
use token::Token;

/// `.pnet` has `net NAME` too, but then `;` or `is`. And a line that ends in `;` was meant for `.pnet`.
pub(super) fn recognises(text: &str) -> bool {
    let mut cursor = Cursor::<Token>::new(text, "");
    if cursor.eat(Token::Net) {
        if cursor.at(Token::Braced) {
            return true;
        }
        // Where the name is one that Tina would refuse, such as `a-b`, the error should be ours for Tina.
        let rest = &text[cursor.span().start()..];
        let (name, rest) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
        return !name.contains([';', '/', '"']) && starts_declaration(rest);
    }
    starts_declaration(text)
}

fn starts_declaration(text: &str) -> bool {
    let cursor = Cursor::<Token>::new(text, "");
    let line = || text[cursor.span().start()..].split(['\n', '\r']).next().unwrap_or_default();
    cursor.token.is_some_and(Token::is_keyword) && !line().trim_end().ends_with(';')
}
