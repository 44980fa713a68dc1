//! Says in words what the next command will do, with today's values.

use super::profile::excerpt;
use super::run;
use crate::debugger::{Debugger, Move, Status};
use crate::lang::{CellWidth, IoUnit, Op, Overflow, Pc};
use crate::vm::{CellIndex, grouped};

/// The words that follow the command itself; `None` once the program has halted.
pub fn next_command(debugger: &Debugger) -> Option<String> {
    let machine = debugger.machine();
    let op = debugger.program().op(machine.now.pc)?;
    if let Status::Fault(fault) = debugger.status() {
        return Some(format!("faults: {fault}"));
    }
    let pointer = machine.now.pointer;
    let value = machine.cell();
    let max = machine.tape.width().max();
    let cell = run::cell(pointer, debugger.labels());
    let to = |index| run::cell(machine.tape.wrapped(CellIndex(index)), debugger.labels());
    let arithmetic = |what: String, exact: i64| {
        let new = exact as u32 & max;
        let note = if i64::from(new) == exact { "" } else { ", wrapping round" };
        format!("{what}: {value} → {new}{note}")
    };
    let old = i64::from(value);
    Some(match op {
        Op::Right => format!("moves the pointer right, to {}", to(pointer.0 + 1)),
        Op::Left => format!("moves the pointer left, to {}", to(pointer.0 - 1)),
        Op::DoublePointer => format!(
            "doubles the pointer: {pointer} → {}",
            machine.tape.wrapped(CellIndex(pointer.0 * 2))
        ),
        Op::HalvePointer => format!("halves the pointer: {pointer} → {}", pointer.0 / 2),
        Op::Increment if machine.tape.width() == CellWidth::One => {
            format!("flips {cell}: {value} → {}", 1 - value)
        }
        Op::Increment => arithmetic(format!("adds 1 to {cell}"), old + 1),
        Op::Decrement => arithmetic(format!("takes 1 from {cell}"), old - 1),
        Op::ShiftLeft => arithmetic(format!("shifts {cell} left one bit"), old << 1),
        Op::ShiftRight => arithmetic(format!("shifts {cell} right one bit"), old >> 1),
        Op::Open | Op::OpenWhileZero | Op::Close | Op::CloseWhileZero => {
            format!("finds {value} in {cell}, so it {}", branch(debugger, op))
        }
        Op::Read | Op::ReadNumber => read(debugger, op, &cell),
        Op::Write | Op::WriteNumber => write(debugger, op),
        Op::DumpCells if debugger.are_hashes_muted() => {
            match debugger.program().statement(machine.now.pc) {
                Some(statement) => format!("marks a comment: {}", statement.text),
                None => "marks a comment".to_owned(),
            }
        }
        Op::DumpCells => "dumps the first ten cells".to_owned(),
        Op::DumpWithLast => "dumps the pointer, the memory and the last command".to_owned(),
        Op::DumpWithNext => "dumps the pointer, the memory and the next command".to_owned(),
        Op::BoopUser => "boops you".to_owned(),
    })
}

/// The code that a move of this kind goes over next, forwards, and what that does.
pub fn next_move(kind: Move, debugger: &Debugger) -> Option<(String, String)> {
    let program = debugger.program();
    let machine = debugger.machine();
    let words = next_command(debugger)?;
    let pc = machine.now.pc;
    let op = program.op(pc)?;
    let (end, words) = match (kind, program.innermost(pc).map(|id| program.loop_at(id))) {
        _ if debugger.status() != Status::Paused => (pc.next(), words),
        (Move::Iterate(..) | Move::Finish(..), Some(pair)) => {
            let turn = grouped(machine.turns[pair.depth as usize]);
            let at = program.position(pair.open);
            let more = if matches!(kind, Move::Finish(..)) { ", and any after it" } else { "" };
            (pair.after(), format!("runs to the end of turn {turn} of the loop at {at}{more}"))
        }
        (Move::Next(_) | Move::Iterate(..) | Move::Finish(..), _) if op.opens_loop() => {
            let pair = program.loop_at(program.bracket_loop(pc));
            let extent =
                if matches!(kind, Move::Iterate(..)) { "its first turn" } else { "all of it" };
            let more = op.loops_on(machine.cell()).then(|| format!(", and runs {extent}"));
            (pair.after(), words + &more.unwrap_or_default())
        }
        (Move::Next(_), _) if !op.is_bracket() => {
            let length =
                program.ops()[pc.index()..].iter().take_while(|&&other| other == op).count() as u32;
            (
                Pc(pc.0 + length),
                if length == 1 { words } else { repeated(debugger, op, length, &words) },
            )
        }
        (Move::Continue(_), _) => (pc.next(), words + "; the run then goes on to a stop"),
        (Move::Original(_), _) => (pc.next(), words + "; the rest of the original command follows"),
        _ => (pc.next(), words),
    };
    Some((excerpt(program, pc, end), words))
}

