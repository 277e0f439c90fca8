//! A predicate as inequalities, joined by "all" and "any".

use std::collections::BTreeMap;

use index_vec::IndexVec;

use super::certificate::{Inequality, dot};
use super::fractions::{TOLERANCE, gcd};
use crate::net::claim::{Atom, Comparison};
use crate::net::{Arc, Net, PlaceId, TransitionId};
use crate::prove::facts::{Fact, Facts, Shape};

/// It is no deeper than the formula that it comes from, and four more.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Goal {
    Holds(Inequality),
    All(Vec<Goal>),
    Any(Vec<Goal>),
}

/// The most tokens that each place is proved to have.
pub(super) type Bounds = IndexVec<PlaceId, Option<i128>>;

impl Goal {
    pub(super) const TRUE: Goal = Goal::All(Vec::new());
    pub(super) const FALSE: Goal = Goal::Any(Vec::new());

    /// A temporal word is taken for true, which makes the goal easier to reach.
    pub(super) fn of(net: &Net, facts: &Facts<'_>, fact: Fact) -> Goal {
        let of = |fact| Goal::of(net, facts, fact);
        match facts.shape(fact) {
            Shape::Atom(atom, true) => Goal::atom(net, atom),
            Shape::Atom(atom, false) => Goal::atom(net, atom).not(),
            Shape::Same(other) => of(other),
            Shape::Both(first, second) => Goal::join(true, [of(first), of(second)]),
            Shape::Either(first, second) => Goal::join(false, [of(first), of(second)]),
            Shape::SomeRun(_) | Shape::NoRun(_) => Goal::TRUE,
        }
    }

    pub(super) fn at_least(place: PlaceId, tokens: i128) -> Goal {
        Goal::Holds(Inequality { sum: vec![(place, 1)], least: tokens })
    }

    pub(super) fn enabled(net: &Net, transitions: impl Iterator<Item = TransitionId>) -> Goal {
        let has = |arc: Arc| Goal::at_least(arc.place, arc.weight.into());
        let needs = |it| net.inputs[it].iter().copied().map(has).chain(net.inhibitors(it).map(|arc| has(arc).not()));
        Goal::join(false, transitions.map(|transition| Goal::join(true, needs(transition))))
    }

    fn atom(net: &Net, atom: &Atom) -> Goal {
        let finals = || {
            let exactly = |arcs: &Vec<Arc>| Goal::exactly(net, arcs.iter().map(|arc| (arc.place, arc.weight)));
            Goal::join(false, net.finals.iter().map(exactly))
        };
        match atom {
            Atom::Constant(true) => Goal::TRUE,
            Atom::Constant(false) => Goal::FALSE,
            Atom::Compare { sum, comparison, bound } => {
                let sum: Vec<_> = sum.iter().map(|&(place, weight)| (place, weight.into())).collect();
                let [reaches, passes] =
                    [0, 1].map(|more| Goal::Holds(Inequality { sum: sum.clone(), least: i128::from(*bound) + more }));
                match comparison {
                    Comparison::AtLeast => reaches,
                    Comparison::Greater => passes,
                    Comparison::Less => reaches.not(),
                    Comparison::AtMost => passes.not(),
                    Comparison::Equal => Goal::All(vec![reaches, passes.not()]),
                    Comparison::Unequal => Goal::Any(vec![reaches.not(), passes]),
                }
            }
            Atom::Enabled(transitions) => Goal::enabled(net, transitions.iter().copied()),
            Atom::Deadlock => Goal::join(false, [Goal::enabled(net, net.transitions.indices()), finals()]).not(),
            Atom::Final => finals(),
            Atom::Initial => Goal::exactly(net, net.places.iter_enumerated().map(|(id, place)| (id, place.tokens))),
        }
    }

    fn exactly(net: &Net, marked: impl Iterator<Item = (PlaceId, u32)> + Clone) -> Goal {
        let total: i128 = marked.clone().map(|(_, tokens)| i128::from(tokens)).sum();
        let no_more = Inequality { sum: net.places.indices().map(|place| (place, -1)).collect(), least: -total };
        let each = marked.filter(|&(_, tokens)| tokens > 0).map(|(place, tokens)| Goal::at_least(place, tokens.into()));
        Goal::All(each.chain([Goal::Holds(no_more)]).collect())
    }

    pub(super) fn not(self) -> Goal {
        match self {
            Goal::Holds(Inequality { mut sum, least }) => {
                sum.iter_mut().for_each(|term| term.1 = -term.1);
                Goal::Holds(Inequality { sum, least: 1 - least })
            }
            Goal::All(parts) => Goal::Any(parts.into_iter().map(Goal::not).collect()),
            Goal::Any(parts) => Goal::All(parts.into_iter().map(Goal::not).collect()),
        }
    }

