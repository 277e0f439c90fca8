//! The CCS IR, and the ways from a two-tau net into it.
//!
//! A process is `(X | Y | ...) \ {every channel}`. Each of its terms is a sum of prefixes, and each
//! prefix continues as terms in parallel.

mod cells;
pub(crate) mod counters;
mod encode;

use index_vec::IndexVec;

pub(crate) use cells::{Bounds, encode_cells};
pub use encode::encode;

use crate::net::{Label, Net, Origin};
use crate::support::rows::Rows;
use crate::support::symbols::{Symbol, Symbols};

crate::support::indices! {
    /// A sequential term: a sum of prefixes.
    TermId;
    /// What follows a prefix: terms in parallel.
    ContinuationId;
    /// A restricted action.
    ChannelId;
    /// The tokens that one process holds.
    HoldingId;
}

/// A CCS process with its defining equations.
///
/// ```
/// let net: pnetc::Net = "place off = 1, on; transition up: off -> on;".parse()?;
/// let reduced = pnetc::reduce(net, &pnetc::Options::default(), &mut pnetc::Diagnostics::default())?;
/// println!("{}", pnetc::encode(&reduced));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Process {
    pub(crate) vocabulary: Vocabulary,
    pub(crate) sums: Rows<TermId, Summand>,
    pub(crate) continuations: Rows<ContinuationId, Copies>,
    pub(crate) main: Vec<Copies>,
    /// The further transitions that a summand stands for, in the order of its position in `sums.items()`.
    pub(crate) aliases: Vec<(usize, Origin)>,
    /// Only the optimiser leaves one, and only for a process that is small enough to show.
    pub(crate) unmerged: Option<Box<Unmerged>>,
}

/// A process before its states that behave alike were merged, in which a run of the net can be followed exactly.
#[derive(Clone, Debug)]
pub(crate) struct Unmerged {
    /// Each summand has its own origin. Of the vocabulary there are only the channels, which are the same.
    pub(crate) process: Process,
    /// What each term that can be reached was merged into.
    pub(crate) terms: IndexVec<TermId, TermId>,
}

/// Everything that a back end must find a name for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Vocabulary {
    pub(crate) symbols: Symbols,
    /// Those of transitions that never fire too, so that a formula can speak of them.
    pub(crate) labels: Vec<Symbol>,
    pub(crate) hidden: Vec<Symbol>,
    pub(crate) terms: IndexVec<TermId, Term>,
    pub(crate) channels: IndexVec<ChannelId, Channel>,
    /// Places by their names, with their counts.
    pub(crate) holdings: Rows<HoldingId, (Symbol, u32)>,
    /// The terms that need no name, because they are written where they are used. Empty if none is.
    pub(crate) nameless: IndexVec<TermId, bool>,
}

/// What a term stands for, with the name of its node.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Term {
    /// A token in a place.
    Token(Symbol),
    Generator(Symbol),
    /// The cell of a place, with so many tokens.
    Cell(Symbol, u32),
    Inbox(Symbol, u32),
    /// A cell that is handing out tokens. It has one summand, and is written out where it is used.
    Busy(Symbol, u32),
    /// A state of a process that stands for several places: what to call it, and the tokens that it has.
    State(Symbol, HoldingId),
    /// A parameter that holds the number of the one marked place among several: what to call it, and those places.
    Thread(Symbol, HoldingId),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Channel {
    /// Joins the two inputs of a transition.
    Join(Symbol),
    /// Gives a token to a place.
    Put(Symbol),
    /// Hands a token from the inbox of a place to its cell.
    Move(Symbol),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Summand {
    pub(crate) action: Action,
    pub(crate) next: ContinuationId,
    /// The transition that it takes part in. A prefix that only hands a token on is `added` for its place.
    pub(crate) origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    /// A step that a term takes by itself.
    Own(Label),
    Receive(ChannelId),
    Send(ChannelId),
}

/// `count` copies of a term in parallel.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Copies {
    pub(crate) term: TermId,
    pub(crate) count: u32,
}

impl Copies {
    pub(crate) fn one(term: TermId) -> Self {
        Copies { term, count: 1 }
    }
}

impl Vocabulary {
    pub(crate) fn of(net: &Net) -> Self {
        Vocabulary {
            symbols: net.symbols.without_table(),
            labels: net.labels(),
            hidden: net.hidden.clone(),
            terms: IndexVec::new(),
            channels: IndexVec::new(),
            holdings: Rows::default(),
            nameless: IndexVec::new(),
        }
    }

    /// With a term for each place, in their order.
    fn of_tokens(net: &Net) -> Self {
        Vocabulary { terms: net.places.iter().map(|place| Term::Token(place.name)).collect(), ..Vocabulary::of(net) }
    }

    /// The names of the places, or of the generator, that a term stands for.
    pub(crate) fn nodes(&self, term: TermId) -> impl Iterator<Item = Symbol> {
        let (own, held) = match self.terms[term] {
            Term::Token(node) | Term::Generator(node) => (Some(node), &[][..]),
            Term::Cell(node, _) | Term::Inbox(node, _) | Term::Busy(node, _) => (Some(node), &[][..]),
            Term::State(_, holding) | Term::Thread(_, holding) => (None, &self.holdings[holding]),
        };
        own.into_iter().chain(held.iter().map(|&(place, _)| place))
    }

    pub(crate) fn is_nameless(&self, term: TermId) -> bool {
        self.nameless.get(term) == Some(&true)
    }
}

impl Process {
    pub(crate) fn new(vocabulary: Vocabulary) -> Self {
        let (sums, continuations, main, aliases, unmerged) = Default::default();
        Process { vocabulary, sums, continuations, main, aliases, unmerged }
    }

    /// Adds a summand to the sum that is being built.
    pub(crate) fn offer(&mut self, action: Action, next: impl IntoIterator<Item = Copies>, origin: Origin) {
        let next = self.continuations.push_row(next);
        self.sums.push(Summand { action, next, origin });
    }

    /// Whether the term has no equation, and is written out where it is used.
    pub(crate) fn is_inline(&self, term: TermId) -> bool {
        matches!(self.vocabulary.terms[term], Term::Busy(..)) || self.vocabulary.is_nameless(term)
    }

    /// All that the summand at `position` in `sums.items()` stands for.
    pub(crate) fn origins(&self, position: usize) -> impl Iterator<Item = Origin> {
        let aliases = &self.aliases[self.aliases.partition_point(|alias| alias.0 < position)..];
        let further = aliases.iter().take_while(move |alias| alias.0 == position).map(|alias| alias.1);
        std::iter::once(self.sums.items()[position].origin).chain(further)
    }

    pub(crate) fn is_nil(&self, term: TermId) -> bool {
        self.sums[term].is_empty()
    }

    /// The parts of a parallel composition that are not `0`.
    pub(crate) fn running<'a>(&'a self, parts: &'a [Copies]) -> impl Iterator<Item = Copies> + Clone {
        parts.iter().copied().filter(|part| !self.is_nil(part.term))
    }

    /// How many processes run in `parts`.
    pub(crate) fn width(&self, parts: &[Copies]) -> u64 {
        self.running(parts).map(|part| u64::from(part.count)).sum()
    }

    /// The summands that send on each channel, with their terms.
    pub(crate) fn senders(&self) -> Rows<ChannelId, (TermId, ContinuationId)> {
        let sending = self.sums.pairs().filter_map(|(term, summand)| match summand.action {
            Action::Send(channel) => Some((channel, (term, summand.next))),
            _ => None,
        });
        Rows::group(self.vocabulary.channels.len(), sending)
    }
}
