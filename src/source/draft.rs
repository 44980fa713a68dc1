//! A file's text while it is being edited, with undo.
//!
//! Every byte of the text has an *origin*: its offset in the text as it was last saved, or none if
//! it has been typed since. For example, typing `>` in the middle of the saved text `+-` gives
//! `+>-`, with the origins 0, none and 1. A save turns the origins into *splices*, which each
//! replace one range of the file. Here there is one that inserts `>` at offset 1. So the rest of
//! the file keeps its bytes, even ones that are malformed.

use std::ops::Range;

use super::{Diagnostic, Encoding, Offset, Source, Splice, SpliceError, decodings, splice_bytes};

/// Text, with the origin of each of its bytes.
#[derive(Default)]
struct TrackedText {
    text: String,
    origins: Vec<Option<u32>>,
}

/// An entry of the undo or redo stack. Applying it puts `replacement` in place of `range`.
struct Change {
    range: Range<usize>,
    replacement: TrackedText,
}

/// A file's bytes, with the encoding that they are in.
pub struct EncodedText {
    pub bytes: Vec<u8>,
    pub encoding: Encoding,
}

/// The text in the editor, its undo history, and the file as it was last saved.
pub struct Draft {
    /// The file's encoding is guessed only once, as an edit can remove the evidence for it.
    saved: EncodedText,
    saved_text: String,
    current: TrackedText,
    undos: Vec<Change>,
    redos: Vec<Change>,
}

impl Draft {
    /// The largest file to open. It is small because the program is parsed and run after every key.
    pub const MAX_KIB: usize = 256;

    /// Opens a file's bytes. With no `encoding` they may decode in several ways. It takes the one
    /// that gives `expected_text`, or else the likeliest.
    pub fn new(
        bytes: Vec<u8>,
        encoding: Option<Encoding>,
        expected_text: &str,
    ) -> Result<Self, Diagnostic> {
        if bytes.len() > Self::MAX_KIB * 1024 {
            return Err(too_large());
        }
        // Making a `Source` of a text turns its line breaks into `\n`.
        let mut candidates: Vec<(Encoding, String)> = decodings(&bytes, encoding)
            .map(|decoding| (decoding.encoding, Source::new("", decoding.text).text().to_owned()))
            .collect();
        let chosen = candidates.iter().position(|(_, text)| text == expected_text).unwrap_or(0);
        let (encoding, text) = candidates.swap_remove(chosen);
        Ok(Self {
            saved: EncodedText { encoding: encoding.with_byte_order_of(&bytes), bytes },
            current: TrackedText {
                origins: (0..text.len() as u32).map(Some).collect(),
                text: text.clone(),
            },
            saved_text: text,
            undos: Vec::new(),
            redos: Vec::new(),
        })
    }

    pub fn text(&self) -> &str {
        &self.current.text
    }

    pub fn is_changed(&self) -> bool {
        self.current.text != self.saved_text
    }

    pub fn saved(&self) -> &EncodedText {
        &self.saved
    }

    /// Replaces a range of bytes, and returns the offset at which the new text ends. The letters of
    /// a word that are typed one after another are undone together.
    pub fn replace(&mut self, range: Range<usize>, text: &str) -> Result<usize, Diagnostic> {
        let continues_word = range.is_empty()
            && text.chars().count() == 1
            && !text.contains(char::is_whitespace)
            && self.redos.is_empty();
        let end = self.replace_as_new_change(range, text)?;
        // If the change before was an insertion that ends where this one starts, join the two.
        if let [.., earlier, latest] = &mut self.undos[..]
            && continues_word
            && earlier.range.end == latest.range.start
            && earlier.replacement.text.is_empty()
        {
            earlier.range.end = end;
            self.undos.pop();
        }
        Ok(end)
    }

    /// As [`Self::replace`], but always as a change that is undone by itself.
    fn replace_as_new_change(
        &mut self,
        range: Range<usize>,
        text: &str,
    ) -> Result<usize, Diagnostic> {
        // Editing may take the text to twice the size that can be opened.
        if !text.is_empty() && self.text().len() + text.len() > 2 * Self::MAX_KIB * 1024 {
            return Err(too_large());
        }
        let replacement = TrackedText { text: text.to_owned(), origins: vec![None; text.len()] };
        let undo = self.apply(Change { range, replacement });
        self.redos.clear();
        Ok(self.undos.push_mut(undo).range.end)
    }

