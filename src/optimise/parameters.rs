//! A net as a linear process with few parameters: one for each thread, and a counter for each other place.

use std::collections::BTreeMap;

use index_vec::{IndexVec, index_vec};

use super::cycles::collapse_silent_cycles;
use super::implicit::drop_implicit;
use super::prune::{drop_constant, drop_unread, keep_transitions, places_in_use};
use super::{fuse, linear_effort, most_markings};
use crate::analysis::{Concurrency, PartId, Reachable, Threads, order};
use crate::budget::Budget;
use crate::ccs::counters::{Change, Counters, Guard};
use crate::ccs::{Copies, Term, TermId, Vocabulary};
use crate::net::{Arc, Net, PlaceId, TransitionId};
use crate::options::{Encoding, Options};
use crate::support::rows::Rows;

/// An inert transition is fused with its neighbours if that gives each at most so many arcs for one.
const WIDEST_FUSION: u64 = 64;
/// With fewer, a checker is done at once anyway, and plain arithmetic reads better than a table.
const MARKINGS_FOR_BOUNDS: usize = 2_000;

pub(crate) struct Parameters {
    pub(crate) counters: Counters,
    pub(crate) vocabulary: Vocabulary,
    /// If they were explored.
    pub(crate) states: Option<usize>,
}

/// In the direct encoding the state space stays the net's own.
pub(crate) fn to_parameters(mut net: Net, options: &Options, budget: &Budget) -> Parameters {
    let labels = net.labels();
    let explore = |net: &Net| Reachable::explore(net, most_markings(options), budget).ok();
    let keeps_states = options.encoding == Encoding::Direct;
    drop_constant(&mut net);
    if !keeps_states {
        shrink(&mut net);
    }
    let mut reachable = explore(&net);
    if !keeps_states && let Some(found) = reachable {
        keep_transitions(&mut net, &found.fires);
        drop_implicit(&mut net, &found);
        shrink(&mut net);
        reachable = explore(&net);
    }
    let concurrency = match &reachable {
        Some(reachable) => Some(Concurrency::of_markings(&net, reachable)),
        None => Concurrency::of_structure(&net, &mut linear_effort(&net, budget)).ok(),
    };
    concurrency.iter().for_each(|concurrency| keep_transitions(&mut net, &concurrency.may_fire));

    let layout = Layout::new(&net, concurrency.as_ref());
    let mut vocabulary = layout.vocabulary(&net);
    vocabulary.labels = labels;
    let mut counters = layout.counters(&net);
    if let Some(reachable) = reachable.as_ref().filter(|found| found.markings.len() >= MARKINGS_FOR_BOUNDS) {
        counters.bounds = layout.bounds(reachable);
    }
    Parameters { counters, vocabulary, states: reachable.map(|found| found.markings.len()) }
}

fn shrink(net: &mut Net) {
    drop_unread(net);
    fuse::hasten(net, WIDEST_FUSION);
    fuse::postpone(net, WIDEST_FUSION);
    collapse_silent_cycles(net);
    drop_constant(net);
    drop_unread(net);
}

/// The symbolic tools finish only if what a summand reads and writes lies close together.
fn in_order(net: &Net, groups: &Rows<PartId, PlaceId>) -> Vec<PartId> {
    /// No symbolic tool gets through more.
    const MOST_ORDERED: usize = 5_000;
    if groups.len() > MOST_ORDERED {
        return groups.keys().collect();
    }
    let mut group_of = index_vec![None; net.place_count()];
    groups.pairs().for_each(|(group, place)| group_of[place] = Some(group));
    let mut touched: Rows<TransitionId, PartId> = Rows::default();
    for id in net.transitions.indices() {
        let plain = net.inputs[id].iter().chain(&net.outputs[id]).copied();
        touched.push_row(plain.chain(net.inhibitors(id)).chain(net.resets(id)).filter_map(|arc| group_of[arc.place]));
    }
    order::best(groups.len(), &touched)
}

/// Where the tokens of each place are kept.
struct Layout {
    /// `None` for a place that is always empty.
    homes: IndexVec<PlaceId, Option<Home>>,
    places: Rows<TermId, PlaceId>,
}

#[derive(Clone, Copy)]
struct Home {
    parameter: TermId,
    /// The place's number in its thread, or `None` if the parameter is a counter.
    number: Option<u32>,
}

