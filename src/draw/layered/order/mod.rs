//! Stacks the strands from top to bottom, with few crossings.
//!
//! A search starts from a walk through the graph, sifts, and then tears small groups of strands
//! out and sifts them back in, keeping what is no worse.

mod sifting;

use std::mem::replace;

use fastrand::Rng;
use index_vec::{IndexVec, index_vec};

use super::effort::Effort;
use super::strands::{StrandId, Strands};
use sifting::Sifter;

/// Fresh starts, which is what finds the picture without crossings of a well-nested net.
const STARTS: usize = 24;
/// The search ends after so many attempts for each strand have all been in vain.
const PATIENCE: usize = 12;
const LARGEST_GROUP: usize = 14;

#[derive(Clone)]
pub(super) struct Order {
    pub(super) stack: Vec<StrandId>,
    pub(super) crossings: usize,
}

impl Order {
    /// The best order that `effort` finds, going on from `start` if there is one.
    pub(super) fn search(strands: &Strands, start: Option<Order>, mut effort: Effort) -> Order {
        let mut dice = Rng::with_seed(if start.is_some() { 2 } else { 1 });
        let mut best = start.unwrap_or_else(|| Order::of_walks(strands, &mut dice, effort.split_off(0.6)));
        let (mut sifter, mut in_vain) = (Sifter::new(strands, best.clone(), effort), 0);
        while best.crossings > 0 && in_vain < PATIENCE * best.stack.len() && sifter.effort.is_left() {
            let before = sifter.order.clone();
            let group = group(strands, &mut dice);
            sifter.shake(&group, &mut dice);
            sifter.settle(group, Some(&mut dice));
            in_vain += 1;
            if sifter.order.crossings < best.crossings {
                (best, in_vain) = (sifter.order.clone(), 0);
            } else if sifter.order.crossings > before.crossings {
                sifter.restore(before);
            }
        }
        best
    }

    fn of_walks(strands: &Strands, dice: &mut Rng, mut effort: Effort) -> Order {
        let mut attempt = |mut dice: Option<&mut Rng>| {
            let mut sifter =
                Sifter::new(strands, sifting::counted(strands, walk(strands, dice.as_deref_mut())), effort);
            sifter.effort.spend(20 * strands.length());
            sifter.settle(sifter.order.stack.clone(), dice);
            effort = sifter.effort;
            (sifter.order, effort.is_left())
        };
        // The first follows the file, so that a small net is stacked as it is written.
        let (mut best, mut may_go_on) = attempt(None);
        for _ in 1..STARTS {
            if best.crossings > 0 && may_go_on {
                let other;
                (other, may_go_on) = attempt(Some(dice));
                best = std::cmp::min_by_key(best, other, |order| order.crossings);
            }
        }
        best
    }
}

/// The strands as a depth-first walk meets them: from the left in the file's order, or as the dice say.
fn walk(strands: &Strands, mut dice: Option<&mut Rng>) -> Vec<StrandId> {
    let side = dice.as_mut().map_or(1, |dice| dice.usize(..2));
    let is_one_way = dice.as_mut().is_none_or(|dice| dice.usize(..3) > 0);
    let mut pending: Vec<_> =
        strands.spans.indices().rev().filter(|&id| strands.branches[1 - side][id].is_empty()).collect();
    let mut seen: IndexVec<StrandId, bool> = index_vec![false; strands.spans.len()];
    let (mut stack, mut settled) = (Vec::new(), 0);
    loop {
        dice.iter_mut().for_each(|dice| dice.shuffle(&mut pending[settled..]));
        let Some(strand) = pending.pop() else { return stack };
        settled = pending.len();
        if !replace(&mut seen[strand], true) {
            stack.push(strand);
            pending.extend(if is_one_way { &[] } else { &strands.branches[1 - side][strand] });
            pending.extend(strands.branches[side][strand].iter().rev());
        }
    }
}

/// A few strands that hang together, each after one that it hangs on.
fn group(strands: &Strands, dice: &mut Rng) -> Vec<StrandId> {
    let mut group = vec![StrandId::new(dice.usize(..strands.spans.len()))];
    let size = 2 + dice.usize(..LARGEST_GROUP - 1);
    let mut done = 0;
    while let Some(&strand) = group.get(done) {
        done += 1;
        for next in strands.neighbours(strand) {
            if group.len() < size && !group.contains(&next) && dice.usize(..4) > 0 {
                group.push(next);
            }
        }
    }
    group
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::draw::Picture;
    use crate::draw::layered::strands::columns_of;
    use crate::draw::layered::{Graph, columns, flow::Flow};
    use crate::properties::{check, net, random::weighted_net};

    /// Holds every two ways across each gap against each other.
    fn plain_count(strands: &Strands, stack: &[StrandId]) -> usize {
        let depth = |strand| stack.iter().position(|&other| other == strand);
        let mut ways = Vec::new();
        for (strand, &span @ [_, last]) in strands.spans.iter_enumerated() {
            let inner = columns_of(span).filter(|&column| column < last).map(|column| (column, strand));
            let outer = strands.branches[1][strand].iter().map(|&next| (last, next));
            ways.extend(inner.chain(outer).map(|(gap, next)| (gap, depth(strand), depth(next))));
        }
        let crossed = |one: &(_, _, _)| ways.iter().filter(|it| it.0 == one.0 && it.1 < one.1 && it.2 > one.2).count();
        ways.iter().map(crossed).sum()
    }

    #[test]
    fn sifting_keeps_a_true_count_of_the_crossings() {
        check(150, weighted_net(), |text| {
            let (net, effort) = (net(&text), Effort::for_part(1, 2_000));
            let picture = Picture::of(&net);
            for graph in Graph::parts(&picture) {
                for flow in Flow::candidates(&graph) {
                    let strands = Strands::new(&graph, &flow, &columns::assign(&graph, &flow, effort));
                    let order = Order::search(&strands, None, effort);
                    prop_assert_eq!(order.crossings, plain_count(&strands, &order.stack));
                }
            }
            Ok(())
        });
    }
}
