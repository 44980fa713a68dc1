//! Repairs in words, and what a search for them came to.

use super::diagnosis::{advice, believable_rules, distance, symptom, without_an_edit};
use crate::judge::Verdict;
use crate::lang::{Op, Program};
use crate::repair::{
    Doubts, Edit, Findings, IndexSet, Repair, Repeated, SingleEditKind, Thoroughness,
};
use crate::source::{Diagnostic, Offset, Splice, spliced_text, visible};
use crate::vm::grouped;

/// Characters of a long line that are shown on each side of a change.
const CONTEXT: usize = 28;

/// A line of the source that a repair changes, cut down to the change if it is long.
pub struct ChangedLine {
    pub number: u32,
    pub old: String,
    pub new: String,
}

/// `LINE:COLUMN insert C` and its like, which are promised to scripts. A larger repair has none.
pub fn repair_line(repair: &Repair, program: &Program) -> Option<String> {
    let edit = match repair.edit.single()?.kind {
        SingleEditKind::Insert(op) => format!("insert {}", spell(op, program)),
        SingleEditKind::Delete => "delete".to_owned(),
        SingleEditKind::Replace(op) => format!("replace {}", spell(op, program)),
        SingleEditKind::Swap => "swap".to_owned(),
    };
    Some(format!("{} {edit}", program.source().position(repair.offset)))
}

/// A repair, marked in its source line.
pub fn repair_in_source(repair: &Repair, program: &Program) -> Diagnostic {
    const MOST_CHANGED_LINES: usize = 8;
    // A slip's title says it all, unless its neighbours are tidied too.
    let is_plain = repair.edit.single().is_some_and(|slip| {
        repair.splices.len() == 1 + usize::from(slip.kind == SingleEditKind::Swap)
    });
    let changes = if is_plain { Vec::new() } else { changed_lines(repair, program) };
    let more = changes.len().checked_sub(MOST_CHANGED_LINES).filter(|&more| more > 0);
    let shown = changes
        .iter()
        .take(MOST_CHANGED_LINES)
        .map(|line| format!("line {} becomes  {}", line.number, line.new));
    let help: Vec<String> =
        shown.chain(more.map(|more| format!("and so on, in {more} more lines"))).collect();
    let end = match repair.edit.single().map(|slip| slip.kind) {
        Some(SingleEditKind::Insert(_)) | None => repair.offset,
        Some(_) => program.span_from(repair.offset).end,
    };
    let marked = Diagnostic::titled("repair", repair_title(repair, program))
        .at(program.source(), repair.offset..end);
    if is_plain { marked } else { marked.help(help.join("\n")) }
}

pub fn repair_title(repair: &Repair, program: &Program) -> String {
    let cell = |shift: i64| match repair.pointer {
        Some(pointer) => format!("cell {}", pointer + shift),
        None if shift == 0 => "this cell".to_owned(),
        None => format!("the cell {}", distance(shift)),
    };
    let words = match repair.edit {
        Edit::Single(slip) => match slip.kind {
            SingleEditKind::Insert(op) => format!("insert {} here", spell(op, program)),
            SingleEditKind::Delete => {
                format!("delete this {}", program.source().slice(program.span_from(repair.offset)))
            }
            SingleEditKind::Replace(op)
                if !repair.splices.iter().any(|own| own.text.contains(&spell(op, program))) =>
            {
                format!("delete {} commands here", repair.splices.len())
            }
            SingleEditKind::Replace(op @ Op::ReadNumber) => {
                format!("replace this with {}, which reads a number", spell(op, program))
            }
            SingleEditKind::Replace(op @ Op::WriteNumber) => {
                format!("replace this with {}, which writes a number", spell(op, program))
            }
            SingleEditKind::Replace(op) => format!("replace this with {}", spell(op, program)),
            SingleEditKind::Swap => "swap this with the next command".to_owned(),
        },
        Edit::Comments(_) => {
            format!("{} characters in comments run as commands: delete them", repair.splices.len())
        }
        Edit::Digits { reads, writes, .. } => format!(
            "a digit was taken for its number: {}",
            match (reads, writes) {
                (_, IndexSet::NONE) => "take 48 after reading",
                (IndexSet::NONE, _) => "add 48 before writing",
                _ => "take 48 after reading, and add it before writing",
            }
        ),
        Edit::Constant { run, .. } if run.shift() != 0 => {
            format!("the pointer should end up {} of here", distance(run.shift()))
        }
        Edit::Constant { run, .. } => {
            format!("a constant is wrong: {} {} here", change(run), cell(0))
        }
        Edit::Clear { reach, .. } => format!("{} was not cleared", cell(reach.shift())),
        Edit::WrongCell { reach, .. } => {
            format!("this acts on {}, and should act on {}", cell(0), cell(reach.shift()))
        }
        Edit::LostMove { moves, run, .. } => {
            format!(
                "a move was lost, with its run: go {}, and {} {}",
                distance(moves.shift()),
                change(run),
                cell(moves.shift())
            )
        }
        Edit::TwoLengths(_) => "two runs of commands have the wrong length".to_owned(),
    };
    words + doubt(repair.doubts)
}

fn spell(op: Op, program: &Program) -> String {
    program.dialect().spell(op).unwrap_or_default()
}

fn change(run: Repeated) -> String {
    if run.op == Op::Increment {
        format!("add {} to", run.length)
    } else {
        format!("take {} from", run.length)
    }
}

