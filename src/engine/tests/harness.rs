//! Generates calls of the engine, and compares an engine with the single-step machine over them.

use std::ops::RangeInclusive;

use proptest::prelude::*;
use proptest::sample::Index;

use crate::engine::{Engine, EngineKind, Outcome, TrapEvent, Traps, Tuning};
use crate::lang::Pc;
use crate::testing::{Case, Coverage, ReferenceRun, eager_tuning};
use crate::vm::{CellIndex, DumpPolicy, Extent, Step};

/// How many times one call is run, going on after each trap.
const MAX_RESUMES: usize = 12;

/// One call of the engine: how far it goes, its traps, and the user's edits before it.
#[derive(Clone, Debug, Default)]
pub struct TestCall {
    pub steps: u64,
    /// Each picks one of the program's commands, or its end.
    pub breakpoints: Vec<Index>,
    /// The values of the current cell at which the first breakpoint does not fire.
    pub passing_values: Option<RangeInclusive<u32>>,
    /// The cells that are watched for changes.
    pub watches: Vec<i64>,
    /// The cells that are watched for reads.
    pub read_watches: Vec<i64>,
    /// How far the pointer may go to the left and to the right.
    pub pointer_guard: Option<(i64, i64)>,
    pub events: Vec<TrapEvent>,
    /// Values to store from cell 0 on.
    pub cells: Vec<i32>,
    /// A value to store in the cell under the pointer.
    pub set_cell: Option<u32>,
    /// How far to move the pointer, if the tape has that cell.
    pub move_pointer: Option<i64>,
}

pub fn any_call() -> impl Strategy<Value = TestCall> {
    let events = prop::sample::select(vec![
        TrapEvent::Input,
        TrapEvent::Output,
        TrapEvent::Wrap,
        TrapEvent::Dump,
    ]);
    // Breakpoints, watches and events.
    let traps = prop_oneof![
        5 => Just((vec![], vec![], vec![])),
        2 => prop::collection::vec(any::<Index>(), 1..3).prop_map(|at| (at, vec![], vec![])),
        2 => prop::collection::vec(-4..24i64, 1..3).prop_map(|cells| (vec![], cells, vec![])),
        1 => (any::<Index>(), 0..12i64, events.clone()).prop_map(|(at, cell, event)| (vec![at], vec![cell], vec![event])),
        1 => events.prop_map(|event| (vec![], vec![], vec![event])),
    ];
    let steps = prop_oneof![1 => 0..40u64, 2 => 0..3_000u64, 2 => 0..40_000u64];
    let edits = (prop::option::weighted(0.1, 0..3u32), prop::option::weighted(0.1, -9..9i64));
    let read_watches = prop_oneof![5 => Just(vec![]), 1 => prop::collection::vec(-4..24i64, 1..3)];
    let guard_distance = || prop_oneof![0..8i64, 0..90i64, Just(1 << 40)];
    let pointer_guard = prop::option::weighted(0.25, (guard_distance(), guard_distance()));
    let passing_values = prop::option::of(
        (0..2u32, prop_oneof![0..3u32, 0..200u32]).prop_map(|(low, more)| low..=low + more),
    );
    (steps, traps, passing_values, read_watches, pointer_guard, edits).prop_map(
        |(
            steps,
            (breakpoints, watches, events),
            passing_values,
            read_watches,
            pointer_guard,
            (set_cell, move_pointer),
        )| {
            TestCall {
                steps,
                breakpoints,
                passing_values,
                watches,
                read_watches,
                pointer_guard,
                events,
                cells: Vec::new(),
                set_cell,
                move_pointer,
            }
        },
    )
}

/// Settings of the engine, with limits so small that short programs reach them all. The *weight*
/// of some code is its number of commands, with a long row of one command counted as one.
pub fn tuning() -> impl Strategy<Value = Tuning> {
    let choice = prop::sample::select;
    (
        choice(vec![8, 40, 300, 9_000]),
        choice(vec![5, 500, 1 << 21]),
        choice(vec![12, 1 << 17, 1 << 17]),
    )
        // The other limits follow these three, so that each is extreme in some of the cases.
        .prop_map(|(overrun, max_fuel, max_loop_weight)| Tuning {
            max_fuel,
            max_loop_weight: max_loop_weight as u32,
            // With room for only 6 commands, the cache overflows again and again.
            max_compiled_weight: if overrun == 40 { 6 } else { 4 << 20 },
            probe_interval: if overrun == 300 { 8 } else { 2 },
            entry_cost: if max_fuel == 500 { 10 } else { 0 },
            ..eager_tuning(overrun)
        })
}

