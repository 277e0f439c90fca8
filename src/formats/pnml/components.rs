//! TAPAAL's components: several nets in one file, joined at the nodes that they share.

use foldhash::HashMap;

use super::dialect::NodeKind;
use crate::source::Span;
use crate::support::symbols::Symbol;

/// What stands in a file beside its nets, and says how they belong together.
#[derive(Default)]
pub(super) struct Shared {
    /// By name.
    places: HashMap<String, SharedNode>,
    transitions: HashMap<String, SharedNode>,
}

pub(super) struct SharedNode {
    /// They count, and not those of a copy in a component.
    pub(super) tokens: Option<(String, Span)>,
    /// The id of its first copy. The others refer to that one.
    pub(super) first: Option<Symbol>,
}

impl Shared {
    pub(super) fn declare(&mut self, kind: NodeKind, name: &str, tokens: Option<(String, Span)>) {
        self.of(kind).insert(name.to_owned(), SharedNode { tokens, first: None });
    }

    pub(super) fn find(&mut self, kind: NodeKind, name: &str) -> Option<&mut SharedNode> {
        self.of(kind).get_mut(name)
    }

    fn of(&mut self, kind: NodeKind) -> &mut HashMap<String, SharedNode> {
        match kind {
            NodeKind::Place => &mut self.places,
            NodeKind::Transition => &mut self.transitions,
        }
    }
}
