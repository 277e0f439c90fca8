//! The words that are keywords only inside `assert`.

use crate::net::claim::{Paths, Property};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Word {
    Property(Property),
    Temporal(Temporal),
    /// The `A` or `E` of an `until`.
    Paths(Paths),
    Before,
    Follows,
    Trace,
    Implies,
    Or,
    And,
    Not,
    Until,
    Tokens,
    Enabled,
    Deadlock,
    Final,
    Initial,
    True,
    False,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Temporal {
    Next(Paths),
    Finally(Paths),
    Globally(Paths),
    Never,
}

const SPELLINGS: [(&str, Word); 27] = [
    ("always", Word::Temporal(Temporal::Globally(Paths::All))),
    ("possibly", Word::Temporal(Temporal::Finally(Paths::Some))),
    ("eventually", Word::Temporal(Temporal::Finally(Paths::All))),
    ("never", Word::Temporal(Temporal::Never)),
    ("AG", Word::Temporal(Temporal::Globally(Paths::All))),
    ("EG", Word::Temporal(Temporal::Globally(Paths::Some))),
    ("AF", Word::Temporal(Temporal::Finally(Paths::All))),
    ("EF", Word::Temporal(Temporal::Finally(Paths::Some))),
    ("AX", Word::Temporal(Temporal::Next(Paths::All))),
    ("EX", Word::Temporal(Temporal::Next(Paths::Some))),
    ("A", Word::Paths(Paths::All)),
    ("E", Word::Paths(Paths::Some)),
    ("before", Word::Before),
    ("follows", Word::Follows),
    ("trace", Word::Trace),
    ("implies", Word::Implies),
    ("or", Word::Or),
    ("and", Word::And),
    ("not", Word::Not),
    ("until", Word::Until),
    ("tokens", Word::Tokens),
    ("enabled", Word::Enabled),
    ("deadlock", Word::Deadlock),
    ("final", Word::Final),
    ("initial", Word::Initial),
    ("true", Word::True),
    ("false", Word::False),
];

impl Word {
    /// Every word, with its spelling.
    pub(crate) fn all() -> impl Iterator<Item = (&'static str, Word)> {
        SPELLINGS.into_iter().chain(Property::ALL.map(|property| (property.name(), Word::Property(property))))
    }

    pub(crate) fn spelt(text: &str) -> Option<Word> {
        Word::all().find(|&(spelling, _)| spelling == text).map(|(_, word)| word)
    }

    /// Whether `(` must follow. Without it, the word is a name.
    pub(crate) fn takes_brackets(self) -> bool {
        matches!(self, Word::Paths(_) | Word::Tokens | Word::Enabled)
    }

    /// Whether it stands between two operands.
    pub(crate) fn is_infix(self) -> bool {
        matches!(self, Word::Before | Word::Follows | Word::Implies | Word::Or | Word::And | Word::Until)
    }

    /// Whether it is a claim all by itself.
    pub(crate) fn is_operand(self) -> bool {
        matches!(self, Word::Property(_) | Word::Deadlock | Word::Final | Word::Initial | Word::True | Word::False)
    }
}
