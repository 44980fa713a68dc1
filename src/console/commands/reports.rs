//! The commands that show something about the session, and leave the run as it is. A *display* is
//! an expression whose value is shown after every move. A *statement* is a comment that describes
//! some code. A Boolshit program has no output: its *answer* is a string that is read from cells
//! that are proved never to change again.

use crate::console::command::{Command, Completion, ParseResult, action};
use crate::console::reply::Reply;
use crate::console::saved::edit_command;
use crate::console::syntax::Arguments;
use crate::console::wording;
use crate::debugger::{Debugger, DumpStops, Question};
use crate::source::Diagnostic;
use crate::vm::{Extent, hex};

pub const INFO: Command =
    Command::new("info", "", "list stops, labels, marks and each set", |arguments| {
        // gdb's `info` takes a topic. These are accepted and ignored, since everything is listed.
        for topic in ["breakpoints", "break", "b", "watchpoints", "display"] {
            arguments.accept(topic);
        }
        show(info)
    });

pub const PRINT: Command = Command::new("print", "EXPR", "show a value", |arguments| {
    let expr = arguments.operand()?;
    action(move |debugger| Ok(Reply::Text(expr.value(debugger)?.to_string())))
})
.aliases(&["p"]);

pub const DISPLAY: Command =
    Command::new("display", "[EXPR]", "show a value after every move", |arguments| {
        let expr = arguments.optional(Arguments::expr)?;
        action(move |debugger| {
            if let Some(expr) = expr {
                debugger.displays_mut().push(expr);
            }
            Ok(Reply::Text(wording::displays(debugger).join("\n")))
        })
    });

pub const UNDISPLAY: Command =
    Command::new("undisplay", "[N]", "remove a display, or all of them", undisplay);

pub const STATE: Command = Command::new("state", "", "show the state as JSON", |_| {
    show(|debugger| wording::state_json(&debugger.state(), debugger.program()))
});

pub const OUTPUT: Command = Command::new("output", "", "show the output so far in hex", |_| {
    show(|debugger| hex(&debugger.output().bytes(debugger.bit_order())))
});

pub const DUMP: Command =
    Command::new("dump", "[A B]", "show the cells as # would, or from A to B", dump);

pub const PROFILE: Command = Command::new(
    "profile",
    "[statements]",
    "count steps by command, or by statement",
    |arguments| {
        if !arguments.accept("statements") {
            return action(|_| Ok(Reply::Profile));
        }
        action(|debugger| {
            debugger.ask(Question::Statements);
            Ok(Reply::Pending)
        })
    },
)
.completes(Completion::Words(&["statements"]));

pub const ANSWER: Command = Command::new("answer", "", "Boolshit: prove the answer", |_| {
    action(|debugger| {
        if !debugger.program().is_boolshit() {
            return Err(Diagnostic::new("only Boolshit has an answer to prove")
                .help("`output` shows the output")
                .into());
        }
        debugger.ask(Question::Proof);
        Ok(Reply::Pending)
    })
});

/// The action that replies with the text that `report` makes.
fn show(report: fn(&Debugger) -> String) -> ParseResult {
    action(move |debugger| Ok(Reply::Text(report(debugger))))
}

/// Displays are numbered from 1. With no number, all are removed.
fn undisplay(arguments: &mut Arguments) -> ParseResult {
    let operand = arguments.optional(Arguments::operand)?;
    action(move |debugger| {
        if let Some(operand) = operand {
            let number = operand.unsigned_value(debugger)?;
            if !(1..=debugger.displays().len() as u64).contains(&number) {
                return Err(operand
                    .error(format!("there is no display {number}"))
                    .help("`display` lists them"));
            }
            debugger.displays_mut().remove(number as usize - 1);
        } else {
            debugger.displays_mut().clear();
        }
        Ok(Reply::note(format!("displays left: {}", debugger.displays().len())))
    })
}

/// Shows the cells from `A` to `B` inclusive, or with no arguments the first few.
fn dump(arguments: &mut Arguments) -> ParseResult {
    const MAX_CELLS: i64 = 1 << 20;
    let Some(first) = arguments.optional(Arguments::one_word_operand)? else {
        return show(|debugger| debugger.machine().format_first_cells());
    };
    let last = arguments.one_word_operand()?;
    action(move |debugger| {
        let low = first.cell_index(debugger)?;
        let high = last.cell_index(debugger)?;
        if !(0..MAX_CELLS).contains(&(high - low)) {
            return Err(last
                .error(format!("cannot list the cells from {low} to {high}"))
                .help("give the lower one first, and at most 1,048,576 cells"));
        }
        Ok(Reply::Text(debugger.machine().format_cells(Extent { low, high })))
    })
}

/// What `info` lists: the stops (breakpoints and their like), the names of cells (labels) and of
/// steps (marks), the displays, and each change made with `set`.
fn info(debugger: &Debugger) -> String {
    let mut lines = Vec::new();
    for point in &debugger.stops().points {
        let command = wording::stop_command(point, debugger);
        lines.push(format!("{} {command}{}", point.id, wording::stop_state_suffix(point)));
    }
    if lines.is_empty() {
        lines.push("no breakpoints, watches or catches".to_owned());
    }
    let dump_stops = if debugger.stops().at_dumps == DumpStops::On { "on" } else { "off" };
    lines.push(format!("dumps {dump_stops}"));
    if !debugger.program().assertions().is_empty() {
        lines.push("assert on".to_owned());
    }
    lines.extend(wording::label_commands(debugger.labels()));
    for named in debugger.program().cell_names() {
        lines.push(format!("in the file: ${}={}", named.name, named.cell));
    }
    for (name, step) in debugger.marks().iter() {
        lines.push(format!("mark {name} {step}"));
    }
    for expr in debugger.displays() {
        lines.push(format!("display {}", expr.text(debugger.labels())));
    }
    for (step, edit) in debugger.history().edits() {
        lines.push(format!("at step {step}: {}", edit_command(*edit)));
    }
    lines.join("\n")
}