/// A run of one command. `first` is the words for the first of them.
fn repeated(debugger: &Debugger, op: Op, length: u32, first: &str) -> String {
    let machine = debugger.machine();
    let pointer = machine.now.pointer;
    let value = machine.cell();
    let max = machine.tape.width().max();
    let cell = |index| run::cell(machine.tape.wrapped(index), debugger.labels());
    let signed =
        if matches!(op, Op::Left | Op::Decrement) { -i64::from(length) } else { length.into() };
    let exact = i64::from(value) + signed;
    let outcome = match exact as u32 & max {
        new if i64::from(new) == exact || max == 1 => format!("{value} → {new}"),
        _ if machine.rules().overflow == Overflow::Faults => {
            format!("it holds {value}, so that faults")
        }
        new => format!("{value} → {new}, wrapping round"),
    };
    match op {
        Op::Right => {
            format!("moves the pointer {length} cells right, to {}", cell(pointer + signed))
        }
        Op::Left => format!("moves the pointer {length} cells left, to {}", cell(pointer + signed)),
        Op::Increment if max == 1 => format!("flips {} {length} times: {outcome}", cell(pointer)),
        Op::Increment => format!("adds {length} to {}: {outcome}", cell(pointer)),
        Op::Decrement => format!("takes {length} from {}: {outcome}", cell(pointer)),
        _ => format!("{length} in a row; the first {first}"),
    }
}

fn branch(debugger: &Debugger, op: Op) -> String {
    let program = debugger.program();
    let machine = debugger.machine();
    let pair = program.loop_at(program.bracket_loop(machine.now.pc));
    match (op.opens_loop(), op.loops_on(machine.cell())) {
        (true, true) => "enters the loop".to_owned(),
        (true, false) => {
            format!("skips the loop, which ends at {}", program.position(pair.close))
        }
        (false, true) => {
            let turn = grouped(machine.turns[pair.depth as usize] + 1);
            format!("goes back to {} for turn {turn}", program.position(pair.open))
        }
        (false, false) => "leaves the loop".to_owned(),
    }
}

fn read(debugger: &Debugger, op: Op, cell: &str) -> String {
    let at = debugger.machine().now.input_bits;
    match debugger.machine().preview_read(op, debugger.streams()) {
        Err(_) => format!("reads into {cell}, and needs more input for that"),
        Ok((value, 0)) => format!("finds the input at its end, so {cell} gets {value}"),
        Ok((value, _)) if debugger.moves_bits() => {
            format!("reads {value}, {}, into {cell}", bit_of(debugger, "input", at))
        }
        Ok((value, _)) if op == Op::ReadNumber => {
            format!("reads the number {value} into {cell}")
        }
        Ok((value, _)) => format!("reads {} into {cell}", with_character(debugger, value)),
    }
}

fn write(debugger: &Debugger, op: Op) -> String {
    let value = debugger.machine().cell();
    let at = debugger.machine().now.output_bits;
    match (op, debugger.machine().rules().io) {
        (Op::WriteNumber, _) => format!("writes the number {value} in decimal"),
        (_, IoUnit::Bit) => format!("writes {value} as {}", bit_of(debugger, "output", at)),
        (_, IoUnit::Byte) => {
            format!("writes {} as output byte {}", with_character(debugger, value & 0xff), at / 8)
        }
        (_, IoUnit::Character) => {
            let length = char::from_u32(value).unwrap_or(char::REPLACEMENT_CHARACTER).len_utf8();
            let bytes = match length {
                1 => format!("byte {}", at / 8),
                _ => format!("bytes {} to {}, in UTF-8", at / 8, at / 8 + length - 1),
            };
            format!("writes {} as output {bytes}", with_character(debugger, value))
        }
    }
}

/// `72 ('H')`, where the value is a character.
fn with_character(debugger: &Debugger, value: u32) -> String {
    let is_text = debugger.machine().rules().io.is_whole_character(value);
    match char::from_u32(value)
        .filter(|&character| is_text && (!character.is_control() || "\n\r\t".contains(character)))
    {
        Some(character) => format!("{value} ({character:?})"),
        None => value.to_string(),
    }
}

fn bit_of(debugger: &Debugger, stream: &str, position: usize) -> String {
    let bit = debugger.bit_order().place(position);
    format!("bit {bit} (worth {}) of {stream} byte {}", 1 << bit, position / 8)
}
