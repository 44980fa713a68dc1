//! Error messages for things that could not be done, each with help on what to do instead.

use crate::debugger::{
    EndAlreadySeen, EvalFailure, HasNoBitOrder, MoveError, PipeError, StreamPart,
};
use crate::lang::{IoUnit, Program};
use crate::source::{Diagnostic, Position};
use crate::vm::{Fault, FormatError, InputFormat, StreamKind};

pub fn move_error(error: MoveError) -> Diagnostic {
    match error {
        MoveError::OutsideLoops => Diagnostic::new("not inside a loop").help("step into one first"),
        MoveError::NotATranslation => Diagnostic::new("this program is not a translation")
            .help("open a Brainfuck file with --as boolfuck"),
        MoveError::Unreached { stream: stream_kind, part, known: count_so_far } => {
            let (byte_or_bit, index) = match part {
                StreamPart::Byte(index) => ("byte", index),
                StreamPart::Bit(index) => ("bit", index),
            };
            let (stream, verb, if_empty) = match stream_kind {
                StreamKind::Input => ("input", "read", "nothing has been read yet"),
                StreamKind::Output => ("output", "written", "there is no output yet"),
            };
            let help = match count_so_far {
                0 => format!("{if_empty}; run on first"),
                _ => format!("so far the run has {verb} {byte_or_bit}s 0 to {}", count_so_far - 1),
            };
            Diagnostic::new(format!("{stream} {byte_or_bit} {index} has not been {verb}"))
                .help(help)
        }
    }
}

/// The error for a position that is past the program's last command.
pub fn no_command_from(position: Position, program: &Program) -> Diagnostic {
    let help = match program.end().previous() {
        Some(last) => format!("the last one is at {}", program.position(last)),
        None => "the program has none at all".to_owned(),
    };
    Diagnostic::new(format!("there is no command at or after {position}")).help(help)
}

pub fn nothing_expected() -> Diagnostic {
    Diagnostic::new("no output is expected yet")
        .help("say what it should be, with `expect TEXT` or --expect-file")
}

pub fn no_output_to_expect() -> Diagnostic {
    Diagnostic::new("a Boolshit program has no output to expect")
        .help("`bfdbg run` prints its answer")
}

pub fn no_file_to_edit() -> Diagnostic {
    Diagnostic::new("this program did not come from a file")
        .help("E edits it here, and Ctrl-S then saves it")
}

/// Why an expression has no value.
pub fn eval_failure(failure: EvalFailure) -> &'static str {
    match failure {
        EvalFailure::DivisionByZero => "division by zero",
        EvalFailure::ShiftOutOfRange => "a shift must be by 0 to 63 bits",
        EvalFailure::Overflow => "the result does not fit in 64 bits",
    }
}

/// The error for setting the bit order in a language that reads and writes whole bytes.
pub fn no_bit_order(HasNoBitOrder(dialect): HasNoBitOrder) -> Diagnostic {
    Diagnostic::new(format!(
        "{dialect} has no bit order: only Boolfuck reads and writes single bits"
    ))
    .help("--as boolfuck shows a Brainfuck program as bits")
}

/// The error for changing the input after the program has read to its end.
pub fn end_already_seen(EndAlreadySeen(step): EndAlreadySeen) -> Diagnostic {
    Diagnostic::new("the program has already seen the end of its input")
        .help(format!("`goto {step}` first, to just before that read"))
}

/// The error for input that is not valid in its format: hex, decimal or bits.
pub fn format_error(error: FormatError) -> Diagnostic {
    match error {
        FormatError::UnexpectedCharacter { character, position, format } => {
            let digits = match format {
                InputFormat::Hex => "0-9, a-f",
                InputFormat::Decimal => "0-9",
                _ => "0, 1",
            };
            Diagnostic::new(format!(
                "the input has {character:?} as its character {position}, which is not {format}"
            ))
            .help(format!("use only {digits} and white space, or another --input-format"))
        }
        FormatError::OddHexDigits => Diagnostic::new("the hex input has an odd number of digits")
            .help("write every byte as two digits, such as 0a"),
        FormatError::PrefixWithoutDigits => {
            Diagnostic::new(r"the hex input has a 0x or \x with no digits")
                .help("write a byte as 0x0a, for example")
        }
        FormatError::NumberTooLarge(IoUnit::Character) => {
            Diagnostic::new("the decimal input has a number that is no character")
                .help("give Unicode code points")
        }
        FormatError::NumberTooLarge(_) => {
            Diagnostic::new("the decimal input has a number above 255")
                .help("each number is one byte; put spaces between them")
        }
        FormatError::PartialByte { bits } => Diagnostic::new(format!(
            "the input has {bits} bits, but this program reads whole bytes"
        ))
        .help("give eight bits for every byte"),
    }
}

/// As [`format_error`], but for the expected output.
pub fn expected_format_error(error: FormatError) -> Diagnostic {
    let Diagnostic { message, help, .. } = format_error(error);
    let message = message.replace("input", "expected output").replace("reads", "writes");
    Diagnostic::new(message)
        .help(help.unwrap_or_default().replace("--input-format", "--expect-format"))
}

/// The error for input that failed while it was being read from a pipe or a file.
pub fn pipe_error(error: PipeError) -> Diagnostic {
    match error {
        PipeError::Format(error) => format_error(error),
        PipeError::TooLong { kept_mib } => {
            Diagnostic::new(format!("the input is longer than the {kept_mib} MiB that can be kept"))
                .help("give less of it, or use `bfdbg run`, which keeps only what is unread")
        }
        PipeError::Unreadable(cause) => Diagnostic::new(format!("cannot read the input: {cause}"))
            .help("check what it comes from"),
    }
}

/// What the user can do about a fault (a runtime error), such as `--tape-size gives it more cells`.
pub fn fault_advice(fault: Fault) -> &'static str {
    match fault {
        Fault::OutsideTape { cell, .. } if cell.0 < 0 => "the pointer went too far left",
        Fault::OutsideTape { .. } => "--tape-size gives it more cells",
        Fault::LeftOfStart => "a Boolshit tape only grows to the right",
        Fault::OutOfMemory(_) if usize::BITS < 64 => {
            "if this is no runaway loop, it needs a 64-bit system"
        }
        Fault::TapeLimit { .. } if usize::BITS < 64 => {
            "if this is no runaway loop, raise --tape-limit, which past its default needs a 64-bit system"
        }
        Fault::TapeLimit { .. } => "if this is no runaway loop, raise --tape-limit",
        Fault::OutOfMemory(_) => "a lower --tape-limit stops a runaway sooner",
        Fault::NegativeShift(_) => "move the pointer back to 0 or beyond first",
        Fault::PointerOverflow(_) => "look for a loop that keeps doubling it",
        Fault::Overflow { .. } => "without --no-wrap, it wraps round",
        Fault::EndOfInput => "give more input, or choose another --eof",
        Fault::NotUtf8(_) => "give the input as UTF-8",
        Fault::NotANumber(_) => "give digits with white space between numbers",
        // The number is the cell width in bits, and 32 is the widest.
        Fault::TooLarge(32) => "give a smaller value",
        Fault::TooLarge(_) => "give a smaller value, or raise --cell-bits",
    }
}
