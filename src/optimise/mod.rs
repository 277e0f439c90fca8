//! `-O`: a net as the processes, or the parameters, that a person would have written.
//!
//! Every step keeps divergence-preserving branching bisimilarity.

mod alone;
mod cycles;
mod emit;
mod fuse;
mod implicit;
mod inert;
mod inline;
mod machines;
mod merger;
mod minimise;
mod naming;
mod obstacle;
mod parameters;
mod processes;
mod prune;
mod roles;
mod state_machine;
#[cfg(test)]
mod tests;
mod tidy;
mod together;

pub(crate) use parameters::{Parameters, to_parameters};
pub(crate) use processes::{has_processes, to_processes};
pub(crate) use state_machine::state_machine;
pub(crate) use tidy::tidy;

use crate::analysis::Effort;
use crate::budget::Budget;
use crate::limits;
use crate::net::Net;
use crate::options::Options;

fn most_markings(options: &Options) -> u32 {
    options.max_states.unwrap_or(limits::OPTIMISER_MARKINGS)
}

/// What one analysis of the structure may spend: a fixed sum, and then in proportion to the net.
fn linear_effort<'a>(net: &Net, budget: &'a Budget) -> Effort<'a> {
    Effort::new(30_000_000 + 100 * net.element_count(), budget)
}
