//! The shapes of formula for which there are better ways than full CTL.

use index_vec::IndexVec;

use super::{ConditionId, Conditions};
use crate::net::TransitionId;
use crate::net::claim::{Formula, Node, NodeId, Paths};
use crate::prove::query::{Answer, Query};

/// A node, and a value for it.
pub(in crate::prove) type Literal = (NodeId, bool);

/// Its literals have no temporal word in them. `if_found` is the formula's verdict if there is such a marking.
#[derive(Clone, Copy, Debug)]
pub(in crate::prove) enum Aim {
    /// Is there a reachable marking that meets the goal?
    Reach {
        goal: Literal,
        if_found: bool,
    },
    /// Is there one that meets the trigger, if any, and from which the goal cannot be reached?
    Lose {
        trigger: Option<Literal>,
        goal: Literal,
        if_found: bool,
    },
    Other,
}

impl Aim {
    pub(in crate::prove) fn of(formula: &Formula) -> Self {
        let is_predicate = predicates(formula);
        // What must be reached for a literal to be met.
        let sought = |literal| match without_negations(formula, literal) {
            (&Node::Finally(Paths::Some, only), true) => Some((only, true)),
            (&Node::Globally(Paths::All, only), false) => Some((only, false)),
            _ => None,
        };
        let lost = |(id, value): Literal| sought((id, !value)).filter(|goal| is_predicate[goal.0]);
        let verdicts = [false, true].into_iter();
        let Some((if_found, found)) = { verdicts }.find_map(|it| Some((it, sought((formula.root(), it))?))) else {
            return Aim::Other;
        };
        if is_predicate[found.0] {
            return Aim::Reach { goal: found, if_found };
        }
        let [first, second] = match without_negations(formula, found) {
            (&Node::And(left, right), true) => [(left, true), (right, true)],
            (&Node::Or(left, right), false) => [(left, false), (right, false)],
            (&Node::Implies(left, right), false) => [(left, true), (right, false)],
            _ => return lost(found).map_or(Aim::Other, |goal| Aim::Lose { trigger: None, goal, if_found }),
        };
        let (trigger, rest) = if is_predicate[first.0] { (first, second) } else { (second, first) };
        let goal = lost(rest).filter(|_| is_predicate[trigger.0]);
        goal.map_or(Aim::Other, |goal| Aim::Lose { trigger: Some(trigger), goal, if_found })
    }
}

/// Whether any run that ends in the same marking shows as much of the formula.
pub(in crate::prove) fn ends_anywhere(formula: &Formula) -> bool {
    let (outermost, _) = without_negations(formula, (formula.root(), true));
    matches!(outermost, Node::Finally(Paths::Some, _) | Node::Globally(Paths::All, _))
}

/// Whether each node has no temporal word in it.
pub(in crate::prove) fn predicates(formula: &Formula) -> IndexVec<NodeId, bool> {
    let mut is_predicate: IndexVec<NodeId, bool> = IndexVec::new();
    for node in &formula.nodes {
        is_predicate.push(!node.is_temporal() && node.operands().all(|operand| is_predicate[operand]));
    }
    is_predicate
}

/// The nodes without a temporal word that are no part of a larger one.
pub(in crate::prove) fn largest_predicates(formula: &Formula) -> Vec<NodeId> {
    let is_predicate = predicates(formula);
    let temporal = formula.nodes.iter_enumerated().filter(|&(id, _)| !is_predicate[id]);
    temporal.flat_map(|(_, node)| node.operands()).chain([formula.root()]).filter(|&id| is_predicate[id]).collect()
}

fn without_negations(formula: &Formula, (mut id, mut value): Literal) -> (&Node, bool) {
    while let Node::Not(only) = formula.nodes[id] {
        (id, value) = (only, !value);
    }
    (&formula.nodes[id], value)
}

/// Markings of which any one, once it is reached, answers a query.
pub(in crate::prove) struct Target {
    pub(in crate::prove) condition: ConditionId,
    /// It lacks the path.
    answer: Answer,
    /// Whether the query has the other verdict if none of them can be reached.
    pub(in crate::prove) is_exact: bool,
}

impl Target {
    pub(in crate::prove) fn of(query: &Query, conditions: &mut Conditions<'_>) -> Option<Self> {
        let exact = |condition, holds| Some(Target { condition, answer: Answer::plain(holds), is_exact: true });
        let dead_end = |condition, answer| {
            Some(Target { condition, answer: Answer { lost: Some(false), ..answer }, is_exact: false })
        };
        match query {
            Query::Formula(formula) => match Aim::of(formula) {
                Aim::Reach { goal, if_found } => exact(conditions.add_literals(formula, &[goal])?[0], if_found),
                Aim::Lose { trigger, goal, if_found } => {
                    let literals: Vec<_> = trigger.into_iter().chain([(goal.0, !goal.1)]).collect();
                    let mut all = conditions.add_literals(formula, &literals)?;
                    all.push(conditions.dead(true)?);
                    dead_end(conditions.join(true, all)?, Answer::plain(if_found))
                }
                Aim::Other => None,
            },
            Query::Safe => exact(conditions.unsafe_place()?, false),
            Query::Live if conditions.net.transition_count() > 0 => dead_end(
                conditions.dead(true)?,
                Answer { culprits: vec![TransitionId::new(0)], ..Answer::plain(false) },
            ),
            _ => None,
        }
    }

    pub(in crate::prove) fn reached_by(&self, steps: Vec<TransitionId>) -> Answer {
        Answer { path: Some(steps.into()), ..self.answer.clone() }
    }

    /// It must be exact.
    pub(in crate::prove) fn out_of_reach(&self) -> Answer {
        Answer::plain(!self.answer.holds)
    }
}
