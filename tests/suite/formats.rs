//! LoLA and Tina files, and telling formats apart.

use crate::harness::{Desk, transcript};

const LOLA: &str = "{ a till }
PLACE SAFE 1: idle, café; SAFE: coins, 7;
MARKING idle, coins: 2;
TRANSITION sell CONSUME idle: 1, coins: 2; PRODUCE café;
TRANSITION tau CONSUME café; PRODUCE idle: 1, 7: 3;
";

const TINA: &str = "# a till
net till
tr sell idle coins*2 -> {café au lait}
tr t1 : tau {café au lait} open?1 jam?-2 -> idle
pl idle (1)
pl coins (2)
";

#[test]
fn lola() {
    let desk = Desk::new();
    let cases = [
        LOLA,
        "/* version 2 */ PLACE a.b#1, q[2]; MARKING a.b#1 : 1; TRANSITION t/1 CONSUME a.b#1; PRODUCE q[2] : 2;",
        "PLACE p; MARKING ; { over\n two lines } TRANSITION make CONSUME ; PRODUCE p: 1;",
        "PLACE p; MARKING p: 1, p: 2; TRANSITION t CONSUME p: 1, p: 1; PRODUCE p: 0;",
        "PLACE p; MARKING p; TRANSITION t STRONG FAIR CONSUME p; PRODUCE ; FORMULA p > 0",
        "PLACE ready; MARKING redy: 1; TRANSITION t CONSUME other; PRODUCE ;",
        "PLACE p, p; MARKING p: 5000000000; TRANSITION t CONSUME ; PRODUCE ; TRANSITION t CONSUME ; PRODUCE ;",
        "PLACE p; MARKING p; TRANSITION t CONSUME p PRODUCE ;",
        "PLACE p; MARKING p; TRANSITION t CONSUME p;",
        "PLACE p; MARKING p; { open",
        "SORT id = [1, 3]; PLACE p: id; MARKING ;",
        "PLACE p: id; MARKING ;",
    ];
    insta::assert_snapshot!(transcript(cases, |text| desk.reading_of(text)));
}

#[test]
fn tina() {
    let desk = Desk::new();
    let cases = [
        TINA,
        "pl p : shown (2K) fill*3 -> drain watch?2\nlb drain {pour \\{out\\}}\nnt n0 1 {a note}",
        "tr t p -> q\ntr t r -> \npl p (1)\npl r (1)",
        "tr t [0,w[ p -> p'\npl p (1)",
        "tr t ]1,4] p -> q\ntr u p!1 q!-1 -> \npr t > u\npl p (1)",
        "tr t p -> q?1",
        "tr t p?-0 -> q*5G r*1T",
        "tr a-b p -> q",
        "tr t p q\npl p (1)",
        "tr t p -> {open",
    ];
    insta::assert_snapshot!(transcript(cases, |text| desk.reading_of(text)));
}

#[test]
fn what_is_written_and_what_is_lost() {
    let desk = Desk::new();
    let cases = [
        "place a = 2, b; transition go: 2*a -> b; transition make: -> a;",
        "place \"a b\" = 1, END; transition t as \"pay {now}\": \"a b\" -> END; transition u as tau: read END -> END;",
        "encoding auto; place p = 1 max 2; transition t: p -> ; final; assert live;",
        "place p = 1, q; transition t: p, not 2*q -> q;",
        "place p = 1; transition t: reset p -> ;",
    ];
    let written = |text: &str| {
        desk.save("net.pnet", text);
        let outcomes =
            ["lola", "tina"].map(|to| desk.pnetc(&format!("convert net.pnet --to {to} --message-format short")));
        outcomes.map(|outcome| outcome.stderr + &outcome.stdout).join("--\n")
    };
    insta::assert_snapshot!(transcript(cases, written));
}

#[test]
fn the_name_of_the_output_picks_the_format() {
    let desk = Desk::new();
    for (file, start) in
        [("out.lola", "PLACE"), ("out.NET", "net "), ("out.tina", "net "), ("out.xml", "<?xml"), ("out.pnet", "net ")]
    {
        desk.pnetc(&format!("convert samples/door.pnet -o {file}")).ok();
        assert!(desk.load(file).starts_with(start), "{file}");
        desk.pnetc(&format!("verify samples/door.pnet --against {file} --equivalence strong")).ok();
    }
    desk.pnetc("convert samples/door.pnet -o out.mcrl2").exits(2).says("`pnetc compile` writes one");
    desk.pnetc("convert samples/door.pnet -o out.lola --to tina").exits(0).says("W0003");
}

