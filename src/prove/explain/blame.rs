//! The labels of a failure: the transitions, arcs and places that a user should look at.

use std::cmp::Reverse;

use foldhash::HashSet;

use super::story;
use crate::diagnostic::Diagnostic;
use crate::net::{Arc, Label, Marking, Net, PlaceId, TransitionId};
use crate::source::Span;
use crate::support::symbols::Symbol;
use crate::support::text::{counted, list};

/// More would not fit on a screen.
const MOST_LABELS: usize = 5;

/// Labels, the most telling first.
pub(super) struct Blame<'a> {
    net: &'a Net,
    labels: Vec<(Span, String)>,
}

impl<'a> Blame<'a> {
    pub(super) fn new(net: &'a Net) -> Self {
        Blame { net, labels: Vec::new() }
    }

    pub(super) fn add_to(self, error: Diagnostic) -> Diagnostic {
        self.labels.into_iter().fold(error, |error, (span, message)| error.label(span, message))
    }

    /// The nodes of one loop share a span, and the first speaks for all. A net built in code has no spans.
    fn label(&mut self, span: Span, message: String) {
        if span != Span::default() && self.labels.len() < MOST_LABELS && self.labels.iter().all(|it| it.0 != span) {
            self.labels.push((span, message));
        }
    }

    pub(super) fn step(&mut self, transition: Option<&TransitionId>, role: &str) {
        if let Some(&transition) = transition {
            let message = format!("{} {role}", story::with_label(self.net, transition));
            self.label(self.net.transitions[transition].origin.span, message);
        }
    }

    /// The first transitions with the label.
    pub(super) fn bearers(&mut self, label: Symbol, role: &str) {
        let net = self.net;
        let bearers = net.transitions.indices().filter(|&id| net.transitions[id].label == Label::Visible(label));
        bearers.take(2).for_each(|transition| self.step(Some(&transition), role));
    }

    pub(super) fn place(&mut self, place: PlaceId, role: &str) {
        self.label(self.net.places[place].origin.span, format!("{} {role}", story::place(self.net, place)));
    }

    /// As in "a token is left here, in `p`".
    pub(super) fn tokens(&mut self, place: PlaceId, count: u64, state: &str) {
        let message = format!("{} {state}, in {}", story::tokens_are(count), story::place(self.net, place));
        self.label(self.net.places[place].origin.span, message);
    }

    /// The arcs by which the run last gave to the place.
    pub(super) fn givers(&mut self, steps: &[TransitionId], place: PlaceId, most: usize) {
        let net = self.net;
        for (transition, arc) in givers(net, steps, place).take(most) {
            let tokens = if arc.weight == 1 { "a token".to_owned() } else { counted(arc.weight, "token") };
            let (giver, place) = (story::transition(net, transition), story::place(net, place));
            self.label(arc.span, format!("{giver} puts {tokens} in {place}"));
        }
    }

    /// For a marking that enables nothing: what the transitions nearest to firing lack, and the tokens that wait.
    pub(super) fn standstill(&mut self, marking: &Marking) {
        let (net, is_room) = (self.net, self.net.room_places());
        let is_stuck = |place: PlaceId| marking[place] > 0 && !is_room[place];
        let lacks = |arc: &&Arc| marking[arc.place] < arc.weight.into();
        let waiting = net.transitions.indices().filter(|&id| net.inputs[id].iter().any(|arc| is_stuck(arc.place)));
        let mut waiting: Vec<_> = waiting.collect();
        waiting.sort_by_cached_key(|&id| (net.inputs[id].iter().filter(lacks).count(), Reverse(net.inputs[id].len())));
        for &transition in waiting.iter().take(2) {
            if let Some((span, message)) = hindrance(net, marking, transition) {
                self.label(span, message);
            }
        }
        let ends: HashSet<PlaceId> = net.finals.iter().flatten().map(|arc| arc.place).collect();
        for (place, count) in net.marked_places(marking).filter(|(place, _)| !ends.contains(place)).take(2) {
            self.tokens(place, count, "stuck here");
        }
    }

    /// A transition that never fires.
    pub(super) fn dead(&mut self, transition: TransitionId) {
        let (net, inputs) = (self.net, &self.net.inputs[transition]);
        let given: HashSet<PlaceId> = net.outputs.items().iter().map(|arc| arc.place).collect();
        let starved =
            inputs.iter().find(|arc| net.places[arc.place].tokens < arc.weight && !given.contains(&arc.place));
        if let Some(arc) = starved {
            let (name, need) = (story::transition(net, transition), need(net, arc));
            return self.label(arc.span, format!("{name} needs {need}, and nothing gives to that place"));
        }
        let forbidden = net.inhibitors(transition).map(|arc| format!("few enough in {}", story::place(net, arc.place)));
        let needs: Vec<_> = inputs.iter().map(|arc| need(net, arc)).chain(forbidden).collect();
        let together = if needs.len() > 1 { " at once" } else { "" };
        self.step(Some(&transition), &format!("never finds {}{together}", list(needs, "and", 3)));
    }
}

/// An arc that keeps the transition from firing, and a sentence that says so.
pub(crate) fn hindrance(net: &Net, marking: &Marking, transition: TransitionId) -> Option<(Span, String)> {
    let name = story::with_label(net, transition);
    if let Some(arc) = net.inputs[transition].iter().find(|arc| marking[arc.place] < arc.weight.into()) {
        return Some((arc.span, format!("{name} waits for {}", need(net, arc))));
    }
    let arc = net.inhibitors(transition).find(|arc| marking[arc.place] >= arc.weight.into())?;
    Some((arc.span, format!("{name} is held back by the tokens in {}", story::place(net, arc.place))))
}

fn need(net: &Net, arc: &Arc) -> String {
    match net.complements.iter().find(|(_, room)| *room == arc.place) {
        Some(&(full, _)) => format!("room in {}", story::place(net, full)),
        None if arc.weight == 1 => format!("a token in {}", story::place(net, arc.place)),
        None => format!("{} in {}", counted(arc.weight, "token"), story::place(net, arc.place)),
    }
}

/// The steps that added to the place, the last first, each with its arc.
pub(super) fn givers(net: &Net, steps: &[TransitionId], place: PlaceId) -> impl Iterator<Item = (TransitionId, Arc)> {
    steps.iter().rev().filter_map(move |&step| {
        let taken = net.inputs[step].iter().find(|arc| arc.place == place).map_or(0, |arc| arc.weight);
        Some((step, *net.outputs[step].iter().find(|arc| arc.place == place && arc.weight > taken)?))
    })
}

/// The dead transitions, those first that do not wait for another of them.
pub(super) fn first_causes(net: &Net, dead: &[TransitionId]) -> Vec<TransitionId> {
    let fed: HashSet<PlaceId> = dead.iter().flat_map(|&id| &net.outputs[id]).map(|arc| arc.place).collect();
    let mut ordered = dead.to_vec();
    ordered.sort_by_key(|&id| net.inputs[id].iter().any(|arc| fed.contains(&arc.place)));
    ordered
}
