//! A net as sequential processes, with `|` at the top only.

use super::implicit::drop_implicit;
use super::machines::Machines;
use super::merger::Merger;
use super::obstacle::Obstacle;
use super::prune::{drop_constant, drop_unread, keep_transitions};
use super::roles::{Roles, first_partition};
use super::{alone, emit::emit, fuse, linear_effort, most_markings, together};
use crate::analysis::{Concurrency, Effort, GaveUp, Partition, Reachable, Unlisted};
use crate::budget::Budget;
use crate::ccs::Process;
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::lts::{Alphabet, of_process};
use crate::net::Net;
use crate::options::Options;
use crate::reduce::join_all_twins;

/// The whole may have so many states for each marking of the net, and in any case a few.
const STATES_PER_MARKING: usize = 4;
const FEW_STATES: usize = 100;
/// What the search for a partition may spend for each marking that the net is allowed, and so may the last resort.
const STEPS_PER_MARKING: usize = 4_000;

/// The process of a plain net, and its states if they were explored. The error is a note.
pub(crate) fn to_processes(
    mut net: Net,
    options: &Options,
    budget: &Budget,
) -> Result<(Process, Option<usize>), Diagnostic> {
    let (labels, most) = (net.labels(), most_markings(options));
    drop_constant(&mut net);
    drop_unread(&mut net);
    let cheap = options.max_states.unwrap_or(limits::CHEAP_MARKINGS);
    let (mut process, states) =
        by_any_route(net, [cheap, most], budget).map_err(|obstacle| obstacle.diagnostic(most))?;
    process.vocabulary.labels = labels;
    Ok((process, states))
}

fn by_any_route(mut net: Net, [cheap, most]: [u32; 2], budget: &Budget) -> Result<(Process, Option<usize>), Obstacle> {
    let explored = |net: &Net, most| match Reachable::explore(net, most, budget) {
        Ok(reachable) => Ok(by_exploring(net.clone(), reachable, most, budget).ok().map(|it| with_states(it, budget))),
        Err(Unlisted::TooMany) => Ok(None),
        Err(Unlisted::Unbounded(place)) => {
            Err(Obstacle::Unbounded(net.describe_place(place), net.places[place].origin.span))
        }
    };
    if let Some(done) = explored(&net, cheap)? {
        return Ok(done);
    }
    match by_structure(&mut net, budget) {
        Ok(process) => Ok((process, None)),
        Err(obstacle) if most > cheap => explored(&net, most)?.ok_or(obstacle),
        Err(obstacle) => Err(obstacle),
    }
}

fn with_states(process: Process, budget: &Budget) -> (Process, Option<usize>) {
    let lts = of_process(&process, &mut Alphabet::default(), &budget.at_most(u32::MAX, limits::EXPLORED_BYTES));
    (process, lts.ok().map(|lts| lts.len()))
}

/// Whether a quick look shows that `to_processes` would succeed.
pub(crate) fn has_processes(mut net: Net, options: &Options, budget: &Budget) -> bool {
    drop_constant(&mut net);
    drop_unread(&mut net);
    let cheap = options.max_states.unwrap_or(limits::CHEAP_MARKINGS);
    Reachable::explore(&net, cheap, budget).is_ok() || by_structure(&mut net, budget).is_ok()
}

