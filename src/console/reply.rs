//! A command's immediate result, which the front end shows or acts on.

use std::fmt;

use super::error::CommandError;
use super::repeated_move::RepeatedMove;
use super::script::Script;
use super::wording::TraceTable;
use crate::debugger::Debugger;
use crate::vm::with_commas;

/// The work of a parsed command. It runs only once the whole line has been understood.
pub type Action = Box<dyn FnOnce(&mut Debugger) -> Result<Reply, CommandError>>;

/// An action that would destroy something, as by overwriting a file, and the question to ask first.
/// `--batch` does not ask.
pub struct Confirmation {
    pub question: String,
    pub action: Action,
}

pub enum Reply {
    /// A move has started. Polling carries it on.
    MoveStarted,
    /// The program has been loaded again, perhaps in another language, and a move to its start has
    /// begun.
    Restarted,
    /// There is nothing to show yet. Any result, such as a cell's history, comes from a later poll.
    Pending,
    /// A short message that says what the command changed.
    Note(String),
    /// What the user asked to see.
    Text(String),
    /// A reply, and a notice of what the command was taken to mean.
    WithNotice(Box<Reply>, String),
    /// Nothing is done until the user agrees.
    Confirm(Confirmation),
    /// The first of several moves has started. The console handles this, so no front end gets it.
    RepeatStarted(RepeatedMove),
    /// A script to run next. The console handles this too.
    RunScript(Script),
    /// The result of `trace`.
    Table(TraceTable),
    // Each front end carries out the remaining replies in its own way.
    /// Animate the run. With `None`, the rate stays as it is.
    Play(Option<Rate>),
    /// Show the profile: how often each of the program's commands has run.
    Profile,
    /// Show the language and its rules.
    Options,
    /// Open the program in an external editor.
    Edit,
    /// Show the list of commands. The text is for a front end that has no help page.
    Help(String),
    Quit,
}

impl Reply {
    pub fn note(text: impl Into<String>) -> Self {
        Self::Note(text.into())
    }

    /// Adds the notice, if there is one.
    pub fn with_notice(self, notice: Option<String>) -> Self {
        match notice {
            Some(notice) => Self::WithNotice(Box::new(self), notice),
            None => self,
        }
    }
}

/// The speed at which `play` animates a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rate {
    StepsPerSecond(u64),
    /// As fast as possible.
    FlatOut,
}

impl fmt::Display for Rate {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::StepsPerSecond(steps) => write!(formatter, "{}/s", with_commas(*steps)),
            Self::FlatOut => formatter.write_str("flat out"),
        }
    }
}
