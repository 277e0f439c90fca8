//! The canonical layout. It works on the tokens of a file that parses, so it cannot change the net.

use std::io::{self, Write};

use super::lexer::tokens;
use super::parser::parse;
use super::token::{Token, Word, is_line_end};
use crate::diagnostic::{Diagnostics, Rejected};
use crate::source::Source;
use crate::support::layout::Layout;

const INDENT: u8 = 4;
/// Deeper loops are not indented further, which keeps the output linear in the input.
const DEEPEST_INDENT: usize = 16;

pub(crate) fn formatted(source: &Source, diagnostics: &mut Diagnostics) -> Result<String, Rejected> {
    diagnostics.guard(|diagnostics| parse(source, diagnostics))?;
    let mut text = Vec::new();
    // Writing to memory cannot fail.
    _ = format(source.text(), &mut text);
    Ok(String::from_utf8_lossy(&text).into_owned())
}

pub(super) fn format(text: &str, out: &mut dyn Write) -> io::Result<()> {
    let mut formatter = Formatter {
        layout: Layout::new(out),
        depth: 0,
        line: Line::Empty,
        remark: String::new(),
        may_skip_line: false,
        previous: Token::Semicolon,
        gap: Gap::None,
        brackets: 0,
        list_depth: None,
        has_lists: false,
        is_loop_head: false,
    };
    let mut end = 0;

    for (token, span) in tokens(text) {
        let line_ends = count_line_ends(&text[end..span.start()]);
        end = span.end();
        if token.is_comment() {
            formatter.comment(token, &text[span.range()], line_ends);
        } else if token != Token::Comma || !ends_list(&text[end..]) {
            formatter.token(token, &text[span.range()], line_ends);
        }
    }
    formatter.end_line();
    formatter.layout.finish()
}

fn count_line_ends(space: &str) -> usize {
    space.matches(is_line_end).count() - space.matches("\r\n").count()
}

fn ends_list(rest: &str) -> bool {
    let next = tokens(rest).map(|(token, _)| token).find(|token| !token.is_comment());
    matches!(next, Some(Token::Semicolon | Token::Arrow | Token::CloseBrace | Token::CloseParen))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Line {
    Empty,
    /// In the middle of a statement.
    Open,
    /// After a statement or a comment. Only comments may still join the line.
    Complete,
}

/// What separates two tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Gap {
    None,
    Space,
    Soft,
    Hard,
}

struct Formatter<'w> {
    layout: Layout<'w>,
    depth: usize,
    line: Line,
    /// The comments at the end of a complete line.
    remark: String,
    /// A blank line is kept except at the start of the file or of a loop.
    may_skip_line: bool,
    previous: Token,
    /// What the last token or comment wants after it.
    gap: Gap,
    /// Open parentheses and square brackets.
    brackets: usize,
    /// How many of them are open around the current list of arcs.
    list_depth: Option<usize>,
    /// Whether braces in this statement hold arcs and not statements.
    has_lists: bool,
    is_loop_head: bool,
}

