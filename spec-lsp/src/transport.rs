//! Reading messages. `lsp-server`'s own reader ends at the first one that is malformed, and
//! allocates whatever length a header claims.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};
use spec_document::MAX_FILE_SIZE;

const LENGTH: &str = "content-length:";
/// The limit leaves room for a file of the maximum size, with escapes.
const MAX_BODY_LENGTH: u64 = 2 * MAX_FILE_SIZE as u64;
const MAX_HEADER_LENGTH: u64 = 1 << 16;

pub(crate) enum Incoming {
    Message(Message),
    /// The error reply to input that is not a message.
    Malformed(Value),
}

/// Returns the next message; `None` at the end of the input.
pub(crate) fn read(input: &mut impl BufRead) -> io::Result<Option<Incoming>> {
    let (mut length, mut has_header) = (None, false);
    loop {
        let mut line = Vec::new();
        if input.take(MAX_HEADER_LENGTH).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).trim().to_lowercase();
        if line.is_empty() && has_header {
            break;
        }
        has_header |= !line.is_empty();
        // The body of a message that had no length may stand before it on the line.
        if let Some((_, number)) = line.rsplit_once(LENGTH) {
            length = number.trim().parse::<u64>().ok();
        }
    }
    let Some(length) = length.filter(|&length| length <= MAX_BODY_LENGTH) else {
        let cause = "a message needs a `Content-Length`, of 128 MiB at most";
        return Ok(Some(malformed(&Value::Null, ErrorCode::ParseError, cause)));
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body)?;
    replace_lone_surrogates(&mut body);
    Ok(Some(parse(&body)))
}

/// Replaces each half of a surrogate pair that stands alone, escaped or encoded, with U+FFFD, which
/// is as long in every encoding. Dropping such a change would put all later ones in a wrong place.
fn replace_lone_surrogates(body: &mut [u8]) {
    let escape_at = |body: &[u8], at: usize| {
        let digits = body.get(at..at + 6)?.strip_prefix(b"\\u")?;
        u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
    };
    let mut at = 0;
    while at < body.len() {
        at += match body[at..] {
            [b'\\', ..] => match (escape_at(body, at), escape_at(body, at + 6)) {
                (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => 12,
                (Some(0xD800..=0xDFFF), _) => {
                    body[at..at + 6].copy_from_slice(b"\\uFFFD");
                    6
                }
                _ => 2,
            },
            [0xED, 0xA0..=0xBF, 0x80..=0xBF, ..] => {
                body[at..at + 3].copy_from_slice("\u{FFFD}".as_bytes());
                3
            }
            _ => 1,
        };
    }
}

fn parse(body: &[u8]) -> Incoming {
    let mut value: Value = match serde_json::from_slice(body) {
        Ok(value) => value,
        Err(error) => {
            return malformed(
                &Value::Null,
                ErrorCode::ParseError,
                &format!("the message is not JSON: {error}"),
            );
        }
    };
    // The parameters are moved out first, since they may hold a whole file, which deserializing
    // would copy.
    let params = value.get_mut("params").map(Value::take).unwrap_or_default();
    let id = value.get("id").cloned().unwrap_or_default();
    match serde_json::from_value(value) {
        Ok(Message::Request(request)) => {
            Incoming::Message(lsp_server::Request { params, ..request }.into())
        }
        Ok(Message::Notification(notification)) if id.is_null() => {
            Incoming::Message(lsp_server::Notification { params, ..notification }.into())
        }
        Ok(response @ Message::Response(_)) => Incoming::Message(response),
        _ => malformed(
            &id,
            ErrorCode::InvalidRequest,
            "a request needs a `method`, and a string or a 32-bit integer as its `id`",
        ),
    }
}

fn malformed(id: &Value, code: ErrorCode, message: &str) -> Incoming {
    let id = if id.is_number() || id.is_string() { id } else { &Value::Null };
    Incoming::Malformed(
        json!({"jsonrpc": "2.0", "id": id, "error": {"code": code as i32, "message": message}}),
    )
}

/// Writes a reply whose `id` may be null, which that of `lsp-server` may not.
pub(crate) fn write(reply: &Value, output: &mut impl Write) -> io::Result<()> {
    let body = reply.to_string();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_a_surrogate_without_its_other_half_is_replaced() {
        let mut body =
            [br"\ud83d \ud83d\ude42 \\ud83d \uDE42\ud83d ", &b"\xED\xA0\xBD"[..]].concat();
        super::replace_lone_surrogates(&mut body);
        assert_eq!(
            str::from_utf8(&body),
            Ok("\\uFFFD \\ud83d\\ude42 \\\\ud83d \\uFFFD\\uFFFD \u{FFFD}")
        );
    }
}
