//! A new text of the program, and where each old command is in it.

use std::sync::Arc;

use super::debuggee::{Debuggee, Opened};
use crate::lang::{Pc, Program};
use crate::source::{Offset, Position, Source};
use crate::vm::Input;

/// A line that moved further than this is not looked for.
const NEARBY_LINES: u32 = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SourceChange {
    /// The run is as it was.
    Comments,
    /// The run starts again, with the same input.
    Commands,
    /// The run starts again, with the input that the file has now.
    Input,
}

/// A program as it is now, beside what it was.
pub struct Revision {
    pub opened: Opened,
    pub change: Option<SourceChange>,
    /// What replaces the input, if anything does.
    pub input: Option<Input>,
    runs_alike: bool,
    old: Arc<Program>,
    /// How many bytes the two texts share at each end.
    same_start: usize,
    same_end: usize,
}

impl Revision {
    pub fn of(opened: Opened, was: Debuggee, input: Option<Input>) -> Self {
        let old = was.program;
        let new = &opened.debuggee.program;
        let before = old.source().text().bytes();
        let after = new.source().text().bytes();
        let is_same = |(old, new): &(u8, u8)| old == new;
        let same_start = before.clone().zip(after.clone()).take_while(is_same).count();
        let same_end = before.rev().zip(after.rev()).take_while(is_same).count();
        let runs_alike = (old.dialect(), old.ops(), was.rules)
            == (new.dialect(), new.ops(), opened.debuggee.rules);
        let change = match input {
            Some(_) => Some(SourceChange::Input),
            None if !runs_alike => Some(SourceChange::Commands),
            None => {
                let [old, new] = [&old, new].map(|own| (own.source().name(), own.source().text()));
                (old != new).then_some(SourceChange::Comments)
            }
        };
        Self { opened, change, input, runs_alike, old, same_start, same_end }
    }

    /// The new command that stands for an old one, if any is left.
    pub fn follow(&self, pc: Pc) -> Option<Pc> {
        if self.runs_alike {
            return Some(pc);
        }
        let old = &self.old;
        let new = &self.opened.debuggee.program;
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
