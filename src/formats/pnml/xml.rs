//! A stream of elements and text with spans, over quick-xml.

use std::borrow::Cow;

use quick_xml::errors::{Error, IllFormedError};
use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::attributes::{Attribute, Attributes};
use quick_xml::events::{BytesRef, BytesStart, Event as Raw};
use quick_xml::{Reader, XmlVersion};

use super::plain_xml::{self, StartTag};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::source::Span;
use crate::support::text::{abridge, grouped, quote};

/// A start tag.
#[derive(Clone, Copy)]
pub(super) struct Tag<'a> {
    /// Without its namespace prefix.
    pub(super) name: &'a str,
    pub(super) span: Span,
    attributes: &'a str,
}

/// The name of an attribute.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Key<'a> {
    /// Empty if it has none.
    prefix: &'a str,
    pub(super) name: &'a str,
}

pub(super) enum Event<'a> {
    Open(Tag<'a>),
    /// A piece of text. References and CDATA split a text into several.
    Text(Cow<'a, str>),
    /// The end of the current element, or of a complete file.
    Close,
}

/// Half the events of an indented file would be its indentation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Space {
    Keep,
    Skip,
}

pub(super) struct Xml<'a> {
    text: &'a str,
    /// Where the last event ended.
    offset: usize,
    /// The name of each open element as it is written, and its start tag.
    open: Vec<(&'a str, Span)>,
    /// Set after `<a/>`, whose `Close` is still to come.
    closes_next: bool,
}

impl<'a> Xml<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        // A file may have had two byte-order marks.
        let offset = text.len() - text.trim_start_matches('\u{feff}').len();
        Xml { text, offset, open: Vec::new(), closes_next: false }
    }

    #[inline]
    pub(super) fn next(&mut self, leading_space: Space) -> Result<Event<'a>, Diagnostic> {
        if std::mem::take(&mut self.closes_next) {
            return Ok(Event::Close);
        }
        self.pass(leading_space);
        let rest = &self.text[self.offset..];
        if let Some(length) = self.open.last().and_then(|(name, _)| plain_xml::end_tag(rest, name)) {
            self.offset += length;
            self.open.pop();
            Ok(Event::Close)
        } else if let Some(tag) = plain_xml::start_tag(rest) {
            self.open(tag)
        } else if let Some(text) = plain_xml::text(rest) {
            self.offset += text.len();
            Ok(Event::Text(text.into()))
        } else {
            self.next_in_general(leading_space)
        }
    }

    #[cold]
    fn next_in_general(&mut self, leading_space: Space) -> Result<Event<'a>, Diagnostic> {
        loop {
            self.pass(leading_space);
            let (start, rest) = (self.offset, &self.text[self.offset..]);
            // A new reader would take it for a byte-order mark.
            if let Some(mark) = rest.get(..'\u{feff}'.len_utf8()).filter(|&mark| mark == "\u{feff}") {
                self.offset += mark.len();
                return Ok(Event::Text(mark.into()));
            }
            let mut reader = Reader::from_str(rest);
            reader.config_mut().allow_unmatched_ends = true;
            let event = reader.read_event();
            let span = Span::new(start, self.text.floor_char_boundary(start + reader.buffer_position() as usize));
            let event = event.map_err(|error| self.ill_formed(&error, span))?;
            if let Raw::Start(tag) | Raw::Empty(tag) = &event {
                return self.open(start_tag(rest, tag, matches!(event, Raw::Empty(_)), span)?);
            }
            self.offset = span.end();
            return match event {
                Raw::End(tag) => self.close(tag.name().0, span),
                Raw::Text(text) => Ok(Event::Text(text.xml10_content())),
                Raw::CData(text) => Ok(Event::Text(text.xml10_content())),
                Raw::GeneralRef(reference) => resolve(&reference, span).map(Event::Text),
                Raw::DocType(declaration) if declaration.contains("<!ENTITY") => Err(custom_entity(span)),
                Raw::Eof if self.open.is_empty() => Ok(Event::Close),
                Raw::Eof => Err(self.cut_off()),
                _ => continue,
            };
        }
    }

    /// The next child of the current element.
    pub(super) fn child(&mut self) -> Result<Option<Tag<'a>>, Diagnostic> {
        loop {
            match self.next(Space::Skip)? {
                Event::Open(tag) => return Ok(Some(tag)),
                Event::Close => return Ok(None),
                Event::Text(_) => {}
            }
        }
    }

    /// Passes over the rest of the current element.
    pub(super) fn skip(&mut self) -> Result<(), Diagnostic> {
        let mut depth = 1;
        while depth > 0 {
            depth += if self.child()?.is_some() { 1 } else { -1 };
        }
        Ok(())
    }

    /// Where the last event ended.
    pub(super) fn offset(&self) -> usize {
        self.offset
    }

    #[inline]
    fn pass(&mut self, space: Space) {
        let is_space = |byte: &&u8| matches!(byte, b' ' | b'\t' | b'\n' | b'\r');
        if space == Space::Skip {
            self.offset += self.text.as_bytes()[self.offset..].iter().take_while(is_space).count();
        }
    }

    #[inline]
    fn open(&mut self, tag: StartTag<'a>) -> Result<Event<'a>, Diagnostic> {
        let span = Span::new(self.offset, self.offset + tag.length());
        if self.open.len() >= limits::NESTING {
            return Err(too_deep(span));
        }
        (self.offset, self.closes_next) = (span.end(), tag.is_empty);
        if !tag.is_empty {
            self.open.push((tag.name, span));
        }
        Ok(Event::Open(Tag { name: local(tag.name), span, attributes: tag.attributes }))
    }

    fn close(&mut self, name: &str, span: Span) -> Result<Event<'a>, Diagnostic> {
        let end_tag = |name| quote(&format!("</{name}>"));
        match self.open.pop() {
            Some((open, _)) if open == name => Ok(Event::Close),
            Some((open, start)) => {
                let reason = format!("expected {}, found {}", end_tag(open), end_tag(name));
                Err(malformed(&reason, span).label(start, "this is still open"))
            }
            None => Err(malformed(&format!("{} closes nothing", end_tag(name)), span)),
        }
    }

    fn ill_formed(&self, error: &Error, span: Span) -> Diagnostic {
        let reached_end = span.end() == self.text.len();
        match error {
            Error::IllFormed(IllFormedError::UnclosedReference) if !reached_end => {
                malformed("`&` must start a reference", span).help("write `&amp;` for the character itself")
            }
            Error::Syntax(_) | Error::IllFormed(IllFormedError::UnclosedReference) if reached_end => {
                self.cut_off().label(span, "this is never finished")
            }
            _ => malformed(&error.to_string(), span),
        }
    }

    fn cut_off(&self) -> Diagnostic {
        let inside = self.open.last().map_or("a tag".to_owned(), |(name, _)| quote(&format!("<{}>", local(name))));
        Diagnostic::new(Code::MalformedXml, format!("the file stops half-way, inside {inside}"))
            .label(Span::at(self.text.trim_end().len()), "it ends here")
            .help("the file may have been cut off; save or download it again")
    }
}

