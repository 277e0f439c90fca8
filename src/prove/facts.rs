//! A formula, seen with its negations pushed inwards and only the existential temporal words.

use index_vec::IndexVec;

use crate::limits::FORMULA_DEPTH;
use crate::net::claim::{Atom, Formula, Node, NodeId, Paths};
use crate::net::{Marking, Net};

/// A node has this value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Fact(pub(super) NodeId, pub(super) bool);

#[derive(Clone, Copy)]
pub(super) enum Shape<'a> {
    Atom(&'a Atom, bool),
    Same(Fact),
    /// The cheaper operand comes first.
    Both(Fact, Fact),
    Either(Fact, Fact),
    SomeRun(Course),
    NoRun(Course),
}

/// How a run goes.
#[derive(Clone, Copy)]
pub(super) enum Course {
    Next(Fact),
    Until {
        through: Option<Fact>,
        goal: Fact,
    },
    /// `stay` holds all along a maximal run, or as far as a marking in which `release` holds too.
    Forever {
        stay: Fact,
        release: Option<Fact>,
    },
}

impl Fact {
    pub(super) fn opposite(self) -> Self {
        Fact(self.0, !self.1)
    }
}

pub(super) struct Facts<'a> {
    formula: &'a Formula,
    /// A guess at the work that each node takes.
    costs: IndexVec<NodeId, u64>,
    is_temporal: IndexVec<NodeId, bool>,
}

impl<'a> Facts<'a> {
    pub(super) fn new(formula: &'a Formula) -> Self {
        let mut costs: IndexVec<NodeId, u64> = IndexVec::new();
        let mut is_temporal: IndexVec<NodeId, bool> = IndexVec::new();
        for node in &formula.nodes {
            is_temporal.push(node.is_temporal() || node.operands().any(|operand| is_temporal[operand]));
            let own = match node {
                Node::Globally(Paths::Some, _) | Node::Finally(Paths::All, _) | Node::Until(Paths::All, ..) => 256,
                Node::Globally(..) | Node::Finally(..) | Node::Until(..) => 64,
                Node::Next(..) => 8,
                _ => 1,
            };
            costs.push(node.operands().map(|operand| costs[operand]).fold(own, u64::saturating_add));
        }
        Facts { formula, costs, is_temporal }
    }

    /// Whether it speaks of one marking only.
    pub(super) fn is_predicate(&self, fact: Fact) -> bool {
        !self.is_temporal[fact.0]
    }

    /// The fact must be a predicate.
    pub(super) fn holds(&self, fact: Fact, net: &Net, marking: &Marking) -> bool {
        let holds = |fact| self.holds(fact, net, marking);
        match self.shape(fact) {
            Shape::Atom(atom, value) => atom.holds(net, marking) == value,
            Shape::Same(other) => holds(other),
            Shape::Both(first, second) => holds(first) && holds(second),
            Shape::Either(first, second) => holds(first) || holds(second),
            Shape::SomeRun(_) | Shape::NoRun(_) => false,
        }
    }

    /// Whether it says that something is impossible from here on.
    pub(super) fn denies_possibility(&self, fact: Fact) -> bool {
        matches!((&self.formula.nodes[fact.0], fact.1), (Node::Finally(Paths::Some, _), false))
    }

    /// That the whole formula has this value.
    pub(super) fn whole(&self, value: bool) -> Fact {
        Fact(self.formula.root(), value)
    }

    pub(super) fn shape(&self, Fact(id, value): Fact) -> Shape<'a> {
        let is = |operand| Fact(operand, value);
        let join = |is_both: bool, left: Fact, right: Fact| {
            let (first, second) = if self.costs[left.0] <= self.costs[right.0] { (left, right) } else { (right, left) };
            if is_both { Shape::Both(first, second) } else { Shape::Either(first, second) }
        };
        // A universal word is the denial of a run on which its operands are false.
        let run = |paths: Paths, course| {
            if (paths == Paths::Some) == value { Shape::SomeRun(course) } else { Shape::NoRun(course) }
        };
        let on = |paths: Paths, operand| Fact(operand, paths == Paths::Some);
        match self.formula.nodes[id] {
            Node::Atom(ref atom) => Shape::Atom(atom, value),
            Node::Not(only) => Shape::Same(is(only).opposite()),
            Node::And(left, right) => join(value, is(left), is(right)),
            Node::Or(left, right) => join(!value, is(left), is(right)),
            Node::Implies(left, right) => join(!value, is(left).opposite(), is(right)),
            Node::Next(paths, only) => run(paths, Course::Next(on(paths, only))),
            Node::Finally(paths @ Paths::Some, only) | Node::Globally(paths @ Paths::All, only) => {
                run(paths, Course::Until { through: None, goal: on(paths, only) })
            }
            Node::Finally(paths, only) | Node::Globally(paths, only) => {
                run(paths, Course::Forever { stay: on(paths, only), release: None })
            }
            Node::Until(paths @ Paths::Some, through, goal) => {
                run(paths, Course::Until { through: Some(on(paths, through)), goal: on(paths, goal) })
            }
            Node::Until(paths, through, goal) => {
                run(paths, Course::Forever { stay: on(paths, goal), release: Some(on(paths, through)) })
            }
        }
    }
}

/// Whether it is beyond the methods that recurse once for each operand.
pub(super) fn is_too_deep(formula: &Formula) -> bool {
    let mut depths: IndexVec<NodeId, usize> = IndexVec::new();
    for node in &formula.nodes {
        depths.push(1 + node.operands().map(|operand| depths[operand]).max().unwrap_or(0));
    }
    depths[formula.root()] > FORMULA_DEPTH
}
