//! The nodes and arcs of a net as the file has them, with ids not yet resolved.

use index_vec::IndexVec;

use super::dialect::NodeKind;
use super::own::Own;
use super::positions::Spot;
use crate::net::{ArcKind, PlaceId, TransitionId};
use crate::source::Span;
use crate::support::symbols::{Symbol, Symbols};

crate::support::indices! {
    ReferenceId;
}

#[derive(Default)]
pub(super) struct Draft {
    pub(super) name: String,
    pub(super) symbols: Symbols,
    pub(super) places: IndexVec<PlaceId, DraftPlace>,
    pub(super) transitions: IndexVec<TransitionId, DraftTransition>,
    pub(super) references: IndexVec<ReferenceId, Reference>,
    pub(super) arcs: Vec<DraftArc>,
    pub(super) capacities: Vec<(PlaceId, u32, Span)>,
    pub(super) finals: Vec<DraftMarking>,
    /// The one final marking that places state for themselves.
    pub(super) final_in_places: DraftMarking,
    /// Each transition that is a part of one of WoPeD's combined operators, after that operator's id.
    pub(super) operators: Vec<(Symbol, TransitionId)>,
    pub(super) place_spots: Vec<(PlaceId, Spot)>,
    pub(super) transition_spots: Vec<(TransitionId, Spot)>,
    pub(super) own: Own,
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub(super) id: Symbol,
    pub(super) name: Option<Symbol>,
    /// The name comes from our own extension, and so is kept whatever it looks like.
    pub(super) is_exact: bool,
    pub(super) span: Span,
}

pub(super) struct DraftPlace {
    pub(super) node: Node,
    pub(super) tokens: u32,
}

pub(super) struct DraftTransition {
    pub(super) node: Node,
    pub(super) label: DraftLabel,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum DraftLabel {
    Silent,
    Visible(Symbol),
    Unnamed,
}

pub(super) struct Reference {
    pub(super) node: Node,
    pub(super) kind: NodeKind,
    pub(super) target: Symbol,
}

#[derive(Clone, Copy)]
pub(super) struct DraftArc<Id = Symbol> {
    pub(super) source: Id,
    pub(super) target: Id,
    /// `None` for a plain arc, whose ends say what it does.
    pub(super) special: Option<ArcKind>,
    pub(super) weight: u32,
    pub(super) span: Span,
}

#[derive(Default)]
pub(super) struct DraftMarking {
    pub(super) entries: Vec<FinalTokens>,
    /// We wrote it as empty. Other tools write an empty one where there is none.
    pub(super) is_meant_empty: bool,
}

pub(super) struct FinalTokens {
    pub(super) place: Symbol,
    pub(super) tokens: u32,
    pub(super) span: Span,
}
