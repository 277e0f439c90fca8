//! Boils one element down to the fields that some dialect gives a meaning.

use std::borrow::Cow;

use super::dialect::{self, Field};
use super::xml::{Event, Space, Tag, Xml, malformed};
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
    path: Vec<&'a str>,
    /// The attributes of the current tag that have a meaning.
    keys: Vec<&'a str>,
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
            let (name, value) = attribute?;
            if let Some(field) = dialect::attribute_field(&self.path, name, trim(&value)) {
                if self.keys.contains(&name) {
                    return Err(malformed(&format!("the attribute `{name}` is repeated"), tag.span));
                }
                self.keys.push(name);
                self.add(field, value, tag.span);
            }
        }
        Ok(())
    }

    fn add(&mut self, field: Field, text: Cow<'a, str>, span: Span) {
        self.present |= 1 << field as u32;
        self.values.push((field, text, span));
    }

    /// `Xml` bounds the depth of this recursion.
    fn element(&mut self, xml: &mut Xml<'a>, tag: Tag<'a>) -> Result<(), Diagnostic> {
        if tag.has_attributes() {
            self.attributes(tag)?;
        }
        let mut text = Cow::Borrowed("");
        loop {
            match xml.next(if text.is_empty() { Space::Skip } else { Space::Keep })? {
                Event::Text(piece) if text.is_empty() => text = piece,
                Event::Text(piece) => text.to_mut().push_str(&piece),
                Event::Open(child) if dialect::is_decoration(child.name) => xml.skip()?,
                Event::Open(child) => {
                    self.path.push(path_step(child)?);
                    self.element(xml, child)?;
                    self.path.pop();
                }
                Event::Close => break,
            }
        }
        let path = match self.path.split_last() {
            Some((last, outer)) if dialect::is_value_wrapper(last) => outer,
            _ => &self.path,
        };
        if let Some(field) = dialect::text_field(path, trim(&text)) {
            self.add(field, text, Span::new(tag.span.start(), xml.offset()));
        }
        Ok(())
    }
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
