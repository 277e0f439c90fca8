//! Sets of markings, as quasi-reduced multi-valued decision diagrams that share their nodes.

use std::hash::{Hash, Hasher};
use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::cache::{Cache, Key};
use crate::budget::Limit;
use crate::prove::pace::Pace;
use crate::support::index_table::IndexTable;

/// Steps of work between two looks at the limits.
const STEPS_BETWEEN_CHECKS: u64 = 1 << 13;

/// A step, which tends to miss the processor's cache, in the units of a `Pace`.
const STEP_WORK: usize = 4;

crate::support::indices! {
    /// A place, by its rank in the order. The root of a set of whole markings is at level 0.
    Level;
    /// A node: the token counts that its level and those after it can have together. Equal sets are one node.
    Set;
}

impl Set {
    pub(super) const EMPTY: Set = Set::from_raw_unchecked(0);
    /// What is left of a marking after the last level.
    pub(super) const END: Set = Set::from_raw_unchecked(1);
}

/// With so many tokens at a node's level, the rest of the marking is in `rest`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Edge {
    pub(super) tokens: u32,
    pub(super) rest: Set,
}

impl Hash for Edge {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(u64::from(self.tokens) << 32 | u64::from(self.rest.raw()));
    }
}

/// Why an operation has no result. What it has finished stays in the cache, so another try gets further.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stop {
    /// The steps that were allowed are used up.
    Paused,
    Limit(Limit),
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Self {
        Stop::Limit(limit)
    }
}

pub(super) type Outcome<T = Set> = Result<T, Stop>;

/// The new name of each set that was kept.
pub(super) type Renaming = HashMap<Set, Set>;

pub(super) struct Forest<'a> {
    /// Each node is a header and then its edges, by rising tokens. The header holds their number, and the level.
    cells: Vec<Edge>,
    unique: IndexTable<Set>,
    cache: Cache,
    /// The edges of the nodes under construction, innermost last.
    pub(super) drafts: Vec<Edge>,
    steps: u64,
    last_check: u64,
    next_check: u64,
    pause_at: u64,
    most_bytes: usize,
    pub(super) pace: &'a Pace<'a>,
}

impl<'a> Forest<'a> {
    pub(super) fn new(levels: usize, pace: &'a Pace<'a>) -> Self {
        let header = Edge { tokens: 0, rest: Set::new(levels) };
        Forest {
            cells: vec![header; 2],
            unique: IndexTable::default(),
            cache: Cache::default(),
            drafts: Vec::new(),
            steps: 0,
            last_check: 0,
            next_check: 0,
            pause_at: 0,
            most_bytes: 0,
            pace,
        }
    }

    /// Sets the limits of the operations that follow.
    pub(super) fn allow(&mut self, steps: u64, bytes: usize) {
        self.drafts.clear();
        (self.next_check, self.pause_at) = (self.steps, self.steps.saturating_add(steps));
        self.most_bytes = bytes;
    }

    /// Moves the next pause, in steps since the forest was made, and returns where it was.
    pub(super) fn pause_at(&mut self, steps: u64) -> u64 {
        self.drafts.clear();
        self.next_check = self.steps;
        std::mem::replace(&mut self.pause_at, steps)
    }

    pub(super) fn level(&self, set: Set) -> Level {
        Level::from_raw(self.cells[set.index()].rest.raw())
    }

    pub(super) fn edges(&self, set: Set) -> &[Edge] {
        &self.cells[self.slots(set)]
    }

    /// Where the edges of a node stand. Unlike `edges`, it lets the forest grow meanwhile.
    pub(super) fn slots(&self, set: Set) -> Range<usize> {
        let first = set.index() + 1;
        first..first + self.cells[set.index()].tokens as usize
    }

    pub(super) fn edge(&self, slot: usize) -> Edge {
        self.cells[slot]
    }

    pub(super) fn rest(&self, set: Set, tokens: u32) -> Set {
        let edges = self.edges(set);
        edges.binary_search_by_key(&tokens, |edge| edge.tokens).map_or(Set::EMPTY, |found| edges[found].rest)
    }

    /// The nodes of a set, level by level.
    pub(super) fn nodes(&mut self, set: Set) -> Outcome<Vec<Set>> {
        let (mut nodes, mut seen, mut next) = (vec![set], HashSet::default(), 0);
        while let Some(&node) = nodes.get(next) {
            self.spend(self.edges(node).len())?;
            nodes.extend(self.edges(node).iter().map(|edge| edge.rest).filter(|&it| it > Set::END && seen.insert(it)));
            next += 1;
        }
        Ok(nodes)
    }

