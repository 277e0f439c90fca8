//! The net IR: typed indices into flat arrays, with a span on every node and arc.

mod arc_list;
pub(crate) mod claim;
mod class;
mod faults;
mod firing;
mod origin;
mod special;

use index_vec::IndexVec;

pub(crate) use arc_list::ArcList;
pub use class::Class;
pub(crate) use faults::{Quantity, check_memory, check_size, declared_twice, too_many_elements, unknown_net};
pub(crate) use firing::Marking;
pub(crate) use origin::{IterationId, Iterations, Origin, describe_values};
pub use special::ArcKind;
pub(crate) use special::Special;

use crate::options::{Encoding, Options};
use crate::source::Span;
use crate::support::rows::Rows;
use crate::support::symbols::{Symbol, SymbolMap, Symbols};
use crate::support::text::{abridge, quote};

crate::support::indices! {
    PlaceId;
    TransitionId;
}

/// A labelled place/transition net with its initial marking.
///
/// ```
/// let net: pnetc::Net = "place off = 1, on; transition up: off -> on;".parse()?;
/// assert_eq!(net.places().map(|place| place.name).collect::<Vec<_>>(), ["off", "on"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Net {
    pub(crate) name: String,
    /// Every name and label.
    pub(crate) symbols: Symbols,
    pub(crate) places: IndexVec<PlaceId, Place>,
    pub(crate) transitions: IndexVec<TransitionId, Transition>,
    /// In source order. A place stands at most once in a row.
    pub(crate) inputs: Rows<TransitionId, Arc>,
    pub(crate) outputs: Rows<TransitionId, Arc>,
    /// The read, inhibitor and reset arcs. The read arcs are also folded into `inputs` and `outputs`.
    pub(crate) special: Rows<TransitionId, (Special, Arc)>,
    /// The markings in which stopping is intended, with tokens as weights.
    pub(crate) finals: Vec<Vec<Arc>>,
    /// Each place with a capacity, and the place that holds the room left in it.
    pub(crate) complements: Vec<(PlaceId, PlaceId)>,
    /// The labels that `--hide` has taken away. They keep their names, so that no other label's changes.
    pub(crate) hidden: Vec<Symbol>,
    /// The classes that the file claims for the net.
    pub(crate) classes: Vec<(Class, Span)>,
    pub(crate) assertions: Vec<claim::Assertion>,
    /// The constants of the file, for claims that come from outside it.
    pub(crate) constants: Vec<(String, i64)>,
    /// The encoding that the file asks for.
    pub(crate) encoding: Option<(Encoding, Span)>,
    pub(crate) positions: Positions,
    pub(crate) iterations: Iterations,
}

/// Where the author's tool drew the centre of each node, by the node's name.
#[derive(Clone, Debug, Default)]
pub(crate) struct Positions {
    pub(crate) places: SymbolMap<Point>,
    pub(crate) transitions: SymbolMap<Point>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Point {
    pub(crate) x: f32,
    pub(crate) y: f32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    /// Unique among places.
    pub(crate) name: Symbol,
    /// What the author's tool shows. In PNML it need not be unique.
    pub(crate) caption: Symbol,
    /// The PNML id, and otherwise the name.
    pub(crate) id: Symbol,
    pub(crate) tokens: u32,
    pub(crate) origin: Origin,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Transition {
    /// Unique among transitions.
    pub(crate) name: Symbol,
    pub(crate) caption: Symbol,
    pub(crate) label: Label,
    pub(crate) origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Label {
    Silent,
    Visible(Symbol),
}

/// The place's end of an arc. Its row gives the transition and the direction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Arc {
    pub(crate) place: PlaceId,
    /// Never 0.
    pub(crate) weight: u32,
    pub(crate) span: Span,
}

impl Place {
    pub(crate) fn new(name: Symbol, tokens: u32, origin: Origin) -> Self {
        Place { name, caption: name, id: name, tokens, origin }
    }
}

impl Transition {
    pub(crate) fn new(name: Symbol, label: Label, origin: Origin) -> Self {
        Transition { name, caption: name, label, origin }
    }
}

impl Net {
    /// The name that the file gives the net, or else the file's own.
    ///
    /// ```
    /// assert_eq!("net lamp;".parse::<pnetc::Net>()?.name(), "lamp");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number of places.
    ///
    /// ```
    /// let net: pnetc::Net = "place off = 1, on; transition up: off -> on;".parse()?;
    /// assert_eq!(net.place_count(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn place_count(&self) -> usize {
        self.places.len()
    }

    /// The number of transitions.
    ///
    /// ```
    /// let net: pnetc::Net = "place off = 1, on; transition up: off -> on;".parse()?;
    /// assert_eq!(net.transition_count(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn transition_count(&self) -> usize {
        self.transitions.len()
    }

