//! The usual pieces of XML, which are nearly all of a file. What is not plain is left to quick-xml.
//!
//! PNML is made of short tags, and quick-xml's events for them were the largest cost in compiling it.

/// What stands between `<` and `>` in a start tag, or between `<` and `/>`.
#[derive(Clone, Copy)]
pub(super) struct StartTag<'a> {
    pub(super) name: &'a str,
    pub(super) attributes: &'a str,
    pub(super) is_empty: bool,
}

impl StartTag<'_> {
    /// With its brackets.
    pub(super) fn length(self) -> usize {
        self.name.len() + self.attributes.len() + usize::from(self.is_empty) + 2
    }
}

/// A start tag whose name is ASCII, and whose values are in double quotes.
#[inline]
pub(super) fn start_tag(text: &str) -> Option<StartTag<'_>> {
    let inside = text.strip_prefix('<')?;
    let bytes = inside.as_bytes();
    let name = bytes.iter().position(|&byte| !is_in_name(byte)).filter(|&length| length > 0)?;
    let mut end = name;
    loop {
        match *bytes.get(end)? {
            b'>' => break,
            b'/' if bytes.get(end + 1) == Some(&b'>') => break,
            b'"' if end > name => end += bytes[end + 1..].iter().position(|&byte| byte == b'"')? + 2,
            b' ' => end += 1,
            byte if end > name && (is_in_name(byte) || byte == b'=') => end += 1,
            _ => return None,
        }
    }
    Some(StartTag { name: &inside[..name], attributes: &inside[name..end], is_empty: bytes[end] == b'/' })
}

/// The length of `</name>`.
#[inline]
pub(super) fn end_tag(text: &str, name: &str) -> Option<usize> {
    text.strip_prefix("</")?.strip_prefix(name)?.starts_with('>').then_some(name.len() + 3)
}

/// Text up to the next tag, with nothing in it to resolve or to normalise.
#[inline]
pub(super) fn text(text: &str) -> Option<&str> {
    let end = text.bytes().position(|byte| matches!(byte, b'<' | b'&' | b'\r'))?;
    (end > 0 && text.as_bytes()[end] == b'<').then(|| &text[..end])
}

/// The name and the value of ` name="value"`, and what follows it.
#[inline]
pub(super) fn attribute(text: &str) -> Option<[&str; 3]> {
    let text = text.strip_prefix(' ')?;
    let (name, rest) = text.split_at(text.bytes().position(|byte| !is_in_name(byte)).filter(|&length| length > 0)?);
    let rest = rest.strip_prefix("=\"")?;
    let (value, rest) = rest.split_at(rest.bytes().position(|byte| matches!(byte, b'"' | b'&' | ..b' '))?);
    Some([name, value, rest.strip_prefix('"')?])
}

#[inline]
fn is_in_name(byte: u8) -> bool {
    static IS_IN_NAME: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0u8);
        while byte.is_ascii() {
            table[byte as usize] = byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.' | b':');
            byte += 1;
        }
        table
    };
    IS_IN_NAME[usize::from(byte)]
}
