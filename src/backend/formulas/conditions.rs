//! What is true of a marking, as an mCRL2 expression over the parameters.

use super::Tokens;
use crate::backend::balance::joined;
use crate::net::claim::{Atom, Comparison, Formula, Node};
use crate::net::{Arc, Marking, Net, PlaceId, TransitionId};

pub(super) struct Conditions<'a> {
    net: &'a Net,
    tokens: Tokens,
}

impl<'a> Conditions<'a> {
    pub(super) fn new(net: &'a Net, tokens: Tokens) -> Self {
        Conditions { net, tokens }
    }

    /// The formula must be free of temporal words.
    pub(super) fn predicate(&self, formula: &Formula) -> String {
        formula.fold(|node, [left, right]: [String; 2]| match node {
            Node::Atom(atom) => format!("({})", self.atom(atom)),
            Node::Not(_) => format!("!{left}"),
            Node::And(..) => format!("({left} && {right})"),
            Node::Or(..) => format!("({left} || {right})"),
            _ => format!("({left} => {right})"),
        })
    }

    pub(super) fn atom(&self, atom: &Atom) -> String {
        match atom {
            Atom::Constant(value) => value.to_string(),
            Atom::Compare { sum, comparison, bound } => self.compare(sum, *comparison, *bound),
            Atom::Enabled(transitions) => any(transitions.iter().map(|&id| self.enabled(id))),
            Atom::Deadlock => {
                let is_alive = any(self.net.transitions.indices().map(|id| self.enabled(id)));
                format!("!({is_alive}) && !({})", self.atom(&Atom::Final))
            }
            Atom::Final => any(self.net.finals.iter().map(|arcs| self.equals(&self.net.marking_of(arcs)))),
            Atom::Initial => self.equals(&self.net.initial_marking()),
        }
    }

    pub(super) fn unsafe_place(&self) -> String {
        let is_room = self.net.room_places();
        any(self
            .net
            .places
            .indices()
            .filter(|&place| !is_room[place])
            .map(|place| format!("{} > 1", self.tokens[place])))
    }

    pub(super) fn covers_final(&self) -> String {
        let is_room = self.net.room_places();
        let covers = |arcs: &Vec<Arc>| all(arcs.iter().filter(|arc| !is_room[arc.place]).map(|arc| self.at_least(arc)));
        any(self.net.finals.iter().map(covers))
    }

    /// Both sides stay natural numbers.
    fn compare(&self, sum: &[(PlaceId, i64)], comparison: Comparison, bound: i64) -> String {
        let side = |sign: i64| {
            let terms = sum.iter().filter(|(_, weight)| weight.signum() == sign).map(|&(place, weight)| {
                let factor = if weight == sign { String::new() } else { format!("{} * ", weight.unsigned_abs()) };
                factor + &self.tokens[place]
            });
            let constant = (bound.signum() == -sign).then(|| bound.unsigned_abs().to_string());
            joined(terms.chain(constant), " + ").unwrap_or("0".into())
        };
        format!("{} {} {}", side(1), comparison.symbol(), side(-1))
    }

    fn enabled(&self, transition: TransitionId) -> String {
        let below = self.net.inhibitors(transition).map(|arc| format!("{} < {}", self.tokens[arc.place], arc.weight));
        all(self.net.inputs[transition].iter().map(|arc| self.at_least(arc)).chain(below))
    }

    fn at_least(&self, arc: &Arc) -> String {
        format!("{} >= {}", self.tokens[arc.place], arc.weight)
    }

    fn equals(&self, marking: &Marking) -> String {
        all(self.tokens.iter().zip(marking).map(|(tokens, count)| format!("{tokens} == {count}")))
    }
}

fn all(conditions: impl Iterator<Item = String>) -> String {
    joined(conditions, " && ").unwrap_or("true".into())
}

/// `&&` binds more tightly, so the parts need no brackets.
fn any(conditions: impl Iterator<Item = String>) -> String {
    joined(conditions, " || ").unwrap_or("false".into())
}
