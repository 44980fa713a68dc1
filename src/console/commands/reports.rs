//! The commands that only look.

use crate::console::command::{Command, Completion, Parsed, action};
use crate::console::reply::Reply;
use crate::console::saved::edit_command;
use crate::console::syntax::Arguments;
use crate::console::wording;
use crate::debugger::{Debugger, DumpStops, Question};
use crate::source::Diagnostic;
use crate::vm::{Extent, hex};

pub const INFO: Command =
    Command::new("info", "", "list stops, labels, marks and each set", |arguments| {
        // What gdb needs to be told, this lists anyway.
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
            debugger.displays_mut().extend(expr);
            Ok(Reply::Text(wording::displays(debugger).join("\n")))
        })
    });

pub const UNDISPLAY: Command =
    Command::new("undisplay", "[N]", "remove a display, or all of them", |arguments| {
        let which = arguments.optional(Arguments::operand)?;
        action(move |debugger| {
            let count = debugger.displays().len() as u64;
            let gone =
                match which.as_ref().map(|which| which.count(debugger)).transpose()?.zip(which) {
                    None => 0..count as usize,
                    Some((number, _)) if (1..=count).contains(&number) => {
                        number as usize - 1..number as usize
                    }
                    Some((number, which)) => {
                        return Err(which
                            .error(format!("there is no display {number}"))
                            .help("`display` lists them"));
                    }
                };
            debugger.displays_mut().drain(gone);
            Ok(Reply::note(format!("displays left: {}", debugger.displays().len())))
        })
    });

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
            Ok(Reply::Asked)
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
        Ok(Reply::Asked)
    })
});

fn show(report: fn(&Debugger) -> String) -> Parsed {
    action(move |debugger| Ok(Reply::Text(report(debugger))))
}

fn dump(arguments: &mut Arguments) -> Parsed {
    const MOST_CELLS: i64 = 1 << 20;
    let Some(first) = arguments.optional(Arguments::one_word_operand)? else {
        return show(|debugger| debugger.machine().first_cells());
    };
    let last = arguments.one_word_operand()?;
    action(move |debugger| {
        let low = first.cell(debugger)?;
        let high = last.cell(debugger)?;
        if !(0..MOST_CELLS).contains(&(high - low)) {
            return Err(last
                .error(format!("cannot list the cells from {low} to {high}"))
                .help("give the lower one first, and at most 1,048,576 cells"));
        }
        Ok(Reply::Text(debugger.machine().cells(Extent { low, high })))
    })
}

fn info(debugger: &Debugger) -> String {
    let points = debugger.stops().points.iter();
    let mut lines: Vec<String> = points
        .map(|point| {
            format!(
                "{} {}{}",
                point.id,
                wording::stop_command(point, debugger),
                wording::stop_state(point)
            )
        })
        .collect();
    if lines.is_empty() {
        lines.push("no breakpoints, watches or catches".to_owned());
    }
    lines.push(format!(
        "dumps {}",
        if debugger.stops().at_dumps == DumpStops::On { "on" } else { "off" }
    ));
    lines.extend((!debugger.program().assertions().is_empty()).then(|| "assert on".to_owned()));
    lines.extend(wording::label_commands(debugger.labels()));
    let names = debugger.program().cell_names().iter();
    lines.extend(names.map(|own| format!("in the file: ${}={}", own.name, own.cell)));
    lines.extend(debugger.marks().iter().map(|(name, step)| format!("mark {name} {step}")));
    lines.extend(
        debugger.displays().iter().map(|expr| format!("display {}", expr.text(debugger.labels()))),
    );
    let edits = debugger.history().edits().iter();
    lines.extend(edits.map(|(step, edit)| format!("at step {step}: {}", edit_command(*edit))));
    lines.join("\n")
}
