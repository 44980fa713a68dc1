//! Lowering, the compiler's last stage: writes the IR for a list of blocks whose checks have been
//! placed.

use super::counted::CountedLoop;
use super::steady::emit_steady_path;
use super::tree::{Block, CellChange, End, LoopHead, LoopTail, Shortcut};
use super::writer::Writer;
use crate::engine::assertions::Claim;
use crate::engine::ir::{
    Condition, DeoptState, EntryPoint, FuelCheck, Inst, JumpTarget, Label, Location, LoopTest,
    ProbeId, RoundTripInst, ScanInst, SweepInst, Temp, Unit, Value,
};
use crate::engine::offsets::Bounds;
use crate::engine::options::{Options, Tallying};
use crate::lang::{LoopId, Pc};

pub fn lower(blocks: &[Block], options: &Options) -> Unit {
    let mut lowering = Lowering {
        options,
        out: Writer::new(options.width(), options.tallying, options.traps.watched_count() > 0),
        state: DeoptState { pc: Pc(0), pointer_offset: 0, uncharged: 0 },
        open: Vec::new(),
        enter_to_redirect: None,
    };
    let mut is_entry_point = true;
    for block in blocks {
        lowering.state.pc = block.start;
        if is_entry_point {
            lowering.add_entry_point(block);
        }
        lowering.emit_shortcut();
        lowering.emit_guards(block);
        lowering.emit_straight(block);
        lowering.emit_end(&block.end);
        is_entry_point = block.end.leads_to_entry_point(options.width());
    }
    lowering.out.unit
}

struct Lowering<'a> {
    options: &'a Options<'a>,
    out: Writer,
    /// How far the registers lag behind the true machine at the next instruction.
    state: DeoptState,
    /// The loops whose closing bracket is still to come, outermost first.
    open: Vec<OpenLoop<'a>>,
    /// The `Enter` of the loop just closed, if a run that skips that loop may jump past the next
    /// bounds check too.
    enter_to_redirect: Option<Label>,
}

struct OpenLoop<'a> {
    head: &'a LoopHead,
    test: LoopTest,
    /// Its `Enter` instruction.
    enter: Label,
    at_head: DeoptState,
    /// The shortcut, until it has been written.
    shortcut: Option<&'a Shortcut>,
    /// The jump with which a shortcut goes past the loop.
    jump_past: Option<Label>,
}

impl<'a> Lowering<'a> {
    fn add_entry_point(&mut self, block: &Block) {
        let state = self.state;
        let label = self.out.target();
        let assumes = block.assumes.shifted(state.pointer_offset);
        self.out.unit.entry_points.push(EntryPoint { state, assumes, label });
    }

    /// Writes the shortcut of a loop that has just been opened.
    fn emit_shortcut(&mut self) {
        let Some(open) = self.open.last_mut() else { return };
        let Some(shortcut) = open.shortcut.take() else { return };
        let id = open.head.id;
        let test = open.test;
        let exit = self.out.exit(self.state);
        match shortcut {
            Shortcut::Counted(summary) => {
                CountedLoop { out: &mut self.out, summary, counter: test.at }
                    .emit_shortcut(id, exit);
                open.jump_past = Some(Label(self.out.next_label().0 - 1));
            }
            Shortcut::Sweep(summary) => self.out.emit(Inst::Sweep(Box::new(SweepInst {
                id,
                test,
                summary: summary.clone(),
            }))),
            Shortcut::Leap(path) => {
                self.out.emit(Inst::Probe { probe: ProbeId::for_loop(id), exit });
                if let Some(path) = path {
                    emit_steady_path(&mut self.out, path, test, &self.options.context, exit);
                }
            }
        }
    }

