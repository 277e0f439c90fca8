//! The algebra of sets. Both operands of an operation are at one level.

use super::cache::Operation;
use super::forest::{Forest, Level, Outcome, Set};

impl Forest<'_> {
    pub(super) fn union(&mut self, first: Set, second: Set) -> Outcome {
        let (low, high) = (first.min(second), first.max(second));
        if low == Set::EMPTY || low == high { Ok(high) } else { self.merge(Operation::Union, low, high, Self::union) }
    }

    pub(super) fn intersection(&mut self, first: Set, second: Set) -> Outcome {
        let (low, high) = (first.min(second), first.max(second));
        if low == Set::EMPTY || low == high {
            return Ok(low);
        }
        self.merge(Operation::Intersection, low, high, Self::intersection)
    }

    pub(super) fn difference(&mut self, first: Set, second: Set) -> Outcome {
        if first == Set::EMPTY || first == second {
            Ok(Set::EMPTY)
        } else if second == Set::EMPTY {
            Ok(first)
        } else {
            self.merge(Operation::Difference, first, second, Self::difference)
        }
    }

    /// Combines the rests of two nodes, count by count.
    fn merge(
        &mut self,
        operation: Operation,
        first: Set,
        second: Set,
        combine: impl Fn(&mut Self, Set, Set) -> Outcome,
    ) -> Outcome {
        let key = operation.of(first, second);
        if let Some(known) = self.recall(key) {
            return Ok(known);
        }
        let start = self.open();
        let (mut left, mut right) = (self.slots(first), self.slots(second));
        while !left.is_empty() || !right.is_empty() {
            let next = |slots: &std::ops::Range<usize>| {
                if slots.is_empty() { u32::MAX } else { self.edge(slots.start).tokens }
            };
            let tokens = next(&left).min(next(&right));
            let [one, other] = [&mut left, &mut right].map(|slots| {
                if slots.start < slots.end && self.edge(slots.start).tokens == tokens {
                    slots.start += 1;
                    self.edge(slots.start - 1).rest
                } else {
                    Set::EMPTY
                }
            });
            let rest = combine(self, one, other)?;
            self.draft(tokens, rest);
        }
        let result = self.close(self.level(first), start)?;
        Ok(self.remember(key, result))
    }

    /// The set of one marking, which is given level by level.
    pub(super) fn single(&mut self, tokens: &[u32]) -> Outcome {
        tokens.iter().enumerate().try_rfold(Set::END, |rest, (level, &tokens)| {
            let start = self.open();
            self.draft(tokens, rest);
            self.close(Level::new(level), start)
        })
    }

    /// `tokens` starts at the level of the set.
    pub(super) fn contains(&self, set: Set, tokens: &[u32]) -> bool {
        let step = |set, &tokens: &u32| Some(self.rest(set, tokens)).filter(|&rest| rest != Set::EMPTY);
        tokens.iter().try_fold(set, step) == Some(Set::END)
    }
}