impl Formatter<'_> {
    fn token(&mut self, token: Token, text: &str, line_ends: usize) {
        if self.line != Line::Open {
            if token == Token::CloseBrace {
                self.depth = self.depth.saturating_sub(1);
                self.start_line(0);
                self.layout.text("}");
                (self.line, self.previous) = (Line::Complete, token);
                return;
            }
            if token == Token::Else && self.previous == Token::CloseBrace && self.remark.is_empty() {
                self.layout.open(self.indent() + INDENT);
                (self.line, self.gap, self.has_lists, self.list_depth) = (Line::Open, Gap::Space, false, None);
            } else {
                self.start_statement(token, line_ends);
            }
        }
        self.separate(token);
        self.layout.text(match token {
            Token::Arrow => "->",
            Token::Tau => "tau",
            _ => text,
        });
        self.gap = self.gap_after(token);
        self.previous = token;
        match token {
            Token::OpenParen | Token::OpenBracket => self.brackets += 1,
            Token::CloseParen | Token::CloseBracket => {
                self.brackets = self.brackets.saturating_sub(1);
                self.list_depth = self.list_depth.filter(|&depth| depth <= self.brackets);
            }
            Token::Word(Word::Tokens) => self.list_depth = Some(self.brackets + 1),
            Token::ArcFor | Token::ArcIf => self.is_loop_head = true,
            Token::OpenBrace if self.has_lists => self.is_loop_head = false,
            Token::OpenBrace => {
                self.end_statement();
                self.depth += 1;
                self.may_skip_line = false;
            }
            Token::Semicolon => self.end_statement(),
            _ => {}
        }
    }

    fn separate(&mut self, token: Token) {
        let hugs = match token {
            Token::Semicolon => self.previous != Token::Arrow,
            Token::Comma | Token::Colon | Token::CloseParen | Token::OpenBracket | Token::CloseBracket => true,
            Token::Until | Token::Through => true,
            _ => self.is_weight_star(token),
        };
        match self.gap {
            Gap::Hard => self.layout.hard_break(),
            _ if token == Token::Arrow && self.previous != Token::Colon => self.layout.space(),
            _ if matches!(token, Token::Word(word) if word.is_infix()) => self.layout.soft_space(),
            _ if hugs => return,
            Gap::None => return,
            Gap::Space => self.layout.text(" "),
            Gap::Soft => self.layout.soft_space(),
        };
    }

    fn gap_after(&self, token: Token) -> Gap {
        let after_operand = matches!(self.previous, Token::Identifier | Token::Number | Token::CloseParen);
        match token {
            Token::Comma => Gap::Soft,
            Token::OpenParen | Token::OpenBracket | Token::Until | Token::Through | Token::Bang => Gap::None,
            Token::Word(word) if word.takes_brackets() => Gap::None,
            Token::Minus if !after_operand => Gap::None,
            _ if self.is_weight_star(token) => Gap::None,
            _ => Gap::Space,
        }
    }

    fn is_weight_star(&self, token: Token) -> bool {
        token == Token::Star && self.list_depth == Some(self.brackets) && !self.is_loop_head
    }

    fn comment(&mut self, kind: Token, text: &str, line_ends: usize) {
        let text = text.trim_end().replace("\r\n", "\n").replace('\r', "\n");
        match self.line {
            Line::Open => {
                // No soft break comes before a comment: the next run would find it on its own line.
                if self.gap == Gap::Hard || (kind == Token::LineComment && line_ends > 0) {
                    self.layout.hard_break();
                } else {
                    self.layout.text(" ");
                }
                self.layout.text(&text);
                self.gap = if kind == Token::LineComment { Gap::Hard } else { Gap::Space };
            }
            Line::Complete if line_ends == 0 => self.remark.extend([" ", &text]),
            Line::Complete | Line::Empty => {
                self.start_line(line_ends);
                self.layout.text(&text);
                // An `else` must not join this line.
                (self.line, self.previous) = (Line::Complete, Token::Semicolon);
            }
        }
    }

    fn start_statement(&mut self, keyword: Token, line_ends: usize) {
        let indent = self.start_line(line_ends);
        self.layout.open(indent + INDENT);
        self.line = Line::Open;
        self.gap = Gap::None;
        self.list_depth = matches!(keyword, Token::Transition | Token::Final).then_some(0);
        self.has_lists = self.list_depth.is_some() || keyword == Token::Assert;
        self.is_loop_head = false;
    }

    fn end_statement(&mut self) {
        self.layout.close();
        self.line = Line::Complete;
    }

    /// Returns the indentation of the new line.
    fn start_line(&mut self, line_ends: usize) -> u8 {
        self.end_line();
        if std::mem::replace(&mut self.may_skip_line, true) && line_ends > 1 {
            self.layout.end_line();
        }
        self.layout.repeat(" ", self.indent().into());
        self.indent()
    }

    fn indent(&self) -> u8 {
        self.depth.min(DEEPEST_INDENT) as u8 * INDENT
    }

    fn end_line(&mut self) {
        if self.line != Line::Empty {
            self.layout.end_line_with(&std::mem::take(&mut self.remark));
            self.line = Line::Empty;
        }
    }
}
