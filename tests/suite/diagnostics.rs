//! Every diagnostic, from its sample, and the four ways to show one.

use serde_json::Value;

use crate::harness::{Desk, files_in};

/// A sample names its command in its first line, unless that is `check`.
fn command_for(desk: &Desk, sample: &str) -> String {
    let text = std::fs::read(desk.path(sample)).unwrap();
    let declared = String::from_utf8_lossy(&text)
        .lines()
        .next()
        .and_then(|line| line.strip_prefix("// pnetc "))
        .map(str::to_owned);
    let usual = if sample.ends_with(".aut") { "verify samples/door.pnet --against FILE" } else { "check FILE" };
    declared.as_deref().unwrap_or(usual).replace("FILE", sample)
}

fn code_of(sample: &str) -> &str {
    &sample["samples/errors/".len()..][..5]
}

#[test]
fn each_sample_gives_its_diagnostic() {
    let desk = Desk::new();
    let mut all = String::new();
    for sample in files_in("samples/errors") {
        let command = command_for(&desk, &sample);
        let outcome = desk.pnetc(&command).says(&format!("[{}]", code_of(&sample)));
        if code_of(&sample) != "N0001" {
            all += &format!("$ pnetc {command}\n{}exit code {}\n\n", outcome.stderr, outcome.code);
        }
    }
    insta::assert_snapshot!(all);
}

#[test]
fn each_code_is_explained_with_an_example_and_a_repair() {
    let desk = Desk::new();
    for sample in files_in("samples/errors") {
        let text = desk.pnetc(&format!("explain {}", code_of(&sample))).ok();
        assert!(
            text.starts_with(code_of(&sample))
                && text.contains("\n\nExample:\n\n    ")
                && text.contains("\n\nRepair: "),
            "{text}"
        );
    }
    desk.pnetc("explain E9999").exits(2);
}

#[test]
fn the_renderers_agree_on_lines_and_columns() {
    let desk = Desk::with("\n".repeat(1200) + "place é = 1;\r\rtransition \"😀\": é -> x;");
    desk.pnetc("check net.pnet").says("net.pnet:1203:22").says(" 1203 │ transition");
    desk.pnetc("check net.pnet --message-format ascii").says("--> net.pnet:1203:22").says("1203 | transition");
    assert_eq!(
        desk.pnetc("check net.pnet --message-format short").stderr,
        "net.pnet:1203:22: error[E0201]: unknown place `x`\n"
    );
    let json: Value = serde_json::from_str(&desk.pnetc("check net.pnet --message-format json").stderr).unwrap();
    let keys = ["severity", "code", "file", "line", "column", "help"].map(|key| json[key].to_string());
    assert_eq!(keys, ["\"error\"", "\"E0201\"", "\"net.pnet\"", "1203", "22", "\"declare it: `place x;`\""]);
}

#[test]
fn labels_far_apart_keep_their_line_numbers() {
    let desk = Desk::with(format!("\n\nplace p;{}place p;", "\n".repeat(2000)));
    insta::assert_snapshot!(desk.pnetc("check net.pnet").stderr);
}

#[test]
fn colour_is_for_terminals_unless_asked_for() {
    let desk = Desk::with("place p = 1; transition \"\\u001b[2J\": p -> \"\\u001b[2J\"; // \u{1b}[2J");
    assert!(!desk.pnetc("check net.pnet").stderr.contains('\u{1b}'));
    let coloured = desk.pnetc("check net.pnet --color always").stderr;
    assert!(coloured.contains("\u{1b}[31m") && !coloured.contains("\u{1b}[2J"));
}

#[test]
fn a_run_shows_a_hundred_faults_and_counts_the_rest() {
    let shown = Desk::new().pnetc("check samples/errors/N0001-many-faults.pnet --message-format short");
    assert_eq!(shown.says("5 more diagnostics left out").stderr.lines().count(), 101);
}

#[test]
fn many_class_violations_fit_on_a_screen() {
    let cluster = |i| format!("place p{i} = 1, q{i};\ntransition a{i}: p{i} -> ;\ntransition b{i}: p{i}, q{i} -> ;\n");
    let desk = Desk::with((0..40).map(cluster).collect::<String>());
    assert!(desk.pnetc("check net.pnet").says("28 more class violations").stderr.lines().count() < 50);
    assert_eq!(desk.pnetc("check net.pnet --message-format short").stderr.lines().count(), 40);
}

#[test]
fn a_class_violation_offers_only_what_suits_the_net_and_the_target() {
    let desk = Desk::new();
    let offers = |arguments: &str| {
        let text = desk.pnetc(&format!("check {arguments}")).exits(1).stderr;
        ["arbiter", "rollback", "direct"].map(|encoding| text.contains(&format!("`--encoding {encoding}`")))
    };
    assert_eq!(offers("samples/figure16.pnet"), [true, false, true]);
    assert_eq!(offers("samples/figure16.pnet --to cwb"), [true, false, false]);
    assert_eq!(offers("samples/errors/E0403-arbiter.pnet --to cwb"), [false, true, false]);
}
