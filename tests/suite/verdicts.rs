//! `explore` and `verify`.

use serde_json::json;

use crate::harness::{Desk, files_in, transcript};

#[test]
fn explore_tells_a_deadlock_from_an_intended_end() {
    let desk = Desk::with(
        "place p = 1, q, done, stuck; transition a: p -> q; transition b: q -> done; transition c: q -> 2*stuck; transition d: done, p -> ; final done;",
    );
    let expected = json!({
        "states": 4, "firings": 3, "deadlocks": 1, "bound": 2, "complete": true, "never_fire": ["d"],
        "deadlock": { "trace": ["a", "c"], "marking": { "stuck": 2 } }, "unbounded": null,
    });
    assert_eq!(desk.pnetc("explore net.pnet --json").exits(0).json(), expected);
    assert_eq!(
        desk.pnetc("explore samples/order.pnet --json").json()["deadlocks"],
        0,
        "the sink of a workflow net is final"
    );
}

#[test]
fn an_unbounded_net_shows_its_loop_however_deep_that_lies() {
    let desk = Desk::with(
        "place fuse = 30000, ash, lit, smoke; transition burn: fuse -> ash; transition light: 30000*ash -> lit; transition puff: lit -> lit, smoke;",
    );
    let found = desk.pnetc("explore net.pnet --json -o net.aut").exits(3).json();
    assert_eq!(
        [&found["unbounded"]["place"], &found["unbounded"]["loop"], &found["complete"]],
        [&json!("smoke"), &json!(["puff"]), &json!(false)]
    );
    assert_eq!(found["unbounded"]["lead_in"].as_array().unwrap().len(), 30001);
    assert!(!desk.path("net.aut").exists());
}

#[test]
fn past_max_states_nothing_is_decided() {
    let desk = Desk::new();
    desk.pnetc("explore samples/order.pnet --max-states 8").exits(0);
    desk.pnetc("explore samples/order.pnet --max-states 7").exits(3);
    for arguments in [
        "samples/order.pnet --max-states 8",
        "samples/producer.pnet",
        "samples/door.pnet --against samples/producer.pnet",
    ] {
        desk.pnetc(&format!("verify {arguments}")).exits(3).says("nothing was decided");
        assert_eq!(desk.pnetc(&format!("verify {arguments} --json")).json()["equivalent"], json!(null));
    }
}

pub fn bounded_samples() -> impl Iterator<Item = String> {
    files_in("samples").into_iter().filter(|sample| !sample.contains("producer"))
}

#[test]
fn every_bounded_sample_verifies_in_every_encoding() {
    let desk = Desk::new();
    for sample in bounded_samples() {
        for (encoding, promise) in [
            ("arbiter", "dpbranching"),
            ("arbiter --static", "dpbranching"),
            ("rollback", "branching"),
            ("direct", "strong"),
        ] {
            let verdict = desk.pnetc(&format!("verify {sample} --json --encoding {encoding}")).exits(0).json();
            assert_eq!([&verdict["equivalent"], &verdict["equivalence"]], [&json!(true), &json!(promise)]);
        }
    }
}

#[test]
fn a_difference_is_shown_by_a_path() {
    let desk = Desk::with("place p = 1, q; transition coin: p -> q; transition tea: q -> ; transition coffee: q -> ;");
    let others = [
        "place p = 1, q, r; transition a as coin: p -> q; transition b as coin: p -> r; transition tea: q -> ; transition coffee: r -> ;",
        "place p = 1, q; transition coin: p -> q; transition tea: q -> ; transition coffee: q -> p;",
        "place p = 1, q; transition coin: p -> q; transition tea: q -> ; transition coffee: q -> ; transition hum as tau: q -> q;",
        "des (0, 1, 2)\n(0, \"tea\", 1)",
    ];
    insta::assert_snapshot!(transcript(others, |other| {
        desk.save("other", other);
        desk.pnetc("verify net.pnet --against other").exits(1).stdout
            + &desk.pnetc("verify net.pnet --against other --json").stdout
    }));
}

#[test]
fn an_aut_file_has_the_mcrl2_names_and_reads_back() {
    let desk = Desk::with(
        "place p = 1, q; transition init: p -> q; transition \"tau\": q -> ; transition skip as tau: q -> ;",
    );
    desk.pnetc("explore net.pnet -o net.aut").ok();
    assert_eq!(desk.load("net.aut"), "des (0,3,3)\n(0,\"init_2\",1)\n(1,\"tau_2\",2)\n(1,\"tau\",2)\n");
    desk.pnetc("verify net.pnet --against net.aut --equivalence strong").ok();
    assert_eq!(desk.pnetc("verify net.pnet --against net.aut --hide init --hide tau").exits(0).stderr, "");
    desk.save("loose.aut", "\u{feff}des (7, 3, 4000000000)  \r\n\r\n( 7 , init , 9 )\r\n(9,\"tau_2\",0)\r\n(9,tau,0)");
    desk.pnetc("verify net.pnet --against loose.aut").ok();
}

#[test]
fn hiding_one_label_renames_no_other() {
    let desk = Desk::with("place p = 1, q; transition \"a b\": p -> q; transition a_b: q -> ;");
    for hiding in ["", "--hide a_b"] {
        desk.pnetc(&format!("compile net.pnet {hiding}")).says("a_b_2 = \"a b\"");
        desk.pnetc(&format!("explore net.pnet {hiding} -o net.aut")).ok();
        desk.pnetc("verify net.pnet --hide a_b --against net.aut").ok();
    }
}

#[test]
fn a_broken_aut_file_is_located() {
    let desk = Desk::new();
    insta::assert_snapshot!(transcript(
        ["", "des (0,1)", "des (2,0,2)", "des (0,1,2)\n(0,\"a\",2)", "des (0,1,2)\n(0,\"a,1)"],
        |text| {
            desk.save("other.aut", text);
            desk.pnetc("verify samples/door.pnet --against other.aut --message-format short").exits(1).stderr
        }
    ));
}

/// Refinement that climbs the whole chain in each round would pass its limit here, and give no answer.
#[test]
fn a_long_chain_of_optional_steps_gets_its_verdict() {
    let desk = Desk::with(
        "const N = 30000; place p[0] = 1; transition again: p[N] -> p[0];
        for i in 0..N { place p[i + 1]; transition do[i] as a: p[i] -> p[i + 1]; transition skip[i] as tau: p[i] -> p[i + 1]; }",
    );
    desk.pnetc("verify net.pnet").exits(0);
    desk.pnetc("verify net.pnet -D N=29999 --against net.pnet").exits(1).says("not equivalent");
}
