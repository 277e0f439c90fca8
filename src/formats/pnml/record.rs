//! Boils one element down to the fields that some dialect gives a meaning.

use std::borrow::Cow;

use super::dialect::{self, Element, Field};
use super::hints;
use super::xml::{Event, Key, Space, Tag, Xml, malformed};
use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// It is reused from one element to the next.
#[derive(Default)]
pub(super) struct Record<'a> {
    /// The start tag.
    pub(super) span: Span,
    values: Vec<(Field, Cow<'a, str>, Span)>,
    /// A bit for each field among `values`. Most fields are absent from most elements.
    present: u64,
    /// To the current element, as `dialect.rs` spells it.
    path: String,
    /// That of the `<toolspecific>` around the current element.
    tool: Option<Cow<'a, str>>,
    /// The attributes of the current tag that have a meaning.
    keys: Vec<Key<'a>>,
}

/// Trimmed text, and the element that holds it.
#[derive(Clone, Copy)]
pub(super) struct Value<'r> {
    pub(super) text: &'r str,
    pub(super) span: Span,
}

impl<'a> Record<'a> {
    /// Reads the element that `tag` opens, to its end.
    pub(super) fn read(&mut self, xml: &mut Xml<'a>, tag: Tag<'a>) -> Result<(), Diagnostic> {
        self.span = tag.span;
        self.values.clear();
        self.present = 0;
        self.element(xml, tag)
    }

    /// The first value of `field` that is not empty.
    pub(super) fn get(&self, field: Field) -> Option<Value<'_>> {
        self.filled(field).next()
    }

    /// The values of `field` that are not empty.
    pub(super) fn filled(&self, field: Field) -> impl Iterator<Item = Value<'_>> {
        self.all(field).filter(|value| !value.text.is_empty())
    }

    /// Where `field` stands, with or without text.
    pub(super) fn find(&self, field: Field) -> Option<Span> {
        self.all(field).next().map(|value| value.span)
    }

    pub(super) fn all(&self, field: Field) -> impl Iterator<Item = Value<'_>> {
        let values = if self.present >> field as u32 & 1 == 0 { &[] } else { &self.values[..] };
        let found = values.iter().filter(move |(found, _, _)| *found == field);
        found.map(|(_, text, span)| Value { text: trim(text), span: *span })
    }

    fn attributes(&mut self, tag: Tag<'a>) -> Result<(), Diagnostic> {
        self.keys.clear();
        for attribute in tag.attributes() {
            let (key, value) = attribute?;
            let Some(field) = dialect::attribute_field(&self.path, key.name, trim(&value)) else {
                let hint = hints::in_attribute(&self.path, key.name, trim(&value));
                hint.into_iter().for_each(|hint| self.push(hint, value.clone(), tag.span));
                continue;
            };
            if self.keys.contains(&key) {
                return Err(malformed(&format!("the attribute `{}` is repeated", key.name), tag.span));
            }
            // Of the prefixes on one name, only the first can count.
            if key.has_prefix() && self.keys.iter().any(|seen| seen.name == key.name) {
                continue;
            }
            self.keys.push(key);
            if !tag.overrides(key) {
                self.add(field, value, tag.span);
            }
        }
        Ok(())
    }

    fn add(&mut self, field: Field, text: Cow<'a, str>, span: Span) {
        self.push(self.tool.as_ref().map_or(field, |tool| dialect::field_of_tool(field, tool.trim())), text, span);
    }

    fn push(&mut self, field: Field, text: Cow<'a, str>, span: Span) {
        self.present |= 1 << field as u32;
        self.values.push((field, text, span));
    }

    /// `Xml` bounds the depth of this recursion.
    fn element(&mut self, xml: &mut Xml<'a>, tag: Tag<'a>) -> Result<(), Diagnostic> {
        let mut is_bare = !tag.has_attributes();
        if !is_bare {
            self.attributes(tag)?;
        }
        let mut text = Cow::Borrowed("");
        loop {
            match xml.next(if text.is_empty() { Space::Skip } else { Space::Keep })? {
                Event::Text(piece) if text.is_empty() => text = piece,
                Event::Text(piece) => text.to_mut().push_str(&piece),
                Event::Open(child) => self.child(xml, child)?,
                Event::Close => break,
            }
            is_bare = false;
        }
        let path = self.path.strip_suffix("/text").or_else(|| self.path.strip_suffix("/value")).unwrap_or(&self.path);
        let span = Span::new(tag.span.start(), xml.offset());
        let silent = || (is_bare && dialect::is_silence_at(&self.path)).then_some(Field::Silent);
        if let Some(field) = dialect::text_field(path, trim(&text)).or_else(silent) {
            self.add(field, text, span);
        } else if let Some(hint) =
            if is_bare { hints::in_bare_element(path) } else { hints::in_text(path, trim(&text)) }
        {
            self.push(hint, text, span);
        }
        Ok(())
    }

    fn child(&mut self, xml: &mut Xml<'a>, tag: Tag<'a>) -> Result<(), Diagnostic> {
        let length = self.path.len();
        let mut enters_tool = false;
        match tag.name {
            "graphics" if length == 0 => return self.graphics(xml),
            "graphics" | "arcpath" => return xml.skip(),
            "toolspecific" if self.tool.is_none() => {
                (self.tool, enters_tool) = (Some(tag.attribute("tool")?.unwrap_or_default()), true);
            }
            "name" | "text" => {}
            _ if self.tool.is_none() && is_node_or_arc(tag) => {
                self.push(Field::Nested, "".into(), tag.span);
                return xml.skip();
            }
            _ => {}
        }
        self.path.push('/');
        self.path.push_str(path_step(tag)?);
        self.path[length..].make_ascii_lowercase();
        self.element(xml, tag)?;
        self.path.truncate(length);
        self.tool.take_if(|_| enters_tool);
        Ok(())
    }

    fn graphics(&mut self, xml: &mut Xml<'a>) -> Result<(), Diagnostic> {
        while let Some(tag) = xml.child()? {
            // A position that cannot be read is no reason to refuse a net.
            for (key, value) in tag.attributes().take_while(|_| tag.name == "position").map_while(Result::ok) {
                match key.name {
                    "x" => self.push(Field::X, value, tag.span),
                    "y" => self.push(Field::Y, value, tag.span),
                    _ => {}
                }
            }
            xml.skip()?;
        }
        Ok(())
    }
}

/// By its name, and by an attribute that no mere mention of a node has.
pub(super) fn is_node_or_arc(tag: Tag<'_>) -> bool {
    let needed = match dialect::element(tag.name) {
        Some(Element::Node(_)) => "id",
        Some(Element::Arc(_) | Element::TransportArc) => "source",
        _ => return false,
    };
    matches!(tag.attribute(needed), Ok(Some(_)))
}

/// Looks at two bytes first, because nearly every value has nothing to trim.
fn trim(text: &str) -> &str {
    let is_bare = |byte: Option<&u8>| byte.is_none_or(u8::is_ascii_graphic);
    if is_bare(text.as_bytes().first()) && is_bare(text.as_bytes().last()) { text } else { text.trim() }
}

fn path_step(tag: Tag<'_>) -> Result<&str, Diagnostic> {
    Ok(match tag.name {
        "property" => match tag.attribute("key")? {
            Some(Cow::Borrowed(key)) => key,
            _ => tag.name,
        },
        name => name,
    })
}
