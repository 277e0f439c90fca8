//! Local search: each vertex in turn moves to the nearby position where the edges span least.

use index_vec::{IndexVec, index_vec};

use super::{Edge, Hypergraph, Vertex, positions};

/// How far a vertex looks in each direction.
const WINDOW: usize = 48;
const PASSES: usize = 8;
/// Ends of edges that are looked at, in all. It keeps the search short on a large hypergraph.
const EFFORT: usize = 8_000_000;

pub(super) fn improve(graph: &Hypergraph<'_>, order: Vec<Vertex>) -> Vec<Vertex> {
    let position = positions(&order);
    let extents = graph.ends.keys().map(|edge| graph.extent(edge, &position)).collect();
    let mut line = Line { graph, order, position, extents, mover_at: index_vec![None; graph.ends.len()], effort: 0 };
    for _ in 0..PASSES {
        let affordable = |vertex: Vertex| (graph.may_spend)(4 * WINDOW * graph.edges_at[vertex].len());
        let vertices = graph.edges_at.keys();
        let moved = vertices.filter(|&vertex| line.effort < EFFORT && affordable(vertex) && line.sift(vertex)).count();
        if moved == 0 {
            break;
        }
    }
    line.order
}

struct Line<'a> {
    graph: &'a Hypergraph<'a>,
    order: Vec<Vertex>,
    position: IndexVec<Vertex, usize>,
    /// The first and last position of each edge.
    extents: IndexVec<Edge, (usize, usize)>,
    /// The last of each edge's ends to have been sifted.
    mover_at: IndexVec<Edge, Option<Vertex>>,
    effort: usize,
}

impl Line<'_> {
    /// Says whether the vertex has found a better position.
    fn sift(&mut self, vertex: Vertex) -> bool {
        self.graph.edges_at[vertex].iter().for_each(|&edge| self.mover_at[edge] = Some(vertex));
        let home = self.position[vertex];
        let (mut change, mut best) = (0, (0, home));
        for goal in [home.saturating_sub(WINDOW), (home + WINDOW).min(self.order.len() - 1)] {
            while self.position[vertex] != goal {
                change += self.step_towards(vertex, goal);
                if change < best.0 {
                    best = (change, self.position[vertex]);
                }
            }
        }
        while self.position[vertex] != best.1 {
            self.step_towards(vertex, best.1);
        }
        best.1 != home
    }

    /// Swaps the vertex with a neighbour, and returns the change in the total span.
    fn step_towards(&mut self, vertex: Vertex, goal: usize) -> isize {
        let from = self.position[vertex];
        let to = if goal < from { from - 1 } else { from + 1 };
        let other = self.order[to];
        self.order.swap(from, to);
        (self.position[vertex], self.position[other]) = (to, from);
        let (own, others) = (&self.graph.edges_at[vertex], &self.graph.edges_at[other]);
        self.effort += own.len() + others.len() + 1;
        // An edge of both keeps its extent. It is moved there and back.
        let mut change: isize = own.iter().map(|&edge| shift(&mut self.extents[edge], from, to)).sum();
        for &edge in others {
            if self.mover_at[edge] == Some(vertex) {
                let (first, last) = self.extents[edge];
                self.extents[edge] = (first.min(from.min(to)), last.max(from.max(to)));
                change += (self.extents[edge].1 - self.extents[edge].0) as isize - (last - first) as isize;
            } else {
                change += shift(&mut self.extents[edge], to, from);
            }
        }
        change
    }
}

/// Moves one end of an edge to a neighbouring position, and returns the change in its span.
fn shift((first, last): &mut (usize, usize), from: usize, to: usize) -> isize {
    let before = *last - *first;
    if *first == from {
        *first = to;
    } else if *last == from {
        *last = to;
    }
    (*last - *first) as isize - before as isize
}
