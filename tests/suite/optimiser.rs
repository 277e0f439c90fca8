//! `-O`, from the text of a net to the text of its process. `src/optimise/tests.rs` has the passes on nets.

use crate::corpus::{self, Row};
use crate::harness::{Desk, TARGETS, transcript};
use crate::verdicts::bounded_samples;

/// The first line of the header and all that follows the header, below the short diagnostics.
fn optimised(text: &str, flags: &str) -> String {
    let desk = Desk::with(text);
    let outcome = desk.pnetc(&format!("compile net.pnet -O {flags} --message-format short")).exits(0);
    let (header, body) = outcome.stdout.split_once("\n\n").unwrap();
    format!("{}{}\n{body}", outcome.stderr, header.lines().next().unwrap())
}

/// As `optimised`, for a net on which `verify` can confirm the result.
fn verified(text: &str, flags: &str) -> String {
    let output = optimised(text, flags);
    let desk = Desk::with(text);
    desk.pnetc(&format!("verify net.pnet -O {}", flags.replace("--max-states 1", ""))).ok();
    output
}

fn prefixes(cwb: &str) -> usize {
    cwb.lines().filter(|line| !line.starts_with('*')).map(|line| line.matches('.').count()).sum()
}

#[test]
fn the_order_has_two_threads_by_either_route() {
    let (desk, equations) = (Desk::new(), |text: String| text.split_once("\n\n").unwrap().1.to_owned());
    let explored = desk.pnetc("compile samples/order.pnet -O --to cwb").says("2 processes, 9 states").ok();
    let unexplored =
        desk.pnetc("compile samples/order.pnet --optimize --to cwb --max-states 1").says("without exploring");
    assert_eq!(explored.matches("agent ").count(), 4);
    assert_eq!(equations(explored), equations(unexplored.ok()));
}

#[test]
fn each_step_towards_processes() {
    let cases = [
        "// Threads of different blocks share a process.
place p[0] = 1;
for i in 0..2 {
    place l[i], r[i], ld[i], rd[i], p[i + 1];
    transition fork[i] as tau: p[i] -> l[i], r[i];
    transition left[i]: l[i] -> ld[i]; transition right[i]: r[i] -> rd[i];
    transition join[i] as tau: ld[i], rd[i] -> p[i + 1];
}
transition done: p[2] -> ;",
        "// A silent choice that starts a thread is the handshake itself.
place p = 1, l, r; transition go as tau: p -> l, r; transition stop: p -> ; transition a: l -> ; transition b: r -> ;",
        "// Inert steps leave no prefix, but a silent loop stays.
place p = 1, q, r, s; transition t1 as tau: p -> q; transition a: q -> r; transition t2 as tau: r -> s; transition t3 as tau: s -> r;",
        "// States that behave alike are one.
place p = 1, q, r; transition a: p -> q; transition b: p -> r; transition c1 as c: q -> p; transition c2 as c: r -> p;",
        "// A conflict that no handshake can settle is one process.
place p = 1, q = 1, r; transition a: p, q -> r; transition b: q -> ; transition c: p -> ; transition d: r -> p, q;",
        "// A count is a state, and a dead transition leaves nothing.
place free = 2, used, never; transition take: free -> used; transition give: used -> free; transition x: never -> free;",
        "// Special arcs.
place off = 1, on, log max 2; transition up: off, not 2*log -> on, log; transition down: on -> off; transition wipe: read on, reset log -> ;",
        "// Nothing at all.
place p = 1, q; transition t: p, q -> ;",
    ];
    insta::assert_snapshot!(transcript(cases, |text| verified(text, "--to cwb")));
}

#[test]
fn tokens_that_nothing_takes_are_not_counted() {
    let text = optimised("place heap; transition tick: -> heap;", "--to cwb");
    assert!(text.contains("1 process, 1 state") && text.contains("= tick."), "{text}");
}

#[test]
fn resets_with_too_many_variants_give_a_state_for_each_marking() {
    let text = "place ready = 1, flag[0..30];
        transition raise: ready -> flag[0..30]; transition clear: flag[0], reset flag[0..30] -> ready;
        transition stop: ready -> ; transition idle: ready, flag[1] -> ;";
    Desk::with(text).pnetc("check net.pnet --encoding rollback").exits(1).says("E0401");
    assert!(verified(text, "--to cwb").contains("X_at_ready = raise.clear.X_at_ready + stop.0;"));
}

