//! The moves, and where each is meant to end.

use super::lines::{Entries, Lines};
use crate::debugger::source::Debuggee;
use crate::debugger::stops::StopFilter;
use crate::debugger::timeline::History;
use crate::lang::{Loop, LoopId, Op, Pc, Program};
use crate::vm::{CellIndex, Registers, Side, Step};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forwards,
    Backwards,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// Exactly so many steps, whatever stops lie between.
    Steps(Direction, u64),
    /// Over a whole loop, or a run of one command.
    Next(Direction),
    /// To a moment at which the run has just entered a line.
    Line(Direction),
    Iterate(Direction, WhichLoop),
    Finish(Direction, WhichLoop),
    Continue(Direction),
    /// As `Continue`, for at most so many steps.
    ContinueFor(Direction, u64),
    /// One command of the program that this one was translated from.
    Original(Direction),
    Until(Pc),
    Goto(Step),
    /// To just before the step that last changed the cell.
    CellOrigin(CellIndex),
    /// To just before the whole run of commands, or loop, that last changed the cell.
    RowOrigin(CellIndex),
    /// To the first moment at which this command is next, whatever stops lie before it.
    FirstArrival(Pc),
    /// To just before the step that read or wrote this.
    StreamOrigin(Side, StreamPart),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WhichLoop {
    Innermost,
    Chosen(LoopId),
}

/// A byte or a bit of a stream, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StreamPart {
    Byte(u64),
    Bit(u64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MoveError {
    OutsideLoops,
    NotATranslation,
    /// The run has not been as far as this part. `known` is how many such parts it has been past.
    Unreached {
        side: Side,
        part: StreamPart,
        known: u64,
    },
}

pub enum MovePlan {
    Travel(Direction, Route),
    FindChange(CellIndex),
    FindRow(CellIndex),
    FindCommand(Pc),
    FindBit(Side, usize),
}

/// A route ends at any of `goals`, after one of `jumps` or `steps`, or at a stop that passes the filter.
pub struct Route {
    pub goals: Vec<Pc>,
    /// Each is a bracket, and one of the two commands that can come after it.
    pub jumps: Vec<(Pc, Pc)>,
    pub steps: Option<u64>,
    /// The first goal does not count during this many steps.
    pub lead_in: u64,
    pub filter: StopFilter,
}

impl Route {
    fn steps(steps: u64, filter: StopFilter) -> Self {
        Self { steps: Some(steps), filter, ..Self::to([]) }
    }

    fn to(goals: impl IntoIterator<Item = Pc>) -> Self {
        Self {
            goals: goals.into_iter().collect(),
            jumps: Vec::new(),
            steps: None,
            lead_in: 0,
            filter: StopFilter::Points,
        }
    }

    /// Over all the equal commands at the start of `ops`.
    fn over_run<'a>(mut ops: impl Iterator<Item = &'a Op>) -> Self {
        let first = ops.next().filter(|op| !op.is_bracket());
        let more = ops.take_while(|&op| Some(op) == first).count();
        Self::steps(1 + more as u64, StopFilter::Points)
    }
}

