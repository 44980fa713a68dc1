//! The profile: exactly how often each command has run, from step 0 to the current step.
//!
//! It is counted in a replay of its own, so ordinary runs pay nothing for it. Only the turns of
//! each loop are counted, since a command runs once in every turn of the innermost loop round it.
//! In `++[>+<-]`, the loop's two turns show that each of `>+<-]` has run twice.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::debugger::timeline::History;
use crate::host::clock::Instant;
use crate::lang::{Loop, LoopId, Pc, Program, Statement};
use crate::vm::{Machine, Step};

const MOST_HOT_LOOPS: usize = 20;

/// A loop, and how many steps have been spent in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HotLoop {
    pub id: LoopId,
    pub turns: u64,
    /// The steps of the commands directly in the loop, without those inside inner loops.
    pub own_steps: u64,
    /// The same, with those inside inner loops.
    pub all_steps: u64,
}

/// A statement, and how many steps have been spent in it. A statement is a comment that describes
/// some lines of code, as compilers write them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HotStatement<'a> {
    /// `None` stands for all the commands that have no statement.
    pub statement: Option<&'a Statement>,
    /// Its first command.
    pub first: Pc,
    pub steps: u64,
}

#[derive(Clone, Debug, Default)]
pub struct Profile {
    /// The step that the counts are up to.
    pub step: Step,
    /// The next command at that step.
    pc: Pc,
    /// How many turns each loop has begun, by its id.
    turns: Vec<u64>,
    /// The loops with the most steps of their own, most first.
    pub hottest: Vec<HotLoop>,
    /// How often the most frequent command has run, and at least 1.
    pub highest_count: u64,
}

impl Profile {
    /// How often a command has run.
    pub fn count(&self, program: &Program, pc: Pc) -> u64 {
        program.times_run(pc, &self.turns, self.pc)
    }

    /// The statements that have run, with the most steps first.
    pub fn by_statement<'a>(&self, program: &'a Program) -> Vec<HotStatement<'a>> {
        let mut rows = BTreeMap::new();
        // Goes through the text a line at a time. The line's commands are `first..end`.
        let mut first = Pc(0);
        while first < program.end() {
            let end = program.commands_on_line_of(first).end;
            let statement = program.statement(first);
            // Consecutive equal commands have run equally often, unless the machine is among them.
            // So the line is split at the machine's next command.
            let middle = self.pc.clamp(first, end);
            let runs = program.runs(first..middle).chain(program.runs(middle..end));
            let steps: u64 =
                runs.map(|(pc, _, length)| self.count(program, pc) * u64::from(length)).sum();
            let line = statement.map(|statement| statement.line.start);
            rows.entry(line).or_insert(HotStatement { statement, first, steps: 0 }).steps += steps;
            first = end;
        }
        let mut rows: Vec<HotStatement> = rows.into_values().filter(|row| row.steps > 0).collect();
        rows.sort_by_key(|row| Reverse(row.steps));
        rows
    }

    /// Works out `hottest` and `highest_count` from the turns.
    fn rank_loops(&mut self, program: &Program) {
        // Only loops that have run are listed: a large program may have millions that have not.
        let loops_that_ran = self.turns.iter().zip(0..).filter(|(turns, _)| **turns > 0);
        let row = |(&turns, id)| {
            let own_steps =
                turns * direct_commands(program, program.loop_by_id(LoopId(id))).count() as u64;
            HotLoop { id: LoopId(id), turns, own_steps, all_steps: 0 }
        };
        let mut rows: Vec<HotLoop> = loops_that_ran.map(row).collect();
        // Inner loops have higher ids, so in reverse each is complete before its parent needs it.
        for index in (0..rows.len()).rev() {
            let the_loop = program.loop_by_id(rows[index].id);
            // A running loop has not finished its latest turn, so the rest of that is taken off.
            if (the_loop.body_start()..=the_loop.close).contains(&self.pc) {
                rows[index].own_steps -=
                    direct_commands(program, the_loop).filter(|&pc| pc >= self.pc).count() as u64;
            }
            rows[index].all_steps += rows[index].own_steps;
            if let Some(parent_id) = the_loop.parent()
                && let Ok(parent) = rows.binary_search_by_key(&parent_id, |row| row.id)
            {
                rows[parent].all_steps += rows[index].all_steps;
            }
        }
        rows.sort_by_key(|row| Reverse(row.own_steps));
        self.hottest = rows.into_iter().take(MOST_HOT_LOOPS).collect();
        self.highest_count = self.turns.iter().copied().max().unwrap_or(0).max(1);
    }
}