impl<'a> Tag<'a> {
    pub(super) fn has_attributes(self) -> bool {
        !self.attributes.is_empty()
    }

    /// The name and the value of each attribute.
    pub(super) fn attributes(self) -> impl Iterator<Item = Result<(Key<'a>, Cow<'a, str>), Diagnostic>> {
        let (mut rest, mut others) = (self.attributes, None);
        std::iter::from_fn(move || match plain_xml::attribute(rest) {
            Some([name, value, after]) => {
                rest = after;
                Some(Ok((Key::of(name), value.into())))
            }
            None if rest.is_empty() || rest == " " => None,
            None => self.attribute_in_general(others.get_or_insert_with(|| Attributes::new(rest, 0))),
        })
    }

    #[cold]
    fn attribute_in_general(self, others: &mut Attributes<'a>) -> Option<Result<(Key<'a>, Cow<'a, str>), Diagnostic>> {
        let decode = |attribute: Attribute<'a>| {
            let value = attribute.normalized_value(XmlVersion::Implicit1_0);
            let value = value.map_err(|_| malformed("an attribute has a stray `&` or a custom entity", self.span))?;
            Ok((Key::of(attribute.key.0), value))
        };
        // `Record` checks for repetitions among the attributes that matter.
        let attribute = others.with_checks(false).next()?;
        Some(attribute.map_err(|_| malformed("an attribute lacks its `=` or its quotes", self.span)).and_then(decode))
    }

    pub(super) fn attribute(self, wanted: &str) -> Result<Option<Cow<'a, str>>, Diagnostic> {
        let mut prefixed = None;
        for attribute in self.attributes() {
            match attribute? {
                (Key { prefix: "", name }, value) if name == wanted => return Ok(Some(value)),
                (Key { name, .. }, value) if name == wanted => _ = prefixed.get_or_insert(value),
                _ => {}
            }
        }
        Ok(prefixed)
    }

    /// Whether `key` has a prefix, as `xml:id`, and the tag has that name without one too.
    pub(super) fn overrides(self, key: Key<'a>) -> bool {
        key.has_prefix() && self.attributes().flatten().any(|(other, _)| other == Key { prefix: "", ..key })
    }
}

