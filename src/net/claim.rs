//! What a file asserts about its net, with every name resolved.

use index_vec::IndexVec;

use super::{Marking, Net, Origin, PlaceId, TransitionId};
use crate::support::symbols::Symbol;

crate::support::indices! {
    /// A subformula. Its operands have lower numbers.
    NodeId;
}

#[derive(Clone, Debug)]
pub(crate) struct Assertion {
    pub(crate) name: Option<String>,
    /// The claim on one line, as `.pnet` would read it again: without constants or loop variables.
    pub(crate) text: String,
    /// The same with the names of its constants, as people are shown it.
    pub(crate) written: String,
    pub(crate) claim: Claim,
    /// `None` for one that does not stand in the net's file.
    pub(crate) origin: Option<Origin>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Claim {
    Property(Property),
    /// No run does the label `later` without an `earlier` before it.
    Before {
        earlier: Symbol,
        later: Symbol,
    },
    /// After any `trigger`, and until the next `response`, `response` stays possible.
    Follows {
        response: Symbol,
        trigger: Symbol,
    },
    /// Some run starts with these visible labels.
    Trace(Vec<Symbol>),
    Formula(Formula),
}

/// `Safe` and `Sound` do not count the places that hold the room of a capacity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Property {
    DeadlockFree,
    Bounded,
    Safe,
    QuasiLive,
    Live,
    Reversible,
    Terminating,
    Sound,
}

/// CTL over markings and maximal paths. It is flat, so that nothing need recurse on it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Formula {
    /// Operands first. The last is the whole formula.
    pub(crate) nodes: IndexVec<NodeId, Node>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Atom(Atom),
    Not(NodeId),
    And(NodeId, NodeId),
    Or(NodeId, NodeId),
    Implies(NodeId, NodeId),
    Next(Paths, NodeId),
    Finally(Paths, NodeId),
    Globally(Paths, NodeId),
    Until(Paths, NodeId, NodeId),
}

/// CTL's `A` and `E`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Paths {
    All,
    Some,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Atom {
    Constant(bool),
    /// A weighted sum of tokens against a number. The places are in order, and no weight is 0.
    Compare {
        sum: Vec<(PlaceId, i64)>,
        comparison: Comparison,
        bound: i64,
    },
    /// One of these is enabled.
    Enabled(Vec<TransitionId>),
    /// Nothing is enabled, and the marking is not final.
    Deadlock,
    Final,
    Initial,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Assertion {
    /// An assertion that no file states.
    pub(crate) fn of(property: Property) -> Self {
        let text = property.name().to_owned();
        Assertion { name: None, written: text.clone(), text, claim: Claim::Property(property), origin: None }
    }

    /// Its name, or else its text.
    pub(crate) fn title(&self) -> &str {
        self.name.as_deref().unwrap_or(&self.written)
    }
}

impl Claim {
    /// The labels that it speaks of.
    pub(crate) fn labels(&self) -> Vec<Symbol> {
        match self {
            &Claim::Before { earlier, later } => vec![earlier, later],
            &Claim::Follows { response, trigger } => vec![response, trigger],
            Claim::Trace(labels) => labels.clone(),
            Claim::Property(_) | Claim::Formula(_) => Vec::new(),
        }
    }
}

impl Property {
    pub(crate) const ALL: [Self; 8] = [
        Self::DeadlockFree,
        Self::Bounded,
        Self::Safe,
        Self::QuasiLive,
        Self::Live,
        Self::Reversible,
        Self::Terminating,
        Self::Sound,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::DeadlockFree => "deadlock_free",
            Self::Bounded => "bounded",
            Self::Safe => "safe",
            Self::QuasiLive => "quasi_live",
            Self::Live => "live",
            Self::Reversible => "reversible",
            Self::Terminating => "terminating",
            Self::Sound => "sound",
        }
    }
}

impl Formula {
    pub(crate) fn root(&self) -> NodeId {
        self.nodes.last_idx()
    }

    /// Works out a value for each node from those of its operands, which no other node may share.
    pub(crate) fn fold<T: Default>(&self, mut value: impl FnMut(&Node, [T; 2]) -> T) -> T {
        let mut values: IndexVec<NodeId, T> = IndexVec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            let mut operands = node.operands().map(|operand| std::mem::take(&mut values[operand]));
            let operands = [(); 2].map(|()| operands.next().unwrap_or_default());
            values.push(value(node, operands));
        }
        values.pop().unwrap_or_default()
    }
}

impl Node {
    pub(crate) fn operands(&self) -> impl Iterator<Item = NodeId> + use<> {
        let operands = match *self {
            Node::Atom(_) => [None, None],
            Node::Not(only) | Node::Next(_, only) | Node::Finally(_, only) | Node::Globally(_, only) => {
                [Some(only), None]
            }
            Node::And(left, right)
            | Node::Or(left, right)
            | Node::Implies(left, right)
            | Node::Until(_, left, right) => [Some(left), Some(right)],
        };
        operands.into_iter().flatten()
    }

    pub(crate) fn is_temporal(&self) -> bool {
        matches!(self, Node::Next(..) | Node::Finally(..) | Node::Globally(..) | Node::Until(..))
    }
}

impl Atom {
    pub(crate) fn holds(&self, net: &Net, marking: &Marking) -> bool {
        match self {
            Atom::Constant(value) => *value,
            Atom::Compare { sum, comparison, bound } => {
                let terms = sum.iter().map(|&(place, weight)| i128::from(marking[place]) * i128::from(weight));
                comparison.holds(terms.fold(0, i128::saturating_add), i128::from(*bound))
            }
            Atom::Enabled(transitions) => transitions.iter().any(|&transition| net.enables(marking, transition)),
            Atom::Deadlock => net.enabled(marking).next().is_none() && !net.is_final(marking),
            Atom::Final => net.is_final(marking),
            Atom::Initial => *marking == net.initial_marking(),
        }
    }
}

impl Comparison {
    pub(crate) fn holds<T: Ord>(self, left: T, right: T) -> bool {
        match self {
            Self::Equal => left == right,
            Self::Unequal => left != right,
            Self::Less => left < right,
            Self::AtMost => left <= right,
            Self::Greater => left > right,
            Self::AtLeast => left >= right,
        }
    }

    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::Equal => "==",
            Self::Unequal => "!=",
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::Greater => ">",
            Self::AtLeast => ">=",
        }
    }
}
