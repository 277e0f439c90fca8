//! Input at and past each limit gets a short answer.

use crate::harness::Desk;

#[track_caller]
fn refuses(text: impl AsRef<[u8]>, command: &str, words: &str) {
    let outcome = Desk::with(text).pnetc(&format!("{command} net.pnet")).exits(1).says(words);
    assert!(outcome.stdout.is_empty() && outcome.stderr.len() < 2500, "{}", outcome.stderr);
}

#[test]
fn nesting() {
    let loops = |depth: usize| {
        (0..depth).map(|i| format!("for i{i} in 0..1 {{")).collect::<String>() + "place p;" + &"}".repeat(depth)
    };
    let elements = |name: &str, depth| {
        format!(
            "<net><place id='p'>{}{}</place></net>",
            format!("<{name}>").repeat(depth),
            format!("</{name}>").repeat(depth)
        )
    };
    for text in
        [loops(1000), elements("a", 998), format!("place p = {}1{};", "- ".repeat(100_000), "+1".repeat(100_000))]
    {
        Desk::with(text).pnetc("check net.pnet").ok();
    }
    for text in
        [loops(1001), elements("a", 999), elements("graphics", 100_000), format!("place p = {};", "(".repeat(100_000))]
    {
        refuses(text, "check", "limit of 1,000");
    }
}

#[test]
fn loops_are_counted_before_they_run() {
    refuses("for i in 0..1000000 { for j in 0..1000000 { } }", "check", "50,000,000 iterations");
    refuses("for i in 0..30000000 { place p[i], q[i]; }", "check", "50,000,000 places, transitions and arcs");
    refuses(format!("for i in 0..9000000 {{ place {}[i]; }}", "p".repeat(200)), "check", "1 GiB");
}

#[cfg(target_os = "linux")]
#[test]
fn running_out_of_memory_is_no_answer_and_no_crash() {
    let desk = Desk::with("for i in 0..20000 { place p[i] = 1; transition t[i]: p[i] -> ; }");
    desk.shell("ulimit -v 300000; pnetc explore net.pnet").exits(3).says("does not fit in memory");
    desk.save("net.pnet", "for i in 0..9000000 { place p[i]; }");
    desk.shell("ulimit -v 300000; pnetc check net.pnet").exits(1).says("more memory than is free");
    desk.save("net.pnet", format!("place p; final {};", "p,".repeat(8_000_000)));
    desk.shell("ulimit -v 300000; pnetc check net.pnet").exits(1).says("more memory than is free");
}

#[test]
fn ten_million_stray_semicolons() {
    let outcome = Desk::with(";".repeat(10_000_000)).pnetc("check net.pnet --message-format short");
    assert_eq!(outcome.exits(1).says("the rest of the file was not read").stderr.lines().count(), 101);
}

#[test]
fn four_billion_is_a_number_and_never_a_list() {
    let (tokens, output, input) = (
        "place p = 4000000000; transition t: p -> ;",
        "place p = 1, q; transition t: p -> 4000000000*q; transition u: q -> ;",
        "place p = 1; transition t: 4000000000*p -> ;",
    );
    for text in [tokens, output, input] {
        Desk::with(text).pnetc("compile net.pnet --encoding direct").exits(0).says("4000000000");
    }
    refuses(tokens, "compile --to cwb", "E0404");
    refuses(output, "compile --to mcrl2-ccs", "E0404");
    refuses(input, "compile --encoding arbiter", "4,000,000,001 states");
    refuses(input, "compile --encoding arbiter --max-arbiter 4294967295", "E0401");
    refuses(input, "compile --encoding rollback", "E0401");
    refuses("place p = 1, q; transition t: p -> 4000000000*q;", "compile --static", "E0401");
    refuses(
        "for i in 0..51 { place p[i] = 1000000; transition t[i]: p[i] -> ; }",
        "compile --to cwb",
        "50,000,000 in all",
    );
}

#[test]
fn a_cluster_of_200_places() {
    let ring = "for i in 0..200 { place p[i] = 1; transition t[i]: p[i], p[(i + 1) % 200] -> ; }";
    refuses(ring, "compile --encoding arbiter", "about 10^60 states");
    Desk::with(ring).pnetc("compile net.pnet --encoding rollback").ok();
}

#[test]
fn a_fault_at_the_end_of_a_long_line() {
    refuses(format!("/* {} */ place ?;", "é".repeat(2_000_000)), "check", "net.pnet:1:2000014");
    refuses(format!("<net><name>{}</name><arc source='a' target='b'/></net>", "x".repeat(2_000_000)), "check", "E0504");
}

#[test]
fn a_file_over_the_limit_is_not_read() {
    let desk = Desk::new();
    std::fs::File::create(desk.path("net.pnet")).unwrap().set_len((1 << 30) + 1).unwrap();
    desk.pnetc("check net.pnet").exits(1).says("1 GiB");
}

#[test]
fn a_large_picture_is_left_to_graphviz() {
    let chain = "place p[0] = 1; for i in 0..6000 { place p[i + 1]; transition t[i]: p[i] -> p[i + 1]; }";
    refuses(chain, "draw", "--to dot");
    refuses(
        "place p[0] = 1; for i in 0..3000 { place p[i + 1]; transition t[i]: p[i] -> p[i + 1], p[0]; }",
        "draw",
        "columns",
    );
    Desk::with(chain).pnetc("draw net.pnet --to dot").ok();
}
