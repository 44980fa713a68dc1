//! Finds where a run can pass from one line of the source to another, for `next-line` and
//! `prev-line`.
//!
//! A line here is a range of commands. Some lines of the text count as one: a line that holds only
//! muted `#`s, which dump nothing, joins the line below. And a program that was compiled to
//! Brainfuck from another language may have comments that quote the original's statements (see
//! `lang::Statement`). Where one statement's code is wrapped over several lines, those are joined.

use std::ops::Range;

use crate::lang::{Op, Pc, Program};
use crate::vm::DumpPolicy;

/// A program, seen as lines.
#[derive(Clone, Copy)]
pub struct Lines<'a> {
    pub program: &'a Program,
    /// Says whether `#`s are muted.
    pub dump_policy: DumpPolicy,
}

/// One of the two ways on from a bracket: a step from it to the command `landing`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Branch {
    pub bracket: Pc,
    pub landing: Pc,
}

/// The ways into some lines.
#[derive(Default)]
pub struct Entries {
    /// Commands that can be reached only from another line.
    pub commands: Vec<Pc>,
    /// Branches from another line to a command that can be reached from its own line too.
    pub branches: Vec<Branch>,
}

impl Lines<'_> {
    /// The commands on other lines that can come straight after one on the line of `pc`.
    pub fn exits(self, pc: Pc) -> Vec<Pc> {
        let line = self.logical_line(pc);
        // A bracket that jumps lands on the command after its matching bracket.
        let partners = self
            .brackets(line.clone())
            .filter_map(|bracket| self.program.matching_bracket(bracket));
        partners.map(Pc::next).chain([line.end]).filter(|exit| !line.contains(exit)).collect()
    }

    /// For each command that can run just before `pc`, the ways into its line.
    pub fn entries_before(self, pc: Pc) -> Entries {
        let mut entries = Entries::default();
        for line in self.predecessors(pc).map(|predecessor| self.logical_line(predecessor)) {
            let after_brackets =
                self.brackets(line.clone()).map(Pc::next).filter(|pc| line.contains(pc));
            for entry in after_brackets.chain([line.start]) {
                let (on_line, off_line): (Vec<Pc>, Vec<Pc>) =
                    self.predecessors(entry).partition(|pc| line.contains(pc));
                if on_line.is_empty() {
                    entries.commands.push(entry);
                } else {
                    // Only a command after a bracket has two predecessors, and both are brackets.
                    let branches =
                        off_line.into_iter().map(|bracket| Branch { bracket, landing: entry });
                    entries.branches.extend(branches);
                }
            }
        }
        entries
    }

    pub fn has_code_below(self, pc: Pc) -> bool {
        let code = self.code();
        self.nearest_line(pc, &code).is_some_and(|line| line.end < code.end)
    }

    pub fn has_code_above(self, pc: Pc) -> bool {
        let code = self.code();
        self.nearest_line(pc, &code).is_some_and(|line| line.start > code.start)
    }

    /// The line of `pc`. A command in the comments before or after the code counts as on its first
    /// or last line. `None` if there is no code.
    fn nearest_line(self, pc: Pc, code: &Range<Pc>) -> Option<Range<Pc>> {
        let last = code.end.previous().filter(|&last| last >= code.start)?;
        Some(self.logical_line(pc.clamp(code.start, last)))
    }

    /// The real code. This leaves out the commands in comments at the start and end of the file:
    /// `#`s, and loops that can never run because the cell is 0.
    fn code(self) -> Range<Pc> {
        let program = self.program;
        let mut start = Pc(0);
        loop {
            start = match (program.op(start), program.matching_bracket(start)) {
                (Some(Op::DumpCells), _) => start.next(),
                (Some(Op::Open), Some(close)) => close.next(),
                _ => break,
            };
        }
        let mut end = program.end();
        while let Some(last) = end.previous().filter(|&last| last >= start) {
            end = match (program.op(last), program.matching_bracket(last)) {
                (Some(Op::DumpCells), _) => last,
                (Some(Op::Close), Some(open)) if self.is_just_after_loop(open) => open,
                _ => break,
            };
        }
        start..end
    }

    /// Whether a `]` comes just before this command, so that the cell is 0 here.
    fn is_just_after_loop(self, pc: Pc) -> bool {
        pc.previous().is_some_and(|before| self.program.op(before) == Some(Op::Close))
    }

    /// The commands that can run just before this one.
    fn predecessors(self, pc: Pc) -> impl Iterator<Item = Pc> {
        let previous = pc.previous();
        let partner = previous.and_then(|previous| self.program.matching_bracket(previous));
        [previous, partner].into_iter().flatten()
    }

    fn brackets(self, line: Range<Pc>) -> impl Iterator<Item = Pc> {
        self.program.runs(line).filter(|(_, op, _)| op.is_bracket()).map(|(pc, ..)| pc)
    }

    /// A command's line, with any lines that are joined to it.
    fn logical_line(self, pc: Pc) -> Range<Pc> {
        let mut line = self.program.commands_on_line_of(pc);
        while self.is_joined_at(line.end) {
            line.end = self.program.commands_on_line_of(line.end).end;
        }
        while let Some(above) = line.start.previous()
            && self.is_joined_at(line.start)
        {
            line.start = self.program.commands_on_line_of(above).start;
        }
        line
    }

    /// Whether the line that starts with this command is joined to the line above.
    fn is_joined_at(self, line_start: Pc) -> bool {
        let program = self.program;
        let are_hashes_muted = !self.dump_policy.keeps(Op::DumpCells);
        let is_below_muted_line = are_hashes_muted
            && line_start < program.end()
            && line_start
                .previous()
                .is_some_and(|above| program.has_only_hashes(program.commands_on_line_of(above)));
        is_below_muted_line || program.continues_previous_line(line_start)
    }
}