#[test]
fn an_assertion_that_would_not_be_read_back_is_left_out_with_a_warning() {
    let desk =
        Desk::with("place s = 1, a, e; transition t: s -> a; transition u: a -> e; assert u before t; assert safe;");
    for file in ["out.pnet", "out.pnml"] {
        desk.pnetc(&format!("convert net.pnet --hide t -o {file}")).exits(0).says("left out, because `t` is hidden");
        assert_eq!(desk.pnetc(&format!("prove {file}")).ok(), "holds    safe\n");
        desk.pnetc(&format!("convert net.pnet --encoding standard -o {file}")).exits(0).says("without 2 assertions");
    }
    desk.save("net.pnet", "place s = 1, e; transition t: s -> e; assert possibly e; assert safe;");
    desk.save("edited.pnml", desk.pnetc("convert net.pnet").ok().replace("<text>e</text>", "<text>end</text>"));
    desk.pnetc("convert edited.pnml -o out.pnet").exits(0).says("`possibly e` is left out");
    assert_eq!(desk.pnetc("prove out.pnet").ok(), "holds    safe\n");
}

#[test]
fn a_refused_net_leaves_no_file() {
    let desk = Desk::new();
    desk.pnetc("convert samples/errors/E0507-cannot-hold.pnet -o out.lola").exits(1);
    assert!(!desk.path("out.lola").exists());
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    let desk = Desk::new();
    let read = |bytes: Vec<u8>| {
        desk.save("till.txt", bytes);
        desk.pnetc("convert till.txt --to pnet").ok()
    };
    for text in [LOLA, TINA] {
        let marked = format!("\u{feff}{text}");
        let utf16 = |to_bytes: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(to_bytes).collect();
        let latin1 = text.chars().map(|c| u8::try_from(c).unwrap()).collect();
        let others = [marked.clone(), text.replace('\n', "\r\n"), text.replace('\n', "\r")].map(String::into_bytes);
        for variant in others.into_iter().chain([utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), latin1]) {
            assert_eq!(read(variant), read(text.into()));
        }
    }
}

#[test]
fn pnet_is_pnet_under_any_name() {
    let desk = Desk::new();
    let nets = ["net tr\n;", "net pl\nis workflow;", "// PLACE MARKING\n", "place trans\n, vars, rules, trans2 ;", ""];
    for (text, file) in nets.into_iter().flat_map(|text| [(text, "n.net"), (text, "n.lola")]) {
        desk.save(file, text);
        desk.pnetc(&format!("fmt {file}")).ok();
    }
}

#[test]
fn a_file_broken_from_its_first_word_goes_by_its_extension() {
    let desk = Desk::new();
    for (file, format) in [("n.lola", "read as LoLA"), ("n.net", "read as Tina")] {
        desk.save(file, "PLAICE p;");
        desk.pnetc(&format!("check {file}")).exits(1).says(format);
    }
}

#[test]
fn fmt_leaves_other_formats_alone() {
    for text in [LOLA, TINA, "<pnml/>"] {
        let desk = Desk::with(text);
        desk.pnetc("fmt net.pnet").exits(1).says("pnetc convert");
        assert_eq!(desk.load("net.pnet"), text);
    }
}

#[test]
fn a_foreign_format_gets_one_error_with_its_name() {
    for (name, text) in [
        ("BPMN", "<?xml version=\"1.0\"?><bpmn:definitions><bpmn:process id=\"p\"/></bpmn:definitions>"),
        ("CPN Tools", "<workspaceElements><cpnet><page id=\"1\"><place id=\"2\"/></page></cpnet></workspaceElements>"),
        ("XES", "<log xes.version=\"1.0\"><trace><event/></trace></log>"),
        ("APT", "// a net\n.name \"n\"\n.type LPN\n.places\np\n"),
        ("PEP", "PEP\nPetriBox\nFORMAT_N2\nPL\n1\"p\"M1\n"),
        ("Woflan", "place \"p\" init 1;\nplace q;\ntrans t~\"go\" in \"p\" out q;\n"),
        (".spec", "# a counter system\nvars x\nrules x >= 1 -> x' = x - 1;\ninit x = 1\ntarget x >= 2\n"),
        ("ndr", "p 30.0 50.0 p0 1 n\nh drawing\n"),
    ] {
        let message = Desk::with(text).pnetc("check net.pnet --message-format json").exits(1).stderr;
        assert!(message.lines().count() == 1 && message.contains(name) && message.contains("PNML"), "{message}");
    }
}
