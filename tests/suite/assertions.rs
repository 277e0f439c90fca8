//! `pnetc prove` as a user meets it: its options, its words and its exit codes.

use std::process::Command;

use serde_json::json;

use crate::harness::{Desk, Outcome, PNETC, files_in, transcript};

fn prove(desk: &Desk, arguments: &[&str]) -> Outcome {
    desk.run(Command::new(PNETC).arg("prove").args(arguments))
}

#[test]
fn the_samples_hold_but_for_the_one_that_fails_on_purpose() {
    let desk = Desk::new();
    let asserting = files_in("samples").into_iter().filter(|sample| desk.load(sample).contains("\nassert "));
    let failing: Vec<_> = asserting.filter(|sample| prove(&desk, &[sample]).code != 0).collect();
    assert_eq!(failing, ["samples/refund.pnet"]);
}

#[test]
fn each_kind_of_failure_is_told() {
    let nets = [
        "place a = 1, b, c, end;\ntransition go: a -> b;\ntransition join: b, c -> end;\nfinal end;\nassert deadlock_free;",
        "place a = 1, b, c, end;\ntransition ok: a -> end;\ntransition stray: a -> b;\n\
         transition ping as tau: b -> c;\ntransition pong as tau: c -> b;\nfinal end;\nassert sound;\nassert terminating;",
        "place a = 1, key, end;\ntransition ok: a -> end;\ntransition unlock: a, key -> end;\nfinal end;\nassert sound;",
        "place a = 1, heap;\ntransition pile: a -> a, heap;\nassert bounded;\nassert safe;",
        "place a = 1, b, c;\ntransition ask: a -> b;\ntransition answer: b -> a;\ntransition quit: b -> c;\n\
         assert answer follows ask;\nassert trace ask, quit, ask;\nassert eventually c;\nassert possibly (a and b);",
        "place a[0..3] = 1;\nfor i in 0..3 {\n    transition t[i]: a[i] -> ;\n    assert stays[i]: always a[i];\n}",
        "place count = 500, end;\ntransition tick: count -> ;\ntransition stop: not count, not end -> end;\nassert never end;",
        "place start = 1, open, a, b, a_ok, b_ok, end;\ntransition file: start -> open;\ntransition fork: open -> a, b;\n\
         transition left: a -> a_ok;\ntransition right: b -> b_ok;\ntransition redo: a_ok -> open;\n\
         transition join: a_ok, b_ok -> end;\nassert sound;",
        "place start = 1, end;\ntransition work: start -> end;\ntransition stray: -> end;\nfinal end;\nassert sound;",
    ];
    let desk = Desk::new();
    insta::assert_snapshot!(transcript(nets, |net| {
        desk.save("net.pnet", net);
        prove(&desk, &["net.pnet", "--threads=1", "--message-format=ascii"]).exits(1).stderr
    }));
}

#[test]
fn json_has_the_whole_run_and_the_users_places() {
    let desk = Desk::with("place a = 30, b max 40; transition t: a -> b; assert few: always b < 30; assert bounded;");
    let outcome = prove(&desk, &["net.pnet", "--json", "--message-format=json"]).exits(1);
    let trace = vec!["t"; 30];
    assert_eq!(
        outcome.json()["assertions"][0],
        json!({ "name": "few", "holds": false, "trace": trace, "loop": null, "marking": { "b": 30 }, "method": "search" })
    );
    assert_eq!(serde_json::from_str::<serde_json::Value>(&outcome.stderr).unwrap()["trace"], json!(trace));
}

#[test]
fn given_claims_replace_the_files_own_on_any_format() {
    let desk = Desk::new();
    let claims = ["samples/refund.pnet", "--assert", "accept before ship", "--assert", "ends: possibly final;"];
    assert_eq!(prove(&desk, &claims).ok(), "holds    accept before ship\nholds    ends\n");
    assert_eq!(
        prove(&desk, &["samples/loan.pnml", "samples/order.pnet", "--assert", "safe"]).ok(),
        "samples/loan.pnml:\nholds    safe\nsamples/order.pnet:\nholds    safe\n"
    );
}

#[test]
fn a_net_without_assertions_gets_the_usual_ones() {
    let lines = |net: &str| prove(&Desk::with(net), &["net.pnet"]).ok();
    assert_eq!(lines("place a = 1, b; transition t: a -> b;"), "holds    sound\n");
    assert_eq!(lines("place a = 1; transition t: a -> a;"), "holds    deadlock_free\nholds    bounded\n");
}

#[test]
fn a_faulty_claim_is_located_in_its_own_text() {
    let deep = format!("{}true{}", "(".repeat(1001), ")".repeat(1001));
    let negated = "not ".repeat(20_000) + "true";
    let claims = ["never strat", "always start implies end", "", "safe; assert live", "tokens(start", &deep, &negated];
    let arguments: Vec<_> = claims.iter().flat_map(|claim| ["--assert", claim]).collect();
    let outcome = prove(&Desk::new(), &[&["samples/order.pnet", "--message-format=short"], &arguments[..]].concat());
    insta::assert_snapshot!(outcome.exits(1).stderr);
}

#[test]
fn unknown_is_exit_code_3_unless_something_fails() {
    let desk = Desk::with("place a = 100, b; transition t: a -> b; transition u: b -> a; assert live;");
    let limited = ["net.pnet", "--method=search", "--max-states=10"];
    prove(&desk, &limited).exits(3).says("unknown  live (the search reached its limit").says("raise `--max-states`");
    prove(&desk, &[&limited[..], &["--assert=live", "--assert=never b"]].concat()).exits(1);
    let walking = ["net.pnet", "--method=walk", "--max-states=10", "--assert=always a <= 100"];
    prove(&desk, &walking).exits(3).says("its limit of 10 states");
}

#[cfg(target_os = "linux")]
#[test]
fn an_interrupt_prints_the_verdicts_so_far() {
    let desk =
        Desk::with("place a = 4000000000, b; transition t: a -> b; transition u: b -> a; assert a; assert live;");
    // It waits until the handler for signal 15 is there, which is when the proof starts.
    let script = "pnetc prove net.pnet --method search --max-states 4000000000 &
        until [ $((0x$(sed -n 's/^SigCgt:.//p' /proc/$!/status) & 0x4000)) != 0 ]; do sleep 0.1; done
        sleep 0.5; kill $!; wait $!";
    assert_eq!(desk.shell(script).exits(130).stdout, "holds    a\nunknown  live (the proof was interrupted)\n");
}

#[test]
fn a_missing_tool_says_how_to_get_it() {
    let mut command = Command::new(PNETC);
    command.args(["prove", "samples/order.pnet", "--engine", "mcrl2"]).env("PATH", "");
    Desk::new().run(&mut command).exits(2).says("cannot run mCRL2's `txt2lps`").says("https://www.mcrl2.org");
}
