//! The arrangement that a file brings along, stretched until our captions fit.
//!
//! Only the nodes have positions. An arrow is straight, or bows to miss what is in its way.

use index_vec::IndexVec;

use super::geometry::{CaptionSide, Geometry, Spot};
use super::plane::{Curve, Point, Rectangle};
use super::{Node, NodeId, Picture, Role};

/// Beyond so many nodes and arrows, holding each against every other takes too long.
const MOST_ELEMENTS: usize = 5_000;
/// The room for an arrow between two nodes.
const CLEARANCE: f64 = 22.0;

/// The centre of every node, if four in five have a position of their own and no encoding has added any.
pub(super) fn centres(picture: &Picture<'_>) -> Option<IndexVec<NodeId, Point>> {
    let nodes = &picture.nodes;
    if nodes.len() + picture.arrows.len() > MOST_ELEMENTS || nodes.iter().any(|node| node.role == Role::Added) {
        return None;
    }
    let mut given: Vec<(NodeId, Point)> = Vec::new();
    for (id, node) in nodes.iter_enumerated() {
        let is_own = |at: &Point| at.length() < 1e7 && given.iter().all(|(_, other)| *other != *at);
        given.extend(node.position.filter(is_own).map(|at| (id, at)));
    }
    if given.len() < 2 || 5 * given.len() < 4 * nodes.len() {
        return None;
    }
    let scale = stretch(picture, &given);
    let mut wishes: IndexVec<NodeId, Option<Point>> = nodes.iter().map(|_| None).collect();
    given.iter().for_each(|&(id, at)| wishes[id] = Some(Point::new(at.x * scale.x, at.y * scale.y)));

    let mut order: Vec<NodeId> = nodes.indices().collect();
    order.sort_by_key(|&id| wishes[id].is_none());
    let mut taken = Vec::new();
    for id in order {
        let wish = wishes[id].unwrap_or_else(|| among_neighbours(picture, id, &wishes));
        let room = |centre| nodes[id].room(Spot { centre, ..Spot::default() });
        let centre = nearby(wish).find(|&at| !taken.iter().any(|&other| room(at).grown(2.0).overlaps(other)))?;
        taken.push(room(centre));
        wishes[id] = Some(centre);
    }
    wishes.into_iter().collect()
}

/// The factors for `x` and `y` with the least area at which nearly all nodes keep clear of each other.
fn stretch(picture: &Picture<'_>, given: &[(NodeId, Point)]) -> Point {
    let rooms: Vec<_> = given.iter().map(|&(id, at)| (at, picture.nodes[id].room(Spot::default()))).collect();
    let with_aspect = |aspect: f64| {
        let need = |&(at, room): &(Point, Rectangle)| {
            let against = |&(other_at, other): &(Point, Rectangle)| {
                let apart = other_at - at;
                let width = if apart.x > 0.0 { room.most.x - other.least.x } else { other.most.x - room.least.x };
                let height = if apart.y > 0.0 { room.most.y - other.least.y } else { other.most.y - room.least.y };
                f64::min((width + CLEARANCE) / (aspect * apart.x.abs()), (height + CLEARANCE / 2.0) / apart.y.abs())
            };
            rooms.iter().filter(|other| other.0 != at).map(against).fold(0.0, f64::max)
        };
        let mut needs: Vec<f64> = rooms.iter().map(need).collect();
        needs.sort_by(f64::total_cmp);
        // A few nodes that nearly touch are moved apart later, and must not blow up the whole.
        let usual = needs[needs.len() / 2];
        let factor = needs.into_iter().rfind(|&need| need <= 1.7 * usual).unwrap_or(usual);
        Point::new(aspect * factor, factor)
    };
    let cost = |scale: &Point| scale.x * scale.y * (scale.x / scale.y).powf(0.3);
    let choices = [1.0, 1.25, 1.6, 2.0].map(with_aspect);
    let tight = choices.into_iter().min_by(|one, other| cost(one).total_cmp(&cost(other))).unwrap_or(choices[0]);
    // A roomy drawing keeps its size, unless its unit is clearly not the pixel.
    if tight.y > 0.4 { Point::new(tight.x.max(1.0), tight.y.max(1.0)) } else { tight * 2.0 }
}

fn among_neighbours(picture: &Picture<'_>, id: NodeId, centres: &IndexVec<NodeId, Option<Point>>) -> Point {
    let ends = picture.arrows.iter().filter(|arrow| arrow.from == id || arrow.to == id);
    let known: Vec<Point> = ends.flat_map(|arrow| [centres[arrow.from], centres[arrow.to]]).flatten().collect();
    let mean = known.iter().copied().reduce(|sum, at| sum + at).map(|sum| sum * (1.0 / known.len() as f64));
    mean.or_else(|| centres.iter().find_map(|&centre| centre)).unwrap_or_default()
}

