//! How far a marking is from meeting a condition.

use index_vec::{IndexVec, index_vec};

use super::{Condition, ConditionId, Conditions};
use crate::net::PlaceId;
use crate::support::rows::Rows;

/// The distance of Jensen, Nielsen, Oestergaard and Srba (2016): the tokens that a sum lacks, added up
/// over "all", and the least over "any". It is 0 exactly where the condition holds.
pub(in crate::prove) struct Gauge<'a> {
    conditions: &'a Conditions<'a>,
    pub(in crate::prove) root: ConditionId,
    /// Operands first.
    pub(in crate::prove) parts: Vec<ConditionId>,
    pub(in crate::prove) sums_by_place: Rows<PlaceId, (ConditionId, i64)>,
    sums: IndexVec<ConditionId, i128>,
    /// As they were last measured.
    pub(in crate::prove) distances: IndexVec<ConditionId, u64>,
    /// The work of one measurement.
    pub(in crate::prove) cost: usize,
}

impl<'a> Gauge<'a> {
    pub(in crate::prove) fn new(conditions: &'a Conditions<'a>, root: ConditionId) -> Self {
        let (parts, count) = (conditions.parts_of(&[root]), conditions.list.len());
        let cost = parts.iter().map(|&id| 1 + conditions.list[id].operands().len()).sum();
        let sums_by_place = conditions.sums_by_place(&parts);
        Gauge {
            conditions,
            root,
            parts,
            sums_by_place,
            sums: index_vec![0; count],
            distances: index_vec![0; count],
            cost,
        }
    }

    pub(in crate::prove) fn load(&mut self, marked: impl IntoIterator<Item = (PlaceId, u64)>) {
        self.parts.iter().for_each(|&id| self.sums[id] = 0);
        marked.into_iter().for_each(|(place, count)| self.add(place, count.into()));
    }

    /// Changes the marking that was loaded.
    pub(in crate::prove) fn add(&mut self, place: PlaceId, tokens: i128) {
        for &(id, weight) in &self.sums_by_place[place] {
            self.sums[id] += tokens * i128::from(weight);
        }
    }

    /// `enabled` counts the transitions that the marking enables. It is asked only if that matters.
    pub(in crate::prove) fn measure(&mut self, enabled: impl Fn() -> usize) -> u64 {
        for &id in &self.parts {
            let distances = self.conditions.list[id].operands().iter().map(|&operand| self.distances[operand]);
            self.distances[id] = match self.conditions.list[id] {
                Condition::AtLeast { bound, .. } => (bound - self.sums[id]).clamp(0, u64::MAX.into()) as u64,
                Condition::Dead(true) => enabled() as u64,
                Condition::Dead(false) => u64::from(enabled() == 0),
                Condition::All(_) => distances.fold(0, u64::saturating_add),
                Condition::Any(_) => distances.min().unwrap_or(u64::MAX),
            };
        }
        self.distances[self.root]
    }
}
