//! `.pnet` as people type it, rightly and wrongly.

use crate::harness::{Desk, transcript};

fn readings(cases: &[&str]) -> String {
    let desk = Desk::new();
    transcript(cases.iter().copied(), |text| desk.reading_of(text))
}

#[test]
fn spellings() {
    insta::assert_snapshot!(readings(&[
        "transition t: \"p\" → q,; /* any order */ place p = 1, q,; // a list may end in a comma",
        "place in = 1, final, place, for; transition as as is: in, for -> final, 2*place; final final;",
        "place p = 1; transition a as τ: p -> ; transition b as \"tau\": p -> ; transition p: -> p;",
        "place größe = 1, 支付; transition \"a\\u00e9\\n\": größe\u{a0}->\u{3000}支付;",
        "place p = 4294967295, q; transition t: p -> q, 2*q; final q; final 3*q, p;",
        "const N = 2; for i in 0..=N { place p[i] = (i - 3) % 2; } transition t: \"p[2]\" -> for j in 0..N { N*p[j] };",
        "for r in 0..2 { for c in r..2 { place x[r][c] = 1; transition t[r][c] as go[r]: (r + c + 1)*x[r][c] -> ; } }",
        "place p = 1; for i in 3..0 { place never[i]; } transition t: p, for i in 0..0 { never[i] } -> ;",
    ]));
}

#[test]
fn mistakes() {
    insta::assert_snapshot!(readings(&[
        "place p = 1\nplace q\ntransition t: p -> q",
        "# a comment\nplace p = 1;\ntransition t as “go”: p -> ;\ntransition u: p => ;\ntransition v: p -> r;",
        "plaec p = 1;\ntransition t: p -> ;",
        "plaec a;\nplaec b;\nplace c d;\ntransitoin t: a -> b;\n;",
        "place tau;",
        "place \"open;\nplace \"bad\\q\";\n/* never closed",
        "place p = 1; transition t p -> ; transition u: p; transition v: 2 p -> ;",
        "net a; net b is acyclic;",
        "place p, p; transition t: -> p; transition t: p -> ;",
        "place p = 4294967296, q = 1 - 2; transition t: 0*p -> 4294967295*q, q;",
        "const A = 4294967295; place p = A * A * A, q = 1 / 0, r = B; const B = 1; const B = 2;",
        "for i in 0..9 { place p[i] = 1; transition t[i]: p[i] -> p[i + 4]; }",
        "for i in 0..3 { place p; }",
        "for i in 0..3 { place p[i] = 1;",
        "place p = 1; }",
    ]));
}

#[test]
fn likely_slips_get_a_hint() {
    let desk = Desk::new();
    let arcs = [
        "2a",
        "2 a",
        "a*2",
        "a + b",
        "N-1*a",
        "my-place",
        "a b",
        "p'",
        "!b",
        "a <-> b",
        "a <- b",
        "a -> b",
        "reset 2*a",
        "read not a",
        "a > 1",
        "for i in 0..2 a[i]",
    ]
    .map(|arcs| format!("transition t: {arcs} -> ;"));
    let others = [
        "net n is free-choice;",
        "place a = 1_000;",
        "place 1st;",
        "place my-place;",
        "place a = 1.5;",
        "let N = 3;",
        "N = 3;",
        "for i in 1...3 { }",
        "for i in 0..3 place p[i];",
        "if 1 { }",
        "if 1 = 1 { }",
        "if 1 < 2 and 2 < 3 { }",
        "place a max 2 = 1;",
        "transition t: -> 0;",
        "transition t: -> not a;",
        "transition t: -> u; transition u: -> ;",
        "\u{1b}[1;34mplace\u{1b}[0m a = \u{1b}[35m1\u{1b}[0m; transition t: a -> ;",
    ];
    insta::assert_snapshot!(transcript(arcs.iter().map(String::as_str).chain(others), |text| {
        desk.save("net.pnet", text);
        let shown = desk.pnetc("check net.pnet").exits(1).stderr;
        shown
            .lines()
            .filter(|line| line.starts_with("error") || line.starts_with("  help"))
            .collect::<Vec<_>>()
            .join("\n")
    }));
}

#[test]
fn special_arcs_ranges_and_branches() {
    insta::assert_snapshot!(readings(&[
        "place read = 1, not, reset, max max 2, if, else, assert, encoding; transition read: read, read not, not reset, reset if -> max, else, assert, encoding;",
        "place p = 3, q; transition t: 2*p, read 3*p, read p, not 4*q, not 2*q, reset q, reset q -> p;",
        "place p = 1; transition t: read 4294967295*p -> p;",
        "place cell[0..2][1..=2] = 1 max 3; transition t: cell[0][1..3], not 2*cell[1][1..3] -> cell[1][2]; final;",
        "place p = 2 max 1; transition t[0..2]: p -> ;",
        "for i in 0..4 { if i > 0 && 6 / i == 3 { place a[i] = 1; } else if !(i != 3) || i < 1 { place b[i]; } else { place c[i]; } }
        transition t: for i in 0..4 { if i == 2 { a[i] } else if i == 1 { read c[i] } else { not b[i] }, } -> if -1 < 0 { c[1] };",
        "place p = 1; transition t: p -> ; final for i in 0..0 { p }; encoding arbiter;",
        "encoding auto; encoding direct; encoding arbitre;",
        "encoding arbitre;",
        "place p[0..4] = 1, q[2..0]; for i in 0..3 { for j in i + 2..3 { transition t[i][j]: p[0..4] -> ; } }",
        "place p[0..10000][0..10000];",
        "for i in 0..3 { place p[i] = 1;\nplace q;\ntransition t: q -> ;",
    ]));
}

