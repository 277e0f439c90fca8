//! Gives each node a column, so that the links are as short as they can be.

use index_vec::IndexVec;

use super::effort::Effort;
use super::flow::Flow;
use super::graph::{Graph, VertexId};
use super::simplex::{Solution, Spring, Variable};
use crate::support::rows::Rows;

crate::support::indices! {
    /// Places and transitions have every other one.
    Column;
}

pub(super) fn assign(graph: &Graph<'_>, flow: &Flow, effort: Effort) -> IndexVec<VertexId, Column> {
    let spring = |ends: &[VertexId; 2]| {
        let [low, high] = ends.map(|end| Variable::new(end.index()));
        Spring { low, high, least: 1, pull: 1 }
    };
    let solution = Solution::new(graph.nodes.len(), flow.0.iter().map(spring).collect(), effort);
    let first = solution.values.iter().copied().min().unwrap_or(0);
    let mut columns = solution.values.iter().map(|value| Column::new((value - first) as usize)).collect();
    centre_chains(flow, &mut columns);
    columns
}

/// Nodes with one link on each side can slide along their chain. They stand together in its middle.
fn centre_chains(flow: &Flow, columns: &mut IndexVec<VertexId, Column>) {
    let rightward = Rows::group(columns.len(), flow.0.iter().map(|&[left, right]| (left, right)));
    let leftward = Rows::group(columns.len(), flow.0.iter().map(|&[left, right]| (right, left)));
    let slides = |vertex: VertexId| rightward[vertex].len() == 1 && leftward[vertex].len() == 1;
    for &[start, mut end] in flow.0.iter().filter(|&&[left, right]| !slides(left) && slides(right)) {
        let mut chain = Vec::new();
        while slides(end) {
            chain.push(end);
            end = rightward[end][0];
        }
        let slack = columns[end].index() - columns[start].index() - chain.len() - 1;
        let first = columns[start] + 1 + slack / 4 * 2;
        chain.into_iter().enumerate().for_each(|(index, vertex)| columns[vertex] = first + index);
    }
}
