//! How a run has failed, and what is known of why.

use std::ops::Range;

use super::comments::false_assertion;
use super::options::end_of_input;
use super::refusals::way_out;
use super::warnings::{punctuation_that_reads, warnings_in_brief};
use crate::judge::{Cause, Diagnosis, Difference, Pattern, Runaway, SuspectCode, Verdict};
use crate::lang::{IoUnit, LoopId, Program, Rules, TapeShape};
use crate::vm::{Comparison, grouped};

pub fn comparison(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Matching => "matching",
        Comparison::Wrong(_) => "wrong",
        Comparison::Short => "short",
        Comparison::Met => "met",
    }
}

/// The words are promised to scripts.
pub fn verdict(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Pass => "pass",
        Verdict::Wrong | Verdict::FalseAssertion(_) => "wrong",
        Verdict::Short => "short",
        Verdict::Fault(_) => "fault",
        Verdict::StepLimit | Verdict::TimeLimit | Verdict::Endless(_) => "limit",
    }
}

/// What went wrong first.
pub fn symptom(diagnosis: &Diagnosis, program: &Program) -> String {
    let step = diagnosis.moment.step;
    match (diagnosis.verdict, diagnosis.difference) {
        (Verdict::Wrong | Verdict::Short, Some(own)) => difference(own, &diagnosis.rules),
        (Verdict::FalseAssertion(found), _) => false_assertion(found, program),
        (Verdict::Fault(fault), _) => format!("fault at step {step}: {fault}"),
        (Verdict::StepLimit, _) => format!("stopped at the limit of {step} steps"),
        (Verdict::TimeLimit, _) => format!("the time ran out at step {step}"),
        (Verdict::Endless(id), _) => endless_loop(id, program, &diagnosis.rules),
        (Verdict::Pass | Verdict::Wrong | Verdict::Short, _) => format!("ended after {step} steps"),
    }
}

pub fn endless_loop(id: LoopId, program: &Program, rules: &Rules) -> String {
    match program
        .turn_shift(id)
        .filter(|&drift| drift != 0 && !matches!(rules.tape, TapeShape::Ring(_)))
    {
        Some(drift) => format!(
            "{} runs off the tape: it drifts {} on each turn",
            the_loop(id, program),
            distance(drift)
        ),
        None => format!("{} is proved endless, and writes nothing more", the_loop(id, program)),
    }
}

/// What the run itself shows of the cause, most telling first.
pub fn findings_of(diagnosis: &Diagnosis, program: &Program) -> Vec<String> {
    let Diagnosis { verdict, rules, cause, pattern, runaway, .. } = diagnosis;
    let output = cause
        .map(|cause| usual_cause(cause, rules).to_owned())
        .or(pattern.as_ref().map(whole_output));
    let way_out =
        if let Verdict::Fault(fault) = *verdict { Some(way_out(fault).to_owned()) } else { None };
    let runaway = runaway.map(|runaway| runaway_loop(runaway, program));
    let endless = diagnosis.endless_loop.map(|id| endless_loop(id, program, rules));
    [output, runaway, endless, way_out].into_iter().flatten().collect()
}

/// Those findings, and what other rules and the program's text add. `in_file` is the program
/// before any translation.
pub fn advice(diagnosis: &Diagnosis, program: &Program, in_file: &Program) -> Vec<String> {
    let other_rules = believable_rules(diagnosis);
    let is_explained = diagnosis.cause.is_some()
        || diagnosis.runaway.is_some()
        || diagnosis.endless_loop.is_some()
        || matches!(diagnosis.verdict, Verdict::Endless(_))
        || other_rules.is_some();
    let SuspectCode { warnings, drifting_loop } = &diagnosis.suspect_code;
    let mut advice = Vec::new();
    advice.extend(other_rules.map(|other| right_under(&other, &diagnosis.rules)));
    advice.extend(findings_of(diagnosis, program));
    advice.extend(warnings_in_brief(warnings, in_file));
    if !is_explained && let Some((id, drift)) = *drifting_loop {
        let the_loop = the_loop(id, in_file);
        let drift = distance(drift);
        advice.push(format!("{the_loop} is the only one that drifts: {drift} on each turn"));
    }
    advice
}

/// What is worth knowing even beside a repair, because the program may not be at fault.
pub fn without_an_edit(diagnosis: &Diagnosis) -> Vec<String> {
    let other_rules = believable_rules(diagnosis)
        .map(|other| format!("no edit is needed: {}", right_under(&other, &diagnosis.rules)));
    other_rules
        .into_iter()
        .chain(diagnosis.cause.map(|cause| usual_cause(cause, &diagnosis.rules).to_owned()))
        .collect()
}

/// A `,` in a comment reads past the end of the input, which another --eof would only hide.
pub fn believable_rules(diagnosis: &Diagnosis) -> Option<Rules> {
    diagnosis.other_rules.filter(|other| {
        other.end_of_input == diagnosis.rules.end_of_input
            || punctuation_that_reads(&diagnosis.suspect_code.warnings).is_none()
    })
}

