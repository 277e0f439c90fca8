//! The claims that go by label: each is a few saturations with some of the transitions.

use super::forest::{Outcome, Set};
use super::global::lost;
use super::routes::Route;
use super::space::{Selection, Space};
use crate::net::{Label, TransitionId};
use crate::prove::query::Answer;
use crate::support::symbols::Symbol;

pub(super) fn before(space: &mut Space<'_>, earlier: Symbol, later: Symbol) -> Outcome<Answer> {
    let (net, initial) = (space.net, space.initial);
    let late = labelled(space, later);
    space.with_only(Selection::Without(Label::Visible(earlier)), |space| {
        let without = space.forward().saturate(initial)?;
        let goal = space.enabling(late.iter().copied(), without)?;
        if goal == Set::EMPTY {
            return Ok(Answer::plain(true));
        }
        let Route { mut steps, end, .. } = space.route(&net.initial_marking(), goal)?;
        steps.extend(late.iter().find(|&&step| net.enables(&end, step)));
        Ok(Answer::shown(false, steps))
    })
}

pub(super) fn follows(space: &mut Space<'_>, response: Symbol, trigger: Symbol) -> Outcome<Answer> {
    let (start, reachable) = (space.net.initial_marking(), space.reachable);
    let (triggers, waits) = (Selection::With(Label::Visible(trigger)), Selection::Without(Label::Visible(response)));
    let responding = space.enabling(labelled(space, response).into_iter(), reachable)?;
    let possible = space.leading_to(responding)?;
    let triggered = space.with_only(triggers, |space| space.forward().successors(reachable))?;
    let waiting = space.with_only(waits, |space| space.forward().saturate(triggered))?;
    let hopeless = space.forest.difference(waiting, possible)?;
    if hopeless == Set::EMPTY {
        return Ok(Answer::plain(true));
    }
    let end = space.nearest(hopeless, &start)?;
    let mut last = space.with_only(waits, |space| {
        let route = space.retrace(triggered, end)?;
        space.straighten(route, hopeless)
    })?;
    space.with_only(triggers, |space| space.step_back(&mut last, reachable))?;
    let junction = space.single(&last.start)?;
    let steps = [space.route(&start, junction)?.steps, last.steps].concat();
    lost(space, possible, Route { start, steps, end: last.end })
}

pub(super) fn trace(space: &mut Space<'_>, labels: &[Symbol]) -> Outcome<Answer> {
    let (silent, mut arrived) = (Selection::With(Label::Silent), space.initial);
    // For each label that is matched: the markings after the one before it, and those that silent steps add.
    let mut stages = Vec::new();
    for &label in labels {
        let (ready, selection) = (
            space.with_only(silent, |space| space.forward().saturate(arrived))?,
            Selection::With(Label::Visible(label)),
        );
        match space.with_only(selection, |space| space.forward().successors(ready))? {
            Set::EMPTY => break,
            next => stages.push((std::mem::replace(&mut arrived, next), ready, selection)),
        }
        space.forest.spend(space.net.element_count())?;
    }
    let (mut end, mut parts) = (space.nearest(arrived, &space.net.initial_marking())?, Vec::new());
    for &(arrived, ready, selection) in stages.iter().rev() {
        let mut step = Route { start: end.clone(), steps: Vec::new(), end };
        space.with_only(selection, |space| space.step_back(&mut step, ready))?;
        let silence = space.with_only(silent, |space| space.retrace(arrived, step.start))?;
        parts.extend([step.steps, silence.steps]);
        end = silence.start;
    }
    Ok(Answer::shown(stages.len() == labels.len(), parts.into_iter().rev().flatten().collect::<Vec<_>>()))
}

fn labelled(space: &Space<'_>, label: Symbol) -> Vec<TransitionId> {
    let transitions = &space.net.transitions;
    transitions.indices().filter(|&it| transitions[it].label == Label::Visible(label)).collect()
}
