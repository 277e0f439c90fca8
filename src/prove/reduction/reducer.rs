//! Applies the rules until none fits, the cheap uses first.

use foldhash::HashMap;
use index_vec::{IndexVec, index_vec};

use super::draft::{Draft, Node, Side};
use super::focus::{Focus, Needs, Sums};
use super::recipes::{Recipe, Recipes};
use crate::budget::Limit;
use crate::net::{Net, PlaceId, TransitionId};
use crate::prove::pace::Pace;

/// A place waits for the first of these efforts, in arcs, that its rules can do with. So a busy node
/// is rewritten when all around it has shrunk, and not once for each neighbour.
const EFFORTS: [usize; 6] = [12, 64, 1 << 10, 1 << 14, 1 << 18, usize::MAX];

/// The rules that look at the whole net run at most so often.
const ROUNDS: usize = 4;

pub(super) struct Reducer<'a> {
    pub(super) net: &'a Net,
    pub(super) needs: Needs,
    pub(super) draft: Draft,
    pub(super) sums: Sums,
    /// No rule touches such a place, or moves a step that does. All with an inhibitor or reset arc are.
    pub(super) is_pinned: IndexVec<PlaceId, bool>,
    pub(super) steps: IndexVec<TransitionId, Step>,
    pub(super) recipes: Recipes,
    /// Steps that were removed because they never fire.
    pub(super) dead: Vec<Recipe>,
    /// Steps that were removed because they change nothing.
    pub(super) idle: Vec<Recipe>,
    /// The last node that was seen with these digests. It may have changed since.
    pub(super) by_digests: HashMap<(bool, [u32; 2]), Node>,
}

/// What a transition of the draft is, besides its plain arcs.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub(super) recipe: Recipe,
    /// The transition as read whose inhibitor and reset arcs it has.
    pub(super) special: Option<TransitionId>,
}

/// A rule may fit, but would take more than the effort that was allowed.
pub(super) struct Postponed;

impl<'a> Reducer<'a> {
    pub(super) fn new(net: &'a Net, focus: &Focus<'_>) -> Self {
        let mut is_pinned = index_vec![false; net.place_count()];
        let step = |id| Step { recipe: Recipe::Step(id), special: None };
        let mut steps: IndexVec<TransitionId, Step> = net.transitions.indices().map(step).collect();
        for (transition, _, arc) in net.extended_arcs() {
            is_pinned[arc.place] = true;
            steps[transition].special = Some(transition);
        }
        for &(place, room) in net.complements.iter().filter(|_| focus.needs.rooms) {
            (is_pinned[place], is_pinned[room]) = (true, true);
        }
        let (draft, sums) = (Draft::new(net), Sums::new(focus, net.place_count()));
        let (recipes, dead, idle, by_digests) = Default::default();
        Reducer { net, needs: focus.needs, draft, sums, is_pinned, steps, recipes, dead, idle, by_digests }
    }

    pub(super) fn run(&mut self, pace: &Pace<'_>) -> Result<(), Limit> {
        self.drop_unreachable();
        for round in 0..ROUNDS {
            pace.spend(self.net.element_count())?;
            if !self.drop_irrelevant() && round > 0 {
                break;
            }
            self.apply_local_rules(pace)?;
        }
        Ok(())
    }

    fn apply_local_rules(&mut self, pace: &Pace<'_>) -> Result<(), Limit> {
        let mut waiting = EFFORTS.map(|_| Vec::new());
        // The one level at which each place waits. Its other entries are stale.
        let mut level_of: IndexVec<PlaceId, u8> = index_vec![0; self.net.place_count()];
        loop {
            let (node, level) = match self.draft.next_pending() {
                Some(node) => (node, 0),
                None => match waiting.iter_mut().zip(0..).find_map(|(places, level)| Some((places.pop()?, level))) {
                    Some((place, level)) if level_of[place] == level => (Node::Place(place), level),
                    Some(_) => continue,
                    None => return Ok(()),
                },
            };
            let effort = EFFORTS[usize::from(level)];
            pace.spend(8 + effort.min(self.draft.degree(node)))?;
            match node {
                _ if self.draft[node].is_removed => {}
                Node::Transition(transition) => self.examine_transition(transition),
                Node::Place(place) => match self.examine_place(place, effort, level > 0) {
                    Ok(()) => level_of[place] = 0,
                    Err(Postponed) if level_of[place] == level + 1 => {}
                    Err(Postponed) => {
                        level_of[place] = level + 1;
                        waiting[usize::from(level) + 1].push(place);
                    }
                },
            }
        }
    }

    fn examine_transition(&mut self, transition: TransitionId) {
        if self.steps[transition].special.is_none() && (self.drop_idle(transition) || self.drop_twin_step(transition)) {
            return;
        }
        for side in Side::BOTH {
            if self.draft.list(transition, side).len == 1 {
                let only = self.draft.arcs(transition, side).next().map(|arc| arc.place);
                only.into_iter().for_each(|place| self.draft.touch(place));
            }
        }
    }

    fn examine_place(&mut self, place: PlaceId, effort: usize, may_copy: bool) -> Result<(), Postponed> {
        if self.is_pinned[place] || self.drop_twin_place(place) {
            return Ok(());
        }
        if self.draft.degree(place) > effort {
            return Err(Postponed);
        }
        if !self.drop_starved(place) && !self.drop_ample(place) && !self.fuse(place, Side::Input, effort, may_copy)? {
            self.fuse(place, Side::Output, effort, may_copy)?;
        }
        Ok(())
    }

    pub(super) fn tokens(&self, place: PlaceId) -> u32 {
        self.net.places[place].tokens
    }

    pub(super) fn weights(&self, transition: TransitionId, side: Side) -> impl Iterator<Item = (PlaceId, u32)> {
        self.draft.arcs(transition, side).map(|arc| (arc.place, arc.weight))
    }

    /// Whether it has or affects an arc for which more tokens can be worse.
    pub(super) fn is_delicate(&self, transition: TransitionId) -> bool {
        let mut arcs = Side::BOTH.into_iter().flat_map(|side| self.draft.arcs(transition, side));
        self.steps[transition].special.is_some() || arcs.any(|arc| self.is_pinned[arc.place])
    }
}
