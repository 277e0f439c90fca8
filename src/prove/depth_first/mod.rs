//! CTL on the fly (Vergauwen and Lewi, 1993): each temporal word starts a depth-first search from the
//! marking at which it is asked. A verdict that a few runs show is found however large the net is.

mod judge;

use index_vec::IndexVec;

use super::condition::{Aim, Conditions, largest_predicates, predicates};
use super::facts::{Fact, Facts};
use super::query::{Answer, Query};
use super::task::Task;
use super::{reduction, rounds};
use crate::budget::Limit;
use crate::lts::Moves;
use crate::net::claim::{Formula, NodeId};
use judge::Judge;

/// The search recurses once for each operand of an operand, down to the predicates.
const MOST_DEPTH: usize = 64;

pub(super) fn run(task: &Task<'_>) -> Result<(), Limit> {
    let is_nested = |query: &Query| match query {
        Query::Formula(formula) => !matches!(Aim::of(formula), Aim::Reach { .. }),
        _ => matches!(query, Query::Follows { .. }),
    };
    let ids = task.open().into_iter().filter(|(_, query)| is_nested(query)).map(|(id, _)| id);
    rounds::share(task, ids.collect(), |task, &id| reduction::within(task, &[id], judge_formulas))
}

fn judge_formulas(task: &Task<'_>) -> Result<(), Limit> {
    let moves = Moves::new(task.net);
    for (id, query) in task.open() {
        let (Query::Formula(formula), mut conditions) = (query, Conditions::new(task.net)) else { continue };
        let literals: Vec<_> =
            largest_predicates(formula).into_iter().flat_map(|id| [(id, true), (id, false)]).collect();
        let Some(made) = conditions.add_literals(formula, &literals).filter(|_| depth(formula) <= MOST_DEPTH) else {
            continue;
        };
        let leaves = literals.into_iter().map(|(id, value)| Fact(id, value)).zip(made).collect();
        let judge = Judge::new(task, &moves, &conditions, Facts::new(formula), leaves);
        if let Some((holds, path)) = judge.decide(|| task.is_open(id))? {
            let lost = (path.is_some() && matches!(Aim::of(formula), Aim::Lose { .. })).then_some(false);
            task.answer(id, Answer { path, lost, ..Answer::plain(holds) });
        }
    }
    Ok(())
}

fn depth(formula: &Formula) -> usize {
    let (is_predicate, mut depths) = (predicates(formula), IndexVec::<NodeId, usize>::new());
    for (id, node) in formula.nodes.iter_enumerated() {
        depths.push(node.operands().map(|operand| depths[operand]).max().unwrap_or(0) + usize::from(!is_predicate[id]));
    }
    depths[formula.root()]
}
