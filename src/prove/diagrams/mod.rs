//! Decision diagrams: every reachable marking at once, and every query judged over them.
//!
//! An operation recurses once for each place, which `limits::DIAGRAM_PLACES` bounds.

mod atoms;
mod backward;
mod cache;
mod candidates;
mod ctl;
mod events;
mod forest;
mod forward;
mod global;
mod labels;
mod layout;
mod race;
mod routes;
mod session;
mod sets;
mod sifting;
mod space;
mod witness;

use super::task::Task;
use crate::budget::Limit;
use crate::limits::{DIAGRAM_ELEMENTS, DIAGRAM_PLACES};
use race::Race;
use session::Session;

/// After so many steps the net is worth a miniature.
const STEPS_WHILE_EASY: u64 = 1 << 16;

pub(super) fn run(task: &Task<'_>) -> Result<(), Limit> {
    let (net, bytes) = (task.net, task.bytes);
    if !(1..=DIAGRAM_PLACES).contains(&net.place_count()) || net.element_count() > DIAGRAM_ELEMENTS {
        return Ok(());
    }
    let layouts = candidates::layouts(task)?;
    let mut race = Race::new(net, layouts.iter().cloned(), task.pace)?;
    let mut winner = race.run(STEPS_WHILE_EASY, bytes)?;
    if winner.is_none()
        && let Some(layout) = race::miniature_layout(net, &layouts, task.pace, bytes / 2)?
    {
        race.enter(0, layout.reversed())?;
        race.enter(0, layout)?;
    }
    while winner.is_none() && task.has_open() {
        winner = race.run(race.steps, bytes)?;
    }
    drop(race);
    winner.map_or(Ok(()), |space| Session::new(task, space).run())
}
