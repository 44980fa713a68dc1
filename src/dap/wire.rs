//! The protocol's framing: a header with a length, a blank line, and that many bytes of JSON.

use std::io::{self, BufRead, Read, Write};

use serde_json::Value;

use crate::source::Diagnostic;

const LONGEST_MESSAGE: u64 = 4 << 20;
const LONGEST_HEADER_LINE: u64 = 1 << 10;
/// Of a message that is too long, this much of each end is kept, to tell which request it was.
const KEPT_BYTES: u64 = 256;

/// What a response has to quote. A `seq` of 0 stands for one that could not be read.
#[derive(Clone, Debug, Default)]
pub struct RequestId {
    pub seq: u64,
    pub command: String,
}

pub struct Request {
    pub id: RequestId,
    /// Or why the message could not be read.
    pub arguments: Result<Value, Diagnostic>,
}

/// `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> Option<Request> {
    Some(match content_length(input)? {
        None => unreadable(b"", "the message has no Content-Length".to_owned()),
        Some(length @ ..=LONGEST_MESSAGE) => parse(&take(input, length)?),
        Some(length) => {
            let start = take(input, KEPT_BYTES)?;
            io::copy(&mut input.take(length - 2 * KEPT_BYTES), &mut io::sink()).ok()?;
            let why = format!(
                "the message has {length} bytes, and the most is 4 MiB; give long input as a file"
            );
            unreadable(&[start, take(input, KEPT_BYTES)?].concat(), why)
        }
    })
}

pub fn write(output: &mut impl Write, message: &Value) -> io::Result<()> {
    let text = message.to_string();
    output.write_all(format!("Content-Length: {}\r\n\r\n{text}", text.len()).as_bytes())?;
    output.flush()
}

/// Reads one header. The length may follow anything on its line, so that the rest of a message
/// which was longer than it said does not spoil the next.
fn content_length(input: &mut impl BufRead) -> Option<Option<u64>> {
    let mut length = None;
    let mut has_begun = false;
    loop {
        let mut line = Vec::new();
        input
            .take(LONGEST_HEADER_LINE)
            .read_until(b'\n', &mut line)
            .ok()
            .filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(&line).to_lowercase();
        match line.rsplit_once("content-length:") {
            Some((_, digits)) => length = digits.trim().parse().ok(),
            None if !line.trim().is_empty() => {}
            None if has_begun => return Some(length),
            None => continue,
        }
        has_begun = true;
    }
}

fn take(input: &mut impl Read, length: u64) -> Option<Vec<u8>> {
    let mut bytes = vec![0; length as usize];
    input.read_exact(&mut bytes).ok().map(|()| bytes)
}

fn parse(bytes: &[u8]) -> Request {
    let mut message: Value = match serde_json::from_slice(bytes) {
        Ok(message) => message,
        Err(error) => return unreadable(bytes, format!("the message is not JSON: {error}")),
    };
    match (message["seq"].as_u64(), message["type"].as_str(), message["command"].as_str()) {
        (Some(seq), Some("request"), Some(command)) => Request {
            id: RequestId { seq, command: command.to_owned() },
            arguments: Ok(message["arguments"].take()),
        },
        _ => unreadable(bytes, "expected a request, with a `seq` and a `command`".to_owned()),
    }
}

/// The editor is waiting for an answer, so this looks for the request's number all the same.
fn unreadable(bytes: &[u8], why: String) -> Request {
    let text = String::from_utf8_lossy(bytes);
    let field = |name: &str| {
        let value = text.split_once(name)?.1.trim_start_matches([':', ' ', '"']);
        value.split(|symbol: char| !symbol.is_ascii_alphanumeric()).next()
    };
    let id = RequestId {
        seq: field("\"seq\"").and_then(|digits| digits.parse().ok()).unwrap_or_default(),
        command: field("\"command\"").unwrap_or_default().to_owned(),
    };
    Request { id, arguments: Err(Diagnostic::new(why)) }
}
