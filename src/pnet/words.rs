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

    /// For those that do not explain themselves.
    pub(crate) fn meaning(self) -> Option<&'static str> {
        Some(match self {
            Word::Property(property) => match property {
                Property::DeadlockFree => "a run stops only in a final marking",
                Property::Bounded => "there are finitely many markings",
                Property::Safe => "no place ever holds two tokens",
                Property::QuasiLive => "each transition can fire",
                Property::Live => "from every marking, each transition can fire again",
                Property::Reversible => "from every marking there is a way back to the start",
                Property::Terminating => "no run is infinite",
                Property::Sound => "every case can end, none ends with a token left over, and each transition can fire",
            },
            Word::Temporal(temporal) => match temporal {
                Temporal::Globally(Paths::All) => "in every marking that can be reached",
                Temporal::Globally(Paths::Some) => "all along some run",
                Temporal::Finally(Paths::All) => "at some point of every run",
                Temporal::Finally(Paths::Some) => "in some marking that can be reached",
                Temporal::Next(Paths::All) => "after every next step; true if there is none",
                Temporal::Next(Paths::Some) => "after some next step",
                Temporal::Never => "in no marking that can be reached",
            },
            Word::Paths(Paths::All) => "A(p until q): every run comes to q, and p holds until then",
            Word::Paths(Paths::Some) => "E(p until q): some run comes to q, and p holds until then",
            Word::Before => "a before b: no run does b without an earlier a",
            Word::Follows => "b follows a: after any a, and until the next b, b stays possible",
            Word::Trace => "some run starts with these visible actions",
            Word::Tokens => "the weighted sum of the tokens in these places",
            Word::Enabled => "one of these transitions can fire",
            Word::Deadlock => "nothing can fire, and the marking is not final",
            Word::Final => "the marking is a final one",
            Word::Initial => "the marking is the initial one",
            Word::Implies | Word::Or | Word::And | Word::Not | Word::Until | Word::True | Word::False => return None,
        })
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
