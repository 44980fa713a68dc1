//! What the engine tests, so as to stop at every false assertion.
//!
//! A test in a loop would keep it from being summarised, and most are needless. In a *segment*, which
//! is straight code and loops that leave the pointer where it was, the pointer at the start decides
//! the pointer everywhere. So one test there stands for all the claims about it that agree.

use std::ops::{Range, RangeInclusive};

use crate::lang::{Op, Pc, Program};
use crate::vm::{CellIndex, Machine};

/// Finding where the pointer should be reads at most this many runs.
const RUNS_PER_WAYPOINT: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum CheckMode {
    Off,
    /// It misses no false assertion, provided that the pointer starts where its segment has it.
    BySegment,
    /// Every assertion is tested where it stands.
    EveryAssertion,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    Pointer(CellIndex),
    /// Of the cell under the pointer.
    Value(u32),
}

/// Claims in order of the commands that they come before.
#[derive(Clone, Copy, Debug, Default)]
pub struct Checks<'a> {
    claims: &'a [(Pc, Claim)],
}

#[derive(Default)]
pub struct CheckPlan {
    every_assertion: Vec<(Pc, Claim)>,
    by_segment: Vec<(Pc, Claim)>,
    /// Where the pointer should be at some commands, each segment's first among them.
    waypoints: Vec<(Pc, Option<CellIndex>)>,
    /// The lowest and the highest cell of the claims that a segment's one test stands for.
    cells: [CellIndex; 2],
}

impl<'a> Checks<'a> {
    pub fn within(self, range: RangeInclusive<Pc>) -> impl Iterator<Item = Claim> + 'a {
        self.from(*range.start())
            .iter()
            .take_while(move |own| own.0 <= *range.end())
            .map(|own| own.1)
    }

    pub fn at(self, pc: Pc) -> impl Iterator<Item = Claim> + 'a {
        self.within(pc..=pc)
    }

    /// Cuts a count of commands from `pc` on, so that they end at the next check.
    #[inline]
    pub fn limit_to_next_check(self, pc: Pc, commands: u32) -> u32 {
        self.from(pc.next()).first().map_or(commands, |next| commands.min(next.0.0 - pc.0))
    }

    #[inline]
    pub fn fail(self, machine: &Machine) -> bool {
        !self.claims.is_empty()
            && self.at(machine.now.pc).any(|claim| match claim {
                Claim::Pointer(cell) => cell != machine.now.pointer,
                Claim::Value(value) => value != machine.cell(),
            })
    }

    #[inline]
    fn from(self, pc: Pc) -> &'a [(Pc, Claim)] {
        &self.claims[self.claims.partition_point(|own| own.0 < pc)..]
    }
}

impl CheckPlan {
    pub fn new(program: &Program) -> Self {
        let mut plan = Self::default();
        for own in program.assertions() {
            plan.every_assertion.push((own.pc, Claim::Pointer(own.cell)));
            plan.every_assertion.extend(own.value.map(|value| (own.pc, Claim::Value(value))));
        }
        let starts = segment_starts(program);
        let ends = starts[1..].iter().copied().chain([program.end().next()]);
        for (&start, end) in starts.iter().zip(ends) {
            plan.add_segment(start..end, program);
        }
        plan
    }

    pub fn checks(&self, mode: CheckMode) -> Checks<'_> {
        let claims = match mode {
            CheckMode::Off => &[][..],
            CheckMode::BySegment => &self.by_segment,
            CheckMode::EveryAssertion => &self.every_assertion,
        };
        Checks { claims }
    }

    /// The quickest kind that misses no false assertion from this moment on.
    pub fn choose_mode(&self, machine: &Machine, program: &Program) -> CheckMode {
        let now = &machine.now;
        let (from, pointer) =
            self.waypoints[self.waypoints.partition_point(|own| own.0 <= now.pc) - 1];
        let is_on_track =
            pointer.is_none_or(|cell| cell + shift(from..now.pc, program) == now.pointer);
        // The pointer would wrap on its way to a cell beyond a ring's ends.
        let is_on_ring = machine
            .tape
            .ring()
            .is_none_or(|ring| self.cells.iter().all(|&cell| ring.contains(cell)));
        if is_on_track && is_on_ring { CheckMode::BySegment } else { CheckMode::EveryAssertion }
    }

    fn add_segment(&mut self, segment: Range<Pc>, program: &Program) {
        let all = program.assertions();
        let from_start = &all[all.partition_point(|own| own.pc < segment.start)..];
        let assertions = &from_start[..from_start.partition_point(|own| own.pc < segment.end)];
        // Where claims disagree, the one that is likely to be passed most often is believed.
        let Some(deepest) = assertions.iter().max_by_key(|own| program.depth(own.pc)) else {
            return self.waypoints.push((segment.start, None));
        };
        let origin = match segment.start {
            Pc(0) => CellIndex(0),
            start => deepest.cell + -shift(start..deepest.pc, program),
        };
        self.by_segment.push((segment.start, Claim::Pointer(origin)));

        let mut from = segment.start;
        let mut pointer = origin;
        for own in assertions {
            pointer += shift(std::mem::replace(&mut from, own.pc)..own.pc, program);
            match own.cell == pointer {
                true => self.cells = [self.cells[0].min(pointer), self.cells[1].max(pointer)],
                false => self.by_segment.push((own.pc, Claim::Pointer(own.cell))),
            }
            // A loop ends only on a zero.
            let follows_loop = own.pc.previous().and_then(|pc| program.op(pc)) == Some(Op::Close);
            let value = own.value.filter(|&value| value != 0 || !follows_loop);
            self.by_segment.extend(value.map(|value| (own.pc, Claim::Value(value))));
        }

        self.waypoints.push((segment.start, Some(origin)));
        let mut pointer = origin;
        for ((pc, op, length), count) in
            program.runs(segment.start..segment.end.min(program.end())).zip(1..)
        {
            self.waypoints.extend((count % RUNS_PER_WAYPOINT == 0).then_some((pc, Some(pointer))));
            pointer += op.shift() * i64::from(length);
        }
    }
}

fn shift(commands: Range<Pc>, program: &Program) -> i64 {
    program.runs(commands).map(|(_, op, length)| op.shift() * i64::from(length)).sum()
}

/// A segment starts after each jump of the pointer, and each bracket of a loop that may move it.
fn segment_starts(program: &Program) -> Vec<Pc> {
    let mut starts = vec![Pc(0)];
    let mut at = 0;
    // For each open loop: its head, and the pointer and the count of segments there.
    let mut open: Vec<(Pc, i64, usize)> = Vec::new();
    for (pc, op, length) in program.runs(Pc(0)..program.end()) {
        at += op.shift() * i64::from(length);
        if op.opens_loop() {
            open.push((pc.next(), at, starts.len()));
        } else if matches!(op, Op::DoublePointer | Op::HalvePointer) {
            starts.push(pc.next());
        } else if let Some((head, at_head, segments)) = open.pop_if(|_| op.closes_loop())
            && (at_head, segments) != (at, starts.len())
        {
            starts.extend([head, pc.next()]);
        }
    }
    starts.sort();
    starts
}
