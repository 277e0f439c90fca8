//! Guesses what a person meant by a syntax error.

use super::token::{Mistake, STATEMENT_KEYWORDS, Token, Word};
use crate::diagnostic::{Code, Diagnostic};
use crate::net::claim::Comparison;
use crate::source::{Source, Span};
use crate::support::text::{list, nearest, quote};

/// What stood where something else was expected, and what stood around it.
pub(super) struct Scene<'a> {
    pub(super) source: &'a Source,
    /// `None` at the end of the file.
    pub(super) token: Option<Token>,
    pub(super) span: Span,
    /// The grammar's names for the terminals.
    pub(super) expected: Vec<String>,
    pub(super) previous: Option<(Token, Span)>,
    pub(super) next: Option<Token>,
    /// The keyword of the statement.
    pub(super) statement: Option<Token>,
}

impl Scene<'_> {
    pub(super) fn expects(&self, terminal: &str) -> bool {
        self.expected.iter().any(|expected| expected.trim_matches('"') == terminal)
    }

    pub(super) fn text(&self) -> &str {
        &self.source[self.span]
    }

    fn before(&self) -> (Token, &str) {
        self.previous.map_or((Token::Semicolon, ""), |(token, span)| (token, &self.source[span]))
    }

    fn touches_name(&self) -> bool {
        matches!(self.previous, Some((Token::Identifier | Token::Number, span)) if span.end() == self.span.start())
    }
}

pub(super) fn hint(scene: &Scene<'_>) -> Option<String> {
    let token = scene.token?;
    match scene.statement {
        _ if token == Token::Tau => Some("`tau` is reserved for `as tau`; write `\"tau\"` for an ordinary name".into()),
        _ if scene.expects("place") => Some(for_statement(scene)),
        Some(Token::Assert) => for_claim(scene, token).or_else(|| for_list(scene, token).map(str::to_owned)),
        _ => for_head(scene, token)
            .or_else(|| for_transition(scene, token))
            .or_else(|| for_list(scene, token))
            .map(str::to_owned),
    }
}

fn for_statement(scene: &Scene<'_>) -> String {
    let word = scene.text();
    if ["let", "var", "val", "int", "def", "define", "set", "param"].contains(&word)
        || scene.next == Some(Token::Equals)
    {
        return "a constant is declared as in `const N = 3;`, and tokens as in `place p = 1;`".into();
    }
    if Word::spelt(word).is_some() {
        return "a claim stands after `assert`".into();
    }
    match nearest(word, STATEMENT_KEYWORDS.into_iter()) {
        Some(keyword) => format!("did you mean `{keyword}`?"),
        None => {
            format!("a statement starts with {}", list(STATEMENT_KEYWORDS.map(quote), "or", STATEMENT_KEYWORDS.len()))
        }
    }
}

