//! One model of a message to the user, and its renderers. Each pass words its own messages.

mod arrows;
mod carets;
mod code;
mod excerpt;
mod human;
mod json;
mod short;
mod sink;

use std::fmt;

pub(crate) use code::Code;
pub use code::Severity;
pub use sink::{Diagnostics, Rejected};

use crate::source::{Source, Span};

const BOLD: anstyle::Style = anstyle::Style::new().bold();

/// How diagnostics look.
///
/// ```
/// # let source = pnetc::Source::new("n.pnet", "transition t: p -> ;");
/// # let mut diagnostics = pnetc::Diagnostics::default();
/// # let result = pnetc::read(&source, &pnetc::ReadOptions::default(), &mut diagnostics);
/// assert!(diagnostics.render(&source, pnetc::MessageFormat::Ascii).is_ascii());
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MessageFormat {
    /// With an excerpt of the source, for a person.
    #[default]
    Human,
    /// `file:line:column: error[E0301]: message`, for editors and logs.
    Short,
    /// One JSON object on each line.
    Json,
    /// As `Human`, but drawn in plain ASCII, for logs and terminals without Unicode.
    Ascii,
}

/// The characters that frames and marks are drawn with.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Look {
    Unicode,
    Ascii,
}

impl MessageFormat {
    pub(crate) const ALL: [Self; 4] = [Self::Human, Self::Ascii, Self::Short, Self::Json];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Human => "human",
            Self::Ascii => "ascii",
            Self::Short => "short",
            Self::Json => "json",
        }
    }
}

/// An error, a warning or a note about a source.
///
/// ```
/// let error = "transition t: p -> ;".parse::<pnetc::Net>().unwrap_err();
/// assert_eq!(error.to_string(), "error[E0201]: unknown place `p`");
/// ```
#[derive(Clone, Debug)]
pub struct Diagnostic(Box<Parts>);

/// Boxed, so that a `Result` which carries a diagnostic stays small.
#[derive(Clone, Debug)]
pub(crate) struct Parts {
    pub(crate) code: Code,
    pub(crate) message: String,
    /// The first one is the place to blame. Without any, the message is about the whole file.
    pub(crate) labels: Vec<Label>,
    pub(crate) notes: Vec<String>,
    pub(crate) help: Option<String>,
    /// These take the place of `message` and `help` on the command line.
    flag_message: Option<String>,
    flag_help: Option<String>,
    pub(crate) fixes: Vec<Fix>,
    /// The transitions of the run that the message tells of, none left out.
    run: Option<Vec<String>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Label {
    pub(crate) span: Span,
    pub(crate) message: String,
}

/// An edit that an editor can offer.
#[derive(Clone, Debug)]
pub(crate) struct Fix {
    pub(crate) title: String,
    pub(crate) span: Span,
    pub(crate) replacement: String,
}

impl Diagnostic {
    /// The stable code, such as `E0301`.
    ///
    /// ```
    /// # let error = "transition t: p -> ;".parse::<pnetc::Net>().unwrap_err();
    /// assert_eq!(error.code(), "E0201");
    /// ```
    pub fn code(&self) -> &'static str {
        self.0.code.name()
    }

    /// Whether this is an error, a warning or a note.
    ///
    /// ```
    /// # let error = "transition t: p -> ;".parse::<pnetc::Net>().unwrap_err();
    /// assert_eq!(error.severity(), pnetc::Severity::Error);
    /// ```
    pub fn severity(&self) -> Severity {
        self.0.code.severity()
    }

    /// The headline.
    ///
    /// ```
    /// # let error = "transition t: p -> ;".parse::<pnetc::Net>().unwrap_err();
    /// assert_eq!(error.message(), "unknown place `p`");
    /// ```
    pub fn message(&self) -> &str {
        &self.0.message
    }

