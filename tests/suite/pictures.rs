//! `draw`.

use quick_xml::Reader;
use quick_xml::events::Event;

use crate::harness::{Desk, files_in};

/// The left, top, right and bottom of every node's outline, and of its text at a narrow font's width.
fn boxes_by_node(svg: &str) -> Vec<Vec<[f64; 4]>> {
    let (mut reader, mut nodes) = (Reader::from_str(svg), Vec::<Vec<_>>::new());
    loop {
        let tag = match reader.read_event().expect("well-formed XML") {
            Event::Start(tag) | Event::Empty(tag) => tag,
            Event::Eof => return nodes,
            _ => continue,
        };
        let number =
            |name: &str| tag.try_get_attribute(name).unwrap().and_then(|found| found.value.parse().ok()).unwrap_or(0.0);
        let ([x, y], [cx, cy, r]) = (["x", "y"].map(number), ["cx", "cy", "r"].map(number));
        let found = match tag.name().0 {
            "g" => {
                nodes.push(Vec::new());
                continue;
            }
            "circle" => [cx - r, cy - r, cx + r, cy + r],
            "rect" => [x, y, x + number("width"), y + number("height")],
            "text" => {
                let half = 3.0 * reader.read_text(tag.name()).unwrap().chars().count() as f64;
                [x - half, y - 11.0, x + half, y + 3.0]
            }
            _ => continue,
        };
        nodes.last_mut().into_iter().for_each(|node| node.push(found));
    }
}

#[test]
fn nothing_of_one_node_overlaps_another() {
    let desk = Desk::new();
    for sample in files_in("samples") {
        let nodes = boxes_by_node(&desk.pnetc(&format!("draw {sample} --encoding rollback")).ok());
        assert!(nodes.len() >= 5);
        for (index, node) in nodes.iter().enumerate() {
            let overlaps = |other: &[f64; 4]| {
                node.iter().any(|own| own[0] < other[2] && other[0] < own[2] && own[1] < other[3] && other[1] < own[3])
            };
            assert!(!nodes[..index].iter().flatten().any(overlaps), "{sample}, node {index}");
        }
    }
}

#[test]
fn misfits_and_added_nodes_stand_out() {
    let count = |arguments: &str, class: &str| {
        Desk::new().pnetc(&format!("draw samples/{arguments}")).ok().matches(class).count()
    };
    assert_eq!(count("figure16.pnet", "arc misfit"), 2);
    assert_eq!(count("figure17.pnet", "arc misfit"), 0);
    assert_eq!(count("figure14.pnet --encoding standard", "place added"), 2);
    assert_eq!(count("figure14.pnet --encoding standard", "transition added"), 2);
}

#[test]
fn markup_in_a_label_stays_text() {
    let desk = Desk::with(r#"net "</title>"; place p = 7; transition "<script>&\"\\N\u0000": 2*p -> ;"#);
    let svg = desk.pnetc("draw net.pnet").ok();
    assert!(svg.contains(r">&lt;script&gt;&amp;&quot;\N\u0000</text>") && boxes_by_node(&svg).len() == 2, "{svg}");
    insta::assert_snapshot!(desk.pnetc("draw net.pnet --to dot").ok());
}

#[test]
fn the_picture_in_the_readme_is_current() {
    assert_eq!(Desk::new().pnetc("draw samples/order.pnet").ok(), include_str!("../../docs/order.svg"));
}

#[test]
fn special_arcs_capacities_and_silent_names_are_drawn() {
    let desk = Desk::with(
        "encoding auto; place a = 1 max 3, b, c, d;
        transition hush as tau: a, read b, not c, reset d -> ;",
    );
    let svg = desk.pnetc("draw net.pnet").ok();
    for part in ["arc plain read", "arc plain inhibitor", "arc plain reset", "<title>hush</title>", ">a ≤3<"] {
        assert_eq!(svg.matches(part).count(), 1, "{part} in {svg}");
    }
    assert_eq!(boxes_by_node(&svg).len(), 5);
    let dot = desk.pnetc("draw net.pnet --to dot").ok();
    assert!(
        ["arrowhead=none", "arrowhead=odot", "arrowhead=normalnormal"].iter().all(|head| dot.contains(head)),
        "{dot}"
    );
}

#[test]
fn only_a_picture_with_colour_has_a_legend() {
    let draw = |arguments: &str| Desk::new().pnetc(&format!("draw samples/{arguments}")).ok();
    assert!(!draw("order.pnet").contains("legend"));
    assert!(draw("order.pnet --encoding standard").contains(">added by the encoding<"));
    assert!(draw("figure16.pnet").contains(">an input that the standard encoding cannot take<"));
}

#[test]
fn the_positions_in_a_file_are_kept() {
    let at = |x, y| format!(r#"<graphics><position x="{x}" y="{y}"/></graphics>"#);
    let desk = Desk::with(format!(
        r#"<pnml><net id="n"><page id="g"><place id="p">{}</place><place id="q">{}</place><transition id="t">{}</transition>
        <arc id="a" source="p" target="t"/><arc id="b" source="t" target="q"/></page></net></pnml>"#,
        at(300, 100),
        at(100, 300),
        at(300, 300),
    ));
    let centres = |flags: &str| -> Vec<[f64; 2]> {
        let nodes = boxes_by_node(&desk.pnetc(&format!("draw net.pnet {flags}")).ok());
        nodes.iter().map(|node| [0, 1].map(|axis| node[0][axis].midpoint(node[0][axis + 2]).round())).collect()
    };
    let [p, q, t] = centres("")[..] else { panic!("three nodes") };
    assert!(p[0] == t[0] && p[1] < t[1] && q[1] == t[1] && q[0] < t[0]);
    let [p, q, t] = centres("--rearrange")[..] else { panic!("three nodes") };
    assert!(p[0] < t[0] && t[0] < q[0]);
}

#[test]
fn the_steps_of_a_cycle_go_from_left_to_right() {
    let svg = Desk::new().pnetc("draw samples/peterson.pnet").ok();
    let x = |caption: &str| -> f64 {
        let before = svg.split(&format!(">{caption}<")).next().unwrap();
        before.rsplit(" x=\"").next().unwrap().split('"').next().unwrap().parse().unwrap()
    };
    for process in 0..2 {
        let steps = ["idle", "want", "asking", "yield", "waiting", "critical", "leave"];
        assert!(steps.map(|step| x(&format!("{step}[{process}]"))).is_sorted());
    }
}

mod corpus {
    use super::*;

    #[test]
    #[ignore = "needs the corpus in ../shared"]
    fn real_nets_are_drawn_whole() {
        let desk = Desk::new();
        // Every third one keeps it under a minute.
        for row in crate::corpus::nets().iter().step_by(3) {
            let nodes: usize =
                ["places", "transitions"].iter().map(|column| row.get(column).parse::<usize>().unwrap()).sum();
            assert_eq!(boxes_by_node(&row.pnetc(&desk, "draw").ok()).len(), nodes, "{}", row.get("file"));
        }
    }
}
