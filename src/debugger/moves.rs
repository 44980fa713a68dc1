//! Where each move is meant to end.

use super::CommandError;
use super::command::{Move, Way};
use super::setup::Subject;
use super::stops::Heed;
use crate::lang::{Loop, Op, Pc, Program};

/// A move ends at any of `goals`, after `steps` steps, or at a stop that it heeds.
pub struct Plan {
    pub goals: Vec<Pc>,
    pub steps: u64,
    /// The first goal does not count during this many steps.
    pub lead_in: u64,
    pub heed: Heed,
}

impl Plan {
    pub fn steps(steps: u64, heed: Heed) -> Self {
        Self { goals: Vec::new(), steps, lead_in: 0, heed }
    }

    pub fn to(goals: impl IntoIterator<Item = Pc>) -> Self {
        Self { goals: goals.into_iter().collect(), ..Self::steps(u64::MAX, Heed::Points) }
    }

    pub fn of(kind: Move, way: Way, pc: Pc, subject: &Subject) -> Result<Self, CommandError> {
        let program = &*subject.program;
        Ok(match (kind, way) {
            (Move::Continue, _) => Self::steps(u64::MAX, Heed::PointsAndDumps),
            (Move::Next, Way::Forwards) => match program.partner(pc) {
                Some(close) if close > pc => Self::to([close.next()]),
                _ => Self::run_of(program.ops()[pc.index()..].iter()),
            },
            (Move::Next, Way::Backwards) => {
                match pc.previous().and_then(|last| program.partner(last)) {
                    Some(open) if open.next() < pc => Self::to([open]),
                    _ => Self::run_of(program.ops()[..pc.index()].iter().rev()),
                }
            }
            (Move::Iterate, Way::Forwards) => {
                let pair = current_loop(program, pc, way)?;
                Self {
                    // From the opening bracket, arriving at the head is not yet a turn.
                    lead_in: u64::from(pc == pair.open),
                    ..Self::to([pair.head(), pair.after()])
                }
            }
            (Move::Iterate, Way::Backwards) => {
                let pair = current_loop(program, pc, way)?;
                Self::to([pair.head(), pair.open])
            }
            (Move::Finish, Way::Forwards) => Self::to([current_loop(program, pc, way)?.after()]),
            (Move::Finish, Way::Backwards) => Self::to([current_loop(program, pc, way)?.open]),
            (Move::Original, _) => Self::to(neighbouring_expansions(subject, pc)?),
        })
    }

    /// Over all the equal commands at the start of `ops`.
    fn run_of<'a>(mut ops: impl Iterator<Item = &'a Op>) -> Self {
        let first = ops.next().filter(|op| !op.is_bracket());
        let more = ops.take_while(|&op| Some(op) == first).count();
        Self::steps(1 + more as u64, Heed::Points)
    }
}

/// The innermost running loop; outside all loops, one that is about to be entered that way.
fn current_loop(program: &Program, pc: Pc, way: Way) -> Result<&Loop, CommandError> {
    let ahead = if way == Way::Forwards { Some(pc) } else { pc.previous() };
    let bracket = ahead.filter(|&pc| program.partner(pc).is_some());
    let id = program.innermost(pc).or(bracket.map(|pc| program.bracket_loop(pc)));
    id.map(|id| program.loop_at(id))
        .ok_or_else(|| CommandError::plain("not inside a loop").help("step into one first"))
}

/// The starts of all the expansions that the run can have come from, or go to next.
fn neighbouring_expansions(subject: &Subject, pc: Pc) -> Result<Vec<Pc>, CommandError> {
    let original = subject.original.as_ref().ok_or_else(|| {
        CommandError::plain("this program is not a translation")
            .help("open a Brainfuck file with --as boolfuck")
    })?;
    let here = original.translation.original_of(pc);
    let near = [here.previous(), Some(here)].into_iter().flatten();
    let with_partners = near.flat_map(|pc| [Some(pc), original.program.partner(pc)]).flatten();
    let with_successors = with_partners.flat_map(|pc| [pc, pc.next()]);
    Ok(with_successors.map(|pc| original.translation.expansion_start(pc)).collect())
}
