//! What a session is started with.

use super::source::{Debuggee, Reloader};
use super::timeline::{Pipe, Spacing};
use crate::engine::EngineKind;
use crate::host::{Bare, Host};
use crate::judge::{Conditions, Example};
use crate::repair::Goal;
use crate::vm::{Given, Input, Step};

/// What a session does without being asked.
#[derive(Clone, Copy, Debug)]
pub struct SessionOptions {
    pub eagerness: Eagerness,
    pub file_saves: FileSaves,
    pub endless_moves: EndlessMoves,
    pub comment_hashes: CommentHashes,
    pub repair_goal: Goal,
}

impl SessionOptions {
    pub const FOR_A_SCREEN: Self = Self {
        eagerness: Eagerness::Ahead,
        file_saves: FileSaves::Followed,
        endless_moves: EndlessMoves::GivenUp,
        comment_hashes: CommentHashes::Muted,
        repair_goal: Goal::BestRepair,
    };
    /// The answers are then the same however long the commands take.
    pub const FOR_A_SCRIPT: Self = Self {
        eagerness: Eagerness::OnDemand,
        file_saves: FileSaves::Ignored,
        endless_moves: EndlessMoves::RunOn,
        repair_goal: Goal::EverySingleEdit,
        comment_hashes: CommentHashes::Dump,
    };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileSaves {
    Followed,
    /// They are caught up with once they are followed again.
    Ignored,
}

/// What becomes of a move whose goal a Boolshit proof shows to be out of reach.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EndlessMoves {
    GivenUp,
    RunOn,
}

/// What the `#`s do in a program where they plainly mark comments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CommentHashes {
    Muted,
    Dump,
}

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
    pub host: &'static dyn Host,
    /// For a program that has a file.
    pub reloader: Option<Reloader>,
    pub input: Input,
    /// Where more input comes from. Without one, the user is asked.
    pub pipe: Option<Pipe>,
    pub expected: Option<Given>,
    /// Smallest first.
    pub examples: Vec<Example>,
    pub engine: EngineKind,
    pub max_steps: Option<Step>,
    /// The bytes of output and dumps that are kept.
    pub keep_limit: usize,
    pub spacing: Spacing,
    pub session_options: SessionOptions,
}

impl Setup {
    pub const DEFAULT_KEEP_LIMIT: usize = 32 << 20;

    pub fn conditions(&self) -> Conditions {
        Conditions {
            rules: self.debuggee.rules,
            engine: self.engine,
            step_limit: self.max_steps.unwrap_or(Step::NEVER),
        }
    }

    pub fn new(debuggee: impl Into<Debuggee>, input: Input) -> Self {
        Self {
            debuggee: debuggee.into(),
            host: &Bare,
            reloader: None,
            input,
            pipe: None,
            expected: None,
            examples: Vec::new(),
            engine: EngineKind::FASTEST,
            max_steps: None,
            keep_limit: Self::DEFAULT_KEEP_LIMIT,
            spacing: Spacing::default(),
            session_options: SessionOptions::FOR_A_SCRIPT,
        }
    }
}
