//! Writes out the small operations for a tree whose guards have been placed.

use super::counted::CountedLoop;
use super::steady::stretch;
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
        here: DeoptState { pc: Pc(0), pointer_offset: 0, uncharged: 0 },
        open: Vec::new(),
        skips_check: None,
    };
    let mut is_entry_point = true;
    for block in blocks {
        lowering.here.pc = block.start;
        if is_entry_point {
            lowering.entry_point(block);
        }
        lowering.start_of_turn();
        lowering.guards(block);
        lowering.straight(block);
        lowering.end(&block.end);
        is_entry_point = block.end.leads_to_entry_point(options.width());
    }
    lowering.out.unit
}

struct Lowering<'a> {
    options: &'a Options<'a>,
    out: Writer,
    here: DeoptState,
    open: Vec<OpenLoop<'a>>,
    /// The `Enter` of the loop just closed, if skipping that loop skips the next bounds check.
    skips_check: Option<Label>,
}

struct OpenLoop<'a> {
    head: &'a LoopHead,
    test: LoopTest,
    enter: Label,
    at_head: DeoptState,
    /// The shortcut, until it has been written.
    shortcut: Option<&'a Shortcut>,
    /// The jump with which a shortcut goes past the loop.
    way_past: Option<Label>,
}

impl<'a> Lowering<'a> {
    fn entry_point(&mut self, block: &Block) {
        let state = self.here;
        let label = self.out.target();
        let assumes = block.assumes.shifted(state.pointer_offset);
        self.out.unit.entry_points.push(EntryPoint { state, assumes, label });
    }

    /// Writes the shortcut of a loop that has just been opened.
    fn start_of_turn(&mut self) {
        let Some(open) = self.open.last_mut() else { return };
        let Some(shortcut) = open.shortcut.take() else { return };
        let id = open.head.id;
        let test = open.test;
        let exit = self.out.exit(self.here);
        match shortcut {
            Shortcut::Counted(summary) => {
                CountedLoop { out: &mut self.out, summary, counter: test.at }.shortcut(id, exit);
                open.way_past = Some(Label(self.out.next_label().0 - 1));
            }
            Shortcut::Sweep(summary) => self.out.emit(Inst::Sweep(Box::new(SweepInst {
                id,
                test,
                summary: summary.clone(),
            }))),
            Shortcut::Leap(path) => {
                self.out.emit(Inst::Probe { probe: ProbeId::for_loop(id), exit });
                if let Some(path) = path {
                    stretch(&mut self.out, path, test, &self.options.context, exit);
                }
            }
        }
    }

    fn guards(&mut self, block: &Block) {
        let start = self.out.next_label();
        let pointer_offset = self.here.pointer_offset;
        if block.fuel_check == FuelCheck::Needed {
            let steps = std::mem::take(&mut self.here.uncharged) as i32;
            let exit = self.out.exit(self.here);
            self.out.emit(Inst::ChargeOrLeave { steps, exit });
        }
        let skipping = self.skips_check.take();
        if block.bounds_check.is_empty() && !self.out.has_watches && !self.options.checks_wraps() {
            return;
        }
        let exit = self.out.exit(self.here);
        let changes = &block.straight.changes;
        self.out.jump_if_watched(
            changes.iter().map(|sum| pointer_offset + sum.at),
            None,
            JumpTarget::Exit(exit),
        );
        let is_first = self.out.next_label() == start;
        // `Reach` marks cells as used, so no guard may leave after it. The wrap checks can, as with
        // them the frame has no headroom, and `Reach` marks nothing.
        self.out.reach(block.bounds_check.shifted(pointer_offset), None, exit);
        if let Some(enter) = skipping.filter(|_| is_first) {
            self.point_here(enter);
        }
        if self.options.checks_wraps() {
            for sum in changes {
                self.out.jump(self.would_wrap(sum), JumpTarget::Exit(exit));
            }
        }
    }

    fn would_wrap(&self, sum: &CellChange) -> Condition {
        let highest = i64::from(self.options.width().max()) - sum.highest;
        match (u32::try_from(-sum.lowest), u32::try_from(highest)) {
            (Ok(low), Ok(high)) if low <= high => {
                Condition::Outside { at: self.here.pointer_offset + sum.at, low, high }
            }
            _ => Condition::Always,
        }
    }

