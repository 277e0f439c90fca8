//! What the fuzzers in `.ci/fuzz` run. Beyond not panicking, each checks what it can.

use std::io::sink;

use crate::budget::Budget;
use crate::draw::{Picture, dot};
use crate::formats::pnml;
use crate::options::Equivalence;
use crate::pnet::lexer::tokens;
use crate::read::{Hiding, check_decoding};
use crate::verify::{Verdict, Verifier, decide};
use crate::{Diagnostics, Encoding, MessageFormat, Net, Options, ReadOptions, Source, Target, pnet};

const STATES: u32 = 200;

/// Reads a net in either format, and takes a small one through every stage.
pub fn net(bytes: &[u8]) {
    with_source(bytes, |source, diagnostics| {
        let Ok(net) = crate::read(source, &ReadOptions::default(), diagnostics) else { return };
        let weights = net.inputs.items().iter().chain(net.outputs.items()).map(|arc| u64::from(arc.weight));
        if net.element_count() as u64 + net.token_count() + weights.sum::<u64>() > 200 {
            return;
        }
        let mut xml = Vec::new();
        pnml::write(&net, &mut xml).unwrap();
        assert_eq!(printed(&reread(&xml)), printed(&net));
        assert_eq!(printed(&reread(&printed(&net))), printed(&net));
        dot::write(&Picture::of(&net), &mut sink()).unwrap();
        crate::classify(&net);

        let choice = bytes.len();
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

/// Formats twice.
pub fn format(bytes: &[u8]) {
    with_source(bytes, |source, diagnostics| {
        let Ok(once) = pnet::formatted(source, diagnostics) else { return };
        let comments = |text| tokens(text).filter(|(token, _)| token.is_comment()).count();
        assert_eq!(comments(&once), comments(source.text()));
        assert_eq!(pnet::formatted(&Source::verbatim("once", once.clone()), diagnostics), Ok(once));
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

fn printed(net: &Net) -> Vec<u8> {
    let mut text = Vec::new();
    pnet::print(net, &mut text).unwrap();
    text
}
