//! The classes that a net can belong to.

/// A structural class of nets.
///
/// ```
/// let net: pnetc::Net = "place off = 1, on; transition up: off -> on;".parse()?;
/// assert!(pnetc::classify(&net).contains(&pnetc::Class::Workflow));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Class {
    /// One source place, one sink place, and every node on a path between them.
    Workflow,
    /// A place that feeds several transitions is the only input of each.
    FreeChoice,
    /// Any two places feed the same transitions, or none in common.
    GroupChoice,
    /// Every transition has at most one input, or has two and is silent.
    TwoTau,
    /// [`Class::TwoTau`], and every transition has an input.
    Ccs,
}

impl Class {
    pub(crate) const ALL: [Class; 5] =
        [Class::Workflow, Class::FreeChoice, Class::GroupChoice, Class::TwoTau, Class::Ccs];

    /// The name that `.pnet` files and JSON use.
    ///
    /// ```
    /// assert_eq!(pnetc::Class::FreeChoice.name(), "free_choice");
    /// ```
    pub fn name(self) -> &'static str {
        match self {
            Class::Workflow => "workflow",
            Class::FreeChoice => "free_choice",
            Class::GroupChoice => "group_choice",
            Class::TwoTau => "two_tau",
            Class::Ccs => "ccs",
        }
    }

    pub(crate) fn named(name: &str) -> Option<Class> {
        Class::ALL.into_iter().find(|class| class.name() == name)
    }
}
