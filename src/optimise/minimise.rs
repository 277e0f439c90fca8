//! Makes one state of those that behave alike, handshakes included. Parallel composition cannot tell them apart.

use index_vec::IndexVec;

use super::machines::{Act, LocalId, Machines, Move, Used};
use crate::lts::{ActionId, Edge, Lts, StateId, classes};
use crate::net::{Label, TransitionId};
use crate::support::rows::Rows;

crate::support::indices! {
    /// Numbered process by process, and breadth first.
    ClassId;
}

pub(super) struct Minimal {
    pub(super) start: Vec<ClassId>,
    /// The first state of each class.
    pub(super) members: IndexVec<ClassId, LocalId>,
    /// It means nothing for a state that is never reached.
    pub(super) classes: IndexVec<LocalId, ClassId>,
    /// Steps that differ only in what they fire are next to each other.
    pub(super) steps: Rows<ClassId, Step>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Step {
    pub(super) act: Act,
    pub(super) target: ClassId,
    pub(super) fires: Option<TransitionId>,
}

pub(super) fn minimise(machines: &Machines<'_>, used: &Used) -> Minimal {
    let moves = used.moves.iter().map(|&id| machines.moves[id]);
    let state = |local: LocalId| StateId::new(local.index());
    let edge = |it: Move| (state(it.source), Edge { action: action(it.act), target: state(it.target) });
    let edges: Vec<_> = moves.clone().map(edge).collect();
    let classes = classes(Lts::group(machines.len(), edges.iter().copied()));

    let counts = |&(_, (source, edge)): &(Move, &(StateId, Edge))| !classes.is_inert(*source, *edge);
    let leaving = moves.zip(&edges).filter(counts).map(|(it, (source, edge))| (classes.of(*source), (it, edge.action)));
    let leaving: Rows<StateId, (Move, ActionId)> = Rows::group(machines.len(), leaving);

    let mut minimal =
        Minimal { start: Vec::new(), members: IndexVec::new(), classes: IndexVec::new(), steps: Rows::default() };
    let mut numbers: IndexVec<StateId, Option<ClassId>> = leaving.keys().map(|_| None).collect();
    let mut number = |members: &mut IndexVec<ClassId, LocalId>, local| {
        *numbers[classes.of(state(local))].get_or_insert_with(|| members.push(local))
    };
    let mut row = Vec::new();
    // The reader starts where the tokens do.
    let mut start = used.start.clone();
    start.sort_by_key(|&first| machines.held(first).is_empty() && !machines.is_busy(first));
    for first in start {
        minimal.start.push(number(&mut minimal.members, first));
        while let Some(&member) = minimal.members.get(minimal.steps.len()) {
            for (position, &(it, action)) in leaving[classes.of(state(member))].iter().enumerate() {
                let target = number(&mut minimal.members, it.target);
                row.push(((action, target), position, Step { act: it.act, target, fires: it.fires }));
            }
            gather_alike(&mut row);
            minimal.steps.push_row(row.drain(..).map(|(_, _, step)| step));
        }
    }
    minimal.classes = leaving.keys().map(|state| numbers[classes.of(state)].unwrap_or(ClassId::new(0))).collect();
    minimal
}

/// A number for each act, worked out, since a table of a huge net's acts would not stay in the cache.
fn action(act: Act) -> ActionId {
    const KINDS: usize = 5;
    let (kind, index) = match act {
        Act::Own(Label::Silent) => return ActionId::SILENT,
        Act::Own(Label::Visible(label)) => (0, label.index()),
        Act::Put(place) => (1, place.index()),
        Act::Accept(place) => (2, place.index()),
        Act::Await(id) => (3, id.index()),
        Act::Signal(id) => (4, id.index()),
    };
    // `DIVERGE` is the checker's own, so no act may get its number.
    ActionId::DIVERGE + (1 + KINDS * index + kind)
}

/// Moves each step up to the first that has its key, and drops repeats.
fn gather_alike(row: &mut Vec<((ActionId, ClassId), usize, Step)>) {
    row.sort_unstable_by_key(|&(key, position, step)| (key, step.fires, position));
    row.dedup_by_key(|entry| (entry.0, entry.2.fires));
    for alike in row.chunk_by_mut(|one, other| one.0 == other.0) {
        let first = alike.iter().map(|entry| entry.1).min().unwrap_or(0);
        alike.iter_mut().for_each(|entry| entry.1 = first);
    }
    row.sort_by_key(|entry| entry.1);
}
