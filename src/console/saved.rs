//! A session as the commands that would set it up again.

use super::script::{Version, first_lines};
use super::wording;
use crate::debugger::{Debugger, DumpStops, UserEdit};
use crate::lang::Dialect;
use crate::vm::{Given, Step};

/// Of bytes or of bits.
const MOST_PER_LINE: usize = 64;

pub fn stops(debugger: &Debugger) -> String {
    text([opening(Version::One, debugger), stop_lines(debugger)].concat())
}

pub fn everything(debugger: &Debugger) -> String {
    let afresh =
        ["undisplay", "delete", "restart", "forget-edits", "forget-input"].map(str::to_owned);
    text([opening(Version::Two, debugger), afresh.into(), commands_to_restore(debugger)].concat())
}

/// They start from a fresh session with no input. Stops come after the moves, which pass them
/// anyway, and displays after the last move.
pub fn commands_to_restore(debugger: &Debugger) -> Vec<String> {
    let mut lines = Vec::new();
    if debugger.program().dialect() == Dialect::Boolfuck {
        lines.push(format!("bit-order {}", debugger.bit_order().word()));
    }
    lines.extend(input_lines(debugger));
    lines.extend(debugger.streams().expectation().map(|own| match own.given() {
        Given::Bytes(bytes) if !bytes.is_empty() => format!("expect {}", escaped(bytes)),
        given => {
            format!("expect-bits {}", given.travelling(debugger.bit_order())).trim_end().to_owned()
        }
    }));
    // The other bit order can end a run before it gets to an edit.
    let is_reached =
        |edit: &&(Step, UserEdit)| debugger.history().end().is_none_or(|end| edit.0 <= end);
    for (step, edit) in debugger.history().edits().iter().filter(is_reached) {
        lines.extend([format!("goto {step}"), edit_command(*edit)]);
    }
    lines.push(format!("goto {}", debugger.machine().now.step));
    lines.extend(debugger.marks().iter().map(|(name, step)| format!("mark {name} {step}")));
    lines.extend(stop_lines(debugger));
    let labels = debugger.labels().own_only();
    lines.extend(debugger.displays().iter().map(|expr| format!("display {}", expr.text(&labels))));
    lines
}

pub fn edit_command(edit: UserEdit) -> String {
    match edit {
        UserEdit::Cell(cell, value) => format!("set cell {cell} = {value}"),
        UserEdit::Pointer(cell) => format!("set pointer = {cell}"),
    }
}

fn text(lines: Vec<String>) -> String {
    lines.join("\n") + "\n"
}

fn opening(version: Version, debugger: &Debugger) -> Vec<String> {
    let debuggee = &debugger.history().debuggee;
    let name = wording::shell_word(debuggee.as_in_file().0.source().name());
    first_lines(version, &name, &wording::options_given(debuggee)).into()
}

fn stop_lines(debugger: &Debugger) -> Vec<String> {
    let last = if debugger.labels().cell("last").is_some() { "$last" } else { "last" };
    // The file's names may be others by the time that this is opened.
    let stops = debugger.stops();
    let labels = debugger.labels().own_only();
    let mut lines: Vec<String> = wording::label_commands(&labels);
    for point in &stops.points {
        lines.push(wording::stop_command_with(&labels, point, debugger));
        lines.extend((!point.is_enabled).then(|| format!("disable {last}")));
        lines.extend(
            (point.hits_to_ignore > 0).then(|| format!("ignore {last} {}", point.hits_to_ignore)),
        );
    }
    lines.extend(debugger.has_unmuted_hashes().then(|| "dumps on".to_owned()));
    let is_off = stops.at_dumps == DumpStops::Off && !debugger.are_hashes_muted();
    lines.extend(is_off.then(|| "dumps off".to_owned()));
    lines
}

fn input_lines(debugger: &Debugger) -> Vec<String> {
    let input = &debugger.streams().input;
    let lines_of = |piece: &Given| -> Vec<String> {
        match piece {
            // Boolshit's `input` takes 0s and 1s.
            Given::Bytes(bytes) if !debugger.program().is_boolshit() => bytes
                .chunks(MOST_PER_LINE)
                .map(|bytes| format!("input {}", escaped(bytes)))
                .collect(),
            _ => {
                let digits = piece.travelling(debugger.bit_order()).to_string().into_bytes();
                digits
                    .chunks(MOST_PER_LINE)
                    .map(|bits| format!("input-bits {}", escaped(bits)))
                    .collect()
            }
        }
    };
    let mut lines: Vec<String> = input.pieces().iter().flat_map(lines_of).collect();
    lines.extend(input.ended.then(|| "eof".to_owned()));
    lines
}

/// In ASCII, and with no space at the end, so that mail and editors leave it alone.
fn escaped(bytes: &[u8]) -> String {
    let text = bytes.escape_ascii().to_string();
    text.strip_suffix(' ').map(|start| format!(r"{start}\x20")).unwrap_or(text)
}
