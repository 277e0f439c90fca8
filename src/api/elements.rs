//! The places, transitions and arcs of a net.

use super::with_finals;
use crate::net::{self, ArcKind, Label, Net};

/// A place of one net. Places are numbered from 0, in the order of their declaration.
///
/// ```
/// let net: pnetc::Net = "place off = 1, on; transition up: off -> on;".parse()?;
/// let on = net.places().last().unwrap().id;
/// assert_eq!(net.place(on).unwrap().name, "on");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PlaceId(pub(super) net::PlaceId);

/// A transition of one net. Transitions are numbered from 0, in the order of their declaration.
///
/// ```
/// let net: pnetc::Net = "place off = 1, on; transition up: off -> on;".parse()?;
/// let first = net.arcs().next().unwrap().transition;
/// assert_eq!(net.transition(first).unwrap().name, "up");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TransitionId(pub(super) net::TransitionId);

/// The places that hold tokens, and how many.
///
/// ```
/// let net: pnetc::Net = "place off = 1, on; transition up: off -> on;".parse()?;
/// let end: &pnetc::Marking = &net.final_markings()[0];
/// assert_eq!(end[..], [(net.places().last().unwrap().id, 1)]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type Marking = Vec<(PlaceId, u64)>;

/// What [`Net::places`] tells of a place.
///
/// ```
/// let net: pnetc::Net = "place off = 1, on; transition up: off -> on;".parse()?;
/// let marked: Vec<_> = net.places().filter(|place| place.tokens > 0).map(|place| place.name).collect();
/// assert_eq!(marked, ["off"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Place<'a> {
    /// What arcs and markings call it.
    pub id: PlaceId,
    /// Unique among the net's places.
    pub name: &'a str,
    /// In the initial marking.
    pub tokens: u32,
}

/// What [`Net::transitions`] tells of a transition.
///
/// ```
/// let net: pnetc::Net = "transition skip as tau: -> ;".parse()?;
/// assert_eq!(net.transitions().next().unwrap().label, None);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Transition<'a> {
    /// What arcs and runs call it.
    pub id: TransitionId,
    /// Unique among the net's transitions.
    pub name: &'a str,
    /// The action that an observer sees, or `None` if it is silent.
    pub label: Option<&'a str>,
}

/// What [`Net::arcs`] tells of an arc.
///
/// ```
/// let net: pnetc::Net = "place p = 2; transition t: 2*p -> ;".parse()?;
/// let arc = net.arcs().next().unwrap();
/// assert_eq!((arc.kind, arc.weight), (pnetc::ArcKind::Input, 2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Arc {
    /// One end.
    pub transition: TransitionId,
    /// The other end.
    pub place: PlaceId,
    /// What it does, and so its direction.
    pub kind: ArcKind,
    /// At least 1.
    pub weight: u32,
}

impl PlaceId {
    /// Its position among the places.
    ///
    /// ```
    /// let net: pnetc::Net = "place off = 1, on; transition up: off -> on;".parse()?;
    /// assert_eq!(net.places().last().unwrap().id.index(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn index(self) -> usize {
        self.0.index()
    }
}

impl TransitionId {
    /// Its position among the transitions.
    ///
    /// ```
    /// let net: pnetc::Net = "place off = 1, on; transition up: off -> on;".parse()?;
    /// assert_eq!(net.transitions().last().unwrap().id.index(), 0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn index(self) -> usize {
        self.0.index()
    }
}

impl Net {
    /// Every place. One with a capacity has a partner at the end, which holds the room left in it.
    ///
    /// ```
    /// let net: pnetc::Net = "place queue max 3; transition put: -> queue;".parse()?;
    /// let places: Vec<_> = net.places().map(|place| (place.name, place.tokens)).collect();
    /// assert_eq!(places, [("queue", 0), ("queue_room", 3)]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn places(&self) -> impl ExactSizeIterator<Item = Place<'_>> + DoubleEndedIterator {
        self.places.indices().map(|id| self.view_place(id))
    }

    /// Every transition.
    ///
    /// ```
    /// let net: pnetc::Net = "place off = 1, on; transition up: off -> on;".parse()?;
    /// assert_eq!(net.transitions().map(|transition| transition.name).collect::<Vec<_>>(), ["up"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn transitions(&self) -> impl ExactSizeIterator<Item = Transition<'_>> + DoubleEndedIterator {
        self.transitions.indices().map(|id| self.view_transition(id))
    }

    /// Every arc, transition by transition.
    ///
    /// ```
    /// use pnetc::ArcKind::{Inhibitor, Output};
    /// let net: pnetc::Net = "place p; transition once: not p -> p;".parse()?;
    /// assert_eq!(net.arcs().map(|arc| arc.kind).collect::<Vec<_>>(), [Inhibitor, Output]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn arcs(&self) -> impl Iterator<Item = Arc> {
        self.transitions.indices().flat_map(|id| {
            let transition = TransitionId(id);
            self.written_arcs(id).map(move |(kind, arc)| Arc {
                transition,
                place: PlaceId(arc.place),
                kind,
                weight: arc.weight,
            })
        })
    }

    /// `None` for a number that this net does not have.
    ///
    /// ```
    /// let net: pnetc::Net = "place off = 1, on; transition up: off -> on;".parse()?;
    /// let arc = net.arcs().next().unwrap();
    /// assert_eq!(net.place(arc.place).unwrap().name, "off");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn place(&self, id: PlaceId) -> Option<Place<'_>> {
        (id.index() < self.place_count()).then(|| self.view_place(id.0))
    }

    /// `None` for a number that this net does not have.
    ///
    /// ```
    /// let net: pnetc::Net = "place off = 1, on; transition up: off -> on;".parse()?;
    /// let arc = net.arcs().next().unwrap();
    /// assert_eq!(net.transition(arc.transition).unwrap().label, Some("up"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn transition(&self, id: TransitionId) -> Option<Transition<'_>> {
        (id.index() < self.transition_count()).then(|| self.view_transition(id.0))
    }

    /// The markings in which stopping is intended. A workflow net that states none has a token in its sink.
    ///
    /// ```
    /// let net: pnetc::Net = "place p = 1; transition t: p -> ; final;".parse()?;
    /// assert_eq!(net.final_markings(), [vec![]]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn final_markings(&self) -> Vec<Marking> {
        let marking = |arcs: &Vec<net::Arc>| arcs.iter().map(|arc| (PlaceId(arc.place), arc.weight.into())).collect();
        with_finals(self).finals.iter().map(marking).collect()
    }

    fn view_place(&self, id: net::PlaceId) -> Place<'_> {
        Place { id: PlaceId(id), name: self.place_name(id), tokens: self.places[id].tokens }
    }

    fn view_transition(&self, id: net::TransitionId) -> Transition<'_> {
        let label = match self.transitions[id].label {
            Label::Visible(label) => Some(&self.symbols[label]),
            Label::Silent => None,
        };
        Transition { id: TransitionId(id), name: self.transition_name(id), label }
    }
}

pub(super) fn steps(run: &[net::TransitionId]) -> Vec<TransitionId> {
    run.iter().copied().map(TransitionId).collect()
}
