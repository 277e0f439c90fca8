//! The output, judged by the real mCRL2 tools.

use crate::corpus;
use crate::harness::{Desk, files_in};
use crate::targets::{AWKWARD_LABELS, SPECIAL_IN_MCRL2};
use crate::verdicts::bounded_samples;

/// `compile` gives the options that name a net and its encoding.
fn is_accepted(desk: &Desk, compile: impl Fn(&str) -> String) {
    desk.save("net.mcrl2", compile("compile --to mcrl2"));
    desk.tool("txt2lps net.mcrl2 net.lps").ok();
    desk.tool("mcrl22lps --no-alpha --no-cluster net.mcrl2 other.lps").ok();
    desk.save("ccs.mcrl2", compile("compile --to mcrl2-ccs"));
    desk.tool("mcrl22lps --check-only ccs.mcrl2").ok();
}

fn round_trip(desk: &Desk, net: &str, options: &str, lineariser: &str) {
    println!("{net} {options}");
    desk.pnetc(&format!("compile {net} {options} -o net.mcrl2")).ok();
    desk.tool(&format!("{lineariser} net.mcrl2 net.lps")).ok();
    desk.tool("lps2lts net.lps net.aut").ok();
    desk.pnetc(&format!("verify {net} {} --against net.aut", options.replace("--to mcrl2-ccs", ""))).ok();
}

/// `arbiter`, unless that gives more text than `mcrl22lps` reads in seconds.
fn modest_encoding(desk: &Desk, net: &str) -> &'static str {
    let arbiter = desk.pnetc(&format!("compile {net} --encoding arbiter"));
    if arbiter.code == 0 && arbiter.stdout.len() < 200_000 { "--encoding arbiter" } else { "--encoding rollback" }
}

#[test]
#[ignore = "needs the mCRL2 tools on the path"]
fn every_sample_and_corner_is_accepted() {
    let desk = Desk::new();
    let corners = [
        "",
        "place p = 1;",
        "transition g: -> ; transition h as tau: -> ;",
        "place p = 4000; transition t: p -> p;",
        "place p[0] = 1; for i in 0..100 { place p[i + 1], l[i], r[i]; transition f[i]: p[i] -> l[i], r[i]; transition j[i]: l[i], r[i] -> p[i + 1]; transition b[i]: p[i] -> p[0]; }",
    ];
    for text in files_in("samples").iter().map(|sample| desk.load(sample)).chain(corners.map(String::from)) {
        desk.save("net.pnet", text);
        let encoding = modest_encoding(&desk, "net.pnet");
        is_accepted(&desk, |command| desk.pnetc(&format!("{command} net.pnet {encoding}")).ok());
    }
}

#[test]
#[ignore = "needs the mCRL2 tools on the path"]
fn the_printed_text_behaves_like_the_net() {
    let desk = Desk::with(AWKWARD_LABELS);
    for sample in bounded_samples().chain(["net.pnet".to_owned()]) {
        let modest = modest_encoding(&desk, &sample);
        for encoding in [modest, "--encoding rollback", "--encoding direct"] {
            round_trip(&desk, &sample, encoding, "txt2lps");
        }
        round_trip(&desk, &sample, modest, "mcrl22lps");
    }
    round_trip(&desk, "samples/order.pnet", "--static", "txt2lps");
    for net in ["samples/order.pnet", "samples/figure12.pnet", "net.pnet"] {
        round_trip(&desk, net, "--static --to mcrl2-ccs", "mcrl22lps");
    }
    round_trip(&desk, "samples/figure12.pnet", "--to mcrl2-ccs", "mcrl22lps");
}

#[test]
#[ignore = "needs the mCRL2 tools on the path"]
fn the_optimised_text_behaves_like_the_net() {
    let desk = Desk::with(AWKWARD_LABELS);
    for sample in bounded_samples().chain(["net.pnet".to_owned()]) {
        round_trip(&desk, &sample, "-O", "txt2lps");
        round_trip(&desk, &sample, "-O", "mcrl22lps");
        round_trip(&desk, &sample, "-O --encoding direct", "txt2lps");
        round_trip(&desk, &sample, "-O --to mcrl2-ccs", "mcrl22lps");
    }
    desk.save("net.pnet", crate::optimiser::COUNTERS);
    for (options, lineariser) in [("-O", "txt2lps"), ("-O", "mcrl22lps"), ("-O --encoding direct", "txt2lps")] {
        round_trip(&desk, "net.pnet", options, lineariser);
    }
}

#[test]
#[ignore = "needs the mCRL2 tools on the path"]
fn no_label_has_a_meaning_of_its_own() {
    for label in SPECIAL_IN_MCRL2 {
        let desk = Desk::with(format!(
            "place p = 1, q; transition t as \"{label}\": p -> q; transition b: p -> ; transition c: q -> ;"
        ));
        round_trip(&desk, "net.pnet", "--encoding direct", "txt2lps");
        round_trip(&desk, "net.pnet", "--to mcrl2-ccs", "mcrl22lps");
    }
}

#[test]
#[ignore = "needs the mCRL2 tools on the path"]
fn verify_agrees_with_ltscompare() {
    let desk = Desk::new();
    let mut seed = 1u32;
    let mut below = |bound: usize| {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (seed >> 16) as usize % bound
    };
    let mut verdicts = std::collections::BTreeSet::new();
    for _ in 0..120 {
        let mut transition = |number: usize| {
            format!("transition t{number} as {}: p{} -> p{};", ["tau", "a", "tau", "b"][below(4)], below(4), below(4))
        };
        let first = "place p0 = 2, p1, p2, p3;".to_owned() + &(0..6).map(&mut transition).collect::<String>();
        desk.save("first", &first);
        desk.save("second", first + &transition(6));
        for file in ["first", "second"] {
            desk.pnetc(&format!("explore {file} -o {file}.aut")).ok();
        }
        for (ours, theirs) in [
            ("strong", "bisim"),
            ("weak", "weak-bisim"),
            ("branching", "branching-bisim"),
            ("dpbranching", "dpbranching-bisim"),
        ] {
            let expected = desk.tool(&format!("ltscompare -e{theirs} first.aut second.aut")).ok().trim() == "true";
            desk.pnetc(&format!("verify first --against second --equivalence {ours}")).exits(i32::from(!expected));
            verdicts.insert((ours, expected));
        }
    }
    assert_eq!(verdicts.len(), 8);
}

#[test]
#[ignore = "needs the mCRL2 tools on the path, and the corpus in ../shared"]
fn real_nets_reach_a_state_space() {
    let desk = Desk::new();
    for row in corpus::nets().iter().filter(|row| row.get("standard") == "yes" && row.states().is_some()) {
        is_accepted(&desk, |command| row.pnetc(&desk, command).ok());
        desk.tool("lps2lts net.lps net.aut").ok();
        row.pnetc(&desk, "verify --against net.aut").ok();
    }
}

#[test]
#[ignore = "needs the mCRL2 tools on the path, and the corpus in ../shared"]
fn direct_has_the_published_number_of_states() {
    let desk = Desk::new();
    for row in corpus::table("published.tsv").iter().filter(|row| row.states() < Some(100_000)) {
        row.pnetc(&desk, "compile --encoding direct -o net.mcrl2").ok();
        desk.tool("txt2lps net.mcrl2 net.lps").ok();
        desk.tool("lps2lts net.lps net.aut").ok();
        let header = desk.load("net.aut").lines().next().unwrap().trim_end().to_owned();
        assert!(header.ends_with(&format!(",{})", row.get("states"))), "{header}");
    }
}
