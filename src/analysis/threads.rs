//! Finds *threads*: sets of places that together never hold two tokens.

use std::cmp::Reverse;
use std::iter::successors;

use foldhash::HashSet;
use index_vec::{IndexVec, index_vec};

use super::Concurrency;
use super::sparse_set::SparseSet;
use crate::net::{Net, PlaceId, TransitionId};

crate::support::indices! {
    /// A set of places in a [`Partition`].
    PartId;
}

/// An input is tried with so many outputs of its transition, which keeps a wide barrier linear.
const OUTPUTS_TRIED: usize = 64;
/// A thread is offered to so many others to share with, for the same reason.
const HOSTS_TRIED: usize = 64;

#[derive(Clone)]
pub(crate) struct Partition {
    /// `None` for a place that was left out. Parts are numbered in the order of their first places.
    pub(crate) part_of: IndexVec<PlaceId, Option<PartId>>,
    pub(crate) is_thread: IndexVec<PartId, bool>,
}

/// A partition on its way, from a part for each place. A part is known by its root.
pub(crate) struct Threads<'a> {
    concurrency: &'a Concurrency,
    /// `None` for a place that is left out.
    root: IndexVec<PlaceId, Option<PlaceId>>,
    /// The members of a part form a ring.
    next: IndexVec<PlaceId, PlaceId>,
    size: IndexVec<PlaceId, u32>,
    /// The highest rank of a member.
    furthest: IndexVec<PlaceId, u32>,
    is_thread: IndexVec<PlaceId, bool>,
    /// The places that are concurrent with a member. Empty for a place that is still alone.
    rivals: IndexVec<PlaceId, SparseSet>,
    /// Pairs of large parts that were found to overlap.
    overlapping: HashSet<[PlaceId; 2]>,
}

impl<'a> Threads<'a> {
    pub(crate) fn new(concurrency: &'a Concurrency, takes_part: impl Fn(PlaceId) -> bool) -> Self {
        let places = concurrency.rows.indices();
        Threads {
            concurrency,
            root: places.clone().map(|place| takes_part(place).then_some(place)).collect(),
            next: places.clone().collect(),
            size: index_vec![1; places.len()],
            furthest: concurrency.rank.clone(),
            rivals: index_vec![SparseSet::default(); places.len()],
            is_thread: places.map(|place| !concurrency.is_crowded(place)).collect(),
            overlapping: HashSet::default(),
        }
    }

    /// Puts two places in one part, whether or not that is a thread.
    pub(crate) fn unite(&mut self, one: PlaceId, other: PlaceId) {
        if !self.try_merge(one, other)
            && let Some(pair) = self.by_size(one, other)
        {
            self.absorb(pair);
            self.is_thread[pair[0]] = false;
        }
    }

    /// Follows each token from an input to an output, through the simplest transitions first.
    ///
    /// At a fork it takes the branch that leads furthest, so that the thread which forks also carries on after
    /// the join. For that, joins go before forks, and an inner fork before the one around it.
    pub(crate) fn follow_tokens(&mut self, net: &Net) {
        let mut transitions: Vec<TransitionId> = net.transitions.indices().collect();
        transitions.sort_by_cached_key(|&id| match (&net.inputs[id], &net.outputs[id]) {
            ([input], [_, _, ..]) => (2, 1, Reverse(self.concurrency.rank[input.place])),
            (inputs, outputs) => (outputs.len(), inputs.len(), Reverse(0)),
        });
        let mut outputs = Vec::new();
        for id in transitions {
            outputs.clear();
            outputs.extend(net.outputs[id].iter().filter_map(|arc| self.root[arc.place]));
            if net.inputs[id].len() == 1 {
                outputs.sort_by_key(|&root| Reverse(self.furthest[root]));
            }
            for (position, input) in net.inputs[id].iter().enumerate() {
                let first = if outputs.len() > OUTPUTS_TRIED { position } else { 0 };
                let mut tried = (first..).take(outputs.len().min(OUTPUTS_TRIED)).map(|at| outputs[at % outputs.len()]);
                tried.any(|output| self.try_merge(input.place, output));
            }
        }
    }

    /// Lets threads that never run at the same time be one, even if no transition links them.
    pub(crate) fn share(&mut self) {
        let mut hosts: Vec<PlaceId> = Vec::new();
        let is_root = |&place: &PlaceId| self.root[place] == Some(place) && self.is_thread[place];
        for thread in self.root.indices().filter(is_root).collect::<Vec<_>>() {
            let recent = hosts.len().saturating_sub(HOSTS_TRIED);
            if !hosts[recent..].iter().any(|&host| self.try_merge(host, thread)) {
                hosts.push(thread);
            }
        }
    }

    pub(crate) fn into_partition(self) -> Partition {
        let mut numbers: IndexVec<PlaceId, Option<PartId>> = index_vec![None; self.root.len()];
        let mut is_thread = IndexVec::new();
        let mut number = |root: PlaceId| *numbers[root].get_or_insert_with(|| is_thread.push(self.is_thread[root]));
        Partition { part_of: self.root.iter().map(|root| root.map(&mut number)).collect(), is_thread }
    }

    /// Whether the two are in one part afterwards. It merges them only if that makes a thread.
    fn try_merge(&mut self, one: PlaceId, other: PlaceId) -> bool {
        let Some(pair @ [larger, smaller]) = self.by_size(one, other) else { return false };
        if larger == smaller {
            return true;
        }
        let fits = self.is_thread[larger] && self.is_thread[smaller] && !self.overlap(pair);
        if fits {
            self.absorb(pair);
        }
        fits
    }

    /// The roots of two places, the larger part first.
    fn by_size(&self, one: PlaceId, other: PlaceId) -> Option<[PlaceId; 2]> {
        let (one, other) = (self.root[one]?, self.root[other]?);
        Some(if self.size[one] >= self.size[other] { [one, other] } else { [other, one] })
    }

    fn overlap(&mut self, pair @ [larger, smaller]: [PlaceId; 2]) -> bool {
        const WORTH_REMEMBERING: u32 = 16;
        let is_large = self.size[smaller] >= WORTH_REMEMBERING;
        if is_large && self.overlapping.contains(&pair) {
            return true;
        }
        let rivals = if self.size[larger] == 1 { &self.concurrency.rows[larger] } else { &self.rivals[larger] };
        let overlaps = members(&self.next, smaller).any(|member| rivals.contains(self.concurrency.rank[member]));
        if is_large && overlaps {
            self.overlapping.insert(pair);
        }
        overlaps
    }

    fn absorb(&mut self, [larger, smaller]: [PlaceId; 2]) {
        if self.size[larger] == 1 {
            self.rivals[larger].assign(&self.concurrency.rows[larger]);
        }
        let gathered = std::mem::take(&mut self.rivals[smaller]);
        let rivals = if self.size[smaller] == 1 { &self.concurrency.rows[smaller] } else { &gathered };
        self.rivals[larger].unite(rivals, drop);
        members(&self.next, smaller).for_each(|member| self.root[member] = Some(larger));
        self.next.swap(larger, smaller);
        self.size[larger] += self.size[smaller];
        self.furthest[larger] = self.furthest[larger].max(self.furthest[smaller]);
    }
}

fn members(next: &IndexVec<PlaceId, PlaceId>, root: PlaceId) -> impl Iterator<Item = PlaceId> {
    successors(Some(root), move |&member| Some(next[member]).filter(|&following| following != root))
}
