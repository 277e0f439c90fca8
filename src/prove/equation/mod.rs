//! The state equation: a reachable marking is the initial one plus so many firings of each transition. Where that has
//! no solution in a goal, even without regard to their order, the goal is impossible. Where it has, the firings
//! can often be put in order.

mod cases;
mod certificate;
mod formulas;
mod fractions;
mod goal;
mod oracle;
mod solver;
mod system;
mod traps;

use super::facts::{self, Facts};
use super::query::{Answer, Query};
use super::task::Task;
use crate::budget::Limit;
use crate::limits::EQUATION_ELEMENTS;
use crate::net::{Label, Marking, TransitionId};
use crate::support::symbols::Symbol;
use formulas::Findings;
use goal::Goal;
use oracle::{Effort, Finding, Oracle};

/// Every query gets each in turn.
const EFFORTS: [Effort; 3] = [
    Effort { solutions: 4, finds_bounds: false },
    Effort { solutions: 64, finds_bounds: true },
    Effort { solutions: 2048, finds_bounds: true },
];

pub(super) fn run(task: &Task<'_>) -> Result<(), Limit> {
    if task.net.element_count() > EQUATION_ELEMENTS {
        return Ok(());
    }
    let mut oracle = Oracle::new(task, |_| true)?;
    let mut jobs: Vec<_> = task.open().into_iter().map(|(id, query)| (id, query, Findings::default())).collect();
    let mut firing = vec![Finding::Open; task.net.transition_count()];
    // The proof of safety leaves bounds that serve the others, and a goal for each transition takes longest.
    jobs.sort_by_key(|(_, query, _)| (**query != Query::Safe, matches!(query, Query::QuasiLive | Query::Live)));
    for (round, effort) in EFFORTS.into_iter().enumerate() {
        for (id, query, findings) in jobs.iter_mut().filter(|job| task.is_open(job.0)) {
            let answer = match **query {
                Query::Formula(ref formula) if !facts::is_too_deep(formula) => {
                    formulas::decide(&mut oracle, &Facts::new(formula), findings, effort)?
                }
                Query::Safe => safe(&mut oracle, effort)?,
                Query::Bounded if round == 0 => oracle.is_bounded()?.then(|| Answer::plain(true)),
                Query::Terminating if round == 0 => oracle.terminates()?.then(|| Answer::plain(true)),
                Query::QuasiLive => quasi_live(&mut oracle, &mut firing, effort, || task.is_open(*id))?,
                Query::Live => {
                    quasi_live(&mut oracle, &mut firing, effort, || task.is_open(*id))?.filter(|it| !it.holds)
                }
                Query::Before { earlier, later } => before(task, earlier, later, effort)?,
                _ => None,
            };
            answer.into_iter().for_each(|answer| task.answer(*id, answer));
        }
    }
    Ok(())
}

fn safe(oracle: &mut Oracle<'_>, effort: Effort) -> Result<Option<Answer>, Limit> {
    let is_room = oracle.task.net.room_places();
    for place in is_room.indices().filter(|&place| !is_room[place]) {
        if oracle.bound(place)?.is_none_or(|bound| bound > 1) {
            match oracle.reach(&Goal::at_least(place, 2), effort, |marking| marking[place] > 1)? {
                Finding::Impossible => {}
                Finding::Run(run) => return Ok(Some(Answer::shown(false, run))),
                Finding::Open | Finding::Beyond => return Ok(None),
            }
        }
    }
    Ok(Some(Answer::plain(true)))
}

/// `firing` is what is known of enabling each transition. Its runs are not kept.
fn quasi_live(
    oracle: &mut Oracle<'_>,
    firing: &mut [Finding],
    effort: Effort,
    is_wanted: impl Fn() -> bool,
) -> Result<Option<Answer>, Limit> {
    let (net, may_fire) = (oracle.task.net, &oracle.system.may_fire);
    let mut culprits: Vec<_> =
        may_fire.indices().filter(|&it| !may_fire[it] || matches!(firing[it.index()], Finding::Impossible)).collect();
    for transition in net.transitions.indices().rev().take_while(|_| is_wanted()) {
        if culprits.is_empty() && matches!(firing[transition.index()], Finding::Open) {
            match enable(oracle, &[transition], effort)? {
                Finding::Run(run) => run.iter().for_each(|step| firing[step.index()] = Finding::Run(Vec::new())),
                Finding::Impossible => {
                    firing[transition.index()] = Finding::Impossible;
                    culprits.push(transition);
                }
                finding => firing[transition.index()] = finding,
            }
        }
    }
    let holds = firing.iter().all(|finding| matches!(finding, Finding::Run(_)));
    Ok((holds || !culprits.is_empty()).then(|| Answer { culprits, ..Answer::plain(holds) }))
}

fn before(task: &Task<'_>, earlier: Symbol, later: Symbol, effort: Effort) -> Result<Option<Answer>, Limit> {
    let has = |transition: TransitionId, label| task.net.transitions[transition].label == Label::Visible(label);
    let late: Vec<_> = task.net.transitions.indices().filter(|&it| has(it, later)).collect();
    Ok(match enable(&mut Oracle::new(task, |it| !has(it, earlier) && !has(it, later))?, &late, effort)? {
        Finding::Impossible => Some(Answer::plain(true)),
        Finding::Run(run) => Some(Answer::shown(false, run)),
        Finding::Open | Finding::Beyond => None,
    })
}

/// A run that is found ends with one of the transitions.
fn enable(oracle: &mut Oracle<'_>, transitions: &[TransitionId], effort: Effort) -> Result<Finding, Limit> {
    let net = oracle.task.net;
    let enabled = |marking: &Marking| transitions.iter().copied().find(|&it| net.enables(marking, it));
    let mut finding =
        oracle.reach(&Goal::enabled(net, transitions.iter().copied()), effort, |it| enabled(it).is_some())?;
    if let Finding::Run(run) = &mut finding {
        run.extend(net.replay(net.initial_marking(), run).as_ref().and_then(enabled));
    }
    Ok(finding)
}
