//! The passes from a net to a net, each as text in and text out.

use super::cycles::collapse_silent_cycles;
use super::fuse::{hasten, postpone};
use super::implicit::drop_implicit;
use super::prune::{drop_constant, drop_unread};
use crate::analysis::Reachable;
use crate::budget::Budget;
use crate::net::Net;
use crate::pnet::print;
use crate::properties::net;

fn printed(net: &Net) -> String {
    let mut text = Vec::new();
    print(net, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

#[track_caller]
fn turns(pass: impl Fn(&mut Net), before: &str, after: &str) {
    let mut changed = net(before);
    pass(&mut changed);
    assert_eq!(printed(&changed), printed(&net(after)));
}

#[track_caller]
fn leaves(pass: impl Fn(&mut Net), text: &str) {
    turns(pass, text, text);
}

#[test]
fn a_place_that_nothing_takes_from_is_dropped() {
    turns(drop_unread, "place p = 1, log = 2; transition a: p -> log;", "place p = 1, log; transition a: p -> ;");
    leaves(drop_unread, "place p = 1, done; transition a: p, not done -> p, done;");
}

#[test]
fn a_place_that_never_changes_is_dropped() {
    turns(drop_constant, "place p = 1, on = 2; transition a: p, read on -> ;", "place p = 1, on; transition a: p -> ;");
    leaves(drop_constant, "place p = 1, on = 1; transition a: p, read 2*on -> ;");
    leaves(drop_constant, "place p = 1, on = 1; transition a: p, read on -> ; transition b: reset on -> ;");
}

#[test]
fn a_place_that_never_holds_back_alone_is_dropped() {
    let pass = |net: &mut Net| drop_implicit(net, &Reachable::explore(net, 100, &Budget::default()).unwrap());
    turns(
        pass,
        "place p = 1, q, r, open; transition a: p -> q, open; transition b: q -> r; transition c: r, open -> p;",
        "place p = 1, q, r, open; transition a: p -> q; transition b: q -> r; transition c: r -> p;",
    );
    // Either of the two would do, but not neither.
    turns(
        pass,
        "place p = 1, l, r; transition a: p -> l, r; transition b: l, r -> p;",
        "place p = 1, l, r; transition a: p -> l; transition b: l -> p;",
    );
}

#[test]
fn an_inert_step_happens_with_the_one_before() {
    let fork =
        "place p = 1, q = 1, l, r; transition a: p -> 2*q; transition t as tau: q -> l, r; transition b: l, r -> ;";
    let fused = "place p = 1, q, l = 1, r = 1; transition a: p -> 2*l, 2*r; transition b: l, r -> ;";
    turns(|net| hasten(net, 2), fork, fused);
    leaves(|net| hasten(net, 1), fork);
}

#[test]
fn a_step_that_settles_something_is_not_inert() {
    let pass = |net: &mut Net| hasten(net, 8);
    leaves(pass, "place p = 1, q; transition t as tau: p -> q; transition a: p -> ;");
    leaves(pass, "place p = 1, q; transition t as tau: p -> q; transition a: not q -> ;");
    leaves(pass, "place p = 1, q; transition t as tau: p -> q; transition a: reset p -> ;");
    leaves(pass, "place p = 4000000000, q; transition t as tau: p -> 2*q; transition a: q -> ;");
}

#[test]
fn a_silent_loop_stays() {
    turns(
        |net| hasten(net, 8),
        "place p = 1, q; transition t as tau: p -> q; transition u as tau: q -> p;",
        "place p, q = 1; transition u as tau: q -> q;",
    );
}

#[test]
fn an_inert_join_happens_with_the_step_after() {
    let join = "place l = 1, r = 1, q; transition t as tau: l, r -> q; transition a: q -> ; transition b: 2*q -> ;";
    turns(|net| postpone(net, 8), join, "place l = 1, r = 1, q; transition a: l, r -> ; transition b: 2*l, 2*r -> ;");
    leaves(|net| postpone(net, 8), &format!("{join} transition c: l -> ;"));
    leaves(|net| postpone(net, 8), &format!("{join} transition c: -> q;"));
}

#[test]
fn the_places_of_a_silent_cycle_are_one() {
    turns(
        collapse_silent_cycles,
        "place p = 1, q = 1; transition t as tau: p -> q; transition u as tau: q -> p; transition a: p, q -> q;",
        "place p = 2, q; transition t as tau: p -> p; transition a: 2*p -> p;",
    );
    leaves(collapse_silent_cycles, "place p = 1, q; transition t as tau: p -> q; transition a: q -> p;");
}
