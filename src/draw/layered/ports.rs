//! Fans out the arrows on one side of a node, each towards its other end as far as there is room.

use crate::draw::Node;
use crate::draw::geometry::{CaptionSide, RADIUS, Spot};
use crate::draw::plane::Point;

/// The angle, in radians, at which two arrowheads just keep clear of each other.
const SPREAD: f64 = 0.42;

/// The straight start of an arrow: from the outline of a node to the edge of its column.
#[derive(Clone, Copy, Default)]
pub(super) struct Port {
    pub(super) outline: Point,
    pub(super) edge: Point,
    /// How far it sinks for each pixel that it goes out.
    pub(super) slope: f64,
}

pub(super) struct Fan<'a> {
    pub(super) node: &'a Node,
    pub(super) spot: Spot,
    /// Where the column ends, on the side of the fan.
    pub(super) edge: f64,
    /// How far above and below the centre an arrow may leave the column.
    pub(super) window: [f64; 2],
}

impl Fan<'_> {
    /// A port for each of `goals`, which go from top to bottom.
    pub(super) fn ports(&self, goals: &[Point]) -> Vec<Port> {
        let (centre, radii) = (self.spot.centre, self.node.radii());
        let outward = (self.edge - centre.x).signum();
        // The arrows of a box or a bar spread from a point just behind its side.
        let depth = if self.node.is_place() { radii.x } else { RADIUS };
        let focus = Point::new(centre.x + outward * (radii.x - depth), centre.y);
        let run = (self.edge - focus.x).abs();
        let steepest = |window: f64, side: CaptionSide| {
            let own = match self.node.is_place() {
                true if self.spot.caption == side => f64::min(1.6, radii.y / (self.node.caption.width() / 2.0 + 1.0)),
                true => 1.9,
                false => (radii.y - 2.0) / depth,
            };
            own.min(window / run).atan()
        };
        let bounds = [-steepest(self.window[0], CaptionSide::Above), steepest(self.window[1], CaptionSide::Below)];
        let wishes = goals.iter().map(|goal| ((goal.y - focus.y) / (goal.x - focus.x).abs()).atan());
        let port = |angle: f64| {
            let ray = Point::new(outward, angle.tan());
            let outline = focus + if self.node.is_place() { ray.unit() } else { ray } * depth;
            Port { outline, edge: focus + ray * run, slope: ray.y }
        };
        spread(wishes, bounds).into_iter().map(port).collect()
    }
}

/// The angles nearest to `wishes` that keep their order, stay within bounds and stand apart.
fn spread(wishes: impl ExactSizeIterator<Item = f64>, [least, most]: [f64; 2]) -> Vec<f64> {
    let spaces = wishes.len().saturating_sub(1) as f64;
    let step = SPREAD.min((most - least) / spaces.max(1.0));
    // Less their steps, the angles only have to rise. Neighbours that do not are pooled at their mean.
    let mut pools: Vec<(f64, usize)> = Vec::new();
    for (index, wish) in wishes.enumerate() {
        let (mut mean, mut size) = (wish.clamp(least, most) - step * index as f64, 1);
        while let Some((other, count)) = pools.pop_if(|pool| pool.0 > mean) {
            mean = (mean * size as f64 + other * count as f64) / (size + count) as f64;
            size += count;
        }
        pools.push((mean, size));
    }
    let means = pools.into_iter().flat_map(|(mean, size)| std::iter::repeat_n(mean, size));
    means.enumerate().map(|(index, mean)| mean.min(most - step * spaces).max(least) + step * index as f64).collect()
}
