//! The present moment, and the run up to it.

use super::Debugger;
use crate::debugger::event::Notice;
use crate::debugger::source::Original;
use crate::debugger::state::{State, Status};
use crate::debugger::stops::StopReason;
use crate::debugger::timeline::History;
use crate::host::Host;
use crate::lang::{BitOrder, IoUnit, Program};
use crate::vm::{Bits, Blocked, Dump, Machine, Streams};

impl Debugger {
    pub fn host(&self) -> &'static dyn Host {
        self.host
    }

    pub fn program(&self) -> &Program {
        &self.history.debuggee.program
    }

    pub fn original(&self) -> Option<&Original> {
        self.history.debuggee.original.as_deref()
    }

    /// The present.
    pub fn machine(&self) -> &Machine {
        &self.present
    }

    pub fn history(&self) -> &History {
        &self.history
    }

    /// The logs, which reach past the present if the run has been further.
    pub fn streams(&self) -> &Streams {
        &self.history.streams
    }

    /// The output up to the present.
    pub fn output(&self) -> Bits {
        let mut output = self.streams().output.clone();
        output.truncate(self.present.now.output_bits);
        output
    }

    /// The dumps up to the present.
    pub fn dumps(&self) -> &[Dump] {
        &self.streams().dumps()[..self.present.now.dumps]
    }

    /// Why the latest move ended.
    pub fn last_stop(&self) -> Option<&StopReason> {
        self.last_stop.as_ref()
    }

    pub fn is_input_piped(&self) -> bool {
        self.supply.is_piped()
    }

    pub fn moves_bits(&self) -> bool {
        self.present.rules().io == IoUnit::Bit
    }

    pub fn bit_order(&self) -> BitOrder {
        self.present.rules().bit_order
    }

    pub fn status(&self) -> Status {
        match self.present.obstacle(self.program(), self.streams()) {
            Some(Blocked::Halted) => Status::Halted,
            Some(Blocked::Fault(fault)) => Status::Fault(fault),
            Some(Blocked::NeedsInput) if !self.is_input_piped() => Status::NeedsInput,
            _ => Status::Paused,
        }
    }

    pub fn state(&self) -> State {
        let now = &self.present.now;
        let status = self.status();
        let next = (status != Status::Halted).then_some(now.pc);
        let in_original =
            |(pc, from): (_, &Original)| from.program.position(from.translation.original_of(pc));
        State {
            status,
            step: now.step,
            next,
            original: next.zip(self.original()).map(in_original),
            pointer: now.pointer,
            cell: self.present.cell(),
            input_bits: now.input_bits,
            output_bits: now.output_bits,
            turns: self.present.open_turns(self.program()).to_vec(),
            dumps: now.dumps,
            comparison: self.comparison(),
        }
    }

    /// The next notice that has not been taken yet.
    pub fn take_notice(&mut self) -> Option<Notice> {
        // Boolfuck programs use the left of the tape as a matter of course.
        let negative_use = self.present.now.first_negative_use.filter(|_| !self.moves_bits());
        let stopped_at = self
            .dumps()
            .last()
            .filter(|_| self.last_stop.as_ref().is_some_and(StopReason::is_at_dump));
        let due = [
            stopped_at
                .filter(|dump| self.program().is_hash_in_prose(dump.pc))
                .map(|_| Notice::HashMayBeComment),
            negative_use.map(Notice::NegativeCellUsed),
            Notice::of_reads_past_the_end(&self.present, self.program()),
        ];
        let kind = std::mem::discriminant;
        let is_new =
            |notice: &Notice| self.given_notices.iter().all(|given| kind(given) != kind(notice));
        let notice = due.into_iter().flatten().find(is_new)?;
        self.given_notices.push(notice);
        Some(notice)
    }
}