/// `centre`, and then points on wider and wider rings around it.
fn nearby(centre: Point) -> impl Iterator<Item = Point> {
    let directions = [(0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1)];
    let ring = move |ring: i32| directions.map(|(x, y)| centre + Point::new(x.into(), y.into()) * f64::from(12 * ring));
    std::iter::once(centre).chain((1..30).flat_map(ring))
}

pub(super) fn arrange(picture: &Picture<'_>, centres: &IndexVec<NodeId, Point>, geometry: &mut Geometry) {
    geometry.spots = centres.iter().map(|&centre| Spot { centre, ..Spot::default() }).collect();
    let outlines: IndexVec<NodeId, Rectangle> =
        picture.nodes.iter().zip(&geometry.spots).map(|(node, &spot)| node.outline(spot).grown(5.0)).collect();
    for bundle in picture.bundles() {
        let ends = [picture.arrows[bundle[0]].from, picture.arrows[bundle[0]].to];
        let bow = |depth| bowed(ends.map(|end| (&picture.nodes[end], centres[end])), depth);
        let hits = |depth: f64| {
            let curve = bow(depth);
            let (reach, steps) = (Rectangle::enclosing(curve.0.map(Rectangle::from)).grown(1.0), steps(curve));
            let near = outlines.iter_enumerated().filter(|(id, outline)| outline.overlaps(reach) && !ends.contains(id));
            near.filter(|(_, outline)| curve.points(steps).any(|at| outline.contains(at))).count()
        };
        let mut best = (hits(0.0), 0.0);
        for depth in [25.0, 45.0, 70.0, 100.0, 140.0, 190.0].into_iter().flat_map(|depth| [depth, -depth]) {
            if best.0 > 0 {
                best = std::cmp::min_by_key(best, (hits(depth), depth), |choice| choice.0);
            }
        }
        for (lane, &id) in bundle.iter().enumerate() {
            let curve = bow(best.1 + 18.0 * (lane as f64 - (bundle.len() - 1) as f64 / 2.0));
            geometry.routes[id] = vec![if picture.arrows[id].from == ends[0] { curve } else { curve.reversed() }];
        }
    }
    place_captions(picture, geometry);
}

/// From outline to outline, with its control points `depth` to the side of the straight way.
fn bowed(ends: [(&Node, Point); 2], depth: f64) -> Curve {
    let [(_, start), (_, end)] = ends;
    let aside = (end - start).unit().across() * depth;
    let exit = |(node, centre): (&Node, Point), heading: Point| {
        let (radii, heading) = (node.radii(), heading.unit());
        let to_box = f64::min(radii.x / heading.x.abs(), radii.y / heading.y.abs());
        centre + heading * if node.is_place() { radii.x } else { to_box }
    };
    let (from, to) = (exit(ends[0], (end - start) * 0.3 + aside), exit(ends[1], (start - end) * 0.3 + aside));
    if depth == 0.0 {
        return Curve::line(from, to);
    }
    let aside = aside * (0.8 * (to - from).length() / (end - start).length());
    Curve([from, from.towards(to, 0.25) + aside, from.towards(to, 0.75) + aside, to])
}

/// Enough that no node slips between two of them.
fn steps(curve: Curve) -> usize {
    ((curve.0[3] - curve.0[0]).length() / 10.0).clamp(8.0, 200.0) as usize
}

/// Moves each caption to the side of its place that the fewest arrows cross.
fn place_captions(picture: &Picture<'_>, geometry: &mut Geometry) {
    let traces: Vec<Point> = geometry.routes.iter().flatten().flat_map(|&curve| curve.points(steps(curve))).collect();
    for (id, node) in picture.nodes.iter_enumerated().filter(|(_, node)| node.is_place()) {
        let centre = geometry.spots[id].centre;
        let clashes = |&caption: &CaptionSide| {
            let spot = Spot { centre, caption };
            let (whole, room) = (node.room(spot).grown(1.0), node.caption_room(spot).grown(1.0));
            let mut others = picture.nodes.iter_enumerated().filter(|&(other, _)| other != id);
            let is_taken = others.any(|(other, node)| node.room(geometry.spots[other]).overlaps(whole));
            (is_taken, traces.iter().filter(|&&at| room.contains(at)).count())
        };
        let sides = [CaptionSide::Below, CaptionSide::Above, CaptionSide::Right, CaptionSide::Left];
        geometry.spots[id].caption = sides.into_iter().min_by_key(clashes).unwrap_or_default();
    }
}
