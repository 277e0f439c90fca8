//! The transitions, as what they do level by level.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use foldhash::HashMap;
use index_vec::{IndexVec, index_vec};

use super::forest::Level;
use crate::net::{Marking, Net, PlaceId, TransitionId};
use crate::support::rows::Rows;

crate::support::indices! {
    /// What a transition does from some level on. Transitions that end alike share it, and so its cached results.
    EffectId;
}

/// What a transition does to the place at one level.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Effect {
    pub(super) level: Level,
    takes: u32,
    /// The most tokens that an inhibitor arc allows.
    allows: u32,
    resets: bool,
    gives: u32,
    /// At the next level that the transition touches.
    pub(super) next: Option<EffectId>,
}

#[derive(Clone)]
pub(super) struct Events {
    /// Tells apart the selections of transitions that share a forest. All of them are 0.
    pub(super) selection: u32,
    pub(super) places: IndexVec<Level, PlaceId>,
    pub(super) levels: IndexVec<PlaceId, Level>,
    pub(super) effects: IndexVec<EffectId, Effect>,
    pub(super) first_effects: IndexVec<TransitionId, EffectId>,
    /// The selected transitions whose first effect is at each level. Of several that do the same, one stands for all.
    pub(super) starting_at: Rows<Level, (EffectId, TransitionId)>,
}

impl Events {
    /// The net must have a place.
    pub(super) fn new(net: &Net, order: &[PlaceId]) -> Self {
        let places: IndexVec<Level, PlaceId> = order.iter().copied().collect();
        let mut levels = index_vec![Level::new(0); order.len()];
        places.iter_enumerated().for_each(|(level, &place)| levels[place] = level);
        let (mut effects, mut known) = (IndexVec::new(), HashMap::default());
        let mut number = |effect: Effect| *known.entry(effect).or_insert_with(|| effects.push(effect));
        let first_effect = |transition| {
            let mut own = effects_of(net, transition, &levels).into_values().rev();
            let last = number(own.next().unwrap_or(Effect::none(Level::new(0))));
            own.fold(last, |next, effect| number(Effect { next: Some(next), ..effect }))
        };
        let first_effects = net.transitions.indices().map(first_effect).collect();
        let mut events = Events { selection: 0, places, levels, effects, first_effects, starting_at: Rows::default() };
        events.starting_at = events.by_level(net.transitions.indices());
        events
    }

    pub(super) fn only(&self, selection: u32, transitions: impl Iterator<Item = TransitionId>) -> Self {
        Events { selection, starting_at: self.by_level(transitions), ..self.clone() }
    }

    pub(super) fn by_level(
        &self,
        transitions: impl Iterator<Item = TransitionId>,
    ) -> Rows<Level, (EffectId, TransitionId)> {
        let mut distinct: Vec<_> = transitions.map(|it| (self.first_effects[it], it)).collect();
        distinct.sort_unstable();
        distinct.dedup_by_key(|&mut (first, _)| first);
        Rows::group(self.places.len(), distinct.iter().map(|&event| (self.effects[event.0].level, event)))
    }

    /// A marking, level by level. No set has a count of `u32::MAX`, which stands for all that are higher too.
    pub(super) fn tokens(&self, marking: &Marking) -> Vec<u32> {
        self.places.iter().map(|&place| u32::try_from(marking[place]).unwrap_or(u32::MAX)).collect()
    }

    pub(super) fn marking(&self, tokens: &[u32]) -> Marking {
        self.levels.iter().map(|level| tokens[level.index()].into()).collect()
    }

    /// What `effect` does at `level`, which it may leave alone.
    pub(super) fn at(&self, level: Level, effect: EffectId) -> Effect {
        let first = self.effects[effect];
        if first.level == level { first } else { Effect { next: Some(effect), ..Effect::none(level) } }
    }
}

fn effects_of(net: &Net, transition: TransitionId, levels: &IndexVec<PlaceId, Level>) -> BTreeMap<Level, Effect> {
    let mut effects = BTreeMap::new();
    let mut change = |place: PlaceId, edit: &dyn Fn(&mut Effect)| {
        edit(effects.entry(levels[place]).or_insert(Effect::none(levels[place])));
    };
    net.inputs[transition].iter().for_each(|arc| change(arc.place, &|effect| effect.takes = arc.weight));
    net.outputs[transition].iter().for_each(|arc| change(arc.place, &|effect| effect.gives = arc.weight));
    net.inhibitors(transition).for_each(|arc| change(arc.place, &|it| it.allows = it.allows.min(arc.weight - 1)));
    net.resets(transition).for_each(|arc| change(arc.place, &|effect| effect.resets = true));
    effects
}

impl Effect {
    pub(super) fn none(level: Level) -> Self {
        Effect { level, takes: 0, allows: u32::MAX, resets: false, gives: 0, next: None }
    }

    pub(super) fn is_enabled_by(self, tokens: u32) -> bool {
        self.takes <= tokens && tokens <= self.allows
    }

    /// The tokens after firing, if `tokens` allow it. `u32::MAX` stands for that many or more.
    pub(super) fn apply(self, tokens: u32) -> Option<u32> {
        let left = || if self.resets { 0 } else { tokens - self.takes };
        self.is_enabled_by(tokens).then(|| left().saturating_add(self.gives))
    }

    /// The counts from which firing leaves `tokens`.
    pub(super) fn sources(self, tokens: u32) -> Option<RangeInclusive<u32>> {
        if self.resets {
            return (tokens == self.gives && self.takes <= self.allows).then_some(self.takes..=self.allows);
        }
        let before = tokens.checked_sub(self.gives)?.checked_add(self.takes)?;
        (before <= self.allows).then_some(before..=before)
    }
}
