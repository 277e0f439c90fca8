//! Decision diagrams: every reachable marking at once, and CTL over them.
