//! The search for a Boolshit program's answer.

use crate::boolshit::{Answer, DEFAULT_MAX_STEPS, Index, Inquiry, Proof, Prover, Reason};
use crate::debugger::timeline::History;
use crate::host::clock::Instant;
use crate::vm::{Bits, DumpPolicy, Machine, Step};

#[derive(Default)]
pub enum ProofSearch {
    #[default]
    Waiting,
    /// On the way to the last edit, after which the program alone decides what happens.
    Seeking(Box<Machine>),
    Proving(Box<Prover>),
}

impl ProofSearch {
    pub fn is_over(&self) -> bool {
        !matches!(self.answer(), Answer::Searching(_))
    }

    pub fn step(&self) -> Step {
        match self {
            Self::Waiting => Step::START,
            Self::Seeking(machine) => machine.now.step,
            Self::Proving(prover) => prover.machine().now.step,
        }
    }

    /// What has been proved so far, which need not include the answer.
    pub fn proof(&self) -> Option<&Proof> {
        if let Self::Proving(prover) = self { prover.proof() } else { None }
    }

    /// For a run that is proved to repeat: a step by which it has been to every command that it
    /// goes to after `now`.
    pub fn repeats_by(&self, now: Step) -> Option<Step> {
        let proof = self.proof()?;
        match proof.reason {
            Reason::Cycles { period, .. } | Reason::Drifts { period, .. } => {
                Some(now.max(proof.step).ahead(period + 1))
            }
            Reason::Halts(_) | Reason::Faults(..) | Reason::KeepsOff { .. } => None,
        }
    }

    pub fn shows_an_end(&self) -> bool {
        self.proof()
            .is_some_and(|proof| matches!(proof.reason, Reason::Halts(_) | Reason::Faults(..)))
    }

    pub fn input_changed(&mut self, input: &Bits) {
        if let Self::Proving(prover) = self {
            prover.set_string_index(Index::of(input));
        }
    }

    pub fn answer(&self) -> Answer<'_> {
        if let Self::Proving(prover) = self {
            prover.answer()
        } else {
            Answer::Searching(self.step())
        }
    }

    pub fn work(&mut self, history: &mut History, deadline: Instant) {
        let start = history.edits().last().map_or(Step::START, |edit| edit.0);
        if let Self::Waiting = self {
            *self = Self::Seeking(Box::new(history.machine_near(start)));
        }
        if let Self::Seeking(machine) = self
            && history.seek(machine, start, deadline)
        {
            *self = Self::Proving(Box::new(Prover::new(Inquiry {
                program: history.debuggee.program.clone(),
                machine: Machine::clone(machine),
                wanted: Index::of(&history.streams.input.bits),
                limit: history.max_steps().unwrap_or(DEFAULT_MAX_STEPS),
                engine: history.engine_kind,
                dump_policy: DumpPolicy::SkipHash,
            })));
        }
        if let Self::Proving(prover) = self {
            prover.search(Some(deadline));
        }
    }
}
