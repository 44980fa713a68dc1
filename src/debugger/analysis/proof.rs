//! Runs the Boolshit [`Prover`] for a session, starting from the user's last edit.
//!
//! A Boolshit program's *answer* is one of the bit strings that it leaves on its tape, picked by
//! the input. It takes a proof to know that those cells never change again. An *edit* is the user's
//! change to a cell or to the pointer.

use crate::boolshit::{
    Answer, DEFAULT_MAX_STEPS, Proof, ProofRequest, Prover, Reason, StringIndex,
};
use crate::debugger::timeline::History;
use crate::host::clock::Instant;
use crate::vm::{Bits, DumpPolicy, Machine, Step};

#[derive(Default)]
pub enum ProofSearch {
    #[default]
    NotStarted,
    /// On the way to the last edit, after which the program alone decides what happens.
    Seeking(Box<Machine>),
    Proving(Box<Prover>),
}

impl ProofSearch {
    pub fn is_done(&self) -> bool {
        !matches!(self.answer(), Answer::Searching(_))
    }

    /// How far the search has run the program.
    pub fn step(&self) -> Step {
        match self {
            Self::NotStarted => Step::START,
            Self::Seeking(machine) => machine.registers.step,
            Self::Proving(prover) => prover.machine().registers.step,
        }
    }

    /// What has been proved so far, which need not include the answer.
    pub fn proof(&self) -> Option<&Proof> {
        if let Self::Proving(prover) = self { prover.proof() } else { None }
    }

    /// Going on from step `now`, the run reaches no new command after the step that this returns.
    /// `None` unless the run is proved to repeat.
    pub fn last_step_with_new_command(&self, now: Step) -> Option<Step> {
        let proof = self.proof()?;
        match proof.reason {
            // A run that drifts repeats itself further along the tape each time.
            Reason::Cycles { period, .. } | Reason::Drifts { period, .. } => {
                Some(now.max(proof.step).plus(period + 1))
            }
            Reason::Halts(_) | Reason::Faults(..) | Reason::PrefixIsFinal { .. } => None,
        }
    }

    /// Whether the run is proved to halt or fault.
    pub fn proves_termination(&self) -> bool {
        self.proof()
            .is_some_and(|proof| matches!(proof.reason, Reason::Halts(_) | Reason::Faults(..)))
    }

    /// The input picks which string is the answer, so the prover may have to look for another.
    pub fn input_changed(&mut self, input: &Bits) {
        if let Self::Proving(prover) = self {
            prover.set_string_index(StringIndex::from_input(input));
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
        let start = history.last_edit_or_start();
        if let Self::NotStarted = self {
            *self = Self::Seeking(Box::new(history.machine_at_checkpoint(start)));
        }
        if let Self::Seeking(machine) = self
            && history.seek(machine, start, deadline)
        {
            *self = Self::Proving(Box::new(Prover::new(ProofRequest {
                program: history.debuggee.program.clone(),
                machine: Machine::clone(machine),
                string_index: StringIndex::from_input(&history.streams.input.bits),
                limit: history.max_steps().unwrap_or(DEFAULT_MAX_STEPS),
                engine: history.engine_kind,
                dump_policy: DumpPolicy::AllButHashSign,
            })));
        }
        if let Self::Proving(prover) = self {
            prover.search(Some(deadline));
        }
    }
}
