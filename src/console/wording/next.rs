//! Says in words what the next command or move will do, using the current values of the cells.
//!
//! A *move* is a debugger command such as `next` or `finish`, which can go over many of the
//! program's commands. `machine.turns` has the current turn of each running loop, indexed by how
//! deeply it is nested.

use super::profile::excerpt;
use super::run;
use crate::debugger::{Debugger, Move, Status};
use crate::lang::{CellWidth, IoUnit, Op, Overflow, Pc};
use crate::vm::{CellIndex, with_commas};

/// What the next command will do, such as `adds 1 to cell 0: 2 → 3`. It is meant to follow the
/// command itself. `None` once the program has halted.
pub fn next_command(debugger: &Debugger) -> Option<String> {
    let machine = debugger.machine();
    let op = debugger.program().op(machine.registers.pc)?;
    if let Status::Fault(fault) = debugger.status() {
        return Some(format!("faults: {fault}"));
    }
    let pointer = machine.registers.pointer;
    let value = machine.cell();
    let max_value = machine.tape.width().max();
    let cell = run::cell(pointer, debugger.labels());
    let cell_at = |index| run::cell(machine.tape.wrap_pointer(CellIndex(index)), debugger.labels());
    let describe_arithmetic = |action: String, unwrapped: i64| {
        let new = unwrapped as u32 & max_value;
        let note = if i64::from(new) == unwrapped { "" } else { ", wrapping round" };
        format!("{action}: {value} → {new}{note}")
    };
    let old = i64::from(value);
    let description = match op {
        Op::Right => format!("moves the pointer right, to {}", cell_at(pointer.0 + 1)),
        Op::Left => format!("moves the pointer left, to {}", cell_at(pointer.0 - 1)),
        Op::DoublePointer => format!(
            "doubles the pointer: {pointer} → {}",
            machine.tape.wrap_pointer(CellIndex(pointer.0 * 2))
        ),
        Op::HalvePointer => format!("halves the pointer: {pointer} → {}", pointer.0 / 2),
        Op::Increment if machine.tape.width() == CellWidth::One => {
            format!("flips {cell}: {value} → {}", 1 - value)
        }
        Op::Increment => describe_arithmetic(format!("adds 1 to {cell}"), old + 1),
        Op::Decrement => describe_arithmetic(format!("takes 1 from {cell}"), old - 1),
        Op::ShiftLeft => describe_arithmetic(format!("shifts {cell} left one bit"), old << 1),
        Op::ShiftRight => describe_arithmetic(format!("shifts {cell} right one bit"), old >> 1),
        Op::Open | Op::OpenWhileZero | Op::Close | Op::CloseWhileZero => {
            format!("finds {value} in {cell}, so it {}", describe_branch(debugger, op))
        }
        Op::Read | Op::ReadNumber => describe_read(debugger, op, &cell),
        Op::Write | Op::WriteNumber => describe_write(debugger, op),
        // `#` (hash) is muted, and dumps nothing, in a program that seems to start its comments
        // with it. A statement is a comment that describes some lines of code.
        Op::DumpCells if debugger.are_hashes_muted() => {
            match debugger.program().statement(machine.registers.pc) {
                Some(statement) => format!("marks a comment: {}", statement.text),
                None => "marks a comment".to_owned(),
            }
        }
        Op::DumpCells => "dumps the first ten cells".to_owned(),
        Op::DumpWithLast => "dumps the pointer, the memory and the last command".to_owned(),
        Op::DumpWithNext => "dumps the pointer, the memory and the next command".to_owned(),
        // Boop's 👉👉, which only shows a 🫵.
        Op::BoopUser => "boops you".to_owned(),
    };
    Some(description)
}

/// The code that this move will go over next if it goes forwards, and a description of what that
/// code will do. `None` once the program has halted.
pub fn next_move(movement: Move, debugger: &Debugger) -> Option<(String, String)> {
    let program = debugger.program();
    let machine = debugger.machine();
    let first_description = next_command(debugger)?;
    let pc = machine.registers.pc;
    let op = program.op(pc)?;
    // The next command faults or needs input, so the move gets no further.
    if debugger.status() != Status::Paused {
        return Some((excerpt(program, pc, pc.next()), first_description));
    }
    let innermost_loop = program.innermost_loop(pc).map(|id| program.loop_by_id(id));
    let (end, description) = match movement {
        Move::Iterate(..) | Move::Finish(..) if let Some(brackets) = innermost_loop => {
            let turn = with_commas(machine.turns[brackets.depth as usize]);
            let position = program.position(brackets.open);
            let later_turns =
                if matches!(movement, Move::Finish(..)) { ", and any after it" } else { "" };
            let description =
                format!("runs to the end of turn {turn} of the loop at {position}{later_turns}");
            (brackets.after(), description)
        }
        Move::Next(_) | Move::Iterate(..) | Move::Finish(..) if op.opens_loop() => {
            let brackets = program.loop_by_id(program.loop_of_bracket(pc));
            let extent =
                if matches!(movement, Move::Iterate(..)) { "its first turn" } else { "all of it" };
            let enters_loop = op.loops_on(machine.cell());
            let description = if enters_loop {
                format!("{first_description}, and runs {extent}")
            } else {
                first_description
            };
            (brackets.after(), description)
        }
        Move::Next(_) if !op.is_bracket() => {
            let length =
                program.ops()[pc.index()..].iter().take_while(|&&other| other == op).count() as u32;
            let description = if length == 1 {
                first_description
            } else {
                describe_repeated_command(debugger, op, length, &first_description)
            };
            (Pc(pc.0 + length), description)
        }
        Move::Continue(_) => (pc.next(), first_description + "; the run then goes on to a stop"),
        // In a translation, this goes over all that one original command became.
        Move::Original(_) => {
            (pc.next(), first_description + "; the rest of the original command follows")
        }
        _ => (pc.next(), first_description),
    };
    Some((excerpt(program, pc, end), description))
}

