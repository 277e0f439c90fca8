//! Says in words what the parser expected.

use std::cell::Cell;
use std::convert::Infallible;

use lalrpop_util::ParseError;

use super::hints::{Scene, hint, mistake};
use super::lexer::Tokens;
use super::syntax::{Head, HeadKind};
use super::token::Token;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::source::{Source, Span};
use crate::support::text::{list, quote};

pub(super) type Failure = ParseError<usize, Token, Infallible>;

pub(super) struct SyntaxErrors<'a> {
    source: &'a Source,
    diagnostics: &'a mut Diagnostics,
    /// A second pass over the tokens, which only errors advance. It finds what stood before one.
    behind: std::iter::Peekable<Tokens<'a>>,
    previous: Option<(Token, Span)>,
    /// The keyword of the statement that `previous` is in.
    statement: Option<Token>,
    count: &'a Cell<usize>,
}

impl<'a> SyntaxErrors<'a> {
    pub(super) fn new(
        source: &'a Source,
        tokens: Tokens<'a>,
        count: &'a Cell<usize>,
        diagnostics: &'a mut Diagnostics,
    ) -> Self {
        let statement = tokens.is_in_claim().then_some(Token::Assert);
        SyntaxErrors { source, diagnostics, behind: tokens.peekable(), previous: None, statement, count }
    }

    /// For a mistake that the grammar lets through.
    pub(super) fn add(&mut self, code: Code, span: Span, word: impl FnOnce(&Source) -> Diagnostic) {
        self.diagnostics.report(code, span, |_| word(self.source));
    }

    pub(super) fn report(&mut self, failure: Failure, open_head: Option<Head>) {
        let (token, span, expected) = match failure {
            ParseError::UnrecognizedToken { token: (start, token, end), expected } => {
                (Some(token), Span::new(start, end), expected)
            }
            ParseError::ExtraToken { token: (start, token, end) } => (Some(token), Span::new(start, end), Vec::new()),
            ParseError::UnrecognizedEof { location, expected } => (None, Span::at(location), expected),
            ParseError::InvalidToken { location } => (None, Span::at(location), Vec::new()),
        };
        let earlier = self.count.replace(self.count.get() + 1);
        // Recovery may have skipped the `{` that this one closes, and with it the `if` of an `else`.
        let is_echo =
            matches!(token, Some(Token::CloseBrace | Token::Else)) && expected.iter().any(|it| it == "\"place\"");
        if earlier > 0 && is_echo {
            return;
        }
        let SyntaxErrors { source, behind, previous, statement, .. } = self;
        self.diagnostics.report(Code::Syntax, span, |_| {
            while let Some(next) = behind.next_if(|(_, next)| next.start() < span.start()) {
                *previous = Some(next).filter(|(token, _)| !token.is_comment()).or(*previous);
                *statement = Some(next.0).filter(|token| token.starts_statement()).or(*statement);
            }
            let next = behind.clone().map(|(token, _)| token).filter(|token| !token.is_comment()).nth(1);
            word(&Scene { source, token, span, expected, previous: *previous, next, statement: *statement }, open_head)
        });
    }
}

fn word(scene: &Scene<'_>, open_head: Option<Head>) -> Diagnostic {
    let Scene { source, token, span, .. } = *scene;
    if let Some(Token::Invalid(kind)) = token {
        return mistake(scene, kind, &expected_in_words(scene));
    }
    let previous_end = scene.previous.map_or(0, |(_, span)| span.end());
    let on_new_line = source.line_index(previous_end) < source.line_index(span.start());
    let ends_statement = token.is_none_or(|token| token.starts_statement() || token == Token::CloseBrace);
    if scene.expects(";") && ends_statement {
        return Diagnostic::new(Code::Syntax, "expected `;` at the end of the statement")
            .label(Span::at(previous_end), "add `;` here")
            .fix("Add `;`".into(), Span::at(previous_end), ";".into());
    }
    if let (None, Some(head), true) = (token, open_head, scene.expects("place")) {
        let block = if matches!(head.kind, HeadKind::Loop { .. }) { "loop" } else { "branch" };
        return Diagnostic::new(Code::Syntax, format!("expected `}}` to close the {block}, found the end of the file"))
            .label(span, "add `}` after this")
            .label(head.span, format!("the {block} starts here"));
    }
    let found = match token {
        None => "the end of the file".into(),
        Some(_) if span.range().is_empty() => "the end of the claim".into(),
        Some(_) => quote(scene.text()),
    };
    let expected = expected_in_words(scene);
    let mut diagnostic = Diagnostic::new(Code::Syntax, format!("expected {expected}, found {found}"))
        .label(span, format!("expected {expected}"));
    if on_new_line && scene.expects(";") {
        diagnostic = diagnostic.label(Span::at(previous_end), "a `;` or `,` may be missing here");
    }
    match hint(scene) {
        Some(hint) => diagnostic.help(hint),
        None => diagnostic,
    }
}

fn expected_in_words(scene: &Scene<'_>) -> String {
    let wholes = [("place", "a statement"), ("PROPERTY", "a claim"), ("TEMPORAL", "a formula"), ("!", "a condition")];
    if let Some((_, whole)) = wholes.into_iter().find(|(first, _)| scene.expects(first)) {
        return whole.into();
    }
    let words = scene.expected.iter().filter_map(|terminal| match terminal.trim_matches('"') {
        "IDENTIFIER" => Some("a name".into()),
        // An arc may start with a weight, a kind or a loop too, but the name is what people lack.
        "NUMBER" if !scene.expects("STRING") => Some("a number".into()),
        "+" => Some("an operator".into()),
        "COMPARISON" => Some("a comparison".into()),
        "NUMBER" | "STRING" | "(" | "[" | "-" | "*" | "/" | "%" | "KIND" | "reset" | "for (arcs)" | "if (arcs)" => None,
        symbol => Some(format!("`{symbol}`")),
    });
    let words: Vec<String> = words.collect();
    if words.is_empty() { "`*` and a place".into() } else { list(words, "or", 7) }
}
