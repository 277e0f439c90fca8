//! `cargo bench --bench prover`: runs `prove` and its peers side by side, and checks every verdict that is known.
//! `-- PART` runs one part, and `-- PART TEXT` only the nets with TEXT in their names.
//! The parts `workflow` and `family` make their own nets, and the others need those in `../shared`.
#![allow(clippy::disallowed_methods)]

mod claims;
mod lab;
#[expect(dead_code, reason = "the other nets are for the other benchmark")]
#[path = "../speed/nets.rs"]
mod nets;
mod peers;

use std::collections::BTreeMap;

use lab::{Lab, Time, Verdicts};

type Part = fn(&Lab);

fn main() {
    // `cargo test --all-targets` starts this too, unoptimised and without the flag.
    if std::env::args().all(|argument| argument != "--bench") {
        return;
    }
    let mut arguments = std::env::args().skip(1).filter(|argument| !argument.starts_with('-'));
    let (wanted, lab) = (arguments.next(), Lab::new(arguments.next().unwrap_or_default()));
    let parts: [(&str, Part); 8] = [
        ("business", business),
        ("large", large),
        ("quick", quick),
        ("methods", methods),
        ("listing", listing),
        ("corpus", corpus),
        ("workflow", workflow),
        ("family", family),
    ];
    for (name, part) in parts.iter().filter(|(name, _)| wanted.as_ref().is_none_or(|wanted| wanted == name)) {
        println!("{name}");
        part(&lab);
        println!();
    }
}

/// IBM's process models, beside LoLA.
fn business(lab: &Lab) {
    let (files, mut unknown, mut slowest) = (lab.benchmarks("business"), 0, Time::default());
    let (mut compared, mut ours, mut theirs) = (0, Time::default(), Time::default());
    for file in &files {
        let (verdicts, time) = lab.prove(file, &[]);
        assert_eq!(lab.wrong(file, &verdicts), 0, "{file}");
        unknown += verdicts.values().filter(|verdict| verdict.is_none()).count();
        slowest = slowest.max(time);
        if let Some((found, lola)) = peers::lola(lab, file, 3).filter(|(found, _)| found.len() == verdicts.len()) {
            assert_eq!(lab.wrong(file, &found), 0, "LoLA was asked something else about {file}");
            (compared, ours, theirs) = (compared + 1, ours + time, theirs + lola);
        }
    }
    row(&format!("unknown, on {} nets", files.len()), unknown, unknown == 0);
    row("slowest", slowest, slowest.wall < 1.0);
    if compared == 0 {
        return println!("  not compared: LoLA is not installed");
    }
    println!("  on the {compared} nets that LoLA finishes in 3 s: pnetc {ours}, LoLA {theirs}");
    ratio("pnetc / LoLA", ours, theirs, 0.25);
}

/// The contest's nets of over ten million markings.
fn large(lab: &Lab) {
    let mut counts: BTreeMap<_, (usize, usize)> = BTreeMap::new();
    for file in lab.benchmarks("large") {
        let (verdicts, time) = lab.prove(&file, &["--timeout", "60"]);
        assert_eq!(lab.wrong(&file, &verdicts), 0, "{file}");
        for (name, verdict) in &verdicts {
            let (known, all) = counts.entry(Kind::of(name)).or_default();
            (*known, *all) = (*known + usize::from(verdict.is_some()), *all + 1);
        }
        println!("  {file:<56}{} of {} in {time}", verdicts.values().flatten().count(), verdicts.len());
    }
    for (kind, (known, all)) in counts {
        let percent = if kind == Kind::Reachability { 97 } else { 80 };
        row(&format!("{kind:?}, at least {percent}%"), format!("{known} of {all}"), 100 * known >= percent * all);
    }
}

/// The same with 5 s. pnetc has all of a net's assertions to decide in that time, and verifypn only those that count.
fn quick(lab: &Lab) {
    let (mut ours, mut theirs) = (0, Some(0));
    for file in lab.benchmarks("large") {
        let count = |verdicts: &Verdicts| {
            verdicts.iter().filter(|(name, verdict)| Kind::of(name) == Kind::Reachability && verdict.is_some()).count()
        };
        let (verdicts, _) = lab.prove(&file, &["--timeout", "5"]);
        assert_eq!(lab.wrong(&file, &verdicts), 0, "{file}");
        let found = peers::verifypn(lab, &file, |name| Kind::of(name) == Kind::Reachability, 5);
        assert!(found.iter().all(|found| lab.wrong(&file, found) == 0), "verifypn was asked something else");
        let (own, other) = (count(&verdicts), found.as_ref().map(count));
        println!("  {file:<56}pnetc {own}{}", other.map_or(String::new(), |other| format!(", verifypn {other}")));
        (ours, theirs) = (ours + own, theirs.zip(other).map(|(sum, other)| sum + other));
    }
    match theirs {
        Some(theirs) => row("reachability answers, against verifypn's", format!("{ours} to {theirs}"), ours > theirs),
        None => println!("  {ours} reachability answers, not compared: verifypn is not installed"),
    }
}

