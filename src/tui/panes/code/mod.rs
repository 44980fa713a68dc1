//! The Code pane, which shows the program's text. Beside a translation, a second pane shows the
//! Brainfuck that it came from.
//!
//! `pane` and `original` are those two panes. Both use `view` to work out what is where, and `draw`
//! to draw it. The editor shares `wrap`, which breaks text into rows, and `find`.
//!
//! A *fold* is a long run of one command that is drawn short, such as `+×200`. In a translation, an
//! *expansion* is the commands that one Brainfuck command became.

mod draw;
mod find;
mod original;
mod pane;
mod view;
mod wrap;

pub use find::find_in_code;
pub use original::open as open_original;
pub use pane::{BREAK, RUN_TO, WHEEL_ROWS, open};
pub use wrap::{LineWrapper, SourceRow};
