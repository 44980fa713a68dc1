//! `bfdbg fix`: the edits that make a program pass its examples.

use std::io::{self, IsTerminal};
use std::path::{Component, Path};
use std::time::Duration;

use super::failure::Failure;
use super::printer::{Printer, SLICE};
use crate::console::wording::{self, Line};
use crate::debugger::{Activity, Progress, Setup};
use crate::host::clock::Instant;
use crate::judge::Example;
use crate::lang::{Op, Program};
use crate::launch::{Launch, ProgramSource};
use crate::process::Exit;
use crate::repair::{Findings, Goal, Problem, Repair, Search, Thoroughness};
use crate::source::{Diagnostic, Encoding, SourceFile, spliced_bytes, visible, visible_lines};
use crate::vm::Step;

/// A program with no read in it waits only this long for a pipe that nobody writes to.
const IDLE_PIPE: Duration = Duration::from_millis(50);
/// On a terminal, a larger repair is shown after this long, even if the search goes on.
const LONGEST_WAIT: Duration = Duration::from_millis(400);

/// What goes to standard output.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RepairFormat {
    /// One for each repair of one command.
    Lines,
    /// The best repair, of any size.
    Diff,
}

pub fn fix(mut launch: Launch, time: Duration, format: RepairFormat) -> Result<Exit, Failure> {
    let began = Instant::now();
    let mut printer = Printer::new();
    let path = match &launch.program {
        ProgramSource::File(path) if path.is_file() => Some(path.clone()),
        _ => None,
    };
    // It is read just once, as it may be a pipe.
    let file = launch.program.read(launch.host)?;
    let encoding = launch.options.load.encoding;
    launch.program = ProgramSource::Text(file.clone());
    let mut setup = printer.noting(|notices| launch.load_for_repair(notices))?;
    let examples = match std::mem::take(&mut setup.examples) {
        none if none.is_empty() => vec![only_example(&mut setup, began + time / 2)?],
        examples => examples,
    };
    let program = &setup.debuggee.program;
    let time = time.saturating_sub(began.elapsed());
    let goal = match format {
        RepairFormat::Lines => Goal::EverySingleEdit,
        RepairFormat::Diff => Goal::BestRepair,
    };
    let conditions = setup.conditions();
    let problem = Problem { program: program.clone(), examples, conditions, time, goal };
    let mut search = Search::start(problem, setup.host);
    let mut shown_early = Vec::new();
    let mut findings = loop {
        if let Some(findings) = search.poll(Instant::now() + SLICE) {
            break findings;
        }
        let is_person_waiting = printer.shares_terminal() && began.elapsed() > LONGEST_WAIT;
        if is_person_waiting && format == RepairFormat::Lines && shown_early.is_empty() {
            shown_early = show_larger_repairs(&search, program, path.as_deref(), &mut printer)?;
        }
        let activity = Activity::Repairing(search.tally());
        printer.show_progress(&wording::progress(Progress { activity, step: Step::START }));
    };
    if !shown_early.is_empty() && findings.repairs == shown_early {
        return Ok(Exit::Undecided);
    }
    let has_result = match format {
        RepairFormat::Lines => {
            printer.report(wording::repairs(&findings, program))?;
            has_single_edit(&findings)
        }
        RepairFormat::Diff => {
            findings.repairs.truncate(1);
            for remark in wording::before_repairs(&findings) {
                printer.tell(&remark);
            }
            for repair in &findings.repairs {
                printer.write(&diff(repair, &file, encoding, program)?)?;
                printer.tell(&format!(
                    "{}: {}",
                    program.source().position(repair.offset),
                    wording::repair_title(repair, program)
                ));
            }
            printer.report(
                wording::search_remarks(&findings, program).into_iter().map(Line::Remark).collect(),
            )?;
            !findings.repairs.is_empty()
        }
    };
    if has_result || findings.is_already_right {
        return Ok(Exit::Done);
    }
    advise(&findings, path.as_deref(), &mut printer);
    Ok(Exit::Undecided)
}

