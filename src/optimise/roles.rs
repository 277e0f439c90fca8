//! Which process does what, once each place has a process.

use index_vec::{IndexVec, index_vec};

use super::inert::inert_transitions;
use crate::analysis::{Concurrency, PartId, Partition, Threads};
use crate::net::{Arc, Net, PlaceId, TransitionId};
use crate::support::rows::Rows;

/// A part for each thread. But the inputs of a transition that no handshake can join are in one part.
pub(super) fn first_partition(net: &Net, concurrency: &Concurrency) -> Partition {
    let consumers = net.consumers();
    let mut threads = Threads::new(concurrency, |place| !consumers[place].is_empty());
    for id in net.transitions.indices().filter(|&id| net.inputs[id].len() > net.most_inputs(id)) {
        net.inputs[id].windows(2).for_each(|pair| threads.unite(pair[0].place, pair[1].place));
    }
    threads.follow_tokens(net);
    threads.share();
    threads.into_partition()
}

pub(super) struct Roles<'a> {
    pub(super) net: &'a Net,
    pub(super) partition: &'a Partition,
    pub(super) actors: IndexVec<TransitionId, Actors>,
    /// A process tries a transition only where the least contested of its own inputs is marked.
    pub(super) watchers: Rows<PlaceId, TransitionId>,
    /// The inert transition that each place feeds, if that has all its inputs in one process.
    pub(super) inert: IndexVec<PlaceId, Option<TransitionId>>,
    pub(super) generators: Vec<TransitionId>,
}

#[derive(Clone, Copy)]
pub(super) struct Actors {
    /// It sends the outputs that belong to neither.
    pub(super) owner: PartId,
    /// The other side of a join.
    pub(super) partner: Option<PartId>,
}

impl<'a> Roles<'a> {
    /// Every place with an arc must have a part.
    pub(super) fn new(net: &'a Net, partition: &'a Partition) -> Self {
        let of_generators = partition.is_thread.next_idx();
        let part = |arc: &Arc| partition.part_of[arc.place];
        let actors = |id: TransitionId| {
            let mut parts = net.inputs[id].iter().filter_map(part);
            let first = parts.next().unwrap_or(of_generators);
            match parts.find(|&other| other != first) {
                // The side that carries on is the one that waits.
                Some(other) if net.outputs[id].iter().any(|arc| part(arc) == Some(other)) => {
                    Actors { owner: other, partner: Some(first) }
                }
                partner => Actors { owner: first, partner },
            }
        };
        let actors: IndexVec<TransitionId, Actors> = net.transitions.indices().map(actors).collect();

        let consumers = net.consumers();
        let watched = |id: TransitionId, actor: PartId| {
            let own = net.inputs[id].iter().filter(|arc| part(arc) == Some(actor));
            Some((own.map(|arc| arc.place).min_by_key(|&place| consumers[place].len())?, id))
        };
        let watchers =
            actors.iter_enumerated().flat_map(|(id, it)| [Some(it.owner), it.partner].map(|actor| watched(id, actor?)));
        let watchers: Vec<_> = watchers.flatten().collect();

        let mut inert = index_vec![None; net.place_count()];
        for id in inert_transitions(net).into_iter().filter(|&id| actors[id].partner.is_none()) {
            net.inputs[id].iter().for_each(|arc| inert[arc.place] = Some(id));
        }
        Roles {
            net,
            partition,
            actors,
            watchers: Rows::group(net.place_count(), watchers.into_iter()),
            inert,
            generators: net.transitions.indices().filter(|&id| net.inputs[id].is_empty()).collect(),
        }
    }

    /// After the parts of the partition comes one without places, for the generators.
    pub(super) fn parts(&self) -> impl Iterator<Item = PartId> + use<> {
        (0..=self.partition.is_thread.len()).map(PartId::new)
    }

    pub(super) fn part_of(&self, place: PlaceId) -> PartId {
        self.partition.part_of[place].unwrap_or(self.partition.is_thread.next_idx())
    }

    pub(super) fn is_thread(&self, part: PartId) -> bool {
        self.partition.is_thread.get(part) != Some(&false)
    }

    /// Whether the output of `transition` to `place` has to be sent.
    pub(super) fn is_sent(&self, transition: TransitionId, place: PlaceId) -> bool {
        let (Actors { owner, partner }, receiver) = (self.actors[transition], self.part_of(place));
        receiver != owner && Some(receiver) != partner
    }
}
