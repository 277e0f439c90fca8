//! Reads the answers to queries from what one depth-first search sees.

use super::Seeker;
use super::ends::{Descent, Sight};
use super::sets::Keeps;
use crate::budget::Limit;
use crate::lts::Moves;
use crate::net::PlaceId;
use crate::net::claim::{Atom, Formula, Node};
use crate::prove::condition::{Aim, Condition, ConditionId, Conditions, Gauge};
use crate::prove::query::{Answer, Path, Query, QueryId};
use crate::prove::task::Task;

pub(super) fn is_about_ends(query: &Query) -> bool {
    match query {
        Query::Formula(formula) => match Aim::of(formula) {
            Aim::Reach { .. } => formula.nodes.iter().any(|node| *node == Node::Atom(Atom::Deadlock)),
            Aim::Lose { trigger, .. } => trigger.is_none(),
            Aim::Other => false,
        },
        Query::Safe | Query::Bounded | Query::QuasiLive | Query::Live | Query::Terminating => true,
        Query::Before { .. } | Query::Follows { .. } | Query::Trace(_) => false,
    }
}

pub(super) fn search(task: &Task<'_>) -> Result<(), Limit> {
    let (moves, mut conditions) = (Moves::new(task.net), Conditions::new(task.net));
    let open = task.open();
    let goals: Vec<_> = open
        .iter()
        .filter_map(|&(id, query)| match query {
            Query::Formula(formula) => Some((id, Goal::of(formula, &mut conditions)?)),
            _ => None,
        })
        .collect();
    let mut questions = Vec::new();
    for (id, Goal { condition, is_lasting, if_found }) in goals {
        task.pace.spend(4 * task.net.element_count())?;
        let gauge = Gauge::new(&conditions, condition);
        questions.push((
            id,
            match is_lasting {
                true => Question::StaysPossible {
                    gauge,
                    seeker: Box::new(Seeker::new(&moves, &conditions, condition)),
                    if_lost: if_found,
                },
                false => Question::DeadEnd { gauge, if_found },
            },
        ));
    }
    questions.extend(open.iter().filter_map(|&(id, query)| Some((id, Question::of(query)?))));
    let asks_safety = open.iter().any(|(_, query)| **query == Query::Safe) || matches!(open[..], [(_, Query::Bounded)]);
    let descent = Descent::new(task, &moves, if asks_safety { Keeps::EndsAndSafety } else { Keeps::Ends });
    Inquiry { task, descent, questions, has_cycle: false, fired_first: 0 }.run()
}

/// The goal of a formula that the ends decide.
struct Goal {
    condition: ConditionId,
    /// Whether the question is if it can be lost. Otherwise it is if it can be reached, and only dead markings meet it.
    is_lasting: bool,
    if_found: bool,
}

impl Goal {
    fn of(formula: &Formula, conditions: &mut Conditions<'_>) -> Option<Self> {
        let (goal, is_lasting, if_found) = match Aim::of(formula) {
            Aim::Reach { goal, if_found } => (goal, false, if_found),
            Aim::Lose { trigger: None, goal, if_found } => (goal, true, if_found),
            _ => return None,
        };
        let condition = conditions.add_literals(formula, &[goal])?[0];
        let mut needs_deadness = index_vec::index_vec![false; conditions.list.len()];
        for id in conditions.parts_of(&[condition]) {
            needs_deadness[id] = match &conditions.list[id] {
                Condition::All(operands) => operands.iter().any(|&operand| needs_deadness[operand]),
                Condition::Any(operands) => operands.iter().all(|&operand| needs_deadness[operand]),
                other => *other == Condition::Dead(true),
            };
        }
        (is_lasting || needs_deadness[condition]).then_some(Goal { condition, is_lasting, if_found })
    }
}

enum Question<'a> {
    DeadEnd { gauge: Gauge<'a>, if_found: bool },
    StaysPossible { gauge: Gauge<'a>, seeker: Box<Seeker<'a>>, if_lost: bool },
    Safe,
    Bounded,
    QuasiLive,
    Live,
    Terminating,
}

impl Question<'_> {
    fn of(query: &Query) -> Option<Self> {
        Some(match query {
            Query::Safe => Question::Safe,
            Query::Bounded => Question::Bounded,
            Query::QuasiLive => Question::QuasiLive,
            Query::Live => Question::Live,
            Query::Terminating => Question::Terminating,
            _ => return None,
        })
    }
}

