//! A process for each token: Algorithms 1 and 4 of the paper.

use index_vec::IndexVec;

use super::{Action, Channel, ChannelId, Copies, Process, Term, TermId, Vocabulary};
use crate::net::{Net, PlaceId, TransitionId};
use crate::reduce::TwoTauNet;

/// Encodes a two-tau net as a strongly bisimilar CCS process.
///
/// ```
/// let net: pnetc::Net = "place off = 1, on; transition up: off -> on;".parse()?;
/// let reduced = pnetc::reduce(net, &pnetc::Options::default(), &mut pnetc::Diagnostics::default())?;
/// assert!(pnetc::encode(&reduced).to_string().contains("X_off = up."));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn encode(net: &TwoTauNet) -> Process {
    let net = net.as_net();
    let mut process = Process::new(Vocabulary::of_tokens(net));
    let joins = Joins::new(net, |_| true, &mut process.vocabulary);
    let outputs =
        |transition| net.outputs[transition].iter().map(|arc| Copies { term: token(arc.place), count: arc.weight });

    let consumers = net.consumers();
    for (id, place) in net.places.iter_enumerated() {
        for &transition in &consumers[id] {
            let origin = net.transitions[transition].origin;
            match joins.action(net, transition, id) {
                send @ Action::Send(_) => process.offer(send, [], origin),
                action => process.offer(action, outputs(transition), origin),
            }
        }
        let term = process.sums.end_row();
        process.main.extend((place.tokens > 0).then_some(Copies { term, count: place.tokens }));
    }

    for (id, generator) in net.transitions.iter_enumerated().filter(|&(id, _)| net.inputs[id].is_empty()) {
        let itself = Copies::one(process.vocabulary.terms.push(Term::Generator(generator.name)));
        process.offer(Action::Own(generator.label), std::iter::once(itself).chain(outputs(id)), generator.origin);
        process.sums.end_row();
        process.main.push(itself);
    }
    process
}

/// The term for a token in `place`, in `Vocabulary::of_tokens`.
pub(super) fn token(place: PlaceId) -> TermId {
    TermId::new(place.index())
}

/// The channel of each transition with two inputs.
pub(super) struct Joins(IndexVec<TransitionId, Option<ChannelId>>);

impl Joins {
    pub(super) fn new(net: &Net, is_needed: impl Fn(TransitionId) -> bool, vocabulary: &mut Vocabulary) -> Self {
        let channel = |id| {
            (net.inputs[id].len() == 2 && is_needed(id))
                .then(|| vocabulary.channels.push(Channel::Join(net.transitions[id].name)))
        };
        Joins(net.transitions.indices().map(channel).collect())
    }

    /// What a token in `input` does to take part in `transition`. The first input gives the outputs.
    pub(super) fn action(&self, net: &Net, transition: TransitionId, input: PlaceId) -> Action {
        match self.0[transition] {
            None => Action::Own(net.transitions[transition].label),
            Some(channel) if net.inputs[transition][0].place == input => Action::Receive(channel),
            Some(channel) => Action::Send(channel),
        }
    }
}