    fn straight(&mut self, Block { straight, end_pc, .. }: &Block) {
        for sum in &straight.changes {
            let to = Location::Cell(self.here.pointer_offset + sum.at);
            match (self.out.signed(sum.total as u32), sum.result) {
                (0, _) => {}
                (_, Some(result)) => self.out.set(to, Value::Constant(result.into())),
                (amount, None) => self.out.add(to, Value::Constant(amount.into())),
            }
        }
        straight.tallies.iter().for_each(|&(id, turns)| self.tally(id, turns));
        self.here.pc = *end_pc;
        self.here.pointer_offset += straight.stride;
        self.here.uncharged += straight.steps;
    }

    fn end(&mut self, end: &'a End) {
        let before = self.here;
        let at = self.here.pointer_offset;
        self.here.uncharged += end.base_steps();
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
            End::Breakpoint(Some(passes)) => {
                self.leave(Condition::Outside { at, low: *passes.start(), high: *passes.end() });
            }
            &End::Check { claim: Claim::Pointer(cell), .. } => {
                self.leave(Condition::Elsewhere { at, cell })
            }
            &End::Check { claim: Claim::Value(value), is_readable } => {
                if !is_readable {
                    self.leave(Condition::Unused(Bounds::at(at)));
                }
                self.leave(Condition::Outside { at, low: value, high: value });
            }
            End::Breakpoint(None) | End::HandOver(_) => self.leave(Condition::Always),
            End::Open(head) => {
                if !head.guess.is_empty() {
                    let exit = self.out.guess(before, Some(head.id));
                    self.out
                        .jump(Condition::Unused(head.guess.shifted(at)), JumpTarget::Exit(exit));
                }
                self.open_loop(head);
            }
            &End::RoundTrip { summary, home_check, .. } => {
                let exit = self
                    .out
                    .guess(DeoptState { pointer_offset: at + 1, ..before }, Some(summary.out.0));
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
                    .transfer(transfer, exit);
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
                self.here.pointer_offset = 0;
            }
        }
    }

    fn leave(&mut self, when: Condition) {
        let exit = self.out.exit(self.here);
        self.out.jump(when, JumpTarget::Exit(exit));
    }

    fn open_loop(&mut self, head: &'a LoopHead) {
        let depth = self.options.context.program.loop_at(head.id).depth;
        let test = LoopTest { at: self.here.pointer_offset, runs_while: head.runs_while, depth };
        let enter = self.out.next_label();
        self.out.emit(Inst::Enter { test, skip: enter });
        self.tally(head.id, 1);
        let shortcut = head.shortcut.as_ref();
        self.open.push(OpenLoop {
            head,
            test,
            enter,
            at_head: self.here,
            shortcut,
            way_past: None,
        });
    }

    fn close_loop(&mut self, tail: &LoopTail) {
        let OpenLoop { head, test, enter, at_head, way_past, .. } =
            self.open.pop().expect("a region holds whole compiled loops");
        let stride = self.here.pointer_offset - at_head.pointer_offset;
        let steps = (self.here.uncharged - at_head.uncharged) as i32;
        // After the bracket, the cursor and the uncharged steps are those of the loop's head.
        let bracket = DeoptState { pc: self.here.pc, uncharged: at_head.uncharged - 1, ..at_head };
        if head.repeats {
            let exit =
                self.out.exit(DeoptState { pointer_offset: self.here.pointer_offset, ..bracket });
            self.out.emit(Inst::Repeat { test, steps, stride, head: Label(enter.0 + 1), exit });
        } else {
            self.out.emit(Inst::Join { steps, stride });
        }
        let exit = self.out.exit(bracket);
        self.out.reach(tail.bounds_check.shifted(test.at), None, exit);
        way_past.into_iter().chain([enter]).for_each(|jump| self.point_here(jump));
        self.skips_check = head.skips_next_check.then_some(enter);
        self.here = at_head;
    }

    /// Points an earlier `Enter` or `Jump` at the next instruction.
    fn point_here(&mut self, earlier: Label) {
        let here = self.out.target();
        match &mut self.out.unit.insts[earlier.0 as usize] {
            Inst::Enter { skip, .. } => *skip = here,
            Inst::Jump { to, .. } => *to = JumpTarget::Label(here),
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
