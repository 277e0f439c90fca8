//! What the fuzzers in `.ci/fuzz` run. Beyond not panicking, each checks what it can.

use std::io::sink;

use crate::budget::Budget;
use crate::classify::with_implied_final;
use crate::draw::{Picture, dot};
use crate::formats::Format;
use crate::options::Equivalence;
use crate::pnet::ClaimReader;
use crate::pnet::lexer::tokens;
use crate::prove::{self, Doubt, Method, Settings};
use crate::read::{Hiding, check_decoding};
use crate::round_trip::check_round_trip;
use crate::verify::{Verdict, Verifier, decide};
use crate::{Diagnostics, Encoding, MessageFormat, Net, Options, ReadOptions, Source, Target, pnet};

const STATES: u32 = 200;

/// Reads a net in any format, and takes a small one through every stage.
pub fn net(bytes: &[u8]) {
    with_source(bytes, |source, diagnostics| {
        let Ok(net) = crate::read(source, &ReadOptions::default(), diagnostics) else { return };
        let weights = net.inputs.items().iter().chain(net.outputs.items()).map(|arc| u64::from(arc.weight));
        if net.element_count() as u64 + net.token_count() + weights.sum::<u64>() > 200 {
            return;
        }
        for format in Format::ALL {
            check_round_trip(&net, format, diagnostics);
        }
        dot::write(&Picture::of(&net), &mut sink()).unwrap();
        crate::classify(&net);

        let choice = bytes.len();
        prove_twice(&net, choice, diagnostics);
        let (encoding, target) = (Encoding::ALL[choice % 4], Target::ALL[choice % 3]);
        let options = Options {
            encoding,
            target,
            static_row: choice % 5 == 0,
            optimise: choice % 7 < 3,
            max_arbiter: 32,
            max_states: Some(STATES),
            ..Options::default()
        };
        let Ok(program) = crate::compile(net.clone(), &options, diagnostics) else { return };
        program.write(&mut sink()).unwrap();
        let budget = Budget::new(Some(STATES));
        let mut verifier = Verifier::new(&budget);
        if let (Ok(first), Ok(second)) = (verifier.of_net(&net), verifier.of_program(&program)) {
            assert!(matches!(decide(first, &second, program.promise()), Ok(Verdict::Equivalent)));
        }
    });
}

/// Plain search and one other method must agree wherever both answer.
fn prove_twice(net: &Net, choice: usize, diagnostics: &mut Diagnostics) {
    let (net, budget) = (&with_implied_final(net.clone()), &Budget::new(Some(STATES)));
    let assertions = &net.assertions[..net.assertions.len().min(8)];
    let [plain, other] = [Method::Search, Method::ALL[choice % Method::ALL.len()]].map(|method| {
        let outcomes =
            prove::prove(net, assertions, Settings { method: Some(method), threads: None }, budget, |_, _| {});
        prove::report(net, assertions, &outcomes, diagnostics);
        outcomes
    });
    for (plain, other) in plain.iter().zip(&other) {
        assert!(!matches!(other.verdict, prove::Verdict::Unknown(Doubt::BadRun(_))));
        assert!(plain.verdict.holds().zip(other.verdict.holds()).is_none_or(|(plain, other)| plain == other));
    }
}

/// Formats twice.
pub fn format(bytes: &[u8]) {
    with_source(bytes, |source, diagnostics| {
        let Ok(once) = pnet::formatted(source, diagnostics) else { return };
        let comments = |text| tokens(text).filter(|(token, _)| token.is_comment()).count();
        assert_eq!(comments(&once), comments(source.text()));
        assert_eq!(pnet::formatted(&Source::verbatim("once", once.clone()), diagnostics), Ok(once));
    });
}

/// As [`net`], for a text that is taken for LoLA.
pub fn lola(bytes: &[u8]) {
    net_in(Format::Lola, bytes);
}

/// As [`net`], for a text that is taken for Tina.
pub fn tina(bytes: &[u8]) {
    net_in(Format::Tina, bytes);
}

fn net_in(format: Format, bytes: &[u8]) {
    if crate::formats::detect(&Source::new("fuzz", bytes)).is_ok_and(|found| found == format) {
        net(bytes);
    }
}

/// Reads a claim as `--assert` does. What we write of it must say the same, there and in a file.
pub fn claim(bytes: &[u8]) {
    const NET: &str = r#"const N = 2; place p[0..N] = 1, q max 2, "a b", always, final;
        for i in 0..N { transition t[i] as go: p[i], not 2*q -> q; }
        transition u as tau: q -> "a b"; transition live: "a b" -> always, final; final always;"#;
    with_source(bytes, |source, diagnostics| {
        let mut net = reread(NET.as_bytes());
        let reader = ClaimReader::new(&net);
        let Ok(assertion) = reader.read(source, &net, diagnostics) else { return };
        let again = reader.read(&Source::verbatim("again", assertion.text.clone()), &net, &mut Diagnostics::default());
        assert_eq!(again.map(|again| again.claim), Ok(assertion.claim.clone()), "{}", assertion.text);
        net.assertions.push(assertion);
        for format in [Format::Pnet, Format::Pnml] {
            check_round_trip(&net, format, &mut Diagnostics::default());
        }
        prove_twice(&net, bytes.len(), &mut Diagnostics::default());
    });
}

/// Compares an `.aut` file with a net, and with itself.
pub fn aut(bytes: &[u8]) {
    with_source(bytes, |source, diagnostics| {
        let net = reread(include_bytes!("../samples/door.pnet"));
        let budget = Budget::new(Some(STATES));
        let mut verifier = Verifier::new(&budget);
        let lts = check_decoding(source, diagnostics).and_then(|()| {
            verifier.of_aut(source, &net, &mut Hiding::new(&[])).map_err(|fault| diagnostics.reject(fault))
        });
        let Ok(lts) = lts else { return };
        for equivalence in Equivalence::ALL {
            assert!(matches!(decide(lts.clone(), &lts, equivalence), Ok(Verdict::Equivalent)));
            assert!(!matches!(decide(verifier.of_net(&net).unwrap(), &lts, equivalence), Ok(Verdict::Different(None))));
        }
    });
}

fn with_source(bytes: &[u8], work: impl FnOnce(&Source, &mut Diagnostics)) {
    let (source, mut diagnostics) = (Source::new("fuzz", bytes), Diagnostics::default());
    work(&source, &mut diagnostics);
    for format in MessageFormat::ALL {
        diagnostics.render(&source, format);
    }
}

fn reread(bytes: &[u8]) -> Net {
    crate::read(&Source::new("fuzz", bytes), &ReadOptions::default(), &mut Diagnostics::default()).unwrap()
}
