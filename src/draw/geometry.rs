//! Where everything goes: as the file says if it does, and otherwise in columns.

use index_vec::{IndexVec, index_vec};

use super::caption::{LINE_HEIGHT, text_width};
use super::plane::{Curve, Point, Rectangle};
use super::{Arrow, ArrowId, MOST_DOTS, Node, NodeId, Picture, Shape, authored, layered};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::support::text::grouped;

/// Between a circle and its caption.
const CAPTION_GAP: f64 = 2.0;
/// Half the height of the smallest node.
pub(super) const RADIUS: f64 = 16.0;

pub(crate) struct Geometry {
    pub(super) spots: IndexVec<NodeId, Spot>,
    /// From the outline of one node to that of the other.
    pub(super) routes: IndexVec<ArrowId, Vec<Curve>>,
    /// The room for each weight above 1.
    pub(super) weights: Vec<(ArrowId, Rectangle)>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Spot {
    pub(super) centre: Point,
    pub(super) caption: CaptionSide,
}

/// Where a place has its caption.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum CaptionSide {
    #[default]
    Below,
    Above,
    Left,
    Right,
}

impl Picture<'_> {
    pub(crate) fn arrange(&self) -> Result<Geometry, Diagnostic> {
        let elements = self.nodes.len() + self.arrows.len();
        if elements > limits::PICTURE_ELEMENTS {
            let (elements, limit) = (grouped(elements), grouped(limits::PICTURE_ELEMENTS));
            let message =
                format!("the net has {elements} places, transitions and arcs, over the limit of {limit} for SVG");
            return Err(Diagnostic::new(Code::TooLarge, message));
        }
        let mut geometry = Geometry {
            spots: index_vec![Spot::default(); self.nodes.len()],
            routes: index_vec![Vec::new(); self.arrows.len()],
            weights: Vec::new(),
        };
        match authored::centres(self) {
            Some(centres) => authored::arrange(self, &centres, &mut geometry),
            None => layered::arrange(self, &mut geometry)?,
        }
        geometry.place_weights(self);
        Ok(geometry)
    }
}

impl Geometry {
    /// Each weight stands on its arrow, as near the middle as other weights and arrows leave room.
    fn place_weights(&mut self, picture: &Picture<'_>) {
        /// With more arrows than this, weights make way only for each other.
        const MOST_ARROWS: usize = 1_000;
        let arrows = self.routes.iter_enumerated().filter(|_| self.routes.len() <= MOST_ARROWS);
        let traces: Vec<(ArrowId, Point)> = arrows
            .flat_map(|(id, route)| route.iter().flat_map(|leg| leg.points(12)).map(move |at| (id, at)))
            .collect();
        for (id, arrow) in picture.arrows.iter_enumerated() {
            let (Some(radii), route) = (arrow.weight_radii(), &self.routes[id]) else { continue };
            let Some(leg) = route.get(route.len() / 2) else { continue };
            let clashes = |room: &Rectangle| {
                let weights = self.weights.iter().filter(|(_, other)| other.overlaps(*room)).count();
                (weights, traces.iter().filter(|&&(other, at)| other != id && room.grown(2.0).contains(at)).count())
            };
            let rooms = [0.5, 0.35, 0.65, 0.2, 0.8].map(|share| Rectangle::around(leg.at(share), radii));
            self.weights.extend(rooms.into_iter().min_by_key(clashes).map(|room| (id, room)));
        }
    }

    /// A frame around some nodes and arrows.
    pub(super) fn frame(
        &self,
        picture: &Picture<'_>,
        nodes: impl Iterator<Item = NodeId>,
        arrows: impl Iterator<Item = ArrowId>,
    ) -> Rectangle {
        let points = arrows.flat_map(|id| &self.routes[id]).flat_map(|leg| leg.points(8)).map(Rectangle::from);
        Rectangle::enclosing(nodes.map(|id| picture.nodes[id].room(self.spots[id])).chain(points))
    }
}

impl Arrow {
    /// Half the width and height of its weight, if that is written.
    pub(super) fn weight_radii(&self) -> Option<Point> {
        (self.weight > 1).then(|| Point::new(text_width(&self.weight.to_string()) / 2.0 + 2.0, LINE_HEIGHT / 2.0 - 1.0))
    }
}

impl Node {
    pub(super) fn is_place(&self) -> bool {
        matches!(self.shape, Shape::Circle(_))
    }

    /// Half the width and height of the outline.
    pub(super) fn radii(&self) -> Point {
        match self.shape {
            Shape::Circle(tokens) => {
                let number = if tokens > MOST_DOTS { text_width(&tokens.to_string()) } else { 0.0 };
                let radius = RADIUS.max(number / 2.0 + 4.0);
                Point::new(radius, radius)
            }
            Shape::Box => {
                Point::new(RADIUS.max(self.caption.width() / 2.0 + 7.0), RADIUS.max(self.caption.height() / 2.0 + 7.0))
            }
            Shape::Bar => Point::new(4.0, RADIUS),
        }
    }

    pub(super) fn outline(&self, spot: Spot) -> Rectangle {
        Rectangle::around(spot.centre, self.radii())
    }

    pub(super) fn caption_room(&self, spot: Spot) -> Rectangle {
        let radii = Point::new(self.caption.width(), self.caption.height()) * 0.5;
        let Point { x, y } = self.radii() + radii + Point::new(2.0 * CAPTION_GAP, CAPTION_GAP);
        let offset = match spot.caption {
            _ if !self.is_place() => Point::default(),
            CaptionSide::Below => Point::new(0.0, y),
            CaptionSide::Above => Point::new(0.0, -y),
            CaptionSide::Left => Point::new(-x, 0.0),
            CaptionSide::Right => Point::new(x, 0.0),
        };
        Rectangle::around(spot.centre + offset, radii)
    }

    /// The outline with the caption.
    pub(super) fn room(&self, spot: Spot) -> Rectangle {
        Rectangle::enclosing([self.outline(spot), self.caption_room(spot)])
    }
}
