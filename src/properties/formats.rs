//! Converting and formatting keep a net as it is.

use std::cell::Cell;

use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::{check, net};
use crate::formats::Format;
use crate::pnet::lexer::tokens;
use crate::round_trip::{Outline, check_round_trip};
use crate::support::text::string_literal;
use crate::{Diagnostics, Source, pnet};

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
    "/*",
    "{",
    "}",
    "#",
    "-1",
    "tr",
    "PLACE",
    "_",
    "read",
    "always",
    "123e4567-e89b-12d3-a456-426614174000",
];

fn awkward_name() -> impl Strategy<Value = String> {
    vec(select(AWKWARD), 1..3).prop_map(|pieces| string_literal(&pieces.concat()))
}

fn awkward_net() -> impl Strategy<Value = String> {
    let side = |kinds| vec((select(kinds), 1..4u32, any::<Index>()), 0..3);
    let plain = || side(&[""][..]);
    let inputs = side(&["", "", "", "", "", "", "", "read ", "read ", "not ", "reset "][..]);
    let label = prop_oneof![
        Just(String::new()),
        Just("as tau".to_owned()),
        awkward_name().prop_map(|name| format!("as {name}"))
    ];
    let nodes = (btree_set(awkward_name(), 1..5), btree_set(awkward_name(), 0..5));
    let extras = (select(&["", "", "max 3"][..]), select(&["", "encoding auto;"][..]), awkward_name());
    (awkward_name(), nodes, vec((label, inputs, plain()), 5), vec(plain(), 0..3), extras).prop_map(
        |(name, (places, transitions), bodies, finals, (capacity, encoding, claim))| {
            let places: Vec<_> = places.into_iter().collect();
            let arc = |&(kind, weight, place): &(&str, u32, Index)| match kind {
                "reset " => format!("reset {},", place.get(&places)),
                _ => format!("{kind}{weight}*{},", place.get(&places)),
            };
            let list = |side: &[_]| side.iter().map(arc).collect::<String>();
            let mut text = format!("net {name}; {encoding}");
            for (tokens, place) in places.iter().enumerate() {
                text += &format!("place {place} = {tokens} {};", if tokens % 2 == 0 { capacity } else { "" });
            }
            for (transition, (label, inputs, outputs)) in transitions.iter().zip(&bodies) {
                text += &format!("transition {transition} {label}: {} -> {};", list(inputs), list(outputs));
            }
            text.extend(finals.iter().map(|marking| format!("final {};", list(marking))));
            if finals.len() == 1 {
                text += &format!("assert {claim}: always {} < 3; assert live;", places[0]);
            }
            text
        },
    )
}

#[test]
fn any_net_survives_each_format() {
    let admitted = Format::ALL.map(|_| Cell::new(0));
    check(2000, awkward_net(), |text| {
        let net = net(&text);
        for (format, count) in Format::ALL.into_iter().zip(&admitted) {
            let mut diagnostics = Diagnostics::default();
            check_round_trip(&net, format, &mut diagnostics);
            count.set(count.get() + usize::from(!diagnostics.has_errors()));
        }
        Ok(())
    });
    assert!(admitted.iter().all(|count| count.get() > 500), "{admitted:?}");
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
        prop_assert_eq!(Outline::of(&net(&once)), Outline::of(&net(&text)));
        Ok(())
    });
}
