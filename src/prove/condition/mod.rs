//! What a formula says of one marking, in a form that methods can steer by: lower bounds on sums of
//! tokens, joined by "all" and "any". There is no negation, so a larger sum never makes one false.

mod aim;
mod gauge;

use index_vec::{IndexVec, index_vec};

pub(super) use aim::{Aim, Literal, Target, ends_anywhere, largest_predicates, predicates};
pub(super) use gauge::Gauge;

use crate::net::claim::{Atom, Comparison, Formula, Node, NodeId};
use crate::net::{Marking, Net, PlaceId, TransitionId};
use crate::support::index_table::IndexTable;
use crate::support::rows::Rows;

/// The most terms and operands of one set of conditions. `final` alone has every place once for each final marking.
const MOST_PARTS: usize = 1 << 24;

crate::support::indices! {
    /// Its operands have lower numbers.
    ConditionId;
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Condition {
    AtLeast {
        sum: Vec<(PlaceId, i64)>,
        bound: i128,
    },
    /// Whether it is so that nothing is enabled.
    Dead(bool),
    All(Vec<ConditionId>),
    Any(Vec<ConditionId>),
}

/// Conditions on the markings of one net, each stored once. Adding one gives `None` if they grow too large.
pub(super) struct Conditions<'a> {
    net: &'a Net,
    pub(super) list: IndexVec<ConditionId, Condition>,
    table: IndexTable<ConditionId>,
    parts: usize,
}

impl Condition {
    pub(super) fn operands(&self) -> &[ConditionId] {
        match self {
            Condition::All(operands) | Condition::Any(operands) => operands,
            Condition::AtLeast { .. } | Condition::Dead(_) => &[],
        }
    }

    pub(super) fn terms(&self) -> &[(PlaceId, i64)] {
        if let Condition::AtLeast { sum, .. } = self { sum } else { &[] }
    }
}

impl<'a> Conditions<'a> {
    pub(super) const TRUE: ConditionId = ConditionId::from_raw_unchecked(0);
    pub(super) const FALSE: ConditionId = ConditionId::from_raw_unchecked(1);

    pub(super) fn new(net: &'a Net) -> Self {
        let list = index_vec![Condition::All(Vec::new()), Condition::Any(Vec::new())];
        Conditions { net, list, table: IndexTable::default(), parts: 0 }
    }

    /// The work that it has taken to make them.
    pub(super) fn size(&self) -> usize {
        self.parts
    }

    /// A condition for each literal, whose node must have no temporal word in it.
    pub(super) fn add_literals(&mut self, formula: &Formula, literals: &[Literal]) -> Option<Vec<ConditionId>> {
        let mut is_needed: IndexVec<NodeId, [bool; 2]> = index_vec![[false; 2]; formula.nodes.len()];
        literals.iter().for_each(|&(id, value)| is_needed[id][usize::from(value)] = true);
        for (id, node) in formula.nodes.iter_enumerated().rev() {
            for value in [false, true] {
                if is_needed[id][usize::from(value)] {
                    operands(node, value).for_each(|(operand, value)| is_needed[operand][usize::from(value)] = true);
                }
            }
        }
        let mut made: IndexVec<NodeId, [ConditionId; 2]> = index_vec![[Self::TRUE; 2]; formula.nodes.len()];
        for (id, node) in formula.nodes.iter_enumerated() {
            for value in [false, true].into_iter().filter(|&value| is_needed[id][usize::from(value)]) {
                let parts = operands(node, value).map(|(operand, value)| made[operand][usize::from(value)]);
                made[id][usize::from(value)] = match node {
                    Node::Atom(atom) => self.atom(atom, value)?,
                    _ => self.join(matches!(node, Node::And(..)) == value, parts.collect())?,
                };
            }
        }
        Some(literals.iter().map(|&(id, value)| made[id][usize::from(value)]).collect())
    }

    fn atom(&mut self, atom: &Atom, value: bool) -> Option<ConditionId> {
        let net = self.net;
        match atom {
            Atom::Constant(constant) => Some(if *constant == value { Self::TRUE } else { Self::FALSE }),
            Atom::Compare { sum, comparison, bound } => self.compare(sum, *comparison, (*bound).into(), value),
            Atom::Enabled(transitions) => {
                let each = transitions.iter().map(|&transition| self.enabled(transition, value));
                let each = each.collect::<Option<_>>()?;
                self.join(!value, each)
            }
            Atom::Deadlock => {
                let both = vec![self.dead(value)?, self.atom(&Atom::Final, !value)?];
                self.join(value, both)
            }
            Atom::Final => {
                let each = net
                    .finals
                    .iter()
                    .map(|arcs| self.exactly(arcs.iter().map(|it| (it.place, it.weight.into())), value));
                let each = each.collect::<Option<_>>()?;
                self.join(!value, each)
            }
            Atom::Initial => self.exactly(net.initial_marking().into_iter_enumerated(), value),
        }
    }

    pub(super) fn enabled(&mut self, transition: TransitionId, value: bool) -> Option<ConditionId> {
        let net = self.net;
        let needed = net.inputs[transition].iter().map(|&arc| (arc, value));
        let arcs = needed.chain(net.inhibitors(transition).map(|arc| (arc, !value)));
        let each = arcs.map(|(arc, value)| self.at_least(&[(arc.place, 1)], arc.weight.into(), value));
        let each = each.collect::<Option<_>>()?;
        self.join(value, each)
    }

