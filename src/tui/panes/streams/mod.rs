//! The Input and Output panes, as bits or as text.

mod bit_rows;
mod pane;
mod stream;
mod text;

pub use pane::{FORMAT, open_input, open_output};
