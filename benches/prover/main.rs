//! `prove` beside its peers.

fn main() {}
