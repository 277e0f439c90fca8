//! The formats of other tools.

pub(crate) mod pnml;
