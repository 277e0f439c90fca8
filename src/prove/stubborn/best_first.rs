//! Looks for one goal, always from the marking that seems nearest to it, and fires only what a stubborn
//! set for that goal allows (Schmidt, 1999). If the markings run out, the goal cannot be reached.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use index_vec::{IndexVec, index_vec};

use super::sets::{Keeps, StubbornSets};
use crate::budget::Limit;
use crate::lts::{Moves, Navigator, StateId};
use crate::net::{Marking, TransitionId};
use crate::prove::condition::{Condition, ConditionId, Conditions, Gauge};
use crate::prove::task::Task;
use crate::support::rows::Rows;

pub(in crate::prove) struct Seeker<'a> {
    moves: &'a Moves<'a>,
    conditions: &'a Conditions<'a>,
    gauge: Gauge<'a>,
    sets: StubbornSets<'a>,
    /// The transitions that may add to each sum.
    raisers: Rows<ConditionId, TransitionId>,
    /// About how many transitions each condition brings into a set.
    breadth: IndexVec<ConditionId, usize>,
    /// The last state for which it did.
    seeded_in: IndexVec<ConditionId, Option<StateId>>,
}

impl<'a> Seeker<'a> {
    pub(in crate::prove) fn new(moves: &'a Moves<'a>, conditions: &'a Conditions<'a>, goal: ConditionId) -> Self {
        let gauge = Gauge::new(conditions, goal);
        let raisers = raisers(moves, &gauge);
        let mut breadth: IndexVec<ConditionId, usize> = index_vec![1; conditions.list.len()];
        for &id in &gauge.parts {
            let operands = conditions.list[id].operands().iter().map(|&operand| breadth[operand]);
            breadth[id] = match conditions.list[id] {
                Condition::All(_) => operands.min().unwrap_or(0),
                Condition::Any(_) => operands.fold(0, usize::saturating_add),
                Condition::AtLeast { .. } => raisers[id].len(),
                Condition::Dead(_) => 1,
            };
        }
        let (sets, seeded_in) = (StubbornSets::new(moves, Keeps::Goal), index_vec![None; breadth.len()]);
        Seeker { moves, conditions, gauge, sets, raisers, breadth, seeded_in }
    }

    /// A run from `start` to the goal, if there is one.
    pub(in crate::prove) fn seek(
        &mut self,
        task: &Task<'_>,
        start: &Marking,
    ) -> Result<Option<Vec<TransitionId>>, Limit> {
        task.pace.spend(start.len() + self.seeded_in.len())?;
        self.seeded_in.raw.fill(None);
        let mut navigator = task.navigator(self.moves, start);
        // The step by which each state but the first was reached.
        let mut parents: Vec<(StateId, TransitionId)> = Vec::new();
        let mut queue = BinaryHeap::from([Reverse((0, Navigator::START))]);
        let mut scratch = Vec::new();
        while let Some(Reverse((_, state))) = queue.pop() {
            navigator.go_to(state);
            self.gauge.load(navigator.marked().iter().copied());
            let enabled = std::cell::LazyCell::new(|| navigator.enabled().count());
            if self.gauge.measure(|| *enabled) == 0 {
                let parent = |state: StateId| Some(parents[state.index().checked_sub(1)?]);
                let back = std::iter::successors(parent(state), |&(earlier, _)| parent(earlier));
                let mut steps: Vec<_> = back.map(|(_, step)| step).collect();
                steps.reverse();
                return Ok(Some(steps));
            }
            // Counting again for each successor would cost more than it tells.
            let enabled = std::cell::LazyCell::get(&enabled).copied().unwrap_or(1);
            self.seed(state, &navigator);
            let steps = self.sets.close(navigator.tokens(), usize::MAX).unwrap_or_default();
            task.pace.spend(self.sets.take_work() + 2 * self.gauge.cost + 4 * navigator.marked().len())?;
            for step in steps {
                task.pace.spend(32 + navigator.marked().len() / 8)?;
                if let (next, true) = navigator.successor(step)? {
                    let changes = self.moves.changes(step, navigator.tokens(), &mut scratch);
                    changes.iter().for_each(|&(place, change)| self.gauge.add(place, change.into()));
                    queue.push(Reverse((self.gauge.measure(|| enabled), next)));
                    changes.iter().for_each(|&(place, change)| self.gauge.add(place, (-change).into()));
                    parents.push((state, step));
                    task.pace.spend(self.gauge.cost)?;
                }
            }
        }
        Ok(None)
    }

    /// Starts a set with transitions of which one must fire before the goal is met.
    fn seed(&mut self, state: StateId, navigator: &Navigator<'_>) {
        self.sets.start();
        let mut unmet = vec![self.gauge.root];
        while let Some(id) = unmet.pop() {
            if self.seeded_in[id].replace(state) == Some(state) {
                continue;
            }
            match &self.conditions.list[id] {
                Condition::AtLeast { .. } => self.raisers[id].iter().for_each(|&step| self.sets.add(step)),
                Condition::Dead(true) => navigator.enabled().take(1).for_each(|step| self.sets.add_threats(step)),
                Condition::Dead(false) => {}
                Condition::Any(operands) => unmet.extend(operands),
                Condition::All(operands) => {
                    let choices = operands.iter().filter(|&&operand| self.gauge.distances[operand] > 0);
                    unmet.extend(choices.min_by_key(|&&it| (self.seeded_in[it] != Some(state), self.breadth[it])));
                }
            }
        }
    }
}

fn raisers(moves: &Moves<'_>, gauge: &Gauge<'_>) -> Rows<ConditionId, TransitionId> {
    let mut gains: IndexVec<ConditionId, i128> = index_vec![0; gauge.distances.len()];
    let mut pairs = Vec::new();
    for step in moves.net().transitions.indices() {
        let terms = moves.effect(step).iter().flat_map(|&(place, change)| {
            gauge.sums_by_place[place].iter().map(move |&(id, weight)| (id, i128::from(weight) * i128::from(change)))
        });
        terms.clone().for_each(|(id, gain)| gains[id] += gain);
        pairs.extend(terms.filter(|&(id, _)| std::mem::take(&mut gains[id]) > 0).map(|(id, _)| (id, step)));
        let emptied = moves.net().resets(step).flat_map(|arc| &gauge.sums_by_place[arc.place]);
        pairs.extend(emptied.filter(|&&(_, weight)| weight < 0).map(|&(id, _)| (id, step)));
    }
    Rows::group(gains.len(), pairs.into_iter())
}
