//! What every method is given: a net, the queries about it, and somewhere to put the answers.

use super::pace::Pace;
use super::query::{Answer, Queries, Query, QueryId};
use crate::budget::Budget;
use crate::net::{Net, PlaceId};

#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub(super) net: &'a Net,
    pub(super) queries: &'a Queries,
    pub(super) budget: &'a Budget,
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

    /// Another method may close a query at any time.
    pub(super) fn is_open(&self, query: QueryId) -> bool {
        self.client.is_open(query)
    }

    pub(super) fn answer(&self, query: QueryId, answer: Answer) {
        self.client.accept(vec![(query, answer)]);
    }
}
