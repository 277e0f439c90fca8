//! Keeps variables apart at the least cost, by the network simplex method of Gansner, Koutsofios,
//! North and Vo, "A technique for drawing directed graphs", 1993.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use index_vec::{IndexVec, index_vec};

use super::effort::Effort;
use crate::support::graph::components;
use crate::support::rows::Rows;

crate::support::indices! {
    Variable;
    SpringId;
}

/// `high - low` must be at least `least`, and costs `pull` for each unit.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spring {
    pub(super) low: Variable,
    pub(super) high: Variable,
    pub(super) least: i64,
    pub(super) pull: i64,
}

/// Values that every spring allows, and a spanning tree of springs that are as short as they may be.
pub(super) struct Solution {
    pub(super) values: IndexVec<Variable, i64>,
    springs: IndexVec<SpringId, Spring>,
    attached: Rows<Variable, SpringId>,
    /// The spring towards the root.
    stem: IndexVec<Variable, Option<SpringId>>,
    below: IndexVec<Variable, Subtree>,
    is_moving: IndexVec<Variable, bool>,
}

#[derive(Clone, Copy)]
struct Subtree {
    size: i64,
    /// What it saves by rising one unit.
    lift: i64,
}

/// The variables on the smaller side of a spring of the tree, and how far they can stretch it.
struct Stretch {
    movers: Vec<Variable>,
    /// 1 or -1.
    direction: i64,
    /// The spring that stops them, and its end below the stretched one.
    stop: Option<(SpringId, Variable)>,
}

impl Solution {
    /// The springs must connect all variables and form no cycle. With too little effort, the values are merely allowed.
    pub(super) fn new(variables: usize, springs: IndexVec<SpringId, Spring>, mut effort: Effort) -> Self {
        let ends = springs.iter_enumerated().flat_map(|(id, spring)| [(spring.low, id), (spring.high, id)]);
        let mut solution = Solution {
            values: lowest_values(variables, &springs),
            attached: Rows::group(variables, ends),
            springs,
            stem: index_vec![None; variables],
            below: index_vec![Subtree { size: 1, lift: 0 }; variables],
            is_moving: index_vec![false; variables],
        };
        solution.grow_tree();
        let (mut turns, mut idle) = (solution.values.indices().cycle(), 0);
        while idle < variables && effort.is_left() {
            let Some(variable) = turns.next() else { break };
            idle += 1;
            if solution.gain(variable).is_some_and(|gain| gain > 0) {
                effort.spend(solution.exchange(variable));
                idle = 0;
            }
        }
        solution
    }

    /// Moves whatever can move at no cost to the middle of its play.
    pub(super) fn centre(&mut self) {
        for variable in self.values.indices() {
            if self.gain(variable) == Some(0) {
                let Stretch { movers, direction, stop } = self.stretch(variable);
                let play = stop.map_or(0, |(id, _)| self.slack(id));
                movers.into_iter().for_each(|mover| self.values[mover] += direction * (play / 2));
            }
        }
    }

    fn slack(&self, id: SpringId) -> i64 {
        let spring = self.springs[id];
        self.values[spring.high] - self.values[spring.low] - spring.least
    }

    fn other_end(&self, id: SpringId, end: Variable) -> Variable {
        if self.springs[id].low == end { self.springs[id].high } else { self.springs[id].low }
    }

    fn parent(&self, variable: Variable) -> Option<Variable> {
        self.stem[variable].map(|id| self.other_end(id, variable))
    }

    /// What stretching the stem of `variable` saves for each unit.
    fn gain(&self, variable: Variable) -> Option<i64> {
        let lift = self.below[variable].lift;
        self.stem[variable].map(|id| if self.springs[id].high == variable { lift } else { -lift })
    }

    /// Adds the nearest variable again and again, moving the whole tree up to it.
    fn grow_tree(&mut self) {
        let mut is_in: IndexVec<Variable, bool> = index_vec![false; self.values.len()];
        // The tree stands `offset` higher than its values say. The heaps hold slack without it.
        let (mut offset, mut upward, mut downward) = (0, BinaryHeap::new(), BinaryHeap::new());
        let (mut joined, mut next) = (Vec::new(), self.values.indices().next());
        while let Some(variable) = next.take() {
            is_in[variable] = true;
            self.values[variable] -= offset;
            joined.push(variable);
            for &id in &self.attached[variable] {
                let spring = self.springs[id];
                let (heap, sign) = if spring.low == variable { (&mut upward, 1) } else { (&mut downward, -1) };
                heap.push(Reverse((self.slack(id), id, self.other_end(id, variable))));
                self.below[variable].lift += sign * spring.pull;
            }
            let nearest = [(&mut upward, 1), (&mut downward, -1)].into_iter().filter_map(|(heap, sign)| {
                while heap.peek().is_some_and(|&Reverse((_, _, end))| is_in[end]) {
                    heap.pop();
                }
                heap.peek().map(|&Reverse((slack, id, end))| (slack - sign * offset, sign, id, end))
            });
            if let Some((slack, sign, id, end)) = nearest.min() {
                offset += sign * slack;
                self.stem[end] = Some(id);
                next = Some(end);
            }
        }
        for variable in joined.into_iter().rev() {
            if let Some(parent) = self.parent(variable) {
                self.below[parent] = self.below[parent].with(self.below[variable], 1);
            }
        }
    }

