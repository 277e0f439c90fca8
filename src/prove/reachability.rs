//! A claim that one marking settles, for a search that runs outside pnetc.

use super::{Fault, Outcome, Run, Verdict};
use crate::net::claim::{Atom, Claim, Comparison, Formula, Node, Paths, Property};
use crate::net::{Net, TransitionId};

pub(crate) struct Reachability {
    /// Free of temporal words.
    pub(crate) goal: Formula,
    pub(crate) holds_if_found: bool,
    property: Option<Property>,
}

impl Reachability {
    pub(crate) fn of(net: &Net, claim: &Claim) -> Option<Self> {
        let (mut goal, mut holds_if_found) = (Formula::default(), false);
        match claim {
            Claim::Property(Property::DeadlockFree) => _ = goal.nodes.push(Node::Atom(Atom::Deadlock)),
            Claim::Property(Property::Safe) => goal = two_in_a_place(net),
            Claim::Formula(formula) => {
                goal = formula.clone();
                match goal.nodes.pop()? {
                    Node::Finally(Paths::Some, _) => holds_if_found = true,
                    Node::Globally(Paths::All, invariant) => _ = goal.nodes.push(Node::Not(invariant)),
                    _ => return None,
                }
            }
            _ => return None,
        }
        let property = if let Claim::Property(property) = *claim { Some(property) } else { None };
        (!goal.nodes.iter().any(Node::is_temporal)).then_some(Reachability { goal, holds_if_found, property })
    }

    /// `None` unless the steps fire, and end in the goal.
    pub(crate) fn outcome(&self, net: &Net, steps: Vec<TransitionId>) -> Option<Outcome> {
        let marking = net.replay(net.initial_marking(), &steps)?;
        let is_goal = self.goal.fold(|node, [left, right]: [bool; 2]| match node {
            Node::Atom(atom) => atom.holds(net, &marking),
            Node::Not(_) => !left,
            Node::And(..) => left && right,
            Node::Or(..) => left || right,
            _ => !left || right,
        });
        let fault = match self.property {
            _ if self.holds_if_found => None,
            Some(Property::Safe) => Some(Fault::Unsafe(net.marked_places(&marking).find(|it| it.1 > 1)?.0)),
            Some(_) => Some(Fault::Deadlock),
            None => Some(Fault::Refuted),
        };
        let verdict = if self.holds_if_found { Verdict::Holds } else { Verdict::Fails };
        let run = Some(Run { steps, marking, cycle: None, onward: None });
        is_goal.then_some(Outcome { verdict, method: None, run, fault })
    }
}

/// The disjunction is balanced, because a checker's parser recurses on it.
fn two_in_a_place(net: &Net) -> Formula {
    let (is_room, mut formula) = (net.room_places(), Formula::default());
    let two = |place| Atom::Compare { sum: vec![(place, 1)], comparison: Comparison::Greater, bound: 1 };
    let atoms = net.places.indices().filter(|&place| !is_room[place]).map(two).chain([Atom::Constant(false)]);
    let mut parts: std::collections::VecDeque<_> = atoms.map(|atom| formula.nodes.push(Node::Atom(atom))).collect();
    while let (Some(left), Some(right)) = (parts.pop_front(), parts.pop_front()) {
        parts.push_back(formula.nodes.push(Node::Or(left, right)));
    }
    formula
}
