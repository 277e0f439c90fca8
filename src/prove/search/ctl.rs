//! CTL from the operands up (Clarke, Emerson and Sistla, 1986), with a third value for what lies
//! past the frontier (Bruns and Godefroid, 1999).

use index_vec::IndexVec;

use super::predicates::{self, Leaves};
use super::states::{States, Truth};
use super::view::{INITIAL, View};
use super::witness;
use crate::budget::Limit;
use crate::net::claim::{Formula, Node, NodeId, Paths};
use crate::prove::condition;
use crate::prove::query::{Answer, QueryId};

/// The most memory for the sets of states of the formulas that are judged together.
const SET_BYTES: usize = 256 << 20;

pub(super) fn judge_all(
    view: &View<'_>,
    formulas: &[(QueryId, &Formula)],
    answers: &mut Vec<(QueryId, Answer)>,
) -> Result<(), Limit> {
    // A node has up to two sets, and so has each of its two operands if they are predicates.
    let bytes = |formula| condition::predicates(formula).iter().filter(|&&it| !it).count() * view.graph.len() / 2;
    let (fitting, too_large): (Vec<_>, Vec<_>) = formulas.iter().partition(|(_, formula)| bytes(formula) <= SET_BYTES);
    let mut rest: &[(QueryId, &Formula)] = &fitting;
    while !rest.is_empty() {
        let mut total = 0;
        let together = rest.iter().take_while(|(_, formula)| {
            total += bytes(formula);
            total <= SET_BYTES
        });
        let together: Vec<_> = together.map(|&(_, formula)| formula).collect();
        for (&(id, formula), leaves) in rest.iter().zip(predicates::evaluate(view, &together)?) {
            let truths = evaluate(view, formula, leaves)?;
            if let Some(holds) = truths[formula.root()].at(INITIAL) {
                answers.push((id, witness::show(view, formula, &truths, holds)?));
            }
        }
        rest = &rest[together.len()..];
    }
    if too_large.is_empty() { Ok(()) } else { Err(Limit::Bytes) }
}

/// The parts of a predicate get no truth of their own.
fn evaluate(view: &View<'_>, formula: &Formula, leaves: Leaves) -> Result<IndexVec<NodeId, Truth>, Limit> {
    let is_predicate = condition::predicates(formula);
    let mut truths: IndexVec<NodeId, Truth> = IndexVec::new();
    for (id, leaf) in leaves.into_iter_enumerated() {
        truths.push(match formula.nodes[id] {
            Node::Atom(_) => Truth::exactly(leaf.unwrap_or_default()),
            _ if is_predicate[id] => Truth::exactly(leaf.unwrap_or_default()),
            Node::Not(only) => truths[only].not(),
            Node::And(left, right) => truths[left].merge(&truths[right], States::and),
            Node::Or(left, right) => truths[left].merge(&truths[right], States::or),
            Node::Implies(left, right) => truths[left].not().merge(&truths[right], States::or),
            Node::Next(Paths::Some, only) => view.next(&truths[only])?,
            Node::Next(Paths::All, only) => view.next(&truths[only].not())?.not(),
            Node::Finally(paths, only) => view.finally(paths, &truths[only])?,
            Node::Globally(Paths::All, only) => view.finally(Paths::Some, &truths[only].not())?.not(),
            Node::Globally(Paths::Some, only) => view.finally(Paths::All, &truths[only].not())?.not(),
            Node::Until(paths, through, goal) => view.until(paths, &truths[through], &truths[goal])?,
        });
    }
    Ok(truths)
}
