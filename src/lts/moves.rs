//! A net's firing rule, indexed so that a step costs only what it touches.

use crate::net::{Marking, Net, PlaceId, TransitionId};
use crate::support::rows::Rows;

pub(crate) struct Moves<'a> {
    net: &'a Net,
    /// In the order of the places, and without what leaves a place that is emptied.
    changes: Rows<TransitionId, (PlaceId, i64)>,
    /// Each transition is tried only where one chosen input of it is marked.
    watchers: Rows<PlaceId, TransitionId>,
    generators: Vec<TransitionId>,
}

impl<'a> Moves<'a> {
    pub(crate) fn new(net: &'a Net) -> Self {
        let consumers = net.consumers();
        let least_shared = |id| net.inputs[id].iter().map(|arc| arc.place).min_by_key(|&place| consumers[place].len());
        let watched = net.transitions.indices().filter_map(|id| Some((least_shared(id)?, id)));
        Moves {
            net,
            changes: changes(net),
            watchers: Rows::group(net.place_count(), watched),
            generators: net.transitions.indices().filter(|&id| net.inputs[id].is_empty()).collect(),
        }
    }

    pub(crate) fn net(&self) -> &'a Net {
        self.net
    }

    /// `marked` lists the places that have tokens in `marking`.
    pub(crate) fn enabled(&self, marked: &[(PlaceId, u64)], marking: &Marking) -> impl Iterator<Item = TransitionId> {
        let candidates = marked.iter().flat_map(|&(place, _)| &self.watchers[place]).chain(&self.generators);
        candidates.copied().filter(|&id| self.net.enables(marking, id))
    }

    /// What firing does to `marking`, in the order of the places. A place may stand more than once.
    pub(crate) fn changes<'s>(
        &'s self,
        transition: TransitionId,
        marking: &Marking,
        scratch: &'s mut Vec<(PlaceId, i64)>,
    ) -> &'s [(PlaceId, i64)] {
        if self.net.resets(transition).next().is_none() {
            return &self.changes[transition];
        }
        let emptied = self.net.resets(transition).map(|arc| (arc.place, -(marking[arc.place] as i64)));
        scratch.clear();
        scratch.extend(self.changes[transition].iter().copied().chain(emptied));
        scratch.sort_unstable();
        scratch
    }

    /// What firing adds to each place or takes from it, once the places that it resets are empty. None is 0.
    pub(crate) fn effect(&self, transition: TransitionId) -> &[(PlaceId, i64)] {
        &self.changes[transition]
    }

    /// Whether firing may leave more tokens in the net than there were.
    pub(crate) fn adds_tokens(&self, transition: TransitionId) -> bool {
        self.changes[transition].iter().map(|change| change.1).sum::<i64>() > 0
    }
}

fn changes(net: &Net) -> Rows<TransitionId, (PlaceId, i64)> {
    let (mut changes, mut row) = (Rows::default(), Vec::new());
    for id in net.transitions.indices() {
        let emptied: foldhash::HashSet<PlaceId> = net.resets(id).map(|arc| arc.place).collect();
        let taken = net.inputs[id].iter().filter(|arc| !emptied.contains(&arc.place));
        row.extend(taken.map(|arc| (arc.place, -i64::from(arc.weight))));
        row.extend(net.outputs[id].iter().map(|arc| (arc.place, i64::from(arc.weight))));
        row.sort_unstable();
        let sums =
            row.chunk_by(|one, other| one.0 == other.0).map(|same| (same[0].0, same.iter().map(|it| it.1).sum()));
        changes.push_row(sums.filter(|&(_, change)| change != 0));
        row.clear();
    }
    changes
}
