//! An order of the places that keeps related ones close.