fn doubt(doubts: Doubts) -> &'static str {
    match doubts {
        Doubts { avoids_an_assertion: true, .. } => " (it then never gets to the assertion)",
        Doubts { goes_left: true, .. } => " (it then goes left of cell 0)",
        Doubts { minds_a_newline: true, .. } => {
            " (the output changes if the input ends in a newline)"
        }
        _ => "",
    }
}

pub fn changed_lines(repair: &Repair, program: &Program) -> Vec<ChangedLine> {
    let source = program.source();
    let line_of = |offset: Offset| source.position(offset).line;
    let changed = |splices: &[Splice]| {
        let start = splices[0].range.start;
        let end = splices[splices.len() - 1].range.end;
        let number = line_of(start);
        let before = source.slice(source.line(number).start..start).trim_start();
        let after = source.slice(end..source.line(line_of(end)).end.max(end)).trim_end();
        let (before, after): (String, String) =
            (window(before.chars().rev()).chars().rev().collect(), window(after.chars()));
        let within = |offset: Offset| Offset(offset.0 - start.0);
        let own: Vec<Splice> = splices
            .iter()
            .map(|one| Splice {
                range: within(one.range.start)..within(one.range.end),
                text: one.text.clone(),
            })
            .collect();
        let shown =
            |middle: &str| visible(&format!("{before}{middle}{after}").replace(['\t', '\n'], " "));
        ChangedLine {
            number,
            old: shown(source.slice(start..end)),
            new: shown(&spliced_text(source.slice(start..end), &own)),
        }
    };
    let are_close = |one: &Splice, next: &Splice| {
        line_of(one.range.start) == line_of(next.range.start)
            && source.slice(one.range.end..next.range.start).chars().nth(2 * CONTEXT).is_none()
    };
    repair.splices.chunk_by(are_close).map(changed).collect()
}

/// The gap before a comment is cut to two spaces, to leave room for the comment.
fn window(characters: impl Iterator<Item = char>) -> String {
    let mut spaces = 0;
    let mut characters = characters.filter(|&character| {
        spaces = if character == ' ' { spaces + 1 } else { 0 };
        spaces <= 2
    });
    let shown: String = characters.by_ref().take(CONTEXT).collect();
    shown + characters.next().map_or("", |_| "…")
}

/// What to read before the repairs, because the program may not be at fault at all.
pub fn before_repairs(findings: &Findings) -> Vec<String> {
    match &findings.failure {
        Some((_, diagnosis)) if !findings.repairs.is_empty() => without_an_edit(diagnosis),
        _ => Vec::new(),
    }
}

/// Whether the program is right as it is under other rules.
pub fn needs_no_repair(findings: &Findings) -> bool {
    findings.failure.as_ref().is_some_and(|(_, diagnosis)| believable_rules(diagnosis).is_some())
}

/// What a search came to, in sentences. With no repair, they say all that is known.
pub fn search_remarks(findings: &Findings, program: &Program) -> Vec<String> {
    let examples = match findings.examples {
        _ if findings.is_by_assertions => "the assertions".to_owned(),
        0 | 1 => "this one example".to_owned(),
        count => format!("all {count} examples"),
    };
    if findings.is_already_right {
        let what = if findings.examples == 1 && !findings.is_by_assertions {
            "gives the expected output".to_owned()
        } else {
            format!("passes {examples}")
        };
        return vec![format!("the program {what} already")];
    }
    let mut remarks = Vec::new();
    if findings.repairs.is_empty()
        && let Some((name, diagnosis)) = &findings.failure
    {
        let example =
            if name.is_empty() { String::new() } else { format!("example {}: ", visible(name)) };
        // The search gives the program only a share of its time.
        let failure = match diagnosis.verdict {
            Verdict::TimeLimit => {
                format!(
                    "the program had not ended after {} steps",
                    grouped(diagnosis.moment.step.0)
                )
            }
            _ => symptom(diagnosis, program),
        };
        remarks.push(example + &failure);
        remarks.extend(advice(diagnosis, program, program));
    }
    let more = if needs_no_repair(findings) {
        " without that option, perhaps by luck"
    } else if findings.is_by_assertions {
        "; but an assertion may be what is wrong, and an expected output helps to tell"
    } else if findings.examples == 1 {
        "; more of them (--examples) tell a true repair from a lucky one"
    } else {
        ""
    };
    remarks.push(match findings.repairs.len() {
        0 => format!("no repair was found that passes {examples}"),
        1 => format!("this repair passes {examples}{more}"),
        count => format!("these {count} repairs pass {examples}{more}"),
    });
    if !findings.repairs.is_empty() {
        return remarks;
    }
    let decided = findings.tally.decided as u64;
    let total = findings.tally.total as u64;
    remarks.push(match findings.thoroughness {
        Thoroughness::Complete => {
            format!("the search was complete: all {} distinct edits were tried", grouped(total))
        }
        Thoroughness::TooManyToList => {
            format!(
                "the search was not complete: it can hold only {} distinct edits",
                grouped(total)
            )
        }
        _ if total == 0 => {
            "the search was not complete: the time ran out before any edit was tried".to_owned()
        }
        _ => format!(
            "the search was not complete: {} of {} distinct edits were left undecided",
            grouped(total - decided),
            grouped(total)
        ),
    });
    remarks
}
