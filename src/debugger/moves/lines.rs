//! Where a run can pass from one line to another.

use std::ops::Range;

use crate::lang::{Op, Pc, Program};
use crate::vm::DumpPolicy;

#[derive(Clone, Copy)]
pub struct Lines<'a> {
    pub program: &'a Program,
    pub dumps: DumpPolicy,
}

/// The ways into some lines.
#[derive(Default)]
pub struct Entries {
    /// Commands that can be reached only from another line.
    pub commands: Vec<Pc>,
    /// Brackets, each with a command after it that can be reached from its own line too.
    pub jumps: Vec<(Pc, Pc)>,
}

impl Lines<'_> {
    /// The commands on other lines that can come straight after one on this line.
    pub fn exits(self, pc: Pc) -> Vec<Pc> {
        let line = self.around(pc);
        let landings =
            self.brackets(line.clone()).filter_map(|bracket| self.program.partner(bracket));
        landings.map(Pc::next).chain([line.end]).filter(|goal| !line.contains(goal)).collect()
    }

    /// Into the lines of the commands that can have run just before this one.
    pub fn entries_before(self, pc: Pc) -> Entries {
        let mut entries = Entries::default();
        for line in self.sources(pc).map(|last| self.around(last)) {
            let inside = self.brackets(line.clone()).map(Pc::next).filter(|pc| line.contains(pc));
            for entry in inside.chain([line.start]) {
                let (near, far): (Vec<Pc>, Vec<Pc>) =
                    self.sources(entry).partition(|pc| line.contains(pc));
                match near.is_empty() {
                    true => entries.commands.push(entry),
                    false => entries.jumps.extend(far.into_iter().map(|bracket| (bracket, entry))),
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

    /// A command in the comments before or after the code counts as on its first or last line.
    fn nearest_line(self, pc: Pc, code: &Range<Pc>) -> Option<Range<Pc>> {
        let last = code.end.previous().filter(|&last| last >= code.start)?;
        Some(self.around(pc.clamp(code.start, last)))
    }

    /// The commands, less those at each end that comments have: `#`s, and loops that never run.
    fn code(self) -> Range<Pc> {
        let program = self.program;
        let mut start = Pc(0);
        loop {
            start = match (program.op(start), program.partner(start)) {
                (Some(Op::DumpCells), _) => start.next(),
                (Some(Op::Open), Some(close)) => close.next(),
                _ => break,
            };
        }
        let mut end = program.end();
        while let Some(last) = end.previous().filter(|&last| last >= start) {
            end = match (program.op(last), program.partner(last)) {
                (Some(Op::DumpCells), _) => last,
                (Some(Op::Close), Some(open)) if self.follows_loop(open) => open,
                _ => break,
            };
        }
        start..end
    }

    fn follows_loop(self, pc: Pc) -> bool {
        pc.previous().is_some_and(|before| self.program.op(before) == Some(Op::Close))
    }

    /// The commands that can run just before this one.
    fn sources(self, pc: Pc) -> impl Iterator<Item = Pc> {
        pc.previous()
            .into_iter()
            .flat_map(move |last| [Some(last), self.program.partner(last)])
            .flatten()
    }

    fn brackets(self, line: Range<Pc>) -> impl Iterator<Item = Pc> {
        self.program.runs(line).filter(|run| run.1.is_bracket()).map(|run| run.0)
    }

    /// A command's line, with those that belong to it.
    fn around(self, pc: Pc) -> Range<Pc> {
        let mut line = self.program.line_of(pc);
        while self.is_joined_at(line.end) {
            line.end = self.program.line_of(line.end).end;
        }
        while let Some(above) = line.start.previous().filter(|_| self.is_joined_at(line.start)) {
            line.start = self.program.line_of(above).start;
        }
        line
    }

    /// Whether a line's first command goes with the line above, as it does under a muted `#` comment.
    fn is_joined_at(self, first: Pc) -> bool {
        let program = self.program;
        let is_muted = !self.dumps.keeps(Op::DumpCells);
        let above = first.previous().filter(|_| is_muted && first < program.end());
        above.is_some_and(|pc| program.has_only_hashes(program.line_of(pc)))
            || program.continues_line(first)
    }
}
