//! Collects the diagnostics of a run.

use std::fmt;

use foldhash::HashSet;

use super::{Code, Diagnostic, Severity};
use crate::limits;
use crate::source::Span;
use crate::support::text::counted;

/// A stage has failed, and has left its reasons in the [`Diagnostics`].
///
/// ```
/// let source = pnetc::Source::new("n.pnet", "transition t: p -> ;");
/// let mut diagnostics = pnetc::Diagnostics::default();
/// let result = pnetc::read(&source, &pnetc::ReadOptions::default(), &mut diagnostics);
/// assert!(result.is_err() && diagnostics.has_errors());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rejected;

impl fmt::Display for Rejected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the input was rejected; see the diagnostics")
    }
}

impl std::error::Error for Rejected {}

/// What the stages have to say about one source. It keeps 100 diagnostics and counts the rest.
///
/// ```
/// let source = pnetc::Source::new("n.pnet", "transition t: p -> ;");
/// let mut diagnostics = pnetc::Diagnostics::default();
/// let result = pnetc::read(&source, &pnetc::ReadOptions::default(), &mut diagnostics);
/// eprint!("{}", diagnostics.render(&source, pnetc::MessageFormat::Human));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Diagnostics {
    /// Apart from the others, so that a flood of warnings cannot crowd out an error.
    errors: Vec<Diagnostic>,
    others: Vec<Diagnostic>,
    error_count: usize,
    count: usize,
    /// Whether a reader stopped early, so that there are more than `count`.
    is_cut_short: bool,
    /// What the running stage has reported. It is forgotten when the next one starts.
    reported: HashSet<(Code, Span)>,
    running_stages: usize,
}

/// For rendering diagnostics that were handed over one by one.
impl FromIterator<Diagnostic> for Diagnostics {
    fn from_iter<I: IntoIterator<Item = Diagnostic>>(items: I) -> Self {
        let mut diagnostics = Diagnostics::default();
        items.into_iter().for_each(|diagnostic| diagnostics.push(diagnostic));
        diagnostics
    }
}

impl Diagnostics {
    /// True once any stage has reported an error.
    ///
    /// ```
    /// assert!(!pnetc::Diagnostics::default().has_errors());
    /// ```
    pub fn has_errors(&self) -> bool {
        self.error_count > 0
    }

    /// The diagnostics in source order, with a closing note if some were left out.
    ///
    /// ```
    /// # let source = pnetc::Source::new("n.pnet", "transition t: p -> ;");
    /// # let mut diagnostics = pnetc::Diagnostics::default();
    /// # let result = pnetc::read(&source, &pnetc::ReadOptions::default(), &mut diagnostics);
    /// assert_eq!(diagnostics.to_vec()[0].code(), "E0201");
    /// ```
    pub fn to_vec(&self) -> Vec<Diagnostic> {
        let mut shown: Vec<_> = self.errors.iter().chain(&self.others).take(limits::DIAGNOSTICS).cloned().collect();
        shown.sort_by_key(|diagnostic| diagnostic.span().map_or(usize::MAX, Span::start));
        if self.count > shown.len() {
            let more = counted(self.count - shown.len(), "more diagnostic");
            let ending = if self.is_cut_short { ", and the rest of the file was not read" } else { "" };
            let message = format!("{more} left out after the first {}{ending}", shown.len());
            shown.push(Diagnostic::new(Code::LeftOut, message));
        }
        shown
    }

    pub(crate) fn push(&mut self, diagnostic: Diagnostic) {
        self.keep(diagnostic.severity(), || diagnostic);
    }

    /// Words the diagnostic only if it will be shown.
    pub(crate) fn push_lazily(&mut self, code: Code, word: impl FnOnce() -> Diagnostic) {
        self.keep(code.severity(), word);
    }

    pub(crate) fn reject(&mut self, diagnostic: Diagnostic) -> Rejected {
        self.push(diagnostic);
        Rejected
    }

    /// Reports a fault once, however often a loop passes it, and words it only if it will be shown.
    pub(crate) fn report(&mut self, code: Code, span: Span, word: impl FnOnce(Code) -> Diagnostic) {
        if self.reported.insert((code, span)) {
            self.keep(code.severity(), || word(code));
        } else {
            // It is not shown again, but the pass that met it fails all the same.
            self.error_count += usize::from(code.severity() == Severity::Error);
        }
    }

    pub(crate) fn give_up(&mut self) {
        self.is_cut_short = true;
    }

    /// Runs a pass that reports as it goes, and fails if that pass has reported an error.
    pub(crate) fn guard<T>(&mut self, pass: impl FnOnce(&mut Self) -> T) -> Result<T, Rejected> {
        let before = self.error_count;
        if self.running_stages == 0 {
            self.reported.clear();
        }
        self.running_stages += 1;
        let result = pass(self);
        self.running_stages -= 1;
        if self.error_count == before { Ok(result) } else { Err(Rejected) }
    }

    /// For a caller that wants one error, and no warnings.
    pub(crate) fn first_error<T>(stage: impl FnOnce(&mut Self) -> Result<T, Rejected>) -> Result<T, Diagnostic> {
        let mut diagnostics = Diagnostics::default();
        let result = stage(&mut diagnostics);
        match (diagnostics.errors.into_iter().next(), result) {
            (Some(error), _) => Err(error),
            (None, result) => result.map_err(|rejected| Diagnostic::new(Code::Usage, rejected.to_string())),
        }
    }

    pub(crate) fn error_codes(&self) -> impl Iterator<Item = Code> {
        self.errors.iter().map(|error| error.parts().code)
    }

    fn keep(&mut self, severity: Severity, word: impl FnOnce() -> Diagnostic) {
        self.count += 1;
        self.error_count += usize::from(severity == Severity::Error);
        let kept = if severity == Severity::Error { &mut self.errors } else { &mut self.others };
        if kept.len() < limits::DIAGNOSTICS {
            kept.push(word());
        }
    }
}
