//! `cargo bench`: runs pnetc and its baselines side by side, and prints ratios.
//! `cargo bench -- compile`, `-- shapes` or `-- states` runs one part.
#![allow(clippy::disallowed_methods)]

mod nets;
mod stopwatch;

use stopwatch::Stopwatch;

type Part = fn(&Stopwatch);
type Shape = fn(usize) -> String;

fn main() {
    // `cargo test --all-targets` starts this too, unoptimised and without the flag.
    if std::env::args().all(|argument| argument != "--bench") {
        return;
    }
    let wanted: Vec<_> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let parts: [(&str, Part); 3] = [("compile", compile), ("shapes", shapes), ("states", states)];
    println!("{:<58}{:>10}{:>10}{:>8}  target", "", "pnetc", "against", "ratio");
    for (_, part) in parts.iter().filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|wanted| wanted == name)) {
        part(&Stopwatch::new());
        println!();
    }
}

fn compile(watch: &Stopwatch) {
    for (file, transitions) in [("small.pnet", 10_000), ("usual.pnet", 100_000), ("large.pnet", 1_000_000)] {
        watch.save(file, &nets::usual(transitions));
    }
    watch.save("wide.pnet", &nets::fork_and_join(100_000));
    watch.run("pnetc convert usual.pnet -o usual.pnml", 0);
    let commands = [
        "pnetc compile small.pnet -o out",
        "pnetc compile usual.pnet -o out",
        "xmllint --noout usual.pnml",
        "pnetc compile usual.pnml -o out",
        "pnetc compile wide.pnet -o out",
        "pnetc compile large.pnet -o out",
    ];
    let [small, usual, xmllint, pnml, wide, large] = watch.race(commands, 0);
    row("usual net from .pnet / xmllint", usual, xmllint, 0.33);
    row("usual net from PNML / xmllint", pnml, xmllint, 0.7);
    row("fork and join of 100,000 / usual net", wide, usual, 4.0);
    row("usual net / 10,000 transitions", usual, small, 13.0);
    row("1,000,000 transitions / usual net", large, usual, 13.0);
    watch.run("pnetc convert large.pnet -o large.pnml", 0);
    for file in ["large.pnet", "large.pnml"] {
        match watch.memory(&format!("pnetc compile {file} -o out")) {
            Some(peak) => println!(
                "{:<58}{peak:>6.0} MiB{:18}  {}",
                format!("1,000,000 transitions, peak memory, {file}"),
                "",
                verdict(peak, 1024.0)
            ),
            None => println!("peak memory: not measured, because GNU time is not installed"),
        }
    }
}

fn shapes(watch: &Stopwatch) {
    let shapes: [(&str, Shape, i32); 6] = [
        ("usual net", nets::usual, 0),
        ("fork and join", nets::fork_and_join, 0),
        ("choices at one place", nets::choices, 0),
        ("chain", nets::chain, 0),
        ("labels that clash", nets::clashing_labels, 0),
        ("a fault on every line", nets::faults, 1),
    ];
    for (name, shape, exit_code) in shapes {
        watch.save("small.pnet", &shape(10_000));
        watch.save("large.pnet", &shape(100_000));
        for target in ["mcrl2", "mcrl2-ccs", "cwb"].into_iter().take(if exit_code == 0 { 3 } else { 1 }) {
            let [large, small] =
                ["large", "small"].map(|size| format!("pnetc compile {size}.pnet --to {target} -o out"));
            let [large, small] = watch.race([&large, &small], exit_code);
            row(&format!("{name}, {target}: 100,000 / 10,000"), large, small, 13.0);
        }
    }
}

fn states(watch: &Stopwatch) {
    for (file, text, states) in [("pool.pnet", nets::SWIMMING_POOL, "89,621"), ("kanban.pnet", nets::KANBAN, "58,400")]
    {
        watch.save(file, text);
        let found = watch.run(&format!("pnetc explore {file}"), 0).expect("pnetc is built").stdout;
        assert!(String::from_utf8_lossy(&found).contains(states), "{file} is not the contest's net");
    }
    for (net, encoding) in [("pool", "direct"), ("kanban", "direct"), ("kanban", "standard")] {
        watch.run(&format!("pnetc compile {net}.pnet --encoding {encoding} -o net.mcrl2"), 0);
        watch.run(&format!("txt2lps net.mcrl2 {net}-{encoding}.lps"), 0);
    }
    let [ours, lps2lts] = watch.race(["pnetc explore pool.pnet", "lps2lts pool-direct.lps"], 0);
    row("explore swimming pool / lps2lts", ours, lps2lts, 0.05);
    let commands = [
        "pnetc verify kanban.pnet",
        "lps2lts kanban-direct.lps net.aut",
        "lps2lts kanban-standard.lps process.aut",
        "ltscompare -edpbranching-bisim net.aut process.aut",
    ];
    let [ours, steps @ ..] = watch.race(commands, 0);
    row("verify Kanban / lps2lts twice and ltscompare", ours, steps.into_iter().sum(), 0.1);
}

fn row(what: &str, ours: Option<f64>, baseline: Option<f64>, target: f64) {
    let ours = ours.expect("pnetc is built");
    match baseline {
        Some(baseline) => println!(
            "{what:<58}{ours:>8.3} s{baseline:>8.3} s{:>8.3}  {}",
            ours / baseline,
            verdict(ours / baseline, target)
        ),
        None => println!("{what:<58}{ours:>8.3} s  not compared: the baseline is not installed"),
    }
}

fn verdict(figure: f64, target: f64) -> String {
    format!("{target:<5} {}", if figure <= target { "met" } else { "MISSED" })
}
