//! The ways to answer a query.

use super::task::Task;
use super::{diagrams, equation, search};
use crate::budget::Limit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Search,
    Diagrams,
    Equation,
}

impl Method {
    /// In the order in which they get their first turn.
    pub(crate) const ALL: [Self; 3] = [Self::Diagrams, Self::Equation, Self::Search];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Search => "search",
            Self::Diagrams => "diagrams",
            Self::Equation => "equation",
        }
    }

    /// Answers what it can. It fails if a limit kept it from doing all it could.
    pub(super) fn run(self, task: &Task<'_>) -> Result<(), Limit> {
        match self {
            Self::Search => search::run(task),
            Self::Diagrams => diagrams::run(task),
            Self::Equation => equation::run(task),
        }
    }
}