    pub(crate) fn new(code: Code, message: impl Into<String>) -> Self {
        let message = message.into();
        let (labels, notes, fixes) = (Vec::new(), Vec::new(), Vec::new());
        let (help, flag_message, flag_help, run) = (None, None, None, None);
        Diagnostic(Box::new(Parts { code, message, labels, notes, help, flag_message, flag_help, fixes, run }))
    }

    pub(crate) fn parts(&self) -> &Parts {
        &self.0
    }

    pub(crate) fn span(&self) -> Option<Span> {
        self.0.labels.first().map(|label| label.span)
    }

    /// Where the message belongs. One about the whole file belongs at its start.
    pub(crate) fn offset(&self) -> usize {
        self.span().map_or(0, Span::start)
    }

    pub(crate) fn label(mut self, span: Span, message: impl Into<String>) -> Self {
        self.0.labels.push(Label { span, message: message.into() });
        self
    }

    pub(crate) fn note(mut self, note: impl Into<String>) -> Self {
        self.0.notes.push(note.into());
        self
    }

    pub(crate) fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// Help that spells flags. Only the command line shows it, and then in place of the other help.
    pub(crate) fn with_flag_help(mut self, help: impl Into<String>) -> Self {
        self.0.flag_help = Some(help.into());
        self
    }

    /// The same for the headline, where a flag is the subject.
    pub(crate) fn with_flag_message(mut self, message: impl Into<String>) -> Self {
        self.0.flag_message = Some(message.into());
        self
    }

    pub(crate) fn with_run(mut self, transitions: Vec<String>) -> Self {
        self.0.run = Some(transitions);
        self
    }

    pub(crate) fn fix(mut self, title: String, span: Span, replacement: String) -> Self {
        self.0.fixes.push(Fix { title, span, replacement });
        self
    }

    /// Names the loop values that cause the fault, as in `i = 4`.
    pub(crate) fn with_values(mut self, values: Option<String>) -> Self {
        if let Some(values) = values {
            for message in std::iter::once(&mut self.0.message).chain(&mut self.0.flag_message) {
                *message += &format!(", with {values}");
            }
        }
        self
    }
}

/// The code and the headline, on one line.
impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}[{}]: {}", self.severity().name(), self.code(), self.message())
    }
}

impl std::error::Error for Diagnostic {}

impl Diagnostics {
    /// Renders every diagnostic against the source that it is about, without colour.
    ///
    /// ```
    /// # let source = pnetc::Source::new("n.pnet", "transition t: p -> ;");
    /// # let mut diagnostics = pnetc::Diagnostics::default();
    /// # let result = pnetc::read(&source, &pnetc::ReadOptions::default(), &mut diagnostics);
    /// let line = diagnostics.render(&source, pnetc::MessageFormat::Short);
    /// assert_eq!(line, "n.pnet:1:15: error[E0201]: unknown place `p`\n");
    /// ```
    pub fn render(&self, source: &Source, format: MessageFormat) -> String {
        anstream::adapter::strip_str(&render(&self.to_vec(), source, format)).to_string()
    }

    /// In colour, and with the help that spells flags.
    pub(crate) fn render_for_command_line(&self, source: &Source, format: MessageFormat) -> String {
        let mut shown = self.to_vec();
        for Diagnostic(parts) in &mut shown {
            parts.flag_message.take().into_iter().for_each(|message| parts.message = message);
            parts.help = parts.flag_help.take().or(parts.help.take());
        }
        render(&shown, source, format)
    }
}

fn render(shown: &[Diagnostic], source: &Source, format: MessageFormat) -> String {
    match format {
        MessageFormat::Human => human::render(shown, source, Look::Unicode),
        MessageFormat::Ascii => human::render(shown, source, Look::Ascii),
        MessageFormat::Short => shown.iter().map(|diagnostic| short::render(diagnostic, source)).collect(),
        MessageFormat::Json => shown.iter().map(|diagnostic| json::render(diagnostic, source)).collect(),
    }
}