    /// About how many markings the largest set has.
    pub(super) fn most_markings(&self) -> f64 {
        let mut counts = vec![1.0; 2];
        if counts.try_reserve_exact(self.cells.len()).is_err() {
            return 0.0;
        }
        while counts.len() < self.cells.len() {
            let edges = self.edges(Set::new(counts.len()));
            let count: f64 = edges.iter().map(|edge| counts[edge.rest.index()]).sum();
            counts.extend(std::iter::repeat_n(count, edges.len() + 1));
        }
        counts.into_iter().fold(0.0, f64::max)
    }

    /// Starts a node. Its edges are drafted by rising tokens.
    pub(super) fn open(&self) -> usize {
        self.drafts.len()
    }

    pub(super) fn draft(&mut self, tokens: u32, rest: Set) {
        if rest != Set::EMPTY {
            self.drafts.push(Edge { tokens, rest });
        }
    }

    /// The node with the edges that were drafted since `open` returned `start`.
    pub(super) fn close(&mut self, level: Level, start: usize) -> Outcome {
        self.spend(1 + self.drafts.len() - start)?;
        let edges = &self.drafts[start..];
        if edges.is_empty() {
            return Ok(Set::EMPTY);
        }
        let digest = self.unique.digest(edges);
        let set = match self.unique.find(digest, |known| self.edges(known) == edges) {
            Some(known) => known,
            None => {
                let room = self.cells.try_reserve(edges.len() + 1).and_then(|()| self.unique.try_reserve(1));
                room.map_err(|_| Stop::Limit(Limit::Memory))?;
                let set = Set::new(self.cells.len());
                self.cells.push(Edge { tokens: edges.len() as u32, rest: Set::from_raw(level.raw()) });
                self.cells.extend_from_slice(edges);
                self.unique.add(digest, set);
                set
            }
        };
        self.drafts.truncate(start);
        Ok(set)
    }

    pub(super) fn recall(&self, key: Key) -> Option<Set> {
        self.cache.get(key)
    }

    pub(super) fn remember(&mut self, key: Key, result: Set) -> Set {
        self.cache.put(key, result);
        result
    }

    /// Counts work, and now and then looks at the limits.
    pub(super) fn spend(&mut self, steps: usize) -> Outcome<()> {
        self.steps += steps as u64;
        if self.steps < self.next_check { Ok(()) } else { self.check() }
    }

    #[cold]
    fn check(&mut self) -> Outcome<()> {
        self.pace.spend((self.steps - std::mem::replace(&mut self.last_check, self.steps)) as usize * STEP_WORK)?;
        self.cache.grow_within(self.most_bytes / 4);
        if self.bytes() > self.most_bytes {
            return Err(Stop::Limit(Limit::Bytes));
        } else if self.steps >= self.pause_at {
            return Err(Stop::Paused);
        }
        self.next_check = self.pause_at.min(self.steps + STEPS_BETWEEN_CHECKS);
        Ok(())
    }

    pub(super) fn steps(&self) -> u64 {
        self.steps
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.cells[..]) + self.unique.bytes() + self.cache.bytes()
    }

    /// Fails if a table of so many entries beside the forest is too much.
    pub(super) fn afford(&self, entries: usize) -> Outcome<()> {
        if entries * 128 > self.most_bytes / 2 { Err(Limit::Bytes.into()) } else { Ok(()) }
    }

    /// Frees every node that `roots` do not lead to. On failure nothing has changed.
    pub(super) fn keep_only(&mut self, roots: impl IntoIterator<Item = Set>) -> Outcome<Renaming> {
        self.cache = Cache::default();
        let mut fresh = Forest::new(self.level(Set::END).index(), self.pace);
        fresh.allow(u64::MAX, self.most_bytes / 4);
        let mut copies = Renaming::from_iter([(Set::EMPTY, Set::EMPTY), (Set::END, Set::END)]);
        roots.into_iter().try_for_each(|root| fresh.copy(self, root, &mut copies).map(drop))?;
        (self.cells, self.unique) = (fresh.cells, fresh.unique);
        Ok(copies)
    }

    fn copy(&mut self, old: &Self, set: Set, copies: &mut Renaming) -> Outcome {
        if let Some(&copy) = copies.get(&set) {
            return Ok(copy);
        }
        let start = self.open();
        for edge in old.edges(set) {
            let rest = self.copy(old, edge.rest, copies)?;
            self.draft(edge.tokens, rest);
        }
        let copy = self.close(old.level(set), start)?;
        copies.try_reserve(1).map_err(|_| Limit::Memory)?;
        copies.insert(set, copy);
        Ok(copy)
    }
}
