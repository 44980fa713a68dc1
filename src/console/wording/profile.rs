//! A profile (how often each command ran) as tables and in words.
//!
//! The *hottest* loops or statements are those that took the most steps. A *statement* is a comment
//! that describes some code. A loop's *own steps* leave out those of the loops inside it.
//! `Profile::step` is the step that the profile goes up to, and so the total.

use std::fmt::Write;

use super::comments::with_statement;
use crate::debugger::{HotStatement, Profile};
use crate::lang::{Pc, Program};
use crate::vm::with_commas;

const MAX_EXCERPT_COMMANDS: usize = 40;
/// The list of counts ends once it is this long, so that a huge program cannot fill the memory.
const MAX_TABLE_BYTES: usize = 64 * 1024 * 1024;

/// What `profile` prints with no screen: a summary, the hottest loops, and the count of every
/// command.
pub fn profile_table(profile: &Profile, program: &Program) -> String {
    let commands = Pc(0).up_to(program.end());
    let unreached_count = commands.filter(|&pc| profile.count(program, pc) == 0).count();
    let steps = profile.step;
    let total = program.ops().len();
    let mut text =
        format!("{steps} steps; {unreached_count} of {total} commands never reached\n\n");
    write_hottest_loops(&mut text, profile, program);
    write_counts(&mut text, profile, program);
    text
}

fn write_hottest_loops(text: &mut String, profile: &Profile, program: &Program) {
    text.push_str("hottest loops\n");
    let mut write_row = |[position, share, own_steps, all_steps, turns, code]: [&str; 6]| {
        let _ = writeln!(
            text,
            "{position:<10} {share:>6} {own_steps:>15} {all_steps:>15} {turns:>15}  {code}"
        );
    };
    write_row(["at", "share", "own steps", "with inner", "turns", "code"]);
    for hot_loop in &profile.hottest {
        let brackets = program.loop_by_id(hot_loop.id);
        write_row([
            &program.position(brackets.open).to_string(),
            &share(hot_loop.own_steps, profile),
            &hot_loop.own_steps.to_string(),
            &hot_loop.all_steps.to_string(),
            &hot_loop.turns.to_string(),
            &with_statement(
                excerpt(program, brackets.open, brackets.after()),
                brackets.open,
                program,
            ),
        ]);
    }
}

/// Writes a row for each group of adjacent commands on a line that have all run equally often.
fn write_counts(text: &mut String, profile: &Profile, program: &Program) {
    let _ = write!(text, "\ncommands\n{:<10} {:>15}  code", "at", "runs of each");
    let mut start = Pc(0);
    while start < program.end() {
        if text.len() > MAX_TABLE_BYTES {
            text.push_str("\nthe list is cut off here, at 64 MiB; the heat map has the rest");
            return;
        }
        let count = profile.count(program, start);
        let position = program.position(start);
        let line_end = program.command_at_or_after(program.source().line(position.line).end);
        // Only a generated program has an abridged form, with repetitions written as `>×1200`.
        // Those are so long that splitting their groups would give too many rows.
        let max_commands =
            if program.abridged().is_some() { usize::MAX } else { MAX_EXCERPT_COMMANDS };
        let group = start
            .up_to(line_end)
            .take(max_commands)
            .take_while(|&pc| profile.count(program, pc) == count);
        let end = group.last().unwrap_or(start).next();
        let code = excerpt(program, start, end);
        let _ = write!(text, "\n{:<10} {count:>15}  {code}", position.to_string());
        start = end;
    }
}

/// A line for each statement that has run, the hottest first, under a line of headings.
pub fn statement_rows(
    rows: &[HotStatement],
    profile: &Profile,
    program: &Program,
    format_steps: fn(u64) -> String,
) -> Vec<String> {
    let fields = |row: &HotStatement| {
        let text = row.statement.map_or("(no comment)", |statement| &statement.text);
        [
            program.position(row.first).to_string(),
            share(row.steps, profile),
            format_steps(row.steps),
            text.to_owned(),
        ]
    };
    let headings = ["at", "share", "steps", "statement"].map(str::to_owned);
    let table: Vec<[String; 4]> = [headings].into_iter().chain(rows.iter().map(fields)).collect();
    let [position_width, share_width, steps_width, _] = column_widths(&table);
    let line = |[position, share, steps, text]: &[String; 4]| {
        format!("{position:<position_width$}  {share:>share_width$}  {steps:>steps_width$}  {text}")
    };
    table.iter().map(line).collect()
}

/// The length in bytes of the longest entry in each column.
pub fn column_widths<const COLUMNS: usize>(table: &[[String; COLUMNS]]) -> [usize; COLUMNS] {
    std::array::from_fn(|column| table.iter().map(|row| row[column].len()).max().unwrap_or(0))
}

/// A number of steps as a percentage of the whole run, such as `12.5%`.
pub fn share(steps: u64, profile: &Profile) -> String {
    format!("{:.1}%", 100.0 * steps as f64 / profile.step.0.max(1) as f64)
}

pub fn times_run(count: u64) -> String {
    match count {
        0 => "never reached".to_owned(),
        1 => "ran once".to_owned(),
        count => format!("ran {} times", with_commas(count)),
    }
}

/// The commands from `from` up to `to`, without comments, and cut short with `…` if there are many.
pub fn excerpt(program: &Program, from: Pc, to: Pc) -> String {
    // Each part is one command, or a long repetition of one.
    let mut parts = program.spell_range(from..to);
    let mut code = String::new();
    let mut length = 0;
    while length < MAX_EXCERPT_COMMANDS
        && let Some(part) = parts.next()
    {
        // A repetition is written with `×` and a count, which is as wide as several commands.
        length += if part.contains('×') { part.chars().count() } else { 1 };
        code += &part;
    }
    if parts.next().is_some() { code + "…" } else { code }
}
