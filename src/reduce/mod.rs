//! A net to a two-tau net, whose every transition is one CCS prefix or one handshake.

mod arbiter;
mod clusters;
mod costs;
mod plain;
mod presets;
mod rollback;
mod spelling;
mod violations;

use std::fmt::Write;

pub(crate) use costs::Costs;
pub(crate) use plain::{PlaceBounds, make_plain};
pub(crate) use spelling::Spelling;
pub(crate) use violations::misfit_arcs;

use crate::classify::Postsets;
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Rejected};
use crate::net::{Arc, Net, Origin, Place, PlaceId};
use crate::options::{Encoding, Options};
use crate::source::Span;
use crate::support::rows::Rows;
use crate::support::symbols::Symbol;
use crate::support::text::prefix;
use clusters::Clusters;

/// A net in which every transition has at most one input, or has two and is silent.
///
/// ```
/// let net: pnetc::Net = "place a = 1, b = 1; transition t: a, b -> ;".parse()?;
/// let reduced = pnetc::reduce(net, &pnetc::Options::default(), &mut pnetc::Diagnostics::default())?;
/// assert!(pnetc::classify(reduced.as_net()).contains(&pnetc::Class::TwoTau));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct TwoTauNet(Net, Encoding);

impl TwoTauNet {
    /// The net, with the places and transitions that the reduction added.
    ///
    /// ```
    /// let net: pnetc::Net = "place a = 1, b = 1; transition t: a, b -> ;".parse()?;
    /// let reduced = pnetc::reduce(net, &pnetc::Options::default(), &mut pnetc::Diagnostics::default())?;
    /// assert_eq!(reduced.as_net().place_count(), 3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn as_net(&self) -> &Net {
        &self.0
    }

    /// The encoding that made it, which is never `Auto`.
    pub(crate) fn encoding(&self) -> Encoding {
        self.1
    }

    /// For an encoder, which finds nothing by name. In a huge net the table is a tenth of the peak.
    pub(crate) fn without_name_table(mut self) -> Self {
        self.0.symbols.drop_table();
        self
    }

    pub(crate) fn into_net(self) -> Net {
        self.0
    }
}

/// Joins the twin places of a plain net, and deals with what still does not fit by `options.encoding`.
///
/// A refusal asks `can_optimise` whether to offer the optimiser.
pub(crate) fn rebuild(
    mut net: Net,
    options: &Options,
    can_optimise: &dyn Fn(&Net) -> bool,
    diagnostics: &mut Diagnostics,
) -> Result<TwoTauNet, Rejected> {
    let postsets = Postsets::new(&net);
    let clusters = Clusters::offending(&net, &postsets);
    let mut costs = Costs::of_clusters(&net, &postsets, &clusters);
    costs.can_optimise = !costs.allows(options.encoding, options) && can_optimise(&net);
    match options.encoding {
        Encoding::Standard => diagnostics
            .guard(|diagnostics| violations::report(&net, &postsets, &clusters, &costs, options, diagnostics)),
        Encoding::Arbiter => {
            diagnostics.guard(|diagnostics| costs.check_arbiters(&net, &clusters, options, diagnostics))
        }
        Encoding::Rollback | Encoding::Auto => {
            diagnostics.guard(|diagnostics| costs.check_rollback(&net, &clusters, options, diagnostics))
        }
        Encoding::Direct => {
            Err(diagnostics
                .reject(Diagnostic::new(Code::Usage, "the direct encoding reduces nothing, and makes no CCS")))
        }
    }?;
    debug_assert!(net.is_plain());
    // All this was said of the net as it was written.
    (net.classes, net.assertions, net.complements, net.encoding) = Default::default();
    net.special = Rows::default();
    net.special.end_rows_before(net.transitions.next_idx());
    presets::join_twins(&mut net, postsets);
    match options.encoding {
        _ if clusters.is_empty() => {}
        Encoding::Arbiter => arbiter::add_arbiters(&mut net),
        _ => rollback::add_gathering(&mut net),
    }
    debug_assert!(net.transitions.indices().all(|transition| net.fits(transition)));
    Ok(TwoTauNet(net, options.encoding))
}

/// Only joins the twin places of a plain net, whether or not that makes everything fit.
pub(crate) fn join_all_twins(net: &mut Net) {
    presets::join_twins(net, Postsets::new(net));
}

/// A new name made of an old one and a suffix. The old one is cut, so that size stays linear.
fn derived_name(net: &mut Net, base: Symbol, suffix: std::fmt::Arguments<'_>) -> Symbol {
    const LONGEST_BASE: usize = 48;
    let mut wish = String::with_capacity(2 * LONGEST_BASE);
    wish.extend([prefix(&net.symbols[base], LONGEST_BASE), "_"]);
    _ = wish.write_fmt(suffix);
    net.symbols.fresh(&wish)
}

fn add_place(net: &mut Net, name: Symbol, origin: Origin) -> PlaceId {
    net.places.push(Place::new(name, 0, origin.derived()))
}

fn unit_arc(place: PlaceId, span: Span) -> Arc {
    Arc { place, weight: 1, span }
}
