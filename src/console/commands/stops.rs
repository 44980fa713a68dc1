//! The commands that set *stops*, which end a run early: breakpoints, watches, `when` and `catch`.
//! Also those that say whether dumps and false assertions stop a run.
//!
//! A *dump* is the record of some cells that the program's `#` makes. An *assertion* is a comment
//! such as `@3=5`, which claims that the pointer is at cell 3 and that the cell holds 5.

use crate::console::command::{Command, Completion, ParseResult, action};
use crate::console::reply::Reply;
use crate::console::syntax::Arguments;
use crate::console::wording;
use crate::debugger::{Debugger, DumpStops, Expr, Lifetime, StopKind};
use crate::engine::TrapEvent;
use crate::lang::AssertionMode;
use crate::vm::CellIndex;

pub const BREAK: Command =
    Command::new("break", "[L[:C]|/TEXT/] [if EXPR]", "stop before that command", |arguments| {
        add_breakpoint(arguments, Lifetime::Lasting)
    })
    .aliases(&["b"]);

pub const TBREAK: Command = Command::new(
    "tbreak",
    "[L[:C]|/TEXT/] [if EXPR]",
    "stop before that command, only once",
    |arguments| add_breakpoint(arguments, Lifetime::OneHit),
);

pub const WATCH: Command =
    Command::new("watch", "CELL [if EXPR]", "stop after the cell changes", |arguments| {
        watch(arguments, StopKind::Watch)
    })
    .aliases(&["w"]);

pub const RWATCH: Command = Command::new(
    "rwatch",
    "CELL [if EXPR]",
    "stop after the cell is written out or tested",
    |arguments| watch(arguments, StopKind::ReadWatch),
);

pub const WHEN: Command =
    Command::new("when", "EXPR", "stop after any step that turns it true", |arguments| {
        let condition = arguments.expr()?;
        action(move |debugger| {
            let is_true = condition.value(debugger.machine()).is_ok_and(|value| value != 0);
            let notice = is_true.then(|| "it is true now, so it must turn false first".to_owned());
            Ok(add_stop(debugger, StopKind::When, Some(condition)).with_notice(notice))
        })
    });

pub const CATCH: Command =
    Command::new("catch", "input|output|wrap", "stop after a read, write or wrap", catch)
        .completes(Completion::Words(&CATCH_EVENTS));

pub const DUMPS: Command =
    Command::new("dumps", "[on|off]", "list dumps, or set whether they stop a run", dumps)
        .completes(Completion::Words(&ON_OFF));

pub const ASSERT: Command =
    Command::new("assert", "[on|off]", "whether false @ assertions stop a run", assert)
        .completes(Completion::Words(&ON_OFF));

const CATCH_EVENTS: [&str; 3] = ["input", "output", "wrap"];
const ON_OFF: [&str; 2] = ["on", "off"];

fn add_stop(debugger: &mut Debugger, kind: StopKind, condition: Option<Expr>) -> Reply {
    let id = debugger.add_stop(Lifetime::Lasting, kind, condition);
    Reply::Note(wording::stop_summary(id, debugger))
}

/// Parses `break` or `tbreak`. With no location, the breakpoint goes on the next command to run.
fn add_breakpoint(arguments: &mut Arguments, lifetime: Lifetime) -> ParseResult {
    let location = match arguments.peek() {
        "" | "if" => None,
        _ => Some(arguments.location()?),
    };
    let condition = arguments.condition()?;
    action(move |debugger| {
        let program = debugger.program();
        let next_pc = debugger.machine().registers.pc;
        let (pc, repeated_text_notice) = match &location {
            Some(location) => location.resolve(program)?,
            None if next_pc < program.end() => (next_pc, None),
            None => return Err(wording::no_command_from(program.position(next_pc), program).into()),
        };
        let no_position_notice = (location.is_none() && condition.is_some()).then(|| {
            format!(
                "with no position, that is tested only at the next command, {}; `when` tests everywhere",
                program.position(pc)
            )
        });
        let id = debugger.add_stop(lifetime, StopKind::Break(pc), condition);
        let notice = no_position_notice.or(repeated_text_notice);
        Ok(Reply::Note(wording::stop_summary(id, debugger)).with_notice(notice))
    })
}

/// Parses `watch` or `rwatch`. `make_kind` makes the stop for the cell.
fn watch(arguments: &mut Arguments, make_kind: fn(CellIndex) -> StopKind) -> ParseResult {
    let cell = arguments.cell_operand()?;
    let condition = arguments.condition()?;
    action(move |debugger| {
        let index = cell.cell_index(debugger)?;
        let notice = cell.is_computed().then(|| {
            format!(
                "`{}` means cell {index} now, and the watch stays on that cell",
                cell.expr.typed_text
            )
        });
        Ok(add_stop(debugger, make_kind(index), condition).with_notice(notice))
    })
}

fn catch(arguments: &mut Arguments) -> ParseResult {
    let event =
        arguments.choice(CATCH_EVENTS, [TrapEvent::Input, TrapEvent::Output, TrapEvent::Wrap])?;
    let condition = None;
    action(move |debugger| Ok(add_stop(debugger, StopKind::Catch(event), condition)))
}

fn assert(arguments: &mut Arguments) -> ParseResult {
    let choice = arguments.optional(|arguments| {
        arguments.choice(ON_OFF, [AssertionMode::Checked, AssertionMode::Ignored])
    })?;
    action(move |debugger| {
        if let Some(choice) = choice {
            // This loads the program again, and so can fail as opening it can.
            debugger.set_assertions(choice).map_err(wording::open_error)?;
        }
        Ok(Reply::Note(wording::assertions(debugger)))
    })
}

fn dumps(arguments: &mut Arguments) -> ParseResult {
    let choice = arguments
        .optional(|arguments| arguments.choice(ON_OFF, [DumpStops::On, DumpStops::Off]))?;
    action(move |debugger| match choice {
        Some(choice) => {
            debugger.set_dump_stops(choice);
            Ok(Reply::note(wording::dump_stops(choice)))
        }
        None => {
            let lines = debugger.dumps().iter().map(|dump| dump.line(debugger.program()));
            Ok(Reply::Text(lines.collect::<Vec<_>>().join("\n")))
        }
    })
}
