//! The choices that a user makes about a compilation.

use crate::limits;

/// How transitions that CCS cannot express directly are rebuilt.
///
/// ```
/// let mut options = pnetc::Options::default();
/// options.encoding = pnetc::Encoding::Auto;
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Encoding {
    /// The paper's encoding. Competing transitions must have the same inputs, by weight 1.
    #[default]
    Standard,
    /// One process owns each contested cluster. Exact, but exponential in the cluster's places.
    Arbiter,
    /// Transitions gather tokens and may give them back. Linear, but adds silent loops.
    Rollback,
    /// The net itself as a linear process, without CCS. Only for [`Target::Mcrl2`].
    Direct,
    /// The first of `Standard`, `Arbiter` and `Rollback` that takes the net.
    Auto,
}

impl Encoding {
    pub(crate) const ALL: [Self; 4] = [Self::Standard, Self::Arbiter, Self::Rollback, Self::Direct];
    /// What a user can ask for.
    pub(crate) const CHOICES: [Self; 5] = [Self::Standard, Self::Arbiter, Self::Rollback, Self::Direct, Self::Auto];

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::CHOICES.into_iter().find(|encoding| encoding.name() == name)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Standard => "standard",
            Self::Arbiter => "arbiter",
            Self::Rollback => "rollback",
            Self::Direct => "direct",
            Self::Auto => "auto",
        }
    }

    /// The equivalence that holds between a net and its encoding.
    pub(crate) fn promise(self) -> Equivalence {
        match self {
            Self::Standard | Self::Arbiter => Equivalence::DivergencePreserving,
            Self::Rollback | Self::Auto => Equivalence::Branching,
            Self::Direct => Equivalence::Strong,
        }
    }
}

/// The language of the output.
///
/// ```
/// let mut options = pnetc::Options::default();
/// options.target = pnetc::Target::Cwb;
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// A linear mCRL2 process that counts the running copies of each CCS constant.
    #[default]
    Mcrl2,
    /// The CCS process, word for word, in mCRL2's notation.
    Mcrl2Ccs,
    /// CCS for the Concurrency Workbench and CAAL.
    Cwb,
}

impl Target {
    pub(crate) const ALL: [Self; 3] = [Self::Mcrl2, Self::Mcrl2Ccs, Self::Cwb];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Mcrl2 => "mcrl2",
            Self::Mcrl2Ccs => "mcrl2-ccs",
            Self::Cwb => "cwb",
        }
    }
}

/// A notion of "behaves alike".
///
/// ```
/// let net: pnetc::Net = "place off = 1, on; transition up: off -> on;".parse()?;
/// let found = pnetc::verify(&net, &pnetc::Options::default(), &pnetc::Budget::default())?;
/// assert_eq!(found.equivalence, pnetc::Equivalence::DivergencePreserving);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Equivalence {
    /// Strong bisimilarity: every step counts.
    Strong,
    /// Weak bisimilarity: silent steps do not count.
    Weak,
    /// Branching bisimilarity: silent steps count where they settle a choice.
    Branching,
    /// Branching bisimilarity, and silent loops count too.
    DivergencePreserving,
}

impl Equivalence {
    pub(crate) const ALL: [Self; 4] = [Self::Strong, Self::Weak, Self::Branching, Self::DivergencePreserving];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Strong => "strong",
            Self::Weak => "weak",
            Self::Branching => "branching",
            Self::DivergencePreserving => "dpbranching",
        }
    }

    pub(crate) fn in_words(self) -> &'static str {
        match self {
            Self::Strong => "strong bisimilarity",
            Self::Weak => "weak bisimilarity",
            Self::Branching => "branching bisimilarity",
            Self::DivergencePreserving => "divergence-preserving branching bisimilarity",
        }
    }
}

/// How to compile a net. Start from `Options::default()` and set the fields that matter.
///
/// ```
/// let mut options = pnetc::Options::default();
/// (options.target, options.optimise) = (pnetc::Target::Cwb, true);
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The language of the output.
    pub target: Target,
    /// How to rebuild transitions that CCS cannot express directly.
    ///
    /// A net's own `encoding` statement takes the place of [`Encoding::Standard`], unless `overrides_net` is set.
    pub encoding: Encoding,
    /// Use `encoding` whatever the net asks for.
    pub overrides_net: bool,
    /// Use a fixed row of processes, which the Workbench can explore. The net must be bounded.
    pub static_row: bool,
    /// Print the process that a person would have written: one for each thread of the net.
    pub optimise: bool,
    /// The most states that one arbiter may have.
    pub max_arbiter: u32,
    /// The most markings to explore for `static_row`, in place of the default limits.
    pub max_states: Option<u32>,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            target: Target::default(),
            encoding: Encoding::default(),
            overrides_net: false,
            static_row: false,
            optimise: false,
            max_arbiter: limits::ARBITER_STATES,
            max_states: None,
        }
    }
}
