//! Sloan's ordering (1986), for hypergraphs: sweeps each connected part from one end to the other, and keeps the
//! front narrow. The front is the vertices that have no position yet, and share an edge with one that has.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use index_vec::{IndexVec, index_vec};

use super::{Edge, Hypergraph, Vertex};

/// `narrowness` is how many steps towards the far end are worth one more vertex in the front.
pub(super) fn order(graph: &Hypergraph<'_>, narrowness: i64) -> Vec<Vertex> {
    let mut sweep = Sweep::new(graph, narrowness);
    let mut distances = Distances::new(graph);
    for vertex in graph.edges_at.keys() {
        if sweep.stage[vertex] == Stage::Ahead {
            let end = distances.measure_from(vertex);
            let end = distances.measure_from(end);
            let start = distances.measure_from(end);
            sweep.run(start, &distances.steps);
        }
    }
    sweep.order
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Ahead,
    Front,
    Placed,
}

struct Sweep<'a> {
    graph: &'a Hypergraph<'a>,
    narrowness: i64,
    stage: IndexVec<Vertex, Stage>,
    /// The edges at each vertex that it would open, less those that it would close.
    growth: IndexVec<Vertex, i64>,
    unplaced_ends: IndexVec<Edge, usize>,
    order: Vec<Vertex>,
}

impl<'a> Sweep<'a> {
    fn new(graph: &'a Hypergraph<'a>, narrowness: i64) -> Self {
        Sweep {
            graph,
            narrowness,
            stage: index_vec![Stage::Ahead; graph.edges_at.len()],
            growth: graph.edges_at.keys().map(|vertex| graph.edges_at[vertex].len() as i64).collect(),
            unplaced_ends: graph.ends.keys().map(|edge| graph.ends[edge].len()).collect(),
            order: Vec::new(),
        }
    }

    fn run(&mut self, start: Vertex, steps_to_end: &IndexVec<Vertex, i64>) {
        // Priorities only rise, so a vertex's newest entry comes out first.
        let mut front = BinaryHeap::from([(0, 0, Reverse(start))]);
        while let Some((_, _, Reverse(vertex))) = front.pop() {
            if std::mem::replace(&mut self.stage[vertex], Stage::Placed) == Stage::Placed {
                continue;
            }
            self.order.push(vertex);
            for &edge in &self.graph.edges_at[vertex] {
                let ends = &self.graph.ends[edge];
                self.unplaced_ends[edge] -= 1;
                let left = self.unplaced_ends[edge];
                let gain = i64::from(left + 1 == ends.len()) + i64::from(left == 1);
                for &end in if gain > 0 { ends } else { &[] } {
                    if self.stage[end] != Stage::Placed {
                        self.stage[end] = Stage::Front;
                        self.growth[end] -= gain;
                        let priority = steps_to_end[end] - self.narrowness * self.growth[end];
                        front.push((priority, self.order.len(), Reverse(end)));
                    }
                }
            }
        }
    }
}

/// Breadth-first searches that each cost only as much as the part that they are in.
struct Distances<'a> {
    graph: &'a Hypergraph<'a>,
    steps: IndexVec<Vertex, i64>,
    search: u32,
    vertex_seen_in: IndexVec<Vertex, u32>,
    edge_seen_in: IndexVec<Edge, u32>,
}

impl<'a> Distances<'a> {
    fn new(graph: &'a Hypergraph<'a>) -> Self {
        let vertices = graph.edges_at.len();
        let (vertex_seen_in, edge_seen_in) = (index_vec![0; vertices], index_vec![0; graph.ends.len()]);
        Distances { graph, steps: index_vec![0; vertices], search: 0, vertex_seen_in, edge_seen_in }
    }

    /// Returns a farthest vertex.
    fn measure_from(&mut self, origin: Vertex) -> Vertex {
        self.search += 1;
        (self.steps[origin], self.vertex_seen_in[origin]) = (0, self.search);
        let (mut queue, mut next) = (vec![origin], 0);
        while let Some(&vertex) = queue.get(next) {
            next += 1;
            for &edge in &self.graph.edges_at[vertex] {
                if std::mem::replace(&mut self.edge_seen_in[edge], self.search) == self.search {
                    continue;
                }
                for &end in &self.graph.ends[edge] {
                    if std::mem::replace(&mut self.vertex_seen_in[end], self.search) != self.search {
                        self.steps[end] = self.steps[vertex] + 1;
                        queue.push(end);
                    }
                }
            }
        }
        let key = |&vertex: &Vertex| (self.steps[vertex], Reverse(self.graph.edges_at[vertex].len()));
        queue.into_iter().max_by_key(key).unwrap_or(origin)
    }
}
