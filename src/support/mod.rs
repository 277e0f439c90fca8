//! Containers and text tools that know nothing about nets.

pub(crate) mod graph;
pub(crate) mod index_table;
pub(crate) mod layout;
pub(crate) mod memory;
pub(crate) mod overlap;
pub(crate) mod rows;
pub(crate) mod store;
pub(crate) mod symbols;
pub(crate) mod text;

/// Declares 32-bit indices that cannot be mixed up with one another.
macro_rules! indices {
    ($($(#[$doc:meta])* $name:ident;)+) => {$(
        index_vec::define_index_type! {
            $(#[$doc])*
            pub(crate) struct $name = u32;
        }
    )+};
}
pub(crate) use indices;
