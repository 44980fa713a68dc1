//! The `trace` command, which makes several moves and shows a table with a row for each.

use std::num::NonZeroU64;

use super::moves::{REPEATABLE, repeatable_move};
use crate::console::command::{Command, Completion, ParseResult, action};
use crate::console::error::CommandError;
use crate::console::repeated_move::RepeatedMove;
use crate::console::reply::Reply;
use crate::console::syntax::Arguments;
use crate::debugger::{Direction, Move};

const DEFAULT_ROW_COUNT: NonZeroU64 = NonZeroU64::new(20).unwrap();
/// There is a limit because the whole table is kept in memory, so that its columns can line up.
const MAX_ROWS: u64 = 1_000_000;

pub const TRACE: Command =
    Command::new("trace", "[N] [MOVE]", "make N moves, with a table row for each", trace)
        .completes(Completion::Words(&["next", "iterate", "continue"]));

fn trace(arguments: &mut Arguments) -> ParseResult {
    let has_count = arguments.peek().starts_with(|first: char| first.is_ascii_digit());
    let row_count = if has_count { parse_row_count(arguments)? } else { DEFAULT_ROW_COUNT };
    let movement = arguments.optional(|arguments| {
        let (word, span) = arguments.word();
        repeatable_move(word).ok_or_else(|| {
            CommandError::new(span, format!("`{word}` is not a move that can be repeated"))
                .help("use step, next, iterate, finish or continue, or the reverse of one")
                .suggest(word, REPEATABLE.iter().map(|(command, _)| command.name))
        })
    })?;
    let movement = movement.unwrap_or(Move::Steps(Direction::Forwards, 1));
    action(move |debugger| {
        Ok(Reply::RepeatStarted(
            RepeatedMove::traced(movement, row_count, debugger).start(debugger)?,
        ))
    })
}

fn parse_row_count(arguments: &mut Arguments) -> Result<NonZeroU64, CommandError> {
    let (word, span) = arguments.word();
    let row_count = word.replace([',', '_'], "").parse().ok();
    row_count
        .filter(|row_count: &NonZeroU64| row_count.get() <= MAX_ROWS)
        .ok_or_else(|| CommandError::new(span, "expected a number of moves, from 1 to 1,000,000"))
}
