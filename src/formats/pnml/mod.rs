//! PNML: XML → a draft of nodes and arcs → a net, and back to XML.

mod amounts;
mod arc_queue;
mod arcs;
mod assemble;
mod builder;
mod components;
mod dialect;
mod document;
mod draft;
mod hints;
mod links;
mod naming;
mod operators;
mod own;
mod placement;
mod plain_xml;
mod positions;
mod record;
mod rooms;
mod survey;
mod unread;
mod write;
mod xml;

pub(super) use write::write;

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
