//! Sends the program's output and dumps to the editor's debug console.
//!
//! The console cannot take text back, but the debugger can go back and write the same output again.
//! So each byte is sent only the first time. If the output then turns out differently, because the
//! user has changed a cell or the input, a line says from which byte, and the new output follows.

use serde_json::json;

use super::client::Client;
use crate::console::DumpTracker;
use crate::debugger::{Debugger, Status};
use crate::process::Utf8Stream;
use crate::source::printable_char;

/// Remembers what the editor has been sent, so as to send only what is new.
#[derive(Default)]
pub struct OutputForwarder {
    /// All the bytes that the editor has been sent.
    sent: Vec<u8>,
    /// How many of those bytes are known to match the current run's output.
    confirmed: usize,
    dumps: DumpTracker,
    /// Holds back the bytes of a character until it is complete.
    text: Utf8Stream,
}

impl OutputForwarder {
    /// Sends what is new, up to the current step.
    pub fn catch_up(&mut self, debugger: &Debugger, client: &mut Client) {
        let now = &debugger.machine().registers;
        self.confirmed = self.confirmed.min(debugger.streams().output.len() / 8);
        for dump in self.dumps.take_new(debugger) {
            self.send_until(dump.output_bits / 8, debugger, client);
            client.print_to_console(&dump.line(debugger.program()));
        }
        if debugger.status() == Status::Halted {
            // The last byte may be short, and so may the last character.
            self.send_until(now.output_bits.div_ceil(8), debugger, client);
            send_text(self.text.finish(), client);
        } else {
            self.send_until(now.output_bits / 8, debugger, client);
        }
    }

    /// Sends what is new in the first `end` bytes of the output.
    fn send_until(&mut self, end: usize, debugger: &Debugger, client: &mut Client) {
        let output_bytes = debugger.streams().output.padded_bytes();
        let order = debugger.bit_order();
        let unconfirmed: Vec<u8> = output_bytes[self.confirmed.min(end)..end]
            .iter()
            .map(|&byte| order.unpack_byte(byte))
            .collect();
        let matching = unconfirmed
            .iter()
            .zip(&self.sent[self.confirmed..])
            .take_while(|(new, old)| new == old)
            .count();
        self.confirmed += matching;
        if matching == unconfirmed.len() {
            return;
        }
        if self.confirmed < self.sent.len() {
            client.print_to_console(&format!("from byte {}, the output is now:", self.confirmed));
            self.sent.truncate(self.confirmed);
            self.text = Utf8Stream::default();
        }
        self.sent.extend(&unconfirmed[matching..]);
        self.confirmed = self.sent.len();
        send_text(self.text.push(&unconfirmed[matching..]), client);
    }
}

/// Sends text as the program's output. Debug consoles obey escape sequences, so control characters
/// are made visible, except for line ends and tabs.
pub fn send_text(text: String, client: &mut Client) {
    let shown = |symbol| if "\n\r\t".contains(symbol) { symbol } else { printable_char(symbol) };
    if !text.is_empty() {
        client.queue_event(
            "output",
            json!({ "category": "stdout", "output": text.chars().map(shown).collect::<String>() }),
        );
    }
}
