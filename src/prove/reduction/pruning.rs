//! The rules that remove a node which adds nothing. Each says whether it did.

use index_vec::{IndexVec, index_vec};

use super::draft::{Arc, Node, Side};
use super::reducer::Reducer;
use super::{Guard, guards};
use crate::net::{PlaceId, TransitionId};

/// So many rivals of an idle step are looked at.
const RIVALS: usize = 16;

impl Reducer<'_> {
    /// A step that changes nothing. Where being enabled matters, another must be enabled just when it is.
    pub(super) fn drop_idle(&mut self, step: TransitionId) -> bool {
        let inputs = (step.into(), Side::Input);
        if (self.needs.idling && guards(Guard::IdlingStays)) || !self.draft.is_same(inputs, (step.into(), Side::Output))
        {
            return false;
        }
        let is_stand_in = |arc: &Arc| {
            arc.transition != step
                && self.steps[arc.transition].special.is_none()
                && self.draft.is_same(inputs, (arc.transition.into(), Side::Input))
        };
        let first = self.draft.arcs(step, Side::Input).next();
        let has_stand_in =
            first.is_some_and(|arc| self.draft.arcs(arc.place, Side::Input).take(RIVALS).any(is_stand_in));
        let may_go = has_stand_in || !(self.needs.deadness || self.needs.firings) || !guards(Guard::StandIn);
        if may_go {
            self.idle.push(self.steps[step].recipe);
            self.draft.remove(step);
        }
        may_go
    }

    /// Of two steps with the same arcs, the longer.
    pub(super) fn drop_twin_step(&mut self, step: TransitionId) -> bool {
        let Some(Node::Transition(twin)) = self.twin(step.into()) else { return false };
        let length = |step: TransitionId| self.recipes.len(self.steps[step].recipe);
        if length(step) < length(twin) {
            self.steps[twin] = self.steps[step];
        }
        self.draft.remove(step);
        true
    }

    /// Of two places with the same arcs, the fuller.
    pub(super) fn drop_twin_place(&mut self, place: PlaceId) -> bool {
        let Some(Node::Place(twin)) = self.twin(place.into()) else { return false };
        let (kept, dropped) = if self.tokens(place) < self.tokens(twin) { (place, twin) } else { (twin, place) };
        let more = self.tokens(dropped) - self.tokens(kept);
        if self.needs.counts && more > 0 && guards(Guard::EqualTokens) {
            return false;
        }
        self.sums.replace(dropped, more, Some(kept));
        self.draft.remove(dropped);
        self.draft.touch(kept);
        true
    }

    /// An earlier node with the same arcs. If there is none, a later one will find this.
    fn twin(&mut self, node: Node) -> Option<Node> {
        let key = (matches!(node, Node::Place(_)), Side::BOTH.map(|side| self.draft.list(node, side).digest));
        let known = self.by_digests.entry(key).or_insert(node);
        let is_same = |side| self.draft.is_same((node, side), (*known, side));
        if *known != node && !self.draft[*known].is_removed && Side::BOTH.into_iter().all(is_same) {
            return Some(*known);
        }
        *known = node;
        None
    }

    /// The steps that need more of a place than it has, if nothing adds to it.
    pub(super) fn drop_starved(&mut self, place: PlaceId) -> bool {
        if self.outweighing(place, Side::Output).next().is_some() {
            return false;
        }
        let starved = self.draft.arcs(place, Side::Input).filter(|arc| arc.weight > self.tokens(place));
        let starved: Vec<_> = starved.map(|arc| arc.transition).collect();
        starved.iter().for_each(|&step| self.drop_dead(step));
        !starved.is_empty()
    }

    /// A place that always has enough for every step, if its tokens are constant or nobody counts them.
    pub(super) fn drop_ample(&mut self, place: PlaceId) -> bool {
        let is_ample = self.draft.arcs(place, Side::Input).all(|arc| arc.weight <= self.tokens(place))
            && self.outweighing(place, Side::Input).next().is_none();
        let may_go = is_ample
            && match self.outweighing(place, Side::Output).next() {
                None => !self.needs.counts || self.tokens(place) <= 1,
                Some(_) => (!self.needs.counts && self.sums.weights(place).is_empty()) || !guards(Guard::Uncounted),
            };
        if may_go {
            self.sums.replace(place, self.tokens(place), None);
            self.draft.remove(place);
        }
        may_go
    }

    /// The steps whose arc with the place on this side is heavier than that on the other.
    fn outweighing(&self, place: PlaceId, side: Side) -> impl Iterator<Item = TransitionId> {
        let is_heavier = move |arc: &&Arc| arc.weight > self.draft.weight(arc.transition, side.opposite(), place);
        self.draft.arcs(place, side).filter(is_heavier).map(|arc| arc.transition)
    }

    /// The steps that need a place to which no token can find a way. It runs before any other rule.
    pub(super) fn drop_unreachable(&mut self) {
        let net = self.net;
        let mut lacking: IndexVec<TransitionId, usize> = net.inputs.keys().map(|id| net.inputs[id].len()).collect();
        let mut is_reached: IndexVec<PlaceId, bool> = index_vec![false; net.place_count()];
        let outputs = |step: TransitionId| net.outputs[step].iter().map(|arc| arc.place);
        let mut pending: Vec<_> = net.places.indices().filter(|&place| self.tokens(place) > 0).collect();
        pending.extend(lacking.indices().filter(|&step| lacking[step] == 0).flat_map(outputs));
        while let Some(place) = pending.pop() {
            if !std::mem::replace(&mut is_reached[place], true) {
                for arc in self.draft.arcs(place, Side::Input) {
                    lacking[arc.transition] -= 1;
                    if lacking[arc.transition] == 0 {
                        pending.extend(outputs(arc.transition));
                    }
                }
            }
        }
        lacking.indices().filter(|&step| lacking[step] > 0).for_each(|step| self.drop_dead(step));
    }

    fn drop_dead(&mut self, step: TransitionId) {
        self.dead.push(self.steps[step].recipe);
        self.draft.remove(step);
    }

    /// The steps that neither raise a sum nor feed a step that counts. A run to a goal does as well without them.
    pub(super) fn drop_irrelevant(&mut self) -> bool {
        if self.needs.futures && guards(Guard::OnlyGoals) {
            return false;
        }
        let helps = |&step: &TransitionId| {
            let changes = self.sums.changes(self.weights(step, Side::Input), self.weights(step, Side::Output));
            changes.iter().any(|(_, [before, after])| after > before) || self.is_delicate(step)
        };
        let mut pending: Vec<_> = self.draft.transitions().filter(helps).collect();
        let mut is_relevant: IndexVec<TransitionId, bool> = index_vec![false; self.steps.len()];
        let mut is_needed: IndexVec<PlaceId, bool> = index_vec![false; self.net.place_count()];
        while let Some(step) = pending.pop() {
            if !std::mem::replace(&mut is_relevant[step], true) {
                for (place, _) in self.weights(step, Side::Input) {
                    if !std::mem::replace(&mut is_needed[place], true) {
                        pending.extend(self.outweighing(place, Side::Output));
                    }
                }
            }
        }
        let irrelevant: Vec<_> = self.draft.transitions().filter(|&step| !is_relevant[step]).collect();
        irrelevant.iter().for_each(|&step| self.draft.remove(step));
        !irrelevant.is_empty()
    }
}
