//! The text that `state`, `info`, `profile` and their like give.

use std::fmt::Write;

use serde::Serialize;

use super::command::{COMMANDS, DumpStops, Report};
use super::history::Edit;
use super::{Debugger, Profile, Status};
use crate::lang::{Pc, Program};
use crate::vm::{grouped, hex};

/// Code is cut to this many commands in a table.
const EXCERPT: usize = 40;
/// The list of counts ends once it is this long, so that a huge program cannot fill the memory.
const LONGEST_TABLE: usize = 64 << 20;

/// The field names are promised to scripts.
#[derive(Serialize)]
struct State {
    status: &'static str,
    step: u64,
    line: Option<u32>,
    column: Option<u32>,
    pointer: i64,
    cell: u32,
    input_bits: usize,
    output_bits: usize,
    command: Option<String>,
    /// Outermost loop first.
    turns: Vec<u64>,
    dumps: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    fault: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    original_line: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    original_column: Option<u32>,
}

impl Debugger {
    pub(super) fn report(&self, report: Report) -> String {
        match report {
            Report::State => self.state(),
            Report::Info => self.info(),
            Report::Output => hex(self.output().padded()),
            Report::Dump => self.machine().first_cells(),
            Report::Dumps => {
                let lines = self.dumps().iter().map(|dump| dump.line(self.program()));
                lines.collect::<Vec<_>>().join("\n")
            }
        }
    }

    fn state(&self) -> String {
        let (program, now, status) = (self.program(), &self.machine().now, self.status());
        let next = (status != Status::Halted).then_some(now.pc);
        let position = next.map(|pc| program.position(pc));
        let original = next
            .zip(self.original())
            .map(|(pc, from)| from.program.position(from.translation.original_of(pc)));
        let state = State {
            status: status.name(),
            step: now.step.0,
            line: position.map(|position| position.line),
            column: position.map(|position| position.column),
            pointer: now.pointer.0,
            cell: self.machine().cell(),
            input_bits: now.input_bits,
            output_bits: now.output_bits,
            command: next.map(|pc| program.spell(pc)),
            turns: self.machine().open_turns(program).to_vec(),
            dumps: now.dumps,
            fault: if let Status::Fault(fault) = status { Some(fault.to_string()) } else { None },
            original_line: original.map(|position| position.line),
            original_column: original.map(|position| position.column),
        };
        serde_json::to_string(&state).expect("numbers and strings always serialise")
    }

    fn info(&self) -> String {
        let points = self.stops().points.iter();
        let mut lines: Vec<String> = points
            .map(|point| format!("{} {}", point.id, point.command(self.program(), self.labels())))
            .collect();
        if lines.is_empty() {
            lines.push("no breakpoints, watches or catches".to_owned());
        }
        lines.push(format!(
            "dumps {}",
            if self.stops().at_dumps == DumpStops::On { "on" } else { "off" }
        ));
        lines.extend(self.labels().commands());
        lines.extend(self.history().edits().iter().map(|(step, edit)| match edit {
            Edit::Cell(cell, value) => format!("at step {step}: set cell {cell} = {value}"),
            Edit::Pointer(cell) => format!("at step {step}: set pointer = {cell}"),
        }));
        lines.join("\n")
    }

    /// Boolshit's outcome in words, once the search for a proof has ended.
    pub(super) fn answer(&self) -> String {
        match self.proved() {
            Some((proof, Some(string))) => format!("\"{string}\", proved: {}", proof.reason),
            Some((proof, None)) => format!("never answers, proved: {}", proof.reason),
            None => "undecided".to_owned(),
        }
    }
}

pub fn help() -> String {
    let lines = COMMANDS.iter().map(|usage| format!("{:<29}{}", usage.synopsis(), usage.meaning));
    lines.collect::<Vec<_>>().join("\n")
}

impl Profile {
    pub fn table(&self, program: &Program) -> String {
        let commands = Pc(0).up_to(program.end());
        let unreached = commands.filter(|&pc| self.count(program, pc) == 0).count();
        let (steps, all) = (self.step, program.ops().len());
        let mut text = format!(
            "{steps} steps; {unreached} of {all} commands never reached\n\nhottest loops\n"
        );
        let _ = writeln!(
            text,
            "{:<10} {:>6} {:>15} {:>15} {:>15}  code",
            "at", "share", "own steps", "with inner", "turns"
        );
        for row in &self.hottest {
            let pair = program.loop_at(row.id);
            let at = program.position(pair.open).to_string();
            let (share, code) =
                (self.share(row.own_steps), excerpt(program, pair.open, pair.after()));
            let _ = writeln!(
                text,
                "{at:<10} {share:>6} {:>15} {:>15} {:>15}  {code}",
                row.own_steps, row.all_steps, row.turns
            );
        }
        let _ = write!(text, "\ncommands\n{:<10} {:>15}  code", "at", "runs of each");
        let mut start = Pc(0);
        while start < program.end() {
            if text.len() > LONGEST_TABLE {
                return text + "\nthe list is cut off here, at 64 MiB; the heat map has the rest";
            }
            let (count, at) = (self.count(program, start), program.position(start));
            let line_end = program.command_from(program.source().line(at.line).end);
            let row = start
                .up_to(line_end)
                .take(EXCERPT)
                .take_while(|&pc| self.count(program, pc) == count);
            let end = row.last().unwrap_or(start).next();
            let _ = write!(
                text,
                "\n{:<10} {count:>15}  {}",
                at.to_string(),
                excerpt(program, start, end)
            );
            start = end;
        }
        text
    }

    /// So many steps as a percentage of the run.
    pub fn share(&self, steps: u64) -> String {
        format!("{:.1}%", 100.0 * steps as f64 / self.step.0.max(1) as f64)
    }

    pub fn describe(&self, program: &Program, pc: Pc) -> String {
        match self.count(program, pc) {
            0 => "never reached".to_owned(),
            1 => "ran once".to_owned(),
            count => format!("ran {} times", grouped(count)),
        }
    }
}

fn excerpt(program: &Program, from: Pc, to: Pc) -> String {
    let code: String = from.up_to(to).take(EXCERPT).map(|pc| program.spell(pc)).collect();
    if to.index() - from.index() > EXCERPT { code + "…" } else { code }
}
