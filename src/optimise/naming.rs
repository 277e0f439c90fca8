//! What to call states and channels, so that a reader finds the net in them. The back end makes the names distinct.

use std::borrow::Cow;

use foldhash::HashMap;
use index_vec::IndexVec;

use super::machines::{LocalId, Machines};
use crate::analysis::Tokens;
use crate::net::{IterationId, Label, Net, Origin, PlaceId, TransitionId};
use crate::source::Span;
use crate::support::text::prefix;

/// In bytes, for one node and for a whole state.
const LONGEST_NODE: usize = 32;
const LONGEST_STATE: usize = 48;
/// A state in which nothing has changed is called after its places if they are so few.
const FEW_PLACES: usize = 2;

pub(super) struct Namer<'a> {
    machines: &'a Machines<'a>,
    net: &'a Net,
    /// A node that a pass added has the origin of the transition that it serves.
    served: HashMap<(Span, IterationId), TransitionId>,
    is_room: IndexVec<PlaceId, bool>,
}

impl<'a> Namer<'a> {
    pub(super) fn new(machines: &'a Machines<'a>) -> Self {
        let net = machines.roles.net;
        let written = net.transitions.iter_enumerated().filter(|(_, transition)| !transition.origin.added);
        let served = written.map(|(id, transition)| ((transition.origin.span, transition.origin.iteration), id));
        let mut namer = Namer { machines, net, served: served.collect(), is_room: net.room_places() };
        for (id, place) in net.places.iter_enumerated() {
            namer.is_room[id] |= place.origin.added && namer.served_by(place.origin).is_none();
        }
        namer
    }

    fn served_by(&self, origin: Origin) -> Option<TransitionId> {
        origin.added.then(|| self.served.get(&(origin.span, origin.iteration)).copied())?
    }

    pub(super) fn transition(&self, id: TransitionId) -> &'a str {
        let transition = self.net.transitions[self.served_by(self.net.transitions[id].origin).unwrap_or(id)];
        let name = match transition.label {
            Label::Visible(label) => label,
            Label::Silent => transition.caption,
        };
        trimmed(&self.net.symbols[name])
    }

    pub(super) fn place(&self, id: PlaceId) -> Cow<'a, str> {
        let place = self.net.places[id];
        match self.served_by(place.origin) {
            Some(served) => format!("before_{}", self.transition(served)).into(),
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

    /// After the places whose count is not the first one, or else after all. A place's room goes without saying.
    fn holding(&self, held: &[Tokens]) -> String {
        let shown = held.iter().filter(|&&(place, _)| !self.is_room[place]);
        let has_changed = |&&(place, count): &&Tokens| count != self.net.places[place].tokens;
        let is_at_rest = shown.clone().find(has_changed).is_none();
        if is_at_rest && !(1..=FEW_PLACES).contains(&shown.clone().count()) {
            return "at_rest".to_owned();
        }
        let mut name = String::new();
        for &(place, count) in shown.filter(|tokens| is_at_rest || has_changed(tokens)) {
            let times = if count > 1 { format!("{count}x") } else { String::new() };
            let word = format!("{}{times}{}", if name.is_empty() { "" } else { "_" }, self.place(place));
            if name.len() + word.len() > LONGEST_STATE && !name.is_empty() {
                break;
            }
            name += &word;
        }
        name
    }
}

/// `fork[1]` is to become `fork_1`, and not `fork_1_`.
fn trimmed(name: &str) -> &str {
    let name = prefix(name, LONGEST_NODE);
    Some(name.trim_end_matches(|last: char| !last.is_alphanumeric())).filter(|rest| !rest.is_empty()).unwrap_or(name)
}
