//! Which places can be marked at once.
//!
//! The relation is quadratic in the worst case, but a place in a long net is concurrent only with
//! its neighbours. So places are numbered as tokens reach them, and each row is a sparse set.

use std::mem::{replace, take};

use index_vec::{IndexVec, index_vec};

use super::sparse_set::SparseSet;
use super::{Effort, GaveUp, Reachable};
use crate::net::{Net, PlaceId, TransitionId};
use crate::support::rows::Rows;

/// Every pair that can be marked at once is in it. Only one from the structure may hold more.
pub(crate) struct Concurrency {
    /// The number by which the rows know a place.
    pub(super) rank: IndexVec<PlaceId, u32>,
    /// A place that can be marked is in its own row.
    pub(super) rows: IndexVec<PlaceId, SparseSet>,
    crowded: IndexVec<PlaceId, bool>,
    pub(crate) may_fire: IndexVec<TransitionId, bool>,
}

impl Concurrency {
    pub(crate) fn of_markings(net: &Net, reachable: &Reachable) -> Self {
        let mut relation = Concurrency::empty(net, &order_of_reach(net, &net.consumers()));
        let mut marked = SparseSet::default();
        for marking in reachable.markings.keys() {
            marked.clear();
            reachable.markings[marking].iter().for_each(|&(place, _)| marked.insert(relation.rank[place]));
            for &(place, count) in &reachable.markings[marking] {
                relation.rows[place].unite(&marked, drop);
                relation.crowded[place] |= count > 1;
            }
        }
        relation.may_fire.clone_from(&reachable.fires);
        relation
    }

    /// The least relation of Kovalyov and Esparza (1996): what is concurrent with every input of a
    /// transition is concurrent with its outputs. It is exact for live and bounded free-choice nets.
    pub(crate) fn of_structure(net: &Net, effort: &mut Effort<'_>) -> Result<Self, GaveUp> {
        let consumers = net.consumers();
        let by_rank = order_of_reach(net, &consumers);
        let mut closure = Closure {
            net,
            relation: Concurrency::empty(net, &by_rank),
            by_rank,
            consumers,
            generators: net.transitions.indices().filter(|&id| net.inputs[id].is_empty()).collect(),
            markable: SparseSet::default(),
            grown: Vec::new(),
            has_grown: index_vec![false; net.place_count()],
        };
        closure.run(effort)?;
        Ok(closure.relation)
    }

    fn empty(net: &Net, by_rank: &[PlaceId]) -> Self {
        let mut rank = index_vec![0; net.place_count()];
        (0..).zip(by_rank).for_each(|(number, &place)| rank[place] = number);
        Concurrency {
            rank,
            rows: index_vec![SparseSet::default(); net.place_count()],
            crowded: index_vec![false; net.place_count()],
            may_fire: index_vec![false; net.transition_count()],
        }
    }

    /// Of a place and itself: whether it can hold two tokens.
    pub(crate) fn holds(&self, one: PlaceId, other: PlaceId) -> bool {
        if one == other { self.crowded[one] } else { self.rows[one].contains(self.rank[other]) }
    }

    pub(crate) fn is_crowded(&self, place: PlaceId) -> bool {
        self.crowded[place]
    }
}

/// Breadth first from the marked places, passing a transition once all its inputs are listed; and then the rest.
fn order_of_reach(net: &Net, consumers: &Rows<PlaceId, TransitionId>) -> Vec<PlaceId> {
    let mut is_listed: IndexVec<PlaceId, bool> = net.places.iter().map(|place| place.tokens > 0).collect();
    let mut missing: IndexVec<TransitionId, usize> = net.transitions.indices().map(|id| net.inputs[id].len()).collect();
    let mut order: Vec<PlaceId> = net.places.indices().filter(|&place| is_listed[place]).collect();
    let mut next = 0;
    while let Some(&place) = order.get(next) {
        for &transition in &consumers[place] {
            missing[transition] -= 1;
            let outputs = net.outputs[transition].iter().take_while(|_| missing[transition] == 0).map(|arc| arc.place);
            order.extend(outputs.filter(|&output| !replace(&mut is_listed[output], true)));
        }
        next += 1;
    }
    order.extend(net.places.indices().filter(|&place| !is_listed[place]));
    order
}

