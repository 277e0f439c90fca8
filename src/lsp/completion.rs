//! What can be typed at the cursor. It goes by the tokens, because the statement is unfinished.

use std::collections::BTreeMap;

use gen_lsp_types::{
    CompletionItem, CompletionItemKind as Kind, CompletionItemTextEdit, CompletionParams, CompletionResponse,
};

use super::document::Document;
use super::outline::Subject;
use crate::net::{Class, Label};
use crate::options::Encoding;
use crate::pnet::lexer::tokens;
use crate::pnet::name::{spelling, spelling_in_claim, stem};
use crate::pnet::token::{Mistake, STATEMENT_KEYWORDS, Token, Word};
use crate::source::Span;

pub(super) fn complete(document: &Document, request: CompletionParams) -> Option<CompletionResponse> {
    let cursor = document.offset(request.text_document_position_params.position);
    let (mut spot, mut typed) = (Spot::default(), Span::at(cursor));
    for (token, span) in tokens(document.source.text()).take_while(|(_, span)| span.start() < cursor) {
        match token {
            _ if token.is_comment() && span.touches(cursor) => return None,
            _ if token.is_comment() => {}
            Token::Invalid(Mistake::UnclosedString) if span.touches(cursor) => typed = Span::new(span.start(), cursor),
            _ if (token.is_name() || token.is_contextual()) && span.touches(cursor) => typed = span,
            _ => spot.pass(token),
        }
    }
    let offers = spot.offers()?.iter().flat_map(|&offer| words(offer, spot.is_in_claim, typed, document));
    let has_quote = document.source[typed].starts_with('"');
    let item = |(label, kind): (String, Kind)| CompletionItem {
        kind: Some(kind),
        filter_text: Some(if has_quote { "\"" } else { "" }.to_owned() + label.trim_start_matches('"')),
        text_edit: Some(CompletionItemTextEdit::TextEdit(document.edit(typed, label.clone()))),
        label,
        ..CompletionItem::default()
    };
    Some(CompletionResponse::CompletionItemList(offers.collect::<BTreeMap<_, _>>().into_iter().map(item).collect()))
}

/// Where the cursor stands in its statement.
#[derive(Default)]
struct Spot {
    context: Context,
    is_in_claim: bool,
    is_in_expression: bool,
    is_after_operand: bool,
    brackets: usize,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Context {
    #[default]
    Statement,
    Class,
    Encoding,
    Places,
    Transitions,
    Labels,
    /// Only here can a claim be a property, or speak of labels.
    StartOfClaim,
    Formula,
    Other,
}

#[derive(Clone, Copy)]
enum Offer {
    Statements,
    Classes,
    Encodings,
    Constants,
    Places,
    Transitions,
    Labels,
    Words(fn(Word) -> bool),
}

impl Spot {
    fn pass(&mut self, token: Token) {
        let is_in_list = matches!(self.context, Context::Places | Context::Transitions | Context::Labels);
        let was_after_operand = self.is_after_operand;
        self.is_after_operand = token.is_name()
            || matches!(token, Token::Number | Token::CloseBracket | Token::CloseParen)
            || matches!(token, Token::Word(word) if word.is_operand());
        match token {
            Token::Semicolon => *self = Spot::default(),
            Token::OpenBrace | Token::CloseBrace if !is_in_list => *self = Spot::default(),
            Token::OpenBrace | Token::Comma => self.is_in_expression = false,
            Token::Assert => *self = Spot { context: Context::StartOfClaim, is_in_claim: true, ..Spot::default() },
            Token::Colon if self.is_in_claim => {}
            Token::Colon | Token::Final => *self = Spot { context: Context::Places, ..Spot::default() },
            Token::Is => self.context = Context::Class,
            Token::Encoding => self.context = Context::Encoding,
            Token::Word(word) => self.pass_word(word),
            Token::Equals | Token::In | Token::Max | Token::Compare(_) | Token::ArcIf => self.is_in_expression = true,
            Token::If => (self.context, self.is_in_expression) = (Context::Other, true),
            // Neither the bracket of a list nor one around a formula holds an expression.
            Token::OpenParen
                if self.is_in_claim && self.brackets == 0 && !self.is_in_expression && !was_after_operand => {}
            Token::CloseParen if self.is_in_claim && self.brackets == 0 => self.context = Context::Formula,
            Token::OpenBracket | Token::OpenParen => self.brackets += 1,
            Token::CloseBracket | Token::CloseParen => self.brackets = self.brackets.saturating_sub(1),
            _ if token.starts_statement() => *self = Spot { context: Context::Other, ..Spot::default() },
            _ => {}
        }
    }

