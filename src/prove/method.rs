//! The ways to answer a query.

use super::task::Task;
use super::{depth_first, diagrams, equation, reduction, rounds, search, stubborn, walk};
use crate::budget::Limit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Search,
    Walk,
    BestFirst,
    DepthFirst,
    Stubborn,
    Reduction,
    Equation,
    Diagrams,
}

impl Method {
    /// In the order in which they get their first turn.
    pub(crate) const ALL: [Self; 8] = [
        Self::Diagrams,
        Self::Walk,
        Self::Equation,
        Self::BestFirst,
        Self::DepthFirst,
        Self::Stubborn,
        Self::Reduction,
        Self::Search,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Search => "search",
            Self::Walk => "walk",
            Self::BestFirst => "best-first",
            Self::DepthFirst => "depth-first",
            Self::Stubborn => "stubborn",
            Self::Reduction => "reduction",
            Self::Equation => "equation",
            Self::Diagrams => "diagrams",
        }
    }

    /// Answers what it can. It fails if a limit kept it from doing all it could.
    pub(super) fn run(self, task: &Task<'_>) -> Result<(), Limit> {
        match self {
            Self::Search => search::run(task),
            Self::Walk => rounds::bounded(task, walk::run),
            Self::BestFirst => rounds::bounded(task, stubborn::run_best_first),
            Self::DepthFirst => rounds::bounded(task, depth_first::run),
            Self::Stubborn => rounds::bounded(task, stubborn::run),
            Self::Reduction => rounds::bounded(task, reduction::run),
            Self::Equation => rounds::bounded(task, equation::run),
            Self::Diagrams => rounds::bounded(task, diagrams::run),
        }
    }

    /// The same, while all the others are at work too.
    pub(super) fn run_in_company(self, task: &Task<'_>) -> Result<(), Limit> {
        if self == Self::Reduction { rounds::bounded(task, reduction::run_in_company) } else { self.run(task) }
    }

    /// Whether `run` needs a larger stack than a caller may have.
    pub(super) fn recurses(self) -> bool {
        matches!(self, Self::Equation | Self::Diagrams)
    }
}
