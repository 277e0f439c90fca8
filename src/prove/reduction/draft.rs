//! A net that is being rewritten. Arcs are linked lists in one array, so that adding or removing one
//! takes constant time however many its two nodes have.

use std::ops::{Index, IndexMut};

use index_vec::{IndexVec, index_vec};

use crate::net::{Net, PlaceId, TransitionId};

crate::support::indices! {
    ArcId;
}

const END: ArcId = ArcId::from_raw_unchecked(u32::MAX);

/// As the transition sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Input,
    Output,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Node {
    Place(PlaceId),
    Transition(TransitionId),
}

#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub(super) place: PlaceId,
    pub(super) transition: TransitionId,
    pub(super) weight: u32,
    /// The neighbours in the place's list and in the transition's.
    previous: [ArcId; 2],
    next: [ArcId; 2],
}

/// The arcs of one node on one side.
#[derive(Clone, Copy)]
pub(super) struct List {
    first: ArcId,
    pub(super) len: u32,
    /// The same for lists with the same far ends and weights, in any order.
    pub(super) digest: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Entry {
    lists: [List; 2],
    pub(super) is_removed: bool,
    is_pending: bool,
}

pub(super) struct Draft {
    arcs: IndexVec<ArcId, Arc>,
    free: Vec<ArcId>,
    places: IndexVec<PlaceId, Entry>,
    transitions: IndexVec<TransitionId, Entry>,
    /// The nodes that have changed since a rule last looked at them.
    pending: Vec<Node>,
}

const BARE: Entry = Entry { lists: [List { first: END, len: 0, digest: 0 }; 2], is_removed: false, is_pending: false };

impl Side {
    pub(super) const BOTH: [Side; 2] = [Side::Input, Side::Output];

    pub(super) fn opposite(self) -> Side {
        if self == Side::Input { Side::Output } else { Side::Input }
    }
}

impl Node {
    /// Which of an arc's two lists is this node's.
    fn lane(self) -> usize {
        usize::from(matches!(self, Node::Transition(_)))
    }
}

impl From<PlaceId> for Node {
    fn from(place: PlaceId) -> Self {
        Node::Place(place)
    }
}

impl From<TransitionId> for Node {
    fn from(transition: TransitionId) -> Self {
        Node::Transition(transition)
    }
}

impl Arc {
    /// Each end, with what the arc adds to the digest of that end's list.
    fn ends(&self) -> [(Node, u32); 2] {
        let mix = |far: usize| {
            let word = ((far as u64) << 32 | u64::from(self.weight)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
            ((word ^ word >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9) >> 32) as u32
        };
        [(self.place.into(), mix(self.transition.index())), (self.transition.into(), mix(self.place.index()))]
    }
}

impl Draft {
    /// Every node is pending, and they come in the order of the file.
    pub(super) fn new(net: &Net) -> Self {
        let mut draft = Draft {
            arcs: IndexVec::with_capacity(net.inputs.items().len() + net.outputs.items().len()),
            free: Vec::new(),
            places: index_vec![BARE; net.place_count()],
            transitions: index_vec![BARE; net.transition_count()],
            pending: Vec::new(),
        };
        for id in net.transitions.indices().rev() {
            draft.touch(id);
            for (side, arcs) in [(Side::Output, &net.outputs[id]), (Side::Input, &net.inputs[id])] {
                arcs.iter().rev().for_each(|arc| draft.link(id, side, arc.place, arc.weight));
            }
        }
        net.places.indices().for_each(|place| draft.touch(place));
        draft
    }

    pub(super) fn places(&self) -> impl Iterator<Item = PlaceId> + Clone {
        self.places.indices().filter(|&place| !self.places[place].is_removed)
    }

    pub(super) fn transitions(&self) -> impl Iterator<Item = TransitionId> + Clone {
        self.transitions.indices().filter(|&transition| !self.transitions[transition].is_removed)
    }

    pub(super) fn list(&self, node: impl Into<Node>, side: Side) -> List {
        self[node.into()].lists[side as usize]
    }

    pub(super) fn degree(&self, node: impl Into<Node>) -> usize {
        self[node.into()].lists.iter().map(|list| list.len as usize).sum()
    }

    pub(super) fn arcs(&self, node: impl Into<Node>, side: Side) -> impl Iterator<Item = &Arc> + Clone {
        self.ids(node.into(), side).map(|id| &self.arcs[id])
    }

    fn ids(&self, node: Node, side: Side) -> impl Iterator<Item = ArcId> + Clone {
        let unless_end = |id: ArcId| (id != END).then_some(id);
        let first = unless_end(self.list(node, side).first);
        std::iter::successors(first, move |&id| unless_end(self.arcs[id].next[node.lane()]))
    }

