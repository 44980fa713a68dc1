//! A profile as a table, and its counts in words.

use std::fmt::Write;

use super::comments::beside_statement;
use crate::debugger::{HotStatement, Profile};
use crate::lang::{Pc, Program};
use crate::vm::grouped;

/// Code is cut to this many commands in a table.
const EXCERPT: usize = 40;
/// The list of counts ends once it is this long, so that a huge program cannot fill the memory.
const LONGEST_TABLE: usize = 64 << 20;

pub fn profile_table(profile: &Profile, program: &Program) -> String {
    let commands = Pc(0).up_to(program.end());
    let unreached = commands.filter(|&pc| profile.count(program, pc) == 0).count();
    let steps = profile.step;
    let all = program.ops().len();
    let mut text = format!("{steps} steps; {unreached} of {all} commands never reached\n\n");
    write_hottest_loops(&mut text, profile, program);
    write_counts(&mut text, profile, program);
    text
}

fn write_hottest_loops(text: &mut String, profile: &Profile, program: &Program) {
    text.push_str("hottest loops\n");
    let mut row = |[at, share, own, all, turns, code]: [&str; 6]| {
        let _ = writeln!(text, "{at:<10} {share:>6} {own:>15} {all:>15} {turns:>15}  {code}");
    };
    row(["at", "share", "own steps", "with inner", "turns", "code"]);
    for hot in &profile.hottest {
        let pair = program.loop_at(hot.id);
        row([
            &program.position(pair.open).to_string(),
            &share(hot.own_steps, profile),
            &hot.own_steps.to_string(),
            &hot.all_steps.to_string(),
            &hot.turns.to_string(),
            &beside_statement(excerpt(program, pair.open, pair.after()), pair.open, program),
        ]);
    }
}

/// A row for each stretch of a line whose commands have all run equally often.
fn write_counts(text: &mut String, profile: &Profile, program: &Program) {
    let _ = write!(text, "\ncommands\n{:<10} {:>15}  code", "at", "runs of each");
    let mut start = Pc(0);
    while start < program.end() {
        if text.len() > LONGEST_TABLE {
            return text
                .push_str("\nthe list is cut off here, at 64 MiB; the heat map has the rest");
        }
        let count = profile.count(program, start);
        let at = program.position(start);
        let line_end = program.command_from(program.source().line(at.line).end);
        let row = start
            .up_to(line_end)
            .take(if program.abridged().is_some() { usize::MAX } else { EXCERPT })
            .take_while(|&pc| profile.count(program, pc) == count);
        let end = row.last().unwrap_or(start).next();
        let _ =
            write!(text, "\n{:<10} {count:>15}  {}", at.to_string(), excerpt(program, start, end));
        start = end;
    }
}

/// A line for each statement that has run, the hottest first, under a line of headings.
pub fn statement_rows(
    rows: &[HotStatement],
    profile: &Profile,
    program: &Program,
    spell: fn(u64) -> String,
) -> Vec<String> {
    let fields = |row: &HotStatement| {
        let text = row.statement.map_or("(no comment)", |own| &own.text);
        [
            program.position(row.first).to_string(),
            share(row.steps, profile),
            spell(row.steps),
            text.to_owned(),
        ]
    };
    let headings = ["at", "share", "steps", "statement"].map(str::to_owned);
    let table: Vec<[String; 4]> = [headings].into_iter().chain(rows.iter().map(fields)).collect();
    let [a, b, c] =
        [0, 1, 2].map(|column| table.iter().map(|row| row[column].len()).max().unwrap_or(0));
    table
        .iter()
        .map(|[at, share, steps, text]| format!("{at:<a$}  {share:>b$}  {steps:>c$}  {text}"))
        .collect()
}

/// So many steps as a percentage of the run.
pub fn share(steps: u64, profile: &Profile) -> String {
    format!("{:.1}%", 100.0 * steps as f64 / profile.step.0.max(1) as f64)
}

pub fn times_run(count: u64) -> String {
    match count {
        0 => "never reached".to_owned(),
        1 => "ran once".to_owned(),
        count => format!("ran {} times", grouped(count)),
    }
}

pub fn excerpt(program: &Program, from: Pc, to: Pc) -> String {
    let mut parts = program.spelled(from..to);
    let mut code = String::new();
    let mut length = 0;
    while length < EXCERPT
        && let Some(part) = parts.next()
    {
        // A run that is written short takes the room of several commands.
        length += if part.contains('×') { part.chars().count() } else { 1 };
        code += &part;
    }
    if parts.next().is_some() { code + "…" } else { code }
}
