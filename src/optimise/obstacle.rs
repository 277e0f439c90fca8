//! Why a net gets no process for each thread.

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::source::Span;
use crate::support::text::grouped;

/// All but the first are what stands in the way of going by the structure, in a net with too many markings.
pub(super) enum Obstacle {
    /// A place, as a message calls it.
    Unbounded(String, Span),
    /// The structure allows two tokens in the place that is declared here.
    MayBeUnsafe(Span),
    TooConcurrent,
    ProcessTooLarge,
}

impl Obstacle {
    pub(super) fn diagnostic(self, most_markings: u32) -> Diagnostic {
        let note = |why: String| {
            Diagnostic::new(Code::NotOptimised, format!("the optimiser falls back to the encoding, because {why}"))
        };
        let (markings, prefixes) = (grouped(most_markings), grouped(limits::OPTIMISER_PREFIXES));
        let too_large = note(format!("the net passes the limit of {markings} markings, or of {prefixes} prefixes"));
        match self {
            Obstacle::Unbounded(place, span) => {
                return note(format!("{place} is unbounded"))
                    .label(span, "no fixed row of processes can count these tokens")
                    .help("give the place a capacity, as in `place p max 5;`");
            }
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
