//! The commands that change the current step, forwards or backwards. A *turn* is one pass through a
//! loop's body. "The run" is the program's execution, but "a run like `++++`" is one of its
//! commands repeated. If the program is a translation (`--as`), an *original* command is one of
//! those that it was translated from. A *mark* is a name that the user has given to a step.

use std::num::NonZeroU64;

use crate::console::command::{Command, Completion, ParseResult, action};
use crate::console::error::CommandError;
use crate::console::repeated_move::RepeatedMove;
use crate::console::reply::{Rate, Reply};
use crate::console::syntax::Arguments;
use crate::console::wording;
use crate::debugger::Direction::{self, Backwards, Forwards};
use crate::debugger::{Debugger, Move, StreamPart, WhichLoop};
use crate::vm::{Step, StreamKind};

pub const STEP: Command = Command::new("step", "[N]", "forwards exactly N commands", |arguments| {
    parse_steps(arguments, Forwards)
})
.aliases(&["s", "si", "stepi"]);

pub const BACK: Command =
    Command::new("back", "[N]", "backwards exactly N commands", |arguments| {
        parse_steps(arguments, Backwards)
    })
    .aliases(&["S", "reverse-step", "rs"]);

pub const NEXT: Command =
    Command::new("next", "[N]", "over a whole loop, or a run like ++++", |arguments| {
        parse_repeat_count(arguments, Move::Next(Forwards))
    })
    .aliases(&["n"]);

pub const PREV: Command =
    Command::new("prev", "[N]", "back over a loop, or a run like ++++", |arguments| {
        parse_repeat_count(arguments, Move::Next(Backwards))
    })
    .aliases(&["N", "reverse-next", "rn"]);

pub const NEXT_LINE: Command =
    Command::new("next-line", "[N]", "to the next line that the run enters", |arguments| {
        parse_repeat_count(arguments, Move::Line(Forwards))
    })
    .aliases(&["."]);

pub const PREV_LINE: Command =
    Command::new("prev-line", "[N]", "back to where the run entered a line", |arguments| {
        parse_repeat_count(arguments, Move::Line(Backwards))
    })
    .aliases(&[","]);

pub const ITERATE: Command =
    Command::new("iterate", "[N]", "to the next turn of the innermost loop", |arguments| {
        parse_repeat_count(arguments, Move::Iterate(Forwards, WhichLoop::Innermost))
    })
    .aliases(&["i"]);

pub const REVERSE_ITERATE: Command =
    Command::new("reverse-iterate", "[N]", "back to the start of a turn", |arguments| {
        parse_repeat_count(arguments, Move::Iterate(Backwards, WhichLoop::Innermost))
    })
    .aliases(&["I"]);

pub const FINISH: Command =
    Command::new("finish", "[N]", "to just after the innermost loop", |arguments| {
        parse_repeat_count(arguments, Move::Finish(Forwards, WhichLoop::Innermost))
    })
    .aliases(&["f", "fin"]);

pub const REVERSE_FINISH: Command =
    Command::new("reverse-finish", "[N]", "back to the innermost loop's start", |arguments| {
        parse_repeat_count(arguments, Move::Finish(Backwards, WhichLoop::Innermost))
    })
    .aliases(&["F"]);

pub const CONTINUE: Command = Command::new("continue", "[N]", "to the next stop", |arguments| {
    parse_repeat_count(arguments, Move::Continue(Forwards))
})
.aliases(&["c", "cont"]);

pub const REVERSE_CONTINUE: Command =
    Command::new("reverse-continue", "[N]", "back to the last stop", |arguments| {
        parse_repeat_count(arguments, Move::Continue(Backwards))
    })
    .aliases(&["C", "rc"]);

pub const STEP_ORIGINAL: Command =
    Command::new("step-original", "[N]", "one original command, with --as", |arguments| {
        parse_repeat_count(arguments, Move::Original(Forwards))
    })
    .aliases(&["u"]);

pub const BACK_ORIGINAL: Command =
    Command::new("back-original", "[N]", "back one original command", |arguments| {
        parse_repeat_count(arguments, Move::Original(Backwards))
    })
    .aliases(&["U"]);

pub const UNTIL: Command =
    Command::new("until", "L[:C]|/TEXT/", "run to that command", until).aliases(&["t"]);

pub const GOTO: Command =
    Command::new("goto", "N|MARK|start|end", "to any moment, past or future", goto)
        .aliases(&["g"])
        .completes(Completion::Words(&NAMED_STEPS));

pub const RESTART: Command =
    Command::new("restart", "", "to step 0", |_| move_action(Move::Goto(Step::START)))
        .aliases(&["r"]);

pub const PLAY: Command =
    Command::new("play", "[RATE|max]", "animate, at RATE steps a second", play)
        .completes(Completion::Words(&["max"]));

pub const ORIGIN: Command = Command::new(
    "origin",
    "cell|output|bit|input N",
    "to the command that wrote or read it",
    origin,
)
.aliases(&["o"])
.completes(Completion::Words(&ORIGIN_KINDS));

/// The moves that need no argument, and go somewhere new each time.
pub const REPEATABLE: [(Command, Move); 14] = [
    (STEP, Move::Steps(Forwards, 1)),
    (BACK, Move::Steps(Backwards, 1)),
    (NEXT, Move::Next(Forwards)),
    (PREV, Move::Next(Backwards)),
    (NEXT_LINE, Move::Line(Forwards)),
    (PREV_LINE, Move::Line(Backwards)),
    (ITERATE, Move::Iterate(Forwards, WhichLoop::Innermost)),
    (REVERSE_ITERATE, Move::Iterate(Backwards, WhichLoop::Innermost)),
    (FINISH, Move::Finish(Forwards, WhichLoop::Innermost)),
    (REVERSE_FINISH, Move::Finish(Backwards, WhichLoop::Innermost)),
    (CONTINUE, Move::Continue(Forwards)),
    (REVERSE_CONTINUE, Move::Continue(Backwards)),
    (STEP_ORIGINAL, Move::Original(Forwards)),
    (BACK_ORIGINAL, Move::Original(Backwards)),
];

