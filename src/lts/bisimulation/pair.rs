//! Two transition systems as one graph, and the ways to make that smaller or to close it.

use index_vec::IndexVec;

use super::Silence;
use super::partition::Partition;
use crate::limits;
use crate::lts::{ActionId, Edge, Lts, StateId};
use crate::support::graph::components;
use crate::support::rows::Rows;

pub(super) struct Pair {
    pub(super) edges: Lts,
    pub(super) roots: [StateId; 2],
}

/// What becomes of a silent step between two states that are merged.
#[derive(Clone, Copy)]
pub(super) enum SilentLoop {
    Keep,
    Drop,
    Diverge,
}

impl Pair {
    pub(super) fn new(mut edges: Lts, second: &Lts) -> Self {
        let shift = edges.len();
        for state in second.keys() {
            edges.push_row(second[state].iter().map(|edge| Edge { target: edge.target + shift, ..*edge }));
        }
        Pair { edges, roots: [0, shift].map(StateId::new) }
    }

    pub(super) fn is_united(&self, partition: &Partition) -> bool {
        partition.block(self.roots[0]) == partition.block(self.roots[1])
    }

    /// Afterwards every silent step leads to a lower state.
    pub(super) fn collapse_silent_cycles(self, silent_loop: SilentLoop) -> Pair {
        let cycle = silent_cycles(&self.edges);
        self.merge(|state| cycle[state], silent_loop)
    }

    /// A state for each block, with the block's number. The edges of a state are sorted.
    pub(super) fn quotient(self, partition: &Partition, silence: Silence) -> Pair {
        let silent_loop = if silence == Silence::Inert { SilentLoop::Drop } else { SilentLoop::Keep };
        self.merge(|state| StateId::new(partition.block(state).index()), silent_loop)
    }

    pub(super) fn merge(self, class: impl Fn(StateId) -> StateId + Copy, silent_loop: SilentLoop) -> Pair {
        let classes = self.edges.keys().map(|state| class(state).index() + 1).max().unwrap_or(0);
        let members = Rows::group(classes, self.edges.keys().map(|state| (class(state), state)));
        let (mut edges, mut row) = (Lts::default(), Vec::new());
        for merged in members.keys() {
            for &Edge { action, target } in members[merged].iter().flat_map(|&member| &self.edges[member]) {
                let target = class(target);
                match silent_loop {
                    SilentLoop::Drop if action == ActionId::SILENT && target == merged => {}
                    SilentLoop::Diverge if action == ActionId::SILENT && target == merged => {
                        row.push(Edge { action: ActionId::DIVERGE, target });
                    }
                    _ => row.push(Edge { action, target }),
                }
            }
            push_set(&mut edges, &mut row);
        }
        Pair { edges, roots: self.roots.map(class) }
    }

    /// An edge for each weak step: an action with any silent steps around it, or those alone.
    pub(super) fn saturate(self) -> Option<Pair> {
        let Pair { edges, roots } = self.collapse_silent_cycles(SilentLoop::Drop);
        let (mut silent, mut weak, mut row) = (Lts::default(), Lts::default(), Vec::new());
        let add = |row: &mut Vec<Edge>, stored: &Lts, more: &[Edge], action: Option<ActionId>| {
            row.extend(more.iter().map(|edge| Edge { action: action.unwrap_or(edge.action), ..*edge }));
            (stored.items().len() + row.len() <= limits::WEAK_STEPS).then_some(())
        };
        for state in edges.keys() {
            row.push(Edge { action: ActionId::SILENT, target: state });
            silent_targets(&edges[state]).try_for_each(|next| add(&mut row, &silent, &silent[next], None))?;
            push_set(&mut silent, &mut row);
        }
        for state in edges.keys() {
            row.push(Edge { action: ActionId::SILENT, target: state });
            for &Edge { action, target } in &edges[state] {
                match action {
                    ActionId::SILENT => add(&mut row, &weak, &weak[target], None)?,
                    _ => add(&mut row, &weak, &silent[target], Some(action))?,
                }
            }
            push_set(&mut weak, &mut row);
        }
        Some(Pair { edges: weak, roots })
    }
}

/// One number for the states of each silent cycle. A silent step leads to the same or a lower number.
pub(super) fn silent_cycles(edges: &Lts) -> IndexVec<StateId, StateId> {
    let mut silent = Rows::default();
    for state in edges.keys() {
        silent.push_row(silent_targets(&edges[state]));
    }
    components(&silent).into_iter().map(|component| StateId::new(component.index())).collect()
}

pub(super) fn silent_targets(edges: &[Edge]) -> impl Iterator<Item = StateId> {
    edges.iter().filter(|edge| edge.action == ActionId::SILENT).map(|edge| edge.target)
}

fn push_set(edges: &mut Lts, row: &mut Vec<Edge>) {
    row.sort_unstable();
    row.dedup();
    edges.push_row(row.drain(..));
}