impl Move {
    pub(super) fn plan(self, now: &Registers, history: &History) -> Result<MovePlan, MoveError> {
        let debuggee = &history.debuggee;
        use Direction::{Backwards, Forwards};
        let program = &*debuggee.program;
        let pc = now.pc;
        let lines = Lines { program, dumps: history.streams.dump_policy };
        let (direction, route) = match self {
            Self::CellOrigin(cell) => return Ok(MovePlan::FindChange(cell)),
            Self::RowOrigin(cell) => return Ok(MovePlan::FindRow(cell)),
            Self::FirstArrival(pc) => return Ok(MovePlan::FindCommand(pc)),
            Self::StreamOrigin(side, part) => {
                return Ok(MovePlan::FindBit(side, part.last_bit(side, history.known_bits(side))?));
            }
            Self::Steps(direction, steps) => (direction, Route::steps(steps, StopFilter::Nothing)),
            Self::Goto(step) => {
                let direction = if step < now.step { Backwards } else { Forwards };
                (direction, Route::steps(step.0.abs_diff(now.step.0), StopFilter::Nothing))
            }
            Self::Continue(direction) => {
                (direction, Route { filter: StopFilter::PointsAndDumps, ..Route::to([]) })
            }
            Self::ContinueFor(direction, steps) => {
                (direction, Route::steps(steps, StopFilter::PointsAndDumps))
            }
            Self::Until(goal) => (Forwards, Route::to([goal])),
            Self::Next(direction) => (direction, next(program, pc, direction)),
            Self::Line(Forwards) => (Forwards, Route::to(lines.exits(pc))),
            Self::Line(Backwards) => {
                let Entries { commands, jumps } = lines.entries_before(pc);
                (Backwards, Route { jumps, ..Route::to(commands) })
            }
            Self::Iterate(Forwards, which) => {
                let pair = which.find(program, pc, Forwards)?;
                // From the opening bracket, arriving at the head is not yet a turn.
                let lead_in = u64::from(pc == pair.open);
                (Forwards, Route { lead_in, ..Route::to([pair.head(), pair.after()]) })
            }
            Self::Iterate(Backwards, which) => {
                let pair = which.find(program, pc, Backwards)?;
                (Backwards, Route::to([pair.head(), pair.open]))
            }
            Self::Finish(direction, which) => {
                let pair = which.find(program, pc, direction)?;
                (
                    direction,
                    Route::to([if direction == Forwards { pair.after() } else { pair.open }]),
                )
            }
            Self::Original(direction) => {
                (direction, Route::to(neighbouring_expansions(debuggee, pc)?))
            }
        };
        Ok(MovePlan::Travel(direction, route))
    }
}

impl StreamPart {
    /// Its last bit that is among the first `known_bits`.
    fn last_bit(self, side: Side, known_bits: usize) -> Result<usize, MoveError> {
        let (index, bits_each) = match self {
            Self::Byte(index) => (index, 8),
            Self::Bit(index) => (index, 1),
        };
        let known = known_bits.div_ceil(bits_each) as u64;
        if index >= known {
            return Err(MoveError::Unreached { side, part: self, known });
        }
        Ok(((index as usize + 1) * bits_each).min(known_bits) - 1)
    }
}

fn next(program: &Program, pc: Pc, direction: Direction) -> Route {
    match direction {
        Direction::Forwards => match program.partner(pc) {
            Some(close) if close > pc => Route::to([close.next()]),
            _ => Route::over_run(program.ops()[pc.index()..].iter()),
        },
        Direction::Backwards => match pc.previous().and_then(|last| program.partner(last)) {
            Some(open) if open.next() < pc => Route::to([open]),
            _ => Route::over_run(program.ops()[..pc.index()].iter().rev()),
        },
    }
}

impl WhichLoop {
    /// Outside all loops, the innermost is the one that a step in this direction would enter.
    fn find(self, program: &Program, pc: Pc, direction: Direction) -> Result<&Loop, MoveError> {
        let ahead = if direction == Direction::Forwards { Some(pc) } else { pc.previous() };
        let bracket = ahead.filter(|&pc| program.partner(pc).is_some());
        let id = match self {
            Self::Chosen(id) => Some(id),
            Self::Innermost => program.innermost(pc).or(bracket.map(|pc| program.bracket_loop(pc))),
        };
        id.map(|id| program.loop_at(id)).ok_or(MoveError::OutsideLoops)
    }
}

/// In a translation, the start of each original command that can run just before or after this.
fn neighbouring_expansions(debuggee: &Debuggee, pc: Pc) -> Result<Vec<Pc>, MoveError> {
    let original = debuggee.original.as_ref().ok_or(MoveError::NotATranslation)?;
    let here = original.translation.original_of(pc);
    let near = [here.previous(), Some(here)].into_iter().flatten();
    let with_partners = near.flat_map(|pc| [Some(pc), original.program.partner(pc)]).flatten();
    let with_successors = with_partners.flat_map(|pc| [pc, pc.next()]);
    Ok(with_successors.map(|pc| original.translation.expansion_start(pc)).collect())
}
