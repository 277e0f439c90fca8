//! The transition system of a compiled process. Nothing here looks at a net, or `verify` would
//! hold the net against itself.

use foldhash::HashMap;
use index_vec::{IndexVec, index_vec};

use super::packing::Unpacked;
use super::search::Search;
use super::{ActionId, Alphabet, Lts};
use crate::budget::{Budget, Exhausted};
use crate::ccs::counters::{Change, Counters, Guard};
use crate::ccs::{Action, ChannelId, ContinuationId, Copies, Process, TermId};
use crate::support::rows::Rows;
use crate::support::symbols::Symbols;

/// By the rules of CCS. A state is the multiset of sequential terms that run in parallel, without
/// any `0`. Every channel is restricted, so a `Send` or a `Receive` moves only in a handshake.
pub(crate) fn of_process(process: &Process, alphabet: &mut Alphabet, budget: &Budget) -> Result<Lts, Exhausted> {
    let own_action = |action| match action {
        Action::Own(label) => alphabet.action(label, &process.vocabulary.symbols),
        Action::Send(_) | Action::Receive(_) => ActionId::SILENT,
    };
    let actions: Vec<ActionId> = process.sums.items().iter().map(|summand| summand.action).map(own_action).collect();
    let mut search = Search::new(&in_order(process.running(&process.main)), true, budget);
    let mut sending: IndexVec<ChannelId, Vec<(TermId, u64, ContinuationId)>> =
        index_vec![Vec::new(); process.vocabulary.channels.len()];
    let (mut state, mut changes, mut busy_channels) = (Unpacked::empty(), Vec::new(), Vec::new());
    while search.advance(&mut state)?.is_some() {
        for &(term, copies) in &state.members {
            for summand in &process.sums[term] {
                if let Action::Send(channel) = summand.action {
                    sending[channel].push((term, copies, summand.next));
                    busy_channels.push(channel);
                }
            }
        }
        // Each mover gives way to what follows its prefix.
        let mut step = |action, movers: &[(TermId, ContinuationId)]| {
            changes.clear();
            for &(term, next) in movers {
                changes.push((term, -1));
                changes
                    .extend(process.running(&process.continuations[next]).map(|part| (part.term, part.count.into())));
            }
            changes.sort_unstable();
            search.step(&state, action, (), &changes)
        };
        for &(term, _) in &state.members {
            for (summand, &action) in process.sums[term].iter().zip(&actions[process.sums.range(term)]) {
                match summand.action {
                    Action::Own(_) => step(action, &[(term, summand.next)])?,
                    Action::Send(_) => {}
                    Action::Receive(channel) => {
                        for &(sender, _, next) in
                            sending[channel].iter().filter(|&&(sender, copies, _)| sender != term || copies > 1)
                        {
                            step(ActionId::SILENT, &[(term, summand.next), (sender, next)])?;
                        }
                    }
                }
            }
        }
        busy_channels.drain(..).for_each(|channel| sending[channel].clear());
    }
    Ok(search.into_lts())
}

/// As mCRL2 reads a linear process: a rule whose guards hold changes the counters.
pub(crate) fn of_counters(
    counters: &Counters,
    symbols: &Symbols,
    alphabet: &mut Alphabet,
    budget: &Budget,
) -> Result<Lts, Exhausted> {
    let actions: IndexVec<_, _> =
        counters.labels.iter_enumerated().map(|(_, &label)| alphabet.action(label, symbols)).collect();
    // A rule is tried only where a counter that it needs is above 0.
    let (mut unwatched, mut above_zero, mut at_value) = (Vec::new(), Vec::new(), HashMap::<_, Vec<_>>::default());
    for rule in counters.guards.keys() {
        match counters.guards[rule].iter().find(|(_, guard)| matches!(guard, Guard::AtLeast(1..) | Guard::Is(1..))) {
            Some(&(term, Guard::Is(number))) => at_value.entry((term, u64::from(number))).or_default().push(rule),
            Some(&(term, _)) => above_zero.push((term, rule)),
            None => unwatched.push(rule),
        }
    }
    let above_zero =
        Rows::group(counters.initial.last().map_or(0, |last| last.term.index() + 1), above_zero.into_iter());
    let watchers = |entry: &(TermId, u64)| above_zero[entry.0].iter().chain(at_value.get(entry).into_iter().flatten());
    let mut search = Search::new(&in_order(counters.initial.iter().copied()), true, budget);
    let (mut state, mut changes) = (Unpacked::empty(), Vec::new());
    while search.advance(&mut state)?.is_some() {
        let value =
            |term| state.members.binary_search_by_key(&term, |entry| entry.0).map_or(0, |at| state.members[at].1);
        let holds = |&(term, guard): &(TermId, Guard)| match guard {
            Guard::AtLeast(count) => value(term) >= count.into(),
            Guard::Below(count) => value(term) < count.into(),
            Guard::Is(number) => value(term) == u64::from(number),
            Guard::IsNot(number) => value(term) != u64::from(number),
        };
        for &rule in state.members.iter().flat_map(watchers).chain(&unwatched) {
            if counters.guards[rule].iter().all(holds) {
                changes.clear();
                changes.extend(counters.changes[rule].iter().map(|&(term, change)| match change {
                    Change::Add(more) => (term, more),
                    Change::Set(count) => (term, i64::from(count) - value(term) as i64),
                }));
                search.step(&state, actions[rule], (), &changes)?;
            }
        }
    }
    Ok(search.into_lts())
}

fn in_order(parts: impl Iterator<Item = Copies>) -> Vec<(TermId, i64)> {
    let mut counts: Vec<_> = parts.map(|part| (part.term, part.count.into())).collect();
    counts.sort_unstable();
    counts
}
