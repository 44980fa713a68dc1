//! What a page's script calls first, as a shell calls `main`. An error is thrown as plain text.

#![warn(dead_code, unused_imports)]

use wasm_bindgen::prelude::wasm_bindgen;

use super::link::{self, example_names};
use crate::source::{Diagnostic, SourceFile, visible_lines};
use crate::tui::{FILES, Page};

#[wasm_bindgen]
pub struct Link(link::Link);

fn words(error: Diagnostic) -> String {
    visible_lines(&error.to_string())
}

#[wasm_bindgen]
impl Link {
    pub fn parse(fragment: &str, seed: u32) -> Result<Self, String> {
        link::Link::parse(fragment).map(|own| Self(own.seeded(seed.into()))).map_err(words)
    }

    #[wasm_bindgen(js_name = bytesToRead)]
    pub fn bytes_to_read() -> usize {
        link::Link::BYTES_TO_READ
    }

    #[wasm_bindgen(js_name = toFile)]
    pub fn to_file(name: String, bytes: Vec<u8>) -> Result<Self, String> {
        link::Link::to_file(SourceFile::new(name, bytes)).map(Self).map_err(words)
    }

    pub fn open(&self) -> Result<Page, String> {
        self.0.open(&FILES).map(Page::new).map_err(words)
    }

    /// The fragment that leads to what the page, which this link opened, shows now.
    #[wasm_bindgen(js_name = fragmentFor)]
    pub fn fragment_for(&self, page: &Page) -> Result<String, String> {
        let app = page.app();
        let moment = link::Link::to_moment(page.app().debugger());
        let link = match (app.lesson_name(), app.text_that_does_not_run()) {
            (Some(name), _) => self.0.to_lesson(name),
            (None, Some(text)) => Ok(moment.with_broken_text(text)),
            (None, None) => Ok(moment),
        };
        link.and_then(|link| link.fragment()).map_err(words)
    }
}

#[wasm_bindgen(js_name = exampleNames)]
pub fn examples() -> Vec<String> {
    example_names().map(str::to_owned).into()
}
