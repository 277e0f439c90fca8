//! Seeded property tests that need the IRs. Tests of text in and text out are in `tests/`.

mod diagrams;
mod encodings;
mod formats;
mod optimiser;
mod paper;
mod prover;
pub(crate) mod random;
mod sabotage;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestCaseResult, TestRng, TestRunner};

pub(crate) use random::{lts, random_pair};

use crate::budget::Budget;
use crate::compile::translate;
use crate::lts::Lts;
use crate::options::Equivalence;
use crate::verify::{Verdict, Verifier, decide};
use crate::{Diagnostics, Encoding, MessageFormat, Net, Options, ReadOptions, Source};

/// Runs `test` on so many cases that it does not reject, the same ones every time.
pub(crate) fn check<S: Strategy>(cases: u32, strategy: S, test: impl Fn(S::Value) -> TestCaseResult) {
    let config = Config { cases, max_global_rejects: 20 * cases, failure_persistence: None, ..Config::default() };
    let mut runner = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    if let Err(failure) = runner.run(&strategy, test) {
        panic!("{failure}");
    }
}

pub(crate) fn net(text: &str) -> Net {
    let (source, mut diagnostics) = (Source::new("test.pnet", text), Diagnostics::default());
    let net = crate::read(&source, &ReadOptions::default(), &mut diagnostics);
    net.unwrap_or_else(|_| panic!("{text}\n{}", diagnostics.render(&source, MessageFormat::Short)))
}

fn options(encoding: Encoding) -> Options {
    Options { encoding, ..Options::default() }
}

fn verifier() -> Verifier<'static> {
    static BUDGET: std::sync::LazyLock<Budget> = std::sync::LazyLock::new(|| Budget::new(Some(4_000)));
    Verifier::new(&BUDGET)
}

fn equivalent(first: Lts, second: &Lts, equivalence: Equivalence) -> bool {
    matches!(decide(first, second, equivalence).unwrap(), Verdict::Equivalent)
}

/// What `pnetc verify` decides. It rejects a case that is unbounded, large, or too dull to count.
fn verify(net: &Net, options: &Options, equivalence: Equivalence) -> Result<bool, TestCaseError> {
    let mut verifier = verifier();
    let first = verifier.of_net(net).map_err(|_| TestCaseError::reject("unbounded or large"))?;
    prop_assume!((3..200).contains(&first.len()));
    let mut diagnostics = Diagnostics::default();
    let program = translate(net.clone(), options, verifier.budget, &mut diagnostics);
    let program = program.map_err(|_| diagnostics.to_vec().into_iter().find(|it| it.code().starts_with('E')).unwrap());
    let second = program.and_then(|program| verifier.of_program(&program)).map_err(|failure| {
        assert!(["E0403", "E0406"].contains(&failure.code()), "only its size keeps a bounded net from a verdict");
        TestCaseError::reject("large")
    })?;
    Ok(equivalent(first, &second, equivalence))
}