    /// Writes the checks that come before a block's straight commands: of the fuel, watches, bounds
    /// and wraps.
    fn emit_guards(&mut self, block: &Block) {
        let start = self.out.next_label();
        let pointer_offset = self.state.pointer_offset;
        if block.fuel_check == FuelCheck::Needed {
            let steps = std::mem::take(&mut self.state.uncharged) as i32;
            let exit = self.out.exit(self.state);
            self.out.emit(Inst::ChargeOrLeave { steps, exit });
        }
        let enter_to_redirect = self.enter_to_redirect.take();
        if block.bounds_check.is_empty() && !self.out.has_watches && !self.options.checks_wraps() {
            return;
        }
        let exit = self.out.exit(self.state);
        let changes = &block.straight.changes;
        self.out.jump_if_watched(
            changes.iter().map(|change| pointer_offset + change.at),
            None,
            JumpTarget::Exit(exit),
        );
        let is_first_guard = self.out.next_label() == start;
        // `Reach` marks cells as used, so no guard may leave after it. The wrap checks are an
        // exception: with them the frame has no headroom, so `Reach` marks nothing.
        self.out.reach(block.bounds_check.shifted(pointer_offset), None, exit);
        if is_first_guard && let Some(enter) = enter_to_redirect {
            self.resolve_jump(enter);
        }
        if self.options.checks_wraps() {
            for change in changes {
                self.out.jump(self.wrap_condition(change), JumpTarget::Exit(exit));
            }
        }
    }

    /// The condition under which the cell would wrap at some point of the change.
    fn wrap_condition(&self, change: &CellChange) -> Condition {
        let highest = i64::from(self.options.width().max()) - change.highest;
        match (u32::try_from(-change.lowest), u32::try_from(highest)) {
            (Ok(low), Ok(high)) if low <= high => {
                Condition::Outside { at: self.state.pointer_offset + change.at, low, high }
            }
            _ => Condition::Always,
        }
    }

    fn emit_straight(&mut self, Block { straight, end_pc, .. }: &Block) {
        for change in &straight.changes {
            let to = Location::Cell(self.state.pointer_offset + change.at);
            match (self.out.signed(change.total as u32), change.result) {
                (0, _) => {}
                (_, Some(result)) => self.out.set(to, Value::Constant(result.into())),
                (amount, None) => self.out.add(to, Value::Constant(amount.into())),
            }
        }
        for &(id, turns) in &straight.tallies {
            self.tally(id, turns);
        }
        self.state.pc = *end_pc;
        self.state.pointer_offset += straight.stride;
        self.state.uncharged += straight.steps;
    }

    fn emit_end(&mut self, end: &'a End) {
        let before = self.state;
        let at = self.state.pointer_offset;
        self.state.uncharged += end.base_steps();
        match end {
            End::Nothing => {}
            End::Double => {
                self.out.emit(Inst::Load { to: Temp::A, at });
                self.out.add(Location::Cell(at), Value::Times(Temp::A, 1));
            }
            End::Halve => {
                self.out.emit(Inst::Load { to: Temp::A, at });
                self.out.emit(Inst::ShiftRight { temp: Temp::A, bits: 1 });
                self.out.set(Location::Cell(at), Value::Times(Temp::A, 1));
            }
            End::Breakpoint(Some(passing_values)) => {
                self.leave_if(Condition::Outside {
                    at,
                    low: *passing_values.start(),
                    high: *passing_values.end(),
                });
            }
            &End::Check { claim: Claim::Pointer(cell), .. } => {
                self.leave_if(Condition::Elsewhere { at, cell })
            }
            &End::Check { claim: Claim::Value(value), is_readable } => {
                if !is_readable {
                    self.leave_if(Condition::Unused(Bounds::at(at)));
                }
                self.leave_if(Condition::Outside { at, low: value, high: value });
            }
            End::Breakpoint(None) | End::HandOver(_) => self.leave_if(Condition::Always),
            End::Open(head) => {
                if !head.guess.is_empty() {
                    let exit = self.out.guess_exit(before, head.id);
                    self.out
                        .jump(Condition::Unused(head.guess.shifted(at)), JumpTarget::Exit(exit));
                }
                self.open_loop(head);
            }
            &End::RoundTrip { summary, home_check, .. } => {
                let exit = self
                    .out
                    .guess_exit(DeoptState { pointer_offset: at + 1, ..before }, summary.out_loop);
                if !home_check.is_empty() {
                    self.out
                        .jump(Condition::Unused(home_check.shifted(at)), JumpTarget::Exit(exit));
                }
                self.out.emit(Inst::RoundTrip(Box::new(RoundTripInst { home: at, summary, exit })));
            }
            End::Close(tail) => self.close_loop(tail),
            End::Transfer(transfer) => {
                let exit = self.out.exit(before);
                CountedLoop { out: &mut self.out, summary: &transfer.summary, counter: at }
                    .emit_transfer(transfer, exit);
            }
            End::Scan(scan) => {
                let id = scan.id;
                let summary = scan.summary;
                let fuel_check = scan.fuel_check;
                let exit = self.out.exit(before);
                self.out.emit(Inst::Scan(Box::new(ScanInst {
                    id,
                    from: at,
                    summary,
                    fuel_check,
                    exit,
                })));
                self.state.pointer_offset = 0;
            }
        }
    }

