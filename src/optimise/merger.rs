//! Merges the parts of an explored net, by how many markings they have together.

use std::collections::BTreeMap;
use std::mem::take;

use foldhash::HashMap;
use index_vec::{IndexVec, index_vec};

use super::machines::HeldId;
use crate::analysis::{Effort, GaveUp, PartId, Partition, Reachable, Tokens};
use crate::lts::StateId;
use crate::net::{Arc, Net};
use crate::support::store::Store;

type Pair = [PartId; 2];

pub(super) struct Merger {
    first: Partition,
    /// The part that each has become one with, which has a lower number; or itself.
    merged_into: IndexVec<PartId, PartId>,
    is_thread: IndexVec<PartId, bool>,
    views: IndexVec<PartId, View>,
    /// The parts that a transition links, the lower first, with their joint markings once those are counted.
    links: BTreeMap<Pair, Option<usize>>,
    markings: usize,
}

/// What a part holds in each marking of the net where it holds anything, as a number from 1.
#[derive(Clone, Default)]
struct View {
    holdings: Vec<(StateId, u32)>,
    /// With the empty one, if that occurs.
    distinct: usize,
}

impl Merger {
    pub(super) fn new(net: &Net, first: Partition, reachable: &Reachable) -> Self {
        let mut links = BTreeMap::new();
        for id in net.transitions.indices() {
            let part = |arc: &Arc| first.part_of[arc.place];
            let Some(owner) = net.inputs[id].first().and_then(part) else { continue };
            let others = net.inputs[id].iter().chain(&net.outputs[id]).filter_map(part).filter(|&other| other != owner);
            links.extend(others.map(|other| (ordered([owner, other]), None)));
        }
        Merger {
            merged_into: first.is_thread.indices().collect(),
            is_thread: first.is_thread.clone(),
            views: views(&first, reachable),
            first,
            links,
            markings: reachable.markings.len(),
        }
    }

    /// Merges parts that are not both threads, as long as that leaves fewer markings than the two have in sum.
    pub(super) fn merge_entangled(&mut self, effort: &mut Effort<'_>) -> Result<(), GaveUp> {
        let has_no_thread = |merger: &Self, pair: Pair| !pair.iter().all(|&part| merger.is_thread[part]);
        let is_gain = |merger: &Self, [one, other]: Pair, joint| {
            joint < merger.views[one].distinct + merger.views[other].distinct
        };
        while let Some(pair) = self.closest(has_no_thread, is_gain, effort)? {
            self.merge(pair);
        }
        Ok(())
    }

    /// Merges the linked parts that have the fewest markings together. It is false if no parts are linked.
    pub(super) fn merge_closest(&mut self, effort: &mut Effort<'_>) -> Result<bool, GaveUp> {
        Ok(self.closest(|_, _| true, |_, _, _| true, effort)?.map(|pair| self.merge(pair)).is_some())
    }

    /// With a part for each connected piece of the net, which needs no handshake.
    pub(super) fn into_pieces(mut self) -> Partition {
        for pair in take(&mut self.links).into_keys() {
            let [lower, higher] = ordered(pair.map(|part| self.root(part)));
            self.merged_into[higher] = lower;
            self.is_thread[lower] = false;
            pair.iter().for_each(|&part| self.merged_into[part] = lower);
        }
        self.partition()
    }

    pub(super) fn partition(&self) -> Partition {
        let (mut number, mut is_thread) = (IndexVec::<PartId, PartId>::new(), IndexVec::new());
        for (part, &into) in self.merged_into.iter_enumerated() {
            number.push(if into == part { is_thread.push(self.is_thread[part]) } else { number[into] });
        }
        Partition { part_of: self.first.part_of.iter().map(|part| part.map(|part| number[part])).collect(), is_thread }
    }

    fn root(&self, mut part: PartId) -> PartId {
        while self.merged_into[part] != part {
            part = self.merged_into[part];
        }
        part
    }

    fn closest(
        &mut self,
        is_candidate: impl Fn(&Self, Pair) -> bool,
        is_wanted: impl Fn(&Self, Pair, usize) -> bool,
        effort: &mut Effort<'_>,
    ) -> Result<Option<Pair>, GaveUp> {
        effort.spend(4 * self.links.len())?;
        let uncounted = self.links.iter().filter(|&(&pair, joint)| joint.is_none() && is_candidate(self, pair));
        for pair in uncounted.map(|(&pair, _)| pair).collect::<Vec<_>>() {
            effort.spend(pair.iter().map(|&part| 2 * self.views[part].holdings.len()).sum())?;
            self.links.insert(pair, Some(self.joint_view(pair).distinct));
        }
        let counted = self.links.iter().filter_map(|(&pair, &joint)| Some((joint?, pair)));
        let wanted = counted.filter(|&(joint, pair)| is_candidate(self, pair) && is_wanted(self, pair, joint));
        Ok(wanted.min().map(|(_, pair)| pair))
    }

    fn merge(&mut self, pair @ [lower, higher]: Pair) {
        self.views[lower] = self.joint_view(pair);
        self.views[higher] = View::default();
        self.merged_into[higher] = lower;
        self.is_thread[lower] = false;
        let relink = |(link, joint): (Pair, Option<usize>)| {
            let link = ordered(link.map(|part| if part == higher { lower } else { part }));
            (link[0] != link[1]).then_some((link, joint.filter(|_| !link.contains(&lower))))
        };
        self.links = take(&mut self.links).into_iter().filter_map(relink).collect();
    }

    fn joint_view(&self, pair: Pair) -> View {
        let mut sides = pair.map(|part| self.views[part].holdings.iter().copied().peekable());
        let (mut holdings, mut numbers) = (Vec::new(), HashMap::default());
        while let Some(marking) = sides.iter_mut().filter_map(|side| Some(side.peek()?.0)).min() {
            let both = sides.each_mut().map(|side| side.next_if(|entry| entry.0 == marking).map_or(0, |entry| entry.1));
            let fresh = numbers.len() as u32 + 1;
            holdings.push((marking, *numbers.entry(both).or_insert(fresh)));
        }
        View { distinct: numbers.len() + usize::from(holdings.len() < self.markings), holdings }
    }
}

fn views(partition: &Partition, reachable: &Reachable) -> IndexVec<PartId, View> {
    let mut views: IndexVec<PartId, View> = index_vec![View::default(); partition.is_thread.len()];
    let (mut known, mut by_part) = (Store::<HeldId, (PartId, Tokens)>::default(), Vec::new());
    for marking in reachable.markings.keys() {
        by_part.clear();
        by_part.extend(
            reachable.markings[marking].iter().filter_map(|&tokens| Some((partition.part_of[tokens.0]?, tokens))),
        );
        by_part.sort_unstable();
        for held in by_part.chunk_by(|one, other| one.0 == other.0) {
            let (view, before) = (&mut views[held[0].0], known.len());
            view.holdings.push((marking, known.intern(held).raw() + 1));
            view.distinct += known.len() - before;
        }
    }
    views.iter_mut().for_each(|view| view.distinct += usize::from(view.holdings.len() < reachable.markings.len()));
    views
}

fn ordered([one, other]: Pair) -> Pair {
    [one.min(other), one.max(other)]
}
