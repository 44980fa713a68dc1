//! What the engine has observed while running a region's loops. The region's next compilation makes
//! use of it.

use std::collections::BTreeMap;

use super::summary::SteadyPath;
use crate::lang::LoopId;

/// An estimate of running time. One unit is about one turn of a small loop in compiled code.
pub type TimeCost = u64;

/// One thing that has been learnt about a loop.
#[derive(Clone, Debug)]
pub enum Observation {
    /// The loop's leaps have mostly been along this *steady path*: one way through its body, on
    /// which every turn changes the cells by the same amounts.
    Steady(SteadyPath),
    /// Attempts to leap keep failing, so the loop is not worth a probe.
    NoLeaps,
    /// Its code returned to the single-step machine because a guess of the compiler's was wrong,
    /// such as that certain cells are in use.
    WrongGuess,
}

/// The observations about one region's loops.
#[derive(Debug, Default)]
pub struct Feedback {
    /// Each loop's steady path, or `None` if leaps have been given up for it. A loop has no entry
    /// until one of those is observed.
    leaps: BTreeMap<LoopId, Option<SteadyPath>>,
    wrong_guesses: BTreeMap<LoopId, u32>,
}

impl Feedback {
    pub const NONE: &Self = &Self { leaps: BTreeMap::new(), wrong_guesses: BTreeMap::new() };

    pub fn steady_path(&self, id: LoopId) -> Option<&SteadyPath> {
        self.leaps.get(&id)?.as_ref()
    }

    /// False once leaps have been given up for the loop.
    pub fn allows_probe(&self, id: LoopId) -> bool {
        !matches!(self.leaps.get(&id), Some(None))
    }

    /// False once the compiler's guesses about the loop have been wrong too often.
    pub fn allows_guess(&self, id: LoopId) -> bool {
        /// A guess is often wrong a few times, while the tape is still growing.
        const TOLERATED_WRONG_GUESSES: u32 = 16;
        self.wrong_guesses.get(&id).is_none_or(|&count| count <= TOLERATED_WRONG_GUESSES)
    }

    /// Records an observation, and returns whether the region would now compile to different code.
    /// A loop keeps its first steady path.
    pub fn add(&mut self, id: LoopId, observation: Observation) -> bool {
        let decisions = |feedback: &Self| {
            (
                feedback.steady_path(id).is_some(),
                feedback.allows_probe(id),
                feedback.allows_guess(id),
            )
        };
        let before = decisions(self);
        match observation {
            Observation::Steady(path) => _ = self.leaps.entry(id).or_default().get_or_insert(path),
            // Stores `None`, unless the loop already has a path.
            Observation::NoLeaps => _ = self.leaps.entry(id).or_default(),
            Observation::WrongGuess => *self.wrong_guesses.entry(id).or_default() += 1,
        }
        decisions(self) != before
    }
}
