//! All that a run shows of why it failed.

use std::sync::Arc;

use super::mismatch::{Cause, Mismatch};
use super::pattern::Pattern;
use super::suspect_code::SuspectCode;
use super::verdict::Verdict;
use crate::engine::EngineKind;
use crate::lang::{LoopId, Program, Rules, WarningKind};
use crate::vm::{Fault, Machine, Registers, Streams};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnosis {
    pub verdict: Verdict,
    /// The moment of the verdict.
    pub moment: Registers,
    pub rules: Rules,
    pub difference: Option<Difference>,
    pub cause: Option<Cause>,
    pub pattern: Option<Pattern>,
    pub runaway: Option<Runaway>,
    /// For a run that was stopped at a limit: the loop that it would never have left.
    pub endless_loop: Option<LoopId>,
    /// Rules under which the program is right as it is. Finding them is a search of its own.
    pub other_rules: Option<Rules>,
    /// In the program as its file has it. Finding it takes a run that counts turns.
    pub suspect_code: SuspectCode,
}

/// The first bit at which the output is not what is expected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Difference {
    pub bit: usize,
    /// The bytes that hold that bit, unless the stream ends before it.
    pub expected: Option<u8>,
    pub actual: Option<u8>,
    pub expected_bytes: usize,
}

/// A loop that has carried the pointer off the tape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Runaway {
    pub id: LoopId,
    /// How far a turn moves the pointer.
    pub drift: i64,
    pub turns: u64,
}

impl Diagnosis {
    pub fn of(
        verdict: Verdict,
        program: &Arc<Program>,
        machine: &Machine,
        streams: &Streams,
        engine: EngineKind,
    ) -> Self {
        let mismatch = Mismatch::of(program, machine, streams, engine);
        Self {
            verdict,
            moment: machine.now,
            rules: *machine.rules(),
            difference: mismatch.as_ref().map(Mismatch::difference),
            cause: mismatch.as_ref().and_then(Mismatch::cause),
            pattern: mismatch.as_ref().and_then(Mismatch::pattern),
            runaway: match verdict {
                Verdict::Fault(fault) => Runaway::of(fault, program, machine),
                _ => None,
            },
            endless_loop: match verdict {
                Verdict::StepLimit | Verdict::TimeLimit => machine.endless_loop(program, streams),
                _ => None,
            },
            other_rules: None,
            suspect_code: SuspectCode::default(),
        }
    }

    /// Whether the run is in a loop that it can never leave, by a proof or by the loop's text.
    pub fn shows_no_end(&self) -> bool {
        let mut warnings = self.suspect_code.warnings.iter();
        self.endless_loop.is_some()
            || warnings.any(|warning| warning.kind == WarningKind::EndlessLoop)
    }

    /// For a run that looks for proofs as it goes. Whether its limit or a proof comes first depends
    /// on the clock, so a proof at the limit counts as if it had come first.
    pub fn preferring_proof(mut self) -> Self {
        if let Some(id) = self.endless_loop.take() {
            self.verdict = Verdict::Endless(id);
        }
        self
    }
}

impl Runaway {
    /// Of the running loops that move the pointer towards the fault, the one that has moved it most.
    fn of(fault: Fault, program: &Program, machine: &Machine) -> Option<Self> {
        /// After so many turns, the average says what a turn does.
        const MANY_TURNS: u64 = 100;
        let (Fault::OutsideTape { cell, .. }
        | Fault::TapeLimit { cell, .. }
        | Fault::OutOfMemory(cell)) = fault
        else {
            return None;
        };
        let runaway = |id| {
            let turns = machine.turns[program.loop_at(id).depth as usize];
            let average =
                (turns >= MANY_TURNS).then(|| (cell.0 as f64 / turns as f64).round() as i64);
            let drift = program.turn_shift(id).or(average)?;
            (drift.signum() == cell.0.signum()).then_some(Self { id, drift, turns })
        };
        // A nest can be a million deep, and a look at a loop's shift reads all of its commands.
        let innermost = program.enclosing(machine.now.pc).take(100);
        innermost
            .filter_map(runaway)
            .max_by_key(|own| own.turns.saturating_mul(own.drift.unsigned_abs()))
    }
}
