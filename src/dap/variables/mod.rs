//! What the editor shows as variables: the machine, the tape, the input and the output.

mod rows;
mod tree;

pub use rows::cell_value;
pub use tree::{Settable, Variables};
