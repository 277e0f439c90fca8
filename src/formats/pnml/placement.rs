//! A position for every node, in linear time: on a grid, with the flow from left to right.

use std::collections::VecDeque;

use index_vec::{IndexVec, index_vec};

use crate::net::{Net, PlaceId, Point, TransitionId};
use crate::support::rows::Rows;

/// From one node to the next. Editors draw a node 30 or 40 wide.
pub(super) const STEP: f32 = 80.0;

crate::support::indices! {
    /// The places, and then the transitions.
    NodeId;
}

pub(super) struct Placement {
    points: IndexVec<NodeId, Point>,
    places: usize,
}

impl Placement {
    /// Nodes that have a position keep it, and the grid starts below them.
    pub(super) fn of(net: &Net) -> Self {
        let places = net.places.iter().map(|place| net.positions.places.get(place.name));
        let transitions = net.transitions.iter().map(|transition| net.positions.transitions.get(transition.name));
        let known: IndexVec<NodeId, Option<Point>> = places.chain(transitions).collect();
        let top = known.iter().flatten().fold(0.0, |lowest: f32, point| lowest.max(point.y.ceil())) + STEP;
        let mut points: IndexVec<NodeId, Point> =
            known.iter().map(|point| point.unwrap_or(Point { x: 0.0, y: 0.0 })).collect();
        if known.iter().any(Option::is_none) {
            let mut free_rows: Vec<u32> = Vec::new();
            follow_flow(net, |node, cell| {
                if known[node].is_some() {
                    return 0;
                }
                free_rows.resize(free_rows.len().max(cell.column as usize + 1), 0);
                let free = &mut free_rows[cell.column as usize];
                let row = cell.row.max(*free);
                *free = row + 1;
                points[node] = Point { x: STEP * (cell.column + 1) as f32, y: top + STEP * row as f32 };
                row
            });
        }
        Placement { points, places: net.place_count() }
    }

    pub(super) fn of_place(&self, place: PlaceId) -> Point {
        self.points[place.index()]
    }

    pub(super) fn of_transition(&self, transition: TransitionId) -> Point {
        self.points[self.places + transition.index()]
    }
}

/// Where a node would like to be: right of all that lead to it, and level with the first of them.
#[derive(Clone, Copy, Default)]
struct Cell {
    column: u32,
    row: u32,
}

/// Visits every node after those that lead to it, as far as cycles allow. `settle` gives it its row.
fn follow_flow(net: &Net, mut settle: impl FnMut(NodeId, Cell) -> u32) {
    let successors = successors(net);
    let mut awaited: IndexVec<NodeId, u32> = index_vec![0; successors.len()];
    successors.items().iter().for_each(|&next| awaited[next] += 1);
    let mut wishes: IndexVec<NodeId, Option<Cell>> = index_vec![None; successors.len()];
    let mut is_settled: IndexVec<NodeId, bool> = index_vec![false; successors.len()];
    let is_place = |node: NodeId| node.index() < net.place_count();
    let is_start = |&node: &NodeId| awaited[node] == 0 || (is_place(node) && net.places[node.index()].tokens > 0);
    let mut ready: VecDeque<NodeId> = successors.keys().filter(is_start).collect();
    // A cycle is best entered at a place: a transition that waits is most likely a join.
    let (mut waiting_places, mut waiting_transitions) = (VecDeque::new(), VecDeque::new());
    // What only leads back comes after its siblings, so that the main flow keeps its row.
    let mut returning = VecDeque::new();
    let mut rest = successors.keys();
    while let Some(node) = (ready.pop_front())
        .or_else(|| returning.pop_front())
        .or_else(|| waiting_places.pop_front())
        .or_else(|| waiting_transitions.pop_front())
        .or_else(|| rest.next())
    {
        if std::mem::replace(&mut is_settled[node], true) {
            continue;
        }
        let cell = wishes[node].unwrap_or_default();
        let row = settle(node, cell);
        for &next in successors[node].iter().filter(|&&next| !is_settled[next]) {
            awaited[next] -= 1;
            match (awaited[next], wishes[next]) {
                (0, _) if successors[next].iter().all(|&after| is_settled[after]) => returning.push_back(next),
                (0, _) => ready.push_back(next),
                (_, None) if is_place(next) => waiting_places.push_back(next),
                (_, None) => waiting_transitions.push_back(next),
                _ => {}
            }
            let wish = wishes[next].get_or_insert(Cell { column: 0, row });
            wish.column = wish.column.max(cell.column + 1);
        }
    }
}

fn successors(net: &Net) -> Rows<NodeId, NodeId> {
    let of_place = |place: PlaceId| NodeId::new(place.index());
    let of_transition = |transition: TransitionId| NodeId::new(net.place_count() + transition.index());
    let inputs = net.inputs.pairs().map(|(transition, arc)| (of_place(arc.place), of_transition(transition)));
    let outputs = net.outputs.pairs().map(|(transition, arc)| (of_transition(transition), of_place(arc.place)));
    Rows::group(net.place_count() + net.transition_count(), inputs.chain(outputs))
}
