//! The `.pnet` language: text → tokens → syntax tree → net, and back to text.

mod batches;
mod format;
mod hints;
pub(crate) mod lexer;
mod lower;
pub(crate) mod name;
mod parser;
mod print;
pub(crate) mod syntax;
mod syntax_error;
pub(crate) mod token;
mod tree_builder;
mod words;

pub(crate) use format::formatted;
pub(crate) use lower::{ClaimReader, lower, split_portable, unknown_override};
pub(crate) use parser::parse;
pub(crate) use print::{keyword, print};
