//! What every arrangement promises, on random nets.

use proptest::collection::vec;
use proptest::prelude::*;

use super::geometry::Geometry;
use super::{Picture, Point};
use crate::properties::random::weighted_net;
use crate::properties::{check, net};

fn nodes_are_apart_and_arrows_join_them(picture: &Picture<'_>, geometry: &Geometry) -> Result<(), TestCaseError> {
    for (id, node) in picture.nodes.iter_enumerated() {
        let outline = node.outline(geometry.spots[id]);
        let mut others = picture.nodes.iter_enumerated().filter(|&(other, _)| other != id);
        prop_assert!(!others.any(|(other, node)| node.room(geometry.spots[other]).overlaps(outline)));
    }
    for (arrow, route) in picture.arrows.iter().zip(&geometry.routes) {
        for (end, point) in [(arrow.from, route[0].0[0]), (arrow.to, route[route.len() - 1].0[3])] {
            prop_assert!(picture.nodes[end].outline(geometry.spots[end]).grown(0.5).contains(point));
        }
        prop_assert!(route.windows(2).all(|legs| (legs[0].0[3] - legs[1].0[0]).length() < 0.01));
    }
    Ok(())
}

#[test]
fn in_columns_no_arrow_meets_a_node_on_its_way() {
    check(150, weighted_net(), |text| {
        let net = net(&text);
        let picture = Picture::of(&net);
        let geometry = picture.arrange().unwrap();
        for (arrow, route) in picture.arrows.iter().zip(&geometry.routes) {
            for (id, node) in picture.nodes.iter_enumerated().filter(|&(id, _)| id != arrow.from && id != arrow.to) {
                let room = node.room(geometry.spots[id]);
                prop_assert!(!route.iter().flat_map(|leg| leg.points(20)).any(|point| room.contains(point)));
            }
        }
        nodes_are_apart_and_arrows_join_them(&picture, &geometry)
    });
}

#[test]
fn any_positions_give_a_readable_picture() {
    let coordinate =
        || prop_oneof![20 => (-30..30).prop_map(|it| f64::from(it) * 7.0), 1 => any::<f32>().prop_map(f64::from)];
    check(150, (weighted_net(), vec((coordinate(), coordinate()), 12)), |(text, positions)| {
        let net = net(&text);
        let mut picture = Picture::of(&net);
        picture.nodes.iter_mut().zip(positions).for_each(|(node, (x, y))| node.position = Some(Point::new(x, y)));
        nodes_are_apart_and_arrows_join_them(&picture, &picture.arrange().unwrap())
    });
}
