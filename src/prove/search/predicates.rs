//! Evaluates the parts of formulas that speak of one marking, on 64 markings at a time.

use foldhash::HashSet;
use index_vec::{IndexVec, index_vec};

use super::states::{States, WORD};
use super::view::View;
use crate::budget::Limit;
use crate::net::claim::{Atom, Formula, Node, NodeId};
use crate::net::{PlaceId, TransitionId};
use crate::prove::condition::{largest_predicates, predicates};

/// For each node that is no part of a larger predicate, the states in which it holds.
pub(super) type Leaves = IndexVec<NodeId, Option<States>>;

/// One pass over the markings serves all the formulas.
pub(super) fn evaluate(view: &View<'_>, formulas: &[&Formula]) -> Result<Vec<Leaves>, Limit> {
    let mut sheets: Vec<_> = formulas.iter().map(|formula| Sheet::new(formula)).collect();
    let mut block = Block::new(view);
    let sorted = |arcs: &Vec<crate::net::Arc>| {
        let mut marked: Vec<_> = arcs.iter().map(|arc| (arc.place, u64::from(arc.weight))).collect();
        marked.sort_unstable();
        marked
    };
    let finals: HashSet<Vec<_>> = view.net.finals.iter().map(sorted).collect();
    view.scan(|state, marked, enabled| {
        let lane = state.index() % WORD;
        block.add(lane, marked, enabled);
        block.finals |= u64::from(!finals.is_empty() && finals.contains(marked)) << lane;
        block.initial |= u64::from(state == 0) << lane;
        if lane + 1 == WORD || state + 1 == view.graph.len() {
            sheets.iter_mut().try_for_each(|sheet| view.pace.spend(sheet.evaluate(&block)))?;
            block.clear();
        }
        Ok(())
    })?;
    let states = |words: Option<Vec<u64>>| Some(States::from_words(words?, view.graph.len()));
    Ok(sheets.into_iter().map(|sheet| sheet.leaves.into_iter().map(states).collect()).collect())
}

/// The work on one formula.
struct Sheet<'a> {
    formula: &'a Formula,
    predicates: Vec<NodeId>,
    /// On the current block.
    values: IndexVec<NodeId, u64>,
    leaves: IndexVec<NodeId, Option<Vec<u64>>>,
}

impl<'a> Sheet<'a> {
    fn new(formula: &'a Formula) -> Self {
        let is_predicate = predicates(formula);
        let mut leaves = index_vec![None; formula.nodes.len()];
        largest_predicates(formula).into_iter().for_each(|id| leaves[id] = Some(Vec::new()));
        let predicates = formula.nodes.indices().filter(|&id| is_predicate[id]).collect();
        Sheet { formula, predicates, values: index_vec![0; formula.nodes.len()], leaves }
    }

    /// Returns the work that it took.
    fn evaluate(&mut self, block: &Block) -> usize {
        let mut work = 0;
        for &id in &self.predicates {
            self.values[id] = match self.formula.nodes[id] {
                Node::Atom(ref atom) => block.atom(atom, &mut work),
                Node::Not(only) => !self.values[only],
                Node::And(left, right) => self.values[left] & self.values[right],
                Node::Or(left, right) => self.values[left] | self.values[right],
                Node::Implies(left, right) => !self.values[left] | self.values[right],
                Node::Next(..) | Node::Finally(..) | Node::Globally(..) | Node::Until(..) => continue,
            };
            self.leaves[id].iter_mut().for_each(|words| words.push(self.values[id]));
        }
        work + self.predicates.len()
    }
}

/// Up to 64 markings side by side, each in a lane of its own.
struct Block {
    /// Where in `columns` a place stands, if a lane marks it.
    column_of: IndexVec<PlaceId, Option<u32>>,
    columns: Vec<(PlaceId, [u64; WORD])>,
    enabled: IndexVec<TransitionId, u64>,
    enabled_somewhere: Vec<TransitionId>,
    most_tokens: u64,
    dead: u64,
    finals: u64,
    initial: u64,
}

impl Block {
    fn new(view: &View<'_>) -> Self {
        let column_of = index_vec![None; view.net.place_count()];
        let enabled = index_vec![0; view.net.transition_count()];
        let (columns, enabled_somewhere, most_tokens, dead, finals, initial) = Default::default();
        Block { column_of, columns, enabled, enabled_somewhere, most_tokens, dead, finals, initial }
    }

    fn add(&mut self, lane: usize, marked: &[(PlaceId, u64)], enabled: &[TransitionId]) {
        for &(place, count) in marked {
            let column = *self.column_of[place].get_or_insert_with(|| {
                self.columns.push((place, [0; WORD]));
                self.columns.len() as u32 - 1
            });
            self.columns[column as usize].1[lane] = count;
            self.most_tokens = self.most_tokens.max(count);
        }
        for &transition in enabled {
            if self.enabled[transition] == 0 {
                self.enabled_somewhere.push(transition);
            }
            self.enabled[transition] |= 1 << lane;
        }
        self.dead |= u64::from(enabled.is_empty()) << lane;
    }

    fn clear(&mut self) {
        self.columns.drain(..).for_each(|(place, _)| self.column_of[place] = None);
        self.enabled_somewhere.drain(..).for_each(|transition| self.enabled[transition] = 0);
        (self.most_tokens, self.dead, self.finals, self.initial) = (0, 0, 0, 0);
    }

    /// A bit for each lane.
    fn atom(&self, atom: &Atom, work: &mut usize) -> u64 {
        match atom {
            Atom::Constant(value) => u64::MAX * u64::from(*value),
            Atom::Compare { sum, comparison, bound } => {
                *work += 16 * sum.len();
                let (less, greater) = self.compare(sum, *bound);
                let lanes = [(-1, less), (0, !less & !greater), (1, greater)];
                lanes.into_iter().filter(|&(sign, _)| comparison.holds(sign, 0)).fold(0, |all, (_, more)| all | more)
            }
            Atom::Enabled(transitions) => {
                *work += transitions.len();
                transitions.iter().fold(0, |lanes, &transition| lanes | self.enabled[transition])
            }
            Atom::Deadlock => self.dead & !self.finals,
            Atom::Final => self.finals,
            Atom::Initial => self.initial,
        }
    }

    /// The lanes in which the sum is less than the bound, and those in which it is greater.
    fn compare(&self, sum: &[(PlaceId, i64)], bound: i64) -> (u64, u64) {
        let terms =
            sum.iter().filter_map(|&(place, weight)| Some((&self.columns[self.column_of[place]? as usize].1, weight)));
        // Nearly every sum only adds and subtracts, which needs no wide numbers.
        if self.most_tokens < 1 << 32 && sum.iter().all(|&(_, weight)| weight.unsigned_abs() == 1) {
            let mut totals = [0; WORD];
            for (column, weight) in terms {
                let pairs = totals.iter_mut().zip(column);
                match weight {
                    1 => pairs.for_each(|(total, &count)| *total += count as i64),
                    _ => pairs.for_each(|(total, &count)| *total -= count as i64),
                }
            }
            return split(&totals, &bound);
        }
        let mut totals = [0i128; WORD];
        for (column, weight) in terms {
            for (total, &count) in totals.iter_mut().zip(column) {
                *total = total.saturating_add(i128::from(count) * i128::from(weight));
            }
        }
        split(&totals, &bound.into())
    }
}

fn split<T: Ord>(totals: &[T; WORD], bound: &T) -> (u64, u64) {
    totals.iter().rev().fold((0, 0), |(less, greater), total| {
        (less << 1 | u64::from(total < bound), greater << 1 | u64::from(total > bound))
    })
}
