//! The firing rule, as plainly as it can be said. Every run that a user sees is replayed by it.

use index_vec::IndexVec;

use super::{Arc, Net, PlaceId, TransitionId};

/// The tokens in every place.
pub(crate) type Marking = IndexVec<PlaceId, u64>;

impl Net {
    pub(crate) fn initial_marking(&self) -> Marking {
        self.places.iter().map(|place| place.tokens.into()).collect()
    }

    /// One of `finals`, written out.
    pub(crate) fn marking_of(&self, arcs: &[Arc]) -> Marking {
        let mut marking: Marking = self.places.iter().map(|_| 0).collect();
        arcs.iter().for_each(|arc| marking[arc.place] = arc.weight.into());
        marking
    }

    pub(crate) fn enables(&self, marking: &Marking, transition: TransitionId) -> bool {
        self.inputs[transition].iter().all(|arc| marking[arc.place] >= arc.weight.into())
            && self.inhibitors(transition).all(|arc| marking[arc.place] < arc.weight.into())
    }

    pub(crate) fn enabled(&self, marking: &Marking) -> impl Iterator<Item = TransitionId> {
        self.transitions.indices().filter(|&transition| self.enables(marking, transition))
    }

    /// Takes, then empties, then gives. The transition must be enabled.
    pub(crate) fn fire(&self, marking: &mut Marking, transition: TransitionId) {
        self.inputs[transition].iter().for_each(|arc| marking[arc.place] -= u64::from(arc.weight));
        self.resets(transition).for_each(|arc| marking[arc.place] = 0);
        for arc in &self.outputs[transition] {
            marking[arc.place] = marking[arc.place].saturating_add(arc.weight.into());
        }
    }

    /// The marking that `run` leads to from `marking`, if each of its steps is enabled in turn.
    pub(crate) fn replay(&self, mut marking: Marking, run: &[TransitionId]) -> Option<Marking> {
        for &transition in run {
            self.enables(&marking, transition).then(|| self.fire(&mut marking, transition))?;
        }
        Some(marking)
    }

    /// The places with tokens, as people are shown them: without those that hold the room of a capacity.
    pub(crate) fn marked_places(&self, marking: &Marking) -> impl Iterator<Item = (PlaceId, u64)> {
        let is_room = self.room_places();
        let all = marking.iter_enumerated().map(|(place, &tokens)| (place, tokens));
        all.filter(move |&(place, tokens)| tokens > 0 && !is_room[place])
    }

    pub(crate) fn is_final(&self, marking: &Marking) -> bool {
        let marked = marking.iter().filter(|&&tokens| tokens > 0).count();
        let is_it = |arcs: &Vec<Arc>| arcs.iter().all(|arc| marking[arc.place] == u64::from(arc.weight));
        self.finals.iter().any(|arcs| arcs.len() == marked && is_it(arcs))
    }
}
