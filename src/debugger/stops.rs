//! Breakpoints, watches and catches, and which of them a step sets off.

use std::fmt;

use super::Expr;
use super::command::DumpStops;
use super::labels::Labels;
use crate::engine::{Event, Traps};
use crate::lang::{Pc, Program};
use crate::vm::{CellIndex, Effect, Machine};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StopId(pub u32);

impl fmt::Display for StopId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StopKind {
    Break(Pc),
    Watch(CellIndex),
    Catch(Event),
}

#[derive(Clone, Debug)]
pub struct StopPoint {
    pub id: StopId,
    pub kind: StopKind,
    pub condition: Option<Expr>,
}

impl StopPoint {
    /// The command that would set it again.
    pub fn command(&self, program: &Program, labels: &Labels) -> String {
        let subject = match self.kind {
            StopKind::Break(pc) => format!("break {}", program.position(pc)),
            StopKind::Watch(cell) => {
                format!("watch {}", labels.of(cell).map_or(cell.to_string(), str::to_owned))
            }
            StopKind::Catch(event) => format!("catch {}", format!("{event:?}").to_lowercase()),
        };
        match &self.condition {
            Some(condition) => format!("{subject} if {}", condition.text(labels)),
            None => subject,
        }
    }
}

/// One reason to stop after a step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Hit {
    Point(StopId, StopKind, Effect),
    /// A condition that cannot be evaluated stops the run too, so that it is not missed.
    BrokenCondition(StopId, String),
    Dump,
}

/// Which stops a move heeds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Heed {
    Nothing,
    Points,
    PointsAndDumps,
}

#[derive(Clone, Debug, Default)]
pub struct Stops {
    pub points: Vec<StopPoint>,
    pub at_dumps: DumpStops,
    last_id: u32,
}

impl Stops {
    /// Setting the same stop twice gives the one that is there.
    pub fn add(&mut self, kind: StopKind, condition: Option<Expr>, labels: &Labels) -> &StopPoint {
        let text = |condition: &Option<Expr>| condition.as_ref().map(|expr| expr.text(labels));
        let same =
            |point: &StopPoint| point.kind == kind && text(&point.condition) == text(&condition);
        let index = self.points.iter().position(same).unwrap_or_else(|| {
            self.last_id += 1;
            self.points.push(StopPoint { id: StopId(self.last_id), kind, condition });
            self.points.len() - 1
        });
        &self.points[index]
    }

    pub fn find(&self, kind: StopKind) -> Option<StopId> {
        self.points.iter().find(|point| point.kind == kind).map(|point| point.id)
    }

    fn heeded(&self, heed: Heed) -> impl Iterator<Item = &StopPoint> {
        self.points.iter().filter(move |_| heed != Heed::Nothing)
    }

    fn heeds_dumps(&self, heed: Heed) -> bool {
        heed == Heed::PointsAndDumps && self.at_dumps == DumpStops::On
    }

    pub fn traps(&self, heed: Heed) -> Traps {
        let mut traps = Traps::default();
        for point in self.heeded(heed) {
            match point.kind {
                StopKind::Break(pc) => traps.commands.insert(pc),
                StopKind::Watch(cell) => traps.cells.insert(cell),
                StopKind::Catch(event) => traps.events.insert(event),
            };
        }
        traps.events.extend(self.heeds_dumps(heed).then_some(Event::Dump));
        traps
    }

    /// The reasons to stop, for a machine that has just taken a step with this effect.
    pub fn hits(&self, heed: Heed, effect: Effect, machine: &Machine) -> Vec<Hit> {
        let is_set_off = |point: &&StopPoint| match point.kind {
            StopKind::Break(pc) => pc == machine.now.pc,
            StopKind::Watch(cell) => effect.change().is_some_and(|change| change.cell == cell),
            StopKind::Catch(event) => Event::of(effect) == Some(event),
        };
        let hit = |point: &StopPoint| match point.condition.as_ref().map(|expr| expr.value(machine))
        {
            Some(Ok(0)) => None,
            Some(Err(error)) => Some(Hit::BrokenCondition(point.id, error.diagnostic.message)),
            // A breakpoint has no use for the effect, which engines need not report for it.
            _ if matches!(point.kind, StopKind::Break(_)) => {
                Some(Hit::Point(point.id, point.kind, Effect::None))
            }
            _ => Some(Hit::Point(point.id, point.kind, effect)),
        };
        let dump = (effect == Effect::Dumped && self.heeds_dumps(heed)).then_some(Hit::Dump);
        self.heeded(heed).filter(is_set_off).filter_map(hit).chain(dump).collect()
    }
}
