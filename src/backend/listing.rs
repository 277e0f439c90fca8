//! A process piece by piece, for people: in the notation of `cwb`, with `X^5` for five copies in parallel.

use std::fmt;

use super::cwb::{WITH_POWERS, equations, write_main};
use super::names::{Names, Syntax};
use crate::ccs::{Action, Copies, Process, TermId};
use crate::support::layout::Layout;

pub(crate) struct Listing<'a> {
    process: &'a Process,
    names: Names,
}

impl<'a> Listing<'a> {
    pub(crate) fn new(process: &'a Process) -> Self {
        Listing { process, names: Names::new(Syntax::Cwb, &process.vocabulary) }
    }

    /// Every equation but that of `Main`, beside the term that it defines.
    pub(crate) fn equations(&self) -> impl Iterator<Item = (TermId, String)> {
        let equations = equations(self.process, &self.names, WITH_POWERS);
        let named = self.process.sums.keys().filter(|&term| !self.process.is_inline(term));
        named.map(move |term| (term, text_of(|layout| equations.write_definition(layout, "", term))))
    }

    pub(crate) fn main(&self) -> String {
        text_of(|layout| write_main(layout, &equations(self.process, &self.names, WITH_POWERS), ""))
    }

    pub(crate) fn parallel(&self, parts: &[Copies]) -> String {
        text_of(|layout| equations(self.process, &self.names, WITH_POWERS).write_parallel(layout, parts, false))
    }

    pub(crate) fn action(&self, action: Action) -> String {
        text_of(|layout| (equations(self.process, &self.names, WITH_POWERS).write_action)(layout, action))
    }
}

fn text_of(write: impl FnOnce(&mut Layout<'_>)) -> String {
    let mut text = Vec::new();
    let mut layout = Layout::new(&mut text);
    write(&mut layout);
    layout.end_line();
    // Writing to memory cannot fail.
    _ = layout.finish();
    String::from_utf8_lossy(text.trim_ascii_end()).into_owned()
}

/// The equations, in the notation of the target `cwb`, with `X^5` for five copies in parallel.
impl fmt::Display for Process {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let listing = Listing::new(self);
        listing.equations().try_for_each(|(_, equation)| writeln!(f, "{equation}"))?;
        writeln!(f, "{}", listing.main())
    }
}