struct Closure<'a> {
    net: &'a Net,
    relation: Concurrency,
    by_rank: Vec<PlaceId>,
    consumers: Rows<PlaceId, TransitionId>,
    generators: Vec<TransitionId>,
    markable: SparseSet,
    /// The places whose consumers must be looked at again.
    grown: Vec<PlaceId>,
    has_grown: IndexVec<PlaceId, bool>,
}

impl Closure<'_> {
    fn run(&mut self, effort: &mut Effort<'_>) -> Result<(), GaveUp> {
        let initial = self.net.places.iter_enumerated().map(|(id, place)| (id, place.tokens));
        let mut scratch = SparseSet::default();
        self.mark(initial.filter(|&(_, count)| count > 0), &mut scratch, effort)?;
        let mut is_due: IndexVec<TransitionId, bool> = index_vec![false; self.net.transition_count()];
        let mut due = Vec::new();
        loop {
            for place in self.grown.drain(..) {
                self.has_grown[place] = false;
                effort.spend(self.consumers[place].len())?;
                due.extend(self.consumers[place].iter().filter(|&&consumer| !replace(&mut is_due[consumer], true)));
            }
            due.extend(&self.generators);
            for transition in due.drain(..) {
                is_due[transition] = false;
                self.fire(transition, &mut scratch, effort)?;
            }
            if self.grown.is_empty() {
                return Ok(());
            }
        }
    }

    fn fire(&mut self, transition: TransitionId, kept: &mut SparseSet, effort: &mut Effort<'_>) -> Result<(), GaveUp> {
        let (net, relation) = (self.net, &self.relation);
        let inputs = &net.inputs[transition];
        kept.assign(inputs.first().map_or(&self.markable, |first| &relation.rows[first.place]));
        effort.spend(1 + kept.words())?;
        for arc in inputs {
            if !kept.contains(relation.rank[arc.place]) || (arc.weight > 1 && !relation.crowded[arc.place]) {
                return Ok(());
            }
            effort.spend(kept.words())?;
            kept.intersect(&relation.rows[arc.place]);
        }
        let taken = inputs.iter().copied().filter(|arc| !relation.crowded[arc.place]);
        let absent = net.inhibitors(transition).filter(|arc| arc.weight == 1);
        taken.chain(absent).chain(net.resets(transition)).for_each(|arc| kept.remove(relation.rank[arc.place]));
        self.relation.may_fire[transition] = true;
        self.mark(net.outputs[transition].iter().map(|arc| (arc.place, arc.weight)), kept, effort)
    }

    /// Notes that `given` can arrive, all at once, while any one of `marked` has a token.
    fn mark(
        &mut self,
        given: impl Iterator<Item = (PlaceId, u32)> + Clone,
        marked: &mut SparseSet,
        effort: &mut Effort<'_>,
    ) -> Result<(), GaveUp> {
        for (place, count) in given.clone() {
            let rank = self.relation.rank[place];
            if (count > 1 || marked.contains(rank)) && !replace(&mut self.relation.crowded[place], true) {
                self.note_growth(place);
            }
            marked.insert(rank);
            self.markable.insert(rank);
        }
        for (place, _) in given {
            let (mut row, mut new_pairs) = (take(&mut self.relation.rows[place]), 0);
            row.unite(marked, |rank| {
                let other = self.by_rank[rank as usize];
                if other != place {
                    self.relation.rows[other].insert(self.relation.rank[place]);
                }
                self.note_growth(other);
                new_pairs += 1;
            });
            self.relation.rows[place] = row;
            if new_pairs > 0 {
                self.note_growth(place);
            }
            effort.spend(marked.words() + new_pairs)?;
        }
        Ok(())
    }

    fn note_growth(&mut self, place: PlaceId) {
        if !replace(&mut self.has_grown[place], true) {
            self.grown.push(place);
        }
    }
}
