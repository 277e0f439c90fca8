//! Signature refinement that looks again only at the states that the last split affects.
//!
//! A state's signature is the set of its steps, each as an action and a block. An inert step, one
//! that is silent and stays in the block, is listed by the signature of its target, and a state
//! that adds nothing to such a target shares its signature. These are the inductive signatures of
//! Martens and Laveaux, which stay as small as a state's own edges.
//!
//! A round signs a block from the bottom up, and stops at a state that adds something. What lies above stays
//! together for a later round. Otherwise each round would climb the whole of a long silent chain.

use std::cmp::Reverse;
use std::mem::{replace, take};

use index_vec::{IndexVec, index_vec};

use super::Silence;
use super::pair::silent_targets;
use super::partition::{BlockId, Partition, Round};
use crate::limits;
use crate::lts::{ActionId, Edge, Lts, StateId};
use crate::support::index_table::IndexTable;
use crate::support::rows::Rows;

crate::support::indices! {
    /// The first stands for every state of a block that this round does not look at.
    SignatureId;
}

const UNAFFECTED: SignatureId = SignatureId::from_raw_unchecked(0);

/// An element of a signature, packed so that sorting and hashing are quick. Inert steps sort last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Step(u64);

impl Step {
    const INERT: u64 = (u32::MAX as u64) << 32;
    /// The one step of the states that a round has not come to.
    const UNDECIDED: Self = Step(u64::MAX);

    fn to_block(action: ActionId, block: BlockId) -> Self {
        Step(u64::from(action.raw()) << 32 | u64::from(block.raw()))
    }

    fn inert(target: SignatureId) -> Self {
        Step(Self::INERT | u64::from(target.raw()))
    }

    fn inert_target(self) -> Option<SignatureId> {
        (self.0 >= Self::INERT).then(|| SignatureId::from_raw(self.0 as u32))
    }
}

/// The classes of bisimilar states. With `Silence::Inert`, silent steps must lead to lower states.
/// It is `None` past `limits::RETRACED_STEPS`.
pub(super) fn refine(edges: &Lts, silence: Silence) -> Option<Partition> {
    let reversed = edges.pairs().map(|(source, edge)| (edge.target, Edge { action: edge.action, target: source }));
    let silent = reversed.clone().filter(|(_, edge)| silence == Silence::Inert && edge.action == ActionId::SILENT);
    let mut refiner = Refiner {
        edges,
        incoming: Lts::group(edges.len(), reversed),
        silent_sources: Rows::group(edges.len(), silent.map(|(target, edge)| (target, edge.target))),
        silence,
        partition: Partition::new(edges.len()),
        signature_of: index_vec![UNAFFECTED; edges.len()],
        is_affected: index_vec![true; edges.len()],
        waiting: index_vec![0; edges.len()],
        steps_left: limits::RETRACED_STEPS.max(limits::RETRACED_STEPS_PER_STATE * edges.len()),
    };
    let (mut affected, mut ready): (Vec<StateId>, _) = (edges.keys().collect(), Vec::new());
    let mut round = Round::new(0);
    while !(affected.is_empty() && ready.is_empty()) {
        round += 1;
        refiner.spread(&mut affected)?;
        ready.extend(affected.iter().filter(|&&state| refiner.waiting[state] == 0));
        let mut signatures = Signatures::new();
        let mut grouped = refiner.sign(&mut ready, &mut signatures);
        // In a block that was affected before this round, the states that are left need no list.
        for &state in affected.iter().filter(|&&state| refiner.is_affected[state]) {
            refiner.signature_of[state] = signatures.number(refiner.partition.block(state), &[Step::UNDECIDED]);
            grouped.push(state);
        }
        let moved = refiner.split(&grouped, signatures.rows.len(), round);
        affected = refiner.affected_by(&moved);
    }
    Some(refiner.partition)
}

struct Signatures {
    /// Each is led by its block, so that no two blocks share one.
    rows: Rows<SignatureId, Step>,
    table: IndexTable<SignatureId>,
}

impl Signatures {
    fn new() -> Self {
        let mut rows = Rows::default();
        rows.end_row();
        Signatures { rows, table: IndexTable::default() }
    }

    fn number(&mut self, block: BlockId, steps: &[Step]) -> SignatureId {
        let lead = Step::to_block(ActionId::SILENT, block);
        let digest = self.table.digest(&(lead, steps));
        self.table.find(digest, |id| self.rows[id].split_first() == Some((&lead, steps))).unwrap_or_else(|| {
            self.rows.push(lead);
            let id = self.rows.push_slice(steps);
            self.table.add(digest, id);
            id
        })
    }

    fn covers(&self, signature: SignatureId, steps: &[Step]) -> bool {
        steps.iter().all(|step| self.rows[signature][1..].binary_search(step).is_ok())
    }
}

