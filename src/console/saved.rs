//! A session as the commands that would set it up again.

use super::script::{Version, header};
use super::wording;
use crate::debugger::{Debugger, DumpStops, Edit};
use crate::lang::{BitOrder, Dialect};
use crate::source::visible;
use crate::vm::Bits;

const BYTES_PER_LINE: usize = 64;

pub fn stops(debugger: &Debugger) -> String {
    text([vec![header(Version::One)], stop_lines(debugger)].concat())
}

/// Stops come after the moves, which pass them anyway, and displays after the last move.
pub fn everything(debugger: &Debugger) -> String {
    let mut lines = vec![header(Version::Two), how_to_open(debugger)];
    lines.extend(
        ["undisplay", "delete", "restart", "forget-edits", "forget-input"].map(str::to_owned),
    );
    if debugger.program().dialect() == Dialect::Boolfuck {
        let word = BitOrder::WORDS.iter().find(|word| word.1 == debugger.bit_order());
        lines.extend(word.map(|word| format!("bit-order {}", word.0)));
    }
    lines.extend(input_lines(debugger));
    let expected =
        debugger.streams().expectation().map(|own| own.expected().bytes(debugger.bit_order()));
    lines.extend(expected.map(|bytes| format!("expect {}", escaped(&bytes))));
    for (step, edit) in debugger.history().edits() {
        lines.extend([format!("goto {step}"), edit_command(*edit)]);
    }
    lines.push(format!("goto {}", debugger.machine().now.step));
    lines.extend(debugger.marks().iter().map(|(name, step)| format!("mark {name} {step}")));
    lines.extend(stop_lines(debugger));
    lines.extend(
        debugger.displays().iter().map(|expr| format!("display {}", expr.text(debugger.labels()))),
    );
    text(lines)
}

pub fn edit_command(edit: Edit) -> String {
    match edit {
        Edit::Cell(cell, value) => format!("set cell {cell} = {value}"),
        Edit::Pointer(cell) => format!("set pointer = {cell}"),
    }
}

fn text(lines: Vec<String>) -> String {
    lines.join("\n") + "\n"
}

/// A script cannot choose the program or its rules, so a comment names them.
fn how_to_open(debugger: &Debugger) -> String {
    let (program, rules) = debugger.history().debuggee.as_in_file();
    let mut words = vec![visible(program.source().name())];
    words.extend(wording::options_for(&rules, program.dialect()));
    words.extend(
        debugger.original().map(|_| format!("--as {}", debugger.program().dialect().keyword())),
    );
    format!("# open with: bfdbg {} --script THIS-FILE", words.join(" "))
}

fn stop_lines(debugger: &Debugger) -> Vec<String> {
    let stops = debugger.stops();
    let mut lines: Vec<String> = wording::label_commands(debugger.labels()).collect();
    for point in &stops.points {
        lines.push(wording::stop_command(point, debugger));
        lines.extend((!point.is_enabled).then(|| "disable last".to_owned()));
        lines.extend(
            (point.hits_to_ignore > 0).then(|| format!("ignore last {}", point.hits_to_ignore)),
        );
    }
    lines.extend((stops.at_dumps == DumpStops::Off).then(|| "dumps off".to_owned()));
    lines
}

fn input_lines(debugger: &Debugger) -> Vec<String> {
    let input = &debugger.streams().input;
    let as_bytes = if debugger.has_answer() { 0 } else { input.bits.len() / 8 };
    let bytes = input.bits.bytes(debugger.bit_order());
    let mut lines: Vec<String> = bytes[..as_bytes]
        .chunks(BYTES_PER_LINE)
        .map(|bytes| format!("input {}", escaped(bytes)))
        .collect();
    let rest: Bits = input.bits.as_slice()[8 * as_bytes..].iter().by_vals().collect();
    lines.extend((!rest.is_empty()).then(|| format!("input-bits {rest}")));
    lines.extend(input.ended.then(|| "eof".to_owned()));
    lines
}

/// In ASCII, and with no space at the end, so that mail and editors leave it alone.
fn escaped(bytes: &[u8]) -> String {
    let text = bytes.escape_ascii().to_string();
    text.strip_suffix(' ').map(|start| format!(r"{start}\x20")).unwrap_or(text)
}