/// What it changes in the net keeps the behaviour, whether or not it succeeds.
fn by_structure(net: &mut Net, budget: &Budget) -> Result<Process, Obstacle> {
    let relate =
        |net: &Net| Concurrency::of_structure(net, &mut linear_effort(net, budget)).or(Err(Obstacle::TooConcurrent));
    fuse::hasten(net, 1);
    drop_unread(net);
    join_all_twins(net);
    let mut concurrency = relate(net)?;
    if concurrency.may_fire.contains(&false) {
        // Without the dead transitions, more places may be twins.
        keep_transitions(net, &concurrency.may_fire);
        drop_unread(net);
        join_all_twins(net);
        concurrency = relate(net)?;
    }
    if let Some(place) = net.places.indices().find(|&place| concurrency.is_crowded(place)) {
        return Err(Obstacle::MayBeUnsafe(net.places[place].origin.span));
    }
    let partition = first_partition(net, &concurrency);
    let roles = Roles::new(net, &partition);
    let mut machines = Machines::new(&roles);
    let used = alone::explore(&mut machines, &concurrency, &mut linear_effort(net, budget));
    drop(concurrency);
    Ok(emit(&machines, &used.or(Err(Obstacle::ProcessTooLarge))?))
}

fn by_exploring(mut net: Net, reachable: Reachable, most: u32, budget: &Budget) -> Result<Process, GaveUp> {
    let most_states = (STATES_PER_MARKING * reachable.markings.len()).max(FEW_STATES);
    keep_transitions(&mut net, &reachable.fires);
    drop_implicit(&mut net, &reachable);
    fuse::hasten(&mut net, 1);
    drop_unread(&mut net);
    let (net, reachable) = with_twins_joined(net, most_states, budget)?;

    let first = first_partition(&net, &Concurrency::of_markings(&net, &reachable));
    let mut merger = Merger::new(&net, first, &reachable);
    let steps = STEPS_PER_MARKING.saturating_mul(most.max(limits::OPTIMISER_MARKINGS) as usize);
    let apart = keep_apart(&net, &mut merger, most_states, &mut Effort::new(steps, budget));
    let in_pieces = |most_states| build(&net, &merger.into_pieces(), most_states, &mut Effort::new(steps, budget));
    match apart {
        Ok((process, true)) => Ok(process),
        // Where handshakes do not even give threads, they must at least make the text shorter.
        Ok((process, false)) => match in_pieces(most_states) {
            Ok(Some(whole)) if whole.sums.items().len() <= process.sums.items().len() => Ok(whole),
            _ => Ok(process),
        },
        Err(GaveUp) => in_pieces(most_states)?.ok_or(GaveUp),
    }
}

/// Unless the joins add too many markings.
fn with_twins_joined(net: Net, most_states: usize, budget: &Budget) -> Result<(Net, Reachable), GaveUp> {
    let most = u32::try_from(most_states).unwrap_or(u32::MAX);
    let mut joined = net.clone();
    join_all_twins(&mut joined);
    match Reachable::explore(&joined, most, budget) {
        Ok(reachable) => Ok((joined, reachable)),
        Err(_) => Reachable::explore(&net, most, budget).map(|reachable| (net, reachable)).or(Err(GaveUp)),
    }
}

/// Merges parts until the whole has few enough states. Also says whether all are still threads.
fn keep_apart(
    net: &Net,
    merger: &mut Merger,
    most_states: usize,
    effort: &mut Effort<'_>,
) -> Result<(Process, bool), GaveUp> {
    /// With many parts, a share of them are merged at once.
    const PARTS_PER_MERGE: usize = 12;
    loop {
        merger.merge_entangled(effort)?;
        let partition = merger.partition();
        if let Some(process) = build(net, &partition, most_states, effort)? {
            return Ok((process, !partition.is_thread.contains(&false)));
        }
        merger.merge_closest(effort)?.then_some(()).ok_or(GaveUp)?;
        for _ in 0..partition.is_thread.len() / PARTS_PER_MERGE {
            merger.merge_closest(effort)?;
        }
    }
}

fn build(
    net: &Net,
    partition: &Partition,
    most_states: usize,
    effort: &mut Effort<'_>,
) -> Result<Option<Process>, GaveUp> {
    effort.spend(10 * net.element_count())?;
    let roles = Roles::new(net, partition);
    let mut machines = Machines::new(&roles);
    let used = together::explore(&mut machines, most_states, effort)?;
    Ok(used.map(|used| emit(&machines, &used)))
}
