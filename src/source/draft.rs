//! A file's text while it is being edited, with undo.
//!
//! Every byte of the text remembers where in the saved text it came from. So a save changes only
//! what was typed, and the rest keeps its bytes, however odd they are.

use std::ops::Range;

use super::{Diagnostic, Encoding, Offset, Source, Splice, SpliceError, readings, spliced_bytes};

/// Text, and for each of its bytes the offset that it has in the saved text, if any.
#[derive(Default)]
struct Piece {
    text: String,
    origins: Vec<Option<u32>>,
}

/// To undo or redo a change, put `piece` in place of `range`.
struct Change {
    range: Range<usize>,
    piece: Piece,
}

/// A file's bytes, with the encoding that they are in.
pub struct Encoded {
    pub bytes: Vec<u8>,
    pub encoding: Encoding,
}

pub struct Draft {
    /// Its encoding is guessed only once: an edit can take away all that gave it away.
    saved: Encoded,
    saved_text: String,
    whole: Piece,
    undos: Vec<Change>,
    redos: Vec<Change>,
}

impl Draft {
    /// The program is parsed and run again after every key.
    pub const LARGEST_KIB: usize = 256;

    /// Of several ways to read the bytes, it takes the one that gives `known`, if any does.
    pub fn new(
        bytes: Vec<u8>,
        encoding: Option<Encoding>,
        known: &str,
    ) -> Result<Self, Diagnostic> {
        if bytes.len() > Self::LARGEST_KIB << 10 {
            return Err(too_large());
        }
        let mut all: Vec<(Encoding, String)> = readings(&bytes, encoding)
            .map(|reading| (reading.encoding, Source::new("", reading.text).text().to_owned()))
            .collect();
        let (encoding, text) =
            all.swap_remove(all.iter().position(|one| one.1 == known).unwrap_or(0));
        Ok(Self {
            saved: Encoded { encoding: encoding.settled(&bytes), bytes },
            whole: Piece {
                origins: (0..text.len() as u32).map(Some).collect(),
                text: text.clone(),
            },
            saved_text: text,
            undos: Vec::new(),
            redos: Vec::new(),
        })
    }

    pub fn text(&self) -> &str {
        &self.whole.text
    }

    pub fn is_changed(&self) -> bool {
        self.whole.text != self.saved_text
    }

    pub fn saved(&self) -> &Encoded {
        &self.saved
    }

    /// Gives the end of the new text. Typing on in one word is one change, to undo.
    pub fn replace(&mut self, range: Range<usize>, text: &str) -> Result<usize, Diagnostic> {
        let goes_on = range.is_empty()
            && text.chars().count() == 1
            && !text.contains(char::is_whitespace)
            && self.redos.is_empty();
        let end = self.replace_as_own_change(range, text)?;
        if let [.., earlier, latest] = &mut self.undos[..]
            && goes_on
            && earlier.range.end == latest.range.start
            && earlier.piece.text.is_empty()
        {
            earlier.range.end = end;
            self.undos.pop();
        }
        Ok(end)
    }

    fn replace_as_own_change(
        &mut self,
        range: Range<usize>,
        text: &str,
    ) -> Result<usize, Diagnostic> {
        if !text.is_empty() && self.text().len() + text.len() > 2 * (Self::LARGEST_KIB << 10) {
            return Err(too_large());
        }
        let piece = Piece { text: text.to_owned(), origins: vec![None; text.len()] };
        let undo = self.apply(Change { range, piece });
        self.redos.clear();
        Ok(self.undos.push_mut(undo).range.end)
    }

    /// As one change, which leaves alone what the two texts share at each end.
    pub fn replace_all(&mut self, text: &str) -> Result<usize, Diagnostic> {
        let shared = |pairs: &mut dyn Iterator<Item = (char, char)>| -> usize {
            pairs.take_while(|(old, new)| old == new).map(|(old, _)| old.len_utf8()).sum()
        };
        let start = shared(&mut self.text().chars().zip(text.chars()));
        let end = shared(&mut self.text()[start..].chars().rev().zip(text[start..].chars().rev()));
        self.replace_as_own_change(start..self.text().len() - end, &text[start..text.len() - end])
    }

    /// How many changes can be undone.
    pub fn changes(&self) -> usize {
        self.undos.len()
    }

    /// Gives the end of the text that has come back, unless there is nothing to undo.
    pub fn undo(&mut self) -> Option<usize> {
        let redo = self.undos.pop().map(|undo| self.apply(undo))?;
        Some(self.redos.push_mut(redo).range.end)
    }

    pub fn redo(&mut self) -> Option<usize> {
        let undo = self.redos.pop().map(|redo| self.apply(redo))?;
        Some(self.undos.push_mut(undo).range.end)
    }

    /// Gives the change that reverses it.
    fn apply(&mut self, Change { range, piece }: Change) -> Change {
        let text = self.whole.text[range.clone()].to_owned();
        self.whole.text.replace_range(range.clone(), &piece.text);
        let origins = self.whole.origins.splice(range.clone(), piece.origins).collect();
        Change {
            range: range.start..range.start + piece.text.len(),
            piece: Piece { text, origins },
        }
    }