    /// Replaces the whole text, as one change. What the old and new texts share at each end keeps
    /// its origins. Returns the offset at which the changed part ends.
    pub fn replace_all(&mut self, text: &str) -> Result<usize, Diagnostic> {
        let prefix_bytes = common_prefix_bytes(self.text().chars(), text.chars());
        let suffix_bytes = common_prefix_bytes(
            self.text()[prefix_bytes..].chars().rev(),
            text[prefix_bytes..].chars().rev(),
        );
        let old_range = prefix_bytes..self.text().len() - suffix_bytes;
        self.replace_as_new_change(old_range, &text[prefix_bytes..text.len() - suffix_bytes])
    }

    /// How many changes can be undone.
    pub fn undo_count(&self) -> usize {
        self.undos.len()
    }

    /// Returns the offset at which the restored text ends, or `None` if there is nothing to undo.
    pub fn undo(&mut self) -> Option<usize> {
        let undo = self.undos.pop()?;
        let redo = self.apply(undo);
        Some(self.redos.push_mut(redo).range.end)
    }

    /// Returns the offset at which the restored text ends, or `None` if there is nothing to redo.
    pub fn redo(&mut self) -> Option<usize> {
        let redo = self.redos.pop()?;
        let undo = self.apply(redo);
        Some(self.undos.push_mut(undo).range.end)
    }

    /// Makes a change, and returns the change that reverses it.
    fn apply(&mut self, Change { range, replacement }: Change) -> Change {
        let text = self.current.text[range.clone()].to_owned();
        self.current.text.replace_range(range.clone(), &replacement.text);
        let origins = self.current.origins.splice(range.clone(), replacement.origins).collect();
        Change {
            range: range.start..range.start + replacement.text.len(),
            replacement: TrackedText { text, origins },
        }
    }

    /// The bytes to save, in the file's own encoding.
    pub fn encoded(&self) -> Result<EncodedText, SpliceError> {
        self.splice_into(&self.saved.bytes, self.saved.encoding)
    }

    /// The bytes to save as UTF-8, for when the file's own encoding cannot hold the text. Line ends
    /// stay as they are.
    pub fn encoded_as_utf8(&self) -> EncodedText {
        let encoding = Encoding::utf8();
        let decoding = decodings(&self.saved.bytes, Some(self.saved.encoding)).next();
        let old = decoding.map(|decoding| decoding.text).unwrap_or_default();
        self.splice_into(old.as_bytes(), encoding)
            .unwrap_or_else(|_| EncodedText { bytes: self.text().into(), encoding })
    }

    /// Applies the unsaved edits to `old`, which is the saved text in this encoding.
    fn splice_into(&self, old: &[u8], encoding: Encoding) -> Result<EncodedText, SpliceError> {
        let bytes = splice_bytes(old, Some(encoding), &self.saved_text, &self.splices())?;
        Ok(EncodedText { bytes, encoding })
    }

    /// Records that the text has been saved as these bytes. The undo history is kept.
    pub fn mark_saved(&mut self, saved: EncodedText) {
        self.saved = saved;
        self.saved_text = self.current.text.clone();
        self.current.origins = (0..self.saved_text.len() as u32).map(Some).collect();
        // Origins in the old saved text mean nothing now, so whatever is restored counts as typed.
        for change in self.undos.iter_mut().chain(&mut self.redos) {
            change.replacement.origins.fill(None);
        }
    }

    /// The splices that turn the saved text into the current text.
    fn splices(&self) -> Vec<Splice> {
        let mut splices = Vec::new();
        let mut typed = String::new();
        // The origin that the next character has, unless something was deleted before it.
        let mut next_origin = 0;
        let characters = self
            .text()
            .char_indices()
            .map(|(offset, symbol)| (symbol, self.current.origins[offset]));
        // An imaginary character at the end of both texts completes the last splice.
        let end_marker = ('\0', Some(self.saved_text.len() as u32));
        for (symbol, origin) in characters.chain([end_marker]) {
            let Some(origin) = origin else {
                typed.push(symbol);
                continue;
            };
            if origin != next_origin || !typed.is_empty() {
                splices.push(Splice {
                    range: Offset(next_origin)..Offset(origin),
                    text: std::mem::take(&mut typed),
                });
            }
            next_origin = origin + symbol.len_utf8() as u32;
        }
        splices
    }
}

