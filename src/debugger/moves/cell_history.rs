//! Lists what has changed a cell, newest first.
//!
//! So that the list is short, one *row* covers a whole run of `+` and `-`, or a whole loop that has
//! no inner loops. After `+++[->++<]`, cell 0 has two rows: the loop took it from 3 to 0, and
//! before that the run `+++` took it from 0 to 3.
//!
//! A search backwards finds the last change. Where its row starts then follows from the code, since
//! a loop with no inner loops takes the same steps on every turn. The next search starts from
//! there.

use super::backwards::BackwardMove;
use crate::debugger::stops::{ChangeKind, ChangeRow, StopPoints, StopReason};
use crate::debugger::timeline::{History, UserEdit};
use crate::host::clock::Instant;
use crate::lang::{Op, Pc, Program};
use crate::vm::{CellIndex, Machine, Step};

const LOWEST_ROW_LIMIT: u64 = 5;
const HIGHEST_ROW_LIMIT: u64 = 1_000;
/// A limit on rows × used cells. Each row takes several passes over the tape, so a long tape gets
/// fewer rows.
const MAX_CELL_VISITS: u64 = 500_000_000;
/// A checkpoint is made this far back, so that older rows are found in a short replay.
const CHECKPOINT_STEPS_BACK: u64 = 20_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CellHistory {
    pub cell: CellIndex,
    /// Newest first.
    pub rows: Vec<ChangeRow>,
    /// Whether the rows go back to step 0.
    pub reaches_start: bool,
}

pub struct CellHistorySearch {
    /// The rows so far.
    pub found: CellHistory,
    /// The changes up to this step have no row yet.
    unsearched_until: Step,
    /// The user's edits of the cell that have no row yet: each one's step and value, oldest first.
    edits: Vec<(Step, u32)>,
    stage: RowStage,
    row_limit: usize,
}

/// The stages of finding one row, in order.
enum RowStage {
    /// Makes sure that there is a checkpoint shortly before the steps to be searched.
    SavingCheckpoint(Machine),
    FindingChange(BackwardMove),
    /// On the way to the start of this row, which has no old value yet.
    SeekingRowStart(Machine, ChangeRow),
}

impl CellHistorySearch {
    pub fn new(cell: CellIndex, now: Step, history: &mut History) -> Self {
        let edit_of_cell = |&(step, edit): &(Step, UserEdit)| match edit {
            UserEdit::Cell(edited, value) if edited == cell && step <= now => Some((step, value)),
            _ => None,
        };
        let machine = history.machine_at_checkpoint(now);
        let affordable_rows = MAX_CELL_VISITS / machine.tape.used().cell_count();
        Self {
            row_limit: affordable_rows.clamp(LOWEST_ROW_LIMIT, HIGHEST_ROW_LIMIT) as usize,
            found: CellHistory { cell, rows: Vec::new(), reaches_start: false },
            unsearched_until: now,
            edits: history.edits().iter().filter_map(edit_of_cell).collect(),
            stage: RowStage::SavingCheckpoint(machine),
        }
    }

    /// The search's own machine. Just after a row has been found, it is at that row's start.
    pub fn replay_mut(&mut self) -> &mut Machine {
        match &mut self.stage {
            RowStage::SavingCheckpoint(machine) | RowStage::SeekingRowStart(machine, _) => machine,
            RowStage::FindingChange(search) => &mut search.replay,
        }
    }

    /// How far back the search has got.
    pub fn step(&self) -> Step {
        self.unsearched_until
    }

    /// Does one short piece of the search. Returns the history once it reaches step 0, or is as
    /// long as it may be.
    pub fn work(&mut self, history: &mut History, deadline: Instant) -> Option<CellHistory> {
        self.work_on_row(history, deadline);
        if self.found.reaches_start {
            return Some(self.found.clone());
        }
        // An edit's old value comes from the next older row, so this waits for one extra row.
        let rows = &self.found.rows;
        (rows.len() > self.row_limit)
            .then(|| CellHistory { rows: rows[..self.row_limit].to_vec(), ..self.found })
    }

