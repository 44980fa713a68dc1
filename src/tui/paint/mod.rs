//! Drawing helpers that know nothing of the debugger: styles, borders, and text that is safe to
//! show.
//!
//! A *frame* is one picture of the screen, held in a ratatui `Buffer`. A box's *outline* is its
//! rectangle with the border included. Text that comes from a user, such as a program or its
//! output, is *sanitized* before it is drawn: an escape byte becomes `␛`, for instance, so that it
//! cannot control the terminal.
//!
//! - `canvas.rs` draws borders and text on a frame. Start there.
//! - `text.rs` sanitizes, measures, clips and wraps text.
//! - `theme.rs` has the styles, and `appearance.rs` the other choices that hold for the whole
//!   screen.
//! - `ascii.rs` converts a finished frame for terminals that have no Unicode.

mod appearance;
mod ascii;
mod canvas;
mod text;
mod theme;

pub use appearance::{Appearance, CatStyle, FutureVisibility, Glyphs};
pub use ascii::flatten_to_ascii;
pub use canvas::{
    Border, draw_border, draw_character, draw_lines, draw_on_bottom_border, draw_text, draw_title,
};
pub use text::{
    char_width, character_label, clipped, compact_count, quoted_character, sanitized, wrapped,
};
pub use theme::{BOLD, DIM, HIGHLIGHT, SELECTED, Theme};
