//! Tries ways to point the links, and picks the one that promises the clearest picture.

use fastrand::Rng;

use super::columns;
use super::effort::Effort;
use super::flow::Flow;
use super::graph::{Graph, LinkId};
use super::order::Order;
use super::strands::Strands;
use crate::limits;

/// What a crossing and an oddity of the flow cost a reader, in columns that an arc runs through.
const CROSSING: usize = 10;
const ODDITY: usize = 14;
/// The search ends after so many attempts for each link without a direction have all been in vain.
const PATIENCE: usize = 4;
/// The steps that one attempt may take for each element, which are enough for a rough count of crossings.
const GLANCE: usize = 2_000;

pub(super) struct Draft {
    flow: Flow,
    pub(super) strands: Strands,
    pub(super) order: Order,
    clutter: usize,
}

impl Draft {
    /// `None` if the arcs are too long whichever way they point.
    pub(super) fn clearest(graph: &Graph<'_>, effort: Effort) -> Option<Draft> {
        let flows = Flow::candidates(graph);
        let each = effort.share(0.22 / flows.len() as f64);
        let drafts = flows.into_iter().filter_map(|flow| Draft::new(graph, flow, each));
        let mut best = drafts.min_by_key(|draft| draft.clutter)?;

        // A link along which no token moves, or one each way, can point wherever that helps.
        let loose: Vec<LinkId> = graph.links.indices().filter(|&id| !graph.links[id].is_directed).collect();
        let (mut dice, mut effort, mut in_vain) = (Rng::with_seed(3), effort.share(0.18), 0);
        while best.order.crossings > 0 && in_vain < PATIENCE * loose.len() && effort.is_left() {
            let glance = effort.take(GLANCE * graph.size());
            let nudged = best.flow.nudged(&loose, graph.nodes.len(), &mut dice);
            let other = nudged.and_then(|flow| Draft::new(graph, flow, glance));
            in_vain = if other.as_ref().is_some_and(|other| other.clutter < best.clutter) { 0 } else { in_vain + 1 };
            best = other.filter(|other| other.clutter <= best.clutter).unwrap_or(best);
        }
        Some(best)
    }

    fn new(graph: &Graph<'_>, flow: Flow, effort: Effort) -> Option<Draft> {
        let strands = Strands::new(graph, &flow, &columns::assign(graph, &flow, effort.share(0.4)));
        (strands.length() <= limits::PICTURE_ARC_LENGTH).then_some(())?;
        let order = Order::search(&strands, None, effort);
        let clutter = CROSSING * order.crossings + ODDITY * flow.oddities(graph) + strands.length();
        Some(Draft { flow, strands, order, clutter })
    }
}
