//! What looks wrong in a program's text, among the code that a failed run got to.
//!
//! A warning about code that never ran cannot explain the failure, so it is left out.

use std::sync::Arc;
use std::time::Duration;

use super::example::Conditions;
use crate::engine::{Budget, Engine, Traps};
use crate::host::clock::Instant;
use crate::lang::{LoopId, Pc, Program, Warning, WarningKind};
use crate::vm::{Machine, Step, Streams};

/// A replay that takes longer is cut short, and then vouches only for the code that it has run.
const LONGEST_REPLAY: Duration = Duration::from_secs(1);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SuspectCode {
    pub warnings: Vec<Warning>,
    /// The program's only loop that moves the pointer on each turn, and by how much.
    pub drifting_loop: Option<(LoopId, i64)>,
}

impl SuspectCode {
    pub fn of(program: &Program, was_reached: impl Fn(Pc) -> bool) -> Self {
        let was_entered = |id: LoopId| was_reached(program.loop_at(id).head());
        let has_run = |warning: &&Warning| {
            let command = program.command_from(warning.span.start);
            match warning.kind {
                WarningKind::OtherForm(_) => true,
                WarningKind::EndlessLoop => was_entered(program.bracket_loop(command)),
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

/// Replays a run up to a step, counting its loops' turns, and tells which commands it got to.
pub fn reached_by(
    last_step: Step,
    program: &Arc<Program>,
    conditions: Conditions,
    mut streams: Streams,
) -> impl Fn(Pc) -> bool {
    let mut machine = Machine::new(program, conditions.rules);
    let mut turns = vec![0; program.loops().len()];
    let budget = Budget { until: last_step, deadline: Some(Instant::now() + LONGEST_REPLAY) };
    // The output is of no interest, but is kept, so it must not grow without bound.
    streams.capacity = 32 << 20;
    Engine::new(Arc::clone(program), conditions.engine).advance_tallying(
        &mut machine,
        &mut streams,
        budget,
        &Traps::default(),
        &mut turns,
    );
    let next = machine.now.pc;
    move |pc| program.was_reached(pc, &turns, next)
}
