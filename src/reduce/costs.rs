//! What each encoding would cost, counted on the net as it is written and before anything is built.

use foldhash::HashMap;
use index_vec::IndexVec;

use super::Spelling;
use super::clusters::{ClusterId, Clusters};
use crate::classify::{GroupId, Postsets};
use crate::diagnostic::{Code, Diagnostic, Diagnostics};
use crate::limits;
use crate::net::{Net, TransitionId, check_size};
use crate::options::{Encoding, Options, Target};
use crate::support::text::{counted, grouped, list};

pub(crate) struct Costs {
    arbiters: IndexVec<ClusterId, Holdings>,
    /// Upper bounds on the places, transitions and arcs of the reduced net.
    with_arbiters: u64,
    with_rollback: u64,
    /// Whether the optimiser is a way out.
    pub(super) can_optimise: bool,
}

/// The number of states of an arbiter, which can be beyond any integer.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Holdings {
    /// Saturates.
    count: u64,
    digits: f64,
}

impl Holdings {
    fn in_words(self) -> String {
        if self.count < u64::MAX { counted(self.count, "state") } else { format!("about 10^{:.0} states", self.digits) }
    }
}

impl Costs {
    pub(crate) fn of(net: &Net) -> Self {
        let postsets = Postsets::new(net);
        Costs::of_clusters(net, &postsets, &Clusters::offending(net, &postsets))
    }

    pub(super) fn of_clusters(net: &Net, postsets: &Postsets, clusters: &Clusters) -> Self {
        // By then each group of twins is one place.
        let needs = |transition: TransitionId| -> HashMap<GroupId, u64> {
            net.inputs[transition].iter().map(|arc| (postsets.group[arc.place], u64::from(arc.weight))).collect()
        };
        let base = net.element_count() as u64;
        let mut costs =
            Costs { arbiters: IndexVec::new(), with_arbiters: base, with_rollback: base, can_optimise: false };
        for cluster in clusters.members.keys() {
            let mut caps: HashMap<GroupId, u64> = HashMap::default();
            for (group, weight) in clusters.members[cluster].iter().flat_map(|&member| needs(member)) {
                caps.entry(group).and_modify(|cap| *cap = weight.max(*cap)).or_insert(weight);
            }
            let count = caps.values().fold(1u64, |product, cap| product.saturating_mul(cap + 1));
            costs.arbiters.push(Holdings { count, digits: caps.values().map(|&cap| (cap as f64 + 1.0).log10()).sum() });

            let takings = caps.values().map(|cap| (count / (cap + 1) * cap).saturating_mul(4));
            let firings = clusters.members[cluster].iter().map(|&member| {
                let covering = needs(member)
                    .iter()
                    .fold(count, |share, (group, weight)| share / (caps[group] + 1) * (caps[group] + 1 - weight));
                covering.saturating_mul(3 + net.outputs[member].len() as u64)
            });
            costs.with_arbiters = takings.chain(firings).chain([count]).fold(costs.with_arbiters, u64::saturating_add);

            // Each token after the first needs a place, a join, its reverse, and their six arcs.
            let tokens = clusters.misfits[cluster].iter().flat_map(|&misfit| needs(misfit).into_values());
            costs.with_rollback = tokens.fold(costs.with_rollback, |sum, weight| sum.saturating_add(9 * weight));
        }
        costs
    }

    pub(crate) fn allows(&self, encoding: Encoding, options: &Options) -> bool {
        match encoding {
            Encoding::Standard => self.arbiters.is_empty(),
            Encoding::Arbiter => {
                self.with_arbiters <= limits::ELEMENTS
                    && self.arbiters.iter().all(|holdings| holdings.count <= options.max_arbiter.into())
            }
            Encoding::Rollback | Encoding::Auto => self.with_rollback <= limits::ELEMENTS,
            Encoding::Direct => options.target == Target::Mcrl2 && !options.static_row,
        }
    }

    /// The size of the largest arbiter, as in "16 states".
    pub(crate) fn largest_arbiter(&self) -> Option<String> {
        self.arbiters
            .iter()
            .copied()
            .reduce(|largest, next| if next > largest { next } else { largest })
            .map(Holdings::in_words)
    }

