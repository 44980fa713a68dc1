//! Turns what the user asks for into a launch: a command line in `shell`, or in a browser a `link`.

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
pub use {language::read_saved as read_saved_options, link::Link};
