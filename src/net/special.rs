//! Arcs that test, forbid and clear.
//!
//! A read arc behaves as a token that is taken and given back, so that is how `inputs` and `outputs`
//! hold it, and no pass can overlook it. Only what shows a net to people asks for [`Net::written_arcs`].

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::{Arc, Net, PlaceId, Quantity, Transition, TransitionId};
use crate::diagnostic::Diagnostics;
use crate::support::text::grouped;

/// What an arc does.
///
/// ```
/// let net: pnetc::Net = "place log = 5; transition clear: reset log -> ;".parse()?;
/// assert_eq!(net.arcs().next().unwrap().kind, pnetc::ArcKind::Reset);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum ArcKind {
    /// The transition needs so many tokens, and takes them.
    Input,
    /// The transition needs so many tokens, and leaves them.
    Read,
    /// The transition needs the place to have fewer tokens than the weight.
    Inhibitor,
    /// The transition empties the place, after it takes and before it gives. The weight is 1.
    Reset,
    /// The transition gives so many tokens.
    Output,
}

/// An entry of `Net::special`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Special {
    /// With the weights that the plain arcs of its pair had before it was folded into them.
    Read {
        taken: u32,
        given: u32,
    },
    Inhibitor,
    Reset,
}

impl ArcKind {
    /// As in "an inhibitor arc".
    pub(crate) fn in_words(self) -> &'static str {
        match self {
            ArcKind::Input => "an input arc",
            ArcKind::Read => "a read arc",
            ArcKind::Inhibitor => "an inhibitor arc",
            ArcKind::Reset => "a reset arc",
            ArcKind::Output => "an output arc",
        }
    }
}

impl Special {
    fn kind(self) -> ArcKind {
        match self {
            Special::Read { .. } => ArcKind::Read,
            Special::Inhibitor => ArcKind::Inhibitor,
            Special::Reset => ArcKind::Reset,
        }
    }
}

impl Net {
    /// Adds a transition as a file gives it. A place stands at most once in `inputs` and in `outputs`.
    /// `special` has its read, inhibitor and reset arcs; of two of a kind on one place, the stricter counts.
    pub(crate) fn add_written_transition(
        &mut self,
        transition: Transition,
        [inputs, outputs]: [&[Arc]; 2],
        special: &[(ArcKind, Arc)],
        diagnostics: &mut Diagnostics,
    ) -> TransitionId {
        if special.is_empty() {
            return self.add_transition(transition, inputs.iter().copied(), outputs.iter().copied());
        }
        let special = strictest(special);
        let [mut inputs, mut outputs] = [inputs, outputs].map(Side::new);
        let mut entries = Vec::new();
        for (&(kind, place), &arc) in &special {
            let entry = match kind {
                ArcKind::Inhibitor => Special::Inhibitor,
                ArcKind::Reset => Special::Reset,
                _ => {
                    let (taken, given) = (inputs.weight(place), outputs.weight(place));
                    let borrowed = arc.weight.saturating_sub(taken);
                    inputs.add(arc, borrowed, diagnostics);
                    if !special.contains_key(&(ArcKind::Reset, place)) {
                        outputs.add(arc, borrowed, diagnostics);
                    }
                    Special::Read { taken, given }
                }
            };
            entries.push((entry, arc));
        }
        entries.sort_by_key(|(_, arc)| arc.span);
        inputs.arcs.sort_by_key(|arc| arc.span);
        entries.into_iter().for_each(|entry| self.special.push(entry));
        self.add_transition(transition, inputs.arcs, outputs.arcs)
    }

    /// The arcs of a transition as a person writes them: inputs, then the special ones, then outputs.
    pub(crate) fn written_arcs(&self, transition: TransitionId) -> impl Iterator<Item = (ArcKind, Arc)> {
        let special = &self.special[transition];
        let plain = move |kind: ArcKind, arcs| {
            let unfolded = special.iter().filter_map(|&(entry, arc)| match entry {
                Special::Read { taken, given } => Some((arc.place, if kind == ArcKind::Input { taken } else { given })),
                _ => None,
            });
            let unfolded: BTreeMap<PlaceId, u32> = unfolded.collect();
            <[Arc]>::iter(arcs)
                .map(move |&arc| (kind, Arc { weight: unfolded.get(&arc.place).copied().unwrap_or(arc.weight), ..arc }))
                .filter(|(_, arc)| arc.weight > 0)
        };
        plain(ArcKind::Input, &self.inputs[transition])
            .chain(special.iter().map(|&(entry, arc)| (entry.kind(), arc)))
            .chain(plain(ArcKind::Output, &self.outputs[transition]))
    }

    pub(crate) fn inhibitors(&self, transition: TransitionId) -> impl Iterator<Item = Arc> + Clone {
        self.special[transition].iter().filter(|entry| entry.0 == Special::Inhibitor).map(|entry| entry.1)
    }

    pub(crate) fn resets(&self, transition: TransitionId) -> impl Iterator<Item = Arc> + Clone {
        self.special[transition].iter().filter(|entry| entry.0 == Special::Reset).map(|entry| entry.1)
    }

    /// Every inhibitor and reset arc.
    pub(crate) fn extended_arcs(&self) -> impl Iterator<Item = (TransitionId, ArcKind, Arc)> + Clone {
        let all = self.special.pairs().map(|(transition, (entry, arc))| (transition, entry.kind(), arc));
        all.filter(|&(_, kind, _)| kind != ArcKind::Read)
    }

    /// Whether `inputs` and `outputs` say all that the net does. Then more tokens never disable.
    pub(crate) fn is_plain(&self) -> bool {
        self.special.items().iter().all(|(entry, _)| matches!(entry, Special::Read { .. }))
    }
}

fn strictest(special: &[(ArcKind, Arc)]) -> BTreeMap<(ArcKind, PlaceId), Arc> {
    let mut strictest = BTreeMap::new();
    for &(kind, arc) in special {
        let arc = if kind == ArcKind::Reset { Arc { weight: 1, ..arc } } else { arc };
        let kept: &mut Arc = strictest.entry((kind, arc.place)).or_insert(arc);
        if (kind == ArcKind::Read && arc.weight > kept.weight) || (kind != ArcKind::Read && arc.weight < kept.weight) {
            *kept = arc;
        }
    }
    strictest
}

/// The inputs or the outputs of a transition, while read arcs are folded into them.
struct Side {
    arcs: Vec<Arc>,
    positions: HashMap<PlaceId, usize>,
}

impl Side {
    fn new(arcs: &[Arc]) -> Self {
        Side { arcs: arcs.to_vec(), positions: arcs.iter().enumerate().map(|(at, arc)| (arc.place, at)).collect() }
    }

    fn weight(&self, place: PlaceId) -> u32 {
        self.positions.get(&place).map_or(0, |&at| self.arcs[at].weight)
    }

    fn add(&mut self, read: Arc, weight: u32, diagnostics: &mut Diagnostics) {
        let sum = u64::from(self.weight(read.place)) + u64::from(weight);
        match (u32::try_from(sum), self.positions.get(&read.place)) {
            (Ok(0), _) => {}
            (Ok(sum), Some(&at)) => self.arcs[at].weight = sum,
            (Ok(sum), None) => self.arcs.push(Arc { weight: sum, ..read }),
            (Err(_), _) => diagnostics.push(
                Quantity::Weight.out_of_range(&grouped(sum), read.span).note("what is read counts as given back"),
            ),
        }
    }
}
