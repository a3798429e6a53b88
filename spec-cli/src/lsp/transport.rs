//! Reading messages. `lsp-server`'s own reader ends at the first one that is malformed, and
//! allocates whatever length a header claims.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};
use spec_document::SIZE_LIMIT;

const LENGTH: &str = "content-length:";
/// Room for a file at its limit, with escapes.
const LONGEST_BODY: u64 = 2 * SIZE_LIMIT as u64;
const LONGEST_LINE: u64 = 1 << 16;

pub(super) enum Incoming {
    Message(Message),
    /// The reply to what is no message.
    Malformed(Value),
}

/// The next message; `None` at the end of the input.
pub(super) fn read(input: &mut impl BufRead) -> io::Result<Option<Incoming>> {
    let (mut length, mut has_header) = (None, false);
    loop {
        let mut line = Vec::new();
        if input.take(LONGEST_LINE).read_until(b'\n', &mut line)? == 0 {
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
    let Some(length) = length.filter(|&length| length <= LONGEST_BODY) else {
        let cause = "a message needs a `Content-Length`, of 128 MiB at most";
        return Ok(Some(malformed(&Value::Null, ErrorCode::ParseError, cause)));
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body)?;
    Ok(Some(parse(&body)))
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
    // They may hold a whole file, which reading the message would copy.
    let params = value.get_mut("params").map(Value::take).unwrap_or_default();
    let id = value.get("id").cloned().unwrap_or_default();
    match serde_json::from_value(value) {
        Ok(Message::Request(request)) => {
            Incoming::Message(lsp_server::Request { params, ..request }.into())
        }
        Ok(Message::Notification(notice)) if id.is_null() => {
            Incoming::Message(lsp_server::Notification { params, ..notice }.into())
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
pub(super) fn write(reply: &Value, output: &mut impl Write) -> io::Result<()> {
    let body = reply.to_string();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())
}
