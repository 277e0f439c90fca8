//! Replays the run of an answer by the plain firing rule, and reads the fault from where it ends.

use index_vec::IndexVec;

use super::condition::Aim;
use super::query::{Answer, Path, Query, Role};
use super::{Fault, Goal, Run};
use crate::net::claim::{Atom, Formula, Node, NodeId, Paths};
use crate::net::{Label, Marking, Net, PlaceId};

/// `None` if the run cannot be fired, or does not show what it should.
pub(super) fn examine(net: &Net, role: Role, query: &Query, answer: &Answer) -> Option<(Option<Run>, Option<Fault>)> {
    let mut run = None;
    if let Some(path) = &answer.path {
        let first = run.insert(replay(net, net.initial_marking(), path)?);
        if let Some(onward) = &answer.onward {
            first.onward = Some(Box::new(replay(net, first.marking.clone(), onward)?));
        }
    }
    if let (Query::Formula(formula), Some(run)) = (query, &run)
        && let Aim::Reach { goal: (goal, value), .. } = Aim::of(formula)
    {
        (predicate_values(net, formula, &run.marking)[goal] == value).then_some(())?;
    }
    let fault = if answer.holds { None } else { Some(fault(net, role, query, answer, run.as_ref())?) };
    Some((run, fault))
}

/// Those of the other nodes mean nothing.
fn predicate_values(net: &Net, formula: &Formula, marking: &Marking) -> IndexVec<NodeId, bool> {
    let mut values: IndexVec<NodeId, bool> = IndexVec::new();
    for node in &formula.nodes {
        values.push(match *node {
            Node::Atom(ref atom) => atom.holds(net, marking),
            Node::Not(only) => !values[only],
            Node::And(left, right) => values[left] && values[right],
            Node::Or(left, right) => values[left] || values[right],
            Node::Implies(left, right) => !values[left] || values[right],
            Node::Next(..) | Node::Finally(..) | Node::Globally(..) | Node::Until(..) => false,
        });
    }
    values
}

fn replay(net: &Net, start: Marking, path: &Path) -> Option<Run> {
    let marking = net.replay(start, &path.steps)?;
    if let Some(cycle) = &path.cycle {
        let again = net.replay(marking.clone(), cycle).filter(|_| !cycle.is_empty())?;
        // With more tokens it fires again, unless it forbids or clears a place that has more.
        let mut tested = cycle.iter().flat_map(|&step| net.inhibitors(step).chain(net.resets(step)));
        let covers = again.iter().zip(&marking).all(|(after, before)| after >= before);
        (covers && tested.all(|arc| again[arc.place] == marking[arc.place])).then_some(())?;
    }
    Some(Run { steps: path.steps.clone(), marking, cycle: path.cycle.clone(), onward: None })
}

fn fault(net: &Net, role: Role, query: &Query, answer: &Answer, run: Option<&Run>) -> Option<Fault> {
    let lost = |goal| Fault::Lost { goal, by_last_step: answer.lost == Some(true) };
    Some(match query {
        Query::Formula(_) if role == Role::NoLeftOvers => left_over(net, &run?.marking)?,
        Query::Formula(formula) if answer.lost.is_some() => lost(lost_goal(formula)),
        Query::Formula(formula) if forbids_deadlock(formula) => {
            Atom::Deadlock.holds(net, &run?.marking).then_some(Fault::Deadlock)?
        }
        Query::Formula(_) => Fault::Refuted,
        Query::Safe => {
            let (is_room, marking) = (net.room_places(), &run?.marking);
            Fault::Unsafe(marking.indices().find(|&place| marking[place] > 1 && !is_room[place])?)
        }
        Query::Bounded => Fault::Unbounded(growing_place(net, run?)?),
        Query::QuasiLive => Fault::NeverFires(answer.culprits.clone()),
        Query::Live if run.is_none() => Fault::NeverFires(answer.culprits.clone()),
        Query::Live => lost(Goal::Transition(*answer.culprits.first()?)),
        Query::Terminating => run?.cycle.as_ref().map(|_| Fault::Endless)?,
        &Query::Before { earlier, later } => {
            let mut labels = run?.steps.iter().rev().map(|&step| net.transitions[step].label);
            let is_early = labels.next()? == Label::Visible(later) && labels.all(|it| it != Label::Visible(earlier));
            is_early.then_some(Fault::TooEarly)?
        }
        &Query::Follows { response, .. } => lost(Goal::Label(response)),
        Query::Trace(_) => {
            let matched = run.map_or(0, |run| run.steps.iter().filter(|&&step| !net.is_silent(step)).count());
            Fault::NoSuchTrace { matched }
        }
    })
}

fn left_over(net: &Net, marking: &Marking) -> Option<Fault> {
    let is_room = net.room_places();
    let counted = |at: usize| net.finals[at].iter().filter(|arc| !is_room[arc.place]);
    let covered = (0..net.finals.len()).filter(|&at| counted(at).all(|arc| marking[arc.place] >= arc.weight.into()));
    let covered = covered.max_by_key(|&at| counted(at).map(|arc| u64::from(arc.weight)).sum::<u64>())?;
    let mut rest = marking.clone();
    counted(covered).for_each(|arc| rest[arc.place] -= u64::from(arc.weight));
    let tokens = rest.into_iter_enumerated().filter(|&(place, count)| count > 0 && !is_room[place]).collect();
    (!net.is_final(marking)).then_some(Fault::LeftOver { covered, tokens })
}

fn growing_place(net: &Net, run: &Run) -> Option<PlaceId> {
    let again = net.replay(run.marking.clone(), run.cycle.as_ref()?)?;
    again.indices().find(|&place| again[place] > run.marking[place])
}

fn lost_goal(formula: &Formula) -> Goal {
    match &formula.nodes.raw[..] {
        [Node::Atom(atom), Node::Finally(Paths::Some, _), Node::Globally(Paths::All, _)] => match atom {
            Atom::Final => Goal::Final,
            Atom::Initial => Goal::Initial,
            _ => Goal::Formula,
        },
        _ => Goal::Formula,
    }
}

fn forbids_deadlock(formula: &Formula) -> bool {
    matches!(formula.nodes.raw[..], [Node::Atom(Atom::Deadlock), Node::Not(_), Node::Globally(Paths::All, _)])
}
