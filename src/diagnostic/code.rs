//! The stable codes. A code is never reused for another meaning.

use anstyle::{AnsiColor, Style};

/// How much a diagnostic matters.
///
/// ```
/// # let error = "transition t: p -> ;".parse::<pnetc::Net>().unwrap_err();
/// let is_fatal = error.severity() == pnetc::Severity::Error;
/// # assert!(is_fatal);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Severity {
    /// The run fails.
    Error,
    /// The run goes on, but the result may not be what the author meant.
    Warning,
    /// Advice on using the result.
    Note,
}

impl Severity {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Note => "note",
        }
    }

    pub(super) fn style(self) -> Style {
        match self {
            Severity::Error => AnsiColor::Red.on_default(),
            Severity::Warning => AnsiColor::Yellow.on_default(),
            Severity::Note => AnsiColor::Green.on_default(),
        }
    }
}

macro_rules! codes {
    ($($variant:ident = $code:literal $sample:literal,)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum Code {
            $($variant,)+
        }

        impl Code {
            pub(crate) const ALL: &[Code] = &[$(Code::$variant,)+];

            pub(crate) fn name(self) -> &'static str {
                match self {
                    $(Code::$variant => $code,)+
                }
            }

            /// A file that provokes this diagnostic.
            pub(crate) fn sample(self) -> &'static [u8] {
                match self {
                    $(Code::$variant => include_bytes!(concat!("../../samples/errors/", $code, "-", $sample)),)+
                }
            }
        }
    };
}

codes! {
    Undecodable = "E0001" "encoding.pnml",
    FileAccess = "E0002" "file.pnet",
    Usage = "E0003" "usage.pnet",
    GuessedEncoding = "W0001" "windows-1252.pnet",
    StrayByte = "W0002" "stray-byte.pnet",
    MisleadingName = "W0003" "output-name.pnet",
    LeftOut = "N0001" "many-faults.pnet",
    Syntax = "E0101" "syntax.pnet",
    NumberRange = "E0102" "number.pnet",
    Arithmetic = "E0103" "arithmetic.pnet",
    NotFormatted = "E0104" "layout.pnet",
    UnknownPlace = "E0201" "unknown-place.pnet",
    DeclaredTwice = "E0202" "declared-twice.pnet",
    UnknownConstant = "E0203" "unknown-constant.pnet",
    UnknownInOption = "E0204" "option.pnet",
    UnknownInClaim = "E0205" "unknown-in-claim.pnet",
    RepeatedArc = "W0201" "repeated-arc.pnet",
    IsolatedPlace = "W0202" "isolated-place.pnet",
    NoTokens = "W0203" "no-tokens.pnet",
    EmptyNet = "W0204" "empty.pnet",
    NothingHidden = "W0205" "hide.pnet",
    FlattenedConstant = "W0206" "flattened.pnet",
    BackwardRange = "W0207" "backward-range.pnet",
    Overlap = "E0301" "overlap.pnet",
    InputWeight = "E0302" "input-weight.pnet",
    FailedAssertion = "E0303" "assertion.pnet",
    ExtendedArc = "E0304" "inhibitor.pnet",
    ChosenEncoding = "N0301" "auto.pnet",
    TooLarge = "E0401" "too-large.pnet",
    TooDeep = "E0402" "too-deep.pnet",
    ArbiterTooLarge = "E0403" "arbiter.pnet",
    TooManyCopies = "E0404" "copies.pnet",
    Unbounded = "E0405" "unbounded.pnet",
    TooManyStates = "E0406" "states.pnet",
    NoBound = "E0407" "no-bound.pnet",
    MalformedXml = "E0501" "cut-off.pnml",
    NoNet = "E0502" "no-net.pnml",
    SeveralNets = "E0503" "several-nets.pnml",
    BrokenLink = "E0504" "dangling-arc.pnml",
    Unsupported = "E0505" "unknown-arc.pnml",
    Coloured = "E0506" "coloured.pnml",
    IgnoredExtension = "W0501" "timed.pnml",
    UnnamedTransition = "W0502" "unnamed.pnml",
    CannotHold = "E0507" "cannot-hold.pnet",
    Subprocess = "W0503" "subprocess.pnml",
    Unsaid = "W0504" "unsaid.pnet",
    LooksSilent = "N0501" "looks-silent.pnml",
    ForkOnCycle = "W0601" "fork-on-cycle.pnet",
    NotLinearisable = "W0602" "fork.pnet",
    ManySummands = "N0601" "summands.pnet",
    SilentLoops = "N0602" "rollback.pnet",
    NotOptimised = "N0603" "fallback.pnet",
    MalformedAut = "E0701" "cut-off.aut",
    Refuted = "E0801" "refuted.pnet",
    NoFinalMarking = "E0802" "no-final.pnet",
    Undecided = "W0801" "undecided.pnet",
    HiddenLabel = "W0802" "hidden-label.pnet",
    NoFormula = "W0803" "no-formula.pnet",
}

impl Code {
    pub(crate) fn severity(self) -> Severity {
        match self.name().as_bytes() {
            [b'E', ..] => Severity::Error,
            [b'W', ..] => Severity::Warning,
            _ => Severity::Note,
        }
    }

    pub(crate) fn is_class_violation(self) -> bool {
        matches!(self, Code::Overlap | Code::InputWeight | Code::ExtendedArc)
    }
}