/// The commands that run once in every turn of a loop. Of an inner loop, that is only its `[`.
fn direct_commands(program: &Program, the_loop: &Loop) -> impl Iterator<Item = Pc> {
    let following =
        |&pc: &Pc| (pc < the_loop.close).then(|| program.matching_bracket(pc).unwrap_or(pc).next());
    std::iter::successors(Some(the_loop.body_start()), following)
}

/// Keeps a profile up to date as the current step changes, by counting only the steps in between.
/// After a move backwards, their turns are subtracted.
#[derive(Default)]
pub struct Profiler {
    /// Kept only while it is catching up, since a tape can be large.
    machine: Option<Machine>,
    /// The turns of each loop, from step 0 to `counted_until`.
    turns: Vec<u64>,
    counted_until: Step,
    /// After a move backwards: the step moved to, and the turns counted so far from there to
    /// `counted_until`.
    turns_to_subtract: Option<(Step, Vec<u64>)>,
    profile: Option<Profile>,
}

impl Profiler {
    pub fn profile(&self) -> Option<&Profile> {
        self.profile.as_ref()
    }

    /// How far the counting has got.
    pub fn step(&self) -> Step {
        self.machine.as_ref().map_or(self.counted_until, |machine| machine.registers.step)
    }

    pub fn is_done(&self, current: &Machine) -> bool {
        self.profile.as_ref().is_some_and(|profile| profile.step == current.registers.step)
    }

    /// Works until about the deadline on the profile for the current step.
    pub fn work(&mut self, current: &Machine, history: &mut History, deadline: Instant) {
        let now = current.registers.step;
        if self.is_done(current) {
            return;
        }
        // After going back more than halfway, counting afresh is quicker than subtracting.
        if self.counted_until.since(now) > now.since(Step::START) {
            *self = Self { profile: self.profile.take(), ..Self::default() };
        }
        self.turns.resize(history.debuggee.program.loops().len(), 0);
        let start = now.min(self.counted_until);
        let machine = self.machine.get_or_insert_with(|| history.machine_at_checkpoint(start));
        // Goes back: seeks the current step, counts the turns from there on, and subtracts them.
        // A subtraction that an earlier call began is finished first.
        while self.turns_to_subtract.is_some() || now < self.counted_until {
            let Some((from, turns_to_subtract)) = &mut self.turns_to_subtract else {
                if !history.seek(machine, now, deadline) {
                    return;
                }
                self.turns_to_subtract = Some((now, vec![0; self.turns.len()]));
                continue;
            };
            if !history.count_turns(machine, self.counted_until, turns_to_subtract, deadline) {
                return;
            }
            for (turns, turns_to_subtract) in self.turns.iter_mut().zip(turns_to_subtract) {
                *turns -= *turns_to_subtract;
            }
            self.counted_until = *from;
            self.turns_to_subtract = None;
        }
        // Goes forwards, adding the turns up to the current step.
        if !history.seek(machine, self.counted_until, deadline) {
            return;
        }
        let is_complete = history.count_turns(machine, now, &mut self.turns, deadline);
        self.counted_until = machine.registers.step;
        if is_complete {
            self.machine = None;
            let profile = self.profile.get_or_insert_default();
            profile.step = now;
            profile.pc = current.registers.pc;
            profile.turns.clone_from(&self.turns);
            profile.rank_loops(&history.debuggee.program);
        }
    }
}
