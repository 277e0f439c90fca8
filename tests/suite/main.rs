//! Tests of the `pnetc` binary: text in, text out.
#![allow(clippy::disallowed_methods)]

mod assertions;
mod commands;
mod corpus;
mod diagnostics;
mod editor;
mod files;
mod formats;
mod formulas;
mod harness;
mod language;
mod library;
mod limits;
mod manual;
mod mcrl2;
mod optimiser;
mod page;
mod pictures;
mod pnml;
mod proofs;
mod releases;
mod targets;
mod verdicts;
