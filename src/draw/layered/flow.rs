//! Chooses the links that point back to the left, so that the rest follow the tokens.

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::mem::replace;

use fastrand::Rng;
use index_vec::{IndexVec, index_vec};

use super::graph::{Graph, LinkId, VertexId};
use crate::draw::Shape;
use crate::support::graph::{ComponentId, components};
use crate::support::rows::Rows;

/// The left and the right end of each link. They form no cycle.
#[derive(PartialEq)]
pub(super) struct Flow(pub(super) IndexVec<LinkId, [VertexId; 2]>);

/// Which of the nodes that a token game has reached it plays next.
#[derive(Clone, Copy, PartialEq)]
enum Play {
    Oldest,
    Newest,
    /// The newest, even a transition that lacks inputs. It strings out what shares tokens in a ring.
    Hasty,
}

/// Which nodes may join a way back, and flow to the left.
#[derive(Clone, Copy)]
enum Fold {
    /// Transitions with one link in and one out.
    Steps,
    All,
}

impl Flow {
    pub(super) fn candidates(graph: &Graph<'_>) -> Vec<Flow> {
        let successors = Rows::group(graph.nodes.len(), graph.directed().map(|(_, [from, to])| (from, to)));
        let cycles = components(&successors);
        let mut flows = Vec::new();
        for play in [Play::Oldest, Play::Newest, Play::Hasty] {
            let turns = turns(graph, &successors, play);
            for (is_thorough, fold) in [true, false].into_iter().flat_map(|it| [(it, Fold::Steps), (it, Fold::All)]) {
                let mut pointer = Pointer::new(graph, &cycles);
                pointer.follow(&turns, is_thorough, play);
                pointer.unhook(&turns, fold);
                let flow = pointer.finish(&turns);
                if !flows.contains(&flow) {
                    flows.push(flow);
                }
            }
        }
        flows
    }

    /// With one of the `loose` links turned around, and perhaps the others on that side of its node, unless that closes a cycle.
    pub(super) fn nudged(&self, loose: &[LinkId], vertices: usize, dice: &mut Rng) -> Option<Flow> {
        let (link, side, takes_others) = (*dice.choice(loose)?, dice.usize(..2), dice.usize(..3) > 0);
        let turns = |&&id: &&LinkId| id == link || (takes_others && self.0[id][side] == self.0[link][side]);
        let mut ends = self.0.clone();
        loose.iter().filter(turns).for_each(|&id| ends[id].reverse());
        let cycles = components(&Rows::group(vertices, ends.iter().map(|&[left, right]| (left, right))));
        ends.iter().all(|&[left, right]| cycles[left] != cycles[right]).then_some(Flow(ends))
    }

    /// The links that point to the left, and the marked places that have something to their left.
    pub(super) fn oddities(&self, graph: &Graph<'_>) -> usize {
        let backward = graph.directed().filter(|&(id, ends)| self.0[id] != ends).count();
        let mut is_late: IndexVec<VertexId, bool> = index_vec![false; graph.nodes.len()];
        graph.directed().for_each(|(id, _)| is_late[self.0[id][1]] = true);
        backward + graph.nodes.indices().filter(|&vertex| is_late[vertex] && is_marked(graph, vertex)).count()
    }
}

fn is_marked(graph: &Graph<'_>, vertex: VertexId) -> bool {
    matches!(graph.node(vertex).shape, Shape::Circle(1..))
}

/// When a token game from the marked places first reaches each node. A transition waits for all
/// of its inputs, and where the game is stuck it goes on at the one that has waited longest.
fn turns(graph: &Graph<'_>, successors: &Rows<VertexId, VertexId>, play: Play) -> IndexVec<VertexId, usize> {
    let mut awaited: IndexVec<VertexId, usize> = index_vec![0; graph.nodes.len()];
    successors.items().iter().for_each(|&vertex| awaited[vertex] += 1);
    let is_start = |&vertex: &VertexId| awaited[vertex] == 0 || is_marked(graph, vertex);
    let mut starts: VecDeque<_> = graph.nodes.indices().filter(is_start).collect();
    let (mut ready, mut waiting, mut rest) = (VecDeque::new(), VecDeque::new(), graph.nodes.indices());
    let (mut turn, mut next_turn) = (index_vec![0; graph.nodes.len()], 0);
    loop {
        let next = match play {
            Play::Oldest => starts.pop_front().or_else(|| ready.pop_front()),
            Play::Newest => starts.pop_front().or_else(|| ready.pop_back()),
            Play::Hasty => ready.pop_back().or_else(|| starts.pop_front()),
        };
        let Some(vertex) = next.or_else(|| waiting.pop_front()).or_else(|| rest.next()) else { return turn };
        if turn[vertex] == 0 {
            next_turn += 1;
            turn[vertex] = next_turn;
            for &next in &successors[vertex] {
                awaited[next] -= 1;
                match awaited[next] {
                    0 => ready.push_back(next),
                    _ if play == Play::Hasty => ready.push_back(next),
                    _ if play == Play::Oldest && graph.node(next).is_place() => ready.push_back(next),
                    _ if graph.node(next).is_place() => ready.push_front(next),
                    _ => waiting.push_back(next),
                }
            }
        }
    }
}

