//! One token of lookahead, for the parsers of LoLA and Tina. Their grammars do not nest.

use logos::{Lexer, Logos};

use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::support::text::quote;

/// The default token stands for text that is no token.
pub(super) struct Cursor<'a, T: Logos<'a>> {
    lexer: Lexer<'a, T>,
    /// `None` at the end of the file.
    pub(super) token: Option<T>,
    /// The token before this one.
    pub(super) behind: Span,
    format: &'static str,
}

impl<'a, T: Logos<'a, Source = str, Extras = ()> + Copy + Default + PartialEq> Cursor<'a, T> {
    pub(super) fn new(text: &'a str, format: &'static str) -> Self {
        let mut cursor = Cursor { lexer: T::lexer(text), token: None, behind: Span::default(), format };
        cursor.advance();
        cursor
    }

    pub(super) fn span(&self) -> Span {
        if self.token.is_none() {
            return Span::at(self.behind.end());
        }
        Span::new(self.lexer.span().start, self.lexer.span().end)
    }

    pub(super) fn text(&self) -> &'a str {
        &self.lexer.source()[self.span().range()]
    }

    /// Passes the token, and returns its text.
    pub(super) fn advance(&mut self) -> &'a str {
        let text = self.text();
        self.behind = self.span();
        self.token = self.lexer.next().map(Result::unwrap_or_default);
        text
    }

    pub(super) fn at(&self, token: T) -> bool {
        self.token == Some(token)
    }

    pub(super) fn eat(&mut self, token: T) -> bool {
        let found = self.at(token);
        if found {
            self.advance();
        }
        found
    }

    pub(super) fn expect(&mut self, token: T, wanted: &str) -> Result<&'a str, Diagnostic> {
        if self.at(token) { Ok(self.advance()) } else { Err(self.expected(wanted)) }
    }

    pub(super) fn expected(&self, wanted: &str) -> Diagnostic {
        let found = if self.token.is_some() { quote(self.text()) } else { "the end of the file".to_owned() };
        Diagnostic::new(Code::Syntax, format!("expected {wanted}, found {found}"))
            .label(self.span(), format!("expected {wanted}"))
            .note(format!("the file is read as {}", self.format))
    }
}
