//! The one command set behind the keys, the prompt, `--ex` and `--script`.

mod error;
mod parse;
mod table;

use std::fmt;
use std::ops::Range;
use std::path::PathBuf;

pub use error::CommandError;
pub(super) use parse::parse;
pub use table::{COMMANDS, Usage, completions};

use super::Expr;
use crate::engine::Event;
use crate::source::Position;
use crate::vm::{Bits, grouped};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Command {
    Step(Way, Expr),
    Move(Way, Move),
    Until(Place),
    Goto(Expr),
    /// `continue`, for at most this many steps: one frame of `play`.
    Advance(Way, u64),
    Play(Option<Rate>),
    Origin(Origin, Expr),
    Break(Option<Place>, Option<Expr>),
    Watch(Expr, Option<Expr>),
    Catch(Event),
    Delete(Option<Expr>),
    StopAtDumps(DumpStops),
    SetCell(Expr, Expr),
    SetPointer(Expr),
    ForgetEdits,
    Name(Expr, Option<String>),
    Input(Bits),
    EndInput,
    Save(PathBuf),
    Print(Expr),
    Show(Report),
    Profile,
    Answer,
    Help(Option<&'static Usage>),
    Quit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    Forwards,
    Backwards,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// Over a whole loop, or a run of one command.
    Next,
    Iterate,
    Finish,
    Continue,
    /// One command of the program that this one was translated from.
    Original,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Cell,
    OutputByte,
    OutputBit,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DumpStops {
    #[default]
    On,
    Off,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Report {
    Info,
    State,
    Output,
    Dump,
    Dumps,
}

/// A position in the source, and where on the command line it was given.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub position: Position,
    pub span: Range<usize>,
}

impl From<Position> for Place {
    fn from(position: Position) -> Self {
        Self { position, span: 0..0 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rate {
    StepsPerSecond(u64),
    FlatOut,
}

impl fmt::Display for Rate {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::StepsPerSecond(steps) => write!(formatter, "{}/s", grouped(*steps)),
            Self::FlatOut => formatter.write_str("flat out"),
        }
    }
}
