//! Makes inert transitions part of their neighbours.

use index_vec::{IndexVec, index_vec};

use super::inert::inert_transitions;
use crate::net::{Arc, Net, PlaceId, Special, TransitionId};

/// Whoever gives a token to the one input of an inert transition gives its outputs instead, up to `widest` tokens.
pub(super) fn hasten(net: &mut Net, widest: u64) {
    let mut fusion = Fusion::new(net);
    for id in inert_transitions(net) {
        if let [Arc { place, weight: 1, .. }] = net.inputs[id] {
            fusion.fuse(id, place, &net.outputs[id], widest);
        }
    }
    fusion.apply(net);
}

/// Whoever takes a token that only an inert join can give takes its inputs instead, up to `widest` tokens.
pub(super) fn postpone(net: &mut Net, widest: u64) {
    let (mut fusion, producers) = (Fusion::new(net), net.producers());
    for id in inert_transitions(net).into_iter().rev() {
        if let [Arc { place, weight: 1, .. }] = net.outputs[id]
            && producers[place].len() == 1
            && net.places[place].tokens == 0
        {
            fusion.fuse(id, place, &net.inputs[id], widest);
        }
    }
    fusion.apply(net);
}

/// Some transitions go, and some places are replaced in the arcs of all the others.
pub(super) struct Fusion {
    /// What one token of each replaced place stands for. That holds no replaced place.
    pub(super) replacements: IndexVec<PlaceId, Option<Vec<Arc>>>,
    pub(super) goes: IndexVec<TransitionId, bool>,
}

impl Fusion {
    pub(super) fn new(net: &Net) -> Self {
        Fusion { replacements: index_vec![None; net.place_count()], goes: index_vec![false; net.transition_count()] }
    }

    fn fuse(&mut self, transition: TransitionId, place: PlaceId, other_side: &[Arc], widest: u64) {
        let is_narrow = |arcs: &Vec<Arc>| arcs.iter().map(|arc| u64::from(arc.weight)).sum::<u64>() <= widest;
        self.replacements[place] = self.replace(other_side).filter(is_narrow);
        self.goes[transition] = self.replacements[place].is_some();
    }

    /// Leaves the net as it is if a weight would grow too large.
    pub(super) fn apply(&self, net: &mut Net) {
        if self.goes.contains(&true) {
            let old = net.take_transitions();
            if self.rebuild(net, &old).is_none() {
                net.take_transitions();
                old.transitions.indices().for_each(|id| net.keep_transition(&old, id));
            }
        }
    }

    fn rebuild(&self, net: &mut Net, old: &Net) -> Option<()> {
        for id in old.transitions.indices().filter(|&id| !self.goes[id]) {
            let extended = old.special[id].iter().filter(|(entry, _)| !matches!(entry, Special::Read { .. }));
            extended.for_each(|&entry| net.special.push(entry));
            net.add_transition(old.transitions[id], self.replace(&old.inputs[id])?, self.replace(&old.outputs[id])?);
        }
        let marked = net.places.iter_enumerated().filter(|(_, place)| place.tokens > 0);
        let marked: Vec<_> = marked.map(|(place, it)| Arc { place, weight: it.tokens, span: it.origin.span }).collect();
        let replaced = self.replace(&marked)?;
        marked.iter().for_each(|arc| net.places[arc.place].tokens = 0);
        replaced.iter().for_each(|arc| net.places[arc.place].tokens = arc.weight);
        Some(())
    }

    fn replace(&self, arcs: &[Arc]) -> Option<Vec<Arc>> {
        if arcs.iter().all(|arc| self.replacements[arc.place].is_none()) {
            return Some(arcs.to_vec());
        }
        let mut replaced = Vec::new();
        for &arc in arcs {
            let itself = [Arc { weight: 1, ..arc }];
            for part in self.replacements[arc.place].as_deref().unwrap_or(&itself) {
                replaced.push(Arc { place: part.place, weight: part.weight.checked_mul(arc.weight)?, span: arc.span });
            }
        }
        replaced.sort_by_key(|arc| arc.place);
        let add = |sum: Arc, arc: &Arc| Some(Arc { weight: sum.weight.checked_add(arc.weight)?, ..sum });
        replaced
            .chunk_by(|one, other| one.place == other.place)
            .map(|same| same[1..].iter().try_fold(same[0], add))
            .collect()
    }
}
