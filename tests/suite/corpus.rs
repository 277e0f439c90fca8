//! Real nets, against figures that were computed independently.

use std::collections::HashMap;

use serde_json::Value;

use crate::harness::{Desk, Outcome, PNETC, TARGETS, files_in, project};

pub struct Row(HashMap<String, String>);

impl Row {
    pub fn get(&self, column: &str) -> &str {
        &self.0[column]
    }

    pub fn states(&self) -> Option<u64> {
        self.get("states").parse().ok()
    }

    pub fn pnetc(&self, desk: &Desk, arguments: &str) -> Outcome {
        println!("{arguments} {}", self.get("file"));
        let file = project("../shared/corpus").join(self.get("file"));
        desk.run(std::process::Command::new(PNETC).args(arguments.split(' ')).arg(file))
    }
}

pub fn table(name: &str) -> Vec<Row> {
    let text = std::fs::read_to_string(project("../shared/corpus").join(name)).expect("the corpus is in ../shared");
    let mut lines = text.lines().map(|line| line.split('\t').map(str::to_owned));
    let columns = lines.next().unwrap();
    let rows: Vec<_> = lines.map(|cells| Row(columns.clone().zip(cells).collect())).collect();
    assert!(!rows.is_empty());
    rows
}

/// The PNML files that are not refused, and the `.pnet` twins of the mined ones.
pub fn nets() -> Vec<Row> {
    let rows = table("expected.tsv").into_iter().filter(|row| row.get("refused") == "-");
    let with_twin = |row: Row| {
        let twin =
            row.get("file").strip_prefix("pnml/mined/").map(|name| format!("pnet/{}", name.replace(".pnml", ".pnet")));
        let twin = twin.map(|file| Row(row.0.clone().into_iter().chain([("file".to_owned(), file)]).collect()));
        [Some(row), twin]
    };
    rows.flat_map(with_twin).flatten().collect()
}

const COMPONENTS: &str = "pnml/tapaal/train-level-crossing.pnml";

/// The table refuses special arcs and components, which have tests of their own below.
fn is_read_by_now(row: &Row) -> bool {
    matches!(row.get("refused"), "inhibitor" | "reset") || row.get("file") == COMPONENTS
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn refusals_name_their_cause() {
    let desk = Desk::new();
    for row in table("expected.tsv").iter().filter(|row| row.get("refused") != "-" && !is_read_by_now(row)) {
        let outcome = row.pnetc(&desk, "check").exits(1).says(".pnml:");
        let words = |cause| if cause == "dangling arc" { "no node has that id" } else { cause };
        assert!(row.get("refused").split(',').any(|cause| outcome.stderr.contains(words(cause))), "{}", outcome.stderr);
    }
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn sizes_and_classes_survive_conversion() {
    let desk = Desk::new();
    let figures = |found: Value| {
        let mut classes: Vec<_> =
            found["classes"].as_array().unwrap().iter().map(|class| class.as_str().unwrap()).collect();
        classes.sort_unstable();
        let classes = if classes.is_empty() { "none".to_owned() } else { classes.join(",") };
        (["places", "transitions", "silent", "tokens"].map(|key| found[key].to_string()), classes)
    };
    for row in nets() {
        let expected = (
            ["places", "transitions", "silent", "tokens"].map(|key| row.get(key).to_owned()),
            row.get("classes").to_owned(),
        );
        assert_eq!(figures(row.pnetc(&desk, "classify --json").json()), expected);
        row.pnetc(&desk, "convert -o net.pnet").ok();
        desk.pnetc("convert net.pnet -o net.pnml").ok();
        assert_eq!(figures(desk.pnetc("classify net.pnml --json").json()), expected);
        assert_eq!(desk.pnetc("convert net.pnml").ok(), desk.load("net.pnet"));
    }
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn every_net_compiles_or_is_told_why_not() {
    let desk = Desk::new();
    for row in nets() {
        for target in TARGETS {
            let outcome = row.pnetc(&desk, &format!("compile --to {target}"));
            _ = if row.get("standard") == "yes" { outcome.exits(0) } else { outcome.exits(1).says("error[E030") };
        }
        row.pnetc(&desk, "compile --encoding rollback").ok();
        row.pnetc(&desk, "compile --encoding direct").ok();
        let arbiter = row.pnetc(&desk, "check --encoding arbiter");
        assert!(arbiter.code == 0 || arbiter.stderr.contains("error[E0403]"), "{}", arbiter.stderr);
    }
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn states_and_firings() {
    let desk = Desk::new();
    for row in nets().iter().chain(&table("published.tsv")).filter(|row| row.states().is_some()) {
        let found = row.pnetc(&desk, "explore --json").exits(0).json();
        assert_eq!(
            ["states", "firings"].map(|key| found[key].to_string()),
            ["states", "firings"].map(|key| row.get(key))
        );
    }
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn the_standard_encoding_verifies() {
    let desk = Desk::new();
    for row in nets().iter().filter(|row| row.get("standard") == "yes" && row.states().is_some()) {
        assert_eq!(row.pnetc(&desk, "verify --json").exits(0).json()["equivalent"], true);
    }
}

/// `file` in each format that can hold it. Only a special arc is a reason not to.
fn conversions(desk: &Desk, file: &str) -> Vec<String> {
    let convert = |extension| {
        let name = format!("converted.{extension}");
        let outcome = desk.pnetc(&format!("convert {file} -o {name}"));
        if outcome.code != 0 {
            assert!(matches!(extension, "lola" | "net"), "{}", outcome.stderr);
            outcome.says("E0507").says(if extension == "net" { "reset arc" } else { " arc" });
            return None;
        }
        Some(name)
    };
    ["pnet", "pnml", "lola", "net"].into_iter().filter_map(convert).collect()
}

fn copy(desk: &Desk, file: &str, name: &str) {
    println!("{file}");
    desk.save(name, std::fs::read(project(file)).unwrap());
}

#[test]
#[ignore = "needs the cases in ../shared"]
fn each_case_is_its_twin_in_every_format() {
    let desk = Desk::new();
    for file in files_in("../shared/cases") {
        copy(&desk, &file, "case");
        copy(&desk, &format!("{}.pnet", file.rsplit_once('.').unwrap().0), "twin");
        for form in conversions(&desk, "case").iter().map(String::as_str).chain(["case"]) {
            desk.pnetc(&format!("verify {form} --against twin --equivalence strong")).ok();
        }
    }
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn special_arcs_have_their_figures_in_every_format() {
    let desk = Desk::new();
    for row in table("special-arcs.tsv") {
        copy(&desk, &format!("../shared/corpus/{}", row.get("file")), "original");
        for form in conversions(&desk, "original").iter().map(String::as_str).chain(["original"]) {
            let found = desk.pnetc(&format!("explore {form} --json")).exits(0).json();
            let keys = ["states", "firings"];
            assert_eq!(keys.map(|key| found[key].to_string()), keys.map(|key| row.get(key)), "{form}");
        }
    }
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn components_are_one_net() {
    let desk = Desk::new();
    copy(&desk, &format!("../shared/corpus/{COMPONENTS}"), "crossing");
    desk.pnetc("convert crossing").exits(0).says("without its timing");
}
