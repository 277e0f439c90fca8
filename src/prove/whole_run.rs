//! A maximal run, where any will do.

use super::pace::Pace;
use super::query::Path;
use crate::budget::Limit;
use crate::net::{Marking, Net, TransitionId};

/// The most steps of a run that is looked for.
pub(super) const LONGEST_RUN: usize = 1 << 22;

/// Takes the first step that `stays`, again and again, until the marking is dead or comes round. `None` if every
/// step leaves, or there are too many. The cycle is found by Brent's method, which keeps only one marking.
pub(super) fn whole_run(
    net: &Net,
    start: &Marking,
    most_steps: usize,
    stays: impl Fn(&Marking) -> bool,
    pace: &Pace<'_>,
) -> Result<Option<Path>, Limit> {
    let (mut marking, mut steps) = (start.clone(), Vec::new());
    let (mut landmark, mut landmark_at) = (start.clone(), 0);
    while steps.len() < most_steps {
        let (mut is_dead, mut next) = (true, None);
        pace.spend(net.inputs.items().len())?;
        for step in net.enabled(&marking) {
            pace.spend(4 * marking.len())?;
            is_dead = false;
            next = net.replay(marking.clone(), &[step]).filter(&stays).map(|after| (step, after));
            if next.is_some() {
                break;
            }
        }
        let Some((step, after)) = next else { return Ok(is_dead.then(|| steps.into())) };
        steps.push(step);
        marking = after;
        if marking == landmark {
            let length = steps.len() - landmark_at;
            let lead_in = first_return(net, start, &steps, length, pace)?;
            let cycle = steps[lead_in..lead_in + length].to_vec();
            steps.truncate(lead_in);
            return Ok(Some(Path { steps, cycle: Some(cycle) }));
        } else if steps.len().is_power_of_two() {
            (landmark, landmark_at) = (marking.clone(), steps.len());
        }
    }
    Ok(None)
}

/// How many steps lead to the first marking that is there again `length` steps later.
fn first_return(
    net: &Net,
    start: &Marking,
    steps: &[TransitionId],
    length: usize,
    pace: &Pace<'_>,
) -> Result<usize, Limit> {
    let (mut behind, mut ahead, mut at) = (start.clone(), start.clone(), 0);
    steps[..length].iter().for_each(|&step| net.fire(&mut ahead, step));
    while behind != ahead {
        pace.spend(start.len())?;
        net.fire(&mut behind, steps[at]);
        net.fire(&mut ahead, steps[at + length]);
        at += 1;
    }
    Ok(at)
}
