//! One of the two streams, as it is at the present moment.

use std::borrow::Cow;

use ratatui::layout::Rect;

use crate::lang::BitOrder;
use crate::tui::paint::{Future, Theme};
use crate::tui::pane::Scene;
use crate::vm::{Bits, Comparison, Echo, Side, Stage};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TextLayout {
    #[default]
    Wrapped,
    /// With so many columns out of view on the left.
    Unwrapped(u16),
}

#[derive(Clone)]
pub struct StreamView<'a> {
    pub side: Side,
    pub area: Rect,
    pub theme: Theme,
    pub moves_bits: bool,
    pub order: BitOrder,
    pub has_halted: bool,
    /// Beyond `length`, these are bytes that the run has not got to yet.
    pub bytes: Cow<'a, [u8]>,
    pub length: usize,
    /// The next bit to be read or written.
    pub position: usize,
    pub selection: Option<usize>,
    /// For the output: the typed lines that have been read, and the input that they are in.
    pub echoes: &'a [Echo],
    pub input: &'a Bits,
    pub text_layout: TextLayout,
    /// For the output: what it should be, and how it compares.
    pub expected: Option<(Cow<'a, [u8]>, Comparison)>,
}

impl<'a> StreamView<'a> {
    pub fn new(side: Side, selection: Option<usize>, scene: Scene<'a>) -> Self {
        let debugger = scene.debugger;
        let outlook = match (side, scene.look.future) {
            (Side::Output, Future::WholeOutput) => debugger.furthest_outlook(),
            _ => debugger.outlook(),
        };
        let streams = debugger.streams();
        let now = &outlook.now;
        let (bits, length, position) = match side {
            Side::Input => (&streams.input.bits, streams.input.bits.len(), now.input_bits),
            Side::Output => (&streams.output, now.output_bits, now.output_bits),
        };
        let has_halted = outlook.stage == Stage::Halted;
        // The focused Output pane always shows what `o` would act on.
        let implied = length.checked_sub(1).filter(|_| side == Side::Output && scene.is_focused);
        Self {
            side,
            area: scene.area(),
            theme: scene.look.theme,
            moves_bits: debugger.moves_bits(),
            has_halted,
            order: debugger.bit_order(),
            bytes: bits.bytes(debugger.bit_order()),
            length,
            position,
            expected: streams
                .expectation()
                .filter(|_| side == Side::Output)
                .map(|own| own.expected().bytes(debugger.bit_order()))
                .zip(outlook.comparison),
            echoes: if side == Side::Output { streams.echoes(now) } else { &[] },
            input: &streams.input.bits,
            text_layout: TextLayout::Wrapped,
            selection: selection.or(implied).filter(|&bit| bit < length),
        }
    }

    /// The bytes that will not change: the whole ones, and at the end a padded one.
    pub fn finished(&self) -> &[u8] {
        &self.bytes[..if self.has_halted { self.length.div_ceil(8) } else { self.length / 8 }]
    }

    /// The typed lines that stand just before a byte of the output.
    pub fn typed_before(&self, byte: usize) -> String {
        const LONGEST_LINE: usize = 8 << 12;
        let from = self.echoes.partition_point(|echo| echo.output_bits.div_ceil(8) < byte);
        let own =
            self.echoes[from..].iter().take_while(|echo| echo.output_bits.div_ceil(8) == byte);
        let line = |echo: &Echo| {
            let bits: Bits = self.input.as_slice()[echo.input_bit..]
                .iter()
                .by_vals()
                .take(LONGEST_LINE)
                .collect();
            let text = String::from_utf8_lossy(&bits.bytes(self.order)).into_owned();
            text.split_inclusive('\n').next().unwrap_or_default().to_owned()
        };
        own.map(line).collect()
    }

    /// The byte in which the output first goes wrong.
    pub fn wrong_byte(&self) -> Option<usize> {
        match self.expected.as_ref()?.1 {
            Comparison::Wrong(bit) => Some(bit / 8),
            Comparison::Short => Some(self.length / 8),
            Comparison::Matching | Comparison::Met => None,
        }
    }

    pub fn is_more_expected(&self) -> bool {
        self.expected.as_ref().is_some_and(|(bytes, _)| bytes.len() > self.finished().len())
    }

    pub fn bit(&self, index: usize) -> Option<bool> {
        (index < self.length).then(|| self.bytes[index / 8] >> self.order.place(index) & 1 == 1)
    }

    /// What a byte's bits so far make, under either order.
    pub fn value(&self, byte: usize, order: BitOrder) -> u8 {
        let worth = |bit| u8::from(self.bit(bit) == Some(true)) << order.place(bit);
        (8 * byte..8 * byte + 8).map(worth).sum()
    }

    /// The bit that keys act on: the selected one, else the next of input or the last of output.
    pub fn target(&self) -> Option<usize> {
        Some(self.selection.unwrap_or(self.position).min(self.length.checked_sub(1)?))
    }
}
