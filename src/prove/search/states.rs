//! Sets of states, a bit for each.

use crate::lts::StateId;

pub(super) const WORD: usize = u64::BITS as usize;

/// The bits past the last state are 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct States {
    words: Vec<u64>,
    universe: usize,
}

impl States {
    pub(super) fn none(universe: usize) -> Self {
        States { words: vec![0; universe.div_ceil(WORD)], universe }
    }

    pub(super) fn all(universe: usize) -> Self {
        Self::none(universe).complement()
    }

    pub(super) fn from_words(mut words: Vec<u64>, universe: usize) -> Self {
        if let Some(last) = words.last_mut() {
            *last &= u64::MAX >> (universe.next_multiple_of(WORD) - universe);
        }
        States { words, universe }
    }

    pub(super) fn contains(&self, state: StateId) -> bool {
        self.words[state.index() / WORD] >> (state.index() % WORD) & 1 == 1
    }

    /// Whether it is new.
    pub(super) fn insert(&mut self, state: StateId) -> bool {
        let is_new = !self.contains(state);
        self.words[state.index() / WORD] |= 1 << (state.index() % WORD);
        is_new
    }

    pub(super) fn is_empty(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    pub(super) fn complement(&self) -> Self {
        Self::from_words(self.words.iter().map(|word| !word).collect(), self.universe)
    }

    pub(super) fn and(&self, other: &Self) -> Self {
        self.merge(other, |left, right| left & right)
    }

    pub(super) fn or(&self, other: &Self) -> Self {
        self.merge(other, |left, right| left | right)
    }

    pub(super) fn without(&self, other: &Self) -> Self {
        self.merge(other, |left, right| left & !right)
    }

    fn merge(&self, other: &Self, merge: impl Fn(u64, u64) -> u64) -> Self {
        let words = self.words.iter().zip(&other.words).map(|(&left, &right)| merge(left, right));
        States { words: words.collect(), universe: self.universe }
    }

    /// The farthest first.
    pub(super) fn descending(&self) -> impl Iterator<Item = StateId> {
        self.words.iter().enumerate().rev().flat_map(|(at, &word)| {
            let mut rest = word;
            std::iter::from_fn(move || {
                let bit = rest.checked_ilog2()?;
                rest ^= 1 << bit;
                Some(StateId::new(at * WORD + bit as usize))
            })
        })
    }
}

/// Where something is known to hold, and where it may. They differ only in a graph that is not complete.
#[derive(Clone, Debug, Default)]
pub(super) struct Truth {
    pub(super) sure: States,
    /// `None` if it is `sure`.
    pub(super) possible: Option<States>,
}

impl Truth {
    pub(super) fn exactly(sure: States) -> Self {
        Truth { sure, possible: None }
    }

    pub(super) fn maybe(&self) -> &States {
        self.possible.as_ref().unwrap_or(&self.sure)
    }

    pub(super) fn at(&self, state: StateId) -> Option<bool> {
        if self.sure.contains(state) { Some(true) } else { (!self.maybe().contains(state)).then_some(false) }
    }

    /// Where it is known to have this value.
    pub(super) fn known(&self, value: bool) -> States {
        if value { self.sure.clone() } else { self.maybe().complement() }
    }

    pub(super) fn not(&self) -> Self {
        Truth { sure: self.known(false), possible: self.possible.as_ref().map(|_| self.sure.complement()) }
    }

    /// `operator` must be monotone.
    pub(super) fn merge(&self, other: &Self, operator: fn(&States, &States) -> States) -> Self {
        let is_vague = self.possible.is_some() || other.possible.is_some();
        Truth {
            sure: operator(&self.sure, &other.sure),
            possible: is_vague.then(|| operator(self.maybe(), other.maybe())),
        }
    }
}
