//! Orders of a hypergraph's vertices that keep the ends of each edge close.
//!
//! A decision diagram is small when few facts must be remembered from one level to the next. No one heuristic suits
//! every net (Amparore, Donatelli and Ciardo, "Variable order metrics for decision diagrams in system verification",
//! 2020), so several are tried. Each is deterministic, and near-linear in the size of the hypergraph.

mod clusters;
mod force;
mod sift;
mod sloan;

use index_vec::{Idx, IndexVec, index_vec};

use crate::support::rows::Rows;

crate::support::indices! {
    Vertex;
    Edge;
}

/// The order of `0..vertices` in which the rows of `edges` span the fewest positions, of those that were tried.
pub(crate) fn best<V: Idx, E: Idx>(vertices: usize, edges: &Rows<E, V>) -> Vec<V> {
    candidates(vertices, edges, &|_| true).swap_remove(0)
}

/// Distinct orders of `0..vertices`, the most promising first. There is at least one.
///
/// `may_spend` hears of work before it is done. Where it refuses, the orders are worse, and come sooner.
pub(crate) fn candidates<V: Idx, E: Idx>(
    vertices: usize,
    edges: &Rows<E, V>,
    may_spend: &dyn Fn(usize) -> bool,
) -> Vec<Vec<V>> {
    let graph = Hypergraph::new(vertices, edges, may_spend);
    let given: Vec<Vertex> = graph.edges_at.keys().collect();
    let (narrow, level, clustered) = (sloan::order(&graph, 16), sloan::order(&graph, 2), clusters::order(&graph));
    let forced = [&given, &narrow, &clustered].map(|start| force::improve(&graph, start));
    let starts = [given, narrow, level, clustered].into_iter().chain(forced);
    let mut orders: Vec<_> = starts.map(|start| sift::improve(&graph, start)).collect();
    orders.sort_by_cached_key(|order| (graph.total_span(order), order.clone()));
    orders.dedup();
    orders.iter().map(|order| order.iter().map(|vertex| V::from_usize(vertex.index())).collect()).collect()
}

/// Every edge has two or more ends, all different, and no two edges are the same.
struct Hypergraph<'a> {
    ends: Rows<Edge, Vertex>,
    edges_at: Rows<Vertex, Edge>,
    may_spend: &'a dyn Fn(usize) -> bool,
}

impl<'a> Hypergraph<'a> {
    fn new<V: Idx, E: Idx>(vertices: usize, edges: &Rows<E, V>, may_spend: &'a dyn Fn(usize) -> bool) -> Self {
        let distinct_ends = |edge: E| {
            let mut ends: Vec<_> = edges[edge].iter().map(|end| Vertex::new(end.index())).collect();
            ends.sort_unstable();
            ends.dedup();
            ends
        };
        let mut rows: Vec<_> = edges.keys().map(distinct_ends).filter(|ends| ends.len() > 1).collect();
        rows.sort_unstable();
        rows.dedup();
        let mut ends = Rows::default();
        rows.iter().for_each(|row| _ = ends.push_slice(row));
        Hypergraph { edges_at: Rows::group(vertices, ends.pairs().map(|(edge, end)| (end, edge))), ends, may_spend }
    }

    /// Whether there is time to look at every vertex and edge once more.
    fn may_sweep(&self) -> bool {
        (self.may_spend)(4 * (self.edges_at.len() + self.ends.items().len()))
    }

    fn total_span(&self, order: &[Vertex]) -> usize {
        let position = positions(order);
        self.ends.keys().map(|edge| self.extent(edge, &position)).map(|(first, last)| last - first).sum()
    }

    /// The first and the last position that an edge touches.
    fn extent(&self, edge: Edge, position: &IndexVec<Vertex, usize>) -> (usize, usize) {
        let ends = self.ends[edge].iter().map(|&end| position[end]);
        ends.fold((usize::MAX, 0), |(first, last), end| (first.min(end), last.max(end)))
    }
}

fn positions(order: &[Vertex]) -> IndexVec<Vertex, usize> {
    let mut position = index_vec![0; order.len()];
    order.iter().enumerate().for_each(|(index, &vertex)| position[vertex] = index);
    position
}

#[cfg(test)]
mod tests {
    use super::*;

    fn hypergraph(edges: impl Iterator<Item = Vec<usize>>) -> Rows<Edge, Vertex> {
        let mut rows = Rows::default();
        edges.for_each(|edge| _ = rows.push_row(edge.into_iter().map(Vertex::new)));
        rows
    }

    #[test]
    fn a_shuffled_path_is_straightened() {
        let vertex = |step: usize| step * 37 % 101;
        let order = best(101, &hypergraph((0..100).map(|step| vec![vertex(step), vertex(step + 1)])));
        let path: Vec<_> = (0..101).map(vertex).map(Vertex::new).collect();
        assert!(order == path || order.iter().eq(path.iter().rev()), "{order:?}");
    }

    #[test]
    fn every_candidate_has_each_vertex_once() {
        for vertices in 0..40 {
            let edges = (0..vertices / 2).map(|edge| (0..edge % 5).map(|end| edge * end * 7 % vertices).collect());
            for mut order in candidates(vertices, &hypergraph(edges), &|_| vertices % 3 > 0) {
                order.sort_unstable();
                assert!(order.into_iter().eq(0..vertices));
            }
        }
    }
}
