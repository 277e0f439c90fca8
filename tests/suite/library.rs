//! The public API, as an embedding program uses it.

use pnetc::{
    ArcKind, Budget, Diagnostics, Encoding, Format, MessageFormat, Net, NetBuilder, Options, ReadOptions, Source,
    Target,
};

use crate::harness::{files_in, project};

fn text_of(net: &Net, format: Format) -> String {
    let mut text = Vec::new();
    net.write(format, &mut text, &mut Diagnostics::default()).unwrap();
    String::from_utf8(text).unwrap()
}

#[test]
fn a_stage_fails_again_with_the_same_diagnostics() {
    let mut diagnostics = Diagnostics::default();
    let faulty = Source::new("n", "place p = 1; transition t: p, q -> ;");
    let refused: Net = "place p = 1, q = 1; transition a: p -> ; transition b: p, q -> ;".parse().unwrap();
    for _ in 0..2 {
        assert!(pnetc::read(&faulty, &ReadOptions::default(), &mut diagnostics).is_err());
        assert!(pnetc::reduce(refused.clone(), &Options::default(), &mut diagnostics).is_err());
        assert!(pnetc::compile(refused.clone(), &Options::default(), &mut diagnostics).is_err());
    }
    assert!(pnetc::read(&Source::new("n", "place p = 1;"), &ReadOptions::default(), &mut diagnostics).is_ok());
}

#[test]
fn a_built_net_is_the_one_that_its_text_gives() {
    let mut builder = NetBuilder::new("n");
    let (p, q) = (builder.place("p", 3), builder.place_with_capacity("the q", 0, 2));
    builder
        .transition("t")
        .label("go")
        .input(p)
        .input(p)
        .arc(ArcKind::Read, p, 3)
        .arc(ArcKind::Inhibitor, q, 2)
        .output(q);
    builder.transition("u").silent().arc(ArcKind::Reset, q, 1);
    builder.final_marking([(p, 1), (q, 0)]);
    let mut built = builder.build().unwrap();
    built.assert(["few: always \"the q\" < 2"]).unwrap();
    let text = r#"net n; place p = 3, "the q" max 2; transition t as go: 2*p, read 3*p, not 2*"the q" -> "the q";
        transition u as tau: reset "the q" -> ; final p; assert few: always "the q" < 2;"#;
    let expected = text_of(&text.parse().unwrap(), Format::Pnet);
    assert_eq!(text_of(&built, Format::Pnet), expected);
    assert_eq!(text_of(&text_of(&built, Format::Pnml).parse().unwrap(), Format::Pnet), expected);

    let mut options = Options::default();
    options.encoding = Encoding::Auto;
    assert!(pnetc::verify(&built, &options, &Budget::default()).unwrap().is_equivalent);
    let refusal = built.write(Format::Lola, Vec::new(), &mut Diagnostics::default()).unwrap_err();
    assert_eq!(refusal.kind(), std::io::ErrorKind::InvalidInput);
}

#[test]
fn the_builder_refuses_what_no_file_could_say() {
    let foreign = NetBuilder::new("other").place("p", 0);
    let mistakes: [fn(&mut NetBuilder, _); 4] = [
        |net, foreign| _ = net.transition("t").input(foreign),
        |net, _| _ = [net.transition("t").id(), net.transition("t").id()],
        |net, _| _ = net.place_with_capacity("p", 2, 1),
        |net, _| {
            let place = net.place("p", 0);
            net.transition("t").arc(ArcKind::Output, place, 0);
        },
    ];
    let codes = mistakes.map(|mistake| {
        let mut builder = NetBuilder::new("n");
        mistake(&mut builder, foreign);
        builder.build().unwrap_err().code()
    });
    assert_eq!(codes, ["E0201", "E0202", "E0102", "E0102"]);
}

#[test]
fn no_message_of_the_library_names_a_flag() {
    let mut changes = ReadOptions::default();
    (changes.hide, changes.mark, changes.constants) = (vec!["x*".into()], vec![("x".into(), 1)], vec![("K".into(), 7)]);
    let mut seen = String::new();
    for file in files_in("samples/errors") {
        let (source, mut diagnostics) =
            (Source::new("n", std::fs::read(project(&file)).unwrap()), Diagnostics::default());
        _ = pnetc::read(&source, &changes, &mut diagnostics);
        let mut failures = Vec::new();
        if let Ok(net) = pnetc::read(&source, &ReadOptions::default(), &mut diagnostics) {
            let budget = Budget::default().with_max_states(100).with_timeout(std::time::Duration::from_millis(200));
            failures.extend(pnetc::prove(&net, &budget).into_iter().filter_map(|outcome| outcome.explanation));
            for encoding in [Encoding::Standard, Encoding::Arbiter, Encoding::Direct] {
                for (target, static_row) in [(Target::Mcrl2, true), (Target::Mcrl2Ccs, false), (Target::Cwb, false)] {
                    let mut options = Options::default();
                    (options.encoding, options.target, options.static_row) = (encoding, target, static_row);
                    options.max_states = Some(100);
                    _ = pnetc::compile(net.clone(), &options, &mut diagnostics);
                }
            }
        }
        let all: Diagnostics = diagnostics.to_vec().into_iter().chain(failures).collect();
        seen += &all.render(&source, MessageFormat::Json);
    }
    let with_flags: std::collections::BTreeSet<_> =
        seen.lines().filter(|line| ["`--", "`-D", "`-O", "`-o"].iter().any(|flag| line.contains(flag))).collect();
    assert!(seen.contains("E0301") && with_flags.is_empty(), "{with_flags:#?}");
}
