//! Bytes to text: by byte-order mark, then by XML declaration, then as UTF-8.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Why a source's text may not be what its author wrote.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Flaw {
    TooLarge,
    /// A kind of file that we do not read, in words.
    Foreign(&'static str),
    UnknownEncoding(String),
    Malformed {
        encoding: &'static str,
        offset: usize,
    },
    /// Not UTF-8 from `offset` on, and read as Windows-1252.
    Guessed {
        offset: usize,
    },
    /// UTF-8 but for some bytes, of which the first is at `offset`. Each is read as in Windows-1252.
    Stray {
        offset: usize,
    },
}

const FOREIGN_SIGNATURES: [(&[u8], &str); 4] = [
    (b"\xFF\xFE\0\0", "UTF-32 text"),
    (b"\0\0\xFE\xFF", "UTF-32 text"),
    (b"\x1F\x8B", "a gzip archive"),
    (b"PK\x03\x04", "a zip archive"),
];

pub(super) fn decode(mut bytes: Vec<u8>) -> (String, Option<Flaw>) {
    if let Some((_, kind)) = FOREIGN_SIGNATURES.iter().find(|(signature, _)| bytes.starts_with(signature)) {
        return (String::new(), Some(Flaw::Foreign(kind)));
    }
    let encoding = match (Encoding::for_bom(&bytes), bytes.as_slice()) {
        (Some((encoding, mark)), _) => {
            bytes.drain(..mark);
            encoding
        }
        (None, [1..=127, 0, _, 0, ..]) => UTF_16LE,
        (None, [0, 1..=127, 0, _, ..]) => UTF_16BE,
        (None, start) if start.iter().take(256).filter(|&&byte| byte == 0).count() > 1 => {
            return (String::new(), Some(Flaw::Foreign("binary data")));
        }
        (None, _) => match declared_encoding(&bytes) {
            None => UTF_8,
            Some(label) => match encoding_named(label) {
                Some(encoding) => encoding,
                None => return (String::new(), Some(Flaw::UnknownEncoding(label.to_owned()))),
            },
        },
    };
    if encoding == UTF_8 { utf8_or_guess(bytes) } else { transcode(encoding, &bytes) }
}

fn declared_encoding(bytes: &[u8]) -> Option<&str> {
    let declaration = bytes.trim_ascii_start().strip_prefix(b"<?xml")?;
    let declaration = str::from_utf8(&declaration[..memchr::memchr(b'>', declaration)?]).ok()?;
    declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)
}

fn encoding_named(label: &str) -> Option<&'static Encoding> {
    // Python writes the name that its caller gave, such as `latin-1` or `utf_8`.
    let spellings =
        [label.to_owned(), label.replace('_', "-"), label.replace(['-', '_'], ""), label.replace("-sig", "")];
    let encoding = spellings.iter().find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))?;
    // A declaration that could be read byte by byte is not in UTF-16, whatever it says.
    Some(encoding.output_encoding())
}

fn utf8_or_guess(bytes: Vec<u8>) -> (String, Option<Flaw>) {
    match String::from_utf8(bytes) {
        Ok(text) => (text, None),
        Err(error) => {
            let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
            if error.utf8_error().error_len().is_none() && !valid.is_ascii() {
                // UTF-8 that was cut off inside a character.
                return transcode(UTF_8, error.as_bytes());
            }
            if is_mostly_utf8(error.as_bytes()) {
                let mended = error
                    .as_bytes()
                    .utf8_chunks()
                    .map(|chunk| chunk.valid().to_owned() + &transcode(WINDOWS_1252, chunk.invalid()).0);
                return (mended.collect(), Some(Flaw::Stray { offset: valid.len() }));
            }
            let mut text = transcode(WINDOWS_1252, valid).0;
            let offset = text.len();
            text.push_str(&transcode(WINDOWS_1252, rest).0);
            (text, Some(Flaw::Guessed { offset }))
        }
    }
}

/// In other encodings, bytes outside ASCII seldom happen to make a character of UTF-8.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let characters: usize =
        bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    4 * characters >= bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count()
}

fn transcode(encoding: &'static Encoding, bytes: &[u8]) -> (String, Option<Flaw>) {
    let (text, malformed) = encoding.decode_without_bom_handling(bytes);
    let flaw = malformed.then(|| Flaw::Malformed {
        encoding: encoding.name(),
        offset: text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0),
    });
    (text.into_owned(), flaw)
}
