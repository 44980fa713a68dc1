//! A lesson that has been checked, and whose answers the machine has worked out.

use std::time::Duration;

use super::question::RightAnswer;
use crate::debugger::{Debuggee, Debugger, Move, SessionOptions, Setup};
use crate::host::Host;
use crate::host::clock::Instant;
use crate::judge::Example;
use crate::lang::BitOrder;
use crate::tui::request::PanePreset;
use crate::vm::{CellIndex, Given, Input, Step};

#[derive(Clone)]
pub struct Lesson {
    pub name: String,
    pub summary: String,
    pub parts: Vec<Part>,
    /// There is at least one.
    pub pages: Vec<LessonPage>,
}

/// One program, and how it is shown.
#[derive(Clone)]
pub struct Part {
    pub debuggee: Debuggee,
    pub input: Given,
    /// Names for the cells from 0 on.
    pub labels: Vec<String>,
    pub presets: Vec<PanePreset>,
    pub hides_streams: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Moment {
    pub step: Step,
    pub order: BitOrder,
}

#[derive(Clone)]
pub struct LessonPage {
    pub text: String,
    /// An index into the lesson's parts.
    pub part: usize,
    pub start: Moment,
    pub goal: Moment,
    pub task: Task,
}

#[derive(Clone)]
pub enum Task {
    Read,
    /// Get to the goal. These keys do that, and are never turned off on this page.
    Move(String),
    /// Say what something will be at the goal.
    Answer {
        truth: RightAnswer,
        why: Option<String>,
    },
    /// Write a program that passes the examples, starting from the part's.
    Write {
        examples: Vec<Example>,
        solution: String,
    },
}

impl Part {
    /// Every page is replayed at once when it opens, so a lesson's runs must be short.
    pub const STEP_LIMIT: Step = Step(10_000_000);

    /// A session at that moment, or at the end of the run if that comes sooner.
    pub fn debugger(&self, moment: Moment, host: &'static dyn Host) -> Debugger {
        // Looking ahead adds marks that distract a learner, but Boolshit needs it for its proofs.
        let session_options = if self.debuggee.program.is_boolshit() {
            SessionOptions::FOR_A_SCREEN
        } else {
            SessionOptions::FOR_A_SCRIPT
        };
        let mut debugger = self
            .labelled(Debugger::new(Setup { session_options, ..self.setup(moment.order, host) }));
        debugger.start_move(Move::Goto(moment.step)).expect("any step can be gone to");
        while debugger.is_busy() {
            debugger.poll(Instant::now() + Duration::from_secs(1));
        }
        debugger
    }

    /// A session that marks its program as that is written, open on an example that fails.
    pub fn exercise(
        &self,
        examples: &[Example],
        order: BitOrder,
        host: &'static dyn Host,
    ) -> Debugger {
        let setup = Setup {
            examples: examples.to_vec(),
            session_options: SessionOptions::FOR_A_SCREEN,
            ..self.setup(order, host)
        };
        let mut debugger = self.labelled(Debugger::new(setup));
        debugger.open_failing_example(Instant::now() + Duration::from_secs(1));
        debugger
    }

    fn setup(&self, order: BitOrder, host: &'static dyn Host) -> Setup {
        let mut debuggee = self.debuggee.clone();
        debuggee.rules.bit_order = order;
        // An edited text is opened under these.
        debuggee.options.rules.bit_order = (order != BitOrder::default()).then_some(order);
        Setup {
            host,
            max_steps: Some(Self::STEP_LIMIT),
            ..Setup::new(debuggee, Input::complete(self.input.clone()))
        }
    }

    fn labelled(&self, mut debugger: Debugger) -> Debugger {
        for (label, cell) in self.labels.iter().zip(0..) {
            debugger.labels_mut().set(CellIndex(cell), Some(label.clone()));
        }
        debugger
    }
}

impl Moment {
    pub fn of(debugger: &Debugger) -> Self {
        Self { step: debugger.machine().now.step, order: debugger.bit_order() }
    }
}
