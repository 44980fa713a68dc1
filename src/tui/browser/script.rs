//! The JavaScript functions that Rust calls. They are defined in `web/script/host.js`.

use wasm_bindgen::prelude::wasm_bindgen;

use crate::host::MemoryHost;

/// The page's files, which are kept in memory. Saving one has the browser download it.
pub static FILES: MemoryHost = MemoryHost::new(download);

#[wasm_bindgen(js_namespace = host)]
extern "C" {
    /// Replaces row `y` with spans. The three lists have each span's text, CSS classes and inline
    /// style.
    #[wasm_bindgen(js_name = showRow)]
    pub fn show_row(y: u16, texts: Vec<String>, classes: Vec<String>, styles: Vec<String>);
    /// Places the text cursor, or hides it for `None`.
    #[wasm_bindgen(js_name = showCaret)]
    pub fn show_caret(x: Option<u16>, y: Option<u16>);
    /// Puts text on the clipboard.
    pub fn copy(text: &str);
    fn download(name: &str, bytes: &[u8]);
    /// Tells the page that the user has quit.
    pub fn quit();
    /// Tells the page that Rust has panicked.
    pub fn panicked(message: &str);
}
