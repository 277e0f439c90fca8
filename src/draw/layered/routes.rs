//! Gives the columns their widths, and draws the arrows.
//!
//! Within a column an arrow keeps to the band of its piece, so it meets no node.
//! It bends in the gaps, which grow with the height that has to be crossed in them.

use index_vec::{IndexVec, index_vec};

use super::columns::Column;
use super::graph::Graph;
use super::ports::{Fan, Port};
use super::rows::{LANE, Rows};
use super::strands::{PieceId, PieceKind, Strands};
use crate::draw::ArrowId;
use crate::draw::geometry::{Geometry, RADIUS, Spot};
use crate::draw::plane::{Curve, Point};
use crate::support::rows;

/// From the widest outline of a column to its edge: the room for an arrowhead.
const RIM: f64 = 9.0;
/// How far, in radians, a straight arrow may turn from the ray of its port.
const SLANT: f64 = 0.5;
const OVERSHOOT: f64 = 4.0;
const NARROWEST_GAP: f64 = 18.0;
const WIDEST_GAP: f64 = 320.0;

/// One arrow in one gap.
struct Crossing {
    arrow: ArrowId,
    pieces: [PieceId; 2],
    /// How far below the middle of its link it runs.
    lane: f64,
    ports: [Port; 2],
}

pub(super) fn draw(graph: &Graph<'_>, strands: &Strands, rows: &Rows, geometry: &mut Geometry) {
    let edges = column_edges(graph, strands, rows);
    let edge = |piece: PieceId, side: usize| edges[strands.pieces[piece].span[side]][side];
    let centre = |piece: PieceId| Point::new(edge(piece, 0).midpoint(edge(piece, 1)), rows.bands[piece].y);
    let mut crossings = Vec::new();
    for joint in &strands.joints {
        let arrows = &graph.links[joint.link].arrows;
        for (index, &arrow) in arrows.iter().enumerate() {
            let lane = LANE * (index as f64 - (arrows.len() - 1) as f64 / 2.0);
            let level = |end: usize| {
                let edge = Point::new(edge(joint.pieces[end], 1 - end), rows.bands[joint.pieces[end]].y + lane);
                Port { outline: edge, edge, slope: 0.0 }
            };
            crossings.push(Crossing { arrow, pieces: joint.pieces, lane, ports: [0, 1].map(level) });
        }
    }

    let windows = windows(rows);
    for end in 0..2 {
        let ends = crossings.iter().enumerate().map(|(index, crossing)| (crossing.pieces[end], index));
        let attached = rows::Rows::group(strands.pieces.len(), ends);
        for (id, piece) in strands.pieces.iter_enumerated() {
            let PieceKind::Node(vertex) = piece.kind else { continue };
            let spot = Spot { centre: centre(id), caption: rows.bands[id].caption };
            geometry.spots[graph.nodes[vertex]] = spot;
            let goal = |&index: &usize| {
                let Crossing { pieces, lane, .. } = crossings[index];
                let other = pieces[1 - end];
                let x = match strands.pieces[other].kind {
                    PieceKind::Node(far) => {
                        let behind = graph.node(far).radii().x - RADIUS;
                        centre(other).x + behind * (spot.centre.x - centre(other).x).signum()
                    }
                    // It has to level out before the next column.
                    PieceKind::Run(_) => edge(other, end).midpoint(edge(id, 1 - end)),
                };
                (Point::new(x, rows.bands[other].y + lane), index)
            };
            let mut goals: Vec<_> = attached[id].iter().map(goal).collect();
            goals.sort_by(|one, other| one.0.y.total_cmp(&other.0.y));
            let (goals, indices): (Vec<_>, Vec<_>) = goals.into_iter().unzip();
            let fan = Fan { node: graph.node(vertex), spot, edge: edge(id, 1 - end), window: windows[id] };
            indices.into_iter().zip(fan.ports(&goals)).for_each(|(index, port)| crossings[index].ports[end] = port);
        }
    }

    for crossing in &crossings {
        let keeps_to_its_band = |point: Point| {
            crossing
                .pieces
                .into_iter()
                .zip([point.x < crossing.ports[0].edge.x, point.x > crossing.ports[1].edge.x])
                .all(|(piece, is_in_column)| {
                    let PieceKind::Node(vertex) = strands.pieces[piece].kind else { return true };
                    let (spot, [above, below]) = (geometry.spots[graph.nodes[vertex]], windows[piece]);
                    let node = graph.node(vertex);
                    let meets_caption = node.is_place() && node.caption_room(spot).contains(point);
                    !is_in_column || ((-above..=below).contains(&(point.y - spot.centre.y)) && !meets_caption)
                })
        };
        let is_clear = |curve: &Curve| curve.points(24).all(keeps_to_its_band);
        let [left, right] = crossing.ports;
        let bend = crossing.shortcuts().find(is_clear).unwrap_or_else(|| crossing.bend([left.edge, right.edge]));
        let route = &mut geometry.routes[crossing.arrow];
        let legs = [
            Curve::line(route.last().map_or(left.outline, |leg| leg.0[3]), bend.0[0]),
            bend,
            Curve::line(bend.0[3], right.outline),
        ];
        route.extend(legs.into_iter().filter(|leg| leg.0[0] != leg.0[3]));
    }
    for id in graph.arrows() {
        let (arrow, route) = (&graph.picture.arrows[id], &mut geometry.routes[id]);
        if geometry.spots[arrow.from].centre.x > geometry.spots[arrow.to].centre.x {
            *route = route.iter().rev().map(|leg| leg.reversed()).collect();
        }
    }
}

