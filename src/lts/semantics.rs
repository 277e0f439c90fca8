//! The transition system of a compiled process. Nothing here looks at a net, or `verify` would
//! hold the net against itself.

use index_vec::{IndexVec, index_vec};

use super::packing::Unpacked;
use super::search::Search;
use super::{ActionId, Alphabet, Lts};
use crate::budget::{Budget, Exhausted};
use crate::ccs::counters::Counters;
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
    let unguarded: Vec<_> = counters.guards.keys().filter(|&rule| counters.guards[rule].is_empty()).collect();
    let first_guards = counters.guards.keys().filter_map(|rule| Some((counters.guards[rule].first()?.term, rule)));
    let by_first_guard = Rows::group(counters.initial.last().map_or(0, |last| last.term.index() + 1), first_guards);
    let mut search = Search::new(&in_order(counters.initial.iter().copied()), true, budget);
    let mut state = Unpacked::empty();
    while search.advance(&mut state)?.is_some() {
        let holds = |guard: &Copies| {
            state
                .members
                .binary_search_by_key(&guard.term, |entry| entry.0)
                .is_ok_and(|at| state.members[at].1 >= guard.count.into())
        };
        for &rule in state.members.iter().flat_map(|&(term, _)| &by_first_guard[term]).chain(&unguarded) {
            if counters.guards[rule].iter().all(holds) {
                search.step(&state, actions[rule], (), &counters.changes[rule])?;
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
