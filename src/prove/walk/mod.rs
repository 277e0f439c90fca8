//! Seeded random walks. They store no markings, so no net is too large, and they watch for the targets of
//! all queries at once. They can show that something happens, and never that it does not.

mod gait;
mod token_game;

use index_vec::{IndexVec, index_vec};

use super::condition::{ConditionId, Conditions, Target};
use super::query::{Answer, Query, QueryId};
use super::task::Task;
use crate::budget::Limit;
use crate::lts::Moves;
use crate::net::TransitionId;
use gait::Gait;
use token_game::{Board, Position};

const SHORTEST_WALK: usize = 32;
const LONGEST_WALK: usize = 1 << 22;
/// After at least so much work, the targets that no longer matter are cleared away.
const FIRST_STAGE: u64 = 1 << 18;

/// It ends only when nothing is left to find, or by the pace.
pub(super) fn run(task: &Task<'_>) -> Result<(), Limit> {
    let moves = Moves::new(task.net);
    let mut walker = Walker {
        task,
        gait: Gait::new(task.net.transition_count()),
        walks: 0,
        was_enabled: index_vec![false; task.net.transition_count()],
        never_enabled: task.net.transition_count(),
    };
    loop {
        let mut conditions = Conditions::new(task.net);
        let open = task.open();
        let targets = open.iter().filter_map(|&(id, query)| Some((id, Target::of(query, &mut conditions)?)));
        let mut sought = Sought {
            targets: targets.collect(),
            quasi_live: open.iter().find(|(_, query)| **query == Query::QuasiLive).map(|&(id, _)| id),
        };
        sought.targets.sort_by_key(|(_, target)| target.condition);
        if sought.is_empty() {
            return Ok(());
        }
        let goals: Vec<_> = sought.targets.iter().map(|(_, target)| target.condition).collect();
        task.pace.spend(conditions.size() + task.net.element_count())?;
        let (board, start) = Board::new(&moves, &conditions, &goals);
        let stage_end = task.pace.spent() + FIRST_STAGE.max(task.pace.spent() / 2);
        while task.pace.spent() < stage_end && !sought.is_empty() {
            walker.walk(&board, &start, &mut sought)?;
        }
        if sought.is_empty() {
            return Ok(());
        }
    }
}

struct Sought {
    /// In the order of their conditions.
    targets: Vec<(QueryId, Target)>,
    quasi_live: Option<QueryId>,
}

impl Sought {
    fn is_empty(&self) -> bool {
        self.targets.is_empty() && self.quasi_live.is_none()
    }

    fn take(&mut self, goal: ConditionId) -> impl Iterator<Item = (QueryId, Target)> {
        let first = self.targets.partition_point(|(_, target)| target.condition < goal);
        let end = self.targets.partition_point(|(_, target)| target.condition <= goal);
        self.targets.drain(first..end)
    }
}

struct Walker<'a> {
    task: &'a Task<'a>,
    gait: Gait,
    walks: usize,
    was_enabled: IndexVec<TransitionId, bool>,
    never_enabled: usize,
}

impl Walker<'_> {
    fn walk(&mut self, board: &Board<'_>, start: &Position, sought: &mut Sought) -> Result<(), Limit> {
        self.walks += 1;
        // Each doubling of the length is half as common, so every length gets the same share of the work.
        let length = (SHORTEST_WALK + start.size()).saturating_mul(1 << self.walks.trailing_zeros());
        let length = length.min(LONGEST_WALK);
        self.task.pace.spend(16 + start.size())?;
        self.gait.start_walk();
        let (mut position, mut steps) = (start.clone(), Vec::new());
        self.look_around(&position, &steps, sought);
        while steps.len() < length
            && !sought.is_empty()
            && let Some(step) = self.gait.choose(&position)
        {
            self.task.pace.spend(board.fire(&mut position, step))?;
            steps.push(step);
            self.look_around(&position, &steps, sought);
        }
        Ok(())
    }

    fn look_around(&mut self, position: &Position, steps: &[TransitionId], sought: &mut Sought) {
        let mut answers = Vec::new();
        for &goal in position.touched_goals.iter().filter(|&&goal| position.meets(goal)) {
            answers.extend(sought.take(goal).map(|(id, target)| (id, target.reached_by(steps.to_vec()))));
        }
        if let Some(id) = sought.quasi_live {
            for &step in &position.fresh {
                self.never_enabled -= usize::from(!std::mem::replace(&mut self.was_enabled[step], true));
            }
            if self.never_enabled == 0 {
                sought.quasi_live = None;
                answers.push((id, Answer::plain(true)));
            }
        }
        if !answers.is_empty() {
            self.task.client.accept(answers);
        }
    }
}
