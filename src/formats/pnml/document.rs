//! Walks the structure of a PNML file: nets, pages and final markings.

use super::builder::DraftBuilder;
use super::components::Shared;
use super::dialect::{self, Element, NodeKind};
use super::draft::Draft;
use super::record::{Record, is_node_or_arc};
use super::survey::{NetTag, Survey};
use super::unread::{hidden_nodes, subprocess};
use super::xml::{Tag, Xml};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Rejected};
use crate::source::Source;
use crate::support::text::prefix;

/// Every id of a component repeats its name, so a long one would multiply the file.
const LONGEST_COMPONENT: usize = 200;

pub(super) fn read(source: &Source, wanted: Option<&str>, diagnostics: &mut Diagnostics) -> Result<Draft, Rejected> {
    let before = diagnostics.clone();
    let choice = wanted.map_or(Choice::Only, Choice::Id);
    let walked = walk(source, choice, Shared::default(), diagnostics).and_then(|(draft, survey)| {
        if choice == Choice::Only && survey.has_components() {
            *diagnostics = before.clone();
            return Ok(walk(source, Choice::Components, survey.shared, diagnostics)?.0);
        }
        survey.check_choice(wanted).map(|()| draft)
    });
    walked.map_err(|fault| {
        // Faults in half a file, or in a net that the user may not want, would only distract.
        *diagnostics = before;
        diagnostics.reject(fault)
    })
}

/// Which of a file's nets to read.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Choice<'a> {
    Only,
    Id(&'a str),
    /// The active ones, as one net.
    Components,
}

fn walk<'a>(
    source: &'a Source,
    choice: Choice<'a>,
    shared: Shared,
    diagnostics: &mut Diagnostics,
) -> Result<(Draft, Survey<'a>), Diagnostic> {
    let mut walk = Walk {
        xml: Xml::new(source.text()),
        record: Record::default(),
        builder: DraftBuilder::new(source.stem(), shared, diagnostics),
        choice,
        survey: Survey::default(),
        last_net_was_read: false,
    };
    walk.outside_nets()?;
    Ok((walk.builder.finish(), walk.survey))
}

struct Walk<'a, 'd> {
    xml: Xml<'a>,
    record: Record<'a>,
    builder: DraftBuilder<'d>,
    choice: Choice<'a>,
    survey: Survey<'a>,
    last_net_was_read: bool,
}

impl<'a> Walk<'a, '_> {
    /// `Xml` bounds the depth of this recursion and of the next.
    fn outside_nets(&mut self) -> Result<(), Diagnostic> {
        while let Some(tag) = self.xml.child()? {
            let root = *self.survey.root.get_or_insert(tag);
            match (dialect::element(tag.name), tag.name) {
                (Some(Element::Net), _) => self.net(tag)?,
                (Some(Element::FinalMarkings), _) if self.last_net_was_read => self.final_markings()?,
                (Some(Element::FinalMarkings | Element::ToolSpecific), _) => self.xml.skip()?,
                (_, "pnml" | "PNML" | "module") => self.outside_nets()?,
                (_, "shared-place") => self.shared(NodeKind::Place, tag)?,
                (_, "shared-transition") => self.shared(NodeKind::Transition, tag)?,
                (_, "constant") => {
                    if let (Some(name), Some(value)) = (tag.attribute("name")?, tag.attribute("value")?) {
                        self.builder.amounts.constants.insert(name.into(), value.into());
                    }
                    self.xml.skip()?;
                }
                _ if is_node_or_arc(tag) => self.leave_out(root, tag)?,
                _ => self.unknown(tag)?,
            }
        }
        Ok(())
    }

    fn shared(&mut self, kind: NodeKind, tag: Tag<'a>) -> Result<(), Diagnostic> {
        if let Some(name) = tag.attribute("name")? {
            let tokens = tag.attribute("initialMarking")?.map(|tokens| (tokens.trim().to_owned(), tag.span));
            self.survey.shared.declare(kind, name.trim(), tokens);
        }
        self.xml.skip()
    }

    fn net(&mut self, tag: Tag<'a>) -> Result<(), Diagnostic> {
        let id = tag.attribute("id")?.map(|id| id.trim().to_owned()).filter(|id| !id.is_empty());
        let key = id.clone().unwrap_or_else(|| (self.survey.nets.len() + 1).to_string());
        let is_active = tag.attribute("active")?.map(|active| dialect::is_true(active.trim()));
        self.last_net_was_read = match self.choice {
            Choice::Only => self.survey.nets.is_empty(),
            Choice::Id(wanted) => wanted == key,
            Choice::Components => is_active != Some(false),
        };
        self.survey.nets.push(NetTag { key: key.clone(), span: tag.span, is_active });
        match (self.last_net_was_read, self.choice, id) {
            (false, _, _) => return self.xml.skip(),
            (true, Choice::Components, _) => self.builder.component = Some(prefix(&key, LONGEST_COMPONENT).to_owned()),
            (true, _, Some(id)) => self.builder.name_net(&id),
            (true, _, None) => {}
        }
        self.inside_net(Element::Net)
    }

    fn inside_net(&mut self, parent: Element) -> Result<(), Diagnostic> {
        let sheet = self.builder.new_sheet();
        while let Some(tag) = self.xml.child()? {
            match dialect::element(tag.name) {
                Some(Element::Page) => self.inside_net(Element::Page)?,
                Some(Element::FinalMarkings) => self.final_markings()?,
                Some(Element::Net) => self.subprocess(tag)?,
                None if tag.name == "instance" => self.subprocess(tag)?,
                Some(Element::Name | Element::ToolSpecific) if parent == Element::Page => self.xml.skip()?,
                Some(element) => {
                    self.record.read(&mut self.xml, tag)?;
                    self.builder.add(element, &self.record, sheet)?;
                }
                None => self.unknown(tag)?,
            }
        }
        Ok(())
    }

    fn subprocess(&mut self, tag: Tag<'a>) -> Result<(), Diagnostic> {
        self.builder.diagnostics.report(Code::Subprocess, tag.span, |_| subprocess(tag.span));
        self.xml.skip()
    }

    /// Passes over an element, but not in silence if it holds a part of a net.
    fn unknown(&mut self, outer: Tag<'a>) -> Result<(), Diagnostic> {
        let mut depth = 1;
        while depth > 0 {
            match self.xml.child()? {
                Some(tag) if tag.name == "toolspecific" => self.xml.skip()?,
                Some(tag) if is_node_or_arc(tag) => self.leave_out(outer, tag)?,
                Some(_) => depth += 1,
                None => depth -= 1,
            }
        }
        Ok(())
    }

    fn leave_out(&mut self, outer: Tag<'a>, node: Tag<'a>) -> Result<(), Diagnostic> {
        self.builder.diagnostics.report(Code::Subprocess, outer.span, |_| hidden_nodes(outer.span, node.span));
        self.xml.skip()
    }

    fn final_markings(&mut self) -> Result<(), Diagnostic> {
        while self.xml.child()?.is_some() {
            self.builder.start_final_marking();
            while let Some(tag) = self.xml.child()? {
                self.record.read(&mut self.xml, tag)?;
                self.builder.add_to_final_marking(&self.record);
            }
        }
        Ok(())
    }
}
