//! Loads a saved file on a thread of its own, and finds each command again in it.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};

use super::debuggee::{DebuggeeOptions, OpenError, Opened};
use crate::debugger::expr::Expr;
use crate::lang::{LoadNotice, Pc, Program};
use crate::source::{Offset, Position, Source, SourceFile};

/// A line that moved further than this is not looked for.
const NEARBY_LINES: u32 = 200;

/// A program's file, and how it was opened.
#[derive(Clone, Debug)]
pub struct SourcePath {
    pub path: PathBuf,
    pub options: DebuggeeOptions,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reloaded {
    pub notices: Vec<LoadNotice>,
    pub lost: Vec<LostBreakpoint>,
}

/// A breakpoint that has no command left to stand on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LostBreakpoint {
    pub position: Position,
    pub condition: Option<Expr>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ReloadError {
    Open(OpenError),
    /// A file that is being rewritten is empty for a moment, and that would cost the breakpoints.
    NoCommands,
}

/// A load that is under way. Parsing cannot stop halfway, and a large file takes seconds.
pub struct Reload(Receiver<Result<Revision, ReloadError>>);

impl Reload {
    pub fn start(source: SourcePath, old: Arc<Program>) -> Self {
        let (sender, receiver) = channel();
        std::thread::spawn(move || sender.send(Revision::load(&source, old)).is_ok());
        Self(receiver)
    }

    pub fn outcome(&self) -> Option<Result<Revision, ReloadError>> {
        self.0.try_recv().ok()
    }
}

/// A program as it is saved now, beside what it was.
pub struct Revision {
    pub opened: Opened,
    old: Arc<Program>,
    /// How many bytes the two texts share at each end.
    same_start: usize,
    same_end: usize,
}

impl Revision {
    fn load(source: &SourcePath, old: Arc<Program>) -> Result<Self, ReloadError> {
        let file = SourceFile::open(&source.path).map_err(OpenError::Unreadable);
        let opened = file.and_then(|file| source.options.open(&file)).map_err(ReloadError::Open)?;
        let new = &opened.debuggee.program;
        if new.ops().is_empty() && !old.ops().is_empty() {
            return Err(ReloadError::NoCommands);
        }
        let (before, after) = (old.source().text().bytes(), new.source().text().bytes());
        let is_same = |(old, new): &(u8, u8)| old == new;
        let same_start = before.clone().zip(after.clone()).take_while(is_same).count();
        let same_end = before.rev().zip(after.rev()).take_while(is_same).count();
        Ok(Self { opened, old, same_start, same_end })
    }

    pub fn has_same_text(&self) -> bool {
        let ends = [&self.old, &self.opened.debuggee.program].map(|program| program.source().end());
        ends == [Offset::new(self.same_start); 2]
    }

    /// The new command that stands for an old one, if any is left.
    pub fn follow(&self, pc: Pc) -> Option<Pc> {
        let (old, new) = (&self.old, &self.opened.debuggee.program);
        let offset = old.offset(pc).index();
        let from_end = old.source().end().index() - offset;
        let moved = if offset < self.same_start {
            Offset::new(offset)
        } else if from_end <= self.same_end {
            Offset::new(new.source().end().index() - from_end)
        } else {
            new.source().offset(same_line(old.position(pc), old.source(), new.source()))
        };
        Some(new.command_from(moved)).filter(|&pc| pc < new.end())
    }
}

/// Between two edits, the nearest line with the same text is the best guess.
fn same_line(position: Position, old: &Source, new: &Source) -> Position {
    let text = old.slice(old.line(position.line));
    let nearby = (0..NEARBY_LINES)
        .flat_map(|distance| [position.line + distance, position.line.saturating_sub(distance)]);
    let line = nearby.filter(|&line| line > 0).find(|&line| new.slice(new.line(line)) == text);
    Position { line: line.unwrap_or(position.line), ..position }
}
