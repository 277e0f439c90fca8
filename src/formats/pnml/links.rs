//! What each id in a PNML file stands for.

use index_vec::IndexVec;

use super::dialect::NodeKind;
use super::draft::{Draft, Node, ReferenceId};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::net::{PlaceId, TransitionId, declared_twice};
use crate::source::Span;
use crate::support::symbols::{Symbol, SymbolMap, Symbols};
use crate::support::text::quote;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Link {
    Place(PlaceId),
    Transition(TransitionId),
    /// pm4py gives a place and a transition one id, if they have one name.
    Both(PlaceId, TransitionId),
    /// A reference that has not been followed yet.
    Reference(ReferenceId),
    /// A reference that leads nowhere, which has been reported.
    Broken,
}

impl Link {
    /// The node of this kind, where an id stands for two.
    pub(super) fn as_kind(self, kind: NodeKind) -> Link {
        match (self, kind) {
            (Link::Both(place, _), NodeKind::Place) => Link::Place(place),
            (Link::Both(_, transition), NodeKind::Transition) => Link::Transition(transition),
            _ => self,
        }
    }
}

pub(super) struct Links(SymbolMap<Link>);

impl Links {
    pub(super) fn new(draft: &Draft, diagnostics: &mut Diagnostics) -> Self {
        let node_of = |link| match link {
            Link::Place(id) | Link::Both(id, _) => Some(draft.places[id].node),
            Link::Transition(id) => Some(draft.transitions[id].node),
            Link::Reference(id) => Some(draft.references[id].node),
            Link::Broken => None,
        };
        let all = (draft.places.indices().map(Link::Place))
            .chain(draft.transitions.indices().map(Link::Transition))
            .chain(draft.references.indices().map(Link::Reference));
        let mut links = Links(SymbolMap::default());
        for (link, node) in all.filter_map(|link| Some((link, node_of(link)?))) {
            let before = links.0.insert(node.id, link);
            if let (Some(Link::Place(place)), Link::Transition(transition)) = (before, link) {
                links.0.insert(node.id, Link::Both(place, transition));
            } else if let Some(other) = before.and_then(node_of) {
                let (first, again) = (node.span.min(other.span), node.span.max(other.span));
                let word = |_| declared_twice(&format!("the id {}", quote(&draft.symbols[node.id])), again, first);
                diagnostics.report(Code::DeclaredTwice, again, word);
            }
        }
        links.follow_references(draft, diagnostics);
        links
    }

    pub(super) fn find(&self, id: Symbol) -> Option<Link> {
        self.0.get(id)
    }

    /// The node with this id. An unknown one is reported at `span`, as the fault of `subject`.
    pub(super) fn get(
        &self,
        id: Symbol,
        subject: &str,
        span: Span,
        symbols: &Symbols,
        diagnostics: &mut Diagnostics,
    ) -> Link {
        self.find(id).unwrap_or_else(|| {
            broken(span, diagnostics, || format!("{subject} names {}, but no node has that id", quote(&symbols[id])))
        })
    }

    /// Follows each chain once, and points all of its references at its end.
    fn follow_references(&mut self, draft: &Draft, diagnostics: &mut Diagnostics) {
        let mut visited: IndexVec<ReferenceId, bool> = draft.references.iter().map(|_| false).collect();
        let mut chain: Vec<(Node, NodeKind)> = Vec::new();
        for start in draft.references.indices() {
            let mut end = if visited[start] { continue } else { Link::Reference(start) };
            while let Link::Reference(id) = end {
                let reference = &draft.references[id];
                let span = reference.node.span;
                end = if std::mem::replace(&mut visited[id], true) {
                    broken(span, diagnostics, || "the references form a cycle, and never reach a node".into())
                } else {
                    chain.push((reference.node, reference.kind));
                    self.get(reference.target, "the reference", span, &draft.symbols, diagnostics)
                };
            }
            for (node, kind) in chain.drain(..).rev() {
                end = end.as_kind(kind);
                if matches!(
                    (kind, end),
                    (NodeKind::Place, Link::Transition(_)) | (NodeKind::Transition, Link::Place(_))
                ) {
                    broken(node.span, diagnostics, || format!("the reference does not lead to a {}", kind.noun()));
                }
                self.0.insert(node.id, end);
            }
        }
    }
}

pub(super) fn broken(span: Span, diagnostics: &mut Diagnostics, message: impl FnOnce() -> String) -> Link {
    diagnostics.report(Code::BrokenLink, span, |code| Diagnostic::new(code, message()).label(span, "here"));
    Link::Broken
}
