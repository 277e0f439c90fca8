//! Text to tokens, with each contextual keyword decided from its neighbours.

use logos::Logos;

use super::token::{Mistake, Token, Word};
use crate::source::Span;

/// Every token of a text, comments included.
#[derive(Clone)]
pub(crate) struct Tokens<'a> {
    lexer: logos::Lexer<'a, Token>,
    /// The last token that was not a comment.
    previous: Token,
    context: Context,
}

/// What the current statement has come to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Context {
    Other,
    Arcs,
    Claim,
    /// In a claim, but inside so many brackets of a list or an index, where its words are names.
    Names(usize),
}

pub(crate) fn tokens(text: &str) -> Tokens<'_> {
    Tokens { lexer: Token::lexer(text), previous: Token::Semicolon, context: Context::Other }
}

/// The tokens of a text that goes on after an `assert`.
pub(crate) fn claim_tokens(text: &str) -> Tokens<'_> {
    Tokens { lexer: Token::lexer(text), previous: Token::Assert, context: Context::Claim }
}

impl Iterator for Tokens<'_> {
    type Item = (Token, Span);

    #[inline]
    fn next(&mut self) -> Option<(Token, Span)> {
        // Most gaps are one space, for which the lexer would start twice.
        if self.lexer.remainder().starts_with(' ') {
            self.lexer.bump(1);
        }
        let mut token = self.lexer.next()?.unwrap_or(Token::Invalid(Mistake::Stray));
        if self.context == Context::Claim && (token == Token::Identifier || token.is_contextual()) {
            token = self.word_of_claim().map_or_else(|| self.keyword_or_name(token), Token::Word);
        } else if token.is_contextual() {
            token = self.keyword_or_name(token);
        }
        self.context = self.context_after(token);
        if !token.is_comment() {
            self.previous = token;
        }
        Some((token, Span::new(self.lexer.span().start, self.lexer.span().end)))
    }
}

impl Tokens<'_> {
    pub(crate) fn is_in_claim(&self) -> bool {
        matches!(self.context, Context::Claim | Context::Names(_))
    }

    fn context_after(&self, token: Token) -> Context {
        let opens_list = || matches!(self.previous, Token::Word(Word::Tokens | Word::Enabled));
        match (token, self.context) {
            (Token::Transition | Token::Final, _) => Context::Arcs,
            (Token::Assert, _) => Context::Claim,
            (Token::Semicolon | Token::Place | Token::For | Token::If, _) => Context::Other,
            (_, Context::Other | Context::Arcs) => self.context,
            (Token::OpenBracket, Context::Claim) => Context::Names(1),
            (Token::OpenParen, Context::Claim) if opens_list() => Context::Names(1),
            (Token::OpenParen | Token::OpenBracket, Context::Names(depth)) => Context::Names(depth + 1),
            (Token::CloseParen | Token::CloseBracket, Context::Names(1)) => Context::Claim,
            (Token::CloseParen | Token::CloseBracket, Context::Names(depth)) => Context::Names(depth - 1),
            _ => self.context,
        }
    }

    fn keyword_or_name(&self, word: Token) -> Token {
        let has_lists = self.context != Context::Other;
        let after_operand = self.is_after_operand();
        let is_keyword = match (word, self.previous) {
            (Token::Identifier, _) => false,
            (Token::Else, previous) => previous == Token::CloseBrace,
            (Token::Is | Token::As | Token::In | Token::Max, _) => after_operand,
            // Only here may a name be followed by another word: `transition place as ...`.
            (_, Token::Transition | Token::Net | Token::For | Token::ArcFor) => false,
            (Token::Kind(_) | Token::Reset, _) => has_lists && !after_operand && self.operand_follows(),
            (_, Token::Semicolon) | (Token::If, Token::Else) => true,
            (_, Token::OpenBrace | Token::CloseBrace) if !has_lists => true,
            (Token::If, _) if has_lists && !after_operand => self.starts_item() && self.condition_follows(),
            (Token::For, _) if has_lists && !after_operand => self.starts_item() && self.operand_follows(),
            // The statement before lacks its `;`.
            _ => (after_operand || self.starts_item() && !self.is_in_claim()) && self.operand_follows(),
        };
        match word {
            _ if !is_keyword => Token::Identifier,
            Token::For if has_lists && !after_operand => Token::ArcFor,
            Token::If if has_lists && !after_operand => Token::ArcIf,
            keyword => keyword,
        }
    }

    /// A word of claims is a name wherever no keyword could stand.
    fn word_of_claim(&self) -> Option<Word> {
        let word = Word::spelt(self.lexer.slice())?;
        let is_in_expression = matches!(
            self.previous,
            Token::Compare(_) | Token::Plus | Token::Minus | Token::Star | Token::Slash | Token::Percent
        );
        let is_keyword = match self.upcoming() {
            next if word.takes_brackets() => next == Some(Token::OpenParen),
            Some(Token::Colon | Token::OpenBracket) => false,
            _ if self.is_after_operand() => word != Word::Final,
            _ => !is_in_expression && !matches!(self.previous, Token::Until | Token::Through | Token::In),
        };
        is_keyword.then_some(word)
    }

    fn is_after_operand(&self) -> bool {
        match self.previous {
            Token::Word(word) => word.is_operand(),
            Token::Identifier | Token::String | Token::Number | Token::CloseBracket | Token::CloseParen => true,
            _ => false,
        }
    }

    fn starts_item(&self) -> bool {
        match self.previous {
            Token::Colon => self.context == Context::Arcs,
            Token::OpenParen => self.context == Context::Names(1),
            Token::Comma | Token::Arrow | Token::OpenBrace | Token::CloseBrace | Token::Final => true,
            previous => previous == Token::Word(Word::Trace),
        }
    }

    fn condition_follows(&self) -> bool {
        self.operand_follows() || matches!(self.upcoming(), Some(Token::Bang | Token::Minus))
    }

    fn operand_follows(&self) -> bool {
        self.upcoming().is_some_and(|token| {
            token.is_name()
                || token.is_contextual()
                || matches!(token, Token::Invalid(Mistake::UnclosedString | Mistake::BadEscape | Mistake::Fraction))
                || matches!(token, Token::Number | Token::OpenParen | Token::Tau)
        })
    }

    fn upcoming(&self) -> Option<Token> {
        self.lexer.clone().find(|token| !token.is_ok_and(Token::is_comment)).and_then(Result::ok)
    }
}
