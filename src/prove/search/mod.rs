//! Plain search: lists the markings breadth first, once for all queries, and judges the part seen
//! each time that it has grown enough. It is the twin that every other method is held against.

mod ctl;
mod global;
mod labels;
mod predicates;
mod routes;
mod states;
mod view;
mod witness;

use super::ledger::Ledger;
use super::pace::Pace;
use super::query::{Answer, Queries, Query, QueryId};
use super::{Doubt, Method};
use crate::budget::{Budget, Exhausted, Limit};
use crate::lts::{MarkingGraph, Stop};
use crate::net::Net;
use view::View;

/// The graph is first judged at so many bytes, and then each time that it is `GROWTH` times as large.
const FIRST_BYTES: usize = 1 << 18;
const GROWTH: usize = 8;

/// Returns the reason for what it leaves open.
pub(super) fn run(net: &Net, queries: &Queries, ledger: &mut Ledger<'_>, budget: &Budget) -> Doubt {
    let mut graph = MarkingGraph::new(net, budget);
    let mut bytes = FIRST_BYTES;
    loop {
        let open: Vec<_> = queries.iter_enumerated().filter(|&(id, _)| ledger.is_open(id)).collect();
        if open.is_empty() || graph.is_complete() {
            return Doubt::BeyondMethod(Method::Search);
        }
        let grown = graph.grow(bytes).map_err(|exhausted| exhausted.limit);
        let (pace, mut answers) = (Pace::new(budget), Vec::new());
        let judged = judge(&View::new(net, &graph, &pace), &open, &mut answers);
        ledger.enter(answers, Method::Search);
        if let Err(limit) = grown.and(judged) {
            let growing = match graph.found().stop {
                Some(Stop::Unbounded { place, .. }) => Some(place),
                _ => None,
            };
            return Doubt::Exhausted { exhausted: Exhausted { states: graph.len(), limit }, growing };
        }
        bytes = bytes.saturating_mul(GROWTH);
    }
}

/// Adds every answer that the part seen settles.
fn judge(view: &View<'_>, open: &[(QueryId, &Query)], answers: &mut Vec<(QueryId, Answer)>) -> Result<(), Limit> {
    let mut formulas = Vec::new();
    for &(id, query) in open {
        let answer = match query {
            Query::Formula(formula) => {
                formulas.push((id, formula));
                continue;
            }
            Query::Safe => global::safe(view)?,
            Query::Bounded => global::bounded(view),
            Query::QuasiLive => global::quasi_live(view)?,
            Query::Live => global::live(view)?,
            Query::Terminating => global::terminating(view)?,
            &Query::Before { earlier, later } => labels::before(view, earlier, later)?,
            &Query::Follows { response, trigger } => labels::follows(view, response, trigger)?,
            Query::Trace(labels) => labels::trace(view, labels)?,
        };
        answers.extend(answer.map(|answer| (id, answer)));
    }
    ctl::judge_all(view, &formulas, answers)
}