    fn join(is_all: bool, parts: impl IntoIterator<Item = Goal>) -> Goal {
        let mut joined = Vec::new();
        for part in parts {
            match (part, is_all) {
                (Goal::All(mut more), true) | (Goal::Any(mut more), false) => {
                    // The longer list stays in place, so that a long chain takes linear time.
                    if more.len() > joined.len() {
                        std::mem::swap(&mut more, &mut joined);
                    }
                    joined.append(&mut more);
                }
                (decisive, _) if decisive == Goal::TRUE || decisive == Goal::FALSE => return decisive,
                (part, _) => joined.push(part),
            }
        }
        match <[Goal; 1]>::try_from(joined) {
            Ok([only]) => only,
            Err(parts) if is_all => Goal::All(parts),
            Err(parts) => Goal::Any(parts),
        }
    }

    /// The same goal for markings within the bounds, with fewer cases.
    pub(super) fn simplified(&self, bounds: &Bounds) -> Goal {
        let simplify = |part: &Goal| part.simplified(bounds);
        match self {
            Goal::Holds(inequality) => match [1, -1].map(|sign| lowest(&inequality.sum, sign, bounds)) {
                [Some(lowest), _] if lowest >= inequality.least => Goal::TRUE,
                [_, Some(lowest)] if -lowest < inequality.least => Goal::FALSE,
                _ => Goal::Holds(tightened(inequality)),
            },
            Goal::All(parts) => Goal::join(true, parts.iter().map(simplify)),
            Goal::Any(parts) => match Goal::join(false, parts.iter().map(simplify)) {
                Goal::Any(parts) => added_up(parts, bounds),
                other => other,
            },
        }
    }

    pub(super) fn is_met_by(&self, tokens: &impl Fn(PlaceId) -> f64) -> bool {
        match self {
            Goal::Holds(Inequality { sum, least }) => {
                sum.iter().map(|&(place, weight)| tokens(place) * weight as f64).sum::<f64>() + TOLERANCE
                    >= *least as f64
            }
            Goal::All(parts) => parts.iter().all(|part| part.is_met_by(tokens)),
            Goal::Any(parts) => parts.iter().any(|part| part.is_met_by(tokens)),
        }
    }

    /// With repeats.
    pub(super) fn places(&self) -> Vec<PlaceId> {
        let (mut places, mut pending) = (Vec::new(), vec![self]);
        while let Some(goal) = pending.pop() {
            match goal {
                Goal::Holds(inequality) => places.extend(inequality.sum.iter().map(|&(place, _)| place)),
                Goal::All(parts) | Goal::Any(parts) => pending.extend(parts),
            }
        }
        places
    }
}

/// The least value of the sum times `sign`, if it has one.
fn lowest(sum: &[(PlaceId, i128)], sign: i128, bounds: &Bounds) -> Option<i128> {
    let negative = sum.iter().filter(|&&(_, weight)| sign * weight < 0);
    let terms: Option<Vec<_>> = negative.map(|&(place, weight)| Some((sign * weight, bounds[place]?))).collect();
    dot(terms?.into_iter()).filter(|&lowest| lowest > -(1 << 80))
}

/// Tokens are whole, so a common factor of the weights rounds the bound up.
fn tightened(Inequality { sum, least }: &Inequality) -> Inequality {
    let factor = sum.iter().fold(0, |factor, &(_, weight)| gcd(factor, weight)).max(1);
    let sum = sum.iter().map(|&(place, weight)| (place, weight / factor)).collect();
    Inequality { sum, least: -(-least).div_euclid(factor) }
}

/// Any of the parts. Of sums that fail only at their lowest, one holds just if their total is above its lowest.
/// That spares all the cases of "some input is empty" in a safe net.
fn added_up(parts: Vec<Goal>, bounds: &Bounds) -> Goal {
    let (mut total, mut lowest_total, mut others) = (BTreeMap::new(), None, Vec::new());
    for part in parts {
        match part {
            Goal::Holds(Inequality { sum, least }) if lowest(&sum, 1, bounds) == Some(least - 1) => {
                sum.into_iter().for_each(|(place, weight)| *total.entry(place).or_insert(0) += weight);
                *lowest_total.get_or_insert(0) += least - 1;
            }
            part => others.push(part),
        }
    }
    let sum: Vec<_> = total.into_iter().filter(|&(_, weight)| weight != 0).collect();
    let total = lowest_total.map(|lowest| Goal::Holds(Inequality { sum, least: lowest + 1 }).simplified(bounds));
    Goal::join(false, total.into_iter().chain(others))
}
