//! A move backwards. A scout machine replays the past, so the present stays put until the
//! move is complete, and an interruption changes nothing.

use std::time::Instant;

use super::Stop;
use super::history::{Edit, History};
use super::run::Target;
use super::stops::Stops;
use crate::engine::{Budget, Event, Outcome, Traps, has_passed};
use crate::vm::{CellIndex, Effect, Machine, Step};

/// After this many finds in one interval, its later half is searched first.
const CROWDED: u32 = 64;

pub enum Quarry {
    /// The latest moment at which a move with this target would stop.
    Stop(Target),
    /// The latest step that changed this cell.
    Change(CellIndex, Traps),
}

/// Where to go, and why.
#[derive(Clone)]
pub struct Landing {
    pub step: Step,
    pub stop: Stop,
}

/// The moments after `from`, up to and including `to`.
#[derive(Clone, Copy)]
struct Interval {
    from: Step,
    to: Step,
}

enum Phase {
    Search(Box<Search>),
    FindOutputBit(usize),
    Land(Landing),
}

/// Replays the intervals between checkpoints, newest first.
struct Search {
    quarry: Quarry,
    /// The next to search is last.
    intervals: Vec<Interval>,
    /// Nothing up to this moment has been listed in `intervals` yet.
    unlisted: Step,
    /// The search gives up here.
    floor: Step,
    finds_in_interval: u32,
    latest: Option<(Step, Landing)>,
    otherwise: Landing,
}

pub struct Rewind {
    pub scout: Machine,
    phase: Phase,
}

impl Rewind {
    pub fn to(landing: Landing, history: &mut History) -> Self {
        Self { scout: history.machine_near(landing.step), phase: Phase::Land(landing) }
    }

    /// To the latest stop that is before `now` and after `otherwise`.
    pub fn to_stop(target: Target, now: Step, otherwise: Landing, history: &mut History) -> Self {
        let dumps = history.streams.dumps();
        let latest_dump = dumps[..dumps.partition_point(|dump| dump.step < now)].last();
        let last = match target.is_only_dumps() {
            true => latest_dump.map_or(Step::START, |dump| dump.step),
            false => now.back(1),
        };
        Self::search(Quarry::Stop(target), otherwise.step, last, otherwise, history)
    }

    pub fn to_change(cell: CellIndex, now: Step, history: &mut History) -> Self {
        let is_own = |edit: &&(Step, Edit)| {
            edit.0 <= now && matches!(edit.1, Edit::Cell(edited, _) if edited == cell)
        };
        let (floor, otherwise) = match history.edits().iter().rfind(is_own) {
            Some(&(step, _)) => (step, Landing { step, stop: Stop::EditOrigin }),
            None => (Step::START, Landing { step: now, stop: Stop::NoOrigin(cell) }),
        };
        let traps = Traps { cells: [cell].into(), ..Traps::default() };
        Self::search(Quarry::Change(cell, traps), floor, now, otherwise, history)
    }

    pub fn to_output_bit(bit: usize, history: &mut History) -> Self {
        Self {
            scout: history.machine_near(history.checkpoints().before_output(bit).step()),
            phase: Phase::FindOutputBit(bit),
        }
    }

    fn search(
        quarry: Quarry,
        floor: Step,
        last: Step,
        otherwise: Landing,
        history: &mut History,
    ) -> Self {
        Self {
            scout: history.machine_near(last),
            phase: Phase::Search(Box::new(Search {
                quarry,
                intervals: Vec::new(),
                unlisted: last,
                floor,
                finds_in_interval: 0,
                latest: None,
                otherwise,
            })),
        }
    }

    /// Once this gives a stop, the scout stands at it.
    pub fn work(
        &mut self,
        history: &mut History,
        stops: &Stops,
        deadline: Option<Instant>,
    ) -> Option<Stop> {
        let scout = &mut self.scout;
        loop {
            let landing = match &mut self.phase {
                Phase::Search(search) => search.work(scout, history, stops, deadline),
                Phase::FindOutputBit(bit) => find_output_bit(*bit, scout, history, deadline),
                Phase::Land(landing) => {
                    return seek(landing.step, scout, history, deadline)
                        .then(|| landing.stop.clone());
                }
            };
            match landing {
                Some(landing) => self.phase = Phase::Land(landing),
                None if has_passed(deadline) => return None,
                None => {}
            }
        }
    }
}

/// Whether the machine got to a step of the past before the deadline.
pub fn seek(
    until: Step,
    machine: &mut Machine,
    history: &mut History,
    deadline: Option<Instant>,
) -> bool {
    history.approach(machine, until);
    history.advance(machine, Budget { until, deadline }, &Traps::default(), &mut [])
        != Outcome::OutOfTime
}

fn find_output_bit(
    bit: usize,
    scout: &mut Machine,
    history: &mut History,
    deadline: Option<Instant>,
) -> Option<Landing> {
    let traps = Traps { events: [Event::Output].into(), ..Traps::default() };
    let until = history.furthest();
    history.advance(scout, Budget { until, deadline }, &traps, &mut []);
    (scout.now.output_bits > bit)
        .then(|| Landing { step: scout.now.step.back(1), stop: Stop::OutputOrigin(bit) })
}

impl Search {
    /// Does one short piece of the search.
    fn work(
        &mut self,
        scout: &mut Machine,
        history: &mut History,
        stops: &Stops,
        deadline: Option<Instant>,
    ) -> Option<Landing> {
        let Some(interval) = self.intervals.pop() else {
            if self.latest.is_some() || self.unlisted <= self.floor {
                return Some(
                    self.latest.take().map_or(self.otherwise.clone(), |(_, landing)| landing),
                );
            }
            let from =
                history.checkpoints().at_or_before(self.unlisted.back(1)).step().max(self.floor);
            let to = std::mem::replace(&mut self.unlisted, from);
            self.intervals.push(Interval { from, to });
            return None;
        };
        if self.latest.as_ref().is_some_and(|(step, _)| *step > interval.to) {
            return None;
        }
        if scout.now.step != interval.from && !seek(interval.from, scout, history, deadline) {
            self.intervals.push(interval);
            return None;
        }
        let (Quarry::Stop(Target { traps, .. }) | Quarry::Change(_, traps)) = &self.quarry;
        let until = interval.to;
        if let Outcome::Trapped(effect) =
            history.advance(scout, Budget { until, deadline }, traps, &mut [])
            && let Some(landing) = self.landing(effect, scout, stops)
        {
            self.latest = Some((scout.now.step, landing));
            self.finds_in_interval += 1;
        }
        let mut from = scout.now.step;
        if self.finds_in_interval >= CROWDED {
            self.finds_in_interval = 0;
            let middle = from.ahead(until.since(from) / 2);
            self.push(from, middle);
            from = middle;
        }
        self.push(from, until);
        None
    }

    fn push(&mut self, from: Step, to: Step) {
        if from < to {
            self.intervals.push(Interval { from, to });
        }
    }

    fn landing(&self, effect: Effect, scout: &Machine, stops: &Stops) -> Option<Landing> {
        let step = scout.now.step;
        match &self.quarry {
            Quarry::Stop(target) => {
                target.stop(stops, effect, scout).map(|stop| Landing { step, stop })
            }
            Quarry::Change(cell, _) => effect
                .change()
                .filter(|change| change.cell == *cell)
                .map(|change| Landing { step: step.back(1), stop: Stop::CellOrigin(change) }),
        }
    }
}
