//! A stream of elements and text with spans, over quick-xml.

use std::borrow::Cow;

use quick_xml::errors::{Error, IllFormedError};
use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::attributes::Attributes;
use quick_xml::events::{BytesRef, Event as Raw};
use quick_xml::{Reader, XmlVersion};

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
    reader: Reader<&'a [u8]>,
    open: Vec<Tag<'a>>,
    /// Set after `<a/>`, whose `Close` is still to come.
    closes_next: bool,
}

impl<'a> Xml<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Xml { text, reader: Reader::from_str(text), open: Vec::new(), closes_next: false }
    }

    pub(super) fn next(&mut self, leading_space: Space) -> Result<Event<'a>, Diagnostic> {
        self.reader.config_mut().trim_text_start = leading_space == Space::Skip;
        if std::mem::take(&mut self.closes_next) {
            return Ok(Event::Close);
        }
        loop {
            let mut start = self.offset();
            if leading_space == Space::Skip {
                let is_space = |byte: &u8| matches!(byte, b' ' | b'\t' | b'\n' | b'\r');
                start += self.text[start..].bytes().take_while(is_space).count();
            }
            let event = self.reader.read_event();
            let span = Span::new(start, self.offset());
            return match event.map_err(|error| self.ill_formed(&error, span))? {
                Raw::Start(tag) => {
                    let tag = self.tag(span, tag.name().0.len(), tag.len())?;
                    self.open.push(tag);
                    Ok(Event::Open(tag))
                }
                Raw::Empty(tag) => {
                    self.closes_next = true;
                    self.tag(span, tag.name().0.len(), tag.len()).map(Event::Open)
                }
                Raw::End(_) => {
                    self.open.pop();
                    Ok(Event::Close)
                }
                Raw::Text(text) => Ok(Event::Text(text.xml10_content())),
                Raw::CData(text) => Ok(Event::Text(text.xml10_content())),
                Raw::GeneralRef(reference) => resolve(&reference, span).map(Event::Text),
                Raw::DocType(declaration) if declaration.contains("<!ENTITY") => Err(custom_entity(span)),
                Raw::Eof if self.open.is_empty() => Ok(Event::Close),
                Raw::Eof => Err(self.cut_off()),
                Raw::DocType(_) | Raw::Comment(_) | Raw::Decl(_) | Raw::PI(_) => continue,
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
        // The reader silently drops a byte-order mark, of which a file may have had two.
        let skipped = if self.text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 };
        self.text.floor_char_boundary(self.reader.buffer_position() as usize + skipped)
    }

    fn tag(&self, span: Span, name_length: usize, length: usize) -> Result<Tag<'a>, Diagnostic> {
        if self.open.len() >= limits::NESTING {
            let message = format!("XML elements nest deeper than the limit of {}", grouped(limits::NESTING));
            return Err(Diagnostic::new(Code::TooDeep, message).label(span, "one level too many"));
        }
        let inside = self.text.get(span.start() + 1..span.start() + 1 + length);
        let (name, attributes) = inside
            .and_then(|inside| inside.split_at_checked(name_length))
            .ok_or_else(|| malformed("a broken tag", span))?;
        Ok(Tag { name: local(name), span, attributes })
    }

    fn ill_formed(&self, error: &Error, span: Span) -> Diagnostic {
        let reached_end = span.end() == self.text.len();
        match (error, self.open.last()) {
            (Error::IllFormed(IllFormedError::MismatchedEndTag { expected, found }), Some(open)) => {
                let (expected, found) = (quote(&format!("</{expected}>")), quote(&format!("</{found}>")));
                malformed(&format!("expected {expected}, found {found}"), span).label(open.span, "this is still open")
            }
            (Error::IllFormed(IllFormedError::UnclosedReference), _) if !reached_end => {
                malformed("`&` must start a reference", span).help("write `&amp;` for the character itself")
            }
            (Error::Syntax(_) | Error::IllFormed(IllFormedError::UnclosedReference), _) if reached_end => {
                self.cut_off().label(span, "this is never finished")
            }
            _ => malformed(&error.to_string(), span),
        }
    }

    fn cut_off(&self) -> Diagnostic {
        let inside = self.open.last().map_or("a tag".to_owned(), |open| quote(&format!("<{}>", open.name)));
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
        let mut attributes = Attributes::new(self.attributes, 0);
        // The check allocates for every tag. `Record` makes it for the attributes that matter.
        attributes.with_checks(false);
        attributes.map(move |attribute| {
            let attribute = attribute.map_err(|_| malformed("an attribute lacks its `=` or its quotes", self.span))?;
            let is_plain = attribute.value.bytes().all(|byte| byte >= b' ' && byte != b'&');
            let value =
                if is_plain { Ok(attribute.value) } else { attribute.normalized_value(XmlVersion::Implicit1_0) };
            let value = value.map_err(|_| malformed("an attribute has a stray `&` or a custom entity", self.span))?;
            let (whole, name) = (attribute.key.0, local(attribute.key.0));
            let prefix = &whole[..whole.len() - name.len()];
            Ok((Key { prefix, name: if prefix == "xmlns:" { whole } else { name } }, value))
        })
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

impl Key<'_> {
    pub(super) fn has_prefix(self) -> bool {
        !self.prefix.is_empty()
    }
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

fn custom_entity(span: Span) -> Diagnostic {
    Diagnostic::new(Code::MalformedXml, "custom XML entities are not read")
        .label(span, "here")
        .help("write the text itself, or a character reference such as `&#160;`")
}

pub(super) fn malformed(reason: &str, span: Span) -> Diagnostic {
    Diagnostic::new(Code::MalformedXml, format!("malformed XML: {}", abridge(reason, 160))).label(span, "here")
}
