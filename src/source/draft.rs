//! A file's text while it is being edited, with undo.
//!
//! Every byte of the text remembers where in the saved text it came from. So a save changes only
//! what was typed, and the rest keeps its bytes, however odd they are.

use std::io::{self, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::{
    Diagnostic, Encoding, Offset, Source, SourceFile, Splice, SpliceError, readings,
    replace_if_writable, spliced_bytes,
};

/// The program is parsed and run again after every key.
const LARGEST_KIB: usize = 256;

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

pub struct Draft {
    path: PathBuf,
    encoding: Option<Encoding>,
    /// `None` while there is no such file.
    saved_bytes: Option<Vec<u8>>,
    saved_text: String,
    whole: Piece,
    undos: Vec<Change>,
    redos: Vec<Change>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum SaveError {
    Splice(SpliceError),
    Io(io::ErrorKind),
}

impl Draft {
    /// Of several ways to read the file, it takes the one that gives `known`, if any does.
    pub fn open(path: &Path, encoding: Option<Encoding>, known: &str) -> Result<Self, Diagnostic> {
        let saved_bytes =
            path.exists().then(|| SourceFile::open(path)).transpose()?.map(|file| file.bytes);
        let bytes = saved_bytes.as_deref().unwrap_or_default();
        if bytes.len() > LARGEST_KIB << 10 {
            return Err(too_large());
        }
        let mut texts: Vec<String> = readings(bytes, encoding)
            .map(|reading| Source::new("", reading.text).text().to_owned())
            .collect();
        let text = texts.swap_remove(texts.iter().position(|text| text == known).unwrap_or(0));
        let whole =
            Piece { origins: (0..text.len() as u32).map(Some).collect(), text: text.clone() };
        let (undos, redos) = Default::default();
        Ok(Self {
            path: path.to_owned(),
            encoding,
            saved_bytes,
            saved_text: text,
            whole,
            undos,
            redos,
        })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn text(&self) -> &str {
        &self.whole.text
    }

    pub fn is_changed(&self) -> bool {
        self.whole.text != self.saved_text
    }

    /// Whether something else has written the file since it was opened or saved.
    pub fn has_changed_on_disk(&self) -> bool {
        SourceFile::open(&self.path).is_ok_and(|file| Some(file.bytes) != self.saved_bytes)
    }

    /// Gives the end of the new text. Typing on in one word is one change, to undo.
    pub fn replace(&mut self, range: Range<usize>, text: &str) -> Result<usize, Diagnostic> {
        if !text.is_empty() && self.text().len() + text.len() > 2 * (LARGEST_KIB << 10) {
            return Err(too_large());
        }
        let goes_on =
            range.is_empty() && text.chars().count() == 1 && !text.contains(char::is_whitespace);
        let undo = self.apply(Change {
            range,
            piece: Piece { text: text.to_owned(), origins: vec![None; text.len()] },
        });
        let end = undo.range.end;
        match self.undos.last_mut() {
            Some(last)
                if goes_on
                    && last.range.end == undo.range.start
                    && last.piece.text.is_empty()
                    && self.redos.is_empty() =>
            {
                last.range.end = end;
            }
            _ => self.undos.push(undo),
        }
        self.redos.clear();
        Ok(end)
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

    pub fn save(&mut self) -> Result<(), SaveError> {
        let old = self.saved_bytes.as_deref().unwrap_or_default();
        let bytes = spliced_bytes(old, self.encoding, &self.saved_text, &self.splices())
            .map_err(SaveError::Splice)?;
        replace_if_writable(&self.path, &bytes).map_err(|error| SaveError::Io(error.kind()))?;
        (self.saved_bytes, self.saved_text) = (Some(bytes), self.whole.text.clone());
        self.whole.origins = (0..self.saved_text.len() as u32).map(Some).collect();
        self.undos
            .iter_mut()
            .chain(&mut self.redos)
            .for_each(|change| change.piece.origins.fill(None));
        Ok(())
    }

    /// What makes the text from the saved text.
    fn splices(&self) -> Vec<Splice> {
        let (mut splices, mut typed, mut unmatched) = (Vec::new(), String::new(), 0);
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

    /// Where a recovery copy of the file goes first.
    pub fn recovery_path(path: &Path) -> PathBuf {
        path.with_added_extension("recovered")
    }

    /// Writes the text as UTF-8 beside the file, or else among the temporary files. It never
    /// replaces an earlier copy.
    pub fn write_recovery_copy(&self) -> Option<PathBuf> {
        let beside = Self::recovery_path(&self.path);
        let places = [std::env::temp_dir().join(beside.file_name()?), beside].into_iter().rev();
        let numbered = |first: PathBuf| {
            [first.clone()].into_iter().chain(
                (2..100).map(move |number: u32| first.with_added_extension(number.to_string())),
            )
        };
        places.flat_map(numbered).find(|path| {
            std::fs::File::create_new(path)
                .and_then(|mut file| file.write_all(self.text().as_bytes()))
                .is_ok()
        })
    }
}

fn too_large() -> Diagnostic {
    Diagnostic::new(format!("a program of over {LARGEST_KIB} KiB is too large to edit well here"))
        .help("the command `edit` opens it in your own editor")
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::sample::Index;

    use super::*;
    use crate::testing::seeded;

    fn open(bytes: &[u8]) -> (Draft, tempfile::TempDir) {
        let folder = tempfile::TempDir::new().unwrap();
        std::fs::write(folder.path().join("a.b"), bytes).unwrap();
        (Draft::open(&folder.path().join("a.b"), None, "").unwrap(), folder)
    }

    fn saved(draft: &mut Draft) -> Vec<u8> {
        draft.save().unwrap();
        std::fs::read(draft.path()).unwrap()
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
            let (mut draft, _folder) = open(&bytes);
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
    fn odd_bytes_between_two_edits_stay_and_undo_outlasts_a_save() {
        let (mut draft, _folder) = open(b"\xef\xbb\xbf+\r\n\xff\n\xf0\x9f\x98\xb8-");
        draft.replace(draft.text().len() - 1..draft.text().len(), "<").unwrap();
        draft.replace(0..0, ">\n").unwrap();
        assert_eq!(saved(&mut draft), b"\xef\xbb\xbf>\r\n+\r\n\xff\n\xf0\x9f\x98\xb8<");
        draft.undo();
        assert_eq!(saved(&mut draft), b"\xef\xbb\xbf+\r\n\xff\n\xf0\x9f\x98\xb8<");
        draft.redo();
        assert!(draft.is_changed() && draft.text().starts_with('>'));
    }
}