impl Layout {
    fn new(net: &Net, concurrency: Option<&Concurrency>) -> Self {
        let is_used = places_in_use(net);
        let mut is_reset = index_vec![false; net.place_count()];
        net.transitions.indices().flat_map(|id| net.resets(id)).for_each(|arc| is_reset[arc.place] = true);
        let is_safe = |place| concurrency.is_some_and(|concurrency| !concurrency.is_crowded(place));
        // A reset must leave the other places of a thread alone, which no single assignment does.
        let in_thread = |place| is_used[place] && is_safe(place) && !is_reset[place];
        let mut groups: Rows<PartId, PlaceId> = Rows::default();
        if let Some(concurrency) = concurrency {
            let mut threads = Threads::new(concurrency, in_thread);
            threads.follow_tokens(net);
            threads.share();
            let threads = threads.into_partition();
            let members = threads.part_of.iter_enumerated().filter_map(|(place, part)| Some(((*part)?, place)));
            groups = Rows::group(threads.is_thread.len(), members);
        }
        net.places
            .indices()
            .filter(|&place| is_used[place] && !in_thread(place))
            .for_each(|place| _ = groups.push_row([place]));

        let mut layout = Layout { homes: index_vec![None; net.place_count()], places: Rows::default() };
        for group in in_order(net, &groups) {
            let parameter = layout.places.push_slice(&groups[group]);
            for (number, &place) in (1..).zip(&groups[group]) {
                layout.homes[place] = Some(Home { parameter, number: is_safe(place).then_some(number) });
            }
        }
        layout
    }

    fn vocabulary(&self, net: &Net) -> Vocabulary {
        let mut vocabulary = Vocabulary::of(net);
        for places in self.places.keys().map(|parameter| &self.places[parameter]) {
            let name = net.places[places[0]].name;
            vocabulary.terms.push(match places {
                [_] => Term::Token(name),
                _ => {
                    Term::Thread(name, vocabulary.holdings.push_row(places.iter().map(|&id| (net.places[id].name, 1))))
                }
            });
        }
        vocabulary
    }

    fn counters(&self, net: &Net) -> Counters {
        let initial = self.places.keys().map(|term| Copies { term, count: 0 });
        let mut counters = Counters { initial: initial.collect(), ..Counters::default() };
        for (place, home) in net.places.iter().zip(&self.homes).filter(|(place, _)| place.tokens > 0) {
            home.iter()
                .for_each(|home| counters.initial[home.parameter.index()].count = home.number.unwrap_or(place.tokens));
        }
        for (id, transition) in net.transitions.iter_enumerated() {
            counters.labels.push(transition.label);
            counters.guards.push_row(self.guards(net, id));
            counters.changes.push_row(self.changes(net, id));
        }
        counters
    }

    fn bounds(&self, reachable: &Reachable) -> IndexVec<TermId, u32> {
        let mut bounds = index_vec![0; self.places.len()];
        for &(place, count) in reachable.markings.items() {
            self.homes[place].iter().for_each(|home| bounds[home.parameter] = count.max(bounds[home.parameter]));
        }
        bounds
    }

    fn guards(&self, net: &Net, id: TransitionId) -> impl Iterator<Item = (TermId, Guard)> {
        let needed = net.inputs[id].iter().filter_map(|arc| {
            let Home { parameter, number } = self.homes[arc.place]?;
            Some((parameter, number.map_or(Guard::AtLeast(arc.weight), Guard::Is)))
        });
        let forbidden = net.inhibitors(id).filter_map(|arc| match self.homes[arc.place]? {
            Home { parameter, number: None } => Some((parameter, Guard::Below(arc.weight))),
            Home { parameter, number: Some(number) } => (arc.weight == 1).then_some((parameter, Guard::IsNot(number))),
        });
        needed.chain(forbidden)
    }

    /// As the firing rule has it: take, then empty, then give.
    fn changes(&self, net: &Net, id: TransitionId) -> impl Iterator<Item = (TermId, Change)> {
        let mut changes: BTreeMap<TermId, Change> = BTreeMap::new();
        let home = |arc: &Arc| Some((self.homes[arc.place]?, arc.weight));
        for (Home { parameter, number }, weight) in net.inputs[id].iter().filter_map(home) {
            changes.insert(parameter, if number.is_some() { Change::Set(0) } else { Change::Add(-i64::from(weight)) });
        }
        changes.extend(net.resets(id).filter_map(|arc| home(&arc)).map(|(home, _)| (home.parameter, Change::Set(0))));
        for (Home { parameter, number }, weight) in net.outputs[id].iter().filter_map(home) {
            let change = changes.entry(parameter).or_insert(Change::Add(0));
            *change = match (number, *change) {
                (Some(number), _) => Change::Set(number),
                (None, Change::Set(_)) => Change::Set(weight),
                (None, Change::Add(sum)) => Change::Add(sum + i64::from(weight)),
            };
        }
        for (Home { parameter, number }, _) in net.inputs[id].iter().filter_map(home) {
            if number.is_some_and(|number| changes[&parameter] == Change::Set(number)) {
                changes.insert(parameter, Change::Add(0));
            }
        }
        changes.into_iter().filter(|&(_, change)| change != Change::Add(0))
    }
}