impl<'a> Key<'a> {
    #[inline]
    fn of(whole: &'a str) -> Self {
        let name = local(whole);
        let prefix = &whole[..whole.len() - name.len()];
        Key { prefix, name: if prefix == "xmlns:" { whole } else { name } }
    }

    pub(super) fn has_prefix(self) -> bool {
        !self.prefix.is_empty()
    }
}

/// quick-xml's tag, as parts of the `text` that starts with it.
fn start_tag<'a>(text: &'a str, tag: &BytesStart<'_>, is_empty: bool, span: Span) -> Result<StartTag<'a>, Diagnostic> {
    let parts = text.get(1..1 + tag.len()).and_then(|inside| inside.split_at_checked(tag.name().0.len()));
    let (name, attributes) = parts.ok_or_else(|| malformed("a broken tag", span))?;
    Ok(StartTag { name, attributes, is_empty })
}

fn local(name: &str) -> &str {
    name.bytes().position(|byte| byte == b':').map_or(name, |colon| &name[colon + 1..])
}

fn resolve(reference: &BytesRef<'_>, span: Span) -> Result<Cow<'static, str>, Diagnostic> {
    match reference.resolve_char_ref() {
        Ok(Some(character)) => Ok(character.to_string().into()),
        Ok(None) => resolve_predefined_entity(reference).map(Cow::Borrowed).ok_or_else(|| custom_entity(span)),
        Err(_) => Err(malformed("the reference names no character", span)),
    }
}

fn too_deep(span: Span) -> Diagnostic {
    let message = format!("XML elements nest deeper than the limit of {}", grouped(limits::NESTING));
    Diagnostic::new(Code::TooDeep, message).label(span, "one level too many")
}

fn custom_entity(span: Span) -> Diagnostic {
    Diagnostic::new(Code::MalformedXml, "custom XML entities are not read")
        .label(span, "here")
        .help("write the text itself, or a character reference such as `&#160;`")
}

pub(super) fn malformed(reason: &str, span: Span) -> Diagnostic {
    Diagnostic::new(Code::MalformedXml, format!("malformed XML: {}", abridge(reason, 160))).label(span, "here")
}

#[cfg(test)]
#[test]
fn plain_xml_is_read_as_quick_xml_reads_it() {
    use proptest::prelude::*;
    type Next<'a> = fn(&mut Xml<'a>) -> Result<Event<'a>, Diagnostic>;
    type Listed<'a> = Vec<Result<(Key<'a>, Cow<'a, str>), Diagnostic>>;
    fn events<'a>(text: &'a str, next: Next<'a>, attributes: fn(Tag<'a>) -> Listed<'a>) -> String {
        let (mut xml, mut seen) = (Xml::new(text), String::new());
        while xml.offset < text.len() {
            xml.closes_next = false;
            seen += &match next(&mut xml) {
                Ok(Event::Open(tag)) => {
                    let listed =
                        attributes(tag).into_iter().map(|it| it.map(|(key, value)| (key.prefix, key.name, value)));
                    format!("<{} {:?} {}>", tag.name, listed.collect::<Vec<_>>(), xml.closes_next)
                }
                Ok(Event::Text(text)) => text.into_owned(),
                Ok(Event::Close) => format!("</{}>", xml.offset),
                Err(error) => return seen + error.message(),
            };
        }
        seen
    }
    let pieces = "<a>|<a>|</a>|</a >|<x:b|<a|<a|<é|</x:b>|>|>|/>|/| |\n|\r\n| k=\"v\"| k=\"v\"| x:k=\"/>\"| k='\"'| k=\"&lt;\t\"\
                  |=|\"|'|k|&amp;|&|\u{feff}|<!--<a>-->|<![CDATA[<]]>";
    let piece = prop::sample::select(pieces.split('|').collect::<Vec<_>>());
    crate::properties::check(20_000, prop::collection::vec(piece, 0..12), |pieces| {
        let text = format!("<a>{}", pieces.concat());
        let in_general = events(
            &text,
            |xml| xml.next_in_general(Space::Keep),
            |tag| {
                let mut all = Attributes::new(tag.attributes, 0);
                std::iter::from_fn(|| tag.attribute_in_general(&mut all)).collect()
            },
        );
        prop_assert_eq!(events(&text, |xml| xml.next(Space::Keep), |tag| tag.attributes().collect()), in_general);
        Ok(())
    });
}
