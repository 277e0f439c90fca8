//! What every method is given: a net, the queries about it, and somewhere to put the answers.

use super::pace::Pace;
use super::query::{Answer, Queries, Query, QueryId};
use crate::budget::Budget;
use crate::lts::{Moves, Navigator};
use crate::net::{Marking, Net, PlaceId};

const WORK_PER_STATE: u64 = 256;
const WORK_PER_ELEMENT: u64 = 64;

#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub(super) net: &'a Net,
    pub(super) queries: &'a Queries,
    pub(super) budget: &'a Budget,
    /// The memory that the method may fill.
    pub(super) bytes: usize,
    pub(super) pace: &'a Pace<'a>,
    pub(super) client: &'a dyn Client,
}

/// Whoever waits for the answers.
pub(super) trait Client {
    fn is_open(&self, query: QueryId) -> bool;

    /// Answers that come together are weighed together, so that the most telling one is shown.
    fn accept(&self, answers: Vec<(QueryId, Answer)>);

    /// What an unknown will say: how many markings were listed, and a place that was seen to be unbounded.
    fn note_progress(&self, _states: usize, _growing: Option<PlaceId>) {}
}

impl<'a> Task<'a> {
    pub(super) fn open(&self) -> Vec<(QueryId, &'a Query)> {
        self.queries.iter_enumerated().filter(|&(id, _)| self.is_open(id)).collect()
    }

    pub(super) fn has_open(&self) -> bool {
        self.queries.indices().any(|id| self.is_open(id))
    }

    /// The open queries that are wanted: all together, and then each alone. Those that go by label are only alone.
    pub(super) fn groups(&self, is_wanted: impl Fn(&Query) -> bool) -> Vec<Vec<QueryId>> {
        let all: Vec<_> = self.open().into_iter().filter(|(_, query)| is_wanted(query)).map(|(id, _)| id).collect();
        let together: Vec<_> = all.iter().copied().filter(|&id| !self.queries[id].goes_by_label()).collect();
        (together.len() > 1).then_some(together).into_iter().chain(all.into_iter().map(|id| vec![id])).collect()
    }

    /// Another method may close a query at any time.
    pub(super) fn is_open(&self, query: QueryId) -> bool {
        self.client.is_open(query)
    }

    /// With half of the memory, because one search may start another.
    pub(super) fn navigator<'m>(&self, moves: &'m Moves<'m>, start: &Marking) -> Navigator<'m> {
        Navigator::new(moves, start, self.budget.states(), self.bytes / 2)
    }

    /// The units of work after which a method that could go on for ever gives up. Where there is only a
    /// deadline, it uses all the time.
    pub(super) fn most_work(&self) -> u64 {
        let is_timed = self.budget.max_states.is_none() && self.budget.time_left().is_some();
        let reading = WORK_PER_ELEMENT * (self.net.element_count() * self.queries.len()) as u64;
        if is_timed { u64::MAX } else { WORK_PER_STATE * self.budget.states() as u64 + reading }
    }

    pub(super) fn answer(&self, query: QueryId, answer: Answer) {
        self.client.accept(vec![(query, answer)]);
    }
}
