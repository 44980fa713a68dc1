//! The entry point in a browser: the functions that the page's JavaScript calls to open a link.
//!
//! An `Err` reaches JavaScript as a thrown string.

#![warn(dead_code, unused_imports)]

use wasm_bindgen::prelude::wasm_bindgen;

use super::link::{self, sample_names};
use crate::source::{Diagnostic, SourceFile, printable_lines};
use crate::tui::{FILES, Page};

/// A link, wrapped for JavaScript.
#[wasm_bindgen]
pub struct Link(link::Link);

fn error_text(error: Diagnostic) -> String {
    printable_lines(&error.to_string())
}

#[wasm_bindgen]
impl Link {
    /// Parses a *fragment*, which is the part of the page's address after the `#`.
    /// `seed` chooses the quiz's questions, unless the link has a seed already.
    pub fn parse(fragment: &str, seed: u32) -> Result<Self, String> {
        let link = link::Link::parse(fragment).map_err(error_text)?;
        Ok(Self(link.with_default_seed(seed.into())))
    }

    /// How much of a file to read for `toFile`.
    #[wasm_bindgen(js_name = bytesToRead)]
    pub fn bytes_to_read() -> usize {
        link::Link::BYTES_TO_READ
    }

    /// A link that holds a file which the user has chosen.
    #[wasm_bindgen(js_name = toFile)]
    pub fn from_file(name: String, bytes: Vec<u8>) -> Result<Self, String> {
        link::Link::from_file(SourceFile::new(name, bytes)).map(Self).map_err(error_text)
    }

    /// Starts the session or the lesson. Its files are kept in memory, in `FILES`.
    pub fn open(&self) -> Result<Page, String> {
        self.0.open(&FILES).map(Page::new).map_err(error_text)
    }

    /// The fragment of a link to what `page` shows now. `page` was opened from this link.
    #[wasm_bindgen(js_name = fragmentFor)]
    pub fn fragment_for(&self, page: &Page) -> Result<String, String> {
        let app = page.app();
        let current = link::Link::to_current_state(app.debugger());
        // The editor's text does not run if it has an error. The link then holds that text.
        let link = match (app.lesson_name(), app.text_that_does_not_run()) {
            (Some(name), _) => self.0.to_lesson(name),
            (None, Some(text)) => Ok(current.with_broken_text(text)),
            (None, None) => Ok(current),
        };
        link.and_then(|link| link.fragment()).map_err(error_text)
    }
}

/// The file names of the programs that are built into the page.
#[wasm_bindgen(js_name = exampleNames)]
pub fn sample_program_names() -> Vec<String> {
    sample_names().map(str::to_owned).into()
}
