//! Facts about the structure of a net, for the optimiser and the prover.

pub(crate) mod order;
