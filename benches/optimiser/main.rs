//! What `-O` gains.

fn main() {}