    fn pass_word(&mut self, word: Word) {
        self.is_in_expression = false;
        self.context = match word {
            Word::Tokens => Context::Places,
            Word::Enabled => Context::Transitions,
            Word::Before | Word::Follows | Word::Trace => Context::Labels,
            _ => Context::Formula,
        };
    }

    fn offers(&self) -> Option<&'static [Offer]> {
        let is_between_lists = matches!(self.context, Context::StartOfClaim | Context::Formula) && self.brackets == 0;
        Some(match self.context {
            _ if is_between_lists && self.is_after_operand => &[Offer::Words(Word::is_infix)],
            _ if is_between_lists && self.is_in_expression => {
                &[Offer::Constants, Offer::Words(|it| it == Word::Tokens)]
            }
            _ if self.is_in_expression || self.brackets > 0 => &[Offer::Constants],
            Context::Statement => &[Offer::Statements],
            Context::Class => &[Offer::Classes],
            Context::Encoding => &[Offer::Encodings],
            Context::Places => &[Offer::Places],
            Context::Transitions => &[Offer::Transitions],
            Context::Labels => &[Offer::Labels],
            Context::StartOfClaim => &[Offer::Labels, Offer::Places, Offer::Words(|word| !word.is_infix())],
            Context::Formula => &[
                Offer::Places,
                Offer::Words(|word| !word.is_infix() && !matches!(word, Word::Property(_) | Word::Trace)),
            ],
            Context::Other => return None,
        })
    }
}

fn words(offer: Offer, is_in_claim: bool, typed: Span, document: &Document) -> Vec<(String, Kind)> {
    let outline = document.outline();
    let declared = outline.mentions.iter().filter(|mention| mention.declares());
    let (kind, words): (Kind, Vec<&str>) = match offer {
        Offer::Statements => (Kind::Keyword, STATEMENT_KEYWORDS.into()),
        Offer::Classes => (Kind::EnumMember, Class::ALL.map(Class::name).into()),
        Offer::Encodings => (Kind::EnumMember, Encoding::CHOICES.map(Encoding::name).into()),
        Offer::Words(fits) => (Kind::Keyword, Word::all().filter(|it| fits(it.1)).map(|it| it.0).collect()),
        Offer::Constants => {
            let earlier =
                declared.filter(|it| matches!(it.subject, Subject::Constant(at) if at.start() < typed.start()));
            (Kind::Constant, earlier.map(|mention| &document.source[mention.token]).collect())
        }
        Offer::Places | Offer::Transitions => {
            let stems = declared.filter_map(|mention| match (&mention.subject, offer) {
                (Subject::Place(family), Offer::Places) | (Subject::Transition(family), Offer::Transitions) => {
                    Some(&*family.stem)
                }
                _ => None,
            });
            (if matches!(offer, Offer::Places) { Kind::Variable } else { Kind::Function }, stems.collect())
        }
        Offer::Labels => {
            let labels = outline.net.transitions.iter().filter_map(|transition| match transition.label {
                Label::Visible(label) => Some(stem(&outline.net.symbols[label])),
                Label::Silent => None,
            });
            (Kind::Function, labels.collect())
        }
    };
    let spell = |word: &str| match offer {
        Offer::Places | Offer::Transitions | Offer::Labels if is_in_claim => spelling_in_claim(word).into_owned(),
        Offer::Places => spelling(word).into_owned(),
        _ => word.to_owned(),
    };
    words.into_iter().map(|word| (spell(word), kind)).collect()
}
