//! [`Command`], the definition of one debugger command: its names, its help and its parser.

use super::error::CommandError;
use super::reply::{Action, Reply};
use super::syntax::Arguments;
use crate::debugger::Debugger;

/// What a command's parser returns: the action to run, or the mistake in the line.
pub type ParseResult = Result<Action, CommandError>;

/// Wraps a closure as the successful result of a parser.
pub fn action(
    run: impl FnOnce(&mut Debugger) -> Result<Reply, CommandError> + 'static,
) -> ParseResult {
    Ok(Box::new(run))
}

/// One entry in the table of commands.
pub struct Command {
    pub name: &'static str,
    /// Other names for it, such as the letter of its key, and what gdb calls it.
    aliases: &'static [&'static str],
    /// The arguments as the help shows them, such as `CELL [if EXPR]`.
    pub arguments: &'static str,
    /// Its one line of help.
    pub description: &'static str,
    pub completion: Completion,
    pub(super) access: Access,
    /// Reads what follows the command's name.
    pub(super) parse: fn(&mut Arguments) -> ParseResult,
}

/// What a command can affect. A saved session, or a link that opens one in a browser, may come from
/// a stranger, so it may use only `SessionOnly` commands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Access {
    SessionOnly,
    Files,
    OtherPrograms,
}

/// What Tab offers after a command's name.
#[derive(Clone, Copy)]
pub enum Completion {
    Nothing,
    Expression,
    /// One of these words, and after that an expression.
    Words(&'static [&'static str]),
}

impl Command {
    /// A command that has no aliases and affects only the session. If it takes arguments, Tab
    /// completes them as an expression. The methods below change those defaults.
    pub(super) const fn new(
        name: &'static str,
        arguments: &'static str,
        description: &'static str,
        parse: fn(&mut Arguments) -> ParseResult,
    ) -> Self {
        let completion =
            if arguments.is_empty() { Completion::Nothing } else { Completion::Expression };
        Self {
            name,
            aliases: &[],
            arguments,
            description,
            completion,
            access: Access::SessionOnly,
            parse,
        }
    }

    pub(super) const fn aliases(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }

    pub(super) const fn completes(self, completion: Completion) -> Self {
        Self { completion, ..self }
    }

    pub(super) const fn needs(self, access: Access) -> Self {
        Self { access, ..self }
    }

    /// Whether the word is this command's name or one of its aliases.
    pub fn has_name(&self, word: &str) -> bool {
        self.name == word || self.aliases.contains(&word)
    }

    /// The name and the arguments, such as `watch CELL [if EXPR]`.
    pub fn synopsis(&self) -> String {
        format!("{} {}", self.name, self.arguments).trim_end().to_owned()
    }
}
