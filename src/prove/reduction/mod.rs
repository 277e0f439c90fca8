//! Structural reduction: makes a smaller net on which some queries have the same verdicts, lets another
//! method answer them there, and maps the runs back.

mod draft;
mod focus;
mod fusion;
mod observer;
mod pruning;
mod recipes;
mod reduced;
mod reducer;

use index_vec::IndexVec;

use super::query::{Answer, Queries, Query, QueryId};
use super::task::{Client, Task};
use super::{diagrams, equation, rounds, search};
use crate::budget::Limit;
use crate::net::PlaceId;
use focus::{Focus, is_reducible};
use observer::Observed;
use reduced::Reduced;
use reducer::Reducer;

/// Plain search on reduced nets: first on one for all queries, and then on one for each.
pub(super) fn run(task: &Task<'_>) -> Result<(), Limit> {
    rounds::share(task, task.groups(is_reducible), |task, group| within(task, group, search::run))
}

/// The same where other methods work on the net as it is. So it tries only nets that have become much
/// smaller, and gives those to more methods.
pub(super) fn run_in_company(task: &Task<'_>) -> Result<(), Limit> {
    rounds::share(task, task.groups(is_reducible), |outer, group| {
        within(outer, group, |task| {
            let is_smaller = 4 * task.net.place_count() < 3 * outer.net.place_count();
            let methods = if is_smaller { vec![search::run, diagrams::run, equation::run] } else { Vec::new() };
            rounds::share(task, methods, |task, method| if task.has_open() { method(task) } else { Ok(()) })
        })
    })
}

/// Has `solve` answer those of the queries that are open, on a net reduced for them or else on the net as it is.
pub(super) fn within(
    task: &Task<'_>,
    group: &[QueryId],
    solve: impl FnOnce(&Task<'_>) -> Result<(), Limit>,
) -> Result<(), Limit> {
    let ids: IndexVec<QueryId, QueryId> = group.iter().copied().filter(|&id| task.is_open(id)).collect();
    let queries: Vec<_> = ids.iter().map(|&id| &task.queries[id]).collect();
    if queries.is_empty() {
        return Ok(());
    }
    if let [only] = queries[..]
        && let Some(observed) = Observed::new(task.net, only)
    {
        let relay = Relay { outer: task.client, ids, map_back: &|answer| Some(observed.map_back(task, answer)) };
        let task = Task { net: &observed.net, queries: &observed.queries, client: &relay, ..*task };
        return within(&task, &[QueryId::new(0)], solve);
    }
    let Some(reduced) = reduce(task, &queries)? else {
        let queries: Queries = queries.into_iter().cloned().collect();
        let relay = Relay { outer: task.client, ids, map_back: &Some };
        return rounds::while_open(&Task { queries: &queries, client: &relay, ..*task }, solve);
    };
    if !reduced.dead.is_empty() {
        for (&id, _) in ids.iter().zip(queries).filter(|(_, query)| matches!(query, Query::QuasiLive | Query::Live)) {
            task.answer(id, Answer { culprits: reduced.dead.clone(), ..Answer::plain(false) });
        }
    }
    let relay = Relay { outer: task.client, ids, map_back: &|answer| reduced.map_back(answer) };
    rounds::while_open(&Task { net: &reduced.net, queries: &reduced.queries, client: &relay, ..*task }, solve)
}

fn reduce<'a>(task: &Task<'a>, queries: &[&Query]) -> Result<Option<Reduced<'a>>, Limit> {
    let Some(focus) = Focus::of(task.net, queries) else { return Ok(None) };
    task.pace.spend(focus.conditions.size() + 4 * task.net.element_count())?;
    let mut reducer = Reducer::new(task.net, &focus);
    reducer.run(task.pace)?;
    Ok(Reduced::new(reducer, &focus, queries))
}

/// Passes on the answers about a reduced net.
struct Relay<'a> {
    outer: &'a dyn Client,
    /// What the outer client calls each query.
    ids: IndexVec<QueryId, QueryId>,
    map_back: &'a dyn Fn(Answer) -> Option<Answer>,
}

impl Client for Relay<'_> {
    fn is_open(&self, query: QueryId) -> bool {
        self.outer.is_open(self.ids[query])
    }

    fn accept(&self, answers: Vec<(QueryId, Answer)>) {
        let map_back = |(query, answer): (QueryId, Answer)| Some((self.ids[query], (self.map_back)(answer)?));
        self.outer.accept(answers.into_iter().filter_map(map_back).collect());
    }

    fn note_progress(&self, states: usize, _: Option<PlaceId>) {
        self.outer.note_progress(states, None);
    }
}

/// The conditions on which the rules are right. A test waives each in turn, to see that the tests would notice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Guard {
    StartsEmpty,
    EqualWeights,
    PlainArcs,
    Unseen,
    ChoicesStay,
    NoDelayOfFutures,
    CountsShow,
    IdlingStays,
    StandIn,
    EqualTokens,
    Uncounted,
    OnlyGoals,
}

#[cfg(test)]
impl Guard {
    pub(crate) const ALL: [Self; 12] = [
        Self::StartsEmpty,
        Self::EqualWeights,
        Self::PlainArcs,
        Self::Unseen,
        Self::ChoicesStay,
        Self::NoDelayOfFutures,
        Self::CountsShow,
        Self::IdlingStays,
        Self::StandIn,
        Self::EqualTokens,
        Self::Uncounted,
        Self::OnlyGoals,
    ];
}

#[cfg(test)]
thread_local! {
    pub(crate) static WAIVED: std::cell::Cell<Option<Guard>> = const { std::cell::Cell::new(None) };
}

#[cfg(test)]
fn guards(guard: Guard) -> bool {
    WAIVED.get() != Some(guard)
}

#[cfg(not(test))]
fn guards(_: Guard) -> bool {
    true
}
