//! Decodes UTF-8 that arrives in pieces.

use encoding_rs::{Decoder, UTF_8};

/// A decoder that holds back the first bytes of a character until the rest arrive. Bytes that are
/// not UTF-8 become U+FFFD.
pub struct Utf8Stream {
    decoder: Decoder,
}

impl Default for Utf8Stream {
    fn default() -> Self {
        Self { decoder: UTF_8.new_decoder_without_bom_handling() }
    }
}

impl Utf8Stream {
    /// Adds bytes, and returns the characters that are now complete.
    pub fn push(&mut self, bytes: &[u8]) -> String {
        let is_last = false;
        self.decode(bytes, is_last)
    }

    /// Ends the stream, and returns U+FFFD if a character was unfinished. A new stream can follow.
    pub fn finish(&mut self) -> String {
        // A decoder cannot be used after its last bytes, so a new one takes its place.
        let mut old = std::mem::take(self);
        let is_last = true;
        old.decode(&[], is_last)
    }

    fn decode(&mut self, bytes: &[u8], is_last: bool) -> String {
        let capacity =
            self.decoder.max_utf8_buffer_length(bytes.len()).expect("the bytes are in memory");
        let mut text = String::with_capacity(capacity);
        // The capacity is enough for the worst case, so all the bytes are always decoded.
        let _ = self.decoder.decode_to_string(bytes, &mut text, is_last);
        text
    }
}