    fn leave_if(&mut self, when: Condition) {
        let exit = self.out.exit(self.state);
        self.out.jump(when, JumpTarget::Exit(exit));
    }

    fn open_loop(&mut self, head: &'a LoopHead) {
        let depth = self.options.context.program.loop_at(head.id).depth;
        let test = LoopTest { at: self.state.pointer_offset, runs_while: head.runs_while, depth };
        let enter = self.out.next_label();
        self.out.emit(Inst::Enter { test, skip: enter });
        self.tally(head.id, 1);
        let shortcut = head.shortcut.as_ref();
        self.open.push(OpenLoop {
            head,
            test,
            enter,
            at_head: self.state,
            shortcut,
            jump_past: None,
        });
    }

    fn close_loop(&mut self, tail: &LoopTail) {
        let OpenLoop { head, test, enter, at_head, jump_past, .. } =
            self.open.pop().expect("a region holds whole compiled loops");
        let stride = self.state.pointer_offset - at_head.pointer_offset;
        let steps = (self.state.uncharged - at_head.uncharged) as i32;
        // After the bracket, the pointer's offset and the uncharged steps are those of the loop's
        // head.
        let bracket = DeoptState { pc: self.state.pc, uncharged: at_head.uncharged - 1, ..at_head };
        if head.repeats {
            let exit =
                self.out.exit(DeoptState { pointer_offset: self.state.pointer_offset, ..bracket });
            self.out.emit(Inst::Repeat { test, steps, stride, head: Label(enter.0 + 1), exit });
        } else {
            self.out.emit(Inst::Join { steps, stride });
        }
        let exit = self.out.exit(bracket);
        self.out.reach(tail.bounds_check.shifted(test.at), None, exit);
        if let Some(jump) = jump_past {
            self.resolve_jump(jump);
        }
        self.resolve_jump(enter);
        self.enter_to_redirect = head.skips_next_check.then_some(enter);
        self.state = at_head;
    }

    /// Points an earlier `Enter` or `Jump` at the next instruction.
    fn resolve_jump(&mut self, earlier: Label) {
        let next = self.out.target();
        match &mut self.out.unit.insts[earlier.0 as usize] {
            Inst::Enter { skip, .. } => *skip = next,
            Inst::Jump { to, .. } => *to = JumpTarget::Label(next),
            other => unreachable!("{other:?} does not jump"),
        }
    }

    fn tally(&mut self, id: LoopId, turns: u32) {
        if self.options.tallying == Tallying::On {
            self.out.set(Location::Temp(Temp::A), Value::Constant(turns.into()));
            self.out.emit(Inst::Tally { id, turns: Temp::A });
        }
    }
}
