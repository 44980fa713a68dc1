//! The commands that give the program its input, and that set the bit order: whether Boolfuck reads
//! and writes the low or the high bit of each byte first.
//!
//! Input is typed with escapes such as `\n`, which `unescape_typed_text` turns into bytes. Bits are
//! typed in the order that the program reads them, which the help calls their *order of travel*.
//! Likewise, how bytes *travel* is the bit order.

use crate::console::command::{Command, Completion, ParseResult, action};
use crate::console::error::CommandError;
use crate::console::reply::Reply;
use crate::console::syntax::Arguments;
use crate::console::wording;
use crate::debugger::Debugger;
use crate::lang::{BitOrder, IoUnit};
use crate::vm::{InputDecoder, InputFormat, StreamData, unescape_typed_text};

pub const INPUT: Command = Command::new("input", "TEXT", "add input, with \\n and \\xNN", input)
    .completes(Completion::Nothing);

pub const INPUT_BITS: Command =
    Command::new("input-bits", "BITS", "add 0s and 1s, in order of travel", input_bits)
        .completes(Completion::Nothing);

pub const EOF: Command = Command::new("eof", "", "end the input", |_| {
    action(|debugger| {
        debugger.end_input();
        Ok(Reply::note("the input has ended"))
    })
});

pub const FORGET_INPUT: Command =
    Command::new("forget-input", "", "drop the input that is not yet read", |_| {
        action(|debugger| {
            // This discards the steps after the current one, since they may have read that input.
            debugger.forget_input().map_err(wording::end_already_seen)?;
            Ok(Reply::note("the unread input is forgotten, and the future with it"))
        })
    });

pub const BIT_ORDER: Command =
    Command::new("bit-order", "[lsb|msb]", "replay with the low or high bit first", bit_order)
        .aliases(&["M"])
        .completes(Completion::Words(&["lsb", "msb"]));

/// With no argument, `bit-order` switches to the other order.
fn bit_order(arguments: &mut Arguments) -> ParseResult {
    let chosen = arguments.optional(|arguments| {
        let words = BitOrder::KEYWORDS.map(|(word, _)| word);
        let orders = BitOrder::KEYWORDS.map(|(_, order)| order);
        arguments.choice(words, orders)
    })?;
    action(move |debugger| {
        let order = chosen.unwrap_or(debugger.bit_order().opposite());
        // This also starts a move, which replays the run to the current step.
        debugger.set_bit_order(order).map_err(wording::no_bit_order)?;
        // A translation from Brainfuck is only right with the low bit first. With the high bit
        // first it is *mirrored*: the bits of each byte are reversed.
        let notice = if debugger.history().debuggee.is_mirrored_translation() {
            wording::TRANSLATION_ASSUMES_LSB.to_owned()
        } else {
            format!("bytes now travel {}", wording::bit_order(order))
        };
        Ok(Reply::MoveStarted.with_notice(Some(notice)))
    })
}

fn input(arguments: &mut Arguments) -> ParseResult {
    let (text, span) = arguments.rest_of_line("some text")?;
    let bytes = unescape_typed_text(text).map_err(|error| CommandError::at(span, error))?;
    action(move |debugger| {
        // Boolshit takes 0s and 1s, and `IoUnit::Bit` turns off the check that they make whole
        // bytes. The other languages take the bytes as they are.
        let format = InputFormat::usual_for(debugger.program().dialect());
        let decoded = InputDecoder::new(format, IoUnit::Bit)
            .decode(&bytes)
            .map_err(|error| wording::format_error(error).help("Boolshit's input is 0s and 1s"))?;
        add_input(debugger, decoded)
    })
}

fn input_bits(arguments: &mut Arguments) -> ParseResult {
    let (text, span) = arguments.rest_of_line("some bits")?;
    let text = text.to_owned();
    action(move |debugger| {
        let bits = InputDecoder::new(InputFormat::Bits, debugger.machine().rules().io)
            .decode(text.as_bytes())
            .map_err(|error| CommandError::new(span, wording::format_error(error).message))?;
        add_input(debugger, bits)
    })
}

fn add_input(debugger: &mut Debugger, input: StreamData) -> Result<Reply, CommandError> {
    debugger.add_input(input).map_err(wording::end_already_seen)?;
    Ok(Reply::note("input added"))
}
