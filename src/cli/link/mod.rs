//! Links, which the browser version has in place of a command line.
//!
//! A link's content is its *fragment*: the part of the address after the `#`. That is a list of
//! percent-encoded fields, whose names must never change, because users keep their links. This one
//! opens the program `,+.` with the input `x` and 16-bit cells, and goes to step 2:
//!
//! ```text
//! name=a.b&program=,%2B.&input=x&args=--cell-bits%2016&ex=goto%202
//! ```
//!
//! `fragment.rs` parses and writes that text, `open.rs` opens a link, and `share.rs` makes a link
//! from a session.

mod fragment;
mod open;
mod samples;
mod share;
#[cfg(test)]
mod tests;

pub use samples::sample_names;

/// A link's fields, decoded. All but `commands` have the name that they have in the fragment.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Link {
    /// The file's name. With no `program`, it names one of the built-in sample programs.
    name: Option<String>,
    /// A program, or a lesson if the name ends in `.toml`.
    program: Option<Vec<u8>>,
    input: Option<Vec<u8>>,
    /// The output that the program should give.
    expect: Option<Vec<u8>>,
    /// Command-line options, with spaces between them.
    args: Option<String>,
    /// Debugger commands to start with, as for `--ex`. Each is an `ex` field in the fragment.
    commands: Vec<String>,
    /// A lesson's name or number. An empty string opens the menu of lessons.
    learn: Option<String>,
}
