//! Gives each strand a height, so that the links between them are as level as they can be.

use std::collections::BTreeMap;

use index_vec::{IndexVec, index_vec};

use super::columns::Column;
use super::effort::Effort;
use super::graph::Graph;
use super::order::Order;
use super::simplex::{Solution, Spring, SpringId, Variable};
use super::strands::{PieceId, PieceKind, StrandId, Strands, columns_of};
use crate::draw::geometry::{CaptionSide, Spot};

/// Between two arrows of one link.
pub(super) const LANE: f64 = 9.0;

pub(super) struct Rows {
    pub(super) bands: IndexVec<PieceId, Band>,
    /// Every two pieces that stand next to each other in some column, the upper one first.
    pub(super) stacked: Vec<[PieceId; 2]>,
}

/// The height of a piece, and the room that it keeps for itself.
#[derive(Clone, Copy)]
pub(super) struct Band {
    pub(super) y: f64,
    pub(super) above: f64,
    pub(super) below: f64,
    pub(super) caption: CaptionSide,
}

pub(super) fn assign(graph: &Graph<'_>, strands: &Strands, order: &Order, effort: Effort) -> Rows {
    let bands = strands.pieces.iter().map(|piece| Band::new(graph, piece.kind, CaptionSide::Below)).collect();
    let mut rows = Rows { bands, stacked: stacked(strands, order) };
    rows.level(strands, effort);
    if rows.move_captions(graph, strands) {
        rows.level(strands, effort);
    }
    rows
}

fn stacked(strands: &Strands, order: &Order) -> Vec<[PieceId; 2]> {
    let mut lowest: IndexVec<Column, Option<PieceId>> = index_vec![None; strands.column_count()];
    let mut stacked = Vec::new();
    for &piece in order.stack.iter().flat_map(|&strand| &strands.members[strand]) {
        for column in columns_of(strands.pieces[piece].span) {
            let pair = lowest[column].replace(piece).map(|upper| [upper, piece]);
            stacked.extend(pair.filter(|pair| stacked.last() != Some(pair)));
        }
    }
    stacked
}

impl Band {
    fn new(graph: &Graph<'_>, kind: PieceKind, caption: CaptionSide) -> Self {
        let (above, below) = match kind {
            PieceKind::Node(vertex) => {
                let room = graph.node(vertex).room(Spot { caption, ..Spot::default() }).grown(8.0);
                (-room.least.y, room.most.y)
            }
            PieceKind::Run(link) => {
                let arrows = &graph.links[link].arrows;
                let has_weight = arrows.iter().any(|&id| graph.picture.arrows[id].weight > 1);
                let half = (arrows.len() - 1) as f64 * LANE / 2.0 + if has_weight { 9.0 } else { 6.0 };
                (half, half)
            }
        };
        Band { y: 0.0, above, below, caption }
    }
}

impl Rows {
    fn level(&mut self, strands: &Strands, effort: Effort) {
        let variable = |strand: StrandId| Variable::new(strand.index());
        let mut distances: BTreeMap<[StrandId; 2], i64> = BTreeMap::new();
        for &[upper, lower] in &self.stacked {
            let distance = distances.entry([upper, lower].map(|piece| strands.pieces[piece].strand)).or_default();
            *distance = i64::max(*distance, (self.bands[upper].below + self.bands[lower].above).ceil() as i64);
        }
        let apart = |([upper, lower], least): ([StrandId; 2], i64)| Spring {
            low: variable(upper),
            high: variable(lower),
            least,
            pull: 0,
        };
        let mut springs: IndexVec<SpringId, Spring> = distances.into_iter().map(apart).collect();
        // A further variable above both ends of a joint makes it cost their distance.
        let mut next = Variable::new(strands.spans.len());
        for joint in &strands.joints {
            let pieces = joint.pieces.map(|piece| strands.pieces[piece]);
            if pieces[0].strand != pieces[1].strand {
                let is_short = pieces.iter().all(|piece| matches!(piece.kind, PieceKind::Node(_)));
                let pull = (1 + i64::from(is_short)) * (1 + 2 * i64::from(joint.is_forward));
                springs.extend(pieces.map(|piece| Spring { low: next, high: variable(piece.strand), least: 0, pull }));
                next += 1;
            }
        }
        let mut solution = Solution::new(next.index(), springs, effort);
        solution.centre();
        for (band, piece) in self.bands.iter_mut().zip(&strands.pieces) {
            band.y = solution.values[variable(piece.strand)] as f64;
        }
    }

    /// Puts a caption above its place where more links leave downwards than upwards. Says if any has moved.
    fn move_captions(&mut self, graph: &Graph<'_>, strands: &Strands) -> bool {
        let mut descents: IndexVec<PieceId, i32> = index_vec![0; self.bands.len()];
        for joint in &strands.joints {
            let [left, right] = joint.pieces;
            let descent = ((self.bands[right].y - self.bands[left].y) / 30.0).clamp(-1.0, 1.0) as i32;
            descents[left] += descent;
            descents[right] -= descent;
        }
        let mut has_moved = false;
        for (id, piece) in strands.pieces.iter_enumerated().filter(|&(id, _)| descents[id] > 0) {
            if matches!(piece.kind, PieceKind::Node(vertex) if graph.node(vertex).is_place()) {
                self.bands[id] = Band::new(graph, piece.kind, CaptionSide::Above);
                has_moved = true;
            }
        }
        has_moved
    }
}