impl Crossing {
    /// Ways across that start within the columns, the plainest first. They may meet something there.
    fn shortcuts(&self) -> impl Iterator<Item = Curve> {
        let [left, right] = self.ports;
        let line = Curve::line(left.outline, right.outline);
        let angle = line.heading().y.asin();
        let suits = |port: Port, angle: f64| port.outline != port.edge && (port.slope.atan() - angle).abs() < SLANT;
        let stub =
            |port: Port| port.outline.towards(port.edge, f64::min(1.0, RIM / (port.edge - port.outline).length()));
        (suits(left, angle) && suits(right, -angle))
            .then_some(line)
            .into_iter()
            .chain([self.bend(self.ports.map(stub))])
    }

    /// From a point on one port's ray to a point on the other's.
    fn bend(&self, [start, end]: [Point; 2]) -> Curve {
        let control = |from: Point, to: Point, slope: f64| {
            // A ray that is steeper than the way, or leads off it, is soon left.
            let room = f64::max(OVERSHOOT, (to.y - from.y) * slope.signum());
            let reach = f64::min(0.45 * (to.x - from.x).abs(), room / slope.abs());
            from + Point::new((to.x - from.x).signum(), slope) * reach
        };
        Curve([start, control(start, end, self.ports[0].slope), control(end, start, self.ports[1].slope), end])
    }
}

/// The left and the right edge of each column.
fn column_edges(graph: &Graph<'_>, strands: &Strands, rows: &Rows) -> IndexVec<Column, [f64; 2]> {
    let mut widths: IndexVec<Column, f64> = index_vec![0.0; strands.column_count()];
    for piece in &strands.pieces {
        if let PieceKind::Node(vertex) = piece.kind {
            let (node, width) = (graph.node(vertex), &mut widths[piece.span[0]]);
            *width = width.max(node.room(Spot::default()).size().x).max(2.0 * (node.radii().x + RIM));
        }
    }
    let mut gaps: IndexVec<Column, f64> = index_vec![NARROWEST_GAP; widths.len()];
    let mut slanted: IndexVec<Column, usize> = index_vec![0; widths.len()];
    for joint in &strands.joints {
        let [left, right] = joint.pieces;
        let climb = (rows.bands[left].y - rows.bands[right].y).abs();
        let weights = graph.links[joint.link].arrows.iter().filter_map(|&id| graph.picture.arrows[id].weight_radii());
        let for_weights: f64 = weights.map(|radii| 2.0 * radii.x + 6.0).sum();
        let column = strands.pieces[left].span[1];
        slanted[column] += if climb > RADIUS { graph.links[joint.link].arrows.len() } else { 0 };
        let gap = &mut gaps[column];
        *gap = gap.max(for_weights).max(WIDEST_GAP.min(2.6 * climb.sqrt() + 0.16 * climb));
    }
    // Where many arrows slant, they need room to be told apart.
    gaps.iter_mut().zip(slanted).for_each(|(gap, count)| *gap += 2.5 * count.saturating_sub(4).min(40) as f64);
    let mut left = 0.0;
    let edges = |(width, gap): (&f64, &f64)| {
        let edges = [left, left + width];
        left += width + gap;
        edges
    };
    widths.iter().zip(&gaps).map(edges).collect()
}

/// How far above and below each piece its column is its own: halfway to the next.
fn windows(rows: &Rows) -> IndexVec<PieceId, [f64; 2]> {
    let mut windows: IndexVec<PieceId, [f64; 2]> = index_vec![[f64::INFINITY; 2]; rows.bands.len()];
    for &[upper, lower] in &rows.stacked {
        let (high, low) = (rows.bands[upper], rows.bands[lower]);
        let spare = (low.y - low.above - high.y - high.below) / 2.0 - 2.0;
        windows[upper][1] = windows[upper][1].min(high.below + spare);
        windows[lower][0] = windows[lower][0].min(low.above + spare);
    }
    windows
}