#[test]
fn each_step_towards_parameters() {
    let cases = [
        "// A thread is a number, and any other place a counter.
place idle = 1, busy, jobs = 3; transition start: idle, jobs -> busy; transition stop: busy -> idle;",
        "// An inhibitor arc on a thread, and a reset beside it.
place a = 1, b, c = 1, flag; transition ab: a -> b, flag; transition ba: b, reset flag -> a; transition look: c, not b -> c;",
        "// Inert steps and sinks go, unless the encoding is direct.
place p = 1, q, r, end; transition t as tau: p -> q; transition a: q -> r; transition b: r -> end;",
    ];
    let both = |text: &str| verified(text, "") + "\n" + &verified(text, "--encoding direct");
    insta::assert_snapshot!(transcript(cases, both));
}

/// Over 2,000 markings. One count is too high for a table, and one label has a table's name.
pub const COUNTERS: &str = "place a = 6, b, c = 6, d, e = 80, f;
    transition plus1: a -> b; transition back: b -> a; transition pair: 2*c -> d; transition part: d -> 2*c;
    transition go: e -> f; transition come: f -> e; transition never: 7*a -> ;";

#[test]
fn small_counts_in_a_large_net_are_looked_up() {
    insta::assert_snapshot!(verified(COUNTERS, ""));
}

#[test]
fn the_fallback_says_why_and_tidies() {
    let unbounded = "place ready = 1, made, goods, sold;
        transition make: ready -> made; transition hand as tau: made -> ready, goods;
        transition sell: goods -> sold; transition bill: sold -> ;";
    let crowded = "place p = 9, q; transition a: p -> q; transition b: q -> p;";
    insta::assert_snapshot!(optimised(unbounded, "--to cwb") + &optimised(crowded, "--to cwb --max-states 5"));
    let refused = Desk::with("place p, q = 1; transition g: -> p; transition a: p, q -> q; transition b: p -> ;");
    refused.pnetc("check net.pnet -O --to cwb").exits(1).says("N0603").says("E0301");
    refused.pnetc("check net.pnet -O --to cwb --encoding arbiter").exits(0).says("N0603");
}

#[test]
fn help_offers_the_optimiser_only_where_it_works() {
    let offers = |text: &str, target: &str, code: &str| {
        let desk = Desk::with(text);
        let is_offered = desk.pnetc(&format!("check net.pnet --to {target}")).says(code).stderr.contains("`-O`");
        let outcome = desk.pnetc(&format!("check net.pnet -O --to {target}"));
        assert_eq!(is_offered, outcome.code == 0 && outcome.stderr.is_empty(), "{text}");
        is_offered
    };
    let rivals = "place p = 1, q = 1; transition a: p, q -> ; transition b: q -> ;";
    let endless_rivals = &format!("{rivals} transition g: -> p;");
    assert!(offers(rivals, "cwb", "E0301") && offers(endless_rivals, "mcrl2", "E0301"));
    assert!(!offers(endless_rivals, "cwb", "E0301"));
    assert!(offers("place p = 2; transition a: 2*p -> ;", "cwb", "E0302"));
    assert!(offers("place p = 1; transition a: p -> ; transition b: not p -> p;", "cwb", "E0304"));
    let round = "place p = 1, l, r; transition fork: p -> l, r; transition join: l, r -> p;";
    assert!(offers(round, "cwb", "W0601") && offers(round, "mcrl2-ccs", "W0602"));
    assert!(!offers("place p = 1, q; transition a: p -> p, q; transition b: q -> ;", "cwb", "W0601"));
}

#[test]
fn it_needs_no_encoding() {
    let desk = Desk::with("encoding direct; place p = 1, q = 1; transition a: p, q -> ; transition b: q -> ;");
    desk.pnetc("compile net.pnet -O --to cwb").exits(0).says("1 process");
    desk.pnetc("compile net.pnet -O --to cwb --encoding direct").exits(2);
    desk.pnetc("compile net.pnet -O --static").exits(2).says("`--encoding auto`, or leave out `--static`");
    desk.pnetc("compile net.pnet -O --static --encoding auto").exits(0);
}

#[test]
fn every_bounded_sample_verifies_for_every_target() {
    let desk = Desk::new();
    for (sample, target) in bounded_samples().flat_map(|sample| TARGETS.map(|target| (sample.clone(), target))) {
        let verdict = desk.pnetc(&format!("verify {sample} -O --to {target} --json")).exits(0).json();
        let is_direct = target == "mcrl2" && desk.load(&sample).contains("encoding direct;");
        assert_eq!(verdict["equivalence"], if is_direct { "strong" } else { "dpbranching" });
        desk.pnetc(&format!("compile {sample} -O --to {target}")).says(&format!(", {} state", verdict["other_states"]));
    }
}

