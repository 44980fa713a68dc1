//! What a session is started with.

use super::source::{Debuggee, Reloader};
use super::timeline::{Pipe, Spacing};
use crate::engine::EngineKind;
use crate::vm::{Given, Input, Step};

/// When to do the work that no move needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Eagerness {
    OnDemand,
    /// For a person who is watching: the run is looked ahead at, pipes are read, and the
    /// like, in the background.
    Ahead,
}

pub struct Setup {
    pub debuggee: Debuggee,
    /// For a session that follows saves of the program's file.
    pub reloader: Option<Reloader>,
    pub input: Input,
    /// Where more input comes from. Without one, the user is asked.
    pub pipe: Option<Pipe>,
    pub expected: Option<Given>,
    pub engine: EngineKind,
    pub max_steps: Option<Step>,
    /// The bytes of output and dumps that are kept.
    pub keep_limit: usize,
    pub spacing: Spacing,
    pub eagerness: Eagerness,
}

impl Setup {
    pub const DEFAULT_KEEP_LIMIT: usize = 32 << 20;

    pub fn new(debuggee: impl Into<Debuggee>, input: Input) -> Self {
        Self {
            debuggee: debuggee.into(),
            reloader: None,
            input,
            pipe: None,
            expected: None,
            engine: EngineKind::FASTEST,
            max_steps: None,
            keep_limit: Self::DEFAULT_KEEP_LIMIT,
            spacing: Spacing::default(),
            eagerness: Eagerness::OnDemand,
        }
    }
}