    /// 0 if there is no such arc.
    pub(super) fn weight(&self, transition: TransitionId, side: Side, place: PlaceId) -> u32 {
        self.find(transition, side, place).map_or(0, |id| self.arcs[id].weight)
    }

    fn find(&self, transition: TransitionId, side: Side, place: PlaceId) -> Option<ArcId> {
        let is_place_quicker = self.list(place, side).len < self.list(transition, side).len;
        let mut ids = self.ids(if is_place_quicker { place.into() } else { transition.into() }, side);
        ids.find(|&id| self.arcs[id].place == place && self.arcs[id].transition == transition)
    }

    /// Whether two lists of nodes of one kind have the same far ends and weights.
    pub(super) fn is_same(&self, (one, side): (Node, Side), (other, other_side): (Node, Side)) -> bool {
        let (first, second) = (self.list(one, side), self.list(other, other_side));
        let counterpart = |arc: &Arc| match other {
            Node::Place(place) => self.weight(arc.transition, other_side, place),
            Node::Transition(transition) => self.weight(transition, other_side, arc.place),
        };
        (first.len, first.digest) == (second.len, second.digest)
            && self.arcs(one, side).all(|arc| counterpart(arc) == arc.weight)
    }

    pub(super) fn add_transition(&mut self) -> TransitionId {
        let new = self.transitions.push(BARE);
        self.touch(new);
        new
    }

    /// Gives a transition the arcs of another as well, but for those of one place. The weights must fit.
    pub(super) fn add_arcs(&mut self, to: TransitionId, from: TransitionId, except: PlaceId) {
        for side in Side::BOTH {
            let mut id = self.list(from, side).first;
            while id != END {
                let Arc { place, mut weight, next, .. } = self.arcs[id];
                if place != except {
                    if let Some(old) = self.find(to, side, place) {
                        weight += self.arcs[old].weight;
                        self.unlink(old, side);
                    }
                    self.link(to, side, place, weight);
                }
                id = next[1];
            }
        }
    }

    pub(super) fn remove(&mut self, node: impl Into<Node>) {
        let node = node.into();
        self[node].is_removed = true;
        for side in Side::BOTH {
            while self.list(node, side).len > 0 {
                self.unlink(self.list(node, side).first, side);
            }
        }
    }

    fn link(&mut self, transition: TransitionId, side: Side, place: PlaceId, weight: u32) {
        let next = [self.list(place, side).first, self.list(transition, side).first];
        let arc = Arc { place, transition, weight, previous: [END; 2], next };
        let id = self.free.pop().unwrap_or_else(|| self.arcs.push(arc));
        self.arcs[id] = arc;
        for (node, digest) in arc.ends() {
            let list = &mut self[node].lists[side as usize];
            *list = List { first: id, len: list.len + 1, digest: list.digest.wrapping_add(digest) };
            if next[node.lane()] != END {
                self.arcs[next[node.lane()]].previous[node.lane()] = id;
            }
            self.touch(node);
        }
    }

    fn unlink(&mut self, id: ArcId, side: Side) {
        let arc = self.arcs[id];
        for (node, digest) in arc.ends() {
            let (previous, next) = (arc.previous[node.lane()], arc.next[node.lane()]);
            let list = &mut self[node].lists[side as usize];
            let first = if previous == END { next } else { list.first };
            *list = List { first, len: list.len - 1, digest: list.digest.wrapping_sub(digest) };
            if previous != END {
                self.arcs[previous].next[node.lane()] = next;
            }
            if next != END {
                self.arcs[next].previous[node.lane()] = previous;
            }
            self.touch(node);
        }
        self.free.push(id);
    }

    pub(super) fn touch(&mut self, node: impl Into<Node>) {
        let node = node.into();
        if !self[node].is_removed && !std::mem::replace(&mut self[node].is_pending, true) {
            self.pending.push(node);
        }
    }

    /// The latest first, which keeps the work in one corner of the net.
    pub(super) fn next_pending(&mut self) -> Option<Node> {
        let node = self.pending.pop()?;
        self[node].is_pending = false;
        Some(node)
    }
}

impl Index<Node> for Draft {
    type Output = Entry;

    fn index(&self, node: Node) -> &Entry {
        match node {
            Node::Place(place) => &self.places[place],
            Node::Transition(transition) => &self.transitions[transition],
        }
    }
}

impl IndexMut<Node> for Draft {
    fn index_mut(&mut self, node: Node) -> &mut Entry {
        match node {
            Node::Place(place) => &mut self.places[place],
            Node::Transition(transition) => &mut self.transitions[transition],
        }
    }
}