struct Inquiry<'a> {
    task: &'a Task<'a>,
    descent: Descent<'a>,
    questions: Vec<(QueryId, Question<'a>)>,
    has_cycle: bool,
    /// So many of the first transitions are known to have fired.
    fired_first: usize,
}

impl Inquiry<'_> {
    fn run(mut self) -> Result<(), Limit> {
        let (task, is_room) = (self.task, self.task.net.room_places());
        let mut questions = std::mem::take(&mut self.questions);
        while !questions.is_empty() {
            let Some(sight) = self.descent.next(task)? else { break };
            self.has_cycle |= matches!(sight, Sight::Cycle { .. });
            let is_crowded = |&(place, count): &(PlaceId, u64)| count > 1 && !is_room[place];
            if self.descent.sets.keeps == Keeps::EndsAndSafety && self.descent.navigator.marked().iter().any(is_crowded)
            {
                self.descent.sets.keeps = Keeps::Ends;
            }
            let mut answers = Vec::new();
            for (id, question) in &mut questions {
                answers.extend(self.answer_on_sight(question, &sight)?.map(|answer| (*id, answer)));
            }
            if !answers.is_empty() {
                questions.retain(|(id, _)| answers.iter().all(|(answered, _)| answered != id));
                task.client.accept(answers);
            }
        }
        let answers = questions.iter().filter_map(|(id, question)| Some((*id, self.answer_at_last(question)?)));
        task.client.accept(answers.collect());
        Ok(())
    }

    fn answer_on_sight(&mut self, question: &mut Question<'_>, sight: &Sight) -> Result<Option<Answer>, Limit> {
        let (task, descent) = (self.task, &self.descent);
        let meets = |gauge: &mut Gauge<'_>| {
            gauge.load(descent.navigator.marked().iter().copied());
            task.pace.spend(gauge.cost).map(|()| gauge.measure(|| descent.navigator.enabled().count()) == 0)
        };
        let lost = |holds| Answer { lost: Some(false), ..Answer::shown(holds, descent.path()) };
        Ok(match (question, sight) {
            (Question::DeadEnd { gauge, if_found }, Sight::End) => {
                meets(gauge)?.then(|| Answer::shown(*if_found, descent.path()))
            }
            (Question::StaysPossible { gauge, seeker, if_lost }, Sight::End) => {
                let is_lost = !meets(gauge)? && seeker.seek(task, descent.navigator.tokens())?.is_none();
                is_lost.then(|| lost(*if_lost))
            }
            (Question::Safe, _) => (descent.sets.keeps == Keeps::Ends).then(|| Answer::shown(false, descent.path())),
            (Question::Live, Sight::End) => {
                task.pace.spend(task.net.transition_count())?;
                let culprit = task.net.transitions.indices().find(|&step| !descent.fires_here(step));
                culprit.map(|culprit| Answer { culprits: vec![culprit], ..lost(false) })
            }
            (Question::QuasiLive, _) => {
                let unsure = (self.fired_first..task.net.transition_count()).map(Into::into);
                self.fired_first += unsure.take_while(|&step| descent.has_fired(step)).count();
                (self.fired_first == task.net.transition_count()).then(|| Answer::plain(true))
            }
            (Question::Terminating, &Sight::Cycle { step, after }) => {
                let mut steps = descent.path();
                let cycle = steps.drain(after..).chain([step]).collect();
                Some(Answer::shown(false, Path { steps, cycle: Some(cycle) }))
            }
            _ => None,
        })
    }

    fn answer_at_last(&self, question: &Question<'_>) -> Option<Answer> {
        Some(match question {
            Question::DeadEnd { if_found, .. } | Question::StaysPossible { if_lost: if_found, .. } => {
                Answer::plain(!if_found)
            }
            Question::Safe | Question::Live | Question::Terminating => Answer::plain(true),
            // The part that was left out may be endless, unless every run ends or no place has two tokens.
            Question::Bounded if self.has_cycle && self.descent.sets.keeps == Keeps::Ends => return None,
            Question::Bounded => Answer::plain(true),
            Question::QuasiLive => {
                let all = self.task.net.transitions.indices();
                let culprits: Vec<_> = all.filter(|&step| !self.descent.has_fired(step)).collect();
                Answer { holds: culprits.is_empty(), culprits, ..Answer::default() }
            }
        })
    }
}
