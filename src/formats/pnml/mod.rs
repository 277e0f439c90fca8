//! PNML: XML → a draft of nodes and arcs → a net, and back to XML.

mod amounts;
mod assemble;
mod builder;
mod dialect;
mod document;
mod draft;
mod extensions;
mod links;
mod naming;
mod record;
mod write;
mod xml;

pub(crate) use write::write;

use crate::diagnostic::{Diagnostics, Rejected};
use crate::net::Net;
use crate::source::Source;

/// Reads the only net of a file, or the one whose id is `wanted`.
pub(crate) fn read(source: &Source, wanted: Option<&str>, diagnostics: &mut Diagnostics) -> Result<Net, Rejected> {
    diagnostics.guard(|diagnostics| {
        let draft = document::read(source, wanted, diagnostics)?;
        Ok(assemble::assemble(draft, diagnostics))
    })?
}
