//! Text from bytes that come in pieces.

use encoding_rs::{Decoder, UTF_8};

/// It holds a character whose bytes come apart. Bytes that are not UTF-8 become U+FFFD.
pub struct Utf8Stream(Decoder);

impl Default for Utf8Stream {
    fn default() -> Self {
        Self(UTF_8.new_decoder_without_bom_handling())
    }
}

impl Utf8Stream {
    pub fn push(&mut self, bytes: &[u8]) -> String {
        self.decode(bytes, false)
    }

    /// What is left of an unfinished character. The stream then starts afresh.
    pub fn finish(&mut self) -> String {
        std::mem::take(self).decode(&[], true)
    }

    fn decode(&mut self, bytes: &[u8], is_last: bool) -> String {
        let room = self.0.max_utf8_buffer_length(bytes.len()).expect("the bytes are in memory");
        let mut text = String::with_capacity(room);
        let _ = self.0.decode_to_string(bytes, &mut text, is_last);
        text
    }
}
