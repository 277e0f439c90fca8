//! Decision diagrams and the state equation agree with listing the markings.
