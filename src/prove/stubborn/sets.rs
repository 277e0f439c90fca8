//! Stubborn sets (Valmari, 1991): transitions that can be tried first, because nothing outside the set
//! enables one of them or is harmed by one.

use index_vec::{IndexVec, index_vec};

use crate::lts::Moves;
use crate::net::{Marking, Net, PlaceId, TransitionId};
use crate::support::rows::Rows;

/// So many enabled transitions are tried as the seed of a small set.
const SEEDS: usize = 12;

/// What a transition has to do with a place.
#[derive(Clone, Copy)]
enum Role {
    Needs,
    Forbids,
    Raises,
    Lowers,
    Resets,
}

const ROLES: usize = 5;

/// What the sets keep, besides every way to a goal that one of their seeds must start.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Keeps {
    Goal,
    /// Nothing outside the set disables a member.
    Ends,
    /// That, and no member takes a token that a second one might have joined.
    EndsAndSafety,
}

pub(super) struct StubbornSets<'a> {
    net: &'a Net,
    moves: &'a Moves<'a>,
    pub(super) keeps: Keeps,
    by_role: [Rows<PlaceId, TransitionId>; ROLES],
    /// Counts the sets. What carries the current number is in the current set.
    number: u64,
    member_of: IndexVec<TransitionId, u64>,
    /// The last set that took all transitions with each role.
    taken_by: IndexVec<PlaceId, [u64; ROLES]>,
    unexamined: Vec<TransitionId>,
    work: usize,
}

impl<'a> StubbornSets<'a> {
    pub(super) fn new(moves: &'a Moves<'a>, keeps: Keeps) -> Self {
        let net = moves.net();
        let (all, places) = (net.transitions.indices(), net.place_count());
        let changes = all.clone().flat_map(|id| moves.effect(id).iter().map(move |&(place, by)| (place, id, by)));
        let changing = |sign| changes.clone().filter(move |it| it.2.signum() == sign).map(|it| (it.0, it.1));
        let resets = all.clone().flat_map(|id| net.resets(id).map(move |arc| (arc.place, id)));
        let by_role = [
            net.consumers(),
            Rows::group(places, all.flat_map(|id| net.inhibitors(id).map(move |arc| (arc.place, id)))),
            Rows::group(places, changing(1)),
            Rows::group(places, changing(-1).chain(resets.clone())),
            Rows::group(places, resets),
        ];
        let (member_of, taken_by) = (index_vec![0; net.transition_count()], index_vec![[0; ROLES]; places]);
        StubbornSets { net, moves, keeps, by_role, number: 0, member_of, taken_by, unexamined: Vec::new(), work: 0 }
    }

    /// The enabled members of a set around one of the `enabled`, which has few of them.
    pub(super) fn smallest(&mut self, marking: &Marking, enabled: &[TransitionId]) -> Vec<TransitionId> {
        let mut best = enabled.to_vec();
        for &seed in enabled.iter().take(SEEDS) {
            if best.len() > 1 {
                self.start();
                self.add(seed);
                best = self.close(marking, best.len() - 1).unwrap_or(best);
            }
        }
        best
    }

    pub(super) fn start(&mut self) {
        self.number += 1;
        self.unexamined.clear();
    }

    pub(super) fn add(&mut self, transition: TransitionId) {
        self.work += 1;
        if std::mem::replace(&mut self.member_of[transition], self.number) != self.number {
            self.unexamined.push(transition);
        }
    }

    /// Adds all that can disable it.
    pub(super) fn add_threats(&mut self, transition: TransitionId) {
        let net = self.net;
        net.inputs[transition].iter().for_each(|arc| self.add_all(arc.place, Role::Lowers));
        net.inhibitors(transition).for_each(|arc| self.add_all(arc.place, Role::Raises));
    }

    /// Completes the set, and returns its enabled members unless there are more than `most`.
    pub(super) fn close(&mut self, marking: &Marking, most: usize) -> Option<Vec<TransitionId>> {
        let mut enabled = Vec::new();
        while let Some(transition) = self.unexamined.pop() {
            if let Some((place, cure)) = self.scapegoat(marking, transition) {
                self.add_all(place, cure);
            } else if enabled.len() < most {
                enabled.push(transition);
                self.add_rivals(transition);
            } else {
                return None;
            }
        }
        Some(enabled)
    }

    /// A place that disables the transition, and the role of those that can change that. The cheapest is chosen.
    fn scapegoat(&mut self, marking: &Marking, transition: TransitionId) -> Option<(PlaceId, Role)> {
        self.work += 2 * self.net.inputs[transition].len();
        let lacking = self.net.inputs[transition].iter().filter(|arc| marking[arc.place] < arc.weight.into());
        let forbidding = self.net.inhibitors(transition).filter(|arc| marking[arc.place] >= arc.weight.into());
        let causes =
            lacking.map(|arc| (arc.place, Role::Raises)).chain(forbidding.map(|arc| (arc.place, Role::Lowers)));
        causes.min_by_key(|&(place, role)| {
            if self.taken_by[place][role as usize] == self.number {
                0
            } else {
                self.by_role[role as usize][place].len()
            }
        })
    }

    /// Adds all that an enabled transition can disable, and all whose effect depends on which fires first.
    fn add_rivals(&mut self, transition: TransitionId) {
        let (net, moves) = (self.net, self.moves);
        for &(place, change) in moves.effect(transition) {
            self.add_all(place, if change < 0 { Role::Needs } else { Role::Forbids });
            self.add_all(place, Role::Resets);
            if change < 0 && self.keeps == Keeps::EndsAndSafety {
                self.add_all(place, Role::Raises);
            }
        }
        for arc in net.resets(transition) {
            [Role::Needs, Role::Raises, Role::Lowers].into_iter().for_each(|role| self.add_all(arc.place, role));
        }
        if self.keeps != Keeps::Goal {
            self.add_threats(transition);
        }
    }

    fn add_all(&mut self, place: PlaceId, role: Role) {
        if std::mem::replace(&mut self.taken_by[place][role as usize], self.number) != self.number {
            for at in self.by_role[role as usize].range(place) {
                self.add(self.by_role[role as usize].items()[at]);
            }
        }
    }

    /// Since it was last asked.
    pub(super) fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }
}
