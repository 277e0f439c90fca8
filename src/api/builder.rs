//! Builds a net in code.

use super::{PlaceId, TransitionId};
use crate::capacity::add_complements;
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::net::{self, Arc, ArcKind, ArcList, Label, Net, Origin, Place, Quantity, Transition, check_size};
use crate::source::Span;
use crate::support::symbols::{Symbol, SymbolMap};
use crate::support::text::quote;

/// Collects places and transitions. [`build`](Self::build) checks them all at once.
///
/// ```
/// use pnetc::{ArcKind, NetBuilder};
///
/// let mut net = NetBuilder::new("lamp");
/// let (off, on) = (net.place("off", 1), net.place("on", 0));
/// net.transition("up").input(off).output(on);
/// net.transition("fuse").silent().arc(ArcKind::Read, on, 1);
/// assert_eq!(net.build()?.transition_count(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct NetBuilder {
    /// With its places, and no transitions yet.
    net: Net,
    transitions: Vec<(Transition, Vec<(ArcKind, Arc)>)>,
    finals: Vec<Vec<(ArcKind, Arc)>>,
    capacities: Vec<(net::PlaceId, u32)>,
}

/// Gives the newest transition of a [`NetBuilder`] its label and its arcs.
///
/// ```
/// # let mut net = pnetc::NetBuilder::new("n");
/// let (order, box_) = (net.place("order", 1), net.place("box", 0));
/// net.transition("t1").label("pack").input(order).output(box_);
/// ```
#[derive(Debug)]
pub struct TransitionBuilder<'a> {
    builder: &'a mut NetBuilder,
    id: TransitionId,
}

impl NetBuilder {
    /// An empty net with this name.
    ///
    /// ```
    /// assert_eq!(pnetc::NetBuilder::new("order").build()?.name(), "order");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(name: impl Into<String>) -> Self {
        let net = Net { name: name.into(), ..Net::default() };
        NetBuilder { net, transitions: Vec::new(), finals: Vec::new(), capacities: Vec::new() }
    }

    /// Adds a place with its initial tokens.
    ///
    /// ```
    /// # let mut net = pnetc::NetBuilder::new("n");
    /// let forks = net.place("forks", 5);
    /// assert_eq!(net.build()?.place(forks).unwrap().tokens, 5);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn place(&mut self, name: impl AsRef<str>, tokens: u32) -> PlaceId {
        let name = self.net.symbols.intern(name.as_ref());
        PlaceId(self.net.places.push(Place::new(name, tokens, Origin::at(Span::default()))))
    }

    /// Adds a place that can hold at most `capacity` tokens.
    ///
    /// ```
    /// # let mut net = pnetc::NetBuilder::new("n");
    /// let queue = net.place_with_capacity("queue", 0, 3);
    /// net.transition("put").output(queue);
    /// assert_eq!(pnetc::explore(&net.build()?, &pnetc::Budget::default()).states, 4);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn place_with_capacity(&mut self, name: impl AsRef<str>, tokens: u32, capacity: u32) -> PlaceId {
        let place = self.place(name, tokens);
        self.capacities.push((place.0, capacity));
        place
    }

    /// Adds a transition without arcs. Its label is its name.
    ///
    /// ```
    /// # let mut net = pnetc::NetBuilder::new("n");
    /// let stock = net.place("stock", 0);
    /// net.transition("deliver").output(stock);
    /// ```
    pub fn transition(&mut self, name: impl AsRef<str>) -> TransitionBuilder<'_> {
        let (name, id) = (self.net.symbols.intern(name.as_ref()), net::TransitionId::new(self.transitions.len()));
        self.transitions.push((Transition::new(name, Label::Visible(name), Origin::at(Span::default())), Vec::new()));
        TransitionBuilder { builder: self, id: TransitionId(id) }
    }

    /// Adds a marking in which stopping is intended.
    ///
    /// ```
    /// # let mut net = pnetc::NetBuilder::new("n");
    /// let done = net.place("done", 0);
    /// net.final_marking([(done, 2)]);
    /// assert_eq!(net.build()?.final_markings(), [[(done, 2)]]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn final_marking(&mut self, tokens: impl IntoIterator<Item = (PlaceId, u32)>) -> &mut Self {
        let marked = tokens.into_iter().filter(|&(_, count)| count > 0);
        self.finals.push(marked.map(|(place, count)| (ArcKind::Output, arc(place, count))).collect());
        self
    }

    /// The net. Two plain arcs that join the same nodes in the same direction add up.
    ///
    /// # Errors
    ///
    /// A name is used twice, a weight is 0, a place is another builder's, or the net passes a limit.
    ///
    /// ```
    /// # let mut net = pnetc::NetBuilder::new("n");
    /// net.place("p", 0);
    /// net.place("p", 1);
    /// assert_eq!(net.build().unwrap_err().message(), "place `p` is declared twice");
    /// ```
    pub fn build(self) -> Result<Net, Diagnostic> {
        self.check()?;
        let NetBuilder { mut net, transitions, finals, capacities } = self;
        Diagnostics::first_error(|diagnostics| {
            let (mut inputs, mut outputs) = (ArcList::default(), ArcList::default());
            for (transition, mut arcs) in transitions {
                gather(&mut inputs, ArcKind::Input, &arcs, &net, diagnostics);
                gather(&mut outputs, ArcKind::Output, &arcs, &net, diagnostics);
                arcs.retain(|(kind, _)| !matches!(kind, ArcKind::Input | ArcKind::Output));
                net.add_written_transition(transition, [inputs.arcs(), outputs.arcs()], &arcs, diagnostics);
            }
            for marking in finals {
                gather(&mut outputs, ArcKind::Output, &marking, &net, diagnostics);
                net.finals.push(outputs.arcs().to_vec());
            }
            let capacities: Vec<_> =
                capacities.into_iter().map(|(place, most)| (place, most, Span::default())).collect();
            add_complements(&mut net, &capacities, diagnostics);
            Ok(net)
        })
    }

    fn check(&self) -> Result<(), Diagnostic> {
        self.check_names("place", self.net.places.iter().map(|place| place.name))?;
        self.check_names("transition", self.transitions.iter().map(|(transition, _)| transition.name))?;
        let arcs = self.transitions.iter().flat_map(|(_, arcs)| arcs).chain(self.finals.iter().flatten());
        check_size("the net", (self.net.place_count() + self.transitions.len() + arcs.clone().count()) as u64)?;
        arcs.clone().try_for_each(|(_, arc)| match arc.weight {
            0 => Err(Quantity::Weight.out_of_range("0", arc.span)),
            _ if arc.place >= self.net.place_count() => {
                Err(Diagnostic::new(Code::UnknownPlace, "an arc or a marking has a place of another net"))
            }
            _ => Ok(()),
        })
    }

    fn check_names(&self, kind: &str, mut names: impl Iterator<Item = Symbol>) -> Result<(), Diagnostic> {
        let mut seen = SymbolMap::default();
        let Some(name) = names.find(|&name| seen.insert(name, ()).is_some()) else { return Ok(()) };
        Err(Diagnostic::new(
            Code::DeclaredTwice,
            format!("{kind} {} is declared twice", quote(&self.net.symbols[name])),
        ))
    }
}

