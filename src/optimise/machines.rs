//! The states and moves of the processes, made as they are asked for.
//!
//! A state is the tokens that a process holds, and those that it has yet to send. Counted together over all
//! processes, they are a marking that the net can reach. Sending and inert steps end, and once they have, the
//! processes offer just what that marking enables.

use std::ops::Range;

use foldhash::HashMap;
use index_vec::IndexVec;

use super::roles::Roles;
use crate::analysis::{Effort, GaveUp, PartId, Tokens};
use crate::net::{Arc, Label, PlaceId, TransitionId};
use crate::support::store::Store;

crate::support::indices! {
    /// A state of one process.
    LocalId;
    MoveId;
    HeldId;
    ParcelId;
}

/// What looking a state up costs, in steps of `Effort`.
const LOOKUP: usize = 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Act {
    Own(Label),
    Put(PlaceId),
    Accept(PlaceId),
    /// The owner's side of a join, and the partner's.
    Await(TransitionId),
    Signal(TransitionId),
}

#[derive(Clone, Copy)]
pub(super) struct Move {
    pub(super) source: LocalId,
    pub(super) act: Act,
    pub(super) target: LocalId,
    /// `None` if it only hands a token on.
    pub(super) fires: Option<TransitionId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Local {
    pub(super) part: PartId,
    pub(super) held: HeldId,
    outbox: Option<ParcelId>,
}

/// A link of an outbox, which is in the order of the places. Sharing the rest keeps a wide fork linear.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Parcel {
    tokens: Tokens,
    rest: Option<ParcelId>,
}

pub(super) struct Machines<'a> {
    pub(super) roles: &'a Roles<'a>,
    pub(super) holdings: Store<HeldId, Tokens>,
    parcels: Store<ParcelId, Parcel>,
    locals: Store<LocalId, Local>,
    pub(super) moves: IndexVec<MoveId, Move>,
    offers: IndexVec<LocalId, Option<Range<u32>>>,
    acceptances: HashMap<(LocalId, PlaceId), MoveId>,
    /// For a state that an inert fork leads to, what was held before that fork.
    pub(super) before_fork: HashMap<LocalId, HeldId>,
    draft: Draft,
}

/// A state on its way. Both lists are in the order of the places.
#[derive(Default)]
struct Draft {
    held: Vec<Tokens>,
    outbox: Vec<Tokens>,
    /// The places that may have enabled an inert transition.
    arrivals: Vec<PlaceId>,
}

impl<'a> Machines<'a> {
    pub(super) fn new(roles: &'a Roles<'a>) -> Self {
        let (holdings, parcels, locals, moves, offers, acceptances, before_fork, draft) = Default::default();
        Machines { roles, holdings, parcels, locals, moves, offers, acceptances, before_fork, draft }
    }

    pub(super) fn len(&self) -> usize {
        self.locals.len()
    }

    pub(super) fn local(&self, state: LocalId) -> Local {
        self.locals[state][0]
    }

    pub(super) fn held(&self, state: LocalId) -> &[Tokens] {
        &self.holdings[self.local(state).held]
    }

    pub(super) fn outbox(&self, state: LocalId) -> impl Iterator<Item = Tokens> {
        let parcel = |id: Option<ParcelId>| Some(self.parcels[id?][0]);
        std::iter::successors(parcel(self.local(state).outbox), move |it| parcel(it.rest)).map(|it| it.tokens)
    }

    pub(super) fn is_busy(&self, state: LocalId) -> bool {
        self.local(state).outbox.is_some()
    }

