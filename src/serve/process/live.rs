//! A process that runs along with the net.
//!
//! Once the optimiser has merged the states that behave alike, a prefix no longer says which firing of a
//! transition it is. So the run is followed in the process as it was before, and shown in the merged one.

use std::sync::{Mutex, PoisonError};

use super::cast::{Cast, Move, PrefixId};
use super::follower::{Follower, State};
use crate::backend::Names;
use crate::ccs::{Process, Unmerged};
use crate::net::{Net, TransitionId};

pub(super) struct Live {
    pub(super) process: Process,
    pub(super) names: Names,
    pub(super) cast: Cast,
    unmerged: Option<(Box<Unmerged>, Cast)>,
    /// It stands where the last question left it, which is mostly one step from the next.
    follower: Mutex<Follower>,
}

impl Live {
    pub(super) fn new(net: &Net, process: &Process, is_optimised: bool) -> Self {
        let mut process = process.clone();
        let unmerged = process.unmerged.take().map(|it| (Cast::new(net, &it.process, is_optimised), it));
        Live {
            names: Names::for_cwb(&process.vocabulary),
            cast: Cast::new(net, &process, is_optimised),
            follower: Mutex::new(Follower::new(unmerged.as_ref().map_or(&process, |(_, it)| &it.process))),
            unmerged: unmerged.map(|(cast, it)| (it, cast)),
            process,
        }
    }

    /// The moves that match the last step of `run`, and the term after them. `None` if the search gave up.
    pub(super) fn follow(&self, run: &[TransitionId]) -> Option<(Vec<Move>, State)> {
        let mut follower = self.follower.lock().unwrap_or_else(PoisonError::into_inner);
        let Some((unmerged, cast)) = &self.unmerged else {
            return Some((follower.follow(&self.process, &self.cast, run)?.to_vec(), follower.state().clone()));
        };
        let merged = |step: &Move| {
            let prefix = |prefix| self.merged_prefix(unmerged, cast, prefix);
            Some(Move { leader: prefix(step.leader)?, partner: step.partner.and_then(prefix) })
        };
        let moves = follower.follow(&unmerged.process, cast, run)?.iter().filter_map(merged).collect();
        let mut state = State::new();
        for (&term, count) in follower.state().iter().filter(|&(&term, _)| !self.process.is_nil(unmerged.terms[term])) {
            *state.entry(unmerged.terms[term]).or_default() += count;
        }
        Some((moves, state))
    }

    /// `None` for a silent step between two states that were merged.
    fn merged_prefix(&self, unmerged: &Unmerged, cast: &Cast, prefix: PrefixId) -> Option<PrefixId> {
        let summand = prefix.of(&unmerged.process);
        let after = unmerged.process.continuations[summand.next].iter().map(|part| unmerged.terms[part.term]);
        self.process.sums.range(unmerged.terms[cast.owners[prefix]]).map(PrefixId::new).find(|candidate| {
            let other = candidate.of(&self.process);
            other.action == summand.action
                && self.process.continuations[other.next].iter().map(|it| it.term).eq(after.clone())
        })
    }
}