fn difference(
    Difference { bit, expected, actual, expected_bytes }: Difference,
    rules: &Rules,
) -> String {
    let index = bit / 8;
    let place = rules.bit_order.place(bit);
    match (expected, actual, rules.io) {
        (Some(whole), Some(_), IoUnit::Bit) => {
            let wanted = whole >> place & 1;
            format!(
                "bit {place} of output byte {index} is {}, but {wanted} is expected, for {}",
                1 - wanted,
                byte(whole)
            )
        }
        (Some(wanted), Some(written), _) => {
            format!("output byte {index} is {}, but {} is expected", byte(written), byte(wanted))
        }
        (None, _, IoUnit::Bit) => {
            format!("bit {place} of output byte {index} is more than is expected")
        }
        (None, written, _) => {
            format!(
                "output byte {index} is {}, but no more is expected",
                byte(written.unwrap_or(0))
            )
        }
        (Some(wanted), None, _) => {
            format!(
                "the output ends too soon: byte {index}, of {expected_bytes}, is expected to be {}",
                byte(wanted)
            )
        }
    }
}

fn usual_cause(cause: Cause, rules: &Rules) -> &'static str {
    match cause {
        Cause::MissingLastNewline => "only the last newline is missing",
        Cause::ExtraLastNewline => "the only extra is a last newline",
        Cause::ExpectedCrLf => "the expected text has CRLF line ends, and the program writes LF",
        Cause::WroteCrLf => "the program writes CRLF line ends, and the expected text has LF",
        Cause::LiteralEscape => r"--expect takes \n as two characters; give a real newline",
        Cause::ExpectedByteOrderMark => {
            "the expected text starts with a byte-order mark; save it as UTF-8 without one"
        }
        Cause::ExpectedUtf16 => "the expected text is in UTF-16; save it as UTF-8",
        Cause::TrailingBlanks => "only trailing spaces or blank lines at the end differ",
        Cause::TrailingSpaces => "that line differs only in its trailing spaces",
        Cause::MirroredBits if rules.io == IoUnit::Bit => {
            "its bits are mirrored: it writes them in the other order, which --bit-order can choose"
        }
        Cause::MirroredBits => "its bits are mirrored: the program writes them in the other order",
    }
}

fn whole_output(pattern: &Pattern) -> String {
    let bytes = |range: &Range<usize>| match (range.start, range.len()) {
        (0, 1) => "the first byte is".to_owned(),
        (0, count) => format!("the first {count} bytes are"),
        (at, 1) => format!("byte {at} is"),
        (at, _) => format!("bytes {at} to {} are", range.end - 1),
    };
    let off =
        |excess: i16| format!("{} too {}", excess.abs(), if excess > 0 { "high" } else { "low" });
    match *pattern {
        Pattern::Missing(ref range) => format!("only {} missing", bytes(range)),
        Pattern::Extra(ref range) => format!("only {} extra", bytes(range)),
        Pattern::OneByteOff(excess) => format!("only that byte is wrong: it is {}", off(excess)),
        Pattern::BytesOff(excess) => format!("each wrong byte is {}", off(excess)),
        Pattern::DigitsAsNumbers => {
            "each digit is 48 too low: '0' is 48, so add that before writing a number".to_owned()
        }
        Pattern::NumberAsByte { number, byte: written } => {
            format!(
                "{number} was written as one byte, {}; each of its digits needs a byte",
                byte(written)
            )
        }
        Pattern::Reversed => "the output is the expected one backwards".to_owned(),
    }
}

fn runaway_loop(Runaway { id, drift, turns }: Runaway, program: &Program) -> String {
    let about = if program.turn_shift(id).is_some() { "" } else { "about " };
    format!(
        "{} runs off the tape on turn {}: it drifts {about}{} on each",
        the_loop(id, program),
        grouped(turns),
        distance(drift)
    )
}

fn the_loop(id: LoopId, program: &Program) -> String {
    format!("the loop at {}", program.position(program.loop_at(id).open))
}

/// `2 cells left`
pub fn distance(cells: i64) -> String {
    let plural = if cells.abs() == 1 { "" } else { "s" };
    let way = if cells < 0 { "left" } else { "right" };
    format!("{} cell{plural} {way}", cells.abs())
}

/// `'A' (0x41)`, or just the number.
fn byte(value: u8) -> String {
    match char::from(value) {
        character @ (' '..='~' | '\n' | '\r' | '\t') => format!("{character:?} ({value:#04x})"),
        _ => format!("{value:#04x}"),
    }
}

fn right_under(other: &Rules, given: &Rules) -> String {
    let width =
        (other.width != given.width).then(|| format!(" --cell-bits {}", other.width.bits()));
    let ending = (other.end_of_input != given.end_of_input)
        .then(|| format!(" --eof {}", end_of_input(other.end_of_input)));
    format!("the output is right with{}{}", width.unwrap_or_default(), ending.unwrap_or_default())
}