    /// The first state of each process.
    pub(super) fn start(&mut self, effort: &mut Effort<'_>) -> Result<Vec<LocalId>, GaveUp> {
        let roles = self.roles;
        let mut marked: IndexVec<PartId, Vec<Tokens>> = roles.parts().map(|_| Vec::new()).collect();
        for (id, place) in roles.net.places.iter_enumerated().filter(|(_, place)| place.tokens > 0) {
            marked[roles.part_of(id)].push((id, place.tokens));
        }
        let first = |(part, held): (PartId, Vec<Tokens>)| {
            self.draft = Draft { arrivals: held.iter().map(|tokens| tokens.0).collect(), held, outbox: Vec::new() };
            self.settle(part, effort)
        };
        marked.into_iter_enumerated().map(first).collect()
    }

    /// All that a state can do, except to accept a token. While it has tokens to send, it does only that.
    pub(super) fn offers(
        &mut self,
        state: LocalId,
        effort: &mut Effort<'_>,
    ) -> Result<impl Iterator<Item = MoveId> + use<>, GaveUp> {
        if self.offers[state].is_none() {
            let first = self.moves.next_idx();
            match self.send_one(state) {
                Some((act, target)) => _ = self.moves.push(Move { source: state, act, target, fires: None }),
                None => self.add_firings(state, effort)?,
            }
            effort.spend(LOOKUP)?;
            self.offers[state] = Some(first.raw()..self.moves.next_idx().raw());
        }
        Ok(self.offers[state].clone().unwrap_or_default().map(MoveId::from_raw))
    }

    pub(super) fn accept(&mut self, state: LocalId, place: PlaceId, effort: &mut Effort<'_>) -> Result<MoveId, GaveUp> {
        if let Some(&known) = self.acceptances.get(&(state, place)) {
            return Ok(known);
        }
        self.load(state);
        self.draft.receive(place, 1)?;
        let target = self.settle(self.local(state).part, effort)?;
        let new = self.moves.push(Move { source: state, act: Act::Accept(place), target, fires: None });
        self.acceptances.insert((state, place), new);
        Ok(new)
    }

    fn add_firings(&mut self, state: LocalId, effort: &mut Effort<'_>) -> Result<(), GaveUp> {
        let (roles, part) = (self.roles, self.local(state).part);
        let generators = roles.generators.iter().filter(|_| part == roles.partition.is_thread.next_idx());
        let watchers = self.held(state).iter().flat_map(|&(place, _)| &roles.watchers[place]);
        let mut enabled: Vec<TransitionId> = watchers.chain(generators).copied().collect();
        effort.spend(2 * enabled.len())?;
        enabled.retain(|&id| times_enabled(roles, part, self.held(state), id) > 0);
        enabled.sort_unstable();
        for id in enabled {
            self.load(state);
            self.draft.fire(roles, part, id, 1, effort)?;
            let after = self.settle(part, effort)?;
            let (act, target) = match (roles.actors[id].partner, roles.net.transitions[id].label) {
                (Some(partner), _) if partner == part => (Act::Signal(id), after),
                (Some(_), _) => (Act::Await(id), after),
                // The first handshake is silent too, and can be the step itself.
                (None, Label::Silent) => self.send_one(after).unwrap_or((Act::Own(Label::Silent), after)),
                (None, label) => (Act::Own(label), after),
            };
            self.moves.push(Move { source: state, act, target, fires: Some(id) });
        }
        Ok(())
    }

    fn send_one(&mut self, state: LocalId) -> Option<(Act, LocalId)> {
        let local = self.local(state);
        let Parcel { tokens: (place, count), rest } = self.parcels[local.outbox?][0];
        let outbox =
            if count == 1 { rest } else { Some(self.parcels.intern(&[Parcel { tokens: (place, count - 1), rest }])) };
        Some((Act::Put(place), self.intern(Local { outbox, ..local })))
    }

    fn load(&mut self, state: LocalId) {
        let mut draft = std::mem::take(&mut self.draft);
        self.held(state).clone_into(&mut draft.held);
        draft.outbox.clear();
        draft.outbox.extend(self.outbox(state));
        self.draft = draft;
    }