    /// Works on the stage that the next row is at, and moves on a stage if that is finished.
    fn work_on_row(&mut self, history: &mut History, deadline: Instant) {
        let cell = self.found.cell;
        let edit = self.edits.last().copied();
        let edit_step = edit.map(|(step, _)| step);
        match &mut self.stage {
            RowStage::SavingCheckpoint(machine) => {
                let nearest =
                    history.checkpoints().at_or_before(self.unsearched_until.minus(1)).step();
                if self.unsearched_until.since(nearest) > 2 * CHECKPOINT_STEPS_BACK {
                    if !history.seek(
                        machine,
                        self.unsearched_until.minus(CHECKPOINT_STEPS_BACK),
                        deadline,
                    ) {
                        return;
                    }
                    history.save_checkpoint(machine);
                }
                self.stage = RowStage::FindingChange(BackwardMove::to_change_after_edit(
                    cell,
                    edit_step,
                    self.unsearched_until,
                    history,
                ));
            }
            RowStage::FindingChange(search) => {
                let Some(reason) = search.work(history, &StopPoints::default(), deadline) else {
                    return;
                };
                let machine = search.replay.clone();
                let registers = search.replay.registers;
                // A row's `old` value is filled in later, and is 0 until then.
                let row = match (reason, edit) {
                    (StopReason::CellOrigin(change), _) => {
                        let (steps_back, pc, kind) =
                            locate_row_start(&machine, &history.debuggee.program);
                        let step =
                            registers.step.minus(steps_back).max(edit_step.unwrap_or(Step::START));
                        ChangeRow { step, pc, kind, old: 0, new: change.new }
                    }
                    // No command has changed the cell since the user's edit.
                    (_, Some((step, new))) => {
                        self.edits.retain(|&(other_step, _)| other_step < step);
                        ChangeRow { step, pc: registers.pc, kind: ChangeKind::Edit, old: 0, new }
                    }
                    (_, None) => {
                        self.found.reaches_start = true;
                        return;
                    }
                };
                // If the next newer row is an edit, it replaced this row's new value.
                if let Some(later) =
                    self.found.rows.last_mut().filter(|row| row.kind == ChangeKind::Edit)
                {
                    later.old = row.new;
                }
                self.stage = RowStage::SeekingRowStart(machine, row);
            }
            RowStage::SeekingRowStart(machine, row) => {
                if !history.seek(machine, row.step, deadline) {
                    return;
                }
                let program = &history.debuggee.program;
                let pointer = machine.registers.pointer;
                if let ChangeKind::Loop { id, source } = &mut row.kind {
                    // If each turn ends where it began, the loop's counter is the cell there, as in
                    // `[->+<]`. The pointer shows that cell only if the row starts at the `[`.
                    let is_on_counter =
                        program.shift_per_turn(*id) == Some(0) && machine.registers.pc == row.pc;
                    // `source` is that counter, unless it is the changed cell itself.
                    *source = (is_on_counter && pointer != cell).then_some(pointer);
                }
                if row.kind != ChangeKind::Edit {
                    row.old = machine.tape.get(cell);
                }
                self.unsearched_until = row.step;
                self.found.rows.push(*row);
                self.stage = RowStage::SavingCheckpoint(machine.clone());
            }
        }
    }
}

/// For a machine that is about to change a cell, returns how many steps ago the change's row began,
/// the row's first command, and its kind.
fn locate_row_start(machine: &Machine, program: &Program) -> (u64, Pc, ChangeKind) {
    let pc = machine.registers.pc;
    if let Some(id) = program.innermost_loop(pc).filter(|&id| !program.has_inner_loops(id)) {
        let the_loop = program.loop_by_id(id);
        let earlier_turns = machine.turns[the_loop.depth as usize] - 1;
        let steps = earlier_turns * u64::from(the_loop.length())
            + (pc.index() - the_loop.open.index()) as u64;
        return (steps, the_loop.open, ChangeKind::Loop { id, source: None });
    }
    let is_arithmetic = |op: &&Op| op.stores_to_cell() && !op.reads_input();
    let length = program.ops()[..=pc.index()].iter().rev().take_while(is_arithmetic).count() as u32;
    if length == 0 {
        return (0, pc, ChangeKind::Read);
    }
    let steps = length - 1;
    (steps.into(), Pc(pc.0 - steps), ChangeKind::Run { length })
}
