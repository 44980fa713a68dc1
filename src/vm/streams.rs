//! What flows in and out of a run.
//!
//! A machine only holds its positions in these logs, so every moment of a run shares them:
//! a replay reads the same input again, and skips output that is already there.

use super::{Bits, Dump, Expectation, Given, Input, Registers, Step};
use crate::lang::{BitOrder, Op};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Input,
    Output,
}

impl Side {
    /// How many of this stream's bits have been read or written at a moment.
    pub fn position(self, moment: &Registers) -> usize {
        match self {
            Self::Input => moment.input_bits,
            Self::Output => moment.output_bits,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DumpPolicy {
    #[default]
    Everything,
    /// `#` is still a step, but dumps nothing.
    SkipHash,
    Nothing,
}

impl DumpPolicy {
    pub fn keeps(self, op: Op) -> bool {
        self == Self::Everything || (self == Self::SkipHash && op != Op::DumpCells)
    }
}

/// Where a typed line starts in the input, and how much output there was when it was read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Echo {
    pub input_bit: usize,
    pub output_bits: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Streams {
    pub input: Input,
    pub output: Bits,
    pub dump_policy: DumpPolicy,
    /// A command that would add to the logs is blocked once they hold this many bytes.
    pub capacity: usize,
    /// The first moment whose next command found the input at its end.
    pub end_seen_at: Option<Step>,
    expectation: Option<Expectation>,
    /// The bits that have been taken off the front of `output`.
    drained_bits: usize,
    has_dropped_input: bool,
    /// Moments just after a write, without those too close together to tell apart on a timeline.
    write_steps: Vec<Step>,
    echoes: Vec<Echo>,
    dumps: Vec<Dump>,
    dump_bytes: usize,
}

impl Streams {
    pub fn new(input: Input) -> Self {
        Self {
            input,
            output: Bits::default(),
            dump_policy: DumpPolicy::default(),
            capacity: usize::MAX,
            end_seen_at: None,
            expectation: None,
            drained_bits: 0,
            has_dropped_input: false,
            write_steps: Vec::new(),
            echoes: Vec::new(),
            dumps: Vec::new(),
            dump_bytes: 0,
        }
    }

    /// Fresh streams for the same run again, which keep no dumps and expect nothing. If the start
    /// of the input has been dropped, they have none, and the replay stops at its first read.
    pub fn for_replay(&self) -> Self {
        let input = if self.has_dropped_input { Input::default() } else { self.input.clone() };
        Self { dump_policy: DumpPolicy::Nothing, ..Self::new(input) }
    }

    pub fn dumps(&self) -> &[Dump] {
        &self.dumps
    }

    /// The echoes of the typed lines that the run has begun to read by a moment.
    pub fn echoes(&self, moment: &Registers) -> &[Echo] {
        &self.echoes[..self.echoes.partition_point(|echo| echo.input_bit < moment.input_bits)]
    }

    /// Takes note of a read of so many bits, which is about to be made.
    pub(super) fn note_read(&mut self, before: &Registers, bits: usize) {
        if self.input.typed_from.is_none() {
            return;
        }
        let unnoted =
            self.echoes.last().map_or(0, |last| last.input_bit + 1).max(before.input_bits);
        let starts =
            (unnoted..before.input_bits + bits).filter(|&bit| self.input.starts_typed_line(bit));
        self.echoes
            .extend(starts.map(|input_bit| Echo { input_bit, output_bits: before.output_bits }));
    }

    pub fn write_steps(&self) -> &[Step] {
        &self.write_steps
    }

    pub fn drained_bits(&self) -> usize {
        self.drained_bits
    }

    pub fn expectation(&self) -> Option<&Expectation> {
        self.expectation.as_ref()
    }

    pub fn expect(&mut self, output: Option<Given>) {
        self.expectation = output.map(|output| Expectation::new(output, self.input.order()));
        self.expectation.iter_mut().for_each(|own| own.check(&self.output, self.drained_bits));
    }

    /// Whatever was given as bytes travels in this order from now on.
    pub fn set_order(&mut self, order: BitOrder) {
        self.input.set_order(order);
        self.expect(self.expectation().map(|old| old.given().clone()));
    }

    /// Makes the log that of a run whose first so many bits were as expected.
    pub fn assume_expected(&mut self, bits: usize) {
        self.output = match &mut self.expectation {
            Some(expectation) => {
                expectation.assume(bits);
                Bits::from(&expectation.expected().padded()[..bits.div_ceil(8)])
            }
            None => Bits::from(&vec![0; bits.div_ceil(8)][..]),
        };
        self.output.truncate(bits);
        self.write_steps.clear();
    }

    /// Takes note of output that has just been added to the log.
    pub(super) fn note_write(&mut self, after: Step) {
        const RESOLUTION: u64 = 1024;
        if self.write_steps.last().is_none_or(|&last| after.since(last) > after.0 / RESOLUTION) {
            self.write_steps.push(after);
        }
        if let Some(expectation) = &mut self.expectation {
            expectation.check(&self.output, self.drained_bits);
        }
    }

    /// Whether the first wrong bit is among these of the log.
    pub(super) fn diverges_in(&self, bits: std::ops::Range<usize>) -> bool {
        let first_wrong = self.expectation.as_ref().and_then(Expectation::first_wrong);
        first_wrong
            .and_then(|bit| bit.checked_sub(self.drained_bits))
            .is_some_and(|bit| bits.contains(&bit))
    }

    pub(super) fn is_full(&self) -> bool {
        self.output.len() / 8 + self.dump_bytes >= self.capacity
    }

    pub(super) fn push_dump(&mut self, dump: Dump) {
        self.dump_bytes += dump.memory();
        self.dumps.push(dump);
    }

    /// Forgets what the run did after a moment, because that future will not happen now.
    pub fn forget_after(&mut self, moment: &Registers) {
        self.output.truncate(moment.output_bits);
        self.expectation.iter_mut().for_each(|own| own.truncate(moment.output_bits));
        self.write_steps.retain(|&step| step <= moment.step);
        self.echoes.truncate(self.echoes(moment).len());
        let forgotten = self.dumps.drain(moment.dumps..);
        self.dump_bytes -= forgotten.map(|dump| dump.memory()).sum::<usize>();
        self.end_seen_at = self.end_seen_at.filter(|&seen| seen < moment.step);
    }

    /// For a run that never goes back: hands over finished output and dumps, and drops the
    /// input that has been read, so that memory stays flat. A short input stays, as does any with
    /// an expectation, because explaining a failure takes replays.
    pub fn drain(&mut self, moment: &mut Registers) -> (Vec<u8>, Vec<Dump>) {
        const KEPT_INPUT_BITS: usize = 8 << 16;
        let output = self.output.whole_bytes().to_vec();
        self.output.drop_leading_bytes(output.len());
        moment.output_bits -= 8 * output.len();
        self.drained_bits += 8 * output.len();
        // Dropping shifts what is left, so wait until that is the smaller part.
        let is_mostly_read = moment.input_bits > self.input.bits.len() / 2;
        if is_mostly_read && moment.input_bits > KEPT_INPUT_BITS && self.expectation.is_none() {
            self.has_dropped_input = true;
            self.input.drop_leading_bytes(moment.input_bits / 8);
            moment.input_bits %= 8;
        }
        moment.dumps = 0;
        self.dump_bytes = 0;
        (output, std::mem::take(&mut self.dumps))
    }
}
