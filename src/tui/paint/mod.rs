//! Drawing that knows nothing of the debugger: styles, borders, and text that is safe to show.

mod ascii;
mod canvas;
mod look;
mod text;
mod theme;

pub use ascii::flatten_to_ascii;
pub use canvas::{Border, border, on_bottom_border, put, put_character, put_lines, title};
pub use look::{Cats, Future, Glyphs, Look};
pub use text::{character, clipped, columns, compact, drawable, quoted_character, wrapped};
pub use theme::{BOLD, CURRENT, DIM, SELECTED, Theme};
