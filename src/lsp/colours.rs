//! Semantic tokens.

use gen_lsp_types::{SemanticToken, SemanticTokens, SemanticTokensLegend};

use super::document::{Document, utf16_length};
use super::outline::Subject;
use crate::pnet::lexer::tokens;
use crate::pnet::token::{Mistake, Token};

/// In the order of the legend.
#[derive(Clone, Copy)]
enum Colour {
    Keyword,
    Comment,
    Text,
    Number,
    Operator,
    Place,
    Transition,
    Constant,
}

pub(super) fn legend() -> SemanticTokensLegend {
    let types = ["keyword", "comment", "string", "number", "operator", "variable", "function", "enumMember"];
    SemanticTokensLegend { token_types: types.map(String::from).into(), token_modifiers: Vec::new() }
}

pub(super) fn colours(document: &Document) -> SemanticTokens {
    let source = &document.source;
    let mut data = Vec::new();
    let (mut last_line, mut last_start) = (0, 0);
    for (token, span) in tokens(if source.is_xml() { "" } else { source.text() }) {
        let mention = document.outline().mention_at(span.start()).filter(|mention| mention.token == span);
        let Some(colour) = colour(token, mention.map(|mention| &mention.subject)) else { continue };
        // Not every editor can take a token of several lines.
        for line in source.line_index(span.start())..=source.line_index(span.end()) {
            let bounds = source.line_range(line);
            let piece = span.start().max(bounds.start)..span.end().min(bounds.end);
            if !piece.is_empty() {
                data.push(SemanticToken {
                    delta_line: (line - last_line) as u32,
                    delta_start: utf16_length(&source.text()[bounds.start.max(last_start)..piece.start]),
                    length: utf16_length(&source.text()[piece.clone()]),
                    token_type: colour as u32,
                    token_modifiers_bitset: 0,
                });
                (last_line, last_start) = (line, piece.start);
            }
        }
    }
    SemanticTokens { result_id: None, data }
}

fn colour(token: Token, subject: Option<&Subject>) -> Option<Colour> {
    Some(match (token, subject) {
        (_, Some(Subject::Place(_))) => Colour::Place,
        (_, Some(Subject::Transition(_))) => Colour::Transition,
        (_, Some(Subject::Label(_))) => Colour::Text,
        (_, Some(Subject::Constant(_))) => Colour::Constant,
        (Token::LineComment | Token::BlockComment | Token::Invalid(Mistake::UnclosedComment), _) => Colour::Comment,
        // A class, an encoding, or the name of the net or of an assertion.
        (Token::String | Token::Identifier, _) => Colour::Text,
        (Token::Number, _) => Colour::Number,
        (Token::Arrow, _) => Colour::Operator,
        _ if token == Token::Tau || token.is_contextual() => Colour::Keyword,
        _ => return None,
    })
}
