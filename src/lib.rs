//! A compiler from Petri nets to CCS, for mCRL2 and the Concurrency Workbench.
//!
//! Build a [`Net`] with a [`NetBuilder`], or parse one. Then [`explore`] it, [`prove`] its assertions, or
//! [`verify`] its translation, each within a [`Budget`] that another thread can cancel.
//!
//! ```
//! use pnetc::{Budget, NetBuilder, Verdict};
//!
//! let mut builder = NetBuilder::new("order");
//! let [start, billed, end] = [("start", 1), ("billed", 0), ("end", 0)].map(|(name, tokens)| builder.place(name, tokens));
//! builder.transition("bill").input(start).output(billed);
//! builder.transition("ship").input(billed).output(end);
//! let rush = builder.transition("rush").label("ship").input(start).output(end).id();
//!
//! let mut net = builder.build()?;
//! net.assert(["bill before ship"])?;
//! let outcome = pnetc::prove(&net, &Budget::default()).remove(0);
//! assert_eq!((outcome.verdict, outcome.run.unwrap().steps), (Verdict::Fails, vec![rush]));
//! # Ok::<(), pnetc::Diagnostic>(())
//! ```
//!
//! The default feature `cli` adds the binary, with its language server and its page. A library user
//! wants `default-features = false`.
//!
//! [`read`] turns a [`Source`] into a [`Net`], and [`compile`] turns that into a [`Program`].
//! A stage that fails returns [`Rejected`], and leaves its reasons in the [`Diagnostics`].
//!
//! ```
//! use pnetc::{Diagnostics, Options, ReadOptions, Source, Target};
//!
//! let source = Source::new("lamp.pnet", "place off = 1, on; transition up: off -> on; transition down: on -> off;");
//! let mut diagnostics = Diagnostics::default();
//! let net = pnetc::read(&source, &ReadOptions::default(), &mut diagnostics)?;
//!
//! let mut options = Options::default();
//! options.target = Target::Cwb;
//! let mut text = Vec::new();
//! pnetc::compile(net, &options, &mut diagnostics)?.write(&mut text)?;
//! assert!(String::from_utf8(text)?.contains("agent X_off = up.X_on;"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The stages in between are [`classify`], [`reduce`] and [`encode`].
//!
//! ```
//! use pnetc::{Class, Diagnostics, MessageFormat, Options, ReadOptions, Source};
//!
//! let source = Source::new("n.pnet", "place p = 1, q = 1; transition a: p -> ; transition b: p, q -> ;");
//! let mut diagnostics = Diagnostics::default();
//! let net = pnetc::read(&source, &ReadOptions::default(), &mut diagnostics)?;
//! assert!(!pnetc::classify(&net).contains(&Class::GroupChoice));
//!
//! let mut options = Options::default();
//! assert!(pnetc::reduce(net.clone(), &options, &mut diagnostics).is_err());
//! assert!(diagnostics.render(&source, MessageFormat::Short).starts_with("n.pnet:1:59: error[E0301]"));
//!
//! options.encoding = pnetc::Encoding::Arbiter;
//! let reduced = pnetc::reduce(net, &options, &mut diagnostics)?;
//! assert!(pnetc::encode(&reduced).to_string().contains("X_a_holds_1_1 = a.X_a_holds_0_1 + b.X_a_holds_0_0;"));
//! # Ok::<(), pnetc::Rejected>(())
//! ```

#![warn(clippy::print_stdout, clippy::print_stderr)]
// The core also holds what only the binary calls. The default build finds what nothing does.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod analysis;
mod api;
mod backend;
mod budget;
mod capacity;
mod ccs;
mod classify;
#[cfg(feature = "cli")]
mod cli;
mod compile;
mod diagnostic;
#[cfg(feature = "cli")]
mod draw;
mod formats;
mod limits;
#[cfg(feature = "cli")]
mod lsp;
mod lts;
mod net;
mod optimise;
mod options;
mod pnet;
#[cfg(test)]
mod properties;
mod prove;
mod read;
mod reduce;
mod reduction;
#[cfg(any(test, fuzzing))]
mod round_trip;
#[cfg(feature = "cli")]
mod serve;
mod source;
mod support;
mod verify;

#[cfg(fuzzing)]
#[doc(hidden)]
pub mod fuzzing;

pub use api::{
    Arc, Exploration, Marking, NetBuilder, Outcome, Place, PlaceId, Run, Stop, Transition, TransitionBuilder,
    TransitionId, Verdict, Verification, explore, prove, verify,
};
pub use backend::Program;
pub use budget::{Budget, Limit};
pub use ccs::{Process, encode};
pub use classify::classify;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run as run_command_line;
pub use compile::compile;
pub use diagnostic::{Diagnostic, Diagnostics, MessageFormat, Rejected, Severity};
pub use formats::Format;
pub use net::{ArcKind, Class, Net};
pub use options::{Encoding, Equivalence, Options, Target};
pub use read::{ReadOptions, read};
pub use reduce::TwoTauNet;
pub use reduction::reduce;
pub use source::Source;
