//! What the queries look at, and so what a reduction must leave as it is.

use index_vec::{IndexVec, index_vec};

use crate::net::claim::{Atom, Formula, Node};
use crate::net::{Net, PlaceId};
use crate::prove::condition::{Aim, Condition, ConditionId, Conditions, Literal, largest_predicates};
use crate::prove::query::Query;

#[derive(Clone, Copy, Default)]
pub(super) struct Needs {
    /// More than which markings can be reached: where runs end, and what stays possible.
    pub(super) futures: bool,
    /// The moment at which each choice is made.
    pub(super) choices: bool,
    /// Runs that go round without changing the marking.
    pub(super) idling: bool,
    /// Whether anything is enabled.
    pub(super) deadness: bool,
    /// Whether each transition can fire.
    pub(super) firings: bool,
    /// Whether any place gets two tokens, or ever more.
    pub(super) counts: bool,
    /// Which places hold the room of a capacity.
    pub(super) rooms: bool,
}

pub(super) struct Focus<'a> {
    pub(super) needs: Needs,
    pub(super) conditions: Conditions<'a>,
    /// For each query, the predicates of its formula, each with a value whose condition a rule must not spoil.
    pub(super) literals: Vec<Vec<(Literal, ConditionId)>>,
    /// All that those conditions are made of.
    pub(super) parts: Vec<ConditionId>,
}

/// Whether a reduction can keep its verdict. None keeps the number of steps that `EX` and `AX` count.
pub(super) fn is_reducible(query: &Query) -> bool {
    match query {
        Query::Formula(formula) => {
            let has = |is_it: fn(&Node) -> bool| formula.nodes.iter().any(is_it);
            let times_deadlock =
                has(|node| *node == Node::Atom(Atom::Deadlock)) && matches!(Aim::of(formula), Aim::Other);
            !times_deadlock && !has(|node| matches!(node, Node::Next(..)))
        }
        Query::Safe | Query::Bounded | Query::QuasiLive | Query::Live | Query::Terminating => true,
        Query::Before { .. } | Query::Follows { .. } => true,
        Query::Trace(_) => false,
    }
}

impl<'a> Focus<'a> {
    pub(super) fn of(net: &'a Net, queries: &[&Query]) -> Option<Self> {
        let (mut needs, mut conditions, mut literals) = (Needs::default(), Conditions::new(net), Vec::new());
        for query in queries {
            (is_reducible(query) && !query.goes_by_label()).then_some(())?;
            needs.counts |= matches!(query, Query::Safe | Query::Bounded);
            needs.rooms |= matches!(query, Query::Safe);
            needs.firings |= matches!(query, Query::QuasiLive | Query::Live);
            needs.idling |= matches!(query, Query::Terminating);
            literals.push(if let Query::Formula(formula) = query {
                let wanted = wanted_literals(formula, &mut needs);
                wanted.iter().copied().zip(conditions.add_literals(formula, &wanted)?).collect()
            } else {
                needs.futures = true;
                Vec::new()
            });
        }
        let roots: Vec<_> = literals.iter().flatten().map(|&(_, condition)| condition).collect();
        let parts = conditions.parts_of(&roots);
        let has = |condition| parts.iter().any(|&id| conditions.list[id] == condition);
        needs.deadness = has(Condition::Dead(true));
        needs.futures |= needs.deadness;
        // Any step that a rule brings forward might be the last.
        (!has(Condition::Dead(false))).then_some(Focus { needs, conditions, literals, parts })
    }
}

fn wanted_literals(formula: &Formula, needs: &mut Needs) -> Vec<Literal> {
    match Aim::of(formula) {
        Aim::Reach { goal, .. } => vec![goal],
        Aim::Lose { trigger, goal, .. } => {
            needs.futures = true;
            trigger.into_iter().chain([goal]).collect()
        }
        Aim::Other => {
            *needs = Needs { futures: true, choices: true, idling: true, ..*needs };
            largest_predicates(formula).into_iter().flat_map(|id| [(id, true), (id, false)]).collect()
        }
    }
}

/// The sums of a focus, as they stand while places are removed.
pub(super) struct Sums {
    /// In the order of the sums.
    weights: IndexVec<PlaceId, Vec<(ConditionId, i128)>>,
    pub(super) bounds: IndexVec<ConditionId, i128>,
    /// The sign that all weights of each sum have, or 0.
    signs: IndexVec<ConditionId, i8>,
}

impl Sums {
    pub(super) fn new(focus: &Focus<'_>, places: usize) -> Self {
        let count = focus.conditions.list.len();
        let mut sums =
            Sums { weights: index_vec![Vec::new(); places], bounds: index_vec![0; count], signs: index_vec![0; count] };
        for &id in &focus.parts {
            if let Condition::AtLeast { sum, bound } = &focus.conditions.list[id] {
                sum.iter().for_each(|&(place, weight)| sums.weights[place].push((id, weight.into())));
                sums.bounds[id] = *bound;
                sums.signs[id] = i8::from(sum.iter().all(|it| it.1 > 0)) - i8::from(sum.iter().all(|it| it.1 < 0));
            }
        }
        sums
    }

    pub(super) fn weights(&self, place: PlaceId) -> &[(ConditionId, i128)] {
        &self.weights[place]
    }

    /// From now on the place has so many tokens, and those of another place too.
    pub(super) fn replace(&mut self, place: PlaceId, tokens: u32, other: Option<PlaceId>) {
        let weights = std::mem::take(&mut self.weights[place]);
        weights.iter().for_each(|&(id, weight)| self.bounds[id] -= weight * i128::from(tokens));
        if let Some(merged) = other.map(|other| &mut self.weights[other]) {
            for (id, weight) in weights {
                match merged.binary_search_by_key(&id, |entry| entry.0) {
                    Ok(at) => merged[at].1 += weight,
                    Err(at) => merged.insert(at, (id, weight)),
                }
            }
        }
    }

    /// Whether some sum may fall below its bound when the tokens `taken` make way for those `given`.
    pub(super) fn may_spoil(
        &self,
        taken: impl Iterator<Item = (PlaceId, u32)>,
        given: impl Iterator<Item = (PlaceId, u32)>,
    ) -> bool {
        self.changes(taken, given).into_iter().any(|(id, [before, after])| {
            let stays_met = self.signs[id] > 0 && after >= self.bounds[id];
            let was_unmet = self.signs[id] < 0 && before < self.bounds[id];
            after < before && !stays_met && !was_unmet
        })
    }

    /// The sums that the tokens count in, each with what it has of those `taken` and of those `given`.
    pub(super) fn changes(
        &self,
        taken: impl Iterator<Item = (PlaceId, u32)>,
        given: impl Iterator<Item = (PlaceId, u32)>,
    ) -> Vec<(ConditionId, [i128; 2])> {
        let mut changes = Vec::new();
        for (place, tokens) in taken.map(|(it, n)| (it, [n, 0])).chain(given.map(|(it, n)| (it, [0, n]))) {
            changes
                .extend(self.weights[place].iter().map(|&(id, weight)| (id, tokens.map(|n| weight * i128::from(n)))));
        }
        changes.sort_unstable_by_key(|change| change.0);
        changes.dedup_by(|(id, more), (first, total)| {
            if id == first {
                *total = [total[0] + more[0], total[1] + more[1]];
            }
            id == first
        });
        changes
    }
}
