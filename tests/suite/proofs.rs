//! `pnetc prove` on nets that are too large to list, and on real nets with known verdicts.

use std::collections::BTreeMap;
use std::process::Command;

use serde_json::Value;

use crate::corpus::table;
use crate::harness::{Desk, PNETC, project};

/// The entries for some claims about `net.pnet`.
fn prove(desk: &Desk, flags: &str, claims: &[&str]) -> Vec<Value> {
    let mut command = Command::new(PNETC);
    command.args(["prove", "net.pnet", "--json"]).args(flags.split_whitespace());
    command.args(claims.iter().flat_map(|claim| ["--assert", claim]));
    desk.run(&mut command).json()["assertions"].as_array().unwrap().clone()
}

fn verdicts(entries: &[Value]) -> Vec<Option<bool>> {
    entries.iter().map(|entry| entry["holds"].as_bool()).collect()
}

fn length(entry: &Value) -> usize {
    entry["trace"].as_array().unwrap().len()
}

/// Forty branches side by side, each of which may redo its task: 3^40 markings.
const BRANCHES: &str = "
    place start = 1, end, todo[0..40], doing[0..40], done[0..40];
    transition split: start -> todo[0..40];
    for i in 0..40 {
        transition work[i]: todo[i] -> doing[i];
        transition redo[i]: doing[i] -> todo[i];
        transition accept[i]: doing[i] -> done[i];
    }
    transition join: done[0..40] -> end;
    final end;";

#[test]
fn each_method_answers_where_plain_search_cannot() {
    let desk = Desk::with(BRANCHES);
    let cases = [
        ("reduction", "sound", true),
        ("reduction", "join follows split", true),
        ("stubborn", "always possibly (end or deadlock)", true),
        ("best-first", "never (end and doing[7])", true),
        ("best-first", "accept[3] before join", true),
        ("walk", "never tokens(done[0..40]) >= 39", false),
        ("depth-first", "possibly (end and (AX false))", true),
    ];
    for (method, claim, holds) in cases {
        let entries = prove(&desk, &format!("--method {method}"), &[claim]);
        assert_eq!((verdicts(&entries), entries[0]["method"].as_str()), (vec![Some(holds)], Some(method)), "{claim}");
        assert_eq!(verdicts(&prove(&desk, "--method search --max-states 5000", &[claim])), [None], "{claim}");
    }
}

#[test]
fn a_run_has_no_step_to_spare_whoever_found_it() {
    let desk = Desk::with(BRANCHES);
    for method in ["walk", "best-first", "reduction"] {
        let entries = prove(&desk, &format!("--method {method}"), &["never (done[0] and done[1] and done[2])"]);
        assert_eq!(length(&entries[0]), 7, "{method}");
    }
}

#[test]
fn the_step_that_loses_the_end_is_blamed_whoever_found_it() {
    let desk = Desk::with(format!("{BRANCHES} place lost; transition drop: doing[5] -> lost;"));
    for method in ["walk", "stubborn", "reduction"] {
        let entries = prove(&desk, &format!("--method {method}"), &["always possibly final"]);
        assert_eq!(entries[0]["trace"].as_array().unwrap().last().unwrap(), "drop", "{method}");
    }
}

#[test]
fn a_long_workflow_is_sound_until_an_arc_is_moved() {
    let net = |moved: &str| {
        format!(
            "place start = 1, open[0..=2000];
            transition begin: start -> open[0];
            for b in 0..2000 {{
                place left[b], right[b], left_done[b], right_done[b], joined[b];
                transition fork[b]: open[b] -> left[b], right[b];
                transition one[b]: left[b] -> left_done[b];
                transition other[b]: right[b] -> if b == 1500 {{ {moved}[b] }} else {{ right_done[b] }};
                transition join[b]: left_done[b], right_done[b] -> joined[b];
                transition redo[b]: joined[b] -> open[b];
                transition next[b]: joined[b] -> open[b + 1];
            }}
            final open[2000];"
        )
    };
    let sound = |moved| prove(&Desk::with(net(moved)), "--max-states 100", &["sound"]).remove(0);
    assert_eq!(sound("right_done")["holds"], true);
    assert_eq!(sound("left_done")["marking"], serde_json::json!({ "left_done[1500]": 2 }));
}

