//! The markings of a net, for a search that chooses for itself where to go next.

use index_vec::index_vec;

use super::packing::Unpacked;
use super::{Moves, StateId};
use crate::budget::Limit;
use crate::net::{Marking, PlaceId, TransitionId};
use crate::support::memory::has_room;
use crate::support::store::Store;

/// What a search may keep for each state, besides the state itself.
const NOTE_BYTES: usize = 48;

/// It stands in one of the markings that it has seen, which are numbered as they came.
pub(crate) struct Navigator<'a> {
    moves: &'a Moves<'a>,
    store: Store<StateId, u8>,
    most_states: usize,
    most_bytes: usize,
    /// What the search keeps beyond `NOTE_BYTES`.
    other_bytes: usize,
    /// The system was last asked for room at half of this.
    granted_bytes: usize,
    state: StateId,
    current: Unpacked<PlaceId>,
    tokens: Marking,
    packed: Vec<u8>,
    changes: Vec<(PlaceId, i64)>,
}

impl<'a> Navigator<'a> {
    pub(crate) const START: StateId = StateId::from_raw_unchecked(0);

    pub(crate) fn new(moves: &'a Moves<'a>, start: &Marking, most_states: usize, most_bytes: usize) -> Self {
        let marked = start.iter_enumerated().filter(|&(_, &count)| count > 0);
        let changes: Vec<_> = marked.map(|(place, &count)| (place, count as i64)).collect();
        let (current, mut packed) = (Unpacked::empty(), Vec::new());
        current.pack_changed(&changes, &mut packed);
        let mut navigator = Navigator {
            moves,
            store: Store::starting_with(&packed),
            most_states,
            most_bytes,
            other_bytes: 0,
            granted_bytes: 1 << 20,
            state: Self::START,
            current,
            tokens: index_vec![0; start.len()],
            packed,
            changes,
        };
        navigator.load();
        navigator
    }

    pub(crate) fn go_to(&mut self, state: StateId) {
        if std::mem::replace(&mut self.state, state) != state {
            self.load();
        }
    }

    fn load(&mut self) {
        self.current.members.iter().for_each(|&(place, _)| self.tokens[place] = 0);
        self.current.load(&self.store[self.state]);
        self.current.members.iter().for_each(|&(place, count)| self.tokens[place] = count);
    }

    /// Where an enabled transition leads, and whether that marking is new. The navigator stays where it is.
    pub(crate) fn successor(&mut self, transition: TransitionId) -> Result<(StateId, bool), Limit> {
        self.packed.clear();
        self.current.pack_changed(self.moves.changes(transition, &self.tokens, &mut self.changes), &mut self.packed);
        let digest = self.store.digest(&self.packed);
        if let Some(known) = self.store.find(digest, &self.packed) {
            return Ok((known, false));
        }
        if self.len() >= self.most_states {
            return Err(Limit::States);
        }
        self.check_room(0)?;
        self.store.try_reserve(1, self.packed.len()).map_err(|_| Limit::Memory)?;
        Ok((self.store.add(digest, &self.packed), true))
    }

    /// Counts more of the search's memory against the limit.
    pub(crate) fn keep_also(&mut self, bytes: usize) {
        self.other_bytes += bytes;
    }

    /// Fails if the search cannot hold so many more bytes for a while.
    pub(crate) fn check_room(&mut self, held: usize) -> Result<(), Limit> {
        let bytes = self.store.bytes() + NOTE_BYTES * self.len() + self.other_bytes + held;
        if bytes > self.most_bytes {
            return Err(Limit::Bytes);
        } else if bytes > self.granted_bytes {
            self.granted_bytes = 2 * bytes;
            has_room(4 * bytes as u64).then_some(()).ok_or(Limit::Memory)?;
        }
        Ok(())
    }

    pub(crate) fn enabled(&self) -> impl Iterator<Item = TransitionId> {
        self.moves.enabled(self.marked(), &self.tokens)
    }

    /// The marked places in their order, with their tokens.
    pub(crate) fn marked(&self) -> &[(PlaceId, u64)] {
        &self.current.members
    }

    pub(crate) fn tokens(&self) -> &Marking {
        &self.tokens
    }

    pub(crate) fn len(&self) -> usize {
        self.store.len()
    }
}
