//! Reads and writes the protocol's messages. Each is a `Content-Length` header, a blank line, and
//! that many bytes of JSON.
//!
//! A message that cannot be read still becomes a [`Request`], so that the editor gets an error in
//! response and does not wait for ever.

use std::io::{self, BufRead, Read, Write};

use serde_json::Value;

use crate::source::Diagnostic;

const MAX_MESSAGE_BYTES: u64 = 4 * 1024 * 1024;
const MAX_HEADER_LINE_BYTES: u64 = 1024;
/// Of a message that is too long, this much of each end is kept, to tell which request it was.
const BYTES_KEPT_AT_EACH_END: u64 = 256;

/// What a response has to quote from its request: the sequence number and the request's name. A
/// `seq` of 0 stands for one that could not be read.
#[derive(Clone, Debug, Default)]
pub struct RequestId {
    pub seq: u64,
    pub command: String,
}

pub struct Request {
    pub id: RequestId,
    /// The request's arguments, or why the message could not be read.
    pub arguments: Result<Value, Diagnostic>,
}

struct Header {
    /// `None` if the header has no valid length.
    content_length: Option<u64>,
}

/// Reads the next request. `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> Option<Request> {
    let Header { content_length } = read_header(input)?;
    let Some(length) = content_length else {
        return Some(unreadable_request(b"", "the message has no Content-Length".to_owned()));
    };
    if length <= MAX_MESSAGE_BYTES {
        return Some(parse(&read_bytes(input, length)?));
    }
    let start = read_bytes(input, BYTES_KEPT_AT_EACH_END)?;
    io::copy(&mut input.take(length - 2 * BYTES_KEPT_AT_EACH_END), &mut io::sink()).ok()?;
    let end = read_bytes(input, BYTES_KEPT_AT_EACH_END)?;
    let why =
        format!("the message has {length} bytes, and the most is 4 MiB; give long input as a file");
    Some(unreadable_request(&[start, end].concat(), why))
}

pub fn write(output: &mut impl Write, message: &Value) -> io::Result<()> {
    let text = message.to_string();
    output.write_all(format!("Content-Length: {}\r\n\r\n{text}", text.len()).as_bytes())?;
    output.flush()
}

/// Reads a message's header. `None` at the end of the input.
///
/// `Content-Length` may follow anything on its line, so that the rest of a message which was longer
/// than it said does not spoil the next.
fn read_header(input: &mut impl BufRead) -> Option<Header> {
    let mut length = None;
    let mut has_begun = false;
    loop {
        let mut line = Vec::new();
        let bytes_read = input.take(MAX_HEADER_LINE_BYTES).read_until(b'\n', &mut line).ok()?;
        if bytes_read == 0 {
            return None;
        }
        let line = String::from_utf8_lossy(&line).to_lowercase();
        if let Some((_, digits)) = line.rsplit_once("content-length:") {
            length = digits.trim().parse().ok();
        }
        // A blank line ends the header, unless it comes before the header.
        if !line.trim().is_empty() {
            has_begun = true;
        } else if has_begun {
            return Some(Header { content_length: length });
        }
    }
}

/// Reads exactly `length` bytes. `None` if the input ends first.
fn read_bytes(input: &mut impl Read, length: u64) -> Option<Vec<u8>> {
    let mut bytes = vec![0; length as usize];
    input.read_exact(&mut bytes).ok().map(|()| bytes)
}

fn parse(bytes: &[u8]) -> Request {
    let mut message: Value = match serde_json::from_slice(bytes) {
        Ok(message) => message,
        Err(error) => {
            return unreadable_request(bytes, format!("the message is not JSON: {error}"));
        }
    };
    match (message["seq"].as_u64(), message["type"].as_str(), message["command"].as_str()) {
        (Some(seq), Some("request"), Some(command)) => Request {
            id: RequestId { seq, command: command.to_owned() },
            arguments: Ok(message["arguments"].take()),
        },
        _ => {
            unreadable_request(bytes, "expected a request, with a `seq` and a `command`".to_owned())
        }
    }
}

/// A request that only carries an error. The editor is waiting for a response, so this searches
/// the bytes for the request's number and name all the same.
fn unreadable_request(bytes: &[u8], why: String) -> Request {
    let text = String::from_utf8_lossy(bytes);
    let field = |name: &str| {
        let (_, after_name) = text.split_once(name)?;
        let value = after_name.trim_start_matches([':', ' ', '"']);
        value.split(|symbol: char| !symbol.is_ascii_alphanumeric()).next()
    };
    let id = RequestId {
        seq: field("\"seq\"").and_then(|digits| digits.parse().ok()).unwrap_or_default(),
        command: field("\"command\"").unwrap_or_default().to_owned(),
    };
    Request { id, arguments: Err(Diagnostic::new(why)) }
}
