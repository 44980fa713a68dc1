//! Compares a new text of the program with the old one. That decides whether the run has to start
//! again, and where each breakpoint moves to.

use std::sync::Arc;

use super::debuggee::{Debuggee, LoadedDebuggee};
use crate::lang::{Pc, Program};
use crate::source::{Offset, Position, Source};
use crate::vm::Input;

/// A line that has moved is looked for less than this many lines up and down.
const NEARBY_LINES: u32 = 200;

/// What differs in the new text, which decides what happens to the run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SourceChange {
    /// The run stays as it is.
    Comments,
    /// The run starts again, with the same input.
    Commands,
    /// The run starts again, with the input that the file has now.
    Input,
}

/// A newly loaded program, and how it differs from the old one.
pub struct Revision {
    /// The new program, with its rules and any input that follows a `!` in its text.
    pub opened: LoadedDebuggee,
    /// `None` if nothing differs.
    pub change: Option<SourceChange>,
    /// What replaces the input, if anything does.
    pub input: Option<Input>,
    /// Whether the two have the same language, commands and rules.
    runs_the_same: bool,
    old: Arc<Program>,
    /// How many bytes the two texts share at their start, and at their end.
    common_prefix: usize,
    common_suffix: usize,
}

impl Revision {
    pub fn new(opened: LoadedDebuggee, previous: Debuggee, input: Option<Input>) -> Self {
        let old = previous.program;
        let new = &opened.debuggee.program;
        let old_bytes = old.source().text().bytes();
        let new_bytes = new.source().text().bytes();
        let is_same = |(old, new): &(u8, u8)| old == new;
        let common_prefix = old_bytes.clone().zip(new_bytes.clone()).take_while(is_same).count();
        let common_suffix = old_bytes.rev().zip(new_bytes.rev()).take_while(is_same).count();
        let runs_the_same = (old.dialect(), old.ops(), previous.rules)
            == (new.dialect(), new.ops(), opened.debuggee.rules);
        let is_same_source = || {
            old.source().name() == new.source().name() && old.source().text() == new.source().text()
        };
        let change = if input.is_some() {
            Some(SourceChange::Input)
        } else if !runs_the_same {
            Some(SourceChange::Commands)
        } else if !is_same_source() {
            Some(SourceChange::Comments)
        } else {
            None
        };
        Self { opened, change, input, runs_the_same, old, common_prefix, common_suffix }
    }

    /// The new command that corresponds to an old one: the first at or after the place that it has
    /// moved to. `None` if no command is there or later.
    pub fn map_command(&self, pc: Pc) -> Option<Pc> {
        if self.runs_the_same {
            return Some(pc);
        }
        let old = &self.old;
        let new = &self.opened.debuggee.program;
        let offset = old.offset(pc).index();
        let from_end = old.source().end().index() - offset;
        let new_offset = if offset < self.common_prefix {
            Offset::new(offset)
        } else if from_end <= self.common_suffix {
            Offset::new(new.source().end().index() - from_end)
        } else {
            new.source().offset(find_moved_line(old.position(pc), old.source(), new.source()))
        };
        Some(new.command_at_or_after(new_offset)).filter(|&pc| pc < new.end())
    }
}

/// Guesses where a position in the changed part of the text has gone: to the nearest line with
/// the same text. If there is none, it keeps its line and column.
fn find_moved_line(position: Position, old: &Source, new: &Source) -> Position {
    let text = old.slice(old.line(position.line));
    let nearby = (0..NEARBY_LINES)
        .flat_map(|distance| [position.line + distance, position.line.saturating_sub(distance)]);
    // Lines are counted from 1.
    let line = nearby.filter(|&line| line > 0).find(|&line| new.slice(new.line(line)) == text);
    Position { line: line.unwrap_or(position.line), ..position }
}
