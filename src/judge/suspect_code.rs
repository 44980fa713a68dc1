//! What looks wrong in a program's text, among the code that a failed run got to.
//!
//! A warning about code that never ran cannot explain the failure, so it is left out.

use std::sync::Arc;
use std::time::Duration;

use super::example::RunSettings;
use crate::engine::{Budget, Engine, Traps};
use crate::host::clock::Instant;
use crate::lang::{LoopId, Pc, Program, Warning, WarningKind};
use crate::vm::{Machine, Step, Streams};

/// A replay that takes longer is cut short. Only the code that it has run by then counts as
/// reached.
const LONGEST_REPLAY: Duration = Duration::from_secs(1);
/// The streams keep a replay's output although nobody reads it, so it needs a bound.
const MOST_OUTPUT_BYTES: usize = 32 << 20;

/// Code that ran, and that looks wrong from its text alone.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SuspectCode {
    pub warnings: Vec<Warning>,
    /// A loop whose turns each leave the pointer on another cell, and how many cells to the right.
    /// `None` unless it is the program's only such loop, and was entered.
    pub drifting_loop: Option<(LoopId, i64)>,
}

impl SuspectCode {
    /// Picks out the warnings and the drifting loop that are in code for which `was_reached` holds.
    pub fn find(program: &Program, was_reached: impl Fn(Pc) -> bool) -> Self {
        let was_entered = |id: LoopId| was_reached(program.loop_by_id(id).body_start());
        let has_run = |warning: &&Warning| {
            let command = program.command_at_or_after(warning.span.start);
            match warning.kind {
                // This is about the program as a whole.
                WarningKind::UnsupportedVariant(_) => true,
                WarningKind::EndlessLoop => was_entered(program.loop_of_bracket(command)),
                _ => was_reached(command),
            }
        };
        Self {
            warnings: program.warnings().iter().filter(has_run).cloned().collect(),
            drifting_loop: program.only_drifting_loop().filter(|&(id, _)| was_entered(id)),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.warnings.is_empty() && self.drifting_loop.is_none()
    }
}

/// Replays a run up to `last_step`, and returns a function that says whether it got to a command.
/// That is worked out from how many turns each loop took.
pub fn find_reached_commands(
    last_step: Step,
    program: &Arc<Program>,
    settings: RunSettings,
    mut streams: Streams,
) -> impl Fn(Pc) -> bool {
    let mut machine = Machine::new(program, settings.rules);
    let mut turns_per_loop = vec![0; program.loops().len()];
    let budget = Budget { until: last_step, deadline: Some(Instant::now() + LONGEST_REPLAY) };
    streams.capacity = MOST_OUTPUT_BYTES;
    Engine::new(Arc::clone(program), settings.engine).advance_tallying(
        &mut machine,
        &mut streams,
        budget,
        &Traps::default(),
        &mut turns_per_loop,
    );
    let next_command = machine.registers.pc;
    move |pc| program.was_reached(pc, &turns_per_loop, next_command)
}
