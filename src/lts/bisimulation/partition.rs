//! Blocks of states that can be split in time proportional to the parts that leave.

use std::ops::Range;

use index_vec::{IndexVec, index_vec};

use crate::lts::StateId;

crate::support::indices! {
    BlockId;
    /// One pass of refinement.
    Round;
}

pub(super) struct Partition {
    block_of: IndexVec<StateId, BlockId>,
    /// The states, block by block.
    order: Vec<StateId>,
    position: IndexVec<StateId, u32>,
    blocks: IndexVec<BlockId, Block>,
}

struct Block {
    members: Range<usize>,
    /// The block that it left, which is at least twice its size, and when.
    parent: BlockId,
    born: Round,
}

impl Partition {
    pub(super) fn new(states: usize) -> Self {
        let all = Block { members: 0..states, parent: BlockId::new(0), born: Round::new(0) };
        Partition {
            block_of: index_vec![BlockId::new(0); states],
            order: (0..states).map(StateId::new).collect(),
            position: (0..states as u32).collect(),
            blocks: index_vec![all],
        }
    }

    pub(super) fn block(&self, state: StateId) -> BlockId {
        self.block_of[state]
    }

    pub(super) fn is_alone(&self, state: StateId) -> bool {
        self.blocks[self.block(state)].members.len() == 1
    }

    /// Splits `block` into `parts` and the rest. The largest keeps the number, so that a state
    /// moves only a logarithmic number of times. Those that move are added to `moved`.
    pub(super) fn split(
        &mut self,
        block: BlockId,
        parts: impl Iterator<Item = impl Iterator<Item = StateId>>,
        round: Round,
        moved: &mut Vec<StateId>,
    ) {
        let mut rest = self.blocks[block].members.clone();
        let mut ranges = Vec::new();
        for part in parts {
            let end = rest.end;
            for state in part {
                rest.end -= 1;
                let (from, displaced) = (self.position[state], self.order[rest.end]);
                self.order.swap(from as usize, rest.end);
                (self.position[displaced], self.position[state]) = (from, rest.end as u32);
            }
            ranges.push(rest.end..end);
        }
        ranges.push(rest);
        let largest = ranges.iter().max_by_key(|range| range.len()).cloned().unwrap_or_default();
        for members in ranges.into_iter().filter(|range| !range.is_empty() && *range != largest) {
            let new = self.blocks.push(Block { members: members.clone(), parent: block, born: round });
            self.order[members.clone()].iter().for_each(|&state| self.block_of[state] = new);
            moved.extend(&self.order[members]);
        }
        self.blocks[block].members = largest;
    }

    /// The round that told two blocks apart. The later it is, the more alike they are.
    pub(super) fn separation(&self, mut one: BlockId, mut other: BlockId) -> Option<Round> {
        let mut round = None;
        while one != other {
            let younger = if one > other { &mut one } else { &mut other };
            round = Some(self.blocks[*younger].born);
            *younger = self.blocks[*younger].parent;
        }
        round
    }
}