    /// Some place has two tokens, not counting those that hold the room of a capacity.
    pub(super) fn unsafe_place(&mut self) -> Option<ConditionId> {
        let is_room = self.net.room_places();
        let counted = is_room.indices().filter(|&place| !is_room[place]);
        let each = counted.map(|place| self.at_least(&[(place, 1)], 2, true)).collect::<Option<_>>()?;
        self.join(false, each)
    }

    pub(super) fn dead(&mut self, value: bool) -> Option<ConditionId> {
        self.add(Condition::Dead(value))
    }

    pub(super) fn marking(&mut self, marking: &Marking) -> Option<ConditionId> {
        self.exactly(marking.iter_enumerated().map(|(place, &count)| (place, count)), true)
    }

    /// The empty places make one sum. A step that only moves tokens among them is then seen not to matter.
    fn exactly(&mut self, marked: impl Iterator<Item = (PlaceId, u64)>, value: bool) -> Option<ConditionId> {
        let mut is_empty: IndexVec<PlaceId, bool> = index_vec![true; self.net.place_count()];
        let mut each = Vec::new();
        for (place, count) in marked.filter(|&(_, count)| count > 0) {
            is_empty[place] = false;
            each.push(self.compare(&[(place, 1)], Comparison::Equal, count.into(), value)?);
        }
        let rest: Vec<_> = is_empty.indices().filter(|&place| is_empty[place]).map(|place| (place, 1)).collect();
        each.push(self.at_least(&rest, 1, !value)?);
        self.join(value, each)
    }

    fn compare(&mut self, sum: &[(PlaceId, i64)], how: Comparison, bound: i128, value: bool) -> Option<ConditionId> {
        match how {
            Comparison::AtLeast => self.at_least(sum, bound, value),
            Comparison::Less => self.at_least(sum, bound, !value),
            Comparison::Greater => self.at_least(sum, bound + 1, value),
            Comparison::AtMost => self.at_least(sum, bound + 1, !value),
            Comparison::Equal | Comparison::Unequal => {
                let is_equal = (how == Comparison::Equal) == value;
                let both = vec![self.at_least(sum, bound, is_equal)?, self.at_least(sum, bound + 1, !is_equal)?];
                self.join(is_equal, both)
            }
        }
    }

    fn at_least(&mut self, sum: &[(PlaceId, i64)], bound: i128, value: bool) -> Option<ConditionId> {
        // With lighter weights no sum of tokens comes near the end of an `i128`.
        sum.iter().all(|&(_, weight)| weight.unsigned_abs() < 1 << 36).then_some(())?;
        let (sign, bound) = if value { (1, bound) } else { (-1, 1 - bound) };
        let sum: Vec<_> = sum.iter().map(|&(place, weight)| (place, sign * weight)).collect();
        if bound <= 0 && sum.iter().all(|&(_, weight)| weight > 0) {
            Some(Self::TRUE)
        } else if bound > 0 && sum.iter().all(|&(_, weight)| weight < 0) {
            Some(Self::FALSE)
        } else {
            self.add(Condition::AtLeast { sum, bound })
        }
    }

    /// All of the operands, or else any of them.
    pub(super) fn join(&mut self, is_all: bool, mut operands: Vec<ConditionId>) -> Option<ConditionId> {
        let (neutral, decisive) = if is_all { (Self::TRUE, Self::FALSE) } else { (Self::FALSE, Self::TRUE) };
        operands.retain(|&operand| operand != neutral);
        operands.sort_unstable();
        operands.dedup();
        match operands[..] {
            [] => Some(neutral),
            [first, ..] if first == decisive || operands.len() == 1 => Some(first),
            _ => self.add(if is_all { Condition::All(operands) } else { Condition::Any(operands) }),
        }
    }

    fn add(&mut self, condition: Condition) -> Option<ConditionId> {
        self.parts += 1 + condition.operands().len() + condition.terms().len();
        (self.parts <= MOST_PARTS).then_some(())?;
        let digest = self.table.digest(&condition);
        Some(self.table.find(digest, |known| self.list[known] == condition).unwrap_or_else(|| {
            self.table.add(digest, self.list.next_idx());
            self.list.push(condition)
        }))
    }

    /// The roots and all that they are made of, operands first.
    pub(super) fn parts_of(&self, roots: &[ConditionId]) -> Vec<ConditionId> {
        let mut is_part: IndexVec<ConditionId, bool> = index_vec![false; self.list.len()];
        roots.iter().for_each(|&root| is_part[root] = true);
        for (id, condition) in self.list.iter_enumerated().rev() {
            if is_part[id] {
                condition.operands().iter().for_each(|&operand| is_part[operand] = true);
            }
        }
        is_part.indices().filter(|&id| is_part[id]).collect()
    }

    /// The sums among `parts` in which each place stands, with its weight.
    pub(super) fn sums_by_place(&self, parts: &[ConditionId]) -> Rows<PlaceId, (ConditionId, i64)> {
        let terms = |&id: &ConditionId| self.list[id].terms().iter().map(move |&(place, weight)| (place, (id, weight)));
        Rows::group(self.net.place_count(), parts.iter().flat_map(terms))
    }
}

/// The values of its operands that help a node to have `value`.
fn operands(node: &Node, value: bool) -> impl Iterator<Item = Literal> {
    let negates_first = matches!(node, Node::Not(_) | Node::Implies(..));
    node.operands().zip([value != negates_first, value])
}
