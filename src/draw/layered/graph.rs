//! A connected part of a picture, with one link for all the arrows between two nodes.

use index_vec::{IndexVec, index_vec};

use crate::draw::{ArrowId, Node, NodeId, Picture};
use crate::net::ArcKind;
use crate::support::graph::{ComponentId, components};
use crate::support::rows::Rows;

crate::support::indices! {
    /// A node, numbered within its part.
    VertexId;
    LinkId;
}

pub(super) struct Graph<'a> {
    pub(super) picture: &'a Picture<'a>,
    pub(super) nodes: IndexVec<VertexId, NodeId>,
    pub(super) links: IndexVec<LinkId, Link>,
}

pub(super) struct Link {
    /// Along the tokens, or from the place to the transition.
    pub(super) ends: [VertexId; 2],
    /// Whether tokens move along it, and one way only.
    pub(super) is_directed: bool,
    pub(super) arrows: Vec<ArrowId>,
}

impl<'a> Graph<'a> {
    /// In the order of their first nodes, but with lone nodes last.
    pub(super) fn parts(picture: &'a Picture<'a>) -> Vec<Self> {
        let both_ways = picture.arrows.iter().flat_map(|arrow| [(arrow.from, arrow.to), (arrow.to, arrow.from)]);
        let part = components(&Rows::group(picture.nodes.len(), both_ways));
        let count = part.iter().max().map_or(0, |last| last.index() + 1);
        let mut parts: IndexVec<ComponentId, Graph<'_>> =
            (0..count).map(|_| Graph { picture, nodes: IndexVec::new(), links: IndexVec::new() }).collect();
        let mut vertex = index_vec![VertexId::new(0); picture.nodes.len()];
        picture.nodes.indices().for_each(|id| vertex[id] = parts[part[id]].nodes.push(id));
        for arrows in picture.bundles() {
            let has = |kind| arrows.iter().any(|&id| picture.arrows[id].kind == kind);
            let (takes, gives) = (has(ArcKind::Input), has(ArcKind::Output));
            let first = &picture.arrows[arrows[0]];
            let (place, transition) = (first.from.min(first.to), first.from.max(first.to));
            let ends = if gives && !takes { [transition, place] } else { [place, transition] };
            parts[part[place]].links.push(Link {
                ends: ends.map(|end| vertex[end]),
                is_directed: takes != gives,
                arrows,
            });
        }
        parts.sort_by_key(|part| part.links.is_empty());
        parts.raw
    }

    pub(super) fn node(&self, vertex: VertexId) -> &'a Node {
        &self.picture.nodes[self.nodes[vertex]]
    }

    pub(super) fn arrows(&self) -> impl Iterator<Item = ArrowId> {
        self.links.iter().flat_map(|link| link.arrows.iter().copied())
    }

    pub(super) fn size(&self) -> usize {
        self.nodes.len() + self.arrows().count()
    }

    /// The links along which tokens move.
    pub(super) fn directed(&self) -> impl Iterator<Item = (LinkId, [VertexId; 2])> + Clone {
        self.links.iter_enumerated().filter(|(_, link)| link.is_directed).map(|(id, link)| (id, link.ends))
    }
}
