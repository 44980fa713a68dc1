//! A move forwards, done a slice of time at a time.

use super::first_repeat::FirstRepeat;
use super::target::{LegEnd, MoveTarget, PossibleStops};
use crate::debugger::stops::{StopPoints, StopReason};
use crate::debugger::timeline::History;
use crate::host::clock::Instant;
use crate::lang::LoopId;
use crate::vm::{Blocked, Expectation, Machine, Side, Step};

pub struct ForwardRun {
    pub target: MoveTarget,
    pub until: Step,
    /// The first goal does not count before this moment.
    pub goals_from: Step,
    /// If no goal has been reached by then, none ever is.
    pub gives_up_at: Option<Step>,
    /// Begun once the run is proved endless.
    pub first_repeat: Option<Box<FirstRepeat>>,
}

/// How a slice of a move ended.
pub enum Slice {
    Unfinished,
    NeedsInput,
    Stopped(StopReason),
}

impl ForwardRun {
    pub fn work(
        &mut self,
        machine: &mut Machine,
        history: &mut History,
        stops: &StopPoints,
        deadline: Instant,
    ) -> Slice {
        if let Some(first_repeat) = &mut self.first_repeat {
            let id = first_repeat.go_there(machine, history, deadline);
            return id.map_or(Slice::Unfinished, |id| Slice::Stopped(StopReason::EndlessLoop(id)));
        }
        match self.target.possible_stops(stops, history) {
            PossibleStops::None => history.approach(machine, self.until),
            PossibleStops::Logged => history.approach(
                machine,
                self.until.min(self.before_next_logged(machine, history, stops)),
            ),
            PossibleStops::Any => {}
        }
        let until = self.gives_up_at.unwrap_or(self.until);
        loop {
            return Slice::Stopped(
                match self.target.advance(machine, history, stops, until, deadline) {
                    LegEnd::Stopped(StopReason::Arrived) if !self.is_at_goal(machine) => continue,
                    LegEnd::Stopped(reason) => reason,
                    LegEnd::Unfinished if Instant::now() < deadline => continue,
                    LegEnd::Unfinished => {
                        if let Some(id) = self.endless_loop(machine, history, stops) {
                            let steps = self.goals_from..=machine.now.step;
                            self.first_repeat =
                                Some(Box::new(FirstRepeat::new(id, steps, history)));
                        }
                        return Slice::Unfinished;
                    }
                    LegEnd::Blocked(Blocked::NeedsInput) => return Slice::NeedsInput,
                    LegEnd::Blocked(Blocked::LogsFull) => StopReason::LogsFull,
                    LegEnd::Blocked(Blocked::Fault(fault)) => StopReason::Fault(fault),
                    LegEnd::Blocked(Blocked::Halted) => StopReason::Halted,
                    LegEnd::Arrived if self.gives_up_at.is_some() => StopReason::Endless,
                    LegEnd::Arrived => StopReason::Arrived,
                },
            );
        }
    }

    /// With an expected output, a move that nothing else can end gives up on a loop that never does.
    fn endless_loop(
        &self,
        machine: &Machine,
        history: &History,
        stops: &StopPoints,
    ) -> Option<LoopId> {
        /// The probe works on a copy of the tape.
        const MOST_CELLS: u64 = 1 << 16;
        let has_no_end = self.until == Step::NEVER
            && self.target.possible_stops(stops, history) != PossibleStops::Any;
        let stays_as_it_is = history.next_edit(machine.now.step).is_none();
        if !(has_no_end && stays_as_it_is && history.streams.expectation().is_some())
            || machine.tape.used().cells() > MOST_CELLS
        {
            return None;
        }
        machine.endless_loop(&history.debuggee.program, &history.streams)
    }

    pub fn is_at_goal(&self, machine: &Machine) -> bool {
        let goals = &self.target.goals;
        let now = &machine.now;
        let is_early = now.step < self.goals_from && goals.first() == Some(&now.pc);
        goals.contains(&now.pc) && !is_early
    }

    /// A moment before the next dump and the first wrong output, of those that are known.
    fn before_next_logged(&self, machine: &Machine, history: &History, stops: &StopPoints) -> Step {
        let streams = &history.streams;
        let now = &machine.now;
        let dump = streams.dumps().get(now.dumps).filter(|_| self.target.stops_at_dumps(stops));
        let wrong_bit = streams
            .expectation()
            .and_then(Expectation::first_wrong)
            .filter(|&bit| bit >= now.output_bits);
        let wrong = wrong_bit
            .map(|bit| history.checkpoints().before_bit(Side::Output, bit).step().max(now.step));
        dump.map(|dump| dump.step.back(1)).into_iter().chain(wrong).min().unwrap_or(Step::NEVER)
    }
}