impl TransitionBuilder<'_> {
    /// Sets the action that an observer sees. Transitions may share one.
    ///
    /// ```
    /// # let mut net = pnetc::NetBuilder::new("n");
    /// net.transition("t1").label("pay");
    /// assert_eq!(net.build()?.transitions().next().unwrap().label, Some("pay"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn label(self, label: impl AsRef<str>) -> Self {
        self.builder.transitions[self.id.index()].0.label =
            Label::Visible(self.builder.net.symbols.intern(label.as_ref()));
        self
    }

    /// Takes the label away.
    ///
    /// ```
    /// # let mut net = pnetc::NetBuilder::new("n");
    /// net.transition("skip").silent();
    /// assert_eq!(net.build()?.transitions().next().unwrap().label, None);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn silent(self) -> Self {
        self.builder.transitions[self.id.index()].0.label = Label::Silent;
        self
    }

    /// Takes one token from `place`.
    ///
    /// ```
    /// # let mut net = pnetc::NetBuilder::new("n");
    /// let coin = net.place("coin", 1);
    /// net.transition("spend").input(coin);
    /// ```
    pub fn input(self, place: PlaceId) -> Self {
        self.arc(ArcKind::Input, place, 1)
    }

    /// Gives one token to `place`.
    ///
    /// ```
    /// # let mut net = pnetc::NetBuilder::new("n");
    /// let coin = net.place("coin", 0);
    /// net.transition("earn").output(coin);
    /// ```
    pub fn output(self, place: PlaceId) -> Self {
        self.arc(ArcKind::Output, place, 1)
    }

    /// Adds an arc of any kind and weight.
    ///
    /// ```
    /// use pnetc::ArcKind::{Inhibitor, Output};
    /// # let mut net = pnetc::NetBuilder::new("n");
    /// let queue = net.place("queue", 0);
    /// net.transition("refill").arc(Inhibitor, queue, 1).arc(Output, queue, 10);
    /// ```
    pub fn arc(self, kind: ArcKind, place: PlaceId, weight: u32) -> Self {
        self.builder.transitions[self.id.index()].1.push((kind, arc(place, weight)));
        self
    }

    /// What the net will call this transition.
    ///
    /// ```
    /// # let mut net = pnetc::NetBuilder::new("n");
    /// let tick = net.transition("tick").id();
    /// assert_eq!(net.build()?.transition(tick).unwrap().name, "tick");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn id(&self) -> TransitionId {
        self.id
    }
}

fn arc(place: PlaceId, weight: u32) -> Arc {
    Arc { place: place.0, weight, span: Span::default() }
}

fn gather(list: &mut ArcList, wanted: ArcKind, arcs: &[(ArcKind, Arc)], net: &Net, diagnostics: &mut Diagnostics) {
    list.clear();
    arcs.iter().filter(|(kind, _)| *kind == wanted).for_each(|&(_, arc)| list.add(arc, net, || None, diagnostics));
}
