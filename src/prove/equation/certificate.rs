//! Checks, in whole numbers, what the solver has found in floating point. No verdict rests on the solver.

use std::collections::{BTreeMap, BTreeSet};

use super::system::System;
use crate::net::{PlaceId, TransitionId};

/// A weighted sum of tokens is at least `least`. No place stands twice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Inequality {
    pub(super) sum: Vec<(PlaceId, i128)>,
    pub(super) least: i128,
}

/// Weights of places, such that no step raises the weighted sum of the tokens.
pub(super) struct Invariant {
    weights: BTreeMap<PlaceId, i128>,
    /// The sum at the start.
    most: i128,
}

impl Invariant {
    pub(super) fn check(system: &System<'_>, weights: impl Iterator<Item = (PlaceId, i128)>) -> Option<Self> {
        let weights: BTreeMap<_, _> = weights.filter(|&(_, weight)| weight != 0).collect();
        let most = dot(weights.iter().map(|(&place, &weight)| (weight, system.tokens(place).into())))?;
        let invariant = Invariant { weights, most };
        let touching: BTreeSet<_> = invariant.weights.keys().flat_map(|&place| &system.touching[place]).collect();
        let steps_keep_it =
            touching.into_iter().all(|&it| invariant.change(system, it).is_some_and(|change| change <= 0));
        let resets_keep_it = invariant.weights.iter().all(|(&place, &weight)| weight > 0 || !system.is_reset[place]);
        (steps_keep_it && resets_keep_it).then_some(invariant)
    }

    /// The most tokens that it allows in each place that it speaks of.
    pub(super) fn bounds(&self) -> impl Iterator<Item = (PlaceId, i128)> {
        let is_positive = self.is_positive();
        self.weights.iter().filter(move |_| is_positive).map(|(&place, &weight)| (place, self.most / weight))
    }

    /// Whether the sum cannot fall below 0, and every step lowers it.
    pub(super) fn runs_out(&self, system: &System<'_>) -> bool {
        let mut steps = system.may_fire.indices().filter(|&it| system.may_fire[it]);
        self.is_positive() && steps.all(|it| self.change(system, it).is_some_and(|change| change < 0))
    }

    /// Whether these multiples of inequalities add up to one that needs more than the invariant allows (Farkas).
    pub(super) fn refutes<'a>(&self, multiples: impl Iterator<Item = (i128, &'a Inequality)>) -> bool {
        let check = || {
            let (mut spare, mut least) = (self.weights.clone(), 0i128);
            for (factor, inequality) in multiples {
                least = least.checked_add((factor >= 0).then_some(factor)?.checked_mul(inequality.least)?)?;
                for &(place, weight) in &inequality.sum {
                    let spare = spare.entry(place).or_insert(0);
                    *spare = spare.checked_sub(factor.checked_mul(weight)?)?;
                }
            }
            Some(least > self.most && spare.values().all(|&spare| spare >= 0))
        };
        check() == Some(true)
    }

    fn is_positive(&self) -> bool {
        self.weights.values().all(|&weight| weight > 0)
    }

    fn change(&self, system: &System<'_>, transition: TransitionId) -> Option<i128> {
        let changes = system.changes[transition].iter();
        dot(changes.filter_map(|(place, change)| Some((*self.weights.get(place)?, i128::from(*change)))))
    }
}

/// That the places are never all empty, if one is marked and whatever takes from them also gives to them.
pub(super) fn check_trap(system: &System<'_>, places: &BTreeSet<PlaceId>) -> Option<Inequality> {
    let net = system.net;
    let touching: BTreeSet<_> = places.iter().flat_map(|&place| &system.touching[place]).collect();
    let keeps = |&transition: &TransitionId| {
        let mut drained = net.inputs[transition].iter().copied().chain(net.resets(transition));
        !drained.any(|arc| places.contains(&arc.place))
            || net.outputs[transition].iter().any(|arc| places.contains(&arc.place))
    };
    let is_marked_trap = places.iter().any(|&place| system.tokens(place) > 0) && touching.into_iter().all(keeps);
    is_marked_trap.then(|| Inequality { sum: places.iter().map(|&place| (place, 1)).collect(), least: 1 })
}

/// `None` on overflow.
pub(super) fn dot(mut pairs: impl Iterator<Item = (i128, i128)>) -> Option<i128> {
    pairs.try_fold(0i128, |sum, (left, right)| sum.checked_add(left.checked_mul(right)?))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::properties::net;

    fn invariant(system: &System<'_>, weights: [i128; 2]) -> Option<Invariant> {
        Invariant::check(system, (0..).map(PlaceId::new).zip(weights))
    }

    #[test]
    fn false_certificates_are_refused() {
        let net = net("place p = 2, q; transition t: 2*p -> q; transition u: q -> 2*p;");
        let system = System::new(&net, |_| true);
        assert!(invariant(&system, [1, 1]).is_none());
        assert!(invariant(&system, [i128::MAX, 2]).is_none());
        let invariant = invariant(&system, [1, 2]).unwrap();
        let q = |weight, least| Inequality { sum: vec![(PlaceId::new(1), weight)], least };
        assert!(invariant.refutes([(2, &q(1, 2))].into_iter()));
        assert!(!invariant.refutes([(2, &q(1, 1))].into_iter()));
        assert!(!invariant.refutes([(3, &q(1, 1))].into_iter()));
        assert!(!invariant.refutes([(-1, &q(1, -5))].into_iter()));
        assert!(!invariant.runs_out(&system));
        assert!(check_trap(&system, &[PlaceId::new(0)].into()).is_none());
        assert!(check_trap(&system, &[0, 1].map(PlaceId::new).into()).is_some());
    }
}