#[test]
fn many_philosophers_eat_apart_and_can_starve() {
    let entries = Desk::new().pnetc("prove samples/philosophers.pnet -D N=100 --json").exits(0).json();
    assert_eq!(length(entries["assertions"].as_array().unwrap().last().unwrap()), 100);
}

#[test]
fn one_thread_gives_the_same_bytes_every_time() {
    let desk = Desk::new();
    let run = || desk.pnetc("prove samples/philosophers.pnet -D N=30 --json --threads 1").ok();
    let first = run();
    (0..3).for_each(|_| assert_eq!(run(), first));
}

/// It halts if the Collatz sequence of some number comes round without 1, which no method here can rule out.
const COLLATZ: &str = "
    place choosing = 1, halving, copying, tripling, n = 2, half;
    transition more: read choosing -> n;
    transition go: choosing -> halving;
    transition halve: read halving, 2*n -> half;
    transition even: halving, not n -> copying;
    transition odd: halving, n, not 2*n, read half -> tripling, 4*n;
    transition copy: read copying, half -> n;
    transition triple: read tripling, half -> 6*n;
    transition copied: copying, not half -> halving;
    transition tripled: tripling, not half -> halving;";

#[test]
fn every_limit_ends_in_unknown() {
    let desk = Desk::with(COLLATZ);
    for limit in ["--max-states 2000", "--max-states 2000 --threads 1", "--timeout 0.5"] {
        let entries = prove(&desk, limit, &["always possibly deadlock", "possibly tripling"]);
        assert_eq!(verdicts(&entries), [None, Some(true)], "{limit}");
    }
}

/// Proves the nets of a folder of the benchmarks, and returns how many verdicts there were. All must be right.
fn benchmark(folder: &str, flags: &str) -> usize {
    let desk = Desk::new();
    desk.run(Command::new("tar").arg("xzf").arg(project("../shared/benchmarks/benchmarks.tar.gz"))).ok();
    let table = desk.load("verdicts.tsv");
    let mut expected: BTreeMap<&str, BTreeMap<&str, Option<bool>>> = BTreeMap::new();
    for row in table.lines().filter(|row| row.starts_with(folder)) {
        let cells: Vec<_> = row.split('\t').collect();
        expected.entry(cells[0]).or_default().insert(cells[1], Some(cells[2] == "true"));
    }
    let outcome =
        desk.run(Command::new(PNETC).args(["prove", "--json"]).args(flags.split_whitespace()).args(expected.keys()));
    assert_eq!(outcome.stdout.lines().count(), expected.len());
    for (line, (file, expected)) in outcome.stdout.lines().zip(&expected) {
        let found: Value = serde_json::from_str(line).unwrap();
        let entries = found["assertions"].as_array().unwrap().iter();
        let found: BTreeMap<_, _> = entries.map(|it| (it["name"].as_str().unwrap(), it["holds"].as_bool())).collect();
        assert_eq!(&found, expected, "{file}");
    }
    expected.values().map(BTreeMap::len).sum()
}

#[test]
#[ignore = "needs the benchmarks in ../shared"]
fn corpus_of_small_contest_nets_gets_its_verdicts() {
    assert_eq!(benchmark("small/", ""), 1_020);
}

#[test]
#[ignore = "needs the benchmarks in ../shared"]
fn corpus_of_small_contest_nets_gets_its_verdicts_from_plain_search() {
    assert_eq!(benchmark("small/", "--method search"), 1_020);
}

#[test]
#[ignore = "needs the benchmarks in ../shared"]
fn corpus_of_business_processes_gets_its_verdicts() {
    assert_eq!(benchmark("business/", ""), 1_611);
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn corpus_of_mined_nets_is_sound_or_unsound() {
    let desk = Desk::new();
    for row in table("expected.tsv").iter().filter(|row| row.get("file").starts_with("pnml/mined/")) {
        let holds =
            |flags: &str| row.pnetc(&desk, &format!("prove --json{flags}")).json()["assertions"][0]["holds"].as_bool();
        assert!(holds("").is_some());
        assert_eq!(holds(""), holds(" --method search"));
        // The inductive miner builds only sound nets.
        assert!(holds("") == Some(true) || !row.get("file").contains("inductive"));
    }
}
