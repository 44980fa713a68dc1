//! Which means an engine may use.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EngineKind {
    /// Nothing but the single-step machine.
    Step,
    Portable,
    /// Native code where this system allows it, and the portable engine where it does not.
    Jit(InstructionSet),
    /// The fastest but for one special case, so that the benchmark can show what that earns.
    Without(SpecialCase),
    /// One of the above, as a test has tuned it.
    #[cfg(test)]
    Test(&'static super::Rig),
    /// Stands for a bug in an engine.
    #[cfg(test)]
    Panicking,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpecialCase {
    Sweeps,
    SteadyPaths,
    RoundTrips,
}

/// Which of the processor's instructions native code may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InstructionSet {
    AllAvailable,
    /// As on the oldest processors, so that tests can cover their code on any machine.
    #[cfg(test)]
    Baseline,
}

impl EngineKind {
    pub const FASTEST: Self = Self::Jit(InstructionSet::AllAvailable);
}
