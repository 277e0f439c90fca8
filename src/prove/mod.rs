//! Decides assertions.

mod diagrams;
mod equation;
