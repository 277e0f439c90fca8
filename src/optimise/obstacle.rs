//! Why a net gets no process for each thread.

use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::lts::{Stop, explore};
use crate::net::Net;
use crate::source::Span;
use crate::support::text::grouped;

/// What stands in the way of going by the structure of a net.
pub(super) enum Obstacle {
    /// The structure allows two tokens in the place that is declared here.
    MayBeUnsafe(Span),
    TooConcurrent,
    ProcessTooLarge,
}

impl Obstacle {
    /// `most` is the limit on markings that the net has passed.
    pub(super) fn diagnostic(self, net: &Net, most: u32, budget: &Budget) -> Diagnostic {
        let note = |why: String| {
            Diagnostic::new(Code::NotOptimised, format!("the optimiser falls back to the encoding, because {why}"))
        };
        if let Some(Stop::Unbounded { place, .. }) = explore(net, &budget.with_states(Some(most))).stop {
            return note(format!("{} is unbounded", net.describe_place(place)))
                .label(net.places[place].origin.span, "no fixed row of processes can count these tokens")
                .help("give the place a capacity, as in `place p max 5;`");
        }
        let too_large = note(format!("the net is too large to explore within its limit of {} markings", grouped(most)));
        match self {
            Obstacle::MayBeUnsafe(span) => too_large
                .label(span, "this place may hold two tokens")
                .note("without exploring, the optimiser takes only a net whose structure shows that it is safe"),
            Obstacle::TooConcurrent => {
                too_large.note("it also has too many pairs of concurrent places to find its threads")
            }
            Obstacle::ProcessTooLarge => too_large.note(format!(
                "its conflicts also need one process that passes the limit of {} states",
                grouped(limits::PROCESS_STATES)
            )),
        }
        .help("allow more markings, or use the target `mcrl2`, which has no such limit")
        .with_flag_help("allow more markings with `--max-states N`, or use `--to mcrl2`, which has no such limit")
    }
}
