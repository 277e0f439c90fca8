//! A net as linear algebra: what each transition adds to each place.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};
use index_vec::{IndexVec, index_vec};

use crate::limits::EQUATION_TERMS;
use crate::net::{Net, PlaceId, TransitionId};
use crate::support::rows::Rows;

/// Inhibitor arcs are left out, and a reset may take any number of tokens. Both only add behaviour.
pub(super) struct System<'a> {
    pub(super) net: &'a Net,
    /// False for a transition that is not allowed, or needs a place that nothing marks.
    pub(super) may_fire: IndexVec<TransitionId, bool>,
    /// What a transition gives less what it takes, where that is not 0.
    pub(super) changes: Rows<TransitionId, (PlaceId, i64)>,
    pub(super) is_reset: IndexVec<PlaceId, bool>,
    /// The transitions that may fire and take from the place, give to it or reset it.
    pub(super) touching: Rows<PlaceId, TransitionId>,
}

impl<'a> System<'a> {
    pub(super) fn new(net: &'a Net, is_allowed: impl Fn(TransitionId) -> bool) -> Self {
        let may_fire = supplied(net, is_allowed);
        let (mut changes, mut touched) = (Rows::default(), Vec::new());
        let mut is_reset = index_vec![false; net.place_count()];
        for transition in net.transitions.indices() {
            let mut sums = BTreeMap::new();
            if may_fire[transition] {
                for (side, sign) in [(&net.inputs, -1), (&net.outputs, 1)] {
                    side[transition]
                        .iter()
                        .for_each(|arc| *sums.entry(arc.place).or_insert(0) += sign * i64::from(arc.weight));
                }
                for arc in net.resets(transition) {
                    is_reset[arc.place] = true;
                    sums.entry(arc.place).or_insert(0);
                }
            }
            touched.extend(sums.keys().map(|&place| (place, transition)));
            changes.push_row(sums.into_iter().filter(|&(_, change)| change != 0));
        }
        System { net, may_fire, changes, is_reset, touching: Rows::group(net.place_count(), touched.into_iter()) }
    }

    pub(super) fn tokens(&self, place: PlaceId) -> u32 {
        self.net.places[place].tokens
    }

    /// `seeds`, and about so many of the places nearest to them. `None` if that is too large to solve.
    pub(super) fn window(&self, seeds: impl IntoIterator<Item = PlaceId>, more: usize) -> Option<Window> {
        let (mut window, mut seen) = (Window::default(), HashSet::default());
        seeds.into_iter().for_each(|place| window.add(place));
        let most = window.places.len().saturating_add(more);
        let most = if most > self.net.place_count() / 2 { usize::MAX } else { most };
        let (mut transitions, mut terms, mut next) = (Vec::new(), 0, 0);
        while let Some(&place) = window.places.get(next) {
            next += 1;
            terms += 1 + self.touching[place].len();
            if terms > EQUATION_TERMS {
                return None;
            }
            for &transition in self.touching[place].iter().filter(|&&it| seen.insert(it)) {
                transitions.push(transition);
                let arcs = self.net.inputs[transition].iter().chain(&self.net.outputs[transition]);
                for arc in arcs.copied().chain(self.net.resets(transition)) {
                    if window.places.len() < most {
                        window.add(arc.place);
                    } else {
                        window.has_outside |= !window.slots.contains_key(&arc.place);
                    }
                }
            }
        }
        for transition in transitions {
            let inside = self.changes[transition].iter();
            let column = inside.filter_map(|&(place, change)| Some((*window.slots.get(&place)?, change)));
            window.columns.push_row(column);
            window.transitions.push(transition);
        }
        Some(window)
    }
}

/// The transitions whose inputs can each be marked, if tokens were never used up.
fn supplied(net: &Net, is_allowed: impl Fn(TransitionId) -> bool) -> IndexVec<TransitionId, bool> {
    let consumers = net.consumers();
    let mut is_marked: IndexVec<PlaceId, bool> = net.places.iter().map(|place| place.tokens > 0).collect();
    let lacks = |it| net.inputs[it].iter().filter(|arc| !is_marked[arc.place]).count() + usize::from(!is_allowed(it));
    let mut lacking: IndexVec<TransitionId, usize> = net.transitions.indices().map(lacks).collect();
    let mut ready: Vec<_> = lacking.indices().filter(|&it| lacking[it] == 0).collect();
    while let Some(transition) = ready.pop() {
        for arc in net.outputs[transition].iter().filter(|arc| !std::mem::replace(&mut is_marked[arc.place], true)) {
            for &consumer in &consumers[arc.place] {
                lacking[consumer] -= 1;
                ready.extend((lacking[consumer] == 0).then_some(consumer));
            }
        }
    }
    lacking.iter().map(|&count| count == 0).collect()
}

crate::support::indices! {
    /// A place of a window.
    Slot;
    /// A transition of a window.
    Column;
}

/// Some of the places, with every transition that touches them. What is impossible there is impossible in the net,
/// and most reasons are local, so a large net seldom needs a large linear programme.
#[derive(Default)]
pub(super) struct Window {
    pub(super) places: IndexVec<Slot, PlaceId>,
    pub(super) slots: HashMap<PlaceId, Slot>,
    pub(super) transitions: IndexVec<Column, TransitionId>,
    pub(super) columns: Rows<Column, (Slot, i64)>,
    /// Whether one of the transitions touches a place that is left out.
    pub(super) has_outside: bool,
}

impl Window {
    /// How many places to add to the seeds, try by try.
    pub(super) const MARGINS: [usize; 5] = [16, 128, 1 << 10, 1 << 13, usize::MAX];

    fn add(&mut self, place: PlaceId) {
        self.slots.entry(place).or_insert_with(|| self.places.push(place));
    }

    pub(super) fn size(&self) -> usize {
        self.places.len() + self.columns.items().len()
    }
}
