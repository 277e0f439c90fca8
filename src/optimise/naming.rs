//! What to call states and channels, so that a reader finds the net in them. The back end makes the names distinct.

use std::borrow::Cow;

use foldhash::HashMap;

use super::machines::{LocalId, Machines};
use crate::analysis::Tokens;
use crate::net::{IterationId, Label, Net, PlaceId, TransitionId};
use crate::source::Span;
use crate::support::text::prefix;

/// In bytes, for one node and for a whole state.
const LONGEST_NODE: usize = 32;
const LONGEST_STATE: usize = 48;
/// With more marked places, a state is called by those that have changed.
const FEW_PLACES: usize = 3;

pub(super) struct Namer<'a> {
    machines: &'a Machines<'a>,
    net: &'a Net,
    /// A node that a pass added has the origin of the transition that it serves.
    served: HashMap<(Span, IterationId), TransitionId>,
}

impl<'a> Namer<'a> {
    pub(super) fn new(machines: &'a Machines<'a>) -> Self {
        let net = machines.roles.net;
        let written = net.transitions.iter_enumerated().filter(|(_, transition)| !transition.origin.added);
        let served = written.map(|(id, transition)| ((transition.origin.span, transition.origin.iteration), id));
        Namer { machines, net, served: served.collect() }
    }

    pub(super) fn transition(&self, id: TransitionId) -> &'a str {
        let origin = self.net.transitions[id].origin;
        let served = self.served.get(&(origin.span, origin.iteration)).filter(|_| origin.added);
        let transition = self.net.transitions[served.copied().unwrap_or(id)];
        let name = match transition.label {
            Label::Visible(label) => label,
            Label::Silent => transition.caption,
        };
        trimmed(&self.net.symbols[name])
    }

    pub(super) fn place(&self, id: PlaceId) -> Cow<'a, str> {
        let place = self.net.places[id];
        match self.served.get(&(place.origin.span, place.origin.iteration)).filter(|_| place.origin.added) {
            Some(&served) => format!("before_{}", self.transition(served)).into(),
            None => trimmed(&self.net.symbols[place.name]).into(),
        }
    }

    pub(super) fn state(&self, state: LocalId) -> String {
        let machines = self.machines;
        match (machines.before_fork.get(&state), machines.held(state), machines.outbox(state).next()) {
            (Some(&before), ..) => self.holding(&machines.holdings[before]),
            (None, [], None) => "idle".to_owned(),
            (None, [], Some((place, _))) => format!("to_{}", self.place(place)),
            (None, held, Some(_)) => format!("to_{}", self.holding(held)),
            (None, held, None) => self.holding(held),
        }
    }

    fn holding(&self, held: &[Tokens]) -> String {
        let is_telling =
            |&&(place, count): &&Tokens| held.len() <= FEW_PLACES || count != self.net.places[place].tokens;
        let mut name = String::new();
        for &(place, count) in held.iter().filter(is_telling) {
            let times = if count > 1 { format!("{count}x") } else { String::new() };
            let word = format!("{}{times}{}", if name.is_empty() { "" } else { "_" }, self.place(place));
            if name.len() + word.len() > LONGEST_STATE {
                break;
            }
            name += &word;
        }
        if name.is_empty() { "at_rest".to_owned() } else { name }
    }
}

/// `fork[1]` is to become `fork_1`, and not `fork_1_`.
fn trimmed(name: &str) -> &str {
    let name = prefix(name, LONGEST_NODE);
    Some(name.trim_end_matches(|last: char| !last.is_alphanumeric())).filter(|rest| !rest.is_empty()).unwrap_or(name)
}
