//! Where the author's tool drew the nodes.

use std::collections::BTreeMap;

use super::dialect::Field;
use super::placement::STEP;
use super::record::Record;
use crate::net::{Net, PlaceId, Point, TransitionId};

crate::support::indices! {
    /// A page or a component. Each has coordinates of its own.
    SheetId;
}

/// No editor's canvas is this large, and sums of such coordinates stay finite.
const FARTHEST: f32 = 1e12;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Spot {
    sheet: SheetId,
    point: Point,
}

impl Spot {
    pub(super) fn of(record: &Record<'_>, sheet: SheetId) -> Option<Spot> {
        let coordinate = |field| record.get(field)?.text.parse::<f32>().ok().filter(|value| value.abs() < FARTHEST);
        Some(Spot { sheet, point: Point { x: coordinate(Field::X)?, y: coordinate(Field::Y)? } })
    }
}

/// Keeps the positions, on one sheet. A tool that has none may write the same for every node.
pub(super) fn keep(net: &mut Net, places: &[(PlaceId, Spot)], transitions: &[(TransitionId, Spot)]) {
    let spots = || places.iter().map(|(_, spot)| spot).chain(transitions.iter().map(|(_, spot)| spot));
    let repeated = spots().zip(spots().skip(1)).filter(|(one, next)| one == next).count();
    if 2 * repeated >= spots().count() {
        return;
    }
    let shifts = shifts(spots());
    let moved = |spot: Spot| Point { y: spot.point.y + shifts[&spot.sheet], ..spot.point };
    for &(place, spot) in places {
        net.positions.places.insert(net.places[place].name, moved(spot));
    }
    for &(transition, spot) in transitions {
        net.positions.transitions.insert(net.transitions[transition].name, moved(spot));
    }
}

/// How far down each sheet goes: below the earlier ones if it would cover them.
fn shifts<'a>(spots: impl Iterator<Item = &'a Spot>) -> BTreeMap<SheetId, f32> {
    let mut frames: BTreeMap<SheetId, Frame> = BTreeMap::new();
    for spot in spots {
        let dot = Frame { least: spot.point, most: spot.point };
        frames.entry(spot.sheet).and_modify(|frame| *frame = frame.with(dot)).or_insert(dot);
    }
    let mut covered: Option<Frame> = None;
    let place = |(sheet, mut frame): (SheetId, Frame)| {
        let shift = covered.filter(|all| all.meets(frame)).map_or(0.0, |all| all.most.y + 2.0 * STEP - frame.least.y);
        frame.least.y += shift;
        frame.most.y += shift;
        covered = Some(covered.map_or(frame, |all| all.with(frame)));
        (sheet, shift)
    };
    frames.into_iter().map(place).collect()
}

#[derive(Clone, Copy)]
struct Frame {
    least: Point,
    most: Point,
}

impl Frame {
    fn with(self, other: Frame) -> Frame {
        Frame {
            least: Point { x: self.least.x.min(other.least.x), y: self.least.y.min(other.least.y) },
            most: Point { x: self.most.x.max(other.most.x), y: self.most.y.max(other.most.y) },
        }
    }

    fn meets(self, other: Frame) -> bool {
        let reaches = |one: Frame, other: Frame| one.most.x >= other.least.x && one.most.y >= other.least.y;
        reaches(self, other) && reaches(other, self)
    }
}
