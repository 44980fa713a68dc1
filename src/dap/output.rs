//! Passes on the program's output and dumps once, however often the run goes over them.

use serde_json::json;

use super::client::Client;
use crate::console::NewDumps;
use crate::debugger::{Debugger, Status};
use crate::process::Utf8Stream;
use crate::source::visible_char;

#[derive(Default)]
pub struct Feed {
    /// All the bytes that the editor has had.
    sent: Vec<u8>,
    /// So many of those are known to be this run's too. An edit can change the later ones.
    confirmed: usize,
    dumps: NewDumps,
    text: Utf8Stream,
}

impl Feed {
    /// Sends what is new up to the present.
    pub fn catch_up(&mut self, debugger: &Debugger, client: &mut Client) {
        let now = &debugger.machine().now;
        self.confirmed = self.confirmed.min(debugger.streams().output.len() / 8);
        for dump in self.dumps.take(debugger) {
            self.send_until(dump.output_bits / 8, debugger, client);
            client.say(&dump.line(debugger.program()));
        }
        if debugger.status() == Status::Halted {
            // The last byte may be short, and so may the last character.
            self.send_until(now.output_bits.div_ceil(8), debugger, client);
            send_text(self.text.finish(), client);
        } else {
            self.send_until(now.output_bits / 8, debugger, client);
        }
    }

    fn send_until(&mut self, end: usize, debugger: &Debugger, client: &mut Client) {
        let log = debugger.streams().output.padded();
        let order = debugger.bit_order();
        let fresh: Vec<u8> =
            log[self.confirmed.min(end)..end].iter().map(|&byte| order.arrange(byte)).collect();
        let same = fresh
            .iter()
            .zip(&self.sent[self.confirmed..])
            .take_while(|(new, old)| new == old)
            .count();
        self.confirmed += same;
        if same == fresh.len() {
            return;
        }
        if self.confirmed < self.sent.len() {
            client.say(&format!("from byte {}, the output is now:", self.confirmed));
            self.sent.truncate(self.confirmed);
            self.text = Utf8Stream::default();
        }
        self.sent.extend(&fresh[same..]);
        self.confirmed = self.sent.len();
        send_text(self.text.push(&fresh[same..]), client);
    }
}

/// Debug consoles obey escape sequences, so only the controls that lay out text get through.
pub fn send_text(text: String, client: &mut Client) {
    let shown = |symbol| if "\n\r\t".contains(symbol) { symbol } else { visible_char(symbol) };
    if !text.is_empty() {
        client.event(
            "output",
            json!({ "category": "stdout", "output": text.chars().map(shown).collect::<String>() }),
        );
    }
}