/// What each method decides alone, in 5 s for each net.
fn methods(lab: &Lab) {
    let files = lab.benchmarks("large");
    for method in ["search", "walk", "best-first", "depth-first", "stubborn", "reduction", "equation", "diagrams"] {
        let mut counts: BTreeMap<_, usize> = BTreeMap::new();
        for file in &files {
            let (verdicts, _) = lab.prove(file, &["--timeout", "5", "--method", method]);
            assert_eq!(lab.wrong(file, &verdicts), 0, "{method} on {file}");
            verdicts.iter().for_each(|(name, it)| *counts.entry(Kind::of(name)).or_default() += it.iter().count());
        }
        println!("  {method:<14}{counts:?}");
    }
}

/// All of a net's assertions, beside only listing its 2.5 million markings.
fn listing(lab: &Lab) {
    for file in lab.benchmarks("small").iter().filter(|file| file.contains("Kanban")) {
        let (_, explore) = lab.pnetc(&["explore", file]);
        for (what, flags) in [("prove", &[][..]), ("plain search", &["--method", "search"])] {
            let (verdicts, time) = lab.prove(file, flags);
            assert!(verdicts.values().all(Option::is_some) && lab.wrong(file, &verdicts) == 0);
            ratio(&format!("{what} / explore"), time, explore, 5.0);
        }
    }
}

/// `sound` on every real net that has a final marking.
fn corpus(lab: &Lab) {
    let (mut count, mut slowest) = (0, (Time::default(), String::new()));
    for file in lab.corpus() {
        let (report, time) = lab.pnetc(&["prove", &file, "--assert", "sound", "--json", "--timeout", "10"]);
        match lab::verdicts(&report).get("sound") {
            Some(Some(_)) => count += 1,
            // Without a final marking that is an error, and with one it is a warning.
            Some(None) if report.status.code() == Some(3) => row(&file, "unknown", false),
            _ => continue,
        }
        if time.wall > slowest.0.wall {
            slowest = (time, file);
        }
    }
    println!("  {count} nets are decided; the slowest is {}", slowest.1);
    row("slowest", slowest.0, slowest.0.wall < 1.0);
}

/// `sound` beside `compile`, on the other benchmark's usual net.
fn workflow(lab: &Lab) {
    let mut before = None;
    for transitions in [100_000, 1_000_000].into_iter().filter(|size| lab.is_wanted(&format!("{size}.pnet"))) {
        let (net, block) = (nets::usual(transitions) + &format!("final open{};", transitions / 8), transitions / 16);
        // One task of the middle block reports the end of another.
        let moved = net.replace(&format!("todo{block}_0 -> done{block}_0"), &format!("todo{block}_0 -> done{block}_1"));
        let [unsound, sound] = [(moved, false), (net, true)].map(|(text, is_sound)| {
            lab.save("net.pnet", &text);
            let (verdicts, time) = lab.prove("net.pnet", &["--assert", "sound"]);
            assert_eq!(verdicts["sound"], Some(is_sound));
            time
        });
        let (_, compile) = lab.pnetc(&["compile", "net.pnet", "-o", "out"]);
        println!("  {transitions} transitions: compile {compile}, sound {sound}, unsound {unsound}");
        ratio("sound / compile", sound, compile, 10.0);
        ratio("unsound / compile", unsound, compile, 10.0);
        before.replace(sound).inspect(|&before| ratio("sound / at a tenth of the size", sound, before, 13.0));
    }
}

/// The sample's deadlock, and that no two neighbours eat at once.
fn family(lab: &Lab) {
    lab.save("philosophers.pnet", include_str!("../../samples/philosophers.pnet"));
    let (verdicts, time) = lab.prove("philosophers.pnet", &["-D", "N=1000", "--timeout", "60"]);
    assert!(verdicts.values().all(|&verdict| verdict != Some(false)));
    let known = verdicts.values().flatten().count();
    row(
        &format!("1,000 philosophers, {known} of {}", verdicts.len()),
        time,
        known == verdicts.len() && time.wall < 10.0,
    );
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Reachability,
    Ctl,
    Global,
}

impl Kind {
    fn of(assertion: &str) -> Self {
        match assertion.trim_end_matches(char::is_numeric) {
            "RC" | "RF" => Kind::Reachability,
            "CTLC" | "CTLF" => Kind::Ctl,
            _ => Kind::Global,
        }
    }
}

fn ratio(what: &str, ours: Time, theirs: Time, target: f64) {
    let (wall, processor) = (ours.wall / theirs.wall, ours.processor / theirs.processor);
    row(&format!("{what}, at most {target}"), format!("{wall:.2} ({processor:.2} on the processor)"), wall <= target);
}

fn row(what: &str, figure: impl ToString, is_met: bool) {
    println!("  {what:<56}{:<40}{}", figure.to_string(), if is_met { "met" } else { "MISSED" });
}