    fn stretch(&mut self, top: Variable) -> Stretch {
        let moves_subtree = 2 * self.below[top].size <= self.values.len() as i64;
        let first = if moves_subtree { top } else { self.parent(top).unwrap_or(top) };
        let rises = self.stem[top].is_some_and(|id| self.springs[id].high == first);
        let (mut movers, mut done) = (vec![first], 0);
        self.is_moving[first] = true;
        while let Some(&mover) = movers.get(done) {
            done += 1;
            for &id in self.attached[mover].iter().filter(|&&id| Some(id) != self.stem[top]) {
                let other = self.other_end(id, mover);
                if (self.stem[mover] == Some(id) || self.stem[other] == Some(id)) && !self.is_moving[other] {
                    self.is_moving[other] = true;
                    movers.push(other);
                }
            }
        }
        let ahead = movers.iter().flat_map(|&mover| self.attached[mover].iter().map(move |&id| (id, mover)));
        let stop = ahead
            .filter(|&(id, mover)| {
                (self.springs[id].low == mover) == rises && !self.is_moving[self.other_end(id, mover)]
            })
            .min_by_key(|&(id, _)| self.slack(id))
            .map(|(id, mover)| (id, if moves_subtree { mover } else { self.other_end(id, mover) }));
        movers.iter().for_each(|&mover| self.is_moving[mover] = false);
        Stretch { movers, direction: if rises { 1 } else { -1 }, stop }
    }

    /// Stretches the stem of `top`, and hangs its subtree on the spring that stops it. Returns the steps taken.
    fn exchange(&mut self, top: Variable) -> usize {
        let Stretch { movers, direction, stop } = self.stretch(top);
        let mut steps = movers.iter().map(|&mover| 4 * self.attached[mover].len()).sum();
        let Some((stop, inner)) = stop else { return steps };
        let distance = direction * self.slack(stop);
        movers.into_iter().for_each(|mover| self.values[mover] += distance);

        let whole = self.below[top];
        for (mut ancestor, sign) in [(self.parent(top), -1), (Some(self.other_end(stop, inner)), 1)] {
            while let Some(variable) = ancestor {
                self.below[variable] = self.below[variable].with(whole, sign);
                ancestor = self.parent(variable);
                steps += 1;
            }
        }
        // On the way from `inner` up to `top`, each parent becomes the child.
        let (mut variable, mut stem, mut below) = (inner, Some(stop), whole);
        loop {
            let parent = self.parent(variable).filter(|_| variable != top);
            std::mem::swap(&mut self.stem[variable], &mut stem);
            below = whole.with(std::mem::replace(&mut self.below[variable], below), -1);
            let Some(parent) = parent else { return steps };
            variable = parent;
        }
    }
}

impl Subtree {
    fn with(self, other: Subtree, sign: i64) -> Subtree {
        Subtree { size: self.size + sign * other.size, lift: self.lift + sign * other.lift }
    }
}

fn lowest_values(variables: usize, springs: &IndexVec<SpringId, Spring>) -> IndexVec<Variable, i64> {
    let place_in_line = components(&Rows::group(variables, springs.iter().map(|spring| (spring.high, spring.low))));
    let mut in_line: Vec<&Spring> = springs.iter().collect();
    in_line.sort_by_key(|spring| place_in_line[spring.low]);
    let mut values = index_vec![0; variables];
    for spring in in_line {
        values[spring.high] = i64::max(values[spring.high], values[spring.low] + spring.least);
    }
    values
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::properties::check;

    #[test]
    fn no_values_cost_less() {
        const VARIABLES: u32 = 5;
        const RANGE: i64 = 9;
        let springs = vec((0..4usize, 1..5usize, 0..3i64, 0..4i64), 4..9);
        check(40, springs, |drawn| {
            // The first four hang each variable on an earlier one.
            let spring = |(index, &(low, high, least, pull)): (usize, &(usize, usize, i64, i64))| {
                let high = if index < 4 { index + 1 } else { high };
                Spring { low: Variable::new(low % high), high: Variable::new(high), least, pull }
            };
            let springs: IndexVec<SpringId, Spring> = drawn.iter().enumerate().map(spring).collect();
            let cost = |value: &dyn Fn(Variable) -> i64| -> Option<i64> {
                let lengths = springs.iter().map(|spring| (spring, value(spring.high) - value(spring.low)));
                lengths.map(|(spring, length)| (length >= spring.least).then_some(length * spring.pull)).sum()
            };
            let all = (0..RANGE.pow(VARIABLES)).filter_map(|digits| cost(&|at| digits / RANGE.pow(at.raw()) % RANGE));
            let mut solution = Solution::new(VARIABLES as usize, springs.clone(), Effort::for_part(1, 1));
            solution.centre();
            prop_assert_eq!(cost(&|at| solution.values[at]), all.min());
            Ok(())
        });
    }
}
