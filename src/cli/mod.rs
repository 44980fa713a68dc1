//! Turns what the user asks for into a [`Launch`](crate::launch::Launch), which describes a program
//! and its input. It hands that to a *front end*: the screen (`tui`), a subcommand with no screen
//! (`batch`) or an editor (`dap`).
//!
//! In a terminal the request is a command line, which `shell` parses. In a browser it is a *link*:
//! the part of the page's address after the `#`, which `link` parses and `web` offers to the page's
//! script. These two ask for the same thing:
//!
//! ```text
//! bfdbg triangle.b --cell-bits 16 --ex step
//! #name=triangle.b&args=--cell-bits%2016&ex=step
//! ```
//!
//! Both take the same *language options*, such as `--cell-bits`, which are in `language.rs`. Start
//! at `shell/args.rs`, which lists every argument, and then `shell/mod.rs`.

mod language;
#[cfg(any(test, fuzzing, target_family = "wasm"))]
mod link;
#[cfg(not(target_family = "wasm"))]
mod shell;
mod values;
#[cfg(target_family = "wasm")]
mod web;

#[cfg(test)]
mod tests;

#[cfg(not(target_family = "wasm"))]
pub use shell::main;
#[cfg(any(test, fuzzing))]
pub use {language::parse_saved_options, link::Link};
