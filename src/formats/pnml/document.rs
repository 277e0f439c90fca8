//! Walks the structure of a PNML file: nets, pages and final markings.

use super::builder::DraftBuilder;
use super::dialect::{self, Element, Field};
use super::draft::Draft;
use super::record::Record;
use super::xml::{Tag, Xml};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Rejected};
use crate::net::unknown_net;
use crate::source::{Source, Span};
use crate::support::text::{list, quote, shell_word};

pub(super) fn read(source: &Source, wanted: Option<&str>, diagnostics: &mut Diagnostics) -> Result<Draft, Rejected> {
    let before = diagnostics.clone();
    let mut walk = Walk {
        xml: Xml::new(source.text()),
        record: Record::default(),
        builder: DraftBuilder::new(source.stem(), diagnostics),
        wanted,
        root: None,
        nets: Vec::new(),
        last_net_was_read: false,
    };
    let walked = walk.outside_nets().and_then(|()| walk.check_choice());
    let draft = walk.builder.finish();
    walked.map(|()| draft).map_err(|fault| {
        // Faults in half a file, or in a net that the user may not want, would only distract.
        *diagnostics = before;
        diagnostics.reject(fault)
    })
}

struct Walk<'a, 'd> {
    xml: Xml<'a>,
    record: Record<'a>,
    builder: DraftBuilder<'d>,
    wanted: Option<&'a str>,
    root: Option<Tag<'a>>,
    /// The id of every net in the file. One without an id goes by its position.
    nets: Vec<(String, Span)>,
    last_net_was_read: bool,
}

impl<'a> Walk<'a, '_> {
    /// `Xml` bounds the depth of this recursion and of the next.
    fn outside_nets(&mut self) -> Result<(), Diagnostic> {
        while let Some(tag) = self.xml.child()? {
            self.root.get_or_insert(tag);
            match dialect::element(tag.name) {
                Some(Element::Net) => self.net(tag)?,
                Some(Element::FinalMarkings) if self.last_net_was_read => self.final_markings()?,
                _ if tag.name == "pnml" => self.outside_nets()?,
                _ => self.xml.skip()?,
            }
        }
        Ok(())
    }

    fn net(&mut self, tag: Tag<'a>) -> Result<(), Diagnostic> {
        let id = tag.attribute("id")?.map(|id| id.trim().to_owned()).filter(|id| !id.is_empty());
        let key = id.clone().unwrap_or_else(|| (self.nets.len() + 1).to_string());
        self.last_net_was_read = self.wanted.map_or(self.nets.is_empty(), |wanted| wanted == key);
        self.nets.push((key, tag.span));
        if !self.last_net_was_read {
            return self.xml.skip();
        }
        if let Some(id) = id {
            self.builder.name_net(&id);
        }
        self.inside_net(Element::Net)
    }

    fn inside_net(&mut self, parent: Element) -> Result<(), Diagnostic> {
        while let Some(tag) = self.xml.child()? {
            match dialect::element(tag.name) {
                Some(Element::Page) => self.inside_net(Element::Page)?,
                Some(Element::FinalMarkings) => self.final_markings()?,
                Some(Element::Net) => {
                    self.builder.diagnostics.report(Code::Subprocess, tag.span, |_| subprocess(tag.span));
                    self.xml.skip()?;
                }
                Some(Element::Name | Element::ToolSpecific) if parent == Element::Page => self.xml.skip()?,
                Some(element) => {
                    self.record.read(&mut self.xml, tag)?;
                    self.builder.add(element, &self.record)?;
                }
                None => self.xml.skip()?,
            }
        }
        Ok(())
    }

    fn final_markings(&mut self) -> Result<(), Diagnostic> {
        while self.xml.child()?.is_some() {
            self.builder.start_final_marking();
            while let Some(tag) = self.xml.child()? {
                self.record.read(&mut self.xml, tag)?;
                if self.record.find(Field::Reference).is_some() {
                    self.builder.add_final_tokens(&self.record);
                }
            }
        }
        Ok(())
    }

    fn check_choice(&self) -> Result<(), Diagnostic> {
        let ids = || list(self.nets.iter().map(|(id, _)| quote(id)), "and", 12);
        let chosen: Vec<_> = self.nets.iter().filter(|(id, _)| self.wanted.is_none_or(|wanted| wanted == id)).collect();
        match (&chosen[..], self.wanted) {
            ([_], _) => Ok(()),
            ([], Some(wanted)) if !self.nets.is_empty() => Err(unknown_net(wanted, &ids())),
            ([], _) => Err(no_net(self.root)),
            ([(first, first_span), (_, second_span), ..], wanted) => {
                let help = match wanted {
                    None => format!("pick one by its id, as in `--net {}`", shell_word(first)),
                    Some(_) => "`--net` can only tell them apart if they have different ids".to_owned(),
                };
                Err(Diagnostic::new(Code::SeveralNets, format!("the file holds several nets: {}", ids()))
                    .label(*second_span, "a second net")
                    .label(*first_span, "the first net")
                    .help(help))
            }
        }
    }
}

fn no_net(root: Option<Tag<'_>>) -> Diagnostic {
    let diagnostic =
        Diagnostic::new(Code::NoNet, "the XML holds no PNML `<net>`").help("export the model as a Petri net in PNML");
    match root {
        Some(root) => diagnostic.label(root.span, "no `<net>` directly inside this"),
        None => diagnostic,
    }
}

fn subprocess(span: Span) -> Diagnostic {
    Diagnostic::new(Code::Subprocess, "a subprocess is left out, and its transition stays one action")
        .label(span, "the net of the subprocess")
        .help("to check its steps too, draw them in the main net")
}
