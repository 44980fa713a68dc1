//! The command language that every front end shares: text to calls, and data to words and JSON.

mod command;
mod commands;
mod completion;
mod error;
mod expressions;
mod interpreter;
mod plain;
mod reply;
mod saved;
mod script;
mod series;
mod syntax;
pub mod wording;

pub use command::Command;
#[cfg(test)]
pub use commands::execute;
pub use commands::{COMMANDS, EXPRESSIONS, check_confined, repeatable};
pub use completion::completions;
pub use error::CommandError;
pub use expressions::{cell, evaluate, expression};
pub use interpreter::{Console, Update};
pub use plain::{NewDumps, Sequel};
pub use reply::{Confirmation, Rate, Reply};
#[cfg(any(test, fuzzing, target_family = "wasm"))]
pub use saved::commands_to_restore;
pub use script::{Script, is_saved_script};

#[cfg(test)]
mod tests;
