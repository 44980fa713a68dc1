//! The table of commands, which also makes the help, the completions and the suggestions.

mod edits;
mod hunt;
mod input;
mod marks;
mod moves;
mod reports;
mod save;
mod stops;
mod switches;
mod trace;

use super::command::{Command, Parsed, action};
use super::error::CommandError;
use super::reply::Reply;
use super::syntax::Arguments;
use crate::debugger::Debugger;

/// In the order of the help.
pub const COMMANDS: &[Command] = &[
    moves::STEP,
    moves::BACK,
    moves::NEXT,
    moves::PREV,
    moves::ITERATE,
    moves::REVERSE_ITERATE,
    moves::FINISH,
    moves::REVERSE_FINISH,
    moves::CONTINUE,
    moves::REVERSE_CONTINUE,
    moves::STEP_ORIGINAL,
    moves::BACK_ORIGINAL,
    moves::UNTIL,
    moves::GOTO,
    moves::RESTART,
    marks::MARK,
    marks::JUMP_BACK,
    moves::PLAY,
    trace::TRACE,
    moves::ORIGIN,
    hunt::EXPECT,
    hunt::FIX,
    hunt::HISTORY,
    hunt::FOLLOW,
    hunt::LOOPS,
    stops::BREAK,
    stops::TBREAK,
    stops::WATCH,
    stops::RWATCH,
    stops::WHEN,
    stops::CATCH,
    switches::DELETE,
    switches::DISABLE,
    switches::ENABLE,
    switches::IGNORE,
    reports::INFO,
    stops::DUMPS,
    edits::SET,
    edits::FORGET_EDITS,
    edits::NAME,
    input::INPUT,
    input::INPUT_BITS,
    input::EOF,
    input::FORGET_INPUT,
    input::BIT_ORDER,
    save::SAVE,
    save::SAVE_ALL,
    save::SOURCE,
    reports::PRINT,
    reports::DISPLAY,
    reports::UNDISPLAY,
    reports::STATE,
    reports::OUTPUT,
    reports::DUMP,
    reports::PROFILE,
    reports::ANSWER,
    EDIT,
    HELP,
    QUIT,
];

const EDIT: Command = Command::new("edit", "", "open $VISUAL or $EDITOR at this line", |_| {
    action(|_| Ok(Reply::Edit))
});

const HELP: Command =
    Command::new("help", "[COMMAND]", "list the commands, or just one", help).aliases(&["?"]);

const QUIT: Command =
    Command::new("quit", "", "leave", |_| action(|_| Ok(Reply::Quit))).aliases(&["q"]);

pub fn execute(debugger: &mut Debugger, line: &str) -> Result<Reply, CommandError> {
    parse(line, debugger)?(debugger)
}

fn parse(line: &str, debugger: &Debugger) -> Parsed {
    let mut arguments = Arguments::new(line, debugger);
    let command = command(&mut arguments)?;
    let parsed =
        (command.parse)(&mut arguments).and_then(|action| arguments.finish().map(|()| action));
    parsed.map_err(|error| match error.diagnostic.help {
        Some(_) => error,
        None => error.help(format!("usage: {}", command.synopsis())),
    })
}

fn command(arguments: &mut Arguments) -> Result<&'static Command, CommandError> {
    let (word, span) = arguments.word();
    COMMANDS.iter().find(|command| command.is_called(word)).ok_or_else(|| {
        CommandError::new(span, format!("`{word}` is not a command"))
            .help("`help` lists the commands")
            .suggest(word, COMMANDS.iter().map(|command| command.name))
    })
}

fn help(arguments: &mut Arguments) -> Parsed {
    let row = |command: &Command| format!("{:<32}{}", command.synopsis(), command.meaning);
    let reply = match arguments.optional(command)? {
        Some(command) => Reply::Text(format!("{}: {}", command.synopsis(), command.meaning)),
        None => Reply::Help(COMMANDS.iter().map(row).collect::<Vec<_>>().join("\n")),
    };
    action(|_| Ok(reply))
}
