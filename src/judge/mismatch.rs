//! Where an output first differs from the expected one, and the usual reasons that are no slip.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use encoding_rs::{UTF_16BE, UTF_16LE};

use super::diagnosis::Difference;
use super::pattern::Pattern;
use crate::engine::{Budget, Engine, EngineKind, Traps};
use crate::host::clock::Instant;
use crate::lang::{BitOrder, IoUnit, Program, Rules};
use crate::vm::{Bits, Comparison, DumpPolicy, Machine, Stage, Step, Streams};

/// To tell the causes apart, the run goes on unseen until it is this many bytes longer than the
/// expected output, or for this long.
const BYTES_AFTER: usize = 256;
const TIME_AFTER: Duration = Duration::from_millis(50);

pub struct Mismatch {
    expected: Bits,
    bit: usize,
    /// The output from the byte of that bit on, as far as it is known.
    actual: Bits,
    /// Whether the program ends there.
    is_whole: bool,
    /// Whether the user had a bit order to get wrong.
    is_order_in_play: bool,
    rules: Rules,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    MissingLastNewline,
    ExtraLastNewline,
    /// The expected text has CR LF where the output has LF.
    ExpectedCrLf,
    WroteCrLf,
    /// The expected text has a backslash and an n where the output has a newline.
    LiteralEscape,
    ExpectedByteOrderMark,
    ExpectedUtf16,
    /// The two differ only in spaces and blank lines at their ends.
    TrailingBlanks,
    /// The first line that differs does so only in spaces at its end.
    TrailingSpaces,
    MirroredBits,
}

impl Mismatch {
    /// For a run whose output has gone wrong, or has ended too soon.
    pub fn of(
        program: &Arc<Program>,
        machine: &Machine,
        streams: &Streams,
        kind: EngineKind,
    ) -> Option<Self> {
        let expectation = streams.expectation()?;
        let dropped = streams.drained_bits();
        let written = dropped + machine.now.output_bits;
        let stage = if machine.now.pc == program.end() { Stage::Halted } else { Stage::Unfinished };
        let bit = match expectation.compare(written, stage) {
            Comparison::Matching | Comparison::Met => return None,
            Comparison::Wrong(bit) => bit,
            Comparison::Short => written,
        };
        let mut machine = machine.clone();
        let mut ahead = Streams::new(streams.input.clone());
        ahead.output = streams.output.clone();
        ahead.output.truncate(machine.now.output_bits);
        ahead.capacity = ahead.output.len() / 8
            + expectation.expected().len().saturating_sub(written) / 8
            + BYTES_AFTER;
        ahead.dump_policy = DumpPolicy::Nothing;
        let budget = Budget { until: Step::NEVER, deadline: Some(Instant::now() + TIME_AFTER) };
        Engine::new(Arc::clone(program), kind).advance(
            &mut machine,
            &mut ahead,
            budget,
            &Traps::default(),
        );
        ahead.output.drop_leading_bytes((bit - dropped) / 8);
        let rules = *machine.rules();
        // A translation is made for the low bit first.
        let is_order_in_play = rules.io == IoUnit::Bit
            && (!program.is_translation() || rules.bit_order == BitOrder::HighFirst);
        Some(Self {
            expected: expectation.expected().clone(),
            bit,
            actual: ahead.output,
            is_whole: machine.now.pc == program.end(),
            is_order_in_play,
            rules,
        })
    }

    pub fn difference(&self) -> Difference {
        let byte = |bits: &Bits, bit: usize| {
            bits.get(bit).map(|_| self.rules.bit_order.arrange(bits.padded()[bit / 8]))
        };
        Difference {
            bit: self.bit,
            expected: byte(&self.expected, self.bit),
            actual: byte(&self.actual, self.bit % 8),
            expected_bytes: self.expected.len().div_ceil(8),
        }
    }

    pub fn pattern(&self) -> Option<Pattern> {
        let [expected, rest] =
            [&self.expected, &self.actual].map(|bits| bits.bytes(self.rules.bit_order));
        let actual = [&expected[..expected.len().min(self.bit / 8)], &rest].concat();
        Pattern::of(&expected, &actual).filter(|_| self.is_whole)
    }

    pub fn cause(&self) -> Option<Cause> {
        let [whole, actual] =
            [&self.expected, &self.actual].map(|bits| bits.bytes(self.rules.bit_order));
        let at = self.bit / 8;
        let is_whole = self.is_whole;
        let expected = whole.get(at..).unwrap_or_default();
        let is_blank = |text: &[u8]| text.iter().all(|byte| b" \t\r\n".contains(byte));
        Some(match (expected, &*actual) {
            _ if at <= 1 && is_utf16(&whole, &actual) => Cause::ExpectedUtf16,
            ([0xef, 0xbb, 0xbf, ..], _) if at == 0 => Cause::ExpectedByteOrderMark,
            (b"\n" | b"\r\n", []) if is_whole => Cause::MissingLastNewline,
            ([], b"\n" | b"\r\n") if is_whole => Cause::ExtraLastNewline,
            ([b'\r', b'\n', ..], [b'\n', ..]) => Cause::ExpectedCrLf,
            ([b'\n', ..], [b'\r', b'\n', ..]) => Cause::WroteCrLf,
            ([b'\\', b'n', ..], [b'\n', ..]) | (br"\n", []) => Cause::LiteralEscape,
            ([], rest) | (rest, []) if is_whole && is_blank(rest) => Cause::TrailingBlanks,
            ([end @ (b'\r' | b'\n'), ..], other) | (other, [end @ (b'\r' | b'\n'), ..])
                if other.iter().find(|byte| !b" \t".contains(byte)) == Some(end) =>
            {
                Cause::TrailingSpaces
            }
            _ if self.is_mirrored(&whole, &actual) => Cause::MirroredBits,
            _ => return None,
        })
    }

    /// Whether the output is all that is `expected`, with each byte's bits reversed. `actual` starts
    /// at the first wrong byte.
    fn is_mirrored(&self, expected: &[u8], actual: &[u8]) -> bool {
        const BYTES_COMPARED: usize = 8;
        let (right, rest) = expected.split_at(expected.len().min(self.bit / 8));
        let mut mirrored = BTreeSet::new();
        for (&wanted, &written) in rest.iter().zip(actual).take(BYTES_COMPARED) {
            if wanted.reverse_bits() != written {
                return false;
            }
            if wanted != written {
                mirrored.insert(wanted);
            }
        }
        // A wrong constant can mirror one byte by chance, as F is b backwards.
        let enough = if self.is_order_in_play { 1 } else { 2 };
        mirrored.len() >= enough && right.iter().all(|&byte| byte.reverse_bits() == byte)
    }
}

/// It is ASCII text with a zero beside each character, or has a byte-order mark and then starts as
/// the output does.
fn is_utf16(expected: &[u8], output: &[u8]) -> bool {
    [UTF_16LE, UTF_16BE].into_iter().any(|encoding| {
        let (text, is_malformed) = encoding.decode_without_bom_handling(expected);
        let marked = text.strip_prefix('\u{feff}');
        let is_plain = |byte: u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
        let is_ascii = text.chars().count() > 1 && marked.unwrap_or(&text).bytes().all(is_plain);
        !is_malformed
            && (is_ascii || marked.is_some_and(|text| text.as_bytes().first() == output.first()))
    })
}
