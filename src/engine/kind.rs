//! The choice of engine: single steps only, the portable interpreter, or native code.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EngineKind {
    /// Nothing but the single-step machine.
    Step,
    /// Compiles to the IR, and interprets that.
    Portable,
    /// Native code where this system allows it, and the portable engine where it does not.
    Jit(InstructionSet),
    /// The fastest engine with one optimisation turned off, so that the benchmark can measure it.
    Without(Optimisation),
    /// One of the above, as a test has tuned it.
    #[cfg(test)]
    Test(&'static super::TestEngine),
    /// Panics when it is made, so that tests can see how a bug in an engine is handled.
    #[cfg(test)]
    Panicking,
}

/// An optimisation that can be turned off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Optimisation {
    /// Vector code for loops that do the same to each record of an array, such as `[->>]`.
    Sweeps,
    /// Compiled code for the path that a branching loop takes most.
    SteadyPaths,
    /// Word arithmetic for a scan over bits and the scan back, such as `[>]+<[+<]`.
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
