//! Berthelot's agglomerations: a place goes, and each step that fills it is fused with each that empties it.
//!
//! A step that needs nothing but the place can be brought forward to the moment at which the token comes.
//! A step that fills nothing but the place can be put off until the token is needed. The one rule is the
//! other with time reversed, and either leaves exactly the markings in which the place is empty.

use super::draft::Side;
use super::reducer::{Postponed, Reducer, Step};
use super::{Guard, guards};
use crate::net::{PlaceId, TransitionId};

/// Steps can double in length with each fusion, and a run must still fit in memory.
const LONGEST_STEP: u32 = 1 << 22;

impl Reducer<'_> {
    /// Moves the transitions that have the place on this side. Several of those need copies of the others.
    pub(super) fn fuse(
        &mut self,
        place: PlaceId,
        side: Side,
        effort: usize,
        may_copy: bool,
    ) -> Result<bool, Postponed> {
        if !self.has_shape_to_fuse(place, side) {
            return Ok(false);
        }
        let [moved, anchors]: [Vec<_>; 2] =
            [side, side.opposite()].map(|side| self.draft.arcs(place, side).map(|arc| arc.transition).collect());
        let arcs = |steps: &[TransitionId]| steps.iter().map(|&step| self.draft.degree(step)).sum::<usize>();
        if arcs(&moved) * anchors.len() + arcs(&anchors) * (moved.len() - 1) > effort || (moved.len() > 1 && !may_copy)
        {
            return Err(Postponed);
        }
        if !moved.iter().all(|&step| self.may_move(step, side, place)) || !self.stays_in_range(&moved, &anchors) {
            return Ok(false);
        }
        // Two tokens in the place must still show, as two in a place after it.
        let passes_on = moved.iter().any(|&step| self.draft.list(step, Side::Output).len > 0);
        if self.needs.counts && !passes_on && guards(Guard::CountsShow) {
            return Ok(false);
        }
        for &anchor in &anchors {
            for &step in &moved[1..] {
                let copy = self.draft.add_transition();
                self.steps.push(self.steps[anchor]);
                self.draft.add_arcs(copy, anchor, place);
                self.attach(copy, step, side, place);
            }
            self.attach(anchor, moved[0], side, place);
        }
        moved.into_iter().for_each(|step| self.draft.remove(step));
        self.sums.replace(place, 0, None);
        self.draft.remove(place);
        Ok(true)
    }

    fn has_shape_to_fuse(&self, place: PlaceId, side: Side) -> bool {
        let [moved, anchors] = [side, side.opposite()].map(|side| self.draft.list(place, side).len as usize);
        let mut weights = Side::BOTH.into_iter().flat_map(|side| self.draft.arcs(place, side)).map(|arc| arc.weight);
        let weight = if self.needs.counts { Some(1) } else { weights.clone().next() };
        (self.tokens(place) == 0 || !guards(Guard::StartsEmpty))
            && (side == Side::Input || !self.needs.futures || !guards(Guard::NoDelayOfFutures))
            && (moved == 1 || !self.needs.choices || !guards(Guard::ChoicesStay))
            && (1..=moved + anchors).contains(&(moved * anchors))
            && self.draft.arcs(place, side).all(|arc| self.draft.list(arc.transition, side).len == 1)
            && weights.all(|other| Some(other) == weight || !guards(Guard::EqualWeights))
    }

    fn may_move(&self, step: TransitionId, side: Side, place: PlaceId) -> bool {
        let spoils = || self.sums.may_spoil(self.weights(step, side), self.weights(step, side.opposite()));
        self.draft.weight(step, side.opposite(), place) == 0
            && !(self.is_delicate(step) && guards(Guard::PlainArcs))
            && !(spoils() && guards(Guard::Unseen))
    }

    /// Whether the fused steps are not too long, and none of their arcs too heavy.
    fn stays_in_range(&self, moved: &[TransitionId], anchors: &[TransitionId]) -> bool {
        let fits = |step: TransitionId, anchor: TransitionId| {
            let arc_fits = |side, (place, weight)| self.draft.weight(anchor, side, place).checked_add(weight).is_some();
            self.recipes.len(self.steps[step].recipe) + self.recipes.len(self.steps[anchor].recipe) <= LONGEST_STEP
                && Side::BOTH.into_iter().all(|side| self.weights(step, side).all(|arc| arc_fits(side, arc)))
        };
        moved.iter().all(|&step| anchors.iter().all(|&anchor| fits(step, anchor)))
    }

    fn attach(&mut self, anchor: TransitionId, step: TransitionId, side: Side, place: PlaceId) {
        self.draft.add_arcs(anchor, step, place);
        let order = if side == Side::Input { [anchor, step] } else { [step, anchor] };
        let recipe = self.recipes.join(order.map(|part| self.steps[part].recipe));
        self.steps[anchor] = Step { recipe, ..self.steps[anchor] };
    }
}
