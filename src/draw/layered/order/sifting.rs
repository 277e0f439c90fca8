//! Moves one strand at a time to where it crosses least: the global sifting of Bachmaier,
//! Brandenburg, Brunner and Hübner, "A global k-level crossing reduction algorithm", 2010.

use std::collections::VecDeque;
use std::mem::replace;

use fastrand::Rng;
use index_vec::{IndexVec, index_vec};

use super::Order;
use crate::draw::layered::columns::Column;
use crate::draw::layered::effort::Effort;
use crate::draw::layered::strands::{StrandId, Strands, columns_of};

pub(super) struct Sifter<'a> {
    strands: &'a Strands,
    pub(super) order: Order,
    pub(super) effort: Effort,
    /// Where each strand stands in the stack.
    depth: IndexVec<StrandId, usize>,
    /// The crossings with the sifted strand at each depth, less those with it at the top.
    profile: Vec<isize>,
    /// The sorted depths of what the sifted strand branches to, on each side.
    own: [Vec<usize>; 2],
}

impl<'a> Sifter<'a> {
    pub(super) fn new(strands: &'a Strands, order: Order, effort: Effort) -> Self {
        Sifter { strands, depth: depths(&order.stack), order, effort, profile: Vec::new(), own: Default::default() }
    }

    pub(super) fn restore(&mut self, order: Order) {
        self.depth = depths(&order.stack);
        self.order = order;
    }

    /// Sifts `strands`, and the neighbours of any that gains. With dice, a tie is settled by chance.
    pub(super) fn settle(&mut self, strands: Vec<StrandId>, mut dice: Option<&mut Rng>) {
        let mut is_pending: IndexVec<StrandId, bool> = index_vec![false; self.depth.len()];
        strands.iter().for_each(|&strand| is_pending[strand] = true);
        let mut pending = VecDeque::from(strands);
        while let Some(strand) = pending.pop_front().filter(|_| self.order.crossings > 0 && self.effort.is_left()) {
            is_pending[strand] = false;
            self.measure(strand);
            let (now, least) = (self.depth[strand], self.profile.iter().copied().min().unwrap_or(0));
            let mut best = (0..self.profile.len()).filter(|&depth| self.profile[depth] == least);
            let goal = match &mut dice {
                Some(dice) => best.nth(dice.usize(..best.clone().count().max(1))),
                None => best.min_by_key(|depth| depth.abs_diff(now)),
            };
            if least < self.profile[now] {
                pending.extend(self.strands.neighbours(strand).filter(|&next| !replace(&mut is_pending[next], true)));
            }
            self.shift(strand, goal.unwrap_or(now));
        }
    }

    /// Moves `group` to some depth, as it is or upside down, whatever that costs.
    pub(super) fn shake(&mut self, group: &[StrandId], dice: &mut Rng) {
        let mut group = group.to_vec();
        let near: Vec<StrandId> = group.iter().flat_map(|&strand| self.strands.neighbours(strand)).collect();
        let mut goal = match dice.usize(..2) {
            0 => dice.usize(..self.depth.len()),
            _ => dice.choice(&near).map_or(0, |&strand| self.depth[strand]),
        };
        group.sort_by_key(|&strand| self.depth[strand]);
        if dice.bool() {
            group.reverse();
        }
        for (index, &strand) in group.iter().enumerate() {
            if index > 0 && self.depth[strand] > goal {
                goal += 1;
            }
            self.measure(strand);
            self.shift(strand, goal);
        }
    }

    /// Fills the profile of `strand`, by letting it sink past every other.
    fn measure(&mut self, strand: StrandId) {
        let Sifter { strands, depth, own, profile, .. } = self;
        for (own, branches) in own.iter_mut().zip(&strands.branches) {
            own.clear();
            own.extend(branches[strand].iter().map(|&next| depth[next]));
            own.sort_unstable();
        }
        // Of the ways from the sifted strand, how many more end above `at` than below it.
        let excess = |ways: &[usize], at: usize| {
            let above = ways.partition_point(|&end| end < at);
            above as isize - (ways.len() - above - ways[above..].iter().take_while(|&&end| end == at).count()) as isize
        };
        let (span, mut crossings, mut steps) = (strands.spans[strand], 0, depth.len());
        profile.clear();
        profile.push(0);
        for (at, &other) in self.order.stack.iter().enumerate().filter(|&(_, &other)| other != strand) {
            let other_span = strands.spans[other];
            if other_span[0] <= span[1] && span[0] <= other_span[1] {
                // Two strands can cross only just beyond the columns that they share.
                let shared = [span[0].max(other_span[0]), span[1].min(other_span[1])];
                for side in 0..2 {
                    let ways = if span[side] == shared[side] { &own[side][..] } else { &[at] };
                    if other_span[side] == shared[side] {
                        let others = &strands.branches[side][other];
                        crossings += others.iter().map(|&next| excess(ways, depth[next])).sum::<isize>();
                        steps += 2 + 2 * others.len();
                    } else {
                        crossings += excess(ways, at);
                        steps += 2;
                    }
                }
            }
            profile.push(crossings);
        }
        self.effort.spend(steps);
    }

    /// Moves the strand that was last measured.
    fn shift(&mut self, strand: StrandId, goal: usize) {
        let now = self.depth[strand];
        self.order.crossings = self.order.crossings.saturating_add_signed(self.profile[goal] - self.profile[now]);
        let between = &mut self.order.stack[now.min(goal)..=now.max(goal)];
        if now < goal {
            between.rotate_left(1)
        } else {
            between.rotate_right(1)
        }
        (now.min(goal)..).zip(between).for_each(|(depth, &mut moved)| self.depth[moved] = depth);
    }
}

fn depths(stack: &[StrandId]) -> IndexVec<StrandId, usize> {
    let mut depths = index_vec![0; stack.len()];
    stack.iter().enumerate().for_each(|(depth, &strand)| depths[strand] = depth);
    depths
}

/// `stack` with its crossings, counted gap by gap.
pub(super) fn counted(strands: &Strands, stack: Vec<StrandId>) -> Order {
    let depth = depths(&stack);
    // Where the ways across each gap end, for those that start higher up; sorted.
    let mut ends: IndexVec<Column, Vec<usize>> = index_vec![Vec::new(); strands.column_count()];
    let mut crossings = 0;
    for &strand in &stack {
        let span = strands.spans[strand];
        for column in columns_of(span) {
            let ways = if column == span[1] { &strands.branches[1][strand] } else { std::slice::from_ref(&strand) };
            let ends = &mut ends[column];
            let slot = |ends: &[usize], way: StrandId| ends.partition_point(|&end| end <= depth[way]);
            crossings += ways.iter().map(|&way| ends.len() - slot(ends, way)).sum::<usize>();
            ways.iter().for_each(|&way| ends.insert(slot(ends, way), depth[way]));
        }
    }
    Order { stack, crossings }
}
