//! Joins the most tightly bound runs of vertices, pair by pair, until each connected part is one run.
//!
//! It keeps the parts of a system whole even where many edges run between them, which a sweep does not.

use std::collections::BTreeMap;

use index_vec::{IndexVec, index_vec};

use super::{Hypergraph, Vertex};

/// An edge with more ends says little about any two of them, and would take quadratic time.
const MOST_ENDS: usize = 12;
const ROUNDS: usize = 64;

pub(super) fn order(graph: &Hypergraph<'_>) -> Vec<Vertex> {
    // A run goes by one of its vertices. The others' entries are empty.
    let mut runs: IndexVec<Vertex, Vec<Vertex>> = graph.edges_at.keys().map(|vertex| vec![vertex]).collect();
    let mut run_of: IndexVec<Vertex, Vertex> = graph.edges_at.keys().collect();
    for _ in (0..ROUNDS).take_while(|_| graph.may_sweep()) {
        let pairs = pairs_to_join(graph, &runs, &run_of);
        if pairs.is_empty() {
            break;
        }
        for (first, second) in pairs {
            let [mut left, mut right] = [first, second].map(|run| std::mem::take(&mut runs[run]));
            if lean(graph, &left, |vertex| run_of[vertex] == second) < 0 {
                left.reverse();
            }
            if lean(graph, &right, |vertex| run_of[vertex] == first) > 0 {
                right.reverse();
            }
            right.iter().for_each(|&vertex| run_of[vertex] = first);
            left.append(&mut right);
            runs[first] = left;
        }
    }
    runs.raw.concat()
}

/// Disjoint pairs of runs, each bound nearly as tightly as either is to any other.
fn pairs_to_join(
    graph: &Hypergraph<'_>,
    runs: &IndexVec<Vertex, Vec<Vertex>>,
    run_of: &IndexVec<Vertex, Vertex>,
) -> Vec<(Vertex, Vertex)> {
    let mut bonds = BTreeMap::new();
    let mut outward: IndexVec<Vertex, f64> = index_vec![0.0; runs.len()];
    for edge in graph.ends.keys() {
        let mut touched: Vec<_> = graph.ends[edge].iter().map(|&end| run_of[end]).collect();
        touched.sort_unstable();
        touched.dedup();
        if (2..=MOST_ENDS).contains(&touched.len()) {
            for (index, &first) in touched.iter().enumerate() {
                outward[first] += 1.0;
                for &second in &touched[index + 1..] {
                    *bonds.entry((first, second)).or_insert(0.0) += 1.0 / (touched.len() - 1) as f64;
                }
            }
        }
    }
    let tightness = |((first, second), bond): ((Vertex, Vertex), f64)| {
        (bond * bond / (outward[first] * outward[second]), first, second)
    };
    let mut ranked: Vec<_> = bonds.into_iter().map(tightness).collect();
    ranked.sort_by(|first, second| second.0.total_cmp(&first.0));
    let mut tightest: IndexVec<Vertex, f64> = index_vec![0.0; runs.len()];
    let mut taken: IndexVec<Vertex, bool> = index_vec![false; runs.len()];
    let mut pairs = Vec::new();
    for (tightness, first, second) in ranked {
        [first, second].into_iter().for_each(|run| tightest[run] = tightest[run].max(tightness));
        if [first, second].iter().all(|&run| !taken[run] && tightness >= 0.9 * tightest[run]) {
            (taken[first], taken[second]) = (true, true);
            pairs.push((first, second));
        }
    }
    pairs
}

/// Positive if the edges from `run` to its partner start nearer to its end than to its start.
fn lean(graph: &Hypergraph<'_>, run: &[Vertex], is_partner: impl Fn(Vertex) -> bool) -> i64 {
    let links = |vertex: Vertex| {
        let small = graph.edges_at[vertex].iter().map(|&edge| &graph.ends[edge]).filter(|ends| ends.len() <= MOST_ENDS);
        small.filter(|ends| ends.iter().any(|&end| is_partner(end))).count() as i64
    };
    run.iter().enumerate().map(|(index, &vertex)| links(vertex) * (2 * index as i64 + 1 - run.len() as i64)).sum()
}