/// For whole programs on a tape full of values, with enough fuel for vector instructions.
pub fn tuning_for_vectors() -> impl Strategy<Value = Tuning> {
    let overrun = prop::sample::select(vec![40, 300, 2_100, 2_100]);
    let max_fuel = prop::sample::select(vec![500, 1 << 21, 1 << 21, 1 << 21]);
    (tuning(), overrun, max_fuel).prop_map(|(tuning, overrun, max_fuel)| Tuning {
        overrun,
        max_fuel,
        max_loop_weight: 1 << 17,
        ..tuning
    })
}

/// One engine of each kind, all tuned alike. The property fails if they seldom run compiled code.
pub fn engines(
    kinds: &[EngineKind],
    tuning: impl Strategy<Value = Tuning>,
) -> impl Strategy<Value = Vec<EngineKind>> {
    let coverage = Coverage::default();
    tuning.prop_map(move |tuning| kinds.iter().map(|&kind| coverage.engine(kind, tuning)).collect())
}

/// Does in single steps what the engine must do, and adds each loop's turns to its tally.
fn expected_outcome(
    run: &mut ReferenceRun,
    until: Step,
    traps: &Traps,
    expected_tallies: &mut [u64],
) -> Outcome {
    while run.machine.registers.step < until {
        let effect = match run.machine.step(&run.program, &mut run.streams) {
            Ok(effect) => effect,
            Err(blocked) => return Outcome::Blocked(blocked),
        };
        let pc = run.machine.registers.pc;
        if let Some(id) = run
            .program
            .innermost_loop(pc)
            .filter(|&id| run.program.loop_by_id(id).body_start() == pc)
        {
            expected_tallies[id.index()] += 1;
        }
        if traps.any_fires(effect, &run.machine) {
            return Outcome::Trapped(effect);
        }
    }
    Outcome::Arrived
}

/// Makes the calls on an engine and on the single-step machine, and compares the two after each.
/// With `is_profiling`, it compares each loop's total of turns too.
pub fn assert_matches_single_steps(
    case: &Case,
    calls: &[TestCall],
    kind: EngineKind,
    policy: DumpPolicy,
    is_profiling: bool,
) {
    let mut slow = case.start();
    slow.streams.dump_policy = policy;
    let mut fast = slow.clone();
    let mut engine = Engine::new(slow.program.clone(), kind);
    let mut expected_tallies = vec![0; slow.program.loops().len()];
    let mut tallies = if is_profiling { expected_tallies.clone() } else { Vec::new() };
    for call in calls {
        let positions = slow.program.ops().len() + 1;
        let mut traps = Traps {
            breakpoints: call.breakpoints.iter().map(|at| Pc(at.index(positions) as u32)).collect(),
            watches: call.watches.iter().copied().map(CellIndex).collect(),
            read_watches: call.read_watches.iter().copied().map(CellIndex).collect(),
            pointer_guard: None,
            passing_values: Default::default(),
            events: call.events.iter().copied().collect(),
        };
        if let (Some(&first), Some(values)) = (traps.breakpoints.first(), &call.passing_values) {
            traps.passing_values.insert(first, values.clone());
        }
        for machine in [&mut slow.machine, &mut fast.machine] {
            for (cell, value) in (0..).zip(&call.cells) {
                let _ =
                    machine.poke(CellIndex(cell), value.cast_unsigned() & case.rules.width.max());
            }
            let moved = machine.registers.pointer + call.move_pointer.unwrap_or(0);
            if machine.tape.has_cell(moved) {
                machine.registers.pointer = moved;
            }
            if let Some(value) = call.set_cell {
                let _ = machine.poke(machine.registers.pointer, value);
            }
        }
        let until = slow.machine.registers.step.plus(call.steps);
        // The engine goes on after each trap, since resuming runs code that starting does not.
        for _ in 0..MAX_RESUMES {
            let pointer = slow.machine.registers.pointer;
            traps.pointer_guard = call
                .pointer_guard
                .map(|(left, right)| Extent { low: pointer + -left, high: pointer + right });
            let expected = expected_outcome(&mut slow, until, &traps, &mut expected_tallies);
            let outcome = engine.advance_tallying(
                &mut fast.machine,
                &mut fast.streams,
                until.into(),
                &traps,
                &mut tallies,
            );
            slow.assert_same(&fast.machine);
            assert_eq!(fast.streams, slow.streams);
            assert!(
                !is_profiling || tallies == expected_tallies,
                "{tallies:?} is not {expected_tallies:?}"
            );
            match (outcome, expected) {
                (Outcome::Trapped(effect), Outcome::Trapped(expected_effect)) => {
                    // The engine need not report the step's effect if only a breakpoint fired.
                    let other_traps = Traps { breakpoints: Default::default(), ..traps.clone() };
                    assert!(
                        effect == expected_effect
                            || !other_traps.any_fires(expected_effect, &slow.machine)
                    );
                }
                _ => {
                    assert_eq!(outcome, expected);
                    break;
                }
            }
        }
    }
}
