//! The transitions, as what they do level by level.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use foldhash::HashMap;
use index_vec::IndexVec;

use super::forest::Level;
use super::layout::Layout;
use crate::net::{Arc, Net, TransitionId};
use crate::support::rows::Rows;

crate::support::indices! {
    /// What a transition does from some level on. Transitions that end alike share it, and so its cached results.
    EffectId;
}

/// What a transition does to the count at one level.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Effect {
    level: Level,
    takes: u32,
    /// The highest count that it can start from.
    allows: u32,
    resets: bool,
    gives: u32,
    /// At the next level that the transition touches.
    pub(super) next: Option<EffectId>,
}

pub(super) struct Effects {
    all: IndexVec<EffectId, Effect>,
    pub(super) first: IndexVec<TransitionId, EffectId>,
    levels: usize,
}

/// A transition, at the first level that it touches.
#[derive(Clone, Copy)]
pub(super) struct Event {
    pub(super) transition: TransitionId,
    pub(super) effect: Effect,
}

/// Some transitions, by level. Of several that do the same, one stands for all.
pub(super) struct Events {
    /// Tells apart the selections whose results share a cache.
    pub(super) selection: u32,
    /// Each row is sorted by what is taken.
    pub(super) by_level: Rows<Level, Event>,
    by_gift: Rows<Level, Event>,
    /// Whether each event at the level starts from one count only, as those of a thread do.
    is_exact: IndexVec<Level, bool>,
}

impl Effects {
    /// The net must have a place.
    pub(super) fn new(net: &Net, layout: &Layout) -> Self {
        let (mut all, mut known) = (IndexVec::new(), HashMap::default());
        let mut number = |effect: Effect| *known.entry(effect).or_insert_with(|| all.push(effect));
        let first = |transition| {
            let mut own = effects_of(net, transition, layout).into_values().rev();
            let last = number(own.next().unwrap_or(Effect::none(Level::new(0))));
            own.fold(last, |next, effect| number(Effect { next: Some(next), ..effect }))
        };
        let first = net.transitions.indices().map(first).collect();
        Effects { all, first, levels: layout.len() }
    }

    /// What `effect` does at `level`, which it may leave alone.
    pub(super) fn at(&self, level: Level, effect: EffectId) -> Effect {
        let first = self.all[effect];
        if first.level == level { first } else { Effect { next: Some(effect), ..Effect::none(level) } }
    }

    pub(super) fn events(&self, selection: u32, transitions: impl Iterator<Item = TransitionId>) -> Events {
        let mut events: Vec<_> =
            transitions.map(|it| Event { transition: it, effect: self.all[self.first[it]] }).collect();
        events.sort_by_key(|event| (event.effect.takes, self.first[event.transition]));
        events.dedup_by_key(|event| self.first[event.transition]);
        let group =
            |events: &[Event]| Rows::group(self.levels, events.iter().map(|&event| (event.effect.level, event)));
        let by_level = group(&events);
        events.sort_by_key(|event| event.effect.gives);
        let is_exact =
            by_level.keys().map(|level| by_level[level].iter().all(|it| it.effect.allows <= it.effect.takes));
        Events { selection, is_exact: is_exact.collect(), by_gift: group(&events), by_level }
    }
}

impl Events {
    /// The events at a level that can start from this count, and perhaps others.
    pub(super) fn leaving(&self, level: Level, tokens: u32) -> &[Event] {
        self.narrowed(level, &self.by_level[level], tokens, |effect| effect.takes)
    }

    /// The events at a level that can end in this count, and perhaps others.
    pub(super) fn entering(&self, level: Level, tokens: u32) -> &[Event] {
        self.narrowed(level, &self.by_gift[level], tokens, |effect| effect.gives)
    }

    fn narrowed<'a>(&self, level: Level, events: &'a [Event], tokens: u32, key: fn(Effect) -> u32) -> &'a [Event] {
        let start = if self.is_exact[level] { events.partition_point(|event| key(event.effect) < tokens) } else { 0 };
        &events[start..][..events[start..].partition_point(|event| key(event.effect) <= tokens)]
    }
}

fn effects_of(net: &Net, transition: TransitionId, layout: &Layout) -> BTreeMap<Level, Effect> {
    let mut effects = BTreeMap::new();
    let mut is_impossible = false;
    for (arcs, is_input) in [(&net.inputs, true), (&net.outputs, false)] {
        for arc in &arcs[transition] {
            let effect = effect_on(&mut effects, layout, *arc);
            let amount = if is_input { &mut effect.takes } else { &mut effect.gives };
            let number = layout.home(arc.place).number;
            is_impossible |= number.is_some() && (*amount != 0 || arc.weight > 1);
            *amount = number.unwrap_or(arc.weight);
            if number.is_some() {
                effect.allows = effect.takes;
            }
        }
    }
    // These touch no thread.
    for arc in net.inhibitors(transition) {
        let effect = effect_on(&mut effects, layout, arc);
        effect.allows = effect.allows.min(arc.weight - 1);
    }
    net.resets(transition).for_each(|arc| effect_on(&mut effects, layout, arc).resets = true);
    // What would take or give two tokens of a thread is never enabled.
    effects.values_mut().filter(|_| is_impossible).for_each(|effect| (effect.takes, effect.allows) = (1, 0));
    effects
}

fn effect_on<'a>(effects: &'a mut BTreeMap<Level, Effect>, layout: &Layout, arc: Arc) -> &'a mut Effect {
    let level = layout.home(arc.place).level;
    effects.entry(level).or_insert(Effect::none(level))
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
