//! Converting and formatting keep a net as it is.

use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::{check, net};
use crate::formats::pnml;
use crate::pnet::lexer::tokens;
use crate::support::text::string_literal;
use crate::{Diagnostics, Net, Source, pnet};

const AWKWARD: &[&str] = &[
    "a",
    "A",
    "tau",
    "τ",
    "in",
    "final",
    "place",
    "for",
    " ",
    "",
    "\n",
    "\r",
    "\t",
    "\\",
    "\"",
    "<",
    "&amp;",
    "]]>",
    "\0",
    "\u{a0}",
    "\u{2028}",
    "\u{ffff}",
    "é",
    "支付",
    "😀",
    "[1]",
    "[01]",
    "t1",
    "p1",
    "net",
    "$invisible$",
    "//",
    "123e4567-e89b-12d3-a456-426614174000",
];

fn awkward_name() -> impl Strategy<Value = String> {
    vec(select(AWKWARD), 1..3).prop_map(|pieces| string_literal(&pieces.concat()))
}

fn awkward_net() -> impl Strategy<Value = String> {
    let side = || vec((1..4u32, any::<Index>()), 0..3);
    let label = prop_oneof![
        Just(String::new()),
        Just("as tau".to_owned()),
        awkward_name().prop_map(|name| format!("as {name}"))
    ];
    let nodes = (btree_set(awkward_name(), 1..5), btree_set(awkward_name(), 0..5));
    (awkward_name(), nodes, vec((label, side(), side()), 5), vec(side(), 0..3)).prop_map(
        |(name, (places, transitions), bodies, finals)| {
            let places: Vec<_> = places.into_iter().collect();
            let list = |side: &[(u32, Index)]| {
                side.iter().map(|(weight, place)| format!("{weight}*{},", place.get(&places))).collect::<String>()
            };
            let mut text = format!("net {name};");
            text.extend(places.iter().enumerate().map(|(tokens, place)| format!("place {place} = {tokens};")));
            for (transition, (label, inputs, outputs)) in transitions.iter().zip(&bodies) {
                text += &format!("transition {transition} {label}: {} -> {};", list(inputs), list(outputs));
            }
            text.extend(
                finals.iter().filter(|marking| !marking.is_empty()).map(|marking| format!("final {};", list(marking))),
            );
            text
        },
    )
}

fn written(net: &Net, write: fn(&Net, &mut dyn std::io::Write) -> std::io::Result<()>) -> String {
    let mut text = Vec::new();
    write(net, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

/// Everything but the spans, without going through a printer that is under test.
fn contents(net: &Net) -> String {
    let arcs = |arcs: &[crate::net::Arc]| arcs.iter().map(|arc| (arc.place, arc.weight)).collect::<Vec<_>>();
    let places: Vec<_> = net.places.iter().map(|place| (&net.symbols[place.name], place.tokens)).collect();
    let transitions = net.transitions.iter_enumerated().map(|(id, transition)| {
        let label =
            if let crate::net::Label::Visible(label) = transition.label { Some(&net.symbols[label]) } else { None };
        (net.transition_name(id), label, arcs(&net.inputs[id]), arcs(&net.outputs[id]))
    });
    let finals: Vec<_> = net.finals.iter().map(|marking| arcs(marking)).collect();
    format!("{:?} {places:?} {:?} {finals:?}", net.name, transitions.collect::<Vec<_>>())
}

#[test]
fn any_net_survives_pnml_and_back() {
    check(2000, awkward_net(), |text| {
        let original = net(&text);
        let through_pnml = net(&written(&original, pnml::write));
        prop_assert_eq!(contents(&net(&written(&through_pnml, pnet::print))), contents(&original));
        Ok(())
    });
}

const STATEMENTS: &str = r#"
    net "n" is group_choice , ; const N = ( 1 + 2 ) * - - 1 % 5 ; place in = N , final , "a b" = 2 - 1 , ;
    for i in 0 ..= N - 1 { place a_rather_long_name_for_a_place [ i ] [ 0 ] , another_long_name [ i * 2 ] ;
        for j in - 1 .. 0 { transition t [ i ] [ j ] as τ : → N * in , ( i + 1 ) * final ; } for k in 0 .. 0 { } }
    transition place as as : in , "a b" -> for i in 0 .. N * 1 { a_rather_long_name_for_a_place [ i ] [ 0 ] ,
        2 * another_long_name [ 2 * i ] , } , final , ; transition u : -> ; final final ;"#;

/// The statements above, with any space and any comments between their tokens.
fn untidy_file() -> impl Strategy<Value = String> {
    let space = select(&[" ", " ", " ", "\t", "\n", "\r\n", "\n\n\n", "\r", "\u{a0}"][..]);
    let comment =
        select(&[" // é \n", "\n// own line\n", " /* b */ ", "\n\n/* two\n   lines */\n", " /**/ // both\n"][..]);
    vec(prop_oneof![12 => space, 1 => comment], tokens(STATEMENTS).count() + 1).prop_map(|gaps| {
        let words = tokens(STATEMENTS).map(|(_, span)| &STATEMENTS[span.range()]);
        gaps.iter().zip(words.chain([""])).flat_map(|(gap, word)| [*gap, word]).collect()
    })
}

#[test]
fn formatting_is_stable_and_keeps_the_net_and_the_comments() {
    let format = |text: &str| pnet::formatted(&Source::new("test.pnet", text), &mut Diagnostics::default()).unwrap();
    let comments = |text: &str| {
        let spans = tokens(text).filter(|(token, _)| token.is_comment());
        spans.map(|(_, span)| text[span.range()].trim_end().to_owned()).collect::<Vec<_>>()
    };
    check(1000, prop_oneof![3 => untidy_file(), 1 => awkward_net()], |text| {
        let once = format(&text);
        prop_assert_eq!(&format(&once), &once);
        prop_assert_eq!(comments(&once), comments(&text));
        prop_assert_eq!(contents(&net(&once)), contents(&net(&text)));
        Ok(())
    });
}
