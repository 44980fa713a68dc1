//! Finds a command again after its file has been edited.

use crate::lang::{Pc, Program};
use crate::source::{Offset, Position, Source};

/// A line that moved further than this is not looked for.
const NEARBY_LINES: u32 = 200;

/// The command of `new` that stands for `pc` of `old`, if any is left.
pub fn follow(pc: Pc, old: &Program, new: &Program) -> Option<Pc> {
    let (before, after) = (old.source().text().as_bytes(), new.source().text().as_bytes());
    let offset = old.offset(pc).index();
    let same_start = before.iter().zip(after).take_while(|(a, b)| a == b).count();
    let same_end = before.iter().rev().zip(after.iter().rev()).take_while(|(a, b)| a == b).count();
    let moved = if offset < same_start {
        Offset::new(offset)
    } else if before.len() - offset <= same_end {
        Offset::new(after.len() - (before.len() - offset))
    } else {
        new.source().offset(same_line(old.position(pc), old.source(), new.source()))
    };
    Some(new.command_from(moved)).filter(|&pc| pc < new.end())
}

/// Between two edits, the nearest line with the same text is the best guess.
fn same_line(position: Position, old: &Source, new: &Source) -> Position {
    let text = old.slice(old.line(position.line));
    let nearby = (0..NEARBY_LINES)
        .flat_map(|distance| [position.line + distance, position.line.saturating_sub(distance)]);
    let line = nearby.filter(|&line| line > 0).find(|&line| new.slice(new.line(line)) == text);
    Position { line: line.unwrap_or(position.line), ..position }
}
