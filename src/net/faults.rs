//! The rules that every net obeys, as the errors of a reader or a pass that would break them.

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::source::Span;
use crate::support::memory::has_room;
use crate::support::text::{grouped, quote};

/// `subject` is what would be too large, such as "the net".
pub(crate) fn too_many_elements(subject: &str) -> Diagnostic {
    let limit = grouped(limits::ELEMENTS);
    Diagnostic::new(Code::TooLarge, format!("{subject} would pass the limit of {limit} places, transitions and arcs"))
}

/// Refuses so many places, transitions and arcs if they pass the limit, or will not fit in memory.
pub(crate) fn check_size(subject: &str, elements: u64) -> Result<(), Diagnostic> {
    /// The most that the stages from here to the printed text were seen to need.
    const BYTES_PER_ELEMENT: u64 = 128;
    if elements > limits::ELEMENTS {
        return Err(too_many_elements(subject));
    }
    check_memory(subject, elements * BYTES_PER_ELEMENT)
}

pub(crate) fn check_memory(subject: &str, bytes: u64) -> Result<(), Diagnostic> {
    const WORTH_ASKING: u64 = 32 << 20;
    if bytes < WORTH_ASKING || has_room(bytes) {
        return Ok(());
    }
    let message = format!("{subject} would need about {} MiB, which is more memory than is free", grouped(bytes >> 20));
    Err(Diagnostic::new(Code::TooLarge, message))
}

/// A number in a net, as a message calls it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Quantity {
    Tokens,
    Weight,
    Capacity,
}

impl Quantity {
    pub(crate) fn least(self) -> u32 {
        u32::from(self == Quantity::Weight)
    }

    pub(crate) fn out_of_range(self, value: &str, span: Span) -> Diagnostic {
        Diagnostic::new(Code::NumberRange, format!("{self} cannot be {value}"))
            .label(span, format!("must be from {} to {}", self.least(), grouped(u32::MAX)))
    }
}

impl std::fmt::Display for Quantity {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Quantity::Tokens => "a token count",
            Quantity::Weight => "a weight",
            Quantity::Capacity => "a capacity",
        })
    }
}

pub(crate) fn declared_twice(subject: &str, again: Span, first: Span) -> Diagnostic {
    let diagnostic = Diagnostic::new(Code::DeclaredTwice, format!("{subject} is declared twice"));
    if again == first {
        return diagnostic
            .label(again, "declared again by the loop")
            .help("give it an index, or move it out of the loop");
    }
    diagnostic.label(again, "declared again here").label(first, "first declared here")
}

/// `held` lists the nets that the file does hold.
pub(crate) fn unknown_net(wanted: &str, held: &str) -> Diagnostic {
    Diagnostic::new(Code::UnknownInOption, format!("the file has no net {}", quote(wanted)))
        .with_flag_message(format!("`--net` names an unknown net, {}", quote(wanted)))
        .help(format!("the file holds {held}"))
}
