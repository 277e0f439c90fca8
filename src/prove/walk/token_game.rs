//! A marking that moves, with what it enables and which conditions it meets. A step costs only what it changes.

use index_vec::{IndexVec, index_vec};

use crate::lts::Moves;
use crate::net::{Marking, PlaceId, TransitionId};
use crate::prove::condition::{Condition, ConditionId, Conditions};
use crate::support::rows::Rows;

/// What stays the same from one walk to the next.
pub(super) struct Board<'a> {
    moves: &'a Moves<'a>,
    /// The arcs that test each place: the transition, the weight, and whether it must be reached or must not.
    tests: Rows<PlaceId, (TransitionId, u32, bool)>,
    sums: Rows<PlaceId, (ConditionId, i64)>,
    users: Rows<ConditionId, ConditionId>,
    /// The conditions that are met by a dead marking, or by any other.
    deadness: Vec<(ConditionId, bool)>,
    is_goal: IndexVec<ConditionId, bool>,
}

#[derive(Clone)]
pub(super) struct Position {
    tokens: Marking,
    /// How many arcs keep each transition from firing.
    obstacles: IndexVec<TransitionId, u32>,
    pub(super) enabled: Vec<TransitionId>,
    /// Where each enabled transition stands in `enabled`.
    slots: IndexVec<TransitionId, u32>,
    /// A condition is met unless this is negative. It counts tokens for a sum, and otherwise operands that are met.
    surplus: IndexVec<ConditionId, i128>,
    /// The transitions that the last step enabled.
    pub(super) fresh: Vec<TransitionId>,
    /// The goals that the last step may have met.
    pub(super) touched_goals: Vec<ConditionId>,
    pending: Vec<(ConditionId, i128)>,
    changes: Vec<(PlaceId, i64)>,
}

impl<'a> Board<'a> {
    /// With the position at the initial marking, which has touched every goal and enabled all that it does.
    pub(super) fn new(moves: &'a Moves<'a>, conditions: &Conditions<'_>, goals: &[ConditionId]) -> (Self, Position) {
        let (net, parts) = (moves.net(), conditions.parts_of(goals));
        let tests = net.transitions.indices().flat_map(|id| {
            let arcs = net.inputs[id].iter().map(|&arc| (arc, true)).chain(net.inhibitors(id).map(|arc| (arc, false)));
            arcs.map(move |(arc, is_needed)| (arc.place, (id, arc.weight, is_needed)))
        });
        let uses = parts.iter().flat_map(|&id| conditions.list[id].operands().iter().map(move |&it| (it, id)));
        let deadness = |&id: &ConditionId| match conditions.list[id] {
            Condition::Dead(value) => Some((id, value)),
            _ => None,
        };
        let mut board = Board {
            moves,
            tests: Rows::group(net.place_count(), tests),
            sums: conditions.sums_by_place(&parts),
            users: Rows::group(conditions.list.len(), uses),
            deadness: parts.iter().filter_map(deadness).collect(),
            is_goal: index_vec![false; conditions.list.len()],
        };
        goals.iter().for_each(|&goal| board.is_goal[goal] = true);
        let position = Position { touched_goals: goals.to_vec(), ..board.initial_position(conditions, &parts) };
        (board, position)
    }

    fn initial_position(&self, conditions: &Conditions<'_>, parts: &[ConditionId]) -> Position {
        let net = self.moves.net();
        let tokens = net.initial_marking();
        let mut obstacles: IndexVec<TransitionId, u32> = index_vec![0; net.transition_count()];
        for (place, (transition, weight, is_needed)) in self.tests.pairs() {
            obstacles[transition] += u32::from((tokens[place] >= weight.into()) != is_needed);
        }
        let enabled: Vec<_> = obstacles.indices().filter(|&transition| obstacles[transition] == 0).collect();
        let mut slots = index_vec![0; net.transition_count()];
        enabled.iter().zip(0..).for_each(|(&transition, slot)| slots[transition] = slot);
        let mut surplus: IndexVec<ConditionId, i128> = index_vec![0; conditions.list.len()];
        for &id in parts {
            let met = conditions.list[id].operands().iter().filter(|&&operand| surplus[operand] >= 0).count() as i128;
            surplus[id] = match &conditions.list[id] {
                Condition::AtLeast { sum, bound } => {
                    sum.iter().map(|&(place, weight)| i128::from(tokens[place]) * i128::from(weight)).sum::<i128>()
                        - bound
                }
                &Condition::Dead(value) => -i128::from(enabled.is_empty() != value),
                Condition::All(operands) => met - operands.len() as i128,
                Condition::Any(_) => met - 1,
            };
        }
        let (touched_goals, pending, changes) = Default::default();
        Position { tokens, obstacles, fresh: enabled.clone(), enabled, slots, surplus, touched_goals, pending, changes }
    }

    /// Fires an enabled transition, and returns the work that it took.
    pub(super) fn fire(&self, position: &mut Position, step: TransitionId) -> usize {
        position.fresh.clear();
        position.touched_goals.clear();
        let (mut scratch, mut work) = (std::mem::take(&mut position.changes), 8);
        for &(place, change) in self.moves.changes(step, &position.tokens, &mut scratch) {
            let before = position.tokens[place];
            let after = before.saturating_add_signed(change);
            position.tokens[place] = after;
            for &(transition, weight, is_needed) in &self.tests[place] {
                let is_reached = after >= weight.into();
                if is_reached != (before >= weight.into()) {
                    position.set_obstacle(transition, is_reached != is_needed);
                }
            }
            for &(id, weight) in &self.sums[place] {
                self.shift(position, id, i128::from(weight) * i128::from(change));
            }
            work += 2 + self.tests[place].len() + self.sums[place].len();
        }
        position.changes = scratch;
        if position.enabled.is_empty() {
            self.deadness.iter().for_each(|&(id, value)| self.shift(position, id, if value { 1 } else { -1 }));
        }
        while let Some((operand, change)) = position.pending.pop() {
            self.users[operand].iter().for_each(|&user| self.shift(position, user, change));
            work += 1 + self.users[operand].len();
        }
        // A place that is emptied and filled by one step may have enabled a transition only in passing.
        position.fresh.retain(|&transition| position.obstacles[transition] == 0);
        work
    }

    fn shift(&self, position: &mut Position, id: ConditionId, change: i128) {
        let was_met = position.meets(id);
        position.surplus[id] += change;
        if position.meets(id) != was_met {
            position.pending.push((id, if was_met { -1 } else { 1 }));
            if self.is_goal[id] {
                position.touched_goals.push(id);
            }
        }
    }
}

impl Position {
    pub(super) fn meets(&self, condition: ConditionId) -> bool {
        self.surplus[condition] >= 0
    }

    pub(super) fn enables(&self, transition: TransitionId) -> bool {
        self.obstacles[transition] == 0
    }

    /// The work of making a copy.
    pub(super) fn size(&self) -> usize {
        (self.tokens.len() + self.obstacles.len() + self.surplus.len()) / 4
    }

    /// One more, or one less.
    fn set_obstacle(&mut self, transition: TransitionId, is_added: bool) {
        if is_added && self.enables(transition) {
            let slot = self.slots[transition];
            self.enabled.swap_remove(slot as usize);
            self.enabled.get(slot as usize).into_iter().for_each(|&moved| self.slots[moved] = slot);
        }
        self.obstacles[transition] = self.obstacles[transition].wrapping_add_signed(if is_added { 1 } else { -1 });
        if self.enables(transition) {
            self.slots[transition] = self.enabled.len() as u32;
            self.enabled.push(transition);
            self.fresh.push(transition);
        }
    }
}
