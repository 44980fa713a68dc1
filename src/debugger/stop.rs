//! Why a move ended, and how to say so.

use super::Debugger;
use super::stops::{Hit, StopId, StopKind};
use crate::engine::Event;
use crate::vm::{CellIndex, Change, Effect, Fault, grouped};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    /// Where the move was meant to end.
    Arrived,
    Hit(Vec<Hit>),
    /// Going backwards, there was no stop before step 0.
    Start,
    Halted,
    Fault(Fault),
    StepLimit,
    LogsFull,
    Interrupted,
    /// The next command makes this change.
    CellOrigin(Change),
    /// The cell's value comes from an edit made here.
    EditOrigin,
    /// The next command writes this output bit.
    OutputOrigin(usize),
    /// The search found nothing, and the run is where it was.
    NoOrigin(CellIndex),
}

impl Stop {
    pub fn is_at_dump(&self) -> bool {
        matches!(self, Self::Hit(hits) if hits.contains(&Hit::Dump))
    }

    pub fn involves(&self, id: StopId) -> bool {
        let is_own = |hit: &Hit| matches!(hit, Hit::Point(own, ..) | Hit::BrokenCondition(own, _) if *own == id);
        matches!(self, Self::Hit(hits) if hits.iter().any(is_own))
    }
}

impl Debugger {
    /// The reason in words. There is none for simply arriving.
    pub fn describe(&self, stop: &Stop) -> Option<String> {
        let steps = grouped(self.machine().now.step.0);
        let (program, pc) = (self.program(), self.machine().now.pc);
        let command = || format!("{} at {}", program.spell(pc), program.position(pc));
        Some(match stop {
            Stop::Arrived => return None,
            Stop::Hit(hits) => {
                hits.iter().map(|hit| self.describe_hit(hit)).collect::<Vec<_>>().join("; ")
            }
            Stop::Start => "at the start of the run".to_owned(),
            Stop::Halted => format!("the program has ended, after {steps} steps"),
            Stop::Fault(fault) => format!("fault: {fault}; {}", fault.way_out()),
            Stop::StepLimit => {
                format!("stopped at the limit of {steps} steps; --max-steps sets it")
            }
            Stop::LogsFull => format!(
                "paused: output and dumps fill the {} bytes that the debugger keeps; raise --keep-limit, or use `bfdbg run`",
                grouped(self.streams().capacity as u64)
            ),
            Stop::Interrupted => "interrupted".to_owned(),
            Stop::CellOrigin(Change { cell, old, new }) => {
                format!(
                    "origin: {} changes {} from {old} to {new}",
                    command(),
                    self.labels().describe(*cell)
                )
            }
            Stop::EditOrigin => "origin: the cell was given its value here, with `set`".to_owned(),
            Stop::OutputOrigin(bit) if self.moves_bits() => {
                format!("origin: {} writes bit {} of output byte {}", command(), bit % 8, bit / 8)
            }
            Stop::OutputOrigin(bit) => {
                format!("origin: {} writes output byte {}", command(), bit / 8)
            }
            Stop::NoOrigin(cell) => {
                format!("no step so far has changed {}", self.labels().describe(*cell))
            }
        })
    }

    fn describe_hit(&self, hit: &Hit) -> String {
        let name = |change: Change| self.labels().describe(change.cell);
        let now = &self.machine().now;
        match *hit {
            Hit::Dump => match self.dumps().last() {
                Some(dump) => format!("dump {}", dump.line(self.program())),
                None => "dump".to_owned(),
            },
            Hit::BrokenCondition(id, ref why) => {
                format!("the condition of stop {id} failed: {why}")
            }
            Hit::Point(id, StopKind::Break(pc), _) => {
                format!("breakpoint {id} at {}", self.program().position(pc))
            }
            Hit::Point(id, StopKind::Catch(Event::Input), Effect::Read(change)) => {
                format!("catch {id}: input: read {} into {}", change.new, name(change))
            }
            Hit::Point(id, StopKind::Catch(_), Effect::Wrapped(change)) => {
                format!(
                    "catch {id}: {} wrapped from {} to {}",
                    name(change),
                    change.old,
                    change.new
                )
            }
            Hit::Point(id, _, effect) => match effect.change() {
                Some(change) => format!(
                    "watch {id}: {} changed from {} to {}",
                    name(change),
                    change.old,
                    change.new
                ),
                None if self.moves_bits() => {
                    format!("catch {id}: output: wrote bit {}", now.output_bits - 1)
                }
                None => format!("catch {id}: output: wrote byte {}", now.output_bits / 8 - 1),
            },
        }
    }
}
