//! The verdict of a formula, with the run that shows it as far as one run can.

use super::ctl::Judge;
use super::forest::{Outcome, Set};
use super::space::STEPS_FOR_EXTRAS;
use crate::net::Marking;
use crate::prove::facts::{Course, Fact, Shape};
use crate::prove::query::{Answer, Path};

/// A part of a run, and the fact that is left to show at its end.
struct Leg(Path, Option<Fact>);

impl Judge<'_, '_> {
    /// The outermost temporal word gives the path, and the one inside it the way onward.
    pub(super) fn answer(&mut self) -> Outcome<Answer> {
        let (net, start) = (self.space.net, self.space.net.initial_marking());
        let mut answer = Answer::plain(self.select(self.facts.whole(true), self.space.initial)? != Set::EMPTY);
        let Some(outermost) = self.decisive(self.facts.whole(answer.holds), self.space.initial)? else {
            return Ok(answer);
        };
        let Some(Leg(path, inner)) = self.leg(outermost, &start)? else { return Ok(answer) };
        if let Some((inner, end)) = inner.zip(net.replay(start.clone(), &path.steps)) {
            let before = path.steps.split_last().and_then(|(_, earlier)| net.replay(start, earlier));
            let (facts, notes) = (self.facts, &mut *self.notes);
            self.space.if_within(STEPS_FOR_EXTRAS, |space| {
                Judge { space, facts, notes }.go_on(&mut answer, inner, before.as_ref(), &end)
            })?;
        }
        Ok(Answer { path: Some(path), ..answer })
    }

    fn go_on(&mut self, answer: &mut Answer, fact: Fact, before: Option<&Marking>, end: &Marking) -> Outcome<()> {
        let here = self.space.single(end)?;
        let Some(fact) = self.decisive(fact, here)? else { return Ok(()) };
        if self.facts.denies_possibility(fact) {
            let before = before.map_or(Ok(Set::EMPTY), |before| self.space.single(before))?;
            answer.lost = Some(self.select(fact.opposite(), before)? != Set::EMPTY);
            answer.onward = Some(self.space.fate(end)?);
        } else {
            answer.onward = self.leg(fact, end)?.map(|leg| leg.0);
        }
        Ok(())
    }

    /// A temporal fact that `fact` rests on in one marking: one that a run can show, if there is such a one.
    fn decisive(&mut self, fact: Fact, here: Set) -> Outcome<Option<Fact>> {
        let (mut pending, mut fallback) = (vec![fact], None);
        while let Some(fact) = pending.pop() {
            if self.facts.is_predicate(fact) {
                continue;
            }
            self.space.forest.spend(1)?;
            match self.facts.shape(fact) {
                Shape::Atom(..) => {}
                Shape::Same(other) => pending.push(other),
                Shape::Both(first, second) => pending.extend([second, first]),
                Shape::Either(first, second) => {
                    pending.push(if self.select(first, here)? == Set::EMPTY { second } else { first });
                }
                Shape::SomeRun(_) => return Ok(Some(fact)),
                Shape::NoRun(_) => fallback = fallback.or(Some(fact)),
            }
        }
        Ok(fallback)
    }

    fn leg(&mut self, fact: Fact, start: &Marking) -> Outcome<Option<Leg>> {
        let Shape::SomeRun(course) = self.facts.shape(fact) else { return Ok(None) };
        let (net, here) = (self.space.net, self.space.single(start)?);
        match course {
            Course::Next(then) => {
                let ahead = self.space.forward().successors(here)?;
                let goal = self.select(then, ahead)?;
                let arrives =
                    |&step: &_| net.replay(start.clone(), &[step]).is_some_and(|it| self.space.contains(goal, &it));
                Ok(net.enabled(start).find(arrives).map(|step| Leg(vec![step].into(), Some(then))))
            }
            Course::Until { goal, .. } if self.select(goal, here)? == here => {
                Ok(Some(Leg(Path::default(), Some(goal))))
            }
            Course::Until { through: None, goal } if here == self.space.initial => {
                let (goal, markings) = self.somewhere(goal)?;
                Ok(Some(Leg(self.space.route(start, markings)?.steps.into(), Some(goal))))
            }
            Course::Until { through, goal } => {
                let through = through.map_or(Ok(self.space.reachable), |through| self.everywhere(through))?;
                let markings = self.everywhere(goal)?;
                Ok(self.short_leg(start, through, markings)?.map(|path| Leg(path, Some(goal))))
            }
            Course::Forever { release: Some(release), .. } if self.select(release, here)? == here => {
                Ok(Some(Leg(Path::default(), Some(release))))
            }
            Course::Forever { stay, release } => {
                let within = self.everywhere(stay)?;
                let path = match (self.trial_run(start, within)?, release) {
                    (Some(path), _) => Some(path),
                    (None, None) => {
                        Some(self.everywhere(fact).and_then(|lasting| self.space.whole_run(start, lasting))?)
                    }
                    (None, Some(release)) => {
                        let released = self.select(release, within)?;
                        self.short_leg(start, within, released)?
                    }
                };
                Ok(path.map(|path| Leg(path, None)))
            }
        }
    }

    fn short_leg(&mut self, start: &Marking, through: Set, goal: Set) -> Outcome<Option<Path>> {
        let route = self.space.if_within(STEPS_FOR_EXTRAS, |space| space.shortest_route(start, through, goal))?;
        Ok(route.flatten().map(|route| route.steps.into()))
    }
}
