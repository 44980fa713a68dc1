//! `bfdbg fix`: the one-command edits that give the expected output.

use std::time::{Duration, Instant};

use super::failure::Failure;
use super::printer::{Printer, SLICE};
use crate::console::wording;
use crate::debugger::{Activity, Progress, Setup};
use crate::launch::Launch;
use crate::process::Exit;
use crate::repair::{Example, Problem, Search};
use crate::vm::Step;

/// A program with no read in it waits only this long for a pipe that nobody writes to.
const IDLE_PIPE: Duration = Duration::from_millis(50);

pub fn fix(launch: Launch, time: Duration) -> Result<Exit, Failure> {
    let (began, mut printer) = (Instant::now(), Printer::new());
    let Setup { debuggee, mut input, pipe, expected, engine, max_steps, .. } =
        printer.noting(|notices| launch.load_for_repair(notices))?;
    let (program, rules) = (debuggee.program, debuggee.rules);
    let reads = program.ops().iter().any(|op| op.reads());
    if let Some(mut pipe) = pipe {
        let deadline = began + if reads { time } else { IDLE_PIPE };
        while !input.ended && Instant::now() < deadline {
            pipe.pull(&mut input, SLICE).map_err(wording::pipe_error)?;
        }
    }
    input.ended = true;
    let expected = expected.ok_or_else(wording::nothing_expected)?.travelling(rules.bit_order);
    let example = Example { rules, input, expected, step_limit: max_steps.unwrap_or(Step::NEVER) };
    let search = Search::start(Problem {
        program: program.clone(),
        example,
        engine,
        time: time.saturating_sub(began.elapsed()),
    });
    let findings = loop {
        match search.wait(SLICE) {
            Some(findings) => break findings,
            None => printer.show_progress(&wording::progress(Progress {
                activity: Activity::Repairing(search.tally()),
                step: Step::START,
            })),
        }
    };
    printer.report(wording::repairs(&findings, &program, &rules))?;
    if findings.repairs.is_empty() && !findings.is_complete {
        printer.note("a longer --time searches further");
    }
    Ok(if findings.is_already_right || !findings.repairs.is_empty() {
        Exit::Done
    } else {
        Exit::Undecided
    })
}
