//! Decides CTL where its predicates turn out to hold always or never (Bønneland and others, 2018).

use foldhash::HashMap;

use super::goal::Goal;
use super::oracle::{Effort, Finding, Oracle};
use crate::budget::Limit;
use crate::net::{Marking, Net, TransitionId};
use crate::prove::facts::{Course, Fact, Facts, Shape};
use crate::prove::query::{Answer, Path};
use crate::prove::whole_run::whole_run;

/// The most markings that "next" is followed to, for one formula.
const SUCCESSORS: usize = 1 << 10;
/// The most steps of a run that shows a fact which holds everywhere.
const WHOLE_RUN: usize = 1 << 16;

/// For each predicate, what is known of reaching it.
pub(super) type Findings = HashMap<Fact, Finding>;

pub(super) fn decide(
    oracle: &mut Oracle<'_>,
    facts: &Facts<'_>,
    findings: &mut Findings,
    effort: Effort,
) -> Result<Option<Answer>, Limit> {
    findings.retain(|_, finding| !matches!(finding, Finding::Open));
    let net = oracle.task.net;
    let mut reasoner = Reasoner { net, oracle, facts, findings, effort, start: &net.initial_marking(), successors: 0 };
    for holds in [true, false] {
        if let Some(proof) = reasoner.at(facts.whole(holds), None)? {
            return Ok(Some(Answer { holds, ..proof }));
        }
    }
    Ok(None)
}

/// `Some` if a fact is proved, with the run that shows it where there is one.
type Proof = Result<Option<Answer>, Limit>;

struct Reasoner<'a, 'o> {
    net: &'a Net,
    oracle: &'a mut Oracle<'o>,
    facts: &'a Facts<'a>,
    findings: &'a mut Findings,
    effort: Effort,
    start: &'a Marking,
    successors: usize,
}

impl Reasoner<'_, '_> {
    /// In a reachable marking, or else the initial one. Only from that one are runs shown.
    fn at(&mut self, fact: Fact, marking: Option<&Marking>) -> Proof {
        let (net, here) = (self.net, marking.unwrap_or(self.start));
        self.oracle.task.pace.spend(16)?;
        let plain = |is_proved: bool| is_proved.then(Answer::default);
        let shown = |path: Path| Answer::shown(true, path);
        Ok(match self.facts.shape(fact) {
            Shape::Atom(atom, value) => plain(atom.holds(net, here) == value),
            Shape::Same(other) => self.at(other, marking)?,
            Shape::Both(first, second) => match self.at(first, marking)? {
                Some(proof) if proof.path.is_some() => self.at(second, marking)?.and(Some(proof)),
                Some(_) => self.at(second, marking)?,
                None => None,
            },
            Shape::Either(first, second) => {
                self.at(first, marking)?.map_or_else(|| self.at(second, marking), |it| Ok(Some(it)))?
            }
            Shape::SomeRun(Course::Next(then)) => {
                for step in net.enabled(here) {
                    if self.after(then, here, step)? {
                        return Ok(Some(shown(vec![step].into())));
                    }
                }
                None
            }
            Shape::NoRun(Course::Next(then)) => {
                let all = net
                    .enabled(here)
                    .try_fold(true, |so_far, step| Ok(so_far && self.after(then.opposite(), here, step)?));
                plain(all? || self.always(fact)?)
            }
            Shape::SomeRun(Course::Until { through, goal }) => match self.at(goal, marking)? {
                Some(_) if marking.is_none() && self.facts.denies_possibility(goal) => {
                    Some(Answer { lost: Some(false), onward: self.any_whole_run()?, ..shown(Path::default()) })
                }
                Some(inner) => Some(Answer { onward: inner.path, ..shown(Path::default()) }),
                None if marking.is_none() && through.is_none() && self.facts.is_predicate(goal) => {
                    match self.reach(goal)? {
                        Finding::Run(run) => Some(shown(run.into())),
                        _ => None,
                    }
                }
                None => None,
            },
            Shape::NoRun(Course::Until { through, goal }) => {
                let is_ruled_out =
                    self.denied(Some(goal), marking)? && (self.denied(through, marking)? || self.always(fact)?);
                plain(is_ruled_out)
            }
            Shape::SomeRun(Course::Forever { stay, release }) => {
                if self.at(stay, marking)?.is_none() {
                    None
                } else if self.denied(release.map(Fact::opposite), marking)? {
                    Some(shown(Path::default()))
                } else if !self.always(stay)? {
                    None
                } else if marking.is_none() {
                    self.any_whole_run()?.map(shown)
                } else {
                    plain(true)
                }
            }
            Shape::NoRun(Course::Forever { stay, .. }) => plain(self.denied(Some(stay), marking)?),
        })
    }

    /// Whether there is a fact, and it is proved false.
    fn denied(&mut self, fact: Option<Fact>, marking: Option<&Marking>) -> Result<bool, Limit> {
        fact.map_or(Ok(false), |fact| Ok(self.at(fact.opposite(), marking)?.is_some()))
    }

    fn after(&mut self, fact: Fact, marking: &Marking, step: TransitionId) -> Result<bool, Limit> {
        self.successors += 1;
        if self.successors > SUCCESSORS {
            return Ok(false);
        }
        self.oracle.task.pace.spend(self.net.element_count())?;
        let Some(next) = self.net.replay(marking.clone(), &[step]) else { return Ok(false) };
        Ok(self.at(fact, Some(&next))?.is_some())
    }

    /// Whether it is proved for every reachable marking.
    fn always(&mut self, fact: Fact) -> Result<bool, Limit> {
        self.oracle.task.pace.spend(16)?;
        match self.facts.shape(fact) {
            Shape::Same(other) => self.always(other),
            Shape::Both(first, second) => Ok(self.always(first)? && self.always(second)?),
            _ if self.facts.is_predicate(fact) => Ok(matches!(self.reach(fact.opposite())?, Finding::Impossible)),
            Shape::Either(first, second) => Ok(self.always(first)? || self.always(second)?),
            Shape::SomeRun(Course::Until { goal: only, .. } | Course::Forever { stay: only, .. }) => self.always(only),
            Shape::NoRun(
                Course::Next(only) | Course::Until { goal: only, .. } | Course::Forever { stay: only, .. },
            ) => self.always(only.opposite()),
            Shape::SomeRun(Course::Next(_)) | Shape::Atom(..) => Ok(false),
        }
    }

    fn reach(&mut self, mut predicate: Fact) -> Result<Finding, Limit> {
        while let Shape::Same(other) = self.facts.shape(predicate) {
            predicate = other;
        }
        if let Some(known) = self.findings.get(&predicate) {
            return Ok(known.clone());
        }
        let is_goal = |marking: &Marking| self.facts.holds(predicate, self.net, marking);
        let finding = match is_goal(self.start) {
            true => Finding::Run(Vec::new()),
            false => self.oracle.reach(&Goal::of(self.net, self.facts, predicate), self.effort, is_goal)?,
        };
        self.findings.insert(predicate, finding.clone());
        Ok(finding)
    }

    fn any_whole_run(&self) -> Result<Option<Path>, Limit> {
        whole_run(self.net, self.start, WHOLE_RUN, |_| true, self.oracle.task.pace)
    }
}
