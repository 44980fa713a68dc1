//! Runs the app in a web page. This module is compiled only for WebAssembly.
//!
//! The *script* is the page's JavaScript, in `web/script/`, and it owns the event loop. When the
//! user presses a key, it calls `Page::press`, then `Page::work` for one slice of a few
//! milliseconds at a time, and `Page::draw` for each frame. Drawing calls back into the script with
//! each row that has changed.
//!
//! - `page.rs` has what the script calls. Start there.
//! - `script.rs` declares what Rust calls in the script.
//! - `translate.rs` converts the browser's events to the app's, and `rows.rs` converts a row of the
//!   frame to styled spans.

#![warn(dead_code, unused_imports)]

mod page;
mod rows;
mod script;
mod translate;

pub use page::Page;
pub use script::FILES;
