//! The Tape pane.
//!
//! ```text
//! ╭ Tape · cell 1 = 72 0x48 H ───────────╮
//! │    0     ▼1      2      3            │
//! │    0 │   72*│    8 │    0 │          │
//! │           H  count                   │
//! ╰──────────────────────────────────────╯
//! ```
//!
//! `▼` is the pointer, `▽` the selection, and `*` the cell that the last step stored to.
//!
//! A *strip* is one row of cells, which takes three rows of the screen: indices, values and
//! captions. A tall pane has several. A *slot* is where one cell is drawn, and a *label* is a name
//! that a cell has been given, such as `count`. `bits` draws a tape of one-bit cells, and `cells`
//! any other.

mod bits;
mod cells;
mod format;
mod pane;
mod reach;
mod view;

pub use pane::{FORMAT, NAME_CELL, SET_CELL, WATCH, open, open_as_strings};
