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
    confirmed_count: usize,
    dumps: DumpTracker,
    /// Holds back the bytes of a character until it is complete.
    utf8_decoder: Utf8Stream,
}

impl OutputForwarder {
    /// Sends what is new, up to the current step.
    pub fn catch_up(&mut self, debugger: &Debugger, client: &mut Client) {
        let registers = &debugger.machine().registers;
        // The debugger keeps output as bits. When the user changes something at a step, it drops
        // the output that came after that step.
        self.confirmed_count = self.confirmed_count.min(debugger.streams().output.len() / 8);
        for dump in self.dumps.take_new(debugger) {
            self.send_until(dump.output_bits / 8, debugger, client);
            client.print_to_console(&dump.line(debugger.program()));
        }
        if debugger.status() == Status::Halted {
            // Nothing more will come, so send an incomplete last byte or character too.
            self.send_until(registers.output_bits.div_ceil(8), debugger, client);
            send_text(self.utf8_decoder.finish(), client);
        } else {
            self.send_until(registers.output_bits / 8, debugger, client);
        }
    }

    /// Sends what is new in the first `end` bytes of the output.
    fn send_until(&mut self, end: usize, debugger: &Debugger, client: &mut Client) {
        let output_bytes = debugger.streams().output.padded_bytes();
        // Boolfuck may write either end of a byte first, which `reorder_bits` allows for.
        let order = debugger.bit_order();
        let unconfirmed: Vec<u8> = output_bytes[self.confirmed_count.min(end)..end]
            .iter()
            .map(|&byte| order.reorder_bits(byte))
            .collect();
        let matching_count = unconfirmed
            .iter()
            .zip(&self.sent[self.confirmed_count..])
            .take_while(|(new, old)| new == old)
            .count();
        self.confirmed_count += matching_count;
        if matching_count == unconfirmed.len() {
            return;
        }
        if self.confirmed_count < self.sent.len() {
            client.print_to_console(&format!(
                "from byte {}, the output is now:",
                self.confirmed_count
            ));
            self.sent.truncate(self.confirmed_count);
            self.utf8_decoder = Utf8Stream::default();
        }
        self.sent.extend(&unconfirmed[matching_count..]);
        self.confirmed_count = self.sent.len();
        send_text(self.utf8_decoder.push(&unconfirmed[matching_count..]), client);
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
