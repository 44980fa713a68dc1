//! Why the run has stopped, as the editor is told.

use serde_json::{Value, json};

use super::client::THREAD;
use crate::console::wording;
use crate::debugger::{Debugger, Hit, StopKind, StopReason};

#[derive(Clone, Debug)]
pub struct Stop {
    pub cause: StopCause,
    /// In the console's words.
    pub text: Option<String>,
    /// The editor's own numbers for the breakpoints that were hit.
    pub breakpoints: Vec<u64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StopCause {
    Entry,
    Step,
    Pause,
    Breakpoint,
    Watch,
    Catch,
    Dump,
    WrongOutput,
    FalseAssertion,
    Fault,
    NeedsInput,
    Limit,
    End,
}

impl StopCause {
    /// The protocol's word for it, and a few words for people.
    pub fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Entry => ("entry", "At the start"),
            Self::Step => ("step", "Paused on step"),
            Self::Pause => ("pause", "Paused"),
            Self::Breakpoint => ("breakpoint", "Paused on breakpoint"),
            Self::Watch => ("data breakpoint", "Paused on a cell"),
            Self::Catch => ("exception", "Caught"),
            Self::Dump => ("exception", "Dump"),
            Self::WrongOutput => ("exception", "Wrong output"),
            Self::FalseAssertion => ("exception", "False assertion"),
            Self::Fault => ("exception", "Fault"),
            Self::NeedsInput => ("input", "Waiting for input"),
            Self::Limit => ("limit", "At a limit"),
            Self::End => ("end", "Ended"),
        }
    }

    fn of(hit: &Hit) -> Self {
        match hit {
            Hit::Point(_, StopKind::Watch(_) | StopKind::ReadWatch(_), _) => Self::Watch,
            Hit::Point(_, StopKind::Catch(_), _) => Self::Catch,
            Hit::Point(..) | Hit::BrokenCondition(..) => Self::Breakpoint,
            Hit::WrongOutput => Self::WrongOutput,
            Hit::FalseAssertion(_) => Self::FalseAssertion,
            Hit::Dump => Self::Dump,
        }
    }
}

impl From<StopCause> for Stop {
    fn from(cause: StopCause) -> Self {
        Self { cause, text: None, breakpoints: Vec::new() }
    }
}

impl Stop {
    pub fn new(reason: &StopReason, debugger: &Debugger) -> Self {
        let cause = match reason {
            StopReason::Hit(hits) => hits.first().map_or(StopCause::Step, StopCause::of),
            StopReason::Start => StopCause::Entry,
            StopReason::Halted => StopCause::End,
            StopReason::Fault(_) => StopCause::Fault,
            StopReason::StepLimit
            | StopReason::LogsFull
            | StopReason::Endless
            | StopReason::EndlessLoop(_) => StopCause::Limit,
            _ => StopCause::Step,
        };
        Self {
            text: wording::stop_reason(reason, debugger).filter(|text| !text.is_empty()),
            ..cause.into()
        }
    }

    pub fn event(&self) -> Value {
        let (reason, description) = self.cause.words();
        json!({
            "reason": reason, "description": description, "text": self.text.as_deref().unwrap_or(description),
            "threadId": THREAD, "allThreadsStopped": true, "hitBreakpointIds": self.breakpoints,
        })
    }

    pub fn exception(&self) -> Value {
        let name = self.cause.words().1;
        let text = self.text.as_deref().unwrap_or_default();
        json!({ "exceptionId": name, "description": text, "breakMode": "always" })
    }
}
