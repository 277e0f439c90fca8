//! FORCE (Aloul, Markov and Sakallah, 2003): each vertex moves to the mean of the centres of its edges.

use index_vec::IndexVec;

use super::{Edge, Hypergraph, Vertex, positions};

const ROUNDS: usize = 100;
/// Rounds without a shorter total span after which no more is expected.
const PATIENCE: usize = 8;

pub(super) fn improve(graph: &Hypergraph<'_>, start: &[Vertex]) -> Vec<Vertex> {
    let mut order = start.to_vec();
    let (mut best, mut best_span, mut best_round) = (order.clone(), graph.total_span(&order), 0);
    for round in (0..ROUNDS).take_while(|_| graph.may_sweep()) {
        pull(graph, &mut order);
        let span = graph.total_span(&order);
        if span < best_span {
            (best, best_span, best_round) = (order.clone(), span, round);
        } else if round >= best_round + PATIENCE {
            break;
        }
    }
    best
}

fn pull(graph: &Hypergraph<'_>, order: &mut [Vertex]) {
    let position = positions(order);
    let centre = |edge| mean(graph.ends[edge].iter().map(|&end| position[end] as f64)).unwrap_or_default();
    let centres: IndexVec<Edge, f64> = graph.ends.keys().map(centre).collect();
    let goal = |vertex| mean(graph.edges_at[vertex].iter().map(|&edge| centres[edge])).unwrap_or_default();
    let goals: IndexVec<Vertex, f64> = graph.edges_at.keys().map(goal).collect();
    order.sort_by(|&first, &second| goals[first].total_cmp(&goals[second]));
}

fn mean(values: impl ExactSizeIterator<Item = f64>) -> Option<f64> {
    let count = values.len();
    (count > 0).then(|| values.sum::<f64>() / count as f64)
}
