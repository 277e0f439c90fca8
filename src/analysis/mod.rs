//! Facts about the structure of a net, for the optimiser and the prover.

mod concurrency;
mod effort;
pub(crate) mod order;
mod reachable;
mod sparse_set;
mod threads;

pub(crate) use concurrency::Concurrency;
pub(crate) use effort::{Effort, GaveUp};
pub(crate) use reachable::{Reachable, Tokens, Unlisted};
pub(crate) use threads::{PartId, Partition, Threads};
