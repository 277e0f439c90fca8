//! A net as a picture, in the usual notation.

mod authored;
mod caption;
pub(crate) mod dot;
mod geometry;
mod layered;
mod plane;
pub(crate) mod svg;
#[cfg(test)]
mod tests;

use foldhash::HashMap;
use index_vec::IndexVec;

use crate::net::{self, ArcKind, Label, Net, PlaceId, TransitionId};
use crate::options::Encoding;
use crate::reduce::misfit_arcs;
use crate::support::text::abridge;
use caption::Caption;
use plane::Point;

crate::support::indices! {
    /// The places come first, then the transitions.
    NodeId;
    /// In the order of the transitions, and of `Net::written_arcs`.
    ArrowId;
}

/// What to draw.
pub(crate) struct Picture<'a> {
    name: &'a str,
    nodes: IndexVec<NodeId, Node>,
    arrows: IndexVec<ArrowId, Arrow>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Element {
    Place(PlaceId),
    Transition(TransitionId),
}

struct Node {
    element: Element,
    shape: Shape,
    caption: Caption,
    /// The name of a transition that does not show it.
    tooltip: Option<String>,
    role: Role,
    /// Where the author's tool drew it.
    position: Option<Point>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    /// A place, with its tokens.
    Circle(u32),
    /// A visible transition, with its label inside.
    Box,
    /// A silent transition.
    Bar,
}

/// Only an output starts at its transition.
struct Arrow {
    from: NodeId,
    to: NodeId,
    kind: ArcKind,
    weight: u32,
    role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Plain,
    /// Put there by an encoding.
    Added,
    /// An arc that the standard encoding cannot take.
    Misfit,
}

impl Role {
    fn of(is_added: bool) -> Self {
        if is_added { Role::Added } else { Role::Plain }
    }

    fn ink(self) -> &'static str {
        match self {
            Role::Plain => "#1f2328",
            Role::Added => "#0969da",
            Role::Misfit => "#d1242f",
        }
    }

    fn paper(self) -> &'static str {
        if self == Role::Added { "#ddf0ff" } else { "#ffffff" }
    }
}

/// More tokens than this are written as a number.
const MOST_DOTS: u32 = 4;
/// Characters of a title or a tooltip.
const LONGEST_TITLE: usize = 120;

impl<'a> Picture<'a> {
    pub(crate) fn of(net: &'a Net) -> Self {
        // A capacity is written beside its place, and the place that holds its room is left out.
        let (is_room, rooms) = (net.room_places(), net.complements.iter().copied().collect::<HashMap<_, _>>());
        let mut nodes = IndexVec::new();
        let place = |id: PlaceId| (!is_room[id]).then(|| nodes.push(Node::of_place(net, id, rooms.get(&id).copied())));
        let places: IndexVec<PlaceId, Option<NodeId>> = net.places.indices().map(place).collect();

        // Whoever names another encoding in the file has dealt with the misfits.
        let is_standard = net.encoding.is_none_or(|(encoding, _)| encoding == Encoding::Standard);
        let (misfits, mut arrows) = (misfit_arcs(net), IndexVec::new());
        for id in net.transitions.indices() {
            let transition = nodes.push(Node::of_transition(net, id));
            for (kind, arc) in net.written_arcs(id) {
                let Some(place) = places[arc.place] else { continue };
                let (from, to) = if kind == ArcKind::Output { (transition, place) } else { (place, transition) };
                let role = match kind {
                    ArcKind::Input | ArcKind::Read if is_standard && misfits.contains(&(arc.place, id)) => Role::Misfit,
                    _ => Role::of([from, to].iter().any(|&end| nodes[end].role == Role::Added)),
                };
                arrows.push(Arrow { from, to, kind, weight: arc.weight, role });
            }
        }
        Picture { name: &net.name, nodes, arrows }
    }

    /// What each node stands for, in the order in which they are written.
    pub(crate) fn elements(&self) -> impl Iterator<Item = Element> {
        self.nodes.iter().map(|node| node.element)
    }

    /// The two ends of each arrow, in the order in which they are written.
    pub(crate) fn ends(&self) -> impl Iterator<Item = [NodeId; 2]> {
        self.arrows.iter().map(|arrow| [arrow.from, arrow.to])
    }

    /// Leaves every position to the layout.
    pub(crate) fn forget_positions(&mut self) {
        self.nodes.iter_mut().for_each(|node| node.position = None);
    }

    /// The arrows between each two nodes, in the order of the first.
    fn bundles(&self) -> Vec<Vec<ArrowId>> {
        let pair = |&id: &ArrowId| {
            let Arrow { from, to, .. } = self.arrows[id];
            (from.min(to), from.max(to))
        };
        let mut sorted: Vec<ArrowId> = self.arrows.indices().collect();
        sorted.sort_by_key(pair);
        let mut bundles: Vec<_> = sorted.chunk_by(|one, other| pair(one) == pair(other)).map(<[_]>::to_vec).collect();
        bundles.sort_by_key(|bundle| bundle[0]);
        bundles
    }

    /// What each colour in the picture means.
    fn legend(&self) -> Vec<(Role, &'static str)> {
        let meanings =
            [(Role::Added, "added by the encoding"), (Role::Misfit, "an input that the standard encoding cannot take")];
        let roles = self.nodes.iter().map(|node| node.role).chain(self.arrows.iter().map(|arrow| arrow.role));
        meanings.into_iter().filter(|&(role, _)| roles.clone().any(|used| used == role)).collect()
    }
}

impl Node {
    fn of_place(net: &Net, id: PlaceId, room: Option<PlaceId>) -> Self {
        let place = net.places[id];
        let capacity = room.map(|room| format!(" ≤{}", u64::from(place.tokens) + u64::from(net.places[room].tokens)));
        Node {
            element: Element::Place(id),
            shape: Shape::Circle(place.tokens),
            caption: Caption::new(&(net.symbols[place.caption].to_owned() + &capacity.unwrap_or_default())),
            tooltip: None,
            role: Role::of(place.origin.added),
            position: net.positions.places.get(place.name).map(Point::from),
        }
    }

    fn of_transition(net: &Net, id: TransitionId) -> Self {
        let transition = net.transitions[id];
        let (shape, caption) = match transition.label {
            Label::Visible(label) => (Shape::Box, Caption::new(&net.symbols[label])),
            Label::Silent => (Shape::Bar, Caption::new("")),
        };
        let is_hidden = transition.label != Label::Visible(transition.caption);
        Node {
            element: Element::Transition(id),
            shape,
            caption,
            tooltip: is_hidden.then(|| abridge(&net.symbols[transition.caption], LONGEST_TITLE)),
            role: Role::of(transition.origin.added),
            position: net.positions.transitions.get(transition.name).map(Point::from),
        }
    }
}

impl From<net::Point> for Point {
    fn from(net::Point { x, y }: net::Point) -> Self {
        Point::new(x.into(), y.into())
    }
}
