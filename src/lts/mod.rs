//! Labelled transition systems: those of a net, of a process and of an `.aut` file, and whether
//! two of them behave alike.

mod alphabet;
pub(crate) mod aut;
mod bisimulation;
mod exploration;
mod marking_graph;
mod markings;
mod moves;
mod navigator;
mod packing;
mod search;
mod semantics;

pub(crate) use alphabet::{ActionId, Alphabet};
pub(crate) use bisimulation::{Comparison, Difference, Side, classes, compare};
pub(crate) use exploration::{Exploration, Stop};
pub(crate) use marking_graph::MarkingGraph;
pub(crate) use markings::{explore, explore_with_edges};
pub(crate) use moves::Moves;
pub(crate) use navigator::Navigator;
pub(crate) use semantics::{of_counters, of_process};

use crate::support::rows::Rows;

crate::support::indices! {
    StateId;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Edge<A = ActionId> {
    pub(crate) action: A,
    pub(crate) target: StateId,
}

/// The edges that leave each state. The first state is the initial one.
pub(crate) type Lts<A = ActionId> = Rows<StateId, Edge<A>>;