/// Describes one command that is repeated `length` times, such as `++++`. `first_description` is
/// the description of the first of them.
fn describe_repeated_command(
    debugger: &Debugger,
    op: Op,
    length: u32,
    first_description: &str,
) -> String {
    let machine = debugger.machine();
    let pointer = machine.registers.pointer;
    let value = machine.cell();
    let max_value = machine.tape.width().max();
    let cell = |index| run::cell(machine.tape.wrap_pointer(index), debugger.labels());
    let delta =
        if matches!(op, Op::Left | Op::Decrement) { -i64::from(length) } else { length.into() };
    let unwrapped = i64::from(value) + delta;
    let new = unwrapped as u32 & max_value;
    let cells_are_bits = max_value == 1;
    let outcome = if i64::from(new) == unwrapped || cells_are_bits {
        format!("{value} → {new}")
    } else if machine.rules().overflow == Overflow::Faults {
        format!("it holds {value}, so that faults")
    } else {
        format!("{value} → {new}, wrapping round")
    };
    match op {
        Op::Right => {
            format!("moves the pointer {length} cells right, to {}", cell(pointer + delta))
        }
        Op::Left => format!("moves the pointer {length} cells left, to {}", cell(pointer + delta)),
        Op::Increment if cells_are_bits => {
            format!("flips {} {length} times: {outcome}", cell(pointer))
        }
        Op::Increment => format!("adds {length} to {}: {outcome}", cell(pointer)),
        Op::Decrement => format!("takes {length} from {}: {outcome}", cell(pointer)),
        _ => format!("{length} in a row; the first {first_description}"),
    }
}

/// Where the bracket that is next will send the run.
fn describe_branch(debugger: &Debugger, op: Op) -> String {
    let program = debugger.program();
    let machine = debugger.machine();
    let brackets = program.loop_by_id(program.loop_of_bracket(machine.registers.pc));
    let runs_body = op.loops_on(machine.cell());
    match (op.opens_loop(), runs_body) {
        (true, true) => "enters the loop".to_owned(),
        (true, false) => {
            format!("skips the loop, which ends at {}", program.position(brackets.close))
        }
        (false, true) => {
            let turn = with_commas(machine.turns[brackets.depth as usize] + 1);
            format!("goes back to {} for turn {turn}", program.position(brackets.open))
        }
        (false, false) => "leaves the loop".to_owned(),
    }
}

fn describe_read(debugger: &Debugger, op: Op, cell: &str) -> String {
    let bit_position = debugger.machine().registers.input_bits;
    // The preview is the value that would be stored, and how many bits of input that would take.
    match debugger.machine().preview_read(op, debugger.streams()) {
        Err(_) => format!("reads into {cell}, and needs more input for that"),
        Ok((value, 0)) => format!("finds the input at its end, so {cell} gets {value}"),
        Ok((value, _)) if debugger.has_bit_io() => {
            format!("reads {value}, {}, into {cell}", stream_bit(debugger, "input", bit_position))
        }
        Ok((value, _)) if op == Op::ReadNumber => {
            format!("reads the number {value} into {cell}")
        }
        Ok((value, _)) => format!("reads {} into {cell}", with_character(debugger, value)),
    }
}

fn describe_write(debugger: &Debugger, op: Op) -> String {
    let value = debugger.machine().cell();
    let bit_position = debugger.machine().registers.output_bits;
    match (op, debugger.machine().rules().io) {
        (Op::WriteNumber, _) => format!("writes the number {value} in decimal"),
        (_, IoUnit::Bit) => {
            format!("writes {value} as {}", stream_bit(debugger, "output", bit_position))
        }
        (_, IoUnit::Byte) => {
            format!(
                "writes {} as output byte {}",
                with_character(debugger, value & 0xff),
                bit_position / 8
            )
        }
        (_, IoUnit::Character) => {
            let length = char::from_u32(value).unwrap_or(char::REPLACEMENT_CHARACTER).len_utf8();
            let bytes = match length {
                1 => format!("byte {}", bit_position / 8),
                _ => format!(
                    "bytes {} to {}, in UTF-8",
                    bit_position / 8,
                    bit_position / 8 + length - 1
                ),
            };
            format!("writes {} as output {bytes}", with_character(debugger, value))
        }
    }
}

/// `72 ('H')`, or only the number if the value is not a character that can be shown.
fn with_character(debugger: &Debugger, value: u32) -> String {
    let is_text = debugger.machine().rules().io.is_whole_character(value);
    if is_text
        && let Some(character) = char::from_u32(value)
        && (!character.is_control() || "\n\r\t".contains(character))
    {
        format!("{value} ({character:?})")
    } else {
        value.to_string()
    }
}

/// A bit of the input or the output, such as `bit 3 (worth 8) of input byte 0`. `position` counts
/// bits from the start of the stream.
fn stream_bit(debugger: &Debugger, stream: &str, position: usize) -> String {
    let bit = debugger.bit_order().place_in_byte(position);
    format!("bit {bit} (worth {}) of {stream} byte {}", 1 << bit, position / 8)
}
