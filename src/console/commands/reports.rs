//! The commands that only look.

use crate::console::command::{Command, Parsed, action};
use crate::console::reply::Reply;
use crate::console::wording;
use crate::debugger::{Debugger, DumpStops, Edit};
use crate::source::Diagnostic;
use crate::vm::hex;

pub const INFO: Command = Command::new("info", "", "list stops, labels and edits", |_| show(info));

pub const PRINT: Command = Command::new("print", "EXPR", "show a value", |arguments| {
    let expr = arguments.operand()?;
    action(move |debugger| Ok(Reply::Text(expr.value(debugger)?.to_string())))
});

pub const STATE: Command = Command::new("state", "", "show the state as JSON", |_| {
    show(|debugger| wording::state_json(&debugger.state(), debugger.program()))
});

pub const OUTPUT: Command = Command::new("output", "", "show the output so far in hex", |_| {
    show(|debugger| hex(&debugger.output().bytes(debugger.bit_order())))
});

pub const DUMP: Command = Command::new("dump", "", "show the cells as # would", |_| {
    show(|debugger| debugger.machine().first_cells())
});

pub const PROFILE: Command =
    Command::new("profile", "", "count how often each command has run", |_| {
        action(|_| Ok(Reply::Profile))
    });

pub const ANSWER: Command = Command::new("answer", "", "Boolshit: prove the answer", |_| {
    action(|debugger| {
        if !debugger.has_answer() {
            return Err(Diagnostic::new("only Boolshit has an answer to prove")
                .help("`output` shows the output")
                .into());
        }
        debugger.start_proof();
        Ok(Reply::Asked)
    })
});

fn show(report: fn(&Debugger) -> String) -> Parsed {
    action(move |debugger| Ok(Reply::Text(report(debugger))))
}

fn info(debugger: &Debugger) -> String {
    let points = debugger.stops().points.iter();
    let mut lines: Vec<String> = points
        .map(|point| format!("{} {}", point.id, wording::stop_command(point, debugger)))
        .collect();
    if lines.is_empty() {
        lines.push("no breakpoints, watches or catches".to_owned());
    }
    lines.push(format!(
        "dumps {}",
        if debugger.stops().at_dumps == DumpStops::On { "on" } else { "off" }
    ));
    lines.extend(wording::label_commands(debugger.labels()));
    lines.extend(debugger.history().edits().iter().map(|(step, edit)| match edit {
        Edit::Cell(cell, value) => format!("at step {step}: set cell {cell} = {value}"),
        Edit::Pointer(cell) => format!("at step {step}: set pointer = {cell}"),
    }));
    lines.join("\n")
}