    /// What would take the whole net, and its price at `cluster`.
    pub(super) fn ways_out(&self, cluster: ClusterId, options: &Options, spelling: Spelling) -> String {
        let mut ways = Vec::from_iter(self.can_optimise.then(|| spelling.optimiser().to_owned()));
        let fits = |encoding, elements| self.allows(encoding, options) && check_size("", elements).is_ok();
        if fits(Encoding::Arbiter, self.with_arbiters) {
            ways.push(format!("{} ({} here)", spelling.encoding(Encoding::Arbiter), self.arbiters[cluster].in_words()));
        } else if fits(Encoding::Rollback, self.with_rollback) {
            ways.push(format!("{} (it adds silent loops)", spelling.encoding(Encoding::Rollback)));
        }
        if self.allows(Encoding::Direct, options) {
            ways.push(format!("{} (no CCS, and the net's own state space)", spelling.encoding(Encoding::Direct)));
        }
        if ways.is_empty() {
            let direct = spelling.either(
                "the target `mcrl2` and the encoding `direct`, without a static row",
                "`--to mcrl2 --encoding direct`, without `--static`",
            );
            ways.push(format!("{direct} (as CCS, the net is too large)"));
        }
        format!("keep the net as it is with {}", list(ways, "or", 3))
    }

    pub(super) fn check_arbiters(
        &self,
        net: &Net,
        clusters: &Clusters,
        options: &Options,
        diagnostics: &mut Diagnostics,
    ) {
        let mut too_large = self
            .arbiters
            .iter_enumerated()
            .filter(|(_, holdings)| holdings.count > options.max_arbiter.into())
            .peekable();
        if too_large.peek().is_none()
            && let Err(refusal) = check_size("with its arbiters, the net", self.with_arbiters)
        {
            self.refuse_size(refusal, net, clusters, options, diagnostics);
        }
        for (cluster, holdings) in too_large {
            let members = &clusters.members[cluster];
            let origin = net.transitions[clusters.misfits[cluster][0]].origin;
            diagnostics.report(Code::ArbiterTooLarge, origin.span, |code| {
                let names = list(members.iter().map(|&member| net.describe_transition(member)), "and", 3);
                let message = format!(
                    "the arbiter for {names} would need {}, over the limit of {}",
                    holdings.in_words(),
                    grouped(options.max_arbiter)
                );
                let largest = self.arbiters.iter().map(|holdings| holdings.count).max().unwrap_or(0);
                let would_fit = check_size("", self.with_arbiters).is_ok();
                let raise = |spelling| match spelling {
                    _ if !would_fit => String::new(),
                    Spelling::Words => format!(", or raise the limit to {}", grouped(largest)),
                    Spelling::Flags => format!(", or allow it with `--max-arbiter {largest}`"),
                };
                let error = Diagnostic::new(code, message)
                    .with_values(net.loop_values(origin))
                    .label(origin.span, format!("in a cluster of {}", counted(members.len(), "transition")))
                    .note("an arbiter has a state for each combination of the cluster's tokens that it may hold");
                Spelling::help(error, |spelling| self.ways_out(cluster, options, spelling) + &raise(spelling))
            });
        }
    }

    pub(super) fn check_rollback(
        &self,
        net: &Net,
        clusters: &Clusters,
        options: &Options,
        diagnostics: &mut Diagnostics,
    ) {
        if let Err(refusal) = check_size("with rollback, the net", self.with_rollback) {
            return self.refuse_size(refusal, net, clusters, options, diagnostics);
        }
        if let Some(&first) = clusters.misfits.items().first() {
            let affected = counted(clusters.misfits.items().len(), "transition");
            let note = Diagnostic::new(Code::SilentLoops, format!("rollback adds silent loops to {affected}"))
                .label(net.transitions[first].origin.span, "this one may gather its tokens and give them back for ever")
                .note("properties such as \"eventually\" can change, and a deadlock can turn into a silent loop");
            diagnostics.push(note);
        }
    }

    fn refuse_size(
        &self,
        refusal: Diagnostic,
        net: &Net,
        clusters: &Clusters,
        options: &Options,
        diagnostics: &mut Diagnostics,
    ) {
        let arcs = clusters
            .misfits
            .pairs()
            .flat_map(|(cluster, misfit)| net.inputs[misfit].iter().map(move |arc| (cluster, arc)));
        diagnostics.push(match arcs.max_by_key(|(_, arc)| arc.weight) {
            Some((cluster, arc)) => Spelling::help(refusal.label(arc.span, "the heaviest input"), |spelling| {
                self.ways_out(cluster, options, spelling)
            }),
            None => refusal,
        });
    }
}
