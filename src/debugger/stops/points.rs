//! Breakpoints, watches and catches, and which of them a step sets off.

use std::fmt;

use crate::debugger::expr::{EvalFailure, Expr};
use crate::debugger::labels::Labels;
use crate::engine::{Event, Traps};
use crate::lang::Pc;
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

/// Whether `#` and 💩 stop a run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DumpStops {
    #[default]
    On,
    Off,
}

/// One reason to stop after a step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Hit {
    Point(StopId, StopKind, Effect),
    /// A condition that cannot be evaluated stops the run too, so that it is not missed.
    BrokenCondition(StopId, EvalFailure),
    Dump,
}

/// Which stops can end a move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StopFilter {
    Nothing,
    Points,
    PointsAndDumps,
}

#[derive(Clone, Debug, Default)]
pub struct StopPoints {
    pub points: Vec<StopPoint>,
    pub at_dumps: DumpStops,
    last_id: u32,
}

impl StopPoints {
    pub fn add(&mut self, kind: StopKind, condition: Option<Expr>, labels: &Labels) -> StopId {
        let text = |condition: &Option<Expr>| condition.as_ref().map(|expr| expr.text(labels));
        let same =
            |point: &StopPoint| point.kind == kind && text(&point.condition) == text(&condition);
        let index = self.points.iter().position(same).unwrap_or_else(|| {
            self.last_id += 1;
            self.points.push(StopPoint { id: StopId(self.last_id), kind, condition });
            self.points.len() - 1
        });
        self.points[index].id
    }

    pub fn remove(&mut self, id: StopId) -> Option<StopPoint> {
        self.points.extract_if(.., |point| point.id == id).next()
    }

    pub fn get(&self, id: StopId) -> Option<&StopPoint> {
        self.points.iter().find(|point| point.id == id)
    }

    pub fn find(&self, kind: StopKind) -> Option<StopId> {
        self.points.iter().find(|point| point.kind == kind).map(|point| point.id)
    }

    fn passing(&self, filter: StopFilter) -> impl Iterator<Item = &StopPoint> {
        self.points.iter().filter(move |_| filter != StopFilter::Nothing)
    }

    fn passes_dumps(&self, filter: StopFilter) -> bool {
        filter == StopFilter::PointsAndDumps && self.at_dumps == DumpStops::On
    }

    pub fn traps(&self, filter: StopFilter) -> Traps {
        let mut traps = Traps::default();
        for point in self.passing(filter) {
            match point.kind {
                StopKind::Break(pc) => traps.commands.insert(pc),
                StopKind::Watch(cell) => traps.cells.insert(cell),
                StopKind::Catch(event) => traps.events.insert(event),
            };
        }
        traps.events.extend(self.passes_dumps(filter).then_some(Event::Dump));
        traps
    }

    /// The reasons to stop, for a machine that has just taken a step with this effect.
    pub fn hits(&self, filter: StopFilter, effect: Effect, machine: &Machine) -> Vec<Hit> {
        let is_set_off = |point: &&StopPoint| match point.kind {
            StopKind::Break(pc) => pc == machine.now.pc,
            StopKind::Watch(cell) => effect.change().is_some_and(|change| change.cell == cell),
            StopKind::Catch(event) => Event::of(effect) == Some(event),
        };
        let hit = |point: &StopPoint| match point.condition.as_ref().map(|expr| expr.value(machine))
        {
            Some(Ok(0)) => None,
            Some(Err(error)) => Some(Hit::BrokenCondition(point.id, error.failure)),
            // A breakpoint has no use for the effect, which engines need not report for it.
            _ if matches!(point.kind, StopKind::Break(_)) => {
                Some(Hit::Point(point.id, point.kind, Effect::None))
            }
            _ => Some(Hit::Point(point.id, point.kind, effect)),
        };
        let dump = (effect == Effect::Dumped && self.passes_dumps(filter)).then_some(Hit::Dump);
        self.passing(filter).filter(is_set_off).filter_map(hit).chain(dump).collect()
    }
}
