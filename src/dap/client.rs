//! Sends responses and events to the editor, which the protocol calls the *client*.

use std::io::Write;

use serde_json::{Value, json};

use super::coordinates::Coordinates;
use super::wire::{self, RequestId};
use crate::source::{Diagnostic, printable_lines};

/// The protocol expects threads, so the program is presented as the only one.
pub const THREAD_ID: u32 = 1;

/// The body of a response, or why the request failed.
pub type Response = Result<Value, Diagnostic>;

/// For a response that has no body in the protocol. The Helix editor would take even an empty
/// object for an error.
pub const NO_BODY: Value = Value::Null;

/// The connection to the editor, and what the editor has said about itself.
pub struct Client {
    output: Box<dyn Write>,
    /// How many messages have been sent. Each message carries its number.
    sent_count: u64,
    /// Events are queued, so that they follow the response to the request that caused them.
    events: Vec<Value>,
    pub is_connected: bool,
    /// How the editor numbers lines and columns.
    pub coordinates: Coordinates,
    pub supports_invalidated_event: bool,
}

impl Client {
    pub fn new(output: Box<dyn Write>) -> Self {
        Self {
            output,
            sent_count: 0,
            events: Vec::new(),
            is_connected: true,
            coordinates: Coordinates::default(),
            supports_invalidated_event: false,
        }
    }

    pub fn respond(&mut self, request: &RequestId, outcome: Response) {
        let mut response = json!({
            "type": "response", "request_seq": request.seq, "command": request.command, "success": outcome.is_ok(),
        });
        let body = outcome.unwrap_or_else(|error| {
            let message = printable_lines(&error.summary());
            response["message"] = json!(message);
            // The protocol requires an id for each kind of error, but one does for all here.
            json!({ "error": { "id": 1, "format": message } })
        });
        if body != NO_BODY {
            response["body"] = body;
        }
        self.send(response);
    }

    /// Queues an event, for [`Self::send_events`] to send.
    pub fn queue_event(&mut self, name: &str, body: Value) {
        self.events.push(json!({ "type": "event", "event": name, "body": body }));
    }

    /// Puts a line in the debug console.
    pub fn print_to_console(&mut self, text: &str) {
        self.queue_event(
            "output",
            json!({ "category": "console", "output": printable_lines(text) + "\n" }),
        );
    }

    /// Tells the editor that the program is running, when the editor did not ask for a move.
    pub fn announce_running(&mut self) {
        self.queue_event(
            "continued",
            json!({ "threadId": THREAD_ID, "allThreadsContinued": true }),
        );
    }

    /// Has the editor ask again for the values that it shows.
    pub fn invalidate(&mut self) {
        if self.supports_invalidated_event {
            self.queue_event("invalidated", json!({ "areas": ["stacks", "variables"] }));
        }
    }

    pub fn send_events(&mut self) {
        for event in std::mem::take(&mut self.events) {
            self.send(event);
        }
    }

    fn send(&mut self, mut message: Value) {
        self.sent_count += 1;
        message["seq"] = json!(self.sent_count);
        self.is_connected &= wire::write(&mut self.output, &message).is_ok();
    }
}
