//! The Input and Output panes, for every language but Boolshit.
//!
//! A *stream* is the input or the output. Places in it are counted in bits, even where the language
//! reads and writes whole bytes. `pane` has the keys, and `view` gathers what is to be shown. `v`
//! changes between three formats:
//!
//! - bits, drawn by `bit_rows`. Output has its text beside them, as `split` arranges;
//! - text alone, drawn by `text`;
//! - a terminal, for Output only, drawn by `emulator` with the help of `feed` and `escapes`.
//!
//! The *bit order* says whether the low or the high bit of each byte comes first in a stream. A
//! language has *bit I/O* if it reads and writes single bits.

mod bit_rows;
mod border;
mod emulator;
mod escapes;
mod feed;
mod pane;
mod split;
mod text;
mod view;

pub use pane::{FORMAT, open_input, open_output};
