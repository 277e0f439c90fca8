//! The state equation, with traps: shows that markings cannot be reached, without a search.