/// The move for a command's name or alias, if that is one of [`REPEATABLE`].
pub fn repeatable_move(word: &str) -> Option<Move> {
    REPEATABLE.iter().find(|(command, _)| command.has_name(word)).map(|&(_, movement)| movement)
}

const NAMED_STEPS: [&str; 2] = ["start", "end"];
const ORIGIN_KINDS: [&str; 4] = ["cell", "output", "bit", "input"];

/// The action that starts a move which is known at parsing time.
fn move_action(movement: Move) -> ParseResult {
    action(move |debugger| start_move(debugger, movement))
}

fn start_move(debugger: &mut Debugger, movement: Move) -> Result<Reply, CommandError> {
    debugger.start_move(movement).map_err(wording::move_error)?;
    Ok(Reply::MoveStarted)
}

/// Parses `[N]`, a number of steps that is 1 if it is left out.
fn parse_steps(arguments: &mut Arguments, direction: Direction) -> ParseResult {
    if arguments.unread().is_empty() {
        return move_action(Move::Steps(direction, 1));
    }
    parse_move_with_number(arguments, move |count| Move::Steps(direction, count))
}

/// Parses `[N]`, the number of times to make a move, which is once if it is left out.
fn parse_repeat_count(arguments: &mut Arguments, movement: Move) -> ParseResult {
    let Some(count) = arguments.optional(Arguments::operand)? else { return move_action(movement) };
    action(move |debugger| match NonZeroU64::new(count.unsigned_value(debugger)?) {
        Some(count) => {
            Ok(Reply::RepeatStarted(RepeatedMove::new(movement, count).start(debugger)?))
        }
        // A count of 0 goes nowhere, but is still reported as a move.
        None => start_move(debugger, Move::Steps(Forwards, 0)),
    })
}

fn goto(arguments: &mut Arguments) -> ParseResult {
    if arguments.accept("start") {
        return move_action(Move::Goto(Step::START));
    }
    if arguments.accept("end") {
        // This is the highest step that can be counted, so the move goes as far as it can.
        return move_action(Move::Goto(Step::NEVER));
    }
    let typed = arguments.peek();
    if let Some(step) = arguments.marks.step(arguments.unread().trim_end()) {
        arguments.word();
        return move_action(Move::Goto(step));
    }
    let go_to_step = parse_move_with_number(arguments, |step| Move::Goto(Step(step)))
        .map_err(|error| error.suggest(typed, NAMED_STEPS))?;
    let notice = typed.starts_with('+').then(|| {
        "goto counts from step 0, even with a +; `step N` and `back N` count from here".to_owned()
    });
    action(move |debugger| Ok(go_to_step(debugger)?.with_notice(notice)))
}

/// Parses a step or a number of steps, from which `make_move` makes the move. A number that is too
/// large for an `i64` is not an error: it means past the end of the run.
fn parse_move_with_number(
    arguments: &mut Arguments,
    make_move: impl FnOnce(u64) -> Move + 'static,
) -> ParseResult {
    let digits = arguments.unread().trim_end();
    if !digits.is_empty()
        && digits.bytes().all(|byte| byte.is_ascii_digit())
        && digits.parse::<i64>().is_err()
    {
        arguments.word();
        return move_action(make_move(Step::NEVER.0));
    }
    let number = arguments.operand()?;
    action(move |debugger| start_move(debugger, make_move(number.unsigned_value(debugger)?)))
}

fn until(arguments: &mut Arguments) -> ParseResult {
    let location = arguments.location()?;
    action(move |debugger| {
        let (pc, notice) = location.resolve(debugger.program())?;
        Ok(start_move(debugger, Move::Until(pc))?.with_notice(notice))
    })
}

fn play(arguments: &mut Arguments) -> ParseResult {
    let rate = arguments.optional(|arguments| match arguments.word() {
        ("max", _) => Ok(Rate::FlatOut),
        (word, span) => match word.replace(',', "").parse() {
            Ok(rate @ 1..) => Ok(Rate::StepsPerSecond(rate)),
            _ => Err(CommandError::new(span, "expected steps a second, from 1, or max")),
        },
    })?;
    action(move |_| Ok(Reply::Play(rate)))
}

/// What `origin` is asked about.
#[derive(Clone, Copy)]
enum OriginKind {
    Cell,
    OutputByte,
    OutputBit,
    InputByte,
}

fn origin(arguments: &mut Arguments) -> ParseResult {
    use OriginKind::{Cell, InputByte, OutputBit, OutputByte};
    let kind = arguments.choice(ORIGIN_KINDS, [Cell, OutputByte, OutputBit, InputByte])?;
    let operand = arguments.operand()?;
    action(move |debugger| {
        let index = || operand.unsigned_value(debugger);
        let movement = match kind {
            Cell => Move::CellOrigin(operand.cell_index(debugger)?),
            OutputByte => Move::StreamOrigin(StreamKind::Output, StreamPart::Byte(index()?)),
            OutputBit => Move::StreamOrigin(StreamKind::Output, StreamPart::Bit(index()?)),
            InputByte => Move::StreamOrigin(StreamKind::Input, StreamPart::Byte(index()?)),
        };
        start_move(debugger, movement)
            .map_err(|error| CommandError::at(operand.span(), error.diagnostic))
    })
}
