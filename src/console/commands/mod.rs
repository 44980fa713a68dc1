//! The table of commands, and the function that parses and runs a line.
//!
//! The help, the man page, Tab completion and the suggestions for a mistyped name are all made from
//! [`COMMANDS`]. Each file in this folder defines a group of them. A command's parser reads the
//! arguments, and returns an [`action`] to be run if the whole line is valid.
//!
//! `Command::new` takes the name, the arguments and the description as the help shows them, and the
//! parser. An *operand* is an argument that is an expression, evaluated when the action runs. A
//! *span* is the range of bytes in the line that an error points at. An action that calls
//! `Debugger::ask` only starts a slow task: it replies `Pending`, and a later poll has the result.

mod diagnose;
mod edits;
mod input;
mod manage_stops;
mod marks;
mod moves;
mod option;
mod reports;
mod save;
mod stops;
mod trace;

pub use moves::repeatable_move;

use super::command::{Access, Command, ParseResult, action};
use super::error::CommandError;
use super::reply::Reply;
use super::script::Script;
use super::syntax::{Arguments, Spanned, first_word};
use crate::debugger::Debugger;
use crate::source::Diagnostic;

/// Every command, in the order of the help.
pub const COMMANDS: &[Command] = &[
    moves::STEP,
    moves::BACK,
    moves::NEXT,
    moves::PREV,
    moves::NEXT_LINE,
    moves::PREV_LINE,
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
    diagnose::EXPECT,
    diagnose::EXPECT_BITS,
    diagnose::EXAMPLES,
    diagnose::FIX,
    diagnose::HISTORY,
    diagnose::FOLLOW,
    diagnose::LOOPS,
    stops::BREAK,
    stops::TBREAK,
    stops::WATCH,
    stops::RWATCH,
    stops::WHEN,
    stops::CATCH,
    manage_stops::DELETE,
    manage_stops::DISABLE,
    manage_stops::ENABLE,
    manage_stops::IGNORE,
    reports::INFO,
    stops::DUMPS,
    stops::ASSERT,
    edits::SET,
    edits::FORGET_EDITS,
    edits::NAME,
    input::INPUT,
    input::INPUT_BITS,
    input::EOF,
    input::FORGET_INPUT,
    input::BIT_ORDER,
    option::OPTION,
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
})
.needs(Access::OtherPrograms);

const HELP: Command =
    Command::new("help", "[COMMAND|EXPR]", "list the commands, or explain one, or EXPR", help)
        .aliases(&["?"]);

const QUIT: Command =
    Command::new("quit", "", "leave", |_| action(|_| Ok(Reply::Quit))).aliases(&["q"]);

/// The help text that explains `EXPR` and `CELL` in the commands' arguments.
pub const EXPRESSION_HELP: &str = "EXPR has numbers (72, 0x48, 0b101, 'H'), cell, cell[EXPR], pointer, step, \
    input, output, labels, and C's operators, as in `cell[2] > 9 && pointer < 0`. CELL is a cell's \
    number or its label.";

/// Parses a line, and runs its action.
pub fn execute(debugger: &mut Debugger, line: &str) -> Result<Reply, CommandError> {
    let action = parse(line, debugger)?;
    action(debugger)
}

/// Parses a whole line. An error that has no help of its own gets the command's usage.
fn parse(line: &str, debugger: &Debugger) -> ParseResult {
    let mut arguments = Arguments::new(line, debugger);
    let command = find_command(arguments.word())?;
    let add_usage = |error: CommandError| match error.diagnostic.help {
        Some(_) => error,
        None => error.help(format!("usage: {}", command.synopsis())),
    };
    let action = (command.parse)(&mut arguments).map_err(add_usage)?;
    arguments.finish().map_err(add_usage)?;
    Ok(action)
}

/// Refuses a script that could touch a file or start a program. A saved session, or a link that
/// opens one in a browser, may come from a stranger, so it is checked before any of it runs.
pub fn check_no_file_access(script: &Script) -> Result<(), Diagnostic> {
    let mut script = script.clone();
    while let Some(line) = script.next_line() {
        check_access(&line.text).map_err(|error| line.locate(error))?;
    }
    Ok(())
}

fn check_access(line: &str) -> Result<(), CommandError> {
    let (word, span) = first_word(line);
    let effect = match find_command((word, span.clone()))?.access {
        Access::SessionOnly => return Ok(()),
        Access::Files => "reads or writes a file",
        Access::OtherPrograms => "starts a program",
    };
    Err(CommandError::new(
        span,
        format!("`{word}` {effect}, which a saved session or a link never does"),
    )
    .help("nothing has been done; if you have read the script and trust it, use --script"))
}

fn find_command((word, span): Spanned) -> Result<&'static Command, CommandError> {
    COMMANDS.iter().find(|command| command.has_name(word)).ok_or_else(|| {
        CommandError::new(span, format!("`{word}` is not a command"))
            .help("`help` lists the commands")
            .suggest(word, COMMANDS.iter().map(|command| command.name))
    })
}

fn help(arguments: &mut Arguments) -> ParseResult {
    const EXPRESSION_TOPICS: [&str; 4] = ["expr", "expression", "expressions", "cell"];
    let (topic, span) = arguments.word();
    let reply = if topic.is_empty() {
        Reply::Help(command_list())
    } else if EXPRESSION_TOPICS.contains(&topic.to_lowercase().as_str()) {
        Reply::Text(EXPRESSION_HELP.to_owned())
    } else {
        Reply::Text(command_help(find_command((topic, span))?))
    };
    action(|_| Ok(reply))
}

fn command_list() -> String {
    let row = |command: &Command| format!("{:<32}{}", command.synopsis(), command.description);
    COMMANDS.iter().map(row).collect::<Vec<_>>().join("\n")
}

fn command_help(command: &Command) -> String {
    let takes_expression = ["EXPR", "CELL"].iter().any(|word| command.arguments.contains(word));
    let expression_help =
        if takes_expression { format!("\n{EXPRESSION_HELP}") } else { String::new() };
    format!("{}: {}{expression_help}", command.synopsis(), command.description)
}
