//! Each spelling and each refusal of PNML has a file in `tests/pnml/`.

use crate::harness::{Desk, files_in, project, transcript};

#[test]
fn spellings_and_refusals() {
    let desk = Desk::new();
    let texts: Vec<_> =
        files_in("tests/pnml").iter().map(|file| std::fs::read_to_string(project(file)).unwrap()).collect();
    insta::assert_snapshot!(transcript(texts.iter().map(String::as_str), |text| desk.reading_of(text)));
}

#[test]
fn net_picks_one_of_several() {
    let desk = Desk::new();
    let pick = |id: &str| desk.pnetc(&format!("convert samples/errors/E0503-several-nets.pnml --net {id}"));
    assert_eq!(pick("server").ok(), "net server;\n");
    pick("proxy").exits(1).says("`client` and `server`");
}

#[test]
fn a_class_violation_points_into_the_xml_by_the_authors_names() {
    let desk =
        Desk::with(include_str!("../../samples/loan.pnml").replace(r#"<arc id="a14" source="p4" target="t6"/>"#, ""));
    insta::assert_snapshot!(desk.pnetc("check net.pnet").exits(1).stderr);
}

#[test]
fn what_is_written() {
    insta::assert_snapshot!(
        Desk::with(
            "place p = 2, \"<q>\"; transition a as \"A & B\": 2*p -> \"<q>\"; transition b as tau: p -> \"<q>\";"
        )
        .pnetc("convert net.pnet")
        .ok()
    );
}

#[test]
fn our_own_pnml_keeps_every_statement() {
    let desk = Desk::with(
        "net gate; encoding arbiter; place queue = 2 max 3, open = 1, log;
         transition enter: queue, read open, not 2*log -> log;
         transition wipe: open, read 2*open, reset log -> ;
         final; assert \"short & sweet\": always queue <= 3; assert live;",
    );
    insta::assert_snapshot!(desk.pnetc("convert net.pnet").ok());
    desk.pnetc("convert net.pnet -o net.pnml").ok();
    assert_eq!(desk.pnetc("convert net.pnml").ok(), desk.pnetc("convert net.pnet --to pnet").ok());
}

/// In the order of the file.
fn positions(pnml: &str) -> Vec<&str> {
    pnml.split("<position ").skip(1).map(|rest| rest.split_once("/>").unwrap().0).collect()
}

#[test]
fn positions_are_kept_and_the_rest_go_below_them() {
    let desk = Desk::with(
        r#"<pnml><net id="n">
          <place id="p" initialMarking="1"><graphics><position x="12.5" y="300"/></graphics></place>
          <place id="q"><name><text>q</text><graphics><position x="1" y="1"/></graphics></name></place>
          <transition id="t" positionX="90" positionY="40"/>
          <arc source="p" target="t"/><arc source="t" target="q"/>
        </net></pnml>"#,
    );
    let written = desk.pnetc("convert net.pnet --to pnml").ok();
    assert_eq!(positions(&written), [r#"x="12.5" y="300""#, r#"x="240" y="380""#, r#"x="90" y="40""#]);
}

#[test]
fn redo_loops_do_not_push_the_main_flow_down() {
    let desk = Desk::with(
        "place p[0] = 1;
         for i in 0..20 {
             place done[i], p[i + 1];
             transition work[i]: p[i] -> done[i];
             transition redo[i]: done[i] -> p[i];
             transition next[i]: done[i] -> p[i + 1];
         }",
    );
    let written = desk.pnetc("convert net.pnet --to pnml").ok();
    let rows: std::collections::BTreeSet<_> =
        positions(&written).iter().filter_map(|it| it.split(' ').nth(1)).collect();
    assert_eq!(Vec::from_iter(rows), [r#"y="160""#, r#"y="80""#]);
}

#[test]
fn no_two_nodes_are_laid_on_one_spot() {
    let desk = Desk::new();
    for sample in files_in("samples").iter().filter(|file| file.ends_with(".pnet")) {
        let written = desk.pnetc(&format!("convert {sample}")).ok();
        let spots: std::collections::HashSet<_> = positions(&written).into_iter().collect();
        assert_eq!(spots.len(), written.matches("<place id=").count() + written.matches("<transition id=").count());
    }
}
