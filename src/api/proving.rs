//! Asserts claims, and decides them.

use super::{Run, with_finals};
use crate::budget::{Budget, Limit};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::net::Net;
use crate::net::claim::Assertion;
use crate::pnet::ClaimReader;
use crate::prove::{self as prover, Doubt, Settings, default_assertions, explain};
use crate::source::Source;
use crate::support::text::quote;

impl Net {
    /// Adds assertions, each as it would stand after `assert` in a `.pnet` file.
    ///
    /// # Errors
    ///
    /// A claim does not parse, names what the net lacks, or has the name of another. Then none is added.
    ///
    /// ```
    /// let mut net: pnetc::Net = "place off = 1, on; transition up: off -> on;".parse()?;
    /// net.assert(["sound", "dark: possibly not on"])?;
    /// assert_eq!(net.assert(["never of"]).unwrap_err().message(), "unknown place `of`");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn assert(&mut self, claims: impl IntoIterator<Item = impl Into<String>>) -> Result<(), Diagnostic> {
        let reader = ClaimReader::new(self);
        let read =
            |claim: String| Diagnostics::first_error(|all| reader.read(&Source::verbatim("claim", claim), self, all));
        let added = claims.into_iter().map(|claim| read(claim.into())).collect::<Result<Vec<_>, _>>()?;
        let mut names = foldhash::HashSet::default();
        let mut named = self.assertions.iter().chain(&added).filter_map(|assertion| assertion.name.as_deref());
        if let Some(name) = named.find(|&name| !names.insert(name)) {
            return Err(Diagnostic::new(Code::DeclaredTwice, format!("assertion {} is declared twice", quote(name))));
        }
        drop(named);
        self.assertions.extend(added);
        Ok(())
    }
}

/// Decides the net's assertions, in their order, on as many cores as it takes.
///
/// A net that asserts nothing is checked for `sound`, or without a final marking for `deadlock_free` and `bounded`.
///
/// ```
/// use pnetc::{Budget, Verdict};
///
/// let mut net: pnetc::Net = "place off = 1, on; transition up: off -> on;".parse()?;
/// net.assert(["possibly on", "reversible"])?;
/// let verdicts: Vec<_> = pnetc::prove(&net, &Budget::default()).iter().map(|it| it.verdict).collect();
/// assert_eq!(verdicts, [Verdict::Holds, Verdict::Fails]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn prove(net: &Net, budget: &Budget) -> Vec<Outcome> {
    let net = &*with_finals(net);
    let assertions = if net.assertions.is_empty() { &default_assertions(net) } else { &net.assertions };
    let outcomes = prover::prove(net, assertions, Settings::default(), budget, |_, _| {});
    assertions.iter().zip(&outcomes).map(|(assertion, outcome)| Outcome::new(net, assertion, outcome)).collect()
}

/// What became of one assertion.
///
/// ```
/// let net: pnetc::Net = "place p = 1, q; transition t: p -> 2*q; assert safe;".parse()?;
/// let outcome = pnetc::prove(&net, &pnetc::Budget::default()).remove(0);
/// assert_eq!(outcome.run.unwrap().steps.len(), 1);
/// assert_eq!(outcome.explanation.unwrap().message(), "`safe` fails: `q` holds 2 tokens after `t`");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The assertion's name, or else its text.
    pub name: String,
    /// The answer.
    pub verdict: Verdict,
    /// One that shows the verdict, where one can. It has been replayed by the plain firing rule.
    pub run: Option<Run>,
    /// Unless it holds: what went wrong, or why there is no verdict.
    pub explanation: Option<Diagnostic>,
}

/// The answer to an assertion.
///
/// ```
/// use pnetc::{Budget, Limit, Verdict};
///
/// let net: pnetc::Net = "place p = 9; transition t: p -> ; assert live;".parse()?;
/// let budget = Budget::default();
/// budget.cancel();
/// assert_eq!(pnetc::prove(&net, &budget)[0].verdict, Verdict::Unknown(Some(Limit::Cancelled)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verdict {
    /// It is true of the net.
    Holds,
    /// It is false.
    Fails,
    /// Neither was shown. With the limit that ended the work, if that is the reason.
    Unknown(Option<Limit>),
}

impl Outcome {
    fn new(net: &Net, assertion: &Assertion, outcome: &prover::Outcome) -> Self {
        let verdict = match outcome.verdict {
            prover::Verdict::Holds => Verdict::Holds,
            prover::Verdict::Fails => Verdict::Fails,
            prover::Verdict::Unknown(Doubt::Exhausted { exhausted, .. }) => Verdict::Unknown(Some(exhausted.limit)),
            prover::Verdict::Unknown(_) => Verdict::Unknown(None),
        };
        let run = outcome.telling_run().map(|run| Run::new(net, &run.steps, &run.marking, run.cycle.as_deref()));
        Outcome { name: assertion.title().to_owned(), verdict, run, explanation: explain(net, assertion, outcome) }
    }
}
