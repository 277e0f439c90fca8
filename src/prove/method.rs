//! The ways to answer a query.

use super::search;
use super::task::Task;
use crate::budget::Limit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Search,
}

impl Method {
    /// In the order in which they get their first turn.
    pub(crate) const ALL: [Self; 1] = [Self::Search];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Search => "search",
        }
    }

    /// Answers what it can. It fails if a limit kept it from doing all it could.
    pub(super) fn run(self, task: &Task<'_>) -> Result<(), Limit> {
        match self {
            Self::Search => search::run(task),
        }
    }
}
