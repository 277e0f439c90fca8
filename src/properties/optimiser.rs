//! `-O` keeps what it promises, on random nets.