fn for_head(scene: &Scene<'_>, token: Token) -> Option<&'static str> {
    let is_comparing = scene.expects("COMPARISON");
    Some(match token {
        Token::Equals if is_comparing => "`==` compares",
        Token::OpenBrace | Token::Both | Token::Either if is_comparing => {
            "a condition compares numbers, as in `i != 0`"
        }
        Token::Identifier if scene.expects("&&") || scene.expects("{") && ["and", "or"].contains(&scene.text()) => {
            "join conditions with `&&` and `||`, and put the body in braces"
        }
        _ if scene.expects("{") => "the body stands in braces, even if it is one item, as in `for i in 0..N { ... }`",
        _ => return None,
    })
}

fn for_transition(scene: &Scene<'_>, token: Token) -> Option<&'static str> {
    if scene.statement != Some(Token::Transition) {
        return None;
    }
    let among_inputs = scene.expects("KIND");
    Some(match (scene.before(), token) {
        (_, Token::Bang) if among_inputs => "for a place that must be empty, write `not`, as in `not busy`",
        (_, Token::Bang | Token::Kind(_) | Token::Reset) if scene.expects("for (arcs)") => {
            "`read`, `not` and `reset` stand among the inputs, before `->`"
        }
        (_, Token::Kind(_) | Token::Reset) => "an arc has one kind; for two, write two arcs, as in `read p, reset p`",
        ((Token::Reset, _), Token::Number | Token::OpenParen) => "`reset` empties the place, so it takes no weight",
        ((Token::Number, "0"), Token::Semicolon | Token::Arrow) => "for no places, write nothing, as in `p -> ;`",
        (_, Token::Arrow) if scene.expects(";") => {
            "a transition has one `->`; a place between two steps is the output of one transition and the input of another"
        }
        (_, Token::Compare(Comparison::Less)) if scene.next == Some(Token::Minus) => {
            "write the inputs first, then `->`, then the outputs"
        }
        (_, Token::Compare(_)) if scene.expects("->") => {
            "to test a place, write `read 2*p` for at least 2, or `not 2*p` for fewer"
        }
        (_, Token::Semicolon) if scene.expects("->") => "a transition reads `transition name: inputs -> outputs;`",
        _ => return None,
    })
}

fn for_claim(scene: &Scene<'_>, token: Token) -> Option<String> {
    let (before, word_before) = scene.before();
    let misspelt = |text| nearest(text, Word::all().map(|(spelling, _)| spelling)).filter(|&word| word != text);
    Some(match token {
        Token::Both | Token::Either | Token::Bang => "a claim is joined by `and`, `or` and `not`".into(),
        Token::Arrow => "write `implies`, or for the order of two actions `before`".into(),
        Token::Equals => "`==` compares".into(),
        Token::Plus | Token::Star if scene.expects("COMPARISON") => {
            "a sum is written as in `tokens(p, 2*q) <= 1`".into()
        }
        Token::Number if scene.expects("TEMPORAL") => "the tokens come first, as in `tokens(p, 2*q) >= 1`".into(),
        Token::Word(Word::Until) if !scene.expects("IDENTIFIER") => {
            "write `A(p until q)` for every run, or `E(p until q)` for some".into()
        }
        Token::Word(Word::Property(_) | Word::Before | Word::Follows | Word::Trace) if !scene.expects("PROPERTY") => {
            format!(
                "{} makes a claim of its own, and no part of a formula; for a name, write it in double quotes",
                quote(scene.text())
            )
        }
        _ if matches!(before, Token::Word(Word::Property(_))) => {
            format!("{} is a whole claim; for a name, write it in double quotes", quote(word_before))
        }
        Token::Word(_) if scene.expects("IDENTIFIER") => {
            format!("{} is a keyword in a claim; for a name, write it in double quotes", quote(scene.text()))
        }
        Token::Semicolon | Token::CloseParen | Token::Compare(_) if matches!(before, Token::Word(_)) => {
            format!("{} is a keyword in a claim; for a name, write it in double quotes", quote(word_before))
        }
        Token::Identifier if scene.text() == "after" => "write `a before b`, or `b follows a`".into(),
        _ => format!("did you mean `{}`?", misspelt(scene.text()).or_else(|| misspelt(word_before))?),
    })
}

fn for_list(scene: &Scene<'_>, token: Token) -> Option<&'static str> {
    let (before, word_before) = scene.before();
    Some(match token {
        Token::Identifier if scene.touches_name() && scene.text().starts_with('_') => {
            "write a number without separators"
        }
        Token::Identifier if scene.expects("*") && !scene.expects(",") => "a weight is written as in `2*place`",
        _ if before == Token::Star && !scene.expects("NUMBER") => "the weight comes first, as in `2*place`",
        Token::Minus if ["free", "group", "two"].contains(&word_before) && !scene.expects("[") => {
            "a class is written with `_`, as in `free_choice`"
        }
        Token::Plus | Token::Minus if scene.expects("*") && scene.expects(",") => {
            "put `,` between arcs, a weight such as `(N - 1)` in parentheses, and a name with `-` in double quotes"
        }
        Token::Equals if scene.statement == Some(Token::Place) => "the tokens come first, as in `place p = 1 max 3;`",
        Token::Minus | Token::Identifier if scene.touches_name() => "put a name like this in double quotes",
        Token::Identifier | Token::String if scene.expects(",") || scene.expects("before") => {
            "put `,` between the items of a list, and double quotes around a name with spaces"
        }
        _ => return None,
    })
}

/// The error for text that is no token. `expected` says in words what could have stood there.
pub(super) fn mistake(scene: &Scene<'_>, mistake: Mistake, expected: &str) -> Diagnostic {
    let (found, in_claim) = (quote(scene.text()), scene.statement == Some(Token::Assert));
    let (message, label, help) = match mistake {
        Mistake::Stray => {
            let point = scene.text().chars().next().map_or(0, u32::from);
            let help = match scene.text() {
                "&" | "|" | "~" | "¬" | "∧" | "∨" if in_claim => "a claim is joined by `and`, `or` and `not`",
                "&" | "|" if scene.expects("&&") => "join conditions with `&&` and `||`",
                _ => "if it belongs to a name, put that name in double quotes",
            };
            (
                format!("unexpected character {found} (U+{point:04X}); expected {expected}"),
                "not part of the language",
                help,
            )
        }
        Mistake::WrongQuote if scene.touches_name() && ["'", "’"].contains(&scene.text()) => {
            (format!("{found} cannot stand in a bare name"), "here", "put the name in double quotes, as in `\"p'\"`")
        }
        Mistake::WrongQuote => (
            format!("{found} does not start a string"),
            "the wrong kind of quote",
            "use straight double quotes, as in `\"Pick goods\"`; word processors make them curly",
        ),
        Mistake::WrongArrow | Mistake::TwoWayArrow if in_claim => {
            (format!("{found} is no connective"), "here", "write `implies`")
        }
        Mistake::WrongArrow => (format!("{found} is not an arrow"), "here", "write `->` between inputs and outputs"),
        Mistake::TwoWayArrow => (
            "a transition goes one way".into(),
            "here",
            "write a transition for each way; for a token that is needed and stays, write `read p` among the inputs",
        ),
        Mistake::Fraction => {
            (format!("{found} is not a whole number"), "here", "tokens, weights and constants are whole numbers")
        }
        Mistake::Ellipsis => {
            (format!("{found} is not a range"), "here", "`1..3` leaves 3 out, and `1..=3` takes it in")
        }
        Mistake::WrongComparison => (format!("{found} is not a comparison"), "here", "write `<=`, `>=` or `!=`"),
        Mistake::HashComment => {
            ("`#` does not start a comment".into(), "here", "comments are `// ...` and `/* ... */`")
        }
        Mistake::UnclosedString => (
            "the string is not closed on its line".into(),
            "lacks its closing `\"`",
            "write `\\n` for a line break in a name",
        ),
        Mistake::BadEscape => (
            "the string has an unknown escape".into(),
            "in this string",
            "strings take JSON's escapes, such as `\\n` and `\\u00e9`; write `\\\\` for a backslash",
        ),
        Mistake::UnclosedComment => ("the comment is never closed".into(), "it starts here", "end it with `*/`"),
    };
    Diagnostic::new(Code::Syntax, message).label(scene.span, label).help(help)
}
