//! Explores each process of a safe net by itself. It accepts a token wherever the concurrency relation allows one.

use index_vec::{IndexVec, index_vec};

use super::machines::{LocalId, Machines, MoveId, Used};
use crate::analysis::{Concurrency, Effort, GaveUp, PartId};
use crate::limits;
use crate::net::PlaceId;
use crate::support::rows::Rows;

pub(super) fn explore(
    machines: &mut Machines<'_>,
    concurrency: &Concurrency,
    effort: &mut Effort<'_>,
) -> Result<Used, GaveUp> {
    let (roles, start) = (machines.roles, machines.start(effort)?);
    let mut is_entry = index_vec![false; roles.net.place_count()];
    roles.net.outputs.pairs().for_each(|(id, arc)| is_entry[arc.place] |= roles.is_sent(id, arc.place));
    let entries = is_entry.indices().filter(|&place| is_entry[place]).map(|place| (roles.part_of(place), place));
    let entries: Rows<PartId, PlaceId> = Rows::group(start.len(), entries);

    let (mut moves, mut offered) = (Vec::<MoveId>::new(), Vec::new());
    let mut is_seen: IndexVec<LocalId, bool> = index_vec![false; machines.len()];
    for (part, &first) in roles.parts().zip(&start) {
        let is_thread = roles.is_thread(part);
        let (mut states, mut next) = (vec![first], 0);
        is_seen[first] = true;
        while let Some(&state) = states.get(next) {
            offered.extend(machines.offers(state, effort)?);
            // A thread can be sent a token only when it has none. Any other process is eager.
            if !is_thread || (machines.held(state).is_empty() && !machines.is_busy(state)) {
                for &place in &entries[part] {
                    effort.spend(1)?;
                    if places(machines, state).all(|marked| concurrency.holds(marked, place)) {
                        offered.push(machines.accept(state, place, effort)?);
                    }
                }
            }
            is_seen.resize(machines.len(), false);
            for id in offered.drain(..) {
                let target = machines.moves[id].target;
                if is_thread || is_seen[target] || can_occur(machines, target, concurrency, effort)? {
                    moves.push(id);
                    states.extend((!std::mem::replace(&mut is_seen[target], true)).then_some(target));
                }
            }
            if !is_thread && states.len() > limits::PROCESS_STATES {
                return Err(GaveUp);
            }
            next += 1;
        }
    }
    Ok(Used { start, moves })
}

fn places(machines: &Machines<'_>, state: LocalId) -> impl Iterator<Item = PlaceId> {
    machines.held(state).iter().copied().chain(machines.outbox(state)).map(|(place, _)| place)
}

fn can_occur(
    machines: &Machines<'_>,
    state: LocalId,
    concurrency: &Concurrency,
    effort: &mut Effort<'_>,
) -> Result<bool, GaveUp> {
    let marked: Vec<PlaceId> = places(machines, state).collect();
    effort.spend(marked.len() * marked.len())?;
    let is_safe = machines.held(state).iter().copied().chain(machines.outbox(state)).all(|(_, count)| count == 1);
    let fits = |(at, &place): (usize, &PlaceId)| marked[..at].iter().all(|&other| concurrency.holds(place, other));
    Ok(is_safe && marked.iter().enumerate().all(fits))
}
