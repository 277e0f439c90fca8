//! What `-O` costs, and what it gains in the real mCRL2.
//!
//! `cargo bench --bench optimiser` times compiling. `-- states NET...` times `lps2lts` on those of the nets
//! that have 5,000 to 300,000 markings, and `-- symbolic NET...` counts the nets on which `lpsreach` finishes.
#![allow(clippy::disallowed_methods)]

mod checkers;
#[allow(dead_code, reason = "the other benchmark uses the rest")]
#[path = "../speed/nets.rs"]
mod nets;
#[allow(dead_code, reason = "the other benchmark uses the rest")]
#[path = "../speed/stopwatch.rs"]
mod stopwatch;

use stopwatch::Stopwatch;

fn main() {
    // `cargo test --all-targets` starts this too, unoptimised and without the flag.
    if std::env::args().all(|argument| argument != "--bench") {
        return;
    }
    let arguments: Vec<_> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    match arguments.split_first() {
        None => compile(&Stopwatch::new()),
        Some((part, nets)) if part == "states" => checkers::states(nets),
        Some((part, nets)) if part == "symbolic" => checkers::symbolic(nets),
        Some((part, _)) => panic!("`{part}` is neither `states` nor `symbolic`"),
    }
}

fn compile(watch: &Stopwatch) {
    watch.save("usual.pnet", &nets::usual(100_000));
    watch.save("large.pnet", &nets::usual(1_000_000));
    for target in ["cwb", "mcrl2"] {
        let [plain, usual, large] = ["usual.pnet", "usual.pnet -O", "large.pnet -O"]
            .map(|arguments| format!("pnetc compile {arguments} --to {target} -o out"));
        let [plain, usual, large] = watch.race([&plain, &usual, &large], 0).map(|it| it.expect("pnetc is built"));
        row(&format!("{target}: 100,000 transitions, with -O / without"), usual, plain, 10.0);
        row(&format!("{target}: with -O, 1,000,000 transitions / 100,000"), large, usual, 15.0);
    }
}

fn row(what: &str, ours: f64, baseline: f64, target: f64) {
    println!("{what:<54}{ours:>8.3} s{baseline:>8.3} s{:>8.2}  {}", ours / baseline, verdict(ours / baseline, target));
}

fn verdict(figure: f64, target: f64) -> String {
    format!("target {target}: {}", if figure <= target { "met" } else { "MISSED" })
}
