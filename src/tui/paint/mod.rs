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

pub use appearance::{Cats, Future, Glyphs, Look};
pub use ascii::flatten_to_ascii;
pub use canvas::{Border, border, on_bottom_border, put, put_character, put_lines, title};
pub use text::{character, clipped, columns, compact, drawable, quoted_character, wrapped};
pub use theme::{BOLD, CURRENT, DIM, SELECTED, Theme};
