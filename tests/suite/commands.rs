//! Options, JSON and exit codes.

use serde_json::json;

use crate::harness::{Desk, files_in};

#[test]
fn the_output_file_picks_the_format() {
    let desk = Desk::new();
    let cases = [
        ("compile", "a.cwb", "* Net"),
        ("compile", "a.CCS", "* Net"),
        ("compile", "a.txt", "% Net"),
        ("convert", "a.pnet", "net door;"),
        ("convert", "a.pnml", "<?xml"),
        ("draw", "a.dot", "digraph"),
        ("draw", "a.svg", "<svg"),
    ];
    for (command, file, start) in cases {
        assert_eq!(desk.pnetc(&format!("{command} samples/door.pnet -o {file}")).ok(), "");
        assert!(desk.load(file).starts_with(start), "{file}");
    }
}

#[test]
fn an_extension_that_means_something_else_names_the_right_command() {
    let desk = Desk::new();
    for (command, right) in [
        ("explore -o x.dot", "pnetc draw"),
        ("compile -o x.pnml", "pnetc convert"),
        ("convert -o x.mcrl2", "pnetc compile"),
        ("draw -o x.aut", "pnetc explore"),
    ] {
        desk.pnetc(&format!("{command} samples/door.pnet")).exits(2).says(right);
    }
    assert_eq!(desk.shell("ls").ok(), "samples\n");
    desk.pnetc("compile samples/door.pnet --to cwb -o x.mcrl2").exits(0).says("W0003");
}

#[test]
fn classify_gives_sizes_classes_and_reasons() {
    let found = Desk::new().pnetc("classify samples/order.pnet --json").json();
    let sizes = ["places", "transitions", "silent", "arcs", "tokens"].map(|key| found[key].as_u64().unwrap());
    assert_eq!(sizes, [8, 7, 1, 16, 1]);
    assert_eq!(found["classes"], json!(["workflow", "free_choice", "group_choice"]));
    assert_eq!(
        found["reasons"]["ccs"],
        json!({ "message": "`inspect` has 2 inputs and is not silent", "line": 10, "column": 29 })
    );
}

#[test]
fn hide_and_mark_change_the_net() {
    let desk = Desk::new();
    let text =
        desk.pnetc("convert samples/door.pnet --to pnet --hide un*c? --mark open --mark key=3 --mark shut=0").ok();
    assert!(
        text.contains("place shut, key = 3, open = 1;") && text.contains("unlock as tau:") && text.contains("close:"),
        "{text}"
    );
    desk.pnetc("check samples/door.pnet --mark key=many").exits(2);
}

#[test]
fn check_goes_through_every_file_and_ends_with_the_worst() {
    let desk = Desk::new();
    assert_eq!(desk.pnetc("check samples/door.pnet samples/loan.pnml").ok(), "");
    desk.pnetc("check samples/vending.pnet samples/door.pnet samples/figure16.pnet")
        .exits(1)
        .says("E0302")
        .says("E0301");
    desk.pnetc("check missing.pnet samples/vending.pnet").exits(2).says("missing.pnet").says("E0302");
}

#[test]
fn every_command_gives_the_same_bytes_again() {
    let desk = Desk::new();
    for command in [
        "compile --encoding arbiter --static",
        "convert --encoding rollback",
        "explore -o -",
        "draw",
        "check",
        "classify",
    ] {
        let run = || desk.pnetc(&format!("{command} samples/philosophers.pnet"));
        let (first, second) = (run(), run());
        assert_eq!((first.stdout, first.stderr), (second.stdout, second.stderr), "{command}");
    }
}

#[test]
fn the_samples_are_formatted() {
    let samples: Vec<_> = files_in("samples").into_iter().filter(|file| file.ends_with(".pnet")).collect();
    Desk::new().pnetc(&format!("fmt --check {}", samples.join(" "))).ok();
}

#[test]
fn help_has_examples_and_completions_know_the_flags() {
    let desk = Desk::new();
    for command in ["", "compile", "check", "classify", "convert", "explore", "verify", "draw", "fmt", "prove"] {
        desk.pnetc(&format!("{command} --help")).exits(0).says("Examples:");
    }
    desk.pnetc("completions bash").exits(0).says("--max-arbiter");
    desk.pnetc("").exits(2).says("Usage");
}
