//! What a pane, the editor or a lesson can ask of the app. A pane changes nothing but itself.

use std::path::PathBuf;

use crate::debugger::{Move, StopId};
use crate::source::{Offset, Splice};
use crate::vm::CellIndex;

/// They are carried out in order, up to the first that fails.
pub type Requests = Vec<Request>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Request {
    /// Runs a debugger command, such as `break 3:7`, exactly as if it had been typed.
    Command(String),
    /// Starts a move. A move to a step is run as `goto`. The others are those that no command can
    /// name, such as finishing the loop that is selected in the Loops pane.
    Go(Move),
    /// Changes the program's file.
    Rewrite(Vec<Splice>),
    /// Turns off what `profile` turned on. No command does that.
    HideHeatMap,
    Say(Tone, String),
    /// Opens a prompt, with this already typed.
    Ask(Purpose, String),
    /// Has whichever pane shows this select it.
    Select(Selection),
    /// Gives the focus to the first pane.
    FocusHome,
    /// Opens the lesson with this index in the course.
    OpenLesson(usize),
    ListLessons,
    /// By its name.
    OpenExample(String),
    ShowHelp(Topic),
    /// Puts text on the system's clipboard.
    Copy(String),
    /// Opens the editor.
    Write,
    /// Replaces all of the editor's text, as one change.
    Retype(String),
    Pose(Dilemma),
    /// The file that the editor has just saved is the program's file from now on.
    FollowSavedDraft,
    DiscardDraft,
    Quit,
}

impl Request {
    pub fn command(line: impl Into<String>) -> Self {
        Self::Command(line.into())
    }

    pub fn delete_stop(id: StopId) -> Self {
        Self::Command(format!("delete {id}"))
    }

    pub fn say(text: impl Into<String>) -> Self {
        Self::Say(Tone::Plain, text.into())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Selection {
    Code(Offset),
    Cell(CellIndex),
}

/// A page of the help.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Basics,
    Moving,
    Hunting,
    Screen,
    Editor,
    Commands,
    Language,
}

/// A format that a lesson can start a pane in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum PanePreset {
    BinaryCells,
    BothOrders,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Plain,
    Notice,
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Command,
    Search,
    Input,
    /// Boolshit's input, which replaces the old one.
    Selector,
    /// An answer to a lesson's question.
    Answer,
    RowWidth,
    SaveAs(Afterwards),
}

/// A question about text that is not saved.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Dilemma {
    Quitting,
    ChangedOnDisk(Afterwards),
    NameTaken(PathBuf, Afterwards),
}

/// What to do once the text is saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Afterwards {
    Stay,
    Quit,
}
