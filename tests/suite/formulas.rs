//! Assertions as formulas for the checkers, and `--engine`.

use serde_json::Value;

use crate::harness::{Desk, files_in};

const EVERY_KIND: &str = r#"net n;
place a = 1, b max 2, probe_1;
transition "go\n*/ % on": a, not b -> b;
transition probe_1: b -> a;
transition minimise: b -> probe_1;
final probe_1;
assert "two\nlines\\": "go\n*/ % on" before probe_1;
assert probe_1 follows "go\n*/ % on";
assert trace "go\n*/ % on", minimise;
assert bounded;
assert sound;
assert A(tokens(a) <= tokens(2*b) until EX deadlock) or EG initial;
"#;

fn written(desk: &Desk, arguments: &str) -> String {
    let warnings =
        desk.pnetc(&format!("compile net.pnet {arguments} --assertions out --message-format short")).exits(0);
    warnings.stderr + &desk.shell("tail -n +1 out/* process").ok()
}

#[test]
fn formulas_for_mcrl2_come_with_their_probes() {
    insta::assert_snapshot!(written(&Desk::with(EVERY_KIND), "-o process"));
}

#[test]
fn the_workbench_gets_the_claims_about_actions() {
    let written = written(&Desk::with(EVERY_KIND), "-o process --to cwb --encoding arbiter");
    insta::assert_snapshot!(written.split("==> process").next().unwrap());
}

#[test]
fn a_formula_of_an_earlier_run_is_pointed_out() {
    let desk = Desk::new();
    desk.pnetc("compile samples/order.pnet --assertions out --assert sound --assert live --assert safe").ok();
    desk.pnetc("compile samples/order.pnet --assertions out --assert safe").exits(0).says("has `2.mcf` and `3.mcf`,");
    desk.pnetc("compile samples/order.pnet --assert safe").exits(2).says("--assertions DIR");
}

fn verdicts(desk: &Desk, arguments: &str) -> Vec<Option<bool>> {
    let report = desk.pnetc(&format!("prove {arguments} --json")).json();
    report["assertions"].as_array().unwrap().iter().map(|entry| entry["holds"].as_bool()).collect()
}

/// Compares every formula that is written, and returns their verdicts.
fn agree_with_mcrl2(desk: &Desk, net: &str, options: &str) -> Vec<bool> {
    desk.shell("rm -rf out").ok();
    desk.pnetc(&format!("compile {net} {options} -o net.mcrl2 --assertions out")).ok();
    desk.tool(if options.contains("ccs") { "mcrl22lps net.mcrl2 net.lps" } else { "txt2lps net.mcrl2 net.lps" }).ok();
    let numbered = verdicts(desk, net).into_iter().zip(1..).map(|(ours, number)| (ours, format!("out/{number}.mcf")));
    let compare = |(ours, file): (Option<bool>, String)| {
        let theirs = desk.shell(&format!("lps2pbes -f {file} net.lps | pbessolve")).ok().trim().parse().unwrap();
        assert_eq!(ours, Some(theirs), "{options}\n{}\n{}", desk.load(&file), desk.load(net));
        theirs
    };
    numbered.filter(|(_, file)| desk.path(file).exists()).map(compare).collect()
}

#[test]
#[ignore = "needs the mCRL2 tools on the path"]
fn mcrl2_agrees_on_the_samples() {
    let desk = Desk::with(EVERY_KIND);
    let is_finite = |sample: &String| desk.pnetc(&format!("explore {sample}")).code == 0;
    for net in files_in("samples").into_iter().filter(is_finite).chain(["net.pnet".to_owned()]) {
        assert!(!agree_with_mcrl2(&desk, &net, "").is_empty(), "{net}");
    }
    for options in ["-O", "--encoding arbiter", "--encoding rollback", "--encoding arbiter -O --to mcrl2-ccs"] {
        assert!(agree_with_mcrl2(&desk, "net.pnet", options).len() >= 3, "{options}");
    }
}

/// A seeded source of small choices.
struct Dice(fastrand::Rng);

impl Dice {
    fn one_of(&mut self, words: &'static str) -> &'static str {
        self.0.choice(words.split('|').collect::<Vec<_>>()).unwrap()
    }

    fn net(&mut self) -> String {
        let mut text = "place p = 1 max 1, q = 1 max 2, r max 2, s max 1; final r; final;\n".to_owned();
        for (index, label) in ["a", "b", "c", "a", "tau"].into_iter().enumerate() {
            let (input, test) = (self.one_of("p|p|q|q|r|s"), self.one_of("|||, not s|, read q|, reset r|, not 2*q"));
            text +=
                &format!("transition t{index} as {label}: {input}{test} -> {};\n", self.one_of("p|q|r|s|p, s|2*r|"));
        }
        text + &(0..10).map(|_| format!("assert {};\n", self.claim())).collect::<String>()
    }

    fn claim(&mut self) -> String {
        match self.0.u8(..10) {
            0 | 1 => self.one_of("deadlock_free|safe|quasi_live|live|reversible|terminating|sound").to_owned(),
            2 => format!("{} {} {}", self.one_of("a|b|c"), self.one_of("before|follows"), self.one_of("a|b|c")),
            3 => format!("trace {}, {}", self.one_of("a|b|c"), self.one_of("a|b|c")),
            _ => self.formula(3),
        }
    }

    fn formula(&mut self, depth: u32) -> String {
        const ATOMS: &str =
            "p|r|q == 1|tokens(q, 2*r) > 2|tokens(r) < tokens(p, s)|enabled(t0, t4)|deadlock|final|initial";
        let Some(rest) = depth.checked_sub(1) else { return self.one_of(ATOMS).to_owned() };
        match self.0.u8(..6) {
            0 => format!("({}) {} ({})", self.formula(rest), self.one_of("and|or|implies"), self.formula(rest)),
            1 => format!("{}(({}) until ({}))", self.one_of("A|E"), self.formula(rest), self.formula(rest)),
            _ => format!("{} ({})", self.one_of("AG|EG|AF|EF|AX|EX|not"), self.formula(rest)),
        }
    }
}

#[test]
#[ignore = "needs the mCRL2 tools on the path"]
fn mcrl2_agrees_on_200_random_claims() {
    let (desk, mut dice, mut all) = (Desk::new(), Dice(fastrand::Rng::with_seed(1)), Vec::new());
    for round in 0..20 {
        desk.save("net.pnet", dice.net());
        all.extend(agree_with_mcrl2(&desk, "net.pnet", if round % 2 == 0 { "" } else { "-O" }));
    }
    assert_eq!(all.len(), 200);
    assert!((50..150).contains(&all.iter().filter(|&&holds| holds).count()));
}

#[test]
#[ignore = "needs the mCRL2 tools on the path"]
fn the_mcrl2_engines_report_as_usual() {
    let desk = Desk::with(EVERY_KIND);
    for engine in ["mcrl2", "mcrl2-symbolic"] {
        assert_eq!(verdicts(&desk, &format!("net.pnet --engine {engine}")), verdicts(&desk, "net.pnet"), "{engine}");
    }
    let first = |arguments: &str| {
        desk.shell(&format!("pnetc prove {arguments} --engine mcrl2 --json")).json()["assertions"][0].take()
    };
    let deadlock = first("samples/philosophers.pnet --assert deadlock_free");
    assert_eq!([&deadlock["method"], &deadlock["marking"]["waiting[2]"]], [&Value::from("mcrl2"), &Value::from(1)]);
    assert_eq!(first("samples/producer.pnet --assert 'possibly stock == 2'")["trace"].as_array().unwrap().len(), 2);
}
