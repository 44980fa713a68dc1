//! One of the two streams, as it is at the present moment.

use ratatui::layout::Rect;

use crate::debugger::Status;
use crate::tui::paint::Theme;
use crate::tui::pane::Scene;
use crate::vm::{Comparison, Side};

#[derive(Clone, Copy)]
pub struct Stream<'a> {
    pub side: Side,
    pub area: Rect,
    pub theme: Theme,
    pub moves_bits: bool,
    pub has_halted: bool,
    /// A last byte can hold bits from the future, beyond `length`.
    pub bytes: &'a [u8],
    pub length: usize,
    /// The bytes that will not change: the whole ones, and at the end a padded one.
    pub finished: &'a [u8],
    /// The next bit to be read or written.
    pub position: usize,
    pub selection: Option<usize>,
    /// For the output: what it should be, and how it compares.
    pub expected: Option<(&'a [u8], Comparison)>,
}

impl<'a> Stream<'a> {
    pub fn new(side: Side, selection: Option<usize>, scene: Scene<'a>) -> Self {
        let debugger = scene.debugger;
        let (streams, now) = (debugger.streams(), &debugger.machine().now);
        let (bits, length, position) = match side {
            Side::Input => (&streams.input.bits, streams.input.bits.len(), now.input_bits),
            Side::Output => (&streams.output, now.output_bits, now.output_bits),
        };
        let has_halted = debugger.status() == Status::Halted;
        // The focused Output pane always shows what `o` would act on.
        let implied = length.checked_sub(1).filter(|_| side == Side::Output && scene.is_focused);
        Self {
            side,
            area: scene.area(),
            theme: scene.look.theme,
            moves_bits: debugger.moves_bits(),
            has_halted,
            bytes: &bits.padded()[..length.div_ceil(8)],
            length,
            finished: &bits.padded()[..if has_halted { length.div_ceil(8) } else { length / 8 }],
            position,
            expected: streams
                .expectation()
                .filter(|_| side == Side::Output)
                .map(|own| own.expected().padded())
                .zip(debugger.comparison()),
            selection: selection.or(implied).filter(|&bit| bit < length),
        }
    }

    /// The byte in which the output first goes wrong.
    pub fn wrong_byte(&self) -> Option<usize> {
        match self.expected?.1 {
            Comparison::Wrong(bit) => Some(bit / 8),
            Comparison::Short => Some(self.length / 8),
            Comparison::Matching | Comparison::Met => None,
        }
    }

    pub fn bit(&self, index: usize) -> Option<bool> {
        (index < self.length).then(|| self.bytes[index / 8] >> (index % 8) & 1 == 1)
    }

    /// The bit that keys act on: the selected one, else the next of input or the last of output.
    pub fn target(&self) -> Option<usize> {
        Some(self.selection.unwrap_or(self.position).min(self.length.checked_sub(1)?))
    }
}