    /// Fires the inert transitions that the draft enables, and makes a state of it.
    fn settle(&mut self, part: PartId, effort: &mut Effort<'_>) -> Result<LocalId, GaveUp> {
        let (roles, mut before_fork) = (self.roles, None);
        while let Some(place) = self.draft.arrivals.pop() {
            let Some(id) = roles.inert[place] else { continue };
            let times = times_enabled(roles, part, &self.draft.held, id);
            if times > 0 {
                if self.draft.outbox.is_empty() && roles.net.outputs[id].iter().any(|arc| roles.is_sent(id, arc.place))
                {
                    before_fork = Some(self.holdings.intern(&self.draft.held));
                }
                self.draft.fire(roles, part, id, times, effort)?;
            }
        }
        effort.spend(LOOKUP * (2 + self.draft.outbox.len()) + self.draft.held.len())?;
        let link = |rest, &tokens: &Tokens| Some(self.parcels.intern(&[Parcel { tokens, rest }]));
        let outbox = self.draft.outbox.iter().rev().fold(None, link);
        let held = self.holdings.intern(&self.draft.held);
        let state = self.intern(Local { part, held, outbox });
        if let Some(held) = before_fork {
            self.before_fork.entry(state).or_insert(held);
        }
        Ok(state)
    }

    fn intern(&mut self, local: Local) -> LocalId {
        let state = self.locals.intern(&[local]);
        self.offers.resize(self.locals.len(), None);
        state
    }
}

/// How often `held` covers those inputs of a transition that lie in `part`.
fn times_enabled(roles: &Roles<'_>, part: PartId, held: &[Tokens], id: TransitionId) -> u32 {
    let count = |arc: &Arc| held.binary_search_by_key(&arc.place, |tokens| tokens.0).map_or(0, |at| held[at].1);
    let mut own = roles.net.inputs[id].iter().filter(|arc| roles.part_of(arc.place) == part);
    own.try_fold(u32::MAX, |times, arc| Some(times.min(count(arc) / arc.weight)).filter(|&times| times > 0))
        .unwrap_or(0)
}

impl Draft {
    /// Does the share of `part` in an enabled transition, so many times.
    fn fire(
        &mut self,
        roles: &Roles<'_>,
        part: PartId,
        id: TransitionId,
        times: u32,
        effort: &mut Effort<'_>,
    ) -> Result<(), GaveUp> {
        let (inputs, outputs) = (&roles.net.inputs[id], &roles.net.outputs[id]);
        effort.spend((inputs.len() + outputs.len()) * (2 + self.held.len() / 16))?;
        for arc in inputs {
            if let Ok(at) = self.held.binary_search_by_key(&arc.place, |tokens| tokens.0) {
                self.held[at].1 -= arc.weight * times;
            }
        }
        self.held.retain(|tokens| tokens.1 > 0);
        for arc in outputs {
            let count = arc.weight.checked_mul(times).ok_or(GaveUp)?;
            if roles.part_of(arc.place) == part {
                self.receive(arc.place, count)?;
            } else if part == roles.actors[id].owner && roles.is_sent(id, arc.place) {
                add(&mut self.outbox, arc.place, count)?;
            }
        }
        Ok(())
    }

    fn receive(&mut self, place: PlaceId, count: u32) -> Result<(), GaveUp> {
        self.arrivals.push(place);
        add(&mut self.held, place, count)
    }
}

fn add(list: &mut Vec<Tokens>, place: PlaceId, count: u32) -> Result<(), GaveUp> {
    match list.binary_search_by_key(&place, |tokens| tokens.0) {
        Ok(at) => list[at].1 = list[at].1.checked_add(count).ok_or(GaveUp)?,
        Err(at) => list.insert(at, (place, count)),
    }
    Ok(())
}

/// What exploring has found of some machines.
pub(super) struct Used {
    pub(super) start: Vec<LocalId>,
    pub(super) moves: Vec<MoveId>,
}
