//! A move backwards. A second machine replays the past, so the present stays put until the
//! move is complete, and an interruption changes nothing.

use std::time::Instant;

use super::target::Target;
use crate::debugger::stops::{StopPoints, StopReason};
use crate::debugger::timeline::{Edit, History};
use crate::engine::{Event, Outcome, Traps};
use crate::vm::{CellIndex, Effect, Machine, Side, Step};

/// After this many finds in one interval, its later half is searched first.
const CROWDED: u32 = 64;

enum Query {
    /// The latest moment at which a move with this target would stop.
    Stop(Target),
    /// The latest step that changed this cell.
    Change(CellIndex, Traps),
}

/// Where to go, and why.
#[derive(Clone)]
pub struct Destination {
    pub step: Step,
    pub reason: StopReason,
}

/// The moments after `from`, up to and including `to`.
#[derive(Clone, Copy)]
struct Interval {
    from: Step,
    to: Step,
}

enum Phase {
    Search(Box<Search>),
    FindBit(Side, usize),
    Seek(Destination),
}

/// Replays the intervals between checkpoints, newest first.
struct Search {
    query: Query,
    /// The next to search is last.
    intervals: Vec<Interval>,
    /// Nothing up to this moment has been listed in `intervals` yet.
    unlisted: Step,
    /// The search gives up here.
    earliest: Step,
    finds_in_interval: u32,
    latest: Option<(Step, Destination)>,
    otherwise: Destination,
}

pub struct Rewind {
    pub replay: Machine,
    phase: Phase,
}

impl Rewind {
    /// To the latest stop that is before `now` and after `otherwise`.
    pub fn to_stop(
        target: Target,
        now: Step,
        otherwise: Destination,
        history: &mut History,
    ) -> Self {
        if target.traps.is_empty() {
            return Self {
                replay: history.machine_near(otherwise.step),
                phase: Phase::Seek(otherwise),
            };
        }
        let dumps = history.streams.dumps();
        let latest_dump = dumps[..dumps.partition_point(|dump| dump.step < now)].last();
        let last = match target.is_only_dumps() {
            true => latest_dump.map_or(Step::START, |dump| dump.step),
            false => now.back(1),
        };
        Self::search(Query::Stop(target), otherwise.step, last, otherwise, history)
    }

    pub fn to_change(cell: CellIndex, now: Step, history: &mut History) -> Self {
        let is_own = |edit: &&(Step, Edit)| {
            edit.0 <= now && matches!(edit.1, Edit::Cell(edited, _) if edited == cell)
        };
        let (earliest, otherwise) = match history.edits().iter().rfind(is_own) {
            Some(&(step, _)) => (step, Destination { step, reason: StopReason::EditOrigin }),
            None => (Step::START, Destination { step: now, reason: StopReason::NoOrigin(cell) }),
        };
        let traps = Traps { cells: [cell].into(), ..Traps::default() };
        Self::search(Query::Change(cell, traps), earliest, now, otherwise, history)
    }

    pub fn to_bit(side: Side, bit: usize, history: &mut History) -> Self {
        Self {
            replay: history.machine_near(history.checkpoints().before_bit(side, bit).step()),
            phase: Phase::FindBit(side, bit),
        }
    }

    fn search(
        query: Query,
        earliest: Step,
        last: Step,
        otherwise: Destination,
        history: &mut History,
    ) -> Self {
        Self {
            replay: history.machine_near(last),
            phase: Phase::Search(Box::new(Search {
                query,
                intervals: Vec::new(),
                unlisted: last,
                earliest,
                finds_in_interval: 0,
                latest: None,
                otherwise,
            })),
        }
    }

    /// Once this gives a stop, the replay stands at it.
    pub fn work(
        &mut self,
        history: &mut History,
        stops: &StopPoints,
        deadline: Instant,
    ) -> Option<StopReason> {
        let replay = &mut self.replay;
        loop {
            let destination = match &mut self.phase {
                Phase::Search(search) => search.work(replay, history, stops, deadline),
                Phase::FindBit(side, bit) => find_bit(*side, *bit, replay, history, deadline),
                Phase::Seek(destination) => {
                    return history
                        .seek(replay, destination.step, deadline)
                        .then(|| destination.reason.clone());
                }
            };
            match destination {
                Some(destination) => self.phase = Phase::Seek(destination),
                None if Instant::now() >= deadline => return None,
                None => {}
            }
        }
    }
}

fn find_bit(
    side: Side,
    bit: usize,
    replay: &mut Machine,
    history: &mut History,
    deadline: Instant,
) -> Option<Destination> {
    let (event, reason) = match side {
        Side::Input => (Event::Input, StopReason::InputOrigin(bit)),
        Side::Output => (Event::Output, StopReason::OutputOrigin(bit)),
    };
    let traps = Traps { events: [event].into(), ..Traps::default() };
    let until = history.furthest();
    history.advance(replay, until, &traps, deadline);
    (side.position(&replay.now) > bit)
        .then(|| Destination { step: replay.now.step.back(1), reason })
}

impl Search {
    /// Does one short piece of the search.
    fn work(
        &mut self,
        replay: &mut Machine,
        history: &mut History,
        stops: &StopPoints,
        deadline: Instant,
    ) -> Option<Destination> {
        let Some(interval) = self.intervals.pop() else {
            if self.latest.is_some() || self.unlisted <= self.earliest {
                return Some(
                    self.latest
                        .take()
                        .map_or(self.otherwise.clone(), |(_, destination)| destination),
                );
            }
            let from =
                history.checkpoints().at_or_before(self.unlisted.back(1)).step().max(self.earliest);
            let to = std::mem::replace(&mut self.unlisted, from);
            self.intervals.push(Interval { from, to });
            return None;
        };
        if self.latest.as_ref().is_some_and(|(step, _)| *step > interval.to) {
            return None;
        }
        if replay.now.step != interval.from && !history.seek(replay, interval.from, deadline) {
            self.intervals.push(interval);
            return None;
        }
        let (Query::Stop(Target { traps, .. }) | Query::Change(_, traps)) = &self.query;
        let until = interval.to;
        if let Outcome::Trapped(effect) = history.advance(replay, until, traps, deadline)
            && let Some(destination) = self.destination(effect, replay, stops)
        {
            self.latest = Some((replay.now.step, destination));
            self.finds_in_interval += 1;
        }
        let mut from = replay.now.step;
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

    fn destination(
        &self,
        effect: Effect,
        replay: &Machine,
        stops: &StopPoints,
    ) -> Option<Destination> {
        let step = replay.now.step;
        match &self.query {
            Query::Stop(target) => {
                target.stop(stops, effect, replay).map(|reason| Destination { step, reason })
            }
            Query::Change(cell, _) => {
                effect.change().filter(|change| change.cell == *cell).map(|change| Destination {
                    step: step.back(1),
                    reason: StopReason::CellOrigin(change),
                })
            }
        }
    }
}
