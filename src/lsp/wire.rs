//! The framing of messages. `lsp_server`'s own reader ends the conversation at the first faulty one.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

pub(super) enum Incoming {
    Message(Message),
    /// The answer that a faulty message gets.
    Faulty(Value),
}

/// `None` at the end of the input.
pub(super) fn read(input: &mut impl BufRead) -> io::Result<Option<Incoming>> {
    let Some(length) = content_length(input)? else { return Ok(None) };
    let mut body = Vec::new();
    if (input.take(length).read_to_end(&mut body)? as u64) < length {
        return Ok(None);
    }
    replace_lone_surrogates(&mut body);
    let refusal = |id: &Value, code: ErrorCode, reason: String| {
        Incoming::Faulty(json!({ "jsonrpc": "2.0", "id": id, "error": { "code": code as i32, "message": reason } }))
    };
    Ok(Some(match serde_json::from_str::<Value>(&String::from_utf8_lossy(&body)) {
        Err(error) => refusal(&Value::Null, ErrorCode::ParseError, error.to_string()),
        Ok(value) => {
            let id = value["id"].clone();
            let unknown = |_| refusal(&id, ErrorCode::InvalidRequest, "not a message of the protocol".into());
            serde_json::from_value(value).map_or_else(unknown, Incoming::Message)
        }
    }))
}

pub(super) fn write(output: &mut impl Write, message: &Value) -> io::Result<()> {
    let body = message.to_string();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}

/// Passes over anything else, so that reading finds its feet again after a wrong length.
fn content_length(input: &mut impl BufRead) -> io::Result<Option<u64>> {
    let (mut line, mut length) = (Vec::new(), None);
    loop {
        line.clear();
        if input.read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let header = String::from_utf8_lossy(&line).trim().to_ascii_lowercase();
        if header.is_empty() && length.is_some() {
            return Ok(length);
        }
        length = header.rsplit_once("content-length:").and_then(|(_, value)| value.trim().parse().ok()).or(length);
    }
}

/// An editor's text can hold half of a UTF-16 pair. U+FFFD is as wide, so no position moves.
fn replace_lone_surrogates(body: &mut [u8]) {
    const ESCAPE: usize = r"\uFFFD".len();
    let unit = |body: &[u8], at: usize| {
        let digits = body.get(at..at + ESCAPE)?.strip_prefix(br"\u")?;
        u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
    };
    let mut at = 0;
    while let Some(ahead) = body.get(at..).and_then(|rest| memchr::memchr(b'\\', rest)) {
        at += ahead;
        match (unit(body, at), unit(body, at + ESCAPE)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => at += ESCAPE,
            (Some(0xD800..=0xDFFF), _) => body[at..at + ESCAPE].copy_from_slice(br"\uFFFD"),
            _ => {}
        }
        at += 2;
    }
}
