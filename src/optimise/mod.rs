//! `-O`: the process that a person would have written.
