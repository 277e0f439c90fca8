//! Strongly connected components, without recursion.

use std::convert::Infallible;

use index_vec::{Idx, IndexVec, index_vec};

use super::rows::Rows;

super::indices! {
    /// A strongly connected component. Edges lead only to the same or a lower one.
    ComponentId;
}

/// The strongly connected component of each node, by Tarjan's algorithm.
pub(crate) fn components<N: Idx>(successors: &Rows<N, N>) -> IndexVec<N, ComponentId> {
    let Ok(component) = try_components(successors.len(), |node| Ok::<_, Infallible>(successors[node].iter().copied()));
    component
}

/// The same for a graph that a function gives, and may give up on. It is asked once for each node.
pub(crate) fn try_components<N: Idx, I: Iterator<Item = N>, E>(
    nodes: usize,
    mut successors: impl FnMut(N) -> Result<I, E>,
) -> Result<IndexVec<N, ComponentId>, E> {
    const UNSEEN: u32 = 0;
    const DONE: u32 = u32::MAX;
    let mut component = index_vec![ComponentId::new(0); nodes];
    let mut low: IndexVec<N, u32> = index_vec![UNSEEN; nodes];
    let mut next_component = ComponentId::new(0);
    let mut open = Vec::new();
    let mut path = Vec::new();
    for root in (0..nodes).map(N::from_usize) {
        let mut entering = (low[root] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                open.push(node);
                low[node] = open.len() as u32;
                path.push((node, low[node], successors(node)?));
            }
            let Some((node, height, untried)) = path.last_mut() else { break };
            if let Some(next) = untried.next() {
                match low[next] {
                    UNSEEN => entering = Some(next),
                    reached => low[*node] = low[*node].min(reached),
                }
                continue;
            }
            let reached = low[*node];
            if reached == *height {
                for member in open.drain(*height as usize - 1..) {
                    low[member] = DONE;
                    component[member] = next_component;
                }
                next_component += 1;
            }
            path.pop();
            if let Some(&(parent, ..)) = path.last() {
                low[parent] = low[parent].min(reached);
            }
        }
    }
    Ok(component)
}
