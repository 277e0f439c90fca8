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

use super::query::{Answer, Query, QueryId};
use super::task::Task;
use crate::budget::Limit;
use crate::lts::{MarkingGraph, Stop};
use view::View;

/// The graph is first judged at so many bytes, and then each time that it is `GROWTH` times as large.
const FIRST_BYTES: usize = 1 << 16;
const GROWTH: usize = 8;
/// It grows by so many bytes between two looks at the pace.
const STEP_BYTES: usize = 1 << 13;

pub(super) fn run(task: &Task<'_>) -> Result<(), Limit> {
    let mut graph = MarkingGraph::new(task.net, task.budget);
    let mut bytes = FIRST_BYTES;
    while !graph.is_complete() && !task.open().is_empty() {
        let grown = grow(task, &mut graph, bytes);
        let growing = match graph.found().stop {
            Some(Stop::Unbounded { place, .. }) => Some(place),
            _ => None,
        };
        task.client.note_progress(graph.len(), growing);
        let mut answers = Vec::new();
        let judged = judge(&View::new(task.net, &graph, task.pace), &task.open(), &mut answers);
        task.client.accept(answers);
        grown.and(judged)?;
        bytes = bytes.saturating_mul(GROWTH);
    }
    Ok(())
}

fn grow(task: &Task<'_>, graph: &mut MarkingGraph<'_>, bytes: usize) -> Result<(), Limit> {
    while !graph.is_complete() && graph.bytes() < bytes {
        // Judging the graph takes up to two thirds as much again.
        if task.budget.max_states.is_none() && graph.bytes() > task.bytes / 5 * 3 {
            return Err(Limit::Bytes);
        }
        graph.grow(graph.bytes() + STEP_BYTES).map_err(|exhausted| exhausted.limit)?;
        task.pace.spend(STEP_BYTES)?;
    }
    Ok(())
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