#[test]
fn claims() {
    const NET: &str = "const N = 2; place p[0..N] = 1, always, A; transition t as go: p[0..N] -> always; transition s as tau: always -> A;";
    let desk = Desk::new();
    let cases = [
        "assert sound: sound; assert go before go; assert go follows go; assert trace go, for i in 0..N { go };",
        "for i in 0..N { assert c[i]: AG (p[i] implies A(\"always\" /* so */ until tokens(A, 2*p[i..N]) <= N - i)); }",
        "assert not A and enabled(t, s) or deadlock implies final implies E(true until initial);",
        "assert always p[0] implies p[1];",
        "assert p[0] and not possibly A or p[1] or A;",
        "assert always; assert possibly safe; assert sound and live; assert p[0] && A; assert A = 1; assert 1 < A;",
        "assert alway A; assert A until A; assert go after go; assert A => A; assert possibly deadlok;",
        "assert t; assert t before s; assert enabled(go, u); assert p; assert p[0..N]; assert A <= always; assert A before go;",
        "assert a: A; assert a: A; for i in 0..N { assert b: A; }",
        "assert sound\nplace q;",
    ];
    insta::assert_snapshot!(transcript(cases, |claims| {
        desk.save("net.pnet", format!("{NET}\n{claims}"));
        let outcome = desk.pnetc("convert net.pnet --to pnet");
        let shown = outcome.stderr.lines().chain(outcome.stdout.lines());
        shown
            .filter(|line| ["error", "  help", "assert"].iter().any(|start| line.starts_with(start)))
            .collect::<Vec<_>>()
            .join("\n")
    }));
    for deep in ["not ".repeat(1001) + "A", "A implies ".repeat(1001) + "A", "(".repeat(1001) + "A" + &")".repeat(1001)]
    {
        desk.save("net.pnet", format!("{NET} assert {deep};"));
        desk.pnetc("check net.pnet").exits(1).says("E0402");
    }
    desk.save("net.pnet", format!("{NET} assert {} A;", "A and ".repeat(5000)));
    desk.pnetc("check net.pnet").ok();
}

#[test]
fn failed_assertions() {
    insta::assert_snapshot!(readings(&[
        "net n is workflow; place i = 1, j, o; transition t: i, j -> o;",
        "net n is workflow; place i = 1, o, x; transition t: i -> o, x;",
        "net n is workflow; place p = 1; transition t: p -> p;",
        "net n is workflow; place i = 1, p; transition t: i -> p; transition u: p -> p;",
        "net n is workflow; place i = 1, o, x; transition t: i -> o; transition u: x -> x, o;",
        "net n is workflow; place i = 1, o, x; transition t: i -> o, x; transition u: x -> x;",
        "net n is workflow; place i = 1, o; transition t: i -> o; transition g: -> o;",
        "net n is free_choice, group_choice; place p = 1, q; transition a: p, q -> ; transition b: p, q -> ;",
        "net n is group_choice; place p = 1, q; transition a: p, q -> ; transition b: p -> ;",
        "net n is two_tau; place p = 1, q; transition a: p, q -> ;",
        "net n is two_tau, ccs; place p; transition g: -> p;",
        "net n is ccs; place p = 2; transition a as tau: 2*p -> ;",
    ]));
}

#[test]
fn layout() {
    let desk = Desk::new();
    let cases = [
        "net  n is workflow , ;\n\n\n// places\nplace a=1,b ,;  // two\ntransition t as τ:a→2 * b;",
        "const N=(1+2)*-3;for i in 0..=N{place p[ i ];\n\nfor j in 0..i{transition t[i][j]:for k in 0..j{(k+1)*p[k]}->;}}",
        "transition a_long_name: first_input_place, second_input_place, third_input_place -> first_output_place, second_output_place;",
        "if!(N>1)||N<=-1{place p[0 .. N]=1 max 2*2;}\nelse if N!=2{final ;}// odd\nelse{encoding  auto;}",
        "transition t:read 2 * a,not(N*2)*b,reset c,if N*2>1{2 * d}else{e,}->;assert m[1] :AG(not tokens (2 * a,)<=2*N implies E (a until enabled (t)));",
        "place a, // why a\n  b /* why b */;",
    ];
    insta::assert_snapshot!(transcript(cases, |text| {
        desk.save("net.pnet", text);
        desk.pnetc("fmt net.pnet").ok();
        desk.load("net.pnet")
    }));
}

#[test]
fn a_constant_sizes_a_family() {
    let desk = Desk::with(
        "const N = 2; for i in 0..N { place think[i] = 1, fork[i] = 1, eat[i];
            transition take[i]: think[i], fork[i], fork[(i + 1) % N] -> eat[i];
            transition drop[i]: eat[i] -> think[i], fork[i], fork[(i + 1) % N]; }",
    );
    assert_eq!(desk.pnetc("explore net.pnet -D N=10 --json").json()["states"], 123);
    desk.pnetc("explore net.pnet -D M=10").exits(1).says("E0204");
}