fn has_single_edit(findings: &Findings) -> bool {
    findings.repairs.iter().any(|repair| repair.edit.single().is_some())
}

/// Only slips decide the exit status, and slow ones can take all of the time. A person need not
/// wait for that to see a larger repair. Gives the repairs that it has shown.
fn show_larger_repairs(
    search: &Search,
    program: &Program,
    path: Option<&Path>,
    printer: &mut Printer,
) -> Result<Vec<Repair>, Failure> {
    let findings = search.findings_so_far();
    if findings.repairs.is_empty() || has_single_edit(&findings) {
        return Ok(Vec::new());
    }
    printer.report(wording::repairs(&findings, program))?;
    advise(&findings, path, printer);
    printer.note("still looking for a repair of one command; Ctrl-C stops that");
    Ok(findings.repairs)
}

fn advise(findings: &Findings, path: Option<&Path>, printer: &mut Printer) {
    if !wording::needs_no_repair(findings) {
        printer.note(&next_step(findings, path));
    }
}

fn next_step(findings: &Findings, path: Option<&Path>) -> String {
    match findings.thoroughness {
        _ if !findings.repairs.is_empty() => how_to_apply(path),
        Thoroughness::OutOfTime => "a longer --time searches further".to_owned(),
        Thoroughness::TooManyToList | Thoroughness::AllButSilent | Thoroughness::Complete => {
            "open it in the debugger, without `fix`: there `follow` and `history` trace a wrong value back".to_owned()
        }
    }
}

/// `path` is that of the program's file, if it has one that can be patched.
fn how_to_apply(path: Option<&Path>) -> String {
    let Some(path) = path else {
        return "the program is in no file, so make the repair by hand".to_owned();
    };
    let name = wording::shell_word(&path.to_string_lossy());
    let with_patch = format!("to apply the first repair, add `--diff | patch {name}`");
    // git refuses a path that is absolute or has `.` or `..` in it.
    if path.components().all(|part| matches!(part, Component::Normal(_))) {
        format!("{with_patch} or `--diff | git apply -p0`")
    } else {
        with_patch
    }
}

/// The input, as far as it has come by the deadline, and the output that is expected for it.
fn only_example(setup: &mut Setup, deadline: Instant) -> Result<Example, Diagnostic> {
    let expected = setup.expected.take();
    let program = &setup.debuggee.program;
    if expected.is_none() && program.assertions().is_empty() {
        return Err(Diagnostic::new("the program has no assertions, and no output is expected")
            .help("write one such as @3=5 in a comment, or give --expect"));
    }
    let reads = program.has(Op::reads);
    let deadline = if reads { deadline } else { Instant::now() + IDLE_PIPE };
    while let Some(pipe) =
        setup.pipe.as_mut().filter(|_| !setup.input.ended && Instant::now() < deadline)
    {
        pipe.pull(&mut setup.input, SLICE).map_err(wording::pipe_error)?;
    }
    Ok(Example::of_input(setup.input.given(), expected))
}

/// It is made of the file's own bytes, so that `patch` keeps the encoding and the line ends.
fn diff(
    repair: &Repair,
    file: &SourceFile,
    encoding: Option<Encoding>,
    program: &Program,
) -> Result<Vec<u8>, Diagnostic> {
    let repaired = spliced_bytes(&file.bytes, encoding, program.source().text(), &repair.splices)
        .map_err(|why| {
        Diagnostic::new(format!("cannot make a diff of {}: {why}", file.name))
            .help("leave out --diff to see the repair")
    })?;
    // `patch` takes a name with a space in it only up to a tab.
    let name = visible(&file.name) + if file.name.contains(' ') { "\t" } else { "" };
    let hunks = diffy::create_patch_bytes(&file.bytes, &repaired).to_bytes();
    let hunks = hunks.splitn(3, |&byte| byte == b'\n').last().unwrap_or_default();
    let diff = [format!("--- {name}\n+++ {name}\n").as_bytes(), hunks].concat();
    Ok(if io::stdout().is_terminal() {
        visible_lines(&String::from_utf8_lossy(&diff)).into_bytes()
    } else {
        diff
    })
}
