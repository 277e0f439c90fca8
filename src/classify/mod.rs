//! Which classes a net is in, with a witness for each that it is not in. Every test is linear.

mod choice;
mod postsets;
mod witness;
mod workflow;

pub(crate) use choice::{Overlap, weighted_input};
pub(crate) use postsets::{GroupId, Postsets};
pub(crate) use witness::Witness;
pub(crate) use workflow::with_implied_final;

use crate::diagnostic::{Code, Diagnostics};
use crate::net::{Class, Net};

/// The classes that a net is in.
///
/// ```
/// let net: pnetc::Net = "place off = 1, on; transition up: off -> on;".parse()?;
/// assert!(pnetc::classify(&net).contains(&pnetc::Class::FreeChoice));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn classify(net: &Net) -> Vec<Class> {
    let classifier = Classifier::new(net);
    Class::ALL.into_iter().filter(|&class| classifier.witness(class).is_none()).collect()
}

pub(crate) struct Classifier<'a> {
    net: &'a Net,
    postsets: Postsets,
}

impl<'a> Classifier<'a> {
    pub(crate) fn new(net: &'a Net) -> Self {
        Classifier { net, postsets: Postsets::new(net) }
    }

    /// The first reason why the net is not in `class`.
    pub(crate) fn witness(&self, class: Class) -> Option<Witness> {
        let Classifier { net, postsets } = self;
        let weighted = || {
            choice::extended_arc(net)
                .or_else(|| net.transitions.indices().find_map(|transition| weighted_input(net, transition)))
        };
        match class {
            Class::Workflow => workflow::ends(net, &postsets.consumers).err(),
            Class::FreeChoice => weighted().or_else(|| choice::unfree_choice(net, postsets)),
            Class::GroupChoice => weighted().or_else(|| {
                let overlap = net.transitions.indices().find_map(|transition| Overlap::at(net, postsets, transition));
                overlap.map(|overlap| overlap.witness(net))
            }),
            Class::TwoTau => weighted().or_else(|| choice::too_many_inputs(net)),
            Class::Ccs => self.witness(Class::TwoTau).or_else(|| choice::generator(net)),
        }
    }
}

/// Reports each class after `is` that the net is not in.
pub(crate) fn check_assertions(net: &Net, diagnostics: &mut Diagnostics) {
    if net.classes.is_empty() {
        return;
    }
    let classifier = Classifier::new(net);
    for &(class, span) in &net.classes {
        if let Some(witness) = classifier.witness(class) {
            let help = format!("{}, or remove the assertion", witness.repair);
            let error = witness.into_diagnostic(Code::FailedAssertion, &format!("the net is not `{}`: ", class.name()));
            diagnostics.push(error.label(span, "asserted here").help(help));
        }
    }
}