    /// The number of arcs. One with a weight counts once, and a read arc as the two that it stands for.
    ///
    /// ```
    /// let net: pnetc::Net = "place off = 1, on; transition up: off -> on;".parse()?;
    /// assert_eq!(net.arc_count(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn arc_count(&self) -> usize {
        let extended = self.special.items().iter().filter(|(entry, _)| !matches!(entry, Special::Read { .. }));
        self.inputs.items().len() + self.outputs.items().len() + extended.count()
    }

    /// `options`, with the encoding that this net asks for unless they override it.
    pub(crate) fn options(&self, options: &Options) -> Options {
        let own = self.encoding.filter(|_| options.encoding == Encoding::Standard && !options.overrides_net);
        Options { encoding: own.map_or(options.encoding, |(encoding, _)| encoding), overrides_net: true, ..*options }
    }

    pub(crate) fn element_count(&self) -> usize {
        self.place_count() + self.transition_count() + self.arc_count()
    }

    pub(crate) fn token_count(&self) -> u64 {
        self.places.iter().map(|place| u64::from(place.tokens)).sum()
    }

    pub(crate) fn add_transition(
        &mut self,
        transition: Transition,
        inputs: impl IntoIterator<Item = Arc>,
        outputs: impl IntoIterator<Item = Arc>,
    ) -> TransitionId {
        self.inputs.push_row(inputs);
        self.outputs.push_row(outputs);
        self.special.end_row();
        self.transitions.push(transition)
    }

    /// Moves the transitions and their arcs into a net of their own, for a pass to put them back.
    pub(crate) fn take_transitions(&mut self) -> Net {
        Net {
            transitions: std::mem::take(&mut self.transitions),
            inputs: std::mem::take(&mut self.inputs),
            outputs: std::mem::take(&mut self.outputs),
            special: std::mem::take(&mut self.special),
            ..Net::default()
        }
    }

    /// Copies a transition of `old` as it is.
    pub(crate) fn keep_transition(&mut self, old: &Net, id: TransitionId) {
        old.special[id].iter().for_each(|&entry| self.special.push(entry));
        self.add_transition(old.transitions[id], old.inputs[id].iter().copied(), old.outputs[id].iter().copied());
    }

    pub(crate) fn place_name(&self, place: PlaceId) -> &str {
        &self.symbols[self.places[place].name]
    }

    pub(crate) fn transition_name(&self, transition: TransitionId) -> &str {
        &self.symbols[self.transitions[transition].name]
    }

    pub(crate) fn is_silent(&self, transition: TransitionId) -> bool {
        self.transitions[transition].label == Label::Silent
    }

    /// Whether CCS can express the transition as it is: by one prefix, or by one handshake.
    pub(crate) fn fits(&self, transition: TransitionId) -> bool {
        let inputs = &self.inputs[transition];
        inputs.len() <= self.most_inputs(transition) && inputs.iter().all(|arc| arc.weight == 1)
    }

    pub(crate) fn most_inputs(&self, transition: TransitionId) -> usize {
        if self.is_silent(transition) { 2 } else { 1 }
    }

    /// The transitions that take from each place, in source order.
    pub(crate) fn consumers(&self) -> Rows<PlaceId, TransitionId> {
        self.transitions_by_place(&self.inputs)
    }

    /// The transitions that give to each place, in source order.
    pub(crate) fn producers(&self) -> Rows<PlaceId, TransitionId> {
        self.transitions_by_place(&self.outputs)
    }

    fn transitions_by_place(&self, side: &Rows<TransitionId, Arc>) -> Rows<PlaceId, TransitionId> {
        Rows::group(self.places.len(), side.pairs().map(|(transition, arc)| (arc.place, transition)))
    }

    /// Whether each place holds the room left in another.
    pub(crate) fn room_places(&self) -> IndexVec<PlaceId, bool> {
        let mut is_room: IndexVec<PlaceId, bool> = self.places.iter().map(|_| false).collect();
        self.complements.iter().for_each(|&(_, room)| is_room[room] = true);
        is_room
    }

    /// The visible labels, each once, in the order of their first use.
    pub(crate) fn labels(&self) -> Vec<Symbol> {
        let mut seen = SymbolMap::default();
        let first_use = |transition: &Transition| match transition.label {
            Label::Visible(label) if seen.insert(label, ()).is_none() => Some(label),
            _ => None,
        };
        self.transitions.iter().filter_map(first_use).collect()
    }

    /// The place as a message calls it.
    pub(crate) fn describe_place(&self, place: PlaceId) -> String {
        self.describe(self.places[place].caption, self.places[place].name)
    }

    /// The transition as a message calls it.
    pub(crate) fn describe_transition(&self, transition: TransitionId) -> String {
        self.describe(self.transitions[transition].caption, self.transitions[transition].name)
    }

    fn describe(&self, caption: Symbol, name: Symbol) -> String {
        let shown = quote(&self.symbols[caption]);
        if caption == name { shown } else { format!("{shown} ({})", abridge(&self.symbols[name], 64)) }
    }

    /// The loop values under which a node was declared, as in `i = 4`.
    pub(crate) fn loop_values(&self, origin: Origin) -> Option<String> {
        self.iterations.values(origin.iteration, &self.symbols)
    }
}
