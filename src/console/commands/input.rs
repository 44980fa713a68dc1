//! The commands that give the program its input, and say how bits travel.

use crate::console::command::{Command, Completion, Parsed, action};
use crate::console::error::CommandError;
use crate::console::reply::Reply;
use crate::console::syntax::Arguments;
use crate::console::wording;
use crate::debugger::Debugger;
use crate::lang::{BitOrder, IoUnit};
use crate::vm::{Given, InputDecoder, InputFormat, unescape};

pub const INPUT: Command = Command::new("input", "TEXT", "add input, with \\n and \\xNN", input)
    .completes(Completion::Nothing);

pub const INPUT_BITS: Command =
    Command::new("input-bits", "BITS", "add 0s and 1s, in order of travel", |arguments| {
        let (text, span) = arguments.rest("some bits")?;
        let text = text.to_owned();
        action(move |debugger| {
            let bits = InputDecoder::new(InputFormat::Bits, debugger.machine().rules().io)
                .decode(text.as_bytes());
            add(
                debugger,
                bits.map_err(|error| {
                    CommandError::new(span, wording::format_error(error).message)
                })?,
            )
        })
    })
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
            debugger.forget_input().map_err(wording::end_already_seen)?;
            Ok(Reply::note("the unread input is forgotten, and the future with it"))
        })
    });

pub const BIT_ORDER: Command =
    Command::new("bit-order", "[lsb|msb]", "replay with the low or high bit first", bit_order)
        .aliases(&["M"])
        .completes(Completion::Words(&["lsb", "msb"]));

/// With no word, it changes to the other order.
fn bit_order(arguments: &mut Arguments) -> Parsed {
    let wanted = arguments.optional(|arguments| {
        arguments.choice(BitOrder::WORDS.map(|word| word.0), BitOrder::WORDS.map(|word| word.1))
    })?;
    action(move |debugger| {
        let order = wanted.unwrap_or(debugger.bit_order().other());
        debugger.set_bit_order(order).map_err(wording::moves_no_bits)?;
        let notice = match debugger.history().debuggee.is_mirrored_translation() {
            true => wording::TRANSLATION_ASSUMES_LSB.to_owned(),
            false => format!("bytes now travel {}", wording::bit_order(order)),
        };
        Ok(Reply::Started.noted(Some(notice)))
    })
}

fn input(arguments: &mut Arguments) -> Parsed {
    let (text, span) = arguments.rest("some text")?;
    let bytes = unescape(text).map_err(|error| CommandError::at(span, error))?;
    action(move |debugger| {
        let format = InputFormat::usual_for(debugger.program().dialect());
        let bits = InputDecoder::new(format, IoUnit::Bit).decode(&bytes);
        let bits = bits
            .map_err(|error| wording::format_error(error).help("Boolshit's input is 0s and 1s"))?;
        add(debugger, bits)
    })
}

fn add(debugger: &mut Debugger, given: Given) -> Result<Reply, CommandError> {
    debugger.add_input(given).map_err(wording::end_already_seen)?;
    Ok(Reply::note("input added"))
}
