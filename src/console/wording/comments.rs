//! What a program's comments say: its assertions, its statements, and text that names a place.

use crate::debugger::Debugger;
use crate::lang::{Assertions, Pc, Program};
use crate::source::{Diagnostic, Offset, Source};
use crate::vm::{CellIndex, FalseAssertion, grouped};

pub const HASHES_MUTED: &str = "# marks comments here, so dumps are off; the # key turns them on";

pub fn false_assertion(found: FalseAssertion, program: &Program) -> String {
    let position = program.source().position(found.assertion.span().start);
    format!("false assertion at {position}: {}", false_claim(found, program))
}

/// What was claimed, and what is so.
pub fn false_claim(
    FalseAssertion { assertion, pointer, value }: FalseAssertion,
    program: &Program,
) -> String {
    let written: String = program.source().slice(assertion.span()).split_whitespace().collect();
    match assertion.value {
        Some(claimed) if assertion.cell == pointer => {
            format!("{written} says that cell {pointer} holds {claimed}, but it holds {value}")
        }
        _ => format!(
            "{written} says that the pointer is at cell {}, but it is at {}",
            assertion.cell,
            cell_in_file(pointer, program)
        ),
    }
}

fn cell_in_file(cell: CellIndex, program: &Program) -> String {
    match program.cell_names().iter().find(|own| own.cell == cell) {
        Some(own) => format!("cell {cell} ({})", own.name),
        None => format!("cell {cell}"),
    }
}

pub fn assertions(debugger: &Debugger) -> String {
    match (debugger.assertions(), debugger.file_program().written_assertions().len()) {
        (_, 0) => "the file has no assertions; one is a comment such as @3 or @3=5".to_owned(),
        (Assertions::Checked, _) => "a false assertion stops a run".to_owned(),
        (Assertions::Ignored, _) => "assertions are not checked".to_owned(),
    }
}

pub fn unchecked_assertions(debugger: &Debugger) -> Option<String> {
    let count = debugger.program().written_assertions().len() as u64;
    let (plural, them) = if count == 1 { ("", "it") } else { ("s", "them") };
    (count > 0 && debugger.assertions() == Assertions::Ignored).then(|| {
        format!(
            "the file has {} assertion{plural}; the command `assert on` checks {them}",
            grouped(count)
        )
    })
}

/// Words about a command, and after them its label if it has one.
pub fn beside_statement(words: String, pc: Pc, program: &Program) -> String {
    match program.label(pc) {
        Some(statement) => format!("{words}  · {}", statement.text),
        None => words,
    }
}

pub fn no_such_text(text: &str) -> Diagnostic {
    Diagnostic::new(format!("`{text}` is not in the program"))
        .help("the text is taken just as it is, capitals and spaces too")
}

/// `first` and `others` are where the text ends.
pub fn text_repeats(
    text: &str,
    first: Offset,
    mut others: impl Iterator<Item = Offset>,
    source: &Source,
) -> Option<String> {
    let [first, second] = [first, others.next()?].map(|end| source.position(end).line);
    Some(format!(
        "`{text}` occurs {} times; this is the first, on line {first}, and the next is on line {second}",
        grouped(2 + others.count() as u64)
    ))
}
