//! Shrinks one diagram by moving each level in turn to where the diagram is smallest (Rudell, 1993).

use std::cmp::Reverse;

use foldhash::HashMap;
use index_vec::IndexVec;

use super::forest::{Forest, Level, Outcome, Set};
use crate::budget::Limit;
use crate::prove::pace::Pace;
use crate::support::rows::Rows;
use crate::support::store::Store;

/// How far a level looks in each direction.
const WINDOW: usize = 40;
/// It turns back once the diagram has grown by this share.
const TOLERATED_GROWTH: f64 = 0.25;
/// Another pass is made after one that has saved this share.
const WORTH_A_PASS: f64 = 0.05;
/// The most pairs of edges that a swap looks at.
const MOST_PAIRS: usize = 1 << 22;

crate::support::indices! {
    /// A node within its layer.
    Node;
}

/// The nodes of one level. Their edges are counts and nodes of the next layer.
type Layer = Rows<Node, (u32, Node)>;

pub(super) struct Sifter {
    layers: Vec<Layer>,
    /// The level that each layer had at first.
    pub(super) order: Vec<Level>,
    /// Nodes and edges.
    pub(super) size: usize,
    /// What is left of this pass, the next level last.
    pending: Vec<Level>,
    size_before_pass: usize,
    steps: u64,
}

impl Sifter {
    pub(super) fn new(forest: &mut Forest<'_>, set: Set) -> Outcome<Self> {
        let mut layers: IndexVec<Level, Layer> =
            (0..forest.level(Set::END).index()).map(|_| Layer::default()).collect();
        let mut numbers = HashMap::from_iter([(Set::END, Node::new(0))]);
        for node in forest.nodes(set)?.into_iter().rev() {
            let edges = forest.edges(node).iter().map(|edge| (edge.tokens, numbers[&edge.rest]));
            numbers.insert(node, layers[forest.level(node)].push_row(edges));
        }
        let (order, size) = (layers.indices().collect(), layers.iter().map(size).sum());
        Ok(Sifter { layers: layers.raw, order, size, pending: Vec::new(), size_before_pass: usize::MAX, steps: 0 })
    }

    /// Goes on for about so many steps. Says whether it has finished.
    pub(super) fn run(&mut self, steps: u64, pace: &Pace<'_>) -> Result<bool, Limit> {
        let end = self.steps.saturating_add(steps);
        while self.steps < end {
            if let Some(level) = self.pending.pop() {
                self.sift(level, pace)?;
            } else if self.size as f64 > (1.0 - WORTH_A_PASS) * self.size_before_pass as f64 {
                return Ok(true);
            } else {
                let mut positions: Vec<_> = (0..self.order.len()).collect();
                positions.sort_by_key(|&position| Reverse(size(&self.layers[position])));
                self.pending = positions.into_iter().rev().map(|position| self.order[position]).collect();
                self.size_before_pass = self.size;
            }
        }
        Ok(false)
    }

    /// Each direction is tried on copies, so that there is no way back to pay for.
    fn sift(&mut self, level: Level, pace: &Pace<'_>) -> Result<(), Limit> {
        let home = self.order.iter().position(|&it| it == level).unwrap_or(0);
        let [up, down] = [true, false].map(|is_up| self.best_move(home, is_up, pace));
        let best = std::cmp::min_by_key(up?, down?, |it| it.size);
        let (low, high) = (home.min(best.goal), home.max(best.goal));
        if best.goal < home {
            self.order[low..=high].rotate_right(1);
            self.layers.splice(low..=high, best.layers.into_iter().rev());
        } else if best.goal > home {
            self.order[low..=high].rotate_left(1);
            self.layers.splice(low..=high, best.layers);
        }
        self.size = best.size;
        Ok(())
    }

    fn best_move(&mut self, home: usize, is_up: bool, pace: &Pace<'_>) -> Result<Move, Limit> {
        let (mut mover, mut passed, mut total) = (self.layers[home].clone(), Vec::new(), self.size);
        let (mut best, mut best_distance) = (Move { goal: home, size: total, layers: Vec::new() }, 0);
        for distance in 1..=WINDOW {
            let position = if is_up { home.wrapping_sub(distance) } else { home + distance };
            let Some(other) = self.layers.get(position) else { break };
            let (upper, lower) = if is_up { (other, &mover) } else { (&mover, other) };
            let pairs = upper.items().iter().map(|&(_, node)| lower[node].len()).sum::<usize>();
            if pairs > MOST_PAIRS {
                break;
            }
            // A pair stays in the processor's cache, and so costs a fraction of a step.
            self.steps += 8 + pairs as u64 / 2;
            pace.spend(32 + 2 * pairs)?;
            let [first, second] = swapped(upper, lower);
            total = total + size(&first) + size(&second) - size(upper) - size(lower);
            let behind;
            (mover, behind) = if is_up { (first, second) } else { (second, first) };
            passed.push(behind);
            if total < best.size {
                (best, best_distance) = (Move { goal: position, size: total, layers: vec![mover.clone()] }, distance);
            } else if total as f64 > (1.0 + TOLERATED_GROWTH) * best.size as f64 {
                break;
            }
        }
        best.layers.splice(..0, passed.into_iter().take(best_distance));
        Ok(best)
    }
}

struct Move {
    goal: usize,
    size: usize,
    /// From where the level was to the goal.
    layers: Vec<Layer>,
}

fn size(layer: &Layer) -> usize {
    layer.len() + layer.items().len()
}

/// The upper nodes keep their numbers, and so no other layer changes.
fn swapped(upper: &Layer, lower: &Layer) -> [Layer; 2] {
    let (mut first, mut second) = (Layer::default(), Store::default());
    let (mut pairs, mut edges) = (Vec::new(), Vec::new());
    for node in upper.keys() {
        pairs.clear();
        for &(outer, middle) in &upper[node] {
            pairs.extend(lower[middle].iter().map(|&(inner, rest)| (inner, (outer, rest))));
        }
        pairs.sort_by_key(|pair| pair.0);
        for run in pairs.chunk_by(|one, other| one.0 == other.0) {
            edges.clear();
            edges.extend(run.iter().map(|pair| pair.1));
            first.push((run[0].0, second.intern(&edges)));
        }
        first.end_row();
    }
    [first, second.into_rows()]
}