    /// The text as the file should have it.
    pub fn encoded(&self) -> Result<Encoded, SpliceError> {
        self.spliced_into(&self.saved.bytes, self.saved.encoding)
    }

    /// For text that the file's own encoding cannot hold. The line ends stay as they are.
    pub fn as_utf8(&self) -> Encoded {
        let encoding = Encoding::utf8();
        let mut old = readings(&self.saved.bytes, Some(self.saved.encoding));
        let old = old.next().map(|reading| reading.text).unwrap_or_default();
        self.spliced_into(old.as_bytes(), encoding)
            .unwrap_or_else(|_| Encoded { bytes: self.text().into(), encoding })
    }

    fn spliced_into(&self, old: &[u8], encoding: Encoding) -> Result<Encoded, SpliceError> {
        let bytes = spliced_bytes(old, Some(encoding), &self.saved_text, &self.splices())?;
        Ok(Encoded { bytes, encoding })
    }

    pub fn mark_saved(&mut self, saved: Encoded) {
        self.saved = saved;
        self.saved_text = self.whole.text.clone();
        self.whole.origins = (0..self.saved_text.len() as u32).map(Some).collect();
        self.undos
            .iter_mut()
            .chain(&mut self.redos)
            .for_each(|change| change.piece.origins.fill(None));
    }

    /// What makes the text from the saved text.
    fn splices(&self) -> Vec<Splice> {
        let mut splices = Vec::new();
        let mut typed = String::new();
        let mut unmatched = 0;
        let characters =
            self.text().char_indices().map(|(at, symbol)| (symbol, self.whole.origins[at]));
        for (symbol, origin) in characters.chain([('\0', Some(self.saved_text.len() as u32))]) {
            let Some(origin) = origin else {
                typed.push(symbol);
                continue;
            };
            if origin != unmatched || !typed.is_empty() {
                splices.push(Splice {
                    range: Offset(unmatched)..Offset(origin),
                    text: std::mem::take(&mut typed),
                });
            }
            unmatched = origin + symbol.len_utf8() as u32;
        }
        splices
    }
}

fn too_large() -> Diagnostic {
    let most = Draft::LARGEST_KIB;
    Diagnostic::new(format!("a program of over {most} KiB is too large to edit well here"))
        .help("the command `edit` opens it in your own editor")
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::sample::Index;

    use super::*;
    use crate::testing::seeded;

    fn open(bytes: &[u8]) -> Draft {
        Draft::new(bytes.to_vec(), None, "").unwrap()
    }

    fn saved(draft: &mut Draft) -> Vec<u8> {
        draft.mark_saved(draft.encoded().unwrap());
        draft.saved().bytes.clone()
    }

    fn any_source() -> impl Strategy<Value = Vec<u8>> {
        let text = "\u{feff}?[-+ \r\né😸ー]{0,30}";
        prop_oneof![
            prop::collection::vec(any::<u8>(), 0..40),
            text.prop_map(String::into_bytes),
            text.prop_map(|text| text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
            text.prop_map(|text| encoding_rs::SHIFT_JIS.encode(&text).0.into_owned()),
        ]
    }

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn opening_and_saving_changes_no_byte_even_after_edits_are_undone(bytes in any_source(), cuts: Vec<[Index; 2]>) {
            let mut draft = open(&bytes);
            prop_assert_eq!(&saved(&mut draft), &bytes);
            for ends in cuts.iter().take(5) {
                let [one, other] = ends.map(|end| draft.text().floor_char_boundary(end.index(draft.text().len() + 1)));
                draft.replace(one.min(other)..one.max(other), "+").unwrap();
            }
            while draft.undo().is_some() {}
            prop_assert_eq!(saved(&mut draft), bytes);
        }
    }

    #[test]
    fn the_encoding_outlasts_the_text_that_gave_it_away() {
        let mut draft = open(&encoding_rs::WINDOWS_1251.encode("+ жук прибавляет единицу").0);
        draft.replace("+ ж".len()..draft.text().len(), "").unwrap();
        assert_eq!(saved(&mut draft), b"+ \xe6");
        draft.replace(0..0, "я").unwrap();
        assert_eq!(saved(&mut draft), b"\xff+ \xe6");
    }

    #[test]
    fn odd_bytes_between_two_edits_stay_and_undo_outlasts_a_save() {
        let mut draft = open(b"\xef\xbb\xbf+\r\n\xff\n\xf0\x9f\x98\xb8-");
        draft.replace(draft.text().len() - 1..draft.text().len(), "<").unwrap();
        draft.replace(0..0, ">\n").unwrap();
        assert_eq!(saved(&mut draft), b"\xef\xbb\xbf>\r\n+\r\n\xff\n\xf0\x9f\x98\xb8<");
        draft.undo();
        assert_eq!(saved(&mut draft), b"\xef\xbb\xbf+\r\n\xff\n\xf0\x9f\x98\xb8<");
        draft.redo();
        assert!(draft.is_changed() && draft.text().starts_with('>'));
        draft.replace_all(&draft.text().replace('<', "<<")).unwrap();
        assert_eq!(saved(&mut draft), b"\xef\xbb\xbf>\r\n+\r\n\xff\n\xf0\x9f\x98\xb8<<");
    }
}
