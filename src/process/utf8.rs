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
        self.decode(bytes, false)
    }

    /// Ends the stream, and returns U+FFFD if a character was unfinished. A new stream can follow.
    pub fn finish(&mut self) -> String {
        std::mem::take(self).decode(&[], true)
    }

    fn decode(&mut self, bytes: &[u8], is_last: bool) -> String {
        let capacity =
            self.decoder.max_utf8_buffer_length(bytes.len()).expect("the bytes are in memory");
        let mut text = String::with_capacity(capacity);
        let _ = self.decoder.decode_to_string(bytes, &mut text, is_last);
        text
    }
}