struct Refiner<'a> {
    edges: &'a Lts,
    incoming: Lts,
    /// Empty unless silent steps can be inert.
    silent_sources: Rows<StateId, StateId>,
    silence: Silence,
    partition: Partition,
    signature_of: IndexVec<StateId, SignatureId>,
    /// Whether its signature may have changed. No such state is bisimilar to one that is not affected.
    is_affected: IndexVec<StateId, bool>,
    /// How many of its inert steps lead to affected states.
    waiting: IndexVec<StateId, u32>,
    steps_left: usize,
}

impl Refiner<'_> {
    fn is_inert(&self, state: StateId, edge: Edge) -> bool {
        self.silence == Silence::Inert
            && edge.action == ActionId::SILENT
            && self.partition.block(state) == self.partition.block(edge.target)
    }

    /// Adds the states whose inert steps lead to the newly affected ones.
    fn spread(&mut self, affected: &mut Vec<StateId>) -> Option<()> {
        let (direct, mut next) = (affected.len(), 0);
        while let Some(&state) = affected.get(next).filter(|_| self.silence == Silence::Inert) {
            let block = self.partition.block(state);
            for &source in self.silent_sources[state].iter().filter(|&&source| self.partition.block(source) == block) {
                self.waiting[source] += 1;
                affected.extend((!replace(&mut self.is_affected[source], true)).then_some(source));
            }
            next += 1;
        }
        self.steps_left = self.steps_left.checked_sub(affected.len() - direct)?;
        Some(())
    }

    /// Returns the states that it has signed, and leaves in `ready` those at which it stopped.
    fn sign(&mut self, ready: &mut Vec<StateId>, signatures: &mut Signatures) -> Vec<StateId> {
        // In this order, the edges are read as they lie in memory.
        ready.sort_unstable_by_key(|&state| Reverse(state));
        let (mut pending, mut signed, mut steps) = (take(ready), Vec::new(), Vec::new());
        while let Some(state) = pending.pop() {
            steps.clear();
            steps.extend(self.edges[state].iter().map(|&edge| match self.is_inert(state, edge) {
                true => Step::inert(self.signature_of[edge.target]),
                false => Step::to_block(edge.action, self.partition.block(edge.target)),
            }));
            steps.sort_unstable();
            steps.dedup();
            let block = self.partition.block(state);
            self.signature_of[state] = match steps.last().and_then(|last| last.inert_target()) {
                None | Some(UNAFFECTED) => signatures.number(block, &steps),
                Some(target) if signatures.covers(target, &steps[..steps.len() - 1]) => target,
                Some(_) => {
                    ready.push(state);
                    continue;
                }
            };
            self.is_affected[state] = false;
            signed.push(state);
            for &source in self.silent_sources[state].iter().filter(|&&source| self.partition.block(source) == block) {
                self.waiting[source] -= 1;
                pending.extend((self.waiting[source] == 0).then_some(source));
            }
        }
        signed
    }

    /// Returns the states that have moved to a new block.
    fn split(&mut self, grouped: &[StateId], signatures: usize, round: Round) -> Vec<StateId> {
        let parts = Rows::group(signatures, grouped.iter().map(|&state| (self.signature_of[state], state)));
        let mut by_block: Vec<_> =
            parts.keys().skip(1).map(|part| (self.partition.block(parts[part][0]), part)).collect();
        by_block.sort_unstable();
        let mut moved = Vec::new();
        for same in by_block.chunk_by(|one, other| one.0 == other.0) {
            let parts = same.iter().map(|&(_, part)| parts[part].iter().copied());
            self.partition.split(same[0].0, parts, round, &mut moved);
        }
        grouped.iter().for_each(|&state| self.signature_of[state] = UNAFFECTED);
        moved
    }

    /// The states that now have a step of their own into another block, unless they were affected already.
    /// One that is alone in its block has nothing to part from.
    fn affected_by(&mut self, moved: &[StateId]) -> Vec<StateId> {
        let mut affected = Vec::new();
        let mut is_affected = take(&mut self.is_affected);
        for &state in moved {
            let sources =
                self.incoming[state].iter().filter(|&&edge| !self.is_inert(state, edge)).map(|edge| edge.target);
            // A silent step that was inert may now leave the block.
            let leaves = |target| self.partition.block(target) != self.partition.block(state);
            let itself =
                (self.silence == Silence::Inert && silent_targets(&self.edges[state]).any(leaves)).then_some(state);
            let changed = sources.chain(itself).filter(|&source| !self.partition.is_alone(source));
            affected.extend(changed.filter(|&source| !replace(&mut is_affected[source], true)));
        }
        self.is_affected = is_affected;
        affected
    }
}