/// The length in bytes of the characters with which both sequences start.
fn common_prefix_bytes(old: impl Iterator<Item = char>, new: impl Iterator<Item = char>) -> usize {
    old.zip(new).take_while(|(old, new)| old == new).map(|(old, _)| old.len_utf8()).sum()
}

fn too_large() -> Diagnostic {
    let limit = Draft::MAX_KIB;
    Diagnostic::new(format!("a program of over {limit} KiB is too large to edit well here"))
        .help("the command `edit` opens it in your own editor")
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::sample::Index;

    use super::*;
    use crate::testing::seeded_config;

    fn open(bytes: &[u8]) -> Draft {
        Draft::new(bytes.to_vec(), None, "").unwrap()
    }

    /// Saves the draft, and returns the file's new bytes.
    fn save(draft: &mut Draft) -> Vec<u8> {
        draft.mark_saved(draft.encoded().unwrap());
        draft.saved().bytes.clone()
    }

    fn encode(text: &str, code_page: &'static encoding_rs::Encoding) -> Vec<u8> {
        let (bytes, _, _) = code_page.encode(text);
        bytes.into_owned()
    }

    fn any_source() -> impl Strategy<Value = Vec<u8>> {
        let text = "\u{feff}?[-+ \r\né😸ー]{0,30}";
        prop_oneof![
            prop::collection::vec(any::<u8>(), 0..40),
            text.prop_map(String::into_bytes),
            text.prop_map(|text| text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
            text.prop_map(|text| encode(&text, encoding_rs::SHIFT_JIS)),
        ]
    }

    proptest! {
        #![proptest_config(seeded_config(300))]

        #[test]
        fn opening_and_saving_changes_no_byte_even_after_edits_are_undone(bytes in any_source(), replaced_ranges: Vec<[Index; 2]>) {
            let mut draft = open(&bytes);
            prop_assert_eq!(&save(&mut draft), &bytes);
            for ends in replaced_ranges.iter().take(5) {
                let [first, second] = ends.map(|end| draft.text().floor_char_boundary(end.index(draft.text().len() + 1)));
                draft.replace(first.min(second)..first.max(second), "+").unwrap();
            }
            while draft.undo().is_some() {}
            prop_assert_eq!(save(&mut draft), bytes);
        }
    }

    #[test]
    fn the_encoding_is_kept_when_the_evidence_for_it_is_deleted() {
        let mut draft = open(&encode("+ жук прибавляет единицу", encoding_rs::WINDOWS_1251));
        draft.replace("+ ж".len()..draft.text().len(), "").unwrap();
        assert_eq!(save(&mut draft), b"+ \xe6");
        draft.replace(0..0, "я").unwrap();
        assert_eq!(save(&mut draft), b"\xff+ \xe6");
    }

    #[test]
    fn malformed_bytes_between_two_edits_stay_and_undo_works_after_a_save() {
        let mut draft = open(b"\xef\xbb\xbf+\r\n\xff\n\xf0\x9f\x98\xb8-");
        draft.replace(draft.text().len() - 1..draft.text().len(), "<").unwrap();
        draft.replace(0..0, ">\n").unwrap();
        assert_eq!(save(&mut draft), b"\xef\xbb\xbf>\r\n+\r\n\xff\n\xf0\x9f\x98\xb8<");
        draft.undo();
        assert_eq!(save(&mut draft), b"\xef\xbb\xbf+\r\n\xff\n\xf0\x9f\x98\xb8<");
        draft.redo();
        assert!(draft.is_changed() && draft.text().starts_with('>'));
        draft.replace_all(&draft.text().replace('<', "<<")).unwrap();
        assert_eq!(save(&mut draft), b"\xef\xbb\xbf>\r\n+\r\n\xff\n\xf0\x9f\x98\xb8<<");
    }
}