#[test]
fn long_and_wide_nets_stay_small_without_exploring() {
    let blocks = "place p[0] = 1; for i in 0..40 {
        place todo[i][0..3], done[i][0..3], joined[i], p[i + 1];
        transition fork[i]: p[i] -> todo[i][0..3];
        for j in 0..3 { transition task[i][j]: todo[i][j] -> done[i][j]; }
        transition join[i]: done[i][0..3] -> joined[i];
        transition redo[i]: joined[i] -> p[i]; transition next[i]: joined[i] -> p[i + 1]; }";
    let output = verified(blocks, "--to cwb --max-states 1");
    assert!(output.contains("3 processes, found without exploring") && prefixes(&output) <= 600, "{output}");
    let wide = "place start = 1, todo[0..60], done[0..60], end;
        transition fork: start -> todo[0..60]; transition join: done[0..60] -> end;
        for i in 0..60 { transition task[i]: todo[i] -> done[i]; }";
    let output = optimised(wide, "--to cwb");
    assert!(output.contains("60 processes, found without exploring") && prefixes(&output) <= 300, "{output}");
}

#[test]
fn a_long_chain_is_cut_into_lines() {
    let chain = "place p[0] = 1; for i in 0..30000 { place p[i + 1]; transition t[i]: p[i] -> p[i + 1]; }";
    let output = optimised(chain, "--to cwb");
    assert!(prefixes(&output) == 30000 && output.lines().all(|line| line.len() <= 100));
}

#[cfg(target_os = "linux")]
#[test]
fn a_very_wide_fork_falls_back_in_little_memory() {
    let desk = Desk::with(
        "place start = 1, todo[0..30000]; transition fork: start -> todo[0..30000];
        for i in 0..30000 { transition task[i]: todo[i] -> ; }",
    );
    desk.shell("ulimit -v 600000; pnetc check net.pnet -O --to cwb").exits(0).says("too many pairs");
}

#[test]
fn large_numbers_are_no_trouble() {
    let desk = Desk::new();
    for text in [
        "place p = 4000000000, q, r; transition t as tau: p -> 4000000000*q; transition u as tau: q -> 9*r; transition a: r -> ;",
        "place p = 1, q, r = 1; transition a: p -> 4000000000*q; transition b: 4000000000*q, r -> ; transition c: r -> ;",
    ] {
        desk.save("net.pnet", text);
        desk.pnetc("compile net.pnet -O --max-states 1000").exits(0).says("4000000000");
        assert!(desk.pnetc("compile net.pnet -O --to cwb --max-states 1000").code <= 1);
    }
}

/// Its prefixes and its states.
fn measure(desk: &Desk, row: &Row) -> [f64; 2] {
    let text = row.pnetc(desk, "compile -O --to cwb").says("optimised by pnetc").ok();
    let (definitions, _) = text.split_once("agent Main").unwrap();
    assert!(definitions.lines().all(|line| line.starts_with('*') || !line.contains('|')));
    let verdict = row.pnetc(desk, "verify -O --to cwb --json").exits(0).json();
    let [markings, states] = ["net_states", "other_states"].map(|key| verdict[key].as_f64().unwrap());
    assert!(states <= f64::max(4.0 * markings, 100.0));
    [prefixes(&text) as f64, states]
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn the_corpus_becomes_processes_with_few_states() {
    let desk = Desk::new();
    let rows = corpus::nets().into_iter().chain(corpus::table("special-arcs.tsv"));
    for row in rows.filter(|row| row.states().is_some_and(|states| states <= 20_000)) {
        measure(&desk, &row);
        row.pnetc(&desk, "verify -O").ok();
        row.pnetc(&desk, "verify -O --encoding direct").ok();
    }
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn the_corpus_is_smaller_than_the_prototype_made_it() {
    let (desk, mut logarithms) = (Desk::new(), [0.0; 2]);
    for row in corpus::table("optimised.tsv") {
        for ((sum, ours), column) in logarithms.iter_mut().zip(measure(&desk, &row)).zip(["prefixes", "states"]) {
            *sum += (ours / row.get(column).parse::<f64>().unwrap()).ln();
        }
    }
    assert!(logarithms.iter().all(|&sum| sum < 0.0), "{logarithms:?}");
}
