//! Leaves out the steps of a run that it does not need.

use std::collections::hash_map::Entry;

use crate::budget::Limit;
use crate::net::{Marking, Net, PlaceId, TransitionId};
use crate::prove::task::Task;

/// The run still ends in a marking that `is_good`, also if the work runs out.
pub(super) fn trim(
    task: &Task<'_>,
    steps: &mut Vec<TransitionId>,
    mut is_good: impl FnMut(&Marking) -> Result<bool, Limit>,
) -> Result<(), Limit> {
    let (net, start) = (task.net, task.net.initial_marking());
    let direct = without_cycles(net, start.clone(), steps);
    let mut try_instead = |steps: &mut Vec<_>, mut others: Vec<_>| {
        task.pace.spend(4 * others.len() + start.len() / 2)?;
        let mut marking = start.clone();
        others.retain(|&step| net.enables(&marking, step).then(|| net.fire(&mut marking, step)).is_some());
        if is_good(&marking)? {
            *steps = others;
        }
        Ok(())
    };
    try_instead(steps, direct)?;
    // Ever smaller stretches are left out, each with the later steps that it alone made possible.
    let mut stretch = steps.len().next_power_of_two() / 2;
    while stretch > 0 {
        let length = steps.len();
        for first in (0..length).step_by(stretch).rev() {
            try_instead(steps, [&steps[..first], &steps[steps.len().min(first + stretch)..]].concat())?;
        }
        if stretch > 1 || steps.len() == length {
            stretch /= 2;
        }
    }
    Ok(())
}

/// It tells markings apart by a digest, so what it returns must be checked.
fn without_cycles(net: &Net, mut marking: Marking, steps: &[TransitionId]) -> Vec<TransitionId> {
    let share = |place: PlaceId, count: u64| fastrand::Rng::with_seed(place.index() as u64).u64(..).wrapping_mul(count);
    let mut digest = 0u64;
    let mut length_at: foldhash::HashMap<u64, usize> = [(digest, 0)].into_iter().collect();
    let (mut kept, mut touched) = (Vec::new(), Vec::new());
    for &step in steps {
        let arcs = net.inputs[step].iter().chain(&net.outputs[step]).copied().chain(net.resets(step));
        touched.extend(arcs.map(|arc| (arc.place, marking[arc.place])));
        touched.sort_unstable();
        touched.dedup();
        net.fire(&mut marking, step);
        for (place, before) in touched.drain(..) {
            digest = digest.wrapping_add(share(place, marking[place].wrapping_sub(before)));
        }
        match length_at.entry(digest) {
            Entry::Occupied(earlier) => {
                let length = *earlier.get();
                kept.drain(length..).for_each(|(_, digest)| _ = length_at.remove(&digest));
            }
            Entry::Vacant(new) => {
                kept.push((step, digest));
                new.insert(kept.len());
            }
        }
    }
    kept.into_iter().map(|(step, _)| step).collect()
}
