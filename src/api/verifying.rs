//! Checks a translation.

use crate::budget::Budget;
use crate::compile::compile_within;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::net::Net;
use crate::options::{Equivalence, Options};
use crate::verify::{Verdict, Verifier, decide};

/// Compiles the net, executes what would be printed, and decides whether that behaves like the net.
///
/// # Errors
///
/// The net does not compile with these options, it is unbounded (`E0405`), or the budget ends (`E0406`).
///
/// ```
/// use pnetc::{Budget, Options};
///
/// let net: pnetc::Net = "place off = 1, on; transition up: off -> on;".parse()?;
/// assert!(pnetc::verify(&net, &Options::default(), &Budget::default())?.is_equivalent);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn verify(net: &Net, options: &Options, budget: &Budget) -> Result<Verification, Diagnostic> {
    let program = Diagnostics::first_error(|diagnostics| compile_within(net.clone(), options, budget, diagnostics))?;
    let (mut verifier, equivalence) = (Verifier::new(budget), program.promise());
    let (first, second) = (verifier.of_net(net)?, verifier.of_program(&program)?);
    let (net_states, process_states) = (first.len(), second.len());
    let is_equivalent = matches!(decide(first, &second, equivalence)?, Verdict::Equivalent);
    Ok(Verification { is_equivalent, equivalence, net_states, process_states })
}

/// What [`verify`] has found.
///
/// ```
/// let net: pnetc::Net = "place off = 1, on; transition up: off -> on;".parse()?;
/// let found = pnetc::verify(&net, &pnetc::Options::default(), &pnetc::Budget::default())?;
/// assert_eq!((found.net_states, found.process_states), (2, 2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verification {
    /// If it is false, pnetc has a fault, and `pnetc verify` shows where the two part.
    pub is_equivalent: bool,
    /// What the options promise, and so what was checked.
    pub equivalence: Equivalence,
    /// Reachable markings.
    pub net_states: usize,
    /// Reachable states of the compiled process.
    pub process_states: usize,
}
