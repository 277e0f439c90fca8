//! Replaces inhibitor and reset arcs by plain ones. The state space stays as it is.
//!
//! A place with bound `b` gets a partner that holds `b` minus its tokens. Fewer than `k` in the place
//! is then at least `b - k + 1` in the partner, and a transition that empties the place has a variant
//! for each count that it can find there.

use std::collections::BTreeMap;
use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::{add_place, derived_name};
use crate::diagnostic::Diagnostic;
use crate::net::{Arc, ArcKind, Net, PlaceId, Transition, TransitionId, check_size};
use crate::source::Span;

/// The most tokens that each place with an inhibitor or reset arc can hold.
pub(crate) type PlaceBounds = BTreeMap<PlaceId, u32>;

pub(crate) fn make_plain(net: &mut Net, bounds: &PlaceBounds) -> Result<(), Diagnostic> {
    let partners = add_partners(net, bounds);
    let is_partner: HashSet<PlaceId> = partners.values().map(|partner| partner.place).collect();
    let size_of = |id| {
        let uses = uses(net, id, &partners);
        let elements = 1 + net.inputs[id].len() + net.outputs[id].len() + 3 * uses.len();
        uses.iter().map(Use::variants).fold(elements as u64, u64::saturating_mul)
    };
    let total = net.transitions.indices().map(size_of).fold(net.place_count() as u64, u64::saturating_add);
    check_size("with a transition for each count that a reset can find, the net", total).map_err(|refusal| {
        let resets = net.extended_arcs().filter(|&(_, kind, _)| kind == ArcKind::Reset);
        match resets.max_by_key(|(_, _, arc)| bounds.get(&arc.place)) {
            Some((_, _, arc)) => refusal.label(arc.span, "the fullest place that is emptied"),
            None => refusal,
        }
        .help("use the encoding `direct`, which makes no CCS, or give the place a lower `max`")
        .with_flag_help("use `--encoding direct`, which makes no CCS, or give the place a lower `max`")
    })?;

    let old = net.take_transitions();
    for id in old.transitions.indices() {
        let uses = uses(&old, id, &partners);
        let variants = uses.iter().map(Use::variants).product();
        // The arcs of a place that has a partner are made anew, and so are those of a capacity's room.
        let untouched = |arc: &&Arc| !partners.contains_key(&arc.place) && !is_partner.contains(&arc.place);
        for mut variant in 0..variants {
            let mut sides =
                [&old.inputs[id], &old.outputs[id]].map(|side| side.iter().filter(untouched).copied().collect());
            let mut counts = String::new();
            for one in &uses {
                let count = one.add_arcs(variant % one.variants(), &mut sides);
                counts.extend(count.map(|count| format!("_{count}")));
                variant /= one.variants();
            }
            let transition = old.transitions[id];
            let transition = match variants {
                1 => transition,
                _ => Transition::new(
                    derived_name(net, transition.name, format_args!("with{counts}")),
                    transition.label,
                    transition.origin,
                ),
            };
            sides.iter_mut().for_each(|side| side.sort_by_key(|arc| arc.span));
            let [inputs, outputs] = sides;
            net.add_transition(transition, inputs, outputs);
        }
    }
    Ok(())
}

#[derive(Clone, Copy)]
struct Partner {
    place: PlaceId,
    bound: u32,
}

fn add_partners(net: &mut Net, bounds: &PlaceBounds) -> HashMap<PlaceId, Partner> {
    let rooms: HashMap<PlaceId, PlaceId> = net.complements.iter().copied().collect();
    let (mut partners, mut added) = (HashMap::default(), Vec::new());
    for (&place, &bound) in bounds {
        let partner = rooms.get(&place).copied().unwrap_or_else(|| {
            let name = derived_name(net, net.places[place].name, format_args!("room"));
            let partner = add_place(net, name, net.places[place].origin);
            net.places[partner].tokens = bound - net.places[place].tokens;
            added.push((place, Arc { place: partner, weight: bound, span: net.places[place].origin.span }));
            partner
        });
        partners.insert(place, Partner { place: partner, bound });
    }
    for marking in &mut net.finals {
        let held: HashMap<PlaceId, u32> = marking.iter().map(|arc| (arc.place, arc.weight)).collect();
        let left = |&(place, whole): &(PlaceId, Arc)| Arc {
            weight: whole.weight.saturating_sub(held.get(&place).copied().unwrap_or(0)),
            ..whole
        };
        marking.extend(added.iter().map(left).filter(|arc| arc.weight > 0));
    }
    partners
}

/// All that one transition does with a place that has a partner.
struct Use {
    place: PlaceId,
    partner: Partner,
    span: Span,
    takes: u32,
    gives: u32,
    /// It needs fewer tokens than this.
    below: u64,
    empties: bool,
}

fn uses(net: &Net, id: TransitionId, partners: &HashMap<PlaceId, Partner>) -> Vec<Use> {
    let mut uses: BTreeMap<PlaceId, Use> = BTreeMap::new();
    let mut note = |arc: Arc, change: fn(&mut Use, u32)| {
        if let Some(&partner) = partners.get(&arc.place) {
            let below = u64::from(partner.bound) + 1;
            let unused = Use { place: arc.place, partner, span: arc.span, takes: 0, gives: 0, below, empties: false };
            change(uses.entry(arc.place).or_insert(unused), arc.weight);
        }
    };
    net.inhibitors(id).for_each(|arc| note(arc, |it, weight| it.below = it.below.min(weight.into())));
    net.resets(id).for_each(|arc| note(arc, |it, _| it.empties = true));
    net.inputs[id].iter().for_each(|&arc| note(arc, |it, weight| it.takes = weight));
    net.outputs[id].iter().for_each(|&arc| note(arc, |it, weight| it.gives = weight));
    uses.into_values().collect()
}

impl Use {
    /// The counts of the place at which the transition can fire, and stay within the bound.
    fn counts(&self) -> Range<u64> {
        let [takes, gives, bound] = [self.takes, self.gives, self.partner.bound].map(u64::from);
        match self.empties {
            true if gives > bound => 0..0,
            true => takes..self.below,
            false => takes..self.below.min((bound + 1 + takes).saturating_sub(gives)),
        }
    }

    /// A transition that can never fire stays, so that its label does.
    fn variants(&self) -> u64 {
        if self.empties { self.counts().end.saturating_sub(self.counts().start).max(1) } else { 1 }
    }

    /// Returns the count that this variant empties the place of, if it does.
    fn add_arcs(&self, variant: u64, [inputs, outputs]: &mut [Vec<Arc>; 2]) -> Option<u64> {
        let (counts, bound) = (self.counts(), u64::from(self.partner.bound));
        let emptied = (self.empties && !counts.is_empty()).then_some(counts.start + variant);
        let takes = emptied.unwrap_or(self.takes.into());
        let (needs_room, gives) = match emptied {
            Some(count) => (bound - count, self.gives.into()),
            // No marking has so many in the two places together.
            None if counts.is_empty() => ((bound + 1).saturating_sub(takes), takes),
            None => (bound + 1 - counts.end, self.gives.into()),
        };
        // No weight is above the bound, or above one that the transition had, except by 1 where the bound is exceeded.
        let arcs = |weights: [u64; 2]| {
            let both = [self.place, self.partner.place].into_iter().zip(weights);
            both.filter(|&(_, weight)| weight > 0).map(|(place, weight)| Arc {
                place,
                weight: weight as u32,
                span: self.span,
            })
        };
        inputs.extend(arcs([takes, needs_room]));
        outputs.extend(arcs([gives, needs_room + takes - gives]));
        emptied
    }
}
