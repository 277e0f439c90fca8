//! The text for each checker.

use crate::harness::{Desk, TARGETS, transcript};

/// Keywords, names that pnetc generates, near misses, and text that could end a comment.
pub const AWKWARD_LABELS: &str = r#"
    place p = 1, q = 1;
    transition init: p -> p; transition Main: p -> p; transition eps: p -> p; transition "tau": p -> p;
    transition Pay: p -> p; transition pay: p -> p; transition "pay!": p -> p; transition pay_: p -> p;
    transition 支付: p -> p; transition "two\nlines": p -> p; transition "back\\": p -> p; transition "": p -> p;
    transition X_p: p -> p; transition s_j: p -> p; transition "1st": p -> p; transition "a'": p -> p;
    transition Int2Nat: p -> p; transition silent: p -> p; transition min: p -> p; transition Terminate: p -> p;
    transition agent: p -> p; transition set: p -> p; transition nil: p -> p;
    transition j as tau: p, q -> p; transition k as tau: p -> p;"#;

/// No keywords of mCRL2, but `lps2lts` looks for the one, and `mcrl22lps` makes up an action like the other.
pub const SPECIAL_IN_MCRL2: [&str; 2] = ["ctau", "Terminate"];

fn outputs(desk: &Desk, commands: &[&str]) -> String {
    transcript(commands.iter().copied(), |command| desk.pnetc(command).ok())
}

#[test]
fn the_figures_of_the_paper() {
    insta::assert_snapshot!(outputs(
        &Desk::new(),
        &[
            "compile samples/figure12.pnet --to cwb",
            "compile samples/figure12.pnet --to mcrl2",
            "compile samples/figure12.pnet --to mcrl2-ccs",
            "convert samples/figure14.pnet --encoding standard",
            "convert samples/figure17.pnet --encoding standard",
            "compile samples/producer.pnet --to cwb",
        ]
    ));
}

#[test]
fn the_encodings_past_the_paper() {
    insta::assert_snapshot!(outputs(
        &Desk::new(),
        &[
            "compile samples/figure16.pnet --to cwb --encoding arbiter",
            "compile samples/vending.pnet --to cwb --encoding rollback",
            "compile samples/vending.pnet --encoding direct",
            "compile samples/figure12.pnet --to cwb --static",
        ]
    ));
}

#[test]
fn awkward_labels_stay_distinct_and_legal() {
    insta::assert_snapshot!(outputs(
        &Desk::with(AWKWARD_LABELS),
        &["compile net.pnet --to cwb", "compile net.pnet --to mcrl2-ccs"]
    ));
}

#[test]
fn a_label_that_mcrl2_takes_for_silence_is_renamed() {
    let desk = Desk::with("place p = 1; transition ctau: p -> ; transition b: p -> ;");
    for target in ["mcrl2", "mcrl2-ccs"] {
        desk.pnetc(&format!("compile net.pnet --to {target}")).says("act ctau_2, b;");
    }
    desk.pnetc("compile net.pnet --to cwb").says("ctau.0");
    desk.pnetc("explore net.pnet -o -").says("\"ctau_2\"");
}

#[test]
fn the_advice_on_an_arbiter_works_when_followed() {
    let ring =
        |size| format!("for i in 0..{size} {{ place p[i] = 1; transition t[i]: p[i], p[(i + 1) % {size}] -> ; }}");
    let desk = Desk::with(ring(13));
    desk.pnetc("check net.pnet --encoding arbiter").exits(1).says("`--max-arbiter 8192`");
    desk.pnetc("check net.pnet --encoding arbiter --max-arbiter 8192").ok();
    let hopeless = Desk::with(ring(22)).pnetc("check net.pnet --encoding arbiter").exits(1).says("E0403");
    assert!(!hopeless.stderr.contains("--max-arbiter"), "{}", hopeless.stderr);
}

#[cfg(target_os = "linux")]
#[test]
fn an_encoding_that_does_not_fit_in_memory_is_refused() {
    for (text, flags) in [
        ("place p = 1; transition t: 3000000*p -> ;", "--encoding rollback"),
        ("place p = 1; transition t: 3000000*p -> ;", "--encoding arbiter --max-arbiter 4000000"),
        ("place p = 1, q; transition t: p -> 2000000*q;", "--static"),
        ("place p max 3000000; transition t: -> p; transition u: reset p -> ;", "--encoding rollback"),
    ] {
        let outcome = Desk::with(text).shell(&format!("ulimit -v 400000; pnetc check net.pnet {flags}"));
        outcome.exits(1).says("more memory than is free");
    }
}

#[test]
fn a_static_row_forks_in_main_only() {
    let outcome = Desk::new().pnetc("compile samples/order.pnet --to cwb --static").exits(0);
    let (definitions, main) = outcome.stdout.split_once("agent Main").unwrap();
    assert!(!definitions.contains('|') && main.contains('|') && outcome.stderr.is_empty());
    Desk::new().pnetc("compile samples/producer.pnet --static").exits(3).says("E0405");
}

#[test]
fn long_lists_are_wrapped_and_long_sums_balanced() {
    let desk = Desk::with(
        "place p = 1; for i in 0..5000 { place q[i] = 1, r[i] = 1; transition a[i]: p -> q[i]; transition b[i]: q[i], r[i] -> ; }",
    );
    for target in TARGETS {
        let text = desk.pnetc(&format!("compile net.pnet --to {target}")).ok();
        assert!(text.lines().all(|line| line.len() <= 100 && !line.ends_with('\\')), "{target}");
    }
    let text = desk.pnetc("compile net.pnet").ok();
    let mut summands_by_depth = vec![0];
    for c in text.split_once("proc Main").unwrap().1.replace(" + 1", "").chars() {
        match c {
            '(' => summands_by_depth.push(0),
            ')' => _ = summands_by_depth.pop(),
            '+' => *summands_by_depth.last_mut().unwrap() += 1,
            _ => {}
        }
        assert!(summands_by_depth.last() < Some(&32));
    }
}

#[test]
fn a_large_net_is_read_and_written_whole_by_two_threads() {
    const STEPS: usize = 9_000;
    let step = |i| format!("place p{}; transition t{i}: p{i} -> p{}; // step {i}\n", i + 1, i + 1);
    let written_out = Desk::with("place p0 = 1;\n".to_owned() + &(0..STEPS).map(step).collect::<String>());
    let text = written_out.pnetc("compile net.pnet").ok();
    let (comments, process) = text.split_once("\nact ").unwrap();
    assert!(comments.lines().all(|line| line.is_empty() || line.starts_with('%')) && process.ends_with("0);\n"));
    let fired = process.split(") -> t").skip(1).map(|rest| rest.split(' ').next().unwrap().parse::<usize>().unwrap());
    assert!(fired.eq(0..STEPS));
}
