//! Finds an order of the places in which the reachable markings are a small diagram.
//!
//! No measure of an order foretells that well, and the sizes differ by powers of ten. So several orders take turns,
//! and those that have found the most markings get the longest.

use super::forest::Stop;
use super::space::Space;
use crate::analysis::order;
use crate::budget::Limit;
use crate::net::{Net, PlaceId, TransitionId};
use crate::prove::task::Task;
use crate::support::rows::Rows;

/// The first turn, in steps for each place, transition and arc.
const FIRST_TURN: u64 = 64;

pub(super) struct Race<'a> {
    /// The most promising first.
    runners: Vec<Runner<'a>>,
    /// The steps that the leader gets in the next round.
    turn: u64,
    pub(super) steps: u64,
}

struct Runner<'a> {
    space: Space<'a>,
    markings: f64,
}

impl<'a> Race<'a> {
    pub(super) fn new(task: &Task<'a>) -> Result<Self, Limit> {
        let net = task.net;
        let orders = order::candidates(net.place_count(), &touched_places(net), &|work| task.pace.spend(work).is_ok());
        let mut runners = Vec::new();
        for mut order in orders {
            for _ in 0..2 {
                task.pace.spend(16 * net.element_count())?;
                runners.push(Runner { space: Space::new(net, &order, task.pace), markings: 0.0 });
                order.reverse();
            }
        }
        Ok(Race { runners, turn: FIRST_TURN * net.element_count() as u64, steps: 0 })
    }

    /// Gives each order a turn, or fewer if one finishes. It fails when none is left.
    pub(super) fn round(&mut self, bytes: usize) -> Result<Option<Space<'a>>, Limit> {
        let mut rank = 0;
        while rank < self.runners.len() {
            let used: usize = self.runners.iter().map(|runner| runner.space.forest.bytes()).sum();
            let runner = &mut self.runners[rank];
            let (forest, place) = (&mut runner.space.forest, rank as u64 + 1);
            let (before, others) = (forest.steps(), used - forest.bytes());
            forest.allow(self.turn / place, bytes.saturating_sub(others));
            let outcome = runner.space.explore();
            self.steps += runner.space.forest.steps() - before;
            match outcome {
                Ok(()) => return Ok(Some(self.runners.remove(rank).space)),
                Err(Stop::Paused) => {
                    runner.markings = runner.space.forest.most_markings();
                    rank += 1;
                }
                // The last makes room for the others.
                Err(Stop::Limit(Limit::Bytes)) => _ = self.runners.pop(),
                Err(Stop::Limit(limit)) => return Err(limit),
            }
        }
        self.runners.sort_by(|first, second| second.markings.total_cmp(&first.markings));
        self.turn += self.turn / 2;
        if self.runners.is_empty() { Err(Limit::Bytes) } else { Ok(None) }
    }
}

fn touched_places(net: &Net) -> Rows<TransitionId, PlaceId> {
    let mut touched = Rows::default();
    for transition in net.transitions.indices() {
        touched.push_row(net.written_arcs(transition).map(|(_, arc)| arc.place));
    }
    touched
}
