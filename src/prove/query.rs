//! The questions that methods answer, and those that each claim comes down to.

use index_vec::IndexVec;

use crate::net::claim::{Assertion, Atom, Claim, Comparison, Formula, Node, NodeId, Paths, Property};
use crate::net::{Arc, Net, TransitionId};
use crate::support::symbols::Symbol;

crate::support::indices! {
    QueryId;
}

pub(super) type Queries = IndexVec<QueryId, Query>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Query {
    Formula(Formula),
    Safe,
    Bounded,
    QuasiLive,
    Live,
    Terminating,
    Before { earlier: Symbol, later: Symbol },
    Follows { response: Symbol, trigger: Symbol },
    Trace(Vec<Symbol>),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Answer {
    pub(super) holds: bool,
    pub(super) path: Option<Path>,
    /// From the end of `path`.
    pub(super) onward: Option<Path>,
    /// `Some` if `path` ends where a goal is impossible: whether it is known to be the first such marking.
    pub(super) lost: Option<bool>,
    /// The transitions that never fire, or the one that is not live.
    pub(super) culprits: Vec<TransitionId>,
}

/// A run that has not been replayed yet.
#[derive(Clone, Debug, Default)]
pub(super) struct Path {
    pub(super) steps: Vec<TransitionId>,
    pub(super) cycle: Option<Vec<TransitionId>>,
}

impl Query {
    pub(super) fn goes_by_label(&self) -> bool {
        matches!(self, Query::Before { .. } | Query::Follows { .. } | Query::Trace(_))
    }
}

impl Answer {
    pub(super) fn plain(holds: bool) -> Self {
        Answer { holds, ..Answer::default() }
    }

    pub(super) fn shown(holds: bool, path: impl Into<Path>) -> Self {
        Answer { path: Some(path.into()), ..Answer::plain(holds) }
    }
}

impl From<Vec<TransitionId>> for Path {
    fn from(steps: Vec<TransitionId>) -> Self {
        Path { steps, cycle: None }
    }
}

/// An assertion holds if all its queries do. The first that fails says why it does not.
pub(super) type Plan = Vec<(Role, QueryId)>;

/// What a query means to its assertion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Whole,
    NoLeftOvers,
    /// It follows from the others, so only its failure counts.
    Consequence,
    /// Its failure has no run to show, so it waits for the others.
    LastResort,
}

/// The queries, each once, and a plan for each assertion. `sound` without a final marking has an empty plan.
pub(super) fn plan(net: &Net, assertions: &[Assertion]) -> (Queries, Vec<Plan>) {
    let (mut queries, mut known) = (Queries::new(), foldhash::HashMap::default());
    let mut number = |query: Query| *known.entry(query).or_insert_with_key(|query| queries.push(query.clone()));
    let mut plan = |claim| parts(net, claim).into_iter().map(|(role, query)| (role, number(query))).collect();
    let plans = assertions.iter().map(|assertion| plan(&assertion.claim)).collect();
    (queries, plans)
}

fn parts(net: &Net, claim: &Claim) -> Vec<(Role, Query)> {
    let whole = match claim {
        Claim::Formula(formula) => Query::Formula(formula.clone()),
        &Claim::Before { earlier, later } => Query::Before { earlier, later },
        &Claim::Follows { response, trigger } => Query::Follows { response, trigger },
        Claim::Trace(labels) => Query::Trace(labels.clone()),
        Claim::Property(Property::DeadlockFree) => Query::Formula(never(atom(Atom::Deadlock))),
        Claim::Property(Property::Reversible) => Query::Formula(always_possibly(Atom::Initial)),
        Claim::Property(Property::Bounded) => Query::Bounded,
        Claim::Property(Property::Safe) => Query::Safe,
        Claim::Property(Property::QuasiLive) => Query::QuasiLive,
        Claim::Property(Property::Live) => Query::Live,
        Claim::Property(Property::Terminating) => Query::Terminating,
        Claim::Property(Property::Sound) if net.finals.is_empty() => return Vec::new(),
        Claim::Property(Property::Sound) => {
            let mut parts = vec![
                (Role::NoLeftOvers, Query::Formula(never(left_overs(net)))),
                (Role::Whole, Query::Formula(always_possibly(Atom::Final))),
            ];
            parts.extend(net.is_plain().then_some((Role::Consequence, Query::Bounded)));
            parts.push((Role::LastResort, Query::QuasiLive));
            return parts;
        }
    };
    vec![(Role::Whole, whole)]
}

fn atom(atom: Atom) -> Formula {
    Formula { nodes: [Node::Atom(atom)].into_iter().collect() }
}

fn under(operator: impl FnOnce(NodeId) -> Node, mut formula: Formula) -> Formula {
    formula.nodes.push(operator(formula.root()));
    formula
}

fn never(formula: Formula) -> Formula {
    under(|only| Node::Globally(Paths::All, only), under(Node::Not, formula))
}

pub(super) fn always_possibly(goal: Atom) -> Formula {
    under(|only| Node::Globally(Paths::All, only), under(|only| Node::Finally(Paths::Some, only), atom(goal)))
}

/// The marking covers a final one, and is not final.
fn left_overs(net: &Net) -> Formula {
    let (is_room, mut nodes) = (net.room_places(), IndexVec::new());
    let has = |arc: &Arc| Atom::Compare {
        sum: vec![(arc.place, 1)],
        comparison: Comparison::AtLeast,
        bound: arc.weight.into(),
    };
    let mut any = nodes.push(Node::Atom(Atom::Constant(false)));
    for marking in &net.finals {
        let mut all = nodes.push(Node::Atom(Atom::Constant(true)));
        for arc in marking.iter().filter(|arc| !is_room[arc.place]) {
            let next = nodes.push(Node::Atom(has(arc)));
            all = nodes.push(Node::And(all, next));
        }
        any = nodes.push(Node::Or(any, all));
    }
    let is_final = nodes.push(Node::Atom(Atom::Final));
    let is_other = nodes.push(Node::Not(is_final));
    nodes.push(Node::And(any, is_other));
    Formula { nodes }
}