/// Points the directed links one by one, and never closes a cycle.
struct Pointer<'a> {
    graph: &'a Graph<'a>,
    cycles: &'a IndexVec<VertexId, ComponentId>,
    ends: IndexVec<LinkId, [VertexId; 2]>,
    rightward: IndexVec<VertexId, Vec<VertexId>>,
}

impl<'a> Pointer<'a> {
    fn new(graph: &'a Graph<'a>, cycles: &'a IndexVec<VertexId, ComponentId>) -> Self {
        let ends = graph.links.iter().map(|link| link.ends).collect();
        Pointer { graph, cycles, ends, rightward: index_vec![Vec::new(); graph.nodes.len()] }
    }

    /// A link on a cycle points back if it leads to an earlier turn; or, thoroughly, only if it must.
    fn follow(&mut self, turn: &IndexVec<VertexId, usize>, is_thorough: bool, play: Play) {
        let is_late = |[from, to]: [VertexId; 2]| self.cycles[from] == self.cycles[to] && turn[from] > turn[to];
        let (mut late, early): (Vec<_>, Vec<_>) = self.graph.directed().partition(|&(_, ends)| is_late(ends));
        late.sort_by_key(|&(_, [from, to])| turn[from] - turn[to]);
        early.into_iter().for_each(|(id, ends)| self.point(id, ends));
        for (id, [from, to]) in late {
            let is_back = !is_thorough || self.leads(&[to], &[from]);
            // Where a round starts is the left edge of its cycle.
            let is_back = is_back || (play != Play::Hasty && is_marked(self.graph, to) && !self.leads(&[from], &[to]));
            self.point(id, if is_back { [to, from] } else { [from, to] });
        }
    }

    /// Turns the ways back around as a whole. A node that is entered from the left and left to
    /// the left would make a hook, so it moves in between.
    fn unhook(&mut self, turn: &IndexVec<VertexId, usize>, fold: Fold) {
        let count = self.graph.nodes.len();
        let incoming = Rows::group(count, self.graph.directed().map(|(id, [_, to])| (to, id)));
        let outgoing = Rows::group(count, self.graph.directed().map(|(_, [from, to])| (from, to)));
        let mut has_exit: IndexVec<ComponentId, bool> = index_vec![false; count];
        outgoing.pairs().for_each(|(from, to)| has_exit[self.cycles[from]] |= self.cycles[from] != self.cycles[to]);
        let mut pending: Vec<VertexId> = self.graph.nodes.indices().collect();
        pending.sort_by_key(|&vertex| turn[vertex]);
        while let Some(vertex) = pending.pop() {
            let sources: Vec<VertexId> = incoming[vertex].iter().map(|&id| self.graph.links[id].ends[0]).collect();
            // A cycle without an exit is all main flow, but for the step that closes it.
            let is_place = self.graph.node(vertex).is_place();
            let may_move = match fold {
                Fold::Steps => !is_place && sources.len() == 1 && outgoing[vertex].len() == 1,
                Fold::All => !is_place || has_exit[self.cycles[vertex]],
            };
            let is_hook = self.rightward[vertex].is_empty()
                && !outgoing[vertex].is_empty()
                && sources.iter().all(|&source| self.cycles[source] == self.cycles[vertex]);
            if may_move && is_hook && !self.leads(&sources, &outgoing[vertex]) {
                for (&id, &source) in incoming[vertex].iter().zip(&sources) {
                    self.rightward[source].retain(|&next| next != vertex);
                    self.point(id, [vertex, source]);
                }
                pending.extend(sources);
            }
        }
    }

    /// Points the links that have no direction, from the shallower end to the deeper.
    fn finish(mut self, turn: &IndexVec<VertexId, usize>) -> Flow {
        let count = self.graph.nodes.len();
        let rightward = Rows::group(count, self.graph.directed().map(|(id, _)| self.ends[id].into()));
        let place_in_line = components(&rightward);
        let mut line: Vec<VertexId> = rightward.keys().collect();
        line.sort_by_key(|&vertex| Reverse(place_in_line[vertex]));
        let mut depth: IndexVec<VertexId, usize> = index_vec![0; count];
        for vertex in line {
            rightward[vertex].iter().for_each(|&next| depth[next] = depth[next].max(depth[vertex] + 1));
        }
        let mut is_loose: IndexVec<VertexId, bool> = index_vec![true; count];
        self.graph.directed().flat_map(|(_, ends)| ends).for_each(|end| is_loose[end] = false);
        for (id, _) in self.graph.links.iter_enumerated().filter(|(_, link)| !link.is_directed) {
            self.ends[id]
                .sort_by_key(|&end| (is_loose[end] && !self.graph.node(end).is_place(), depth[end], turn[end]));
        }
        Flow(self.ends)
    }

    fn point(&mut self, id: LinkId, [left, right]: [VertexId; 2]) {
        self.ends[id] = [left, right];
        self.rightward[left].push(right);
    }

    /// Whether one of `goals` is, or lies to the right of, one of `starts`. All are on cycles together.
    fn leads(&self, starts: &[VertexId], goals: &[VertexId]) -> bool {
        let mut seen: IndexVec<VertexId, bool> = index_vec![false; self.rightward.len()];
        let mut pending = starts.to_vec();
        while let Some(vertex) = pending.pop() {
            if !replace(&mut seen[vertex], true) {
                pending.extend(self.rightward[vertex].iter().filter(|&&next| self.cycles[next] == self.cycles[vertex]));
            }
        }
        goals.iter().any(|&goal| seen[goal])
    }
}
