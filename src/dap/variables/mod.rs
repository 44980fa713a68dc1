//! What the editor shows as variables.
//!
//! The protocol presents variables as a tree, whose roots are *scopes*. Here there are four: the
//! machine, the tape, the input and the output. The editor asks for a node's children by a number,
//! its *reference*. Children are either *named*, like `step`, or *indexed*, like the cells.
//! `tree.rs` hands out the references, and `rows.rs` formats each value.

mod rows;
mod tree;

pub use rows::cell_value;
pub use tree::{Settable, Variables};

/// The reference of a value that has no children.
pub const NO_CHILDREN: usize = 0;
