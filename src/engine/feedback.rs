//! What running a region's loops has shown, which its next compilation makes use of.

use std::collections::BTreeMap;

use super::summary::SteadyPath;
use crate::lang::LoopId;

/// A measure of time. One unit is about one turn of a small loop in compiled code.
pub type Work = u64;

#[derive(Clone, Debug)]
pub enum Observation {
    /// The loop's leaps have mostly been along this path.
    Steady(SteadyPath),
    /// Leaps have come to nothing, so it is not worth a probe.
    NoLeaps,
    /// What its code took for granted was not so.
    WrongGuess,
}

#[derive(Debug, Default)]
pub struct Feedback {
    /// Each loop's steady path, or `None` if leaps have been given up for it.
    leaps: BTreeMap<LoopId, Option<SteadyPath>>,
    wrong_guesses: BTreeMap<LoopId, u32>,
}

impl Feedback {
    pub const NONE: &Self = &Self { leaps: BTreeMap::new(), wrong_guesses: BTreeMap::new() };

    pub fn steady_path(&self, id: LoopId) -> Option<&SteadyPath> {
        self.leaps.get(&id)?.as_ref()
    }

    pub fn allows_probe(&self, id: LoopId) -> bool {
        !matches!(self.leaps.get(&id), Some(None))
    }

    pub fn allows_guess(&self, id: LoopId) -> bool {
        /// A guess is often wrong a few times, while the tape is still growing.
        const FORGIVEN: u32 = 16;
        self.wrong_guesses.get(&id).is_none_or(|&count| count <= FORGIVEN)
    }

    /// Says whether the code would now come out differently. A loop keeps its first steady path.
    pub fn add(&mut self, id: LoopId, observation: Observation) -> bool {
        let state = |this: &Self| {
            (this.steady_path(id).is_some(), this.allows_probe(id), this.allows_guess(id))
        };
        let before = state(self);
        match observation {
            Observation::Steady(path) => _ = self.leaps.entry(id).or_default().get_or_insert(path),
            Observation::NoLeaps => _ = self.leaps.entry(id).or_default(),
            Observation::WrongGuess => *self.wrong_guesses.entry(id).or_default() += 1,
        }
        state(self) != before
    }
}
