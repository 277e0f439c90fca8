//! The straight lines of a layout. A strand is a row of nodes and links that branches only at its
//! ends, so a long link bends twice at most, and a sequence of steps not at all.

use index_vec::{IndexVec, index_vec};

use super::columns::Column;
use super::flow::Flow;
use super::graph::{Graph, LinkId, VertexId};
use crate::support::rows::Rows;

crate::support::indices! {
    StrandId;
    /// The nodes come first.
    PieceId;
}

/// The first and the last column.
pub(super) type Span = [Column; 2];

pub(super) struct Strands {
    pub(super) pieces: IndexVec<PieceId, Piece>,
    pub(super) spans: IndexVec<StrandId, Span>,
    /// The pieces of each strand, from left to right.
    pub(super) members: Rows<StrandId, PieceId>,
    pub(super) joints: Vec<Joint>,
    /// The strands that each one branches to, at its left and at its right end.
    pub(super) branches: [Rows<StrandId, StrandId>; 2],
}

#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub(super) kind: PieceKind,
    pub(super) span: Span,
    pub(super) strand: StrandId,
}

#[derive(Clone, Copy)]
pub(super) enum PieceKind {
    Node(VertexId),
    /// A link, in the columns between its ends.
    Run(LinkId),
}

/// Where a link crosses the gap between two columns, from one piece to another.
#[derive(Clone, Copy)]
pub(super) struct Joint {
    pub(super) link: LinkId,
    /// The left and the right one.
    pub(super) pieces: [PieceId; 2],
    pub(super) is_forward: bool,
}

impl Strands {
    pub(super) fn new(graph: &Graph<'_>, flow: &Flow, columns: &IndexVec<VertexId, Column>) -> Self {
        let piece = |kind, span| Piece { kind, span, strand: StrandId::new(0) };
        let mut pieces: IndexVec<PieceId, Piece> =
            columns.iter_enumerated().map(|(vertex, &column)| piece(PieceKind::Node(vertex), [column; 2])).collect();
        let mut joints = Vec::new();
        for (link, &ends) in flow.0.iter_enumerated() {
            let ([left, right], [from, to]) = (ends.map(|end| PieceId::new(end.index())), ends.map(|end| columns[end]));
            let is_forward = graph.links[link].is_directed && graph.links[link].ends == ends;
            let joint = |pieces| Joint { link, pieces, is_forward };
            if from + 1 == to {
                joints.push(joint([left, right]));
            } else {
                let run = pieces.push(piece(PieceKind::Run(link), [from + 1, to - 1]));
                joints.extend([[left, run], [run, right]].map(joint));
            }
        }

        let mut degrees: IndexVec<PieceId, [usize; 2]> = index_vec![[0; 2]; pieces.len()];
        for &Joint { pieces: [left, right], .. } in &joints {
            degrees[left][1] += 1;
            degrees[right][0] += 1;
        }
        let is_inner = |&[left, right]: &[PieceId; 2]| degrees[left][1] == 1 && degrees[right][0] == 1;
        let (mut next, mut is_first) = (index_vec![None; pieces.len()], index_vec![true; pieces.len()]);
        for [left, right] in joints.iter().map(|joint| joint.pieces).filter(is_inner) {
            (next[left], is_first[right]) = (Some(right), false);
        }
        let (mut spans, mut members) = (IndexVec::new(), Rows::default());
        for first in pieces.indices().filter(|&piece| is_first[piece]) {
            let strand = members.push_row(std::iter::successors(Some(first), |&piece: &PieceId| next[piece]));
            members[strand].iter().for_each(|&piece| pieces[piece].strand = strand);
            spans.push([pieces[first].span[0], pieces[members[strand][members[strand].len() - 1]].span[1]]);
        }

        let outer = joints.iter().map(|joint| joint.pieces).filter(|ends| !is_inner(ends));
        let outer = outer.map(|ends| ends.map(|end| pieces[end].strand));
        let branches =
            [0, 1].map(|side| Rows::group(spans.len(), outer.clone().map(|ends| (ends[1 - side], ends[side]))));
        Strands { pieces, spans, members, joints, branches }
    }

    pub(super) fn column_count(&self) -> usize {
        self.spans.iter().map(|span| span[1].index() + 1).max().unwrap_or(0)
    }

    /// How many columns the strands take in all.
    pub(super) fn length(&self) -> usize {
        self.spans.iter().map(|&[first, last]| last.index() - first.index() + 1).sum()
    }

    pub(super) fn neighbours(&self, strand: StrandId) -> impl Iterator<Item = StrandId> {
        self.branches.iter().rev().flat_map(move |side| side[strand].iter().copied())
    }
}

pub(super) fn columns_of([first, last]: Span) -> impl Iterator<Item = Column> + Clone {
    (first.index()..=last.index()).map(Column::new)
}
