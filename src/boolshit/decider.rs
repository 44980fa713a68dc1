//! What all deciders have in common. A *decider* is one method of looking for a proof. It starts
//! from some step of the run, single-steps its own copy of the machine, and either finds a proof or
//! gives up.

use std::sync::Arc;

use super::index::StringIndex;
use super::proof::Proof;
use crate::lang::Program;
use crate::vm::{DumpPolicy, Effect, Input, Machine, Step, Streams};

/// How many steps, or other small units of work, one call of [`Decider::work`] does.
pub const WORK_PER_CALL: u64 = 1 << 12;

/// The state that a decider starts from, and what is needed of it.
pub struct DeciderInput<'a> {
    pub program: &'a Arc<Program>,
    pub machine: &'a Machine,
    /// A decider may single-step a copy of the machine this far.
    pub until: Step,
    /// Which of the tape's strings is the answer.
    pub string_index: &'a StringIndex,
    /// How many cells have been proved final already. A new proof is useful only if it covers more.
    pub proved_cells: usize,
}

/// The constructor of one kind of decider.
pub type NewDecider = fn(&DeciderInput) -> Box<dyn Decider>;

/// One attempt at a proof. Its time and its memory are bounded.
pub trait Decider {
    /// Does a short piece of the work. Call it again for as long as it is `Unfinished`.
    fn work(&mut self) -> Decision;
}

pub enum Decision {
    Unfinished,
    GaveUp,
    Proved(Proof),
}

/// A decider's own copy of the run.
pub struct RunCopy {
    pub program: Arc<Program>,
    pub machine: Machine,
    streams: Streams,
    until: Step,
}

impl RunCopy {
    pub fn new(input: &DeciderInput) -> Self {
        let mut streams = Streams::new(Input::default());
        // A `#` must not fill the memory with dumps that nobody will see.
        streams.dump_policy = DumpPolicy::AllButHashSign;
        Self {
            program: Arc::clone(input.program),
            machine: input.machine.clone(),
            streams,
            until: input.until,
        }
    }

    /// Takes one step. `None` if the copy has used its steps, or has halted or faulted.
    #[inline(always)]
    pub fn step(&mut self) -> Option<Effect> {
        if self.has_used_its_steps() {
            return None;
        }
        self.machine.step(&self.program, &mut self.streams).ok()
    }

    /// Whether the copy has reached [`DeciderInput::until`].
    pub fn has_used_its_steps(&self) -> bool {
        self.machine.registers.step >= self.until
    }
}
