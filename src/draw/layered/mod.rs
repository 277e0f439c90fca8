//! A layout in columns, after Sugiyama, Tagawa and Toda (1981), for each connected part of a net.
//!
//! `flow` points the links, `columns` spaces the nodes along them, `strands` finds the straight
//! lines, `order` stacks those with few crossings, `rows` gives them heights, and `routes` draws.

mod columns;
mod draft;
mod effort;
mod flow;
mod graph;
mod order;
mod ports;
mod routes;
mod rows;
mod simplex;
mod strands;

use super::Picture;
use super::geometry::Geometry;
use super::plane::{Point, Rectangle};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::support::text::grouped;
use draft::Draft;
use effort::Effort;
use graph::Graph;
use order::Order;

/// Between two parts.
const SPACE: f64 = 28.0;

pub(super) fn arrange(picture: &Picture<'_>, geometry: &mut Geometry) -> Result<(), Diagnostic> {
    let parts = Graph::parts(picture);
    let mut frames = Vec::new();
    for graph in &parts {
        let effort = Effort::for_part(graph.size(), picture.nodes.len() + picture.arrows.len());
        arrange_part(graph, effort, geometry)?;
        frames.push(geometry.frame(picture, graph.nodes.iter().copied(), graph.arrows()));
    }
    for (graph, shift) in parts.iter().zip(shelve(&frames)) {
        graph.nodes.iter().for_each(|&id| geometry.spots[id].centre = geometry.spots[id].centre + shift);
        for id in graph.arrows() {
            geometry.routes[id].iter_mut().for_each(|leg| leg.0 = leg.0.map(|point| point + shift));
        }
    }
    Ok(())
}

fn arrange_part(graph: &Graph<'_>, effort: Effort, geometry: &mut Geometry) -> Result<(), Diagnostic> {
    let Draft { strands, order, .. } = Draft::clearest(graph, effort).ok_or_else(|| {
        let limit = grouped(limits::PICTURE_ARC_LENGTH);
        Diagnostic::new(Code::TooLarge, format!("the arcs would cross more than the limit of {limit} columns for SVG"))
    })?;
    let order = Order::search(&strands, Some(order), effort.share(0.3));
    let rows = rows::assign(graph, &strands, &order, effort.share(0.08));
    routes::draw(graph, &strands, &rows, geometry);
    Ok(())
}

/// How far to move each frame, so that they fill shelves from left to right.
fn shelve(frames: &[Rectangle]) -> Vec<Point> {
    let sizes = frames.iter().map(|frame| frame.grown(SPACE / 2.0).size());
    let area: f64 = sizes.clone().map(|size| size.x * size.y).sum();
    let width = sizes.clone().map(|size| size.x).fold(1.5 * area.sqrt(), f64::max);
    let (mut corner, mut bottom) = (Point::default(), 0.0);
    let shift = |(frame, size): (&Rectangle, Point)| {
        if corner.x + size.x > width {
            corner = Point::new(0.0, bottom);
        }
        let shift = corner - frame.least;
        bottom = f64::max(bottom, corner.y + size.y);
        corner.x += size.x;
        shift
    };
    frames.iter().zip(sizes).map(shift).collect()
}
