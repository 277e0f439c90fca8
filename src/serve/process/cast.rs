//! The part that each prefix of a process plays for the net.

use foldhash::HashMap;
use index_vec::IndexVec;

use crate::ccs::{Action, Channel, Process, Summand, TermId};
use crate::net::{ArcKind, Net, Origin, PlaceId, TransitionId};
use crate::support::graph::{ComponentId, components};
use crate::support::rows::Rows;

crate::support::indices! {
    /// A summand, by its position among all of a process.
    PrefixId;
    /// The transitions, and then the places.
    Vertex;
}

pub(super) struct Cast {
    pub(super) parts: IndexVec<PrefixId, Part>,
    /// The term that offers each prefix.
    pub(super) owners: IndexVec<PrefixId, TermId>,
    /// The transitions that each prefix fires.
    pub(super) transitions: Rows<PrefixId, TransitionId>,
    pub(super) roles: IndexVec<TransitionId, Role>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Part {
    Fires,
    /// Joins, takes, gathers or gives back tokens, for this transition or a rival of it.
    Prepares(Option<TransitionId>),
    /// Hands a token to the process that keeps its place.
    Delivers,
}

pub(super) struct Role {
    /// Transitions that compete for tokens, directly or through others, have the same.
    pub(super) rivalry: ComponentId,
    pub(super) has_prefix: bool,
    /// The optimiser takes some silent steps ahead of time.
    pub(super) may_be_elided: bool,
}

/// A step of the process: one prefix alone, or a handshake of a receiver and a sender.
#[derive(Clone, Copy, Debug)]
pub(super) struct Move {
    pub(super) leader: PrefixId,
    pub(super) partner: Option<PrefixId>,
}

impl Cast {
    pub(super) fn new(net: &Net, process: &Process, is_optimised: bool) -> Self {
        let key = |origin: Origin| (origin.span, origin.iteration);
        let by_origin: HashMap<_, _> = net.transitions.iter_enumerated().map(|(id, it)| (key(it.origin), id)).collect();
        let summands = process.sums.items();
        let delivers = |action| match action {
            Action::Own(_) => false,
            Action::Send(channel) | Action::Receive(channel) => {
                matches!(process.vocabulary.channels[channel], Channel::Put(_) | Channel::Move(_))
            }
        };
        let parts: IndexVec<PrefixId, Part> = (summands.iter())
            .map(|summand| match summand.origin {
                // The optimiser lets a silent step be the first of its own deliveries.
                origin if delivers(summand.action) && (origin.added || !is_optimised) => Part::Delivers,
                origin if origin.added => Part::Prepares(by_origin.get(&key(origin)).copied()),
                _ => Part::Fires,
            })
            .collect();
        let origins = (0..summands.len()).flat_map(|prefix| process.origins(prefix).map(move |it| (prefix, it)));
        let fired = origins.filter(|(_, origin)| !origin.added);
        let fired = fired.filter_map(|(prefix, origin)| Some((PrefixId::new(prefix), *by_origin.get(&key(origin))?)));
        let transitions = Rows::group(summands.len(), fired.collect::<Vec<_>>().into_iter());

        let rivalries = rivalries(net);
        let role = |id: TransitionId| Role {
            rivalry: rivalries[Vertex::new(id.index())],
            has_prefix: false,
            may_be_elided: is_optimised && net.is_silent(id),
        };
        let mut roles: IndexVec<TransitionId, Role> = net.transitions.indices().map(role).collect();
        transitions.items().iter().for_each(|&id| roles[id].has_prefix = true);
        Cast { parts, owners: process.sums.pairs().map(|(term, _)| term).collect(), transitions, roles }
    }
}

fn rivalries(net: &Net) -> IndexVec<Vertex, ComponentId> {
    // In CCS, to give to a place that is tested or emptied is to take from its room.
    let mut is_tested: IndexVec<PlaceId, bool> = net.places.iter().map(|_| false).collect();
    net.extended_arcs().for_each(|(_, _, arc)| is_tested[arc.place] = true);
    let mut links = Vec::new();
    for id in net.transitions.indices() {
        for (_, arc) in net.written_arcs(id).filter(|(kind, arc)| *kind != ArcKind::Output || is_tested[arc.place]) {
            let (transition, place) =
                (Vertex::new(id.index()), Vertex::new(net.transition_count() + arc.place.index()));
            links.extend([(transition, place), (place, transition)]);
        }
    }
    components(&Rows::group(net.transition_count() + net.place_count(), links.into_iter()))
}

impl PrefixId {
    pub(super) fn of(self, process: &Process) -> Summand {
        process.sums.items()[self.index()]
    }
}

impl Move {
    pub(super) fn prefixes(self) -> impl Iterator<Item = PrefixId> {
        std::iter::once(self.leader).chain(self.partner)
    }

    pub(super) fn ended(self, cast: &Cast) -> impl Iterator<Item = TermId> {
        self.prefixes().map(|prefix| cast.owners[prefix])
    }

    /// With the number of copies of each.
    pub(super) fn started(self, process: &Process) -> impl Iterator<Item = (TermId, u64)> {
        let after = |prefix: PrefixId| &process.continuations[prefix.of(process).next];
        self.prefixes().flat_map(move |prefix| process.running(after(prefix))).map(|it| (it.term, it.count.into()))
    }
}
