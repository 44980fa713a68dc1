//! A cell's changes, newest first, with a row for each run of commands or whole loop.
//!
//! A search backwards finds the last change. Where its row starts then follows from the code:
//! a loop with no inner loops takes the same steps on every turn.

use super::backwards::Rewind;
use crate::debugger::stops::{ChangeKind, ChangeRow, StopPoints, StopReason};
use crate::debugger::timeline::{History, UserEdit};
use crate::host::clock::Instant;
use crate::lang::{Op, Pc, Program};
use crate::vm::{CellIndex, Machine, Step};

const MOST_ROWS: u64 = 1_000;
/// Each row takes several passes over the tape, so a long tape gets fewer: this many cells in all.
const CELLS_FOR_ALL_ROWS: u64 = 500_000_000;
/// A checkpoint is made this far back, so that the next rows are found in a short replay.
const NEARBY_STEPS: u64 = 20_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CellHistory {
    pub cell: CellIndex,
    pub rows: Vec<ChangeRow>,
    /// Whether the rows go back to step 0.
    pub is_whole: bool,
}

pub struct HistorySearch {
    pub found: CellHistory,
    /// The changes up to this moment have no row yet, nor have these edits of the cell.
    unlisted: Step,
    edits: Vec<(Step, u32)>,
    stage: RowStage,
    most_rows: usize,
}

enum RowStage {
    Nearing(Machine),
    Finding(Rewind),
    /// On the way to the start of this row, which has no old value yet.
    Opening(Machine, ChangeRow),
}

impl HistorySearch {
    pub fn new(cell: CellIndex, now: Step, history: &mut History) -> Self {
        let own = |&(step, edit): &(Step, UserEdit)| match edit {
            UserEdit::Cell(edited, value) if edited == cell && step <= now => Some((step, value)),
            _ => None,
        };
        let machine = history.machine_near(now);
        Self {
            most_rows: (CELLS_FOR_ALL_ROWS / machine.tape.used().cells()).clamp(5, MOST_ROWS)
                as usize,
            found: CellHistory { cell, rows: Vec::new(), is_whole: false },
            unlisted: now,
            edits: history.edits().iter().filter_map(own).collect(),
            stage: RowStage::Nearing(machine),
        }
    }

    /// The replay. Just after a row has been found, it stands at that row's start.
    pub fn machine(&mut self) -> &mut Machine {
        match &mut self.stage {
            RowStage::Nearing(machine) | RowStage::Opening(machine, _) => machine,
            RowStage::Finding(rewind) => &mut rewind.replay,
        }
    }

    /// The history, once it is whole or long enough.
    pub fn outcome(&self) -> Option<CellHistory> {
        let CellHistory { rows, is_whole, .. } = &self.found;
        // An edit's old value comes from the next row found, so one extra row is waited for.
        let length = if *is_whole { rows.len() } else { self.most_rows };
        (*is_whole || rows.len() > self.most_rows)
            .then(|| CellHistory { rows: rows[..length].to_vec(), ..self.found })
    }

    pub fn step(&self) -> Step {
        self.unlisted
    }

    /// Does one short piece of the search.
    pub fn work(&mut self, history: &mut History, deadline: Instant) {
        let cell = self.found.cell;
        let edit = self.edits.last().copied();
        match &mut self.stage {
            RowStage::Nearing(machine) => {
                let nearest = history.checkpoints().at_or_before(self.unlisted.back(1)).step();
                if self.unlisted.since(nearest) > 2 * NEARBY_STEPS {
                    if !history.seek(machine, self.unlisted.back(NEARBY_STEPS), deadline) {
                        return;
                    }
                    history.remember(machine);
                }
                self.stage = RowStage::Finding(Rewind::to_change_since(
                    cell,
                    edit.map(|edit| edit.0),
                    self.unlisted,
                    history,
                ));
            }
            RowStage::Finding(rewind) => {
                let Some(reason) = rewind.work(history, &StopPoints::default(), deadline) else {
                    return;
                };
                let machine = rewind.replay.clone();
                let now = rewind.replay.now;
                let row = match (reason, edit) {
                    (StopReason::CellOrigin(change), _) => {
                        let (steps, pc, kind) = row_before(&machine, &history.debuggee.program);
                        let step =
                            now.step.back(steps).max(edit.map_or(Step::START, |edit| edit.0));
                        ChangeRow { step, pc, kind, old: 0, new: change.new }
                    }
                    (_, Some((step, new))) => {
                        self.edits.retain(|edit| edit.0 < step);
                        ChangeRow { step, pc: now.pc, kind: ChangeKind::Edit, old: 0, new }
                    }
                    (_, None) => {
                        self.found.is_whole = true;
                        return;
                    }
                };
                // What an edit replaced is what the row before it left.
                if let Some(later) =
                    self.found.rows.last_mut().filter(|row| row.kind == ChangeKind::Edit)
                {
                    later.old = row.new;
                }
                self.stage = RowStage::Opening(machine, row);
            }
            RowStage::Opening(machine, row) => {
                if !history.seek(machine, row.step, deadline) {
                    return;
                }
                let program = &history.debuggee.program;
                let pointer = machine.now.pointer;
                if let ChangeKind::Loop { id, source } = &mut row.kind {
                    let is_transfer =
                        program.turn_shift(*id) == Some(0) && machine.now.pc == row.pc;
                    *source = Some(pointer).filter(|&counter| is_transfer && counter != cell);
                }
                if row.kind != ChangeKind::Edit {
                    row.old = machine.tape.get(cell);
                }
                self.unlisted = row.step;
                self.found.rows.push(*row);
                self.stage = RowStage::Nearing(machine.clone());
            }
        }
    }
}

/// For a machine that is about to change a cell: how many steps ago the row began, and where.
fn row_before(machine: &Machine, program: &Program) -> (u64, Pc, ChangeKind) {
    let pc = machine.now.pc;
    if let Some(id) = program.innermost(pc).filter(|&id| !program.has_inner_loops(id)) {
        let pair = program.loop_at(id);
        let earlier_turns = machine.turns[pair.depth as usize] - 1;
        let steps = earlier_turns * u64::from(pair.length()) + u64::from(pc.0 - pair.open.0);
        return (steps, pair.open, ChangeKind::Loop { id, source: None });
    }
    let computes = |op: &&Op| op.stores_to_cell() && !op.reads();
    match program.ops()[..=pc.index()].iter().rev().take_while(computes).count() as u32 {
        0 => (0, pc, ChangeKind::Read),
        length => ((length - 1).into(), Pc(pc.0 + 1 - length), ChangeKind::Run { length }),
    }
}
