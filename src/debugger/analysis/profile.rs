//! Exact execution counts from step 0 to the present.
//!
//! Only the turns of each loop are counted, in a replay of their own: a command has run once
//! for every turn of the loop round it, so ordinary runs pay nothing for profiling.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::debugger::timeline::History;
use crate::host::clock::Instant;
use crate::lang::{Loop, LoopId, Pc, Program, Statement};
use crate::vm::{Machine, Step};

const HOTTEST_KEPT: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HotLoop {
    pub id: LoopId,
    pub turns: u64,
    /// Its own commands' steps, without those inside inner loops.
    pub own_steps: u64,
    pub all_steps: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HotStatement<'a> {
    /// `None` for the commands that have none.
    pub statement: Option<&'a Statement>,
    pub first: Pc,
    pub steps: u64,
}

#[derive(Clone, Debug, Default)]
pub struct Profile {
    pub step: Step,
    pc: Pc,
    turns: Vec<u64>,
    pub hottest: Vec<HotLoop>,
    pub highest_count: u64,
}

impl Profile {
    pub fn count(&self, program: &Program, pc: Pc) -> u64 {
        program.times_run(pc, &self.turns, self.pc)
    }

    /// Those that have run, the hottest first.
    pub fn by_statement<'a>(&self, program: &'a Program) -> Vec<HotStatement<'a>> {
        let mut rows = BTreeMap::new();
        let mut first = Pc(0);
        while first < program.end() {
            let end = program.line_of(first).end;
            let statement = program.statement(first);
            // The commands of a run have run equally often, but for those from the next command on.
            let middle = self.pc.clamp(first, end);
            let runs = program.runs(first..middle).chain(program.runs(middle..end));
            let steps: u64 =
                runs.map(|(pc, _, length)| self.count(program, pc) * u64::from(length)).sum();
            let line = statement.map(|own| own.line.start);
            rows.entry(line).or_insert(HotStatement { statement, first, steps: 0 }).steps += steps;
            first = end;
        }
        let mut rows: Vec<HotStatement> = rows.into_values().filter(|row| row.steps > 0).collect();
        rows.sort_by_key(|row| Reverse(row.steps));
        rows
    }

    fn rank(&mut self, program: &Program) {
        // Only loops that have run get a row: a large program may have millions that have not.
        let has_run = self.turns.iter().zip(0..).filter(|(turns, _)| **turns > 0);
        let row = |(&turns, id)| {
            let own_steps =
                turns * own_commands(program, program.loop_at(LoopId(id))).count() as u64;
            HotLoop { id: LoopId(id), turns, own_steps, all_steps: 0 }
        };
        let mut rows: Vec<HotLoop> = has_run.map(row).collect();
        for index in (0..rows.len()).rev() {
            let pair = program.loop_at(rows[index].id);
            // A running loop has not finished its latest turn.
            if (pair.head()..=pair.close).contains(&self.pc) {
                rows[index].own_steps -=
                    own_commands(program, pair).filter(|&pc| pc >= self.pc).count() as u64;
            }
            rows[index].all_steps += rows[index].own_steps;
            if let Some(Ok(parent)) =
                pair.parent().map(|id| rows.binary_search_by_key(&id, |row| row.id))
            {
                rows[parent].all_steps += rows[index].all_steps;
            }
        }
        rows.sort_by_key(|row| Reverse(row.own_steps));
        self.hottest = rows.into_iter().take(HOTTEST_KEPT).collect();
        self.highest_count = self.turns.iter().copied().max().unwrap_or(0).max(1);
    }
}

/// The commands that run once in every turn of a loop: those of inner loops are skipped.
fn own_commands(program: &Program, pair: &Loop) -> impl Iterator<Item = Pc> {
    let following = |&pc: &Pc| (pc < pair.close).then(|| program.partner(pc).unwrap_or(pc).next());
    std::iter::successors(Some(pair.head()), following)
}

/// Keeps a profile in step with the present, by counting only the steps in between.
#[derive(Default)]
pub struct Profiler {
    /// Only while it is catching up, since a tape can be large.
    machine: Option<Machine>,
    /// From step 0 to `counted`.
    turns: Vec<u64>,
    counted: Step,
    /// While going back: the moment to return to, and the turns since then.
    excess: Option<(Step, Vec<u64>)>,
    profile: Option<Profile>,
}

impl Profiler {
    pub fn profile(&self) -> Option<&Profile> {
        self.profile.as_ref()
    }

    pub fn step(&self) -> Step {
        self.machine.as_ref().map_or(self.counted, |machine| machine.now.step)
    }

    pub fn is_at(&self, present: &Machine) -> bool {
        self.profile.as_ref().is_some_and(|profile| profile.step == present.now.step)
    }

    /// Counts on towards the profile of `present`.
    pub fn work(&mut self, present: &Machine, history: &mut History, deadline: Instant) {
        let now = present.now.step;
        if self.is_at(present) {
            return;
        }
        // After going back more than halfway, counting afresh is quicker than subtracting.
        if self.counted.since(now) > now.0 {
            *self = Self { profile: self.profile.take(), ..Self::default() };
        }
        self.turns.resize(history.debuggee.program.loops().len(), 0);
        let start = now.min(self.counted);
        let machine = self.machine.get_or_insert_with(|| history.machine_near(start));
        while self.excess.is_some() || now < self.counted {
            let Some((from, excess)) = &mut self.excess else {
                if !history.seek(machine, now, deadline) {
                    return;
                }
                self.excess = Some((now, vec![0; self.turns.len()]));
                continue;
            };
            if !history.count_turns(machine, self.counted, excess, deadline) {
                return;
            }
            self.turns.iter_mut().zip(excess).for_each(|(turns, excess)| *turns -= *excess);
            self.counted = *from;
            self.excess = None;
        }
        if !history.seek(machine, self.counted, deadline) {
            return;
        }
        let is_complete = history.count_turns(machine, now, &mut self.turns, deadline);
        self.counted = machine.now.step;
        if is_complete {
            self.machine = None;
            let profile = self.profile.get_or_insert_default();
            profile.step = now;
            profile.pc = present.now.pc;
            profile.turns.clone_from(&self.turns);
            profile.rank(&history.debuggee.program);
        }
    }
}
