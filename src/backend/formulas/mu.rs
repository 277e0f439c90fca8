//! Claims in mCRL2's modal mu-calculus.
//!
//! A probe changes no state, so `true` may range over probes wherever only reachability matters. A
//! modality that counts steps must leave them out.

use super::probes::{Probe, Probes};
use super::{Actions, Omission, omission};
use crate::backend::balance::joined;
use crate::net::Net;
use crate::net::claim::{Atom, Claim, Formula, Node, Paths, Property};
use crate::support::symbols::Symbol;

/// Stands for "any step of the net" until all the probes are known. No action is spelt with `@`.
const STEP: &str = "@step";

pub(super) struct Draft(String);

impl Draft {
    pub(super) fn finish(self, step: &str) -> String {
        self.0.replace(STEP, step)
    }
}

/// The shorter way to say "any step of the net": by what it is, or by what it is not.
pub(super) fn any_step<'a>(actions: impl Iterator<Item = &'a str>, probes: &[Probe]) -> String {
    let Some(any_probe) = joined(probes.iter().map(|probe| probe.action.clone()), " || ") else { return "true".into() };
    let any_action = joined(actions.chain(["tau"]).map(str::to_owned), " || ").unwrap_or_default();
    if any_action.len() < any_probe.len() { any_action } else { format!("!({any_probe})") }
}

/// There are `probes` only if the process has the net's own states and steps.
pub(super) fn draft(
    net: &Net,
    claim: &Claim,
    actions: &Actions,
    probes: Option<&mut Probes<'_>>,
) -> Result<Draft, Omission> {
    let action = |label: Symbol| actions.get(label).unwrap_or("false");
    Ok(Draft(match (claim, probes) {
        (&Claim::Before { earlier, later }, _) => format!("[(!{})* . {}]false", action(earlier), action(later)),
        (&Claim::Follows { response, trigger }, _) => {
            let (response, trigger) = (action(response), action(trigger));
            format!("[true* . {trigger} . (!{response})*]<true* . {response}>true")
        }
        (Claim::Trace(labels), _) => {
            labels.iter().map(|&label| format!("<tau* . {}>", action(label))).collect::<String>() + "true"
        }
        (_, None) => return Err(omission(claim)),
        (Claim::Formula(formula), Some(probes)) => of_formula(formula, probes),
        (&Claim::Property(property), Some(probes)) => of_property(net, property, probes)?,
    }))
}

fn of_property(net: &Net, property: Property, probes: &mut Probes<'_>) -> Result<String, Omission> {
    let each_can_fire = |probes: &mut Probes<'_>| {
        let each = net.transitions.indices().map(|id| format!("<true*>{}", atom(&Atom::Enabled(vec![id]), probes)));
        joined(each, "\n&& ").unwrap_or("true".into())
    };
    Ok(match property {
        Property::Bounded => return Err(Omission::Bounded),
        Property::Sound if net.finals.is_empty() => return Err(Omission::NoFinalMarking),
        Property::DeadlockFree => format!("[true*]!{}", atom(&Atom::Deadlock, probes)),
        Property::Safe => format!("[true*]!{}", probes.see(probes.conditions.unsafe_place())),
        Property::QuasiLive => each_can_fire(probes),
        Property::Live => format!("[true*]({})", each_can_fire(probes)),
        Property::Reversible => format!("[true*]<true*>{}", atom(&Atom::Initial, probes)),
        Property::Terminating => format!("mu Z . [{STEP}]Z"),
        Property::Sound => {
            let (is_final, covers) = (atom(&Atom::Final, probes), probes.see(probes.conditions.covers_final()));
            format!("[true*]<true*>{is_final}\n&& [true*]({covers} => {is_final})\n&& {}", each_can_fire(probes))
        }
    })
}

/// Paths are maximal: one that ends in a dead marking counts.
fn of_formula(formula: &Formula, probes: &mut Probes<'_>) -> String {
    let mut fixpoints = 0;
    formula.fold(|node, [p, q]: [String; 2]| {
        let mut variable = || {
            fixpoints += 1;
            format!("Z{fixpoints}")
        };
        match node {
            Node::Atom(it) => atom(it, probes),
            Node::Not(_) => format!("!{p}"),
            Node::And(..) => format!("({p} && {q})"),
            Node::Or(..) => format!("({p} || {q})"),
            Node::Implies(..) => format!("({p} => {q})"),
            Node::Next(Paths::All, _) => format!("[{STEP}]{p}"),
            Node::Next(Paths::Some, _) => format!("<{STEP}>{p}"),
            Node::Globally(Paths::All, _) => format!("[true*]{p}"),
            Node::Finally(Paths::Some, _) => format!("<true*>{p}"),
            Node::Globally(Paths::Some, _) => {
                format!("(nu {z} . {p} && ([{STEP}]false || <{STEP}>{z}))", z = variable())
            }
            Node::Finally(Paths::All, _) => format!("(mu {z} . {p} || (<{STEP}>true && [{STEP}]{z}))", z = variable()),
            Node::Until(Paths::Some, ..) => format!("(mu {z} . {q} || ({p} && <{STEP}>{z}))", z = variable()),
            Node::Until(Paths::All, ..) => {
                format!("(mu {z} . {q} || ({p} && <{STEP}>true && [{STEP}]{z}))", z = variable())
            }
        }
    })
}

fn atom(it: &Atom, probes: &mut Probes<'_>) -> String {
    match it {
        Atom::Deadlock => format!("([{STEP}]false && !{})", probes.see(probes.conditions.atom(&Atom::Final))),
        _ => probes.see(probes.conditions.atom(it)),
    }
}
