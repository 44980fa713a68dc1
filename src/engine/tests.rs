//! Holds every engine to the single-step machine.

mod examples;
mod listings;

use std::ops::RangeInclusive;

use proptest::prelude::*;
use proptest::sample::Index;

use super::kind::InstructionSet;
use super::*;
use crate::lang::{CellWidth, Dialect, Pc};
use crate::testing::{
    Case, Coverage, DIVISIONS, Reference, any_case, branching_case, case_on_tape, eager, seeded,
};
use crate::vm::{Blocked, CellIndex, DumpPolicy, Extent, Step};

const KINDS: [EngineKind; 3] =
    [EngineKind::Portable, EngineKind::FASTEST, EngineKind::Jit(InstructionSet::Baseline)];

/// One call of the engine, and what the user did before it.
#[derive(Clone, Debug, Default)]
struct TestCall {
    steps: u64,
    breakpoints: Vec<Index>,
    /// The values that pass the first breakpoint.
    pass: Option<RangeInclusive<u32>>,
    watches: Vec<i64>,
    read_watches: Vec<i64>,
    /// How far the pointer may go to the left and to the right.
    pointer_guard: Option<(i64, i64)>,
    events: Vec<TrapEvent>,
    /// Stored from cell 0 on.
    cells: Vec<i32>,
    set_cell: Option<u32>,
    move_pointer: Option<i64>,
}

fn call() -> impl Strategy<Value = TestCall> {
    let events = prop::sample::select(vec![
        TrapEvent::Input,
        TrapEvent::Output,
        TrapEvent::Wrap,
        TrapEvent::Dump,
    ]);
    let traps = prop_oneof![
        5 => Just((vec![], vec![], vec![])),
        2 => prop::collection::vec(any::<Index>(), 1..3).prop_map(|at| (at, vec![], vec![])),
        2 => prop::collection::vec(-4..24i64, 1..3).prop_map(|cells| (vec![], cells, vec![])),
        1 => (any::<Index>(), 0..12i64, events.clone()).prop_map(|(at, cell, event)| (vec![at], vec![cell], vec![event])),
        1 => events.prop_map(|event| (vec![], vec![], vec![event])),
    ];
    let steps = prop_oneof![1 => 0..40u64, 2 => 0..3_000u64, 2 => 0..40_000u64];
    let edits = (prop::option::weighted(0.1, 0..3u32), prop::option::weighted(0.1, -9..9i64));
    let reads = prop_oneof![5 => Just(vec![]), 1 => prop::collection::vec(-4..24i64, 1..3)];
    let reach = || prop_oneof![0..8i64, 0..90i64, Just(1 << 40)];
    let pointer_guard = prop::option::weighted(0.25, (reach(), reach()));
    let pass = prop::option::of(
        (0..2u32, prop_oneof![0..3u32, 0..200u32]).prop_map(|(low, more)| low..=low + more),
    );
    (steps, traps, pass, reads, pointer_guard, edits).prop_map(
        |(
            steps,
            (breakpoints, watches, events),
            pass,
            read_watches,
            pointer_guard,
            (set_cell, move_pointer),
        )| {
            TestCall {
                steps,
                breakpoints,
                pass,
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

fn tuning() -> impl Strategy<Value = Tuning> {
    let choice = prop::sample::select;
    (
        choice(vec![8, 40, 300, 9_000]),
        choice(vec![5, 500, 1 << 21]),
        choice(vec![12, 1 << 17, 1 << 17]),
    )
        .prop_map(|(overrun, most_fuel, max_loop_weight)| Tuning {
            most_fuel,
            max_loop_weight: max_loop_weight as u32,
            // With small regions, the cache overflows again and again.
            max_compiled_weight: if overrun == 40 { 6 } else { 4 << 20 },
            probe_interval: if overrun == 300 { 8 } else { 2 },
            entry_cost: if most_fuel == 500 { 10 } else { 0 },
            ..eager(overrun)
        })
}

/// For whole programs on a full tape, with enough fuel for vectors.
fn roomy_tuning() -> impl Strategy<Value = Tuning> {
    let overrun = prop::sample::select(vec![40, 300, 2_100, 2_100]);
    let most_fuel = prop::sample::select(vec![500, 1 << 21, 1 << 21, 1 << 21]);
    (tuning(), overrun, most_fuel).prop_map(|(tuning, overrun, most_fuel)| Tuning {
        overrun,
        most_fuel,
        max_loop_weight: 1 << 17,
        ..tuning
    })
}

/// One engine of each kind, all tuned alike. The property fails if they seldom run compiled code.
fn engines(
    kinds: &[EngineKind],
    tuning: impl Strategy<Value = Tuning>,
) -> impl Strategy<Value = Vec<EngineKind>> {
    let coverage = Coverage::default();
    tuning.prop_map(move |tuning| kinds.iter().map(|&kind| coverage.engine(kind, tuning)).collect())
}

/// What the contract says, in single steps.
fn expected_outcome(
    run: &mut Reference,
    until: Step,
    traps: &Traps,
    counts: &mut [u64],
) -> Outcome {
    while run.machine.now.step < until {
        let effect = match run.machine.step(&run.program, &mut run.streams) {
            Ok(effect) => effect,
            Err(blocked) => return Outcome::Blocked(blocked),
        };
        let pc = run.machine.now.pc;
        if let Some(id) =
            run.program.innermost(pc).filter(|&id| run.program.loop_at(id).head() == pc)
        {
            counts[id.index()] += 1;
        }
        if traps.any_fires(effect, &run.machine) {
            return Outcome::Trapped(effect);
        }
    }
    Outcome::Arrived
}

fn compare(case: &Case, calls: &[TestCall], kind: EngineKind, policy: DumpPolicy, profiles: bool) {
    let mut slow = case.start();
    slow.streams.dump_policy = policy;
    let mut fast = slow.clone();
    let mut engine = Engine::new(slow.program.clone(), kind);
    let mut counts = vec![0; slow.program.loops().len()];
    let mut tallies = if profiles { counts.clone() } else { Vec::new() };
    for call in calls {
        let commands = slow.program.ops().len() + 1;
        let mut traps = Traps {
            commands: call.breakpoints.iter().map(|at| Pc(at.index(commands) as u32)).collect(),
            cells: call.watches.iter().copied().map(CellIndex).collect(),
            read_cells: call.read_watches.iter().copied().map(CellIndex).collect(),
            pointer_guard: None,
            passes: Default::default(),
            events: call.events.iter().copied().collect(),
        };
        traps.passes.extend(traps.commands.first().copied().zip(call.pass.clone()));
        for machine in [&mut slow.machine, &mut fast.machine] {
            for (cell, value) in (0..).zip(&call.cells) {
                let _ =
                    machine.poke(CellIndex(cell), value.cast_unsigned() & case.rules.width.max());
            }
            let moved = machine.now.pointer + call.move_pointer.unwrap_or(0);
            if machine.tape.has(moved) {
                machine.now.pointer = moved;
            }
            if let Some(value) = call.set_cell {
                let _ = machine.poke(machine.now.pointer, value);
            }
        }
        let until = slow.machine.now.step.ahead(call.steps);
        // Resuming from a trap is a path of its own.
        for _ in 0..12 {
            let pointer = slow.machine.now.pointer;
            traps.pointer_guard = call
                .pointer_guard
                .map(|(left, right)| Extent { low: pointer + -left, high: pointer + right });
            let expected = expected_outcome(&mut slow, until, &traps, &mut counts);
            let outcome = engine.advance_tallying(
                &mut fast.machine,
                &mut fast.streams,
                until.into(),
                &traps,
                &mut tallies,
            );
            slow.assert_same(&fast.machine);
            assert_eq!(fast.streams, slow.streams);
            assert!(!profiles || tallies == counts, "{tallies:?} is not {counts:?}");
            match (outcome, expected) {
                (Outcome::Trapped(effect), Outcome::Trapped(exact)) => {
                    let others = Traps { commands: Default::default(), ..traps.clone() };
                    assert!(effect == exact || !others.any_fires(exact, &slow.machine));
                }
                _ => {
                    assert_eq!(outcome, expected);
                    break;
                }
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(3_000))]

    #[test]
    fn every_engine_leaves_the_state_that_single_steps_would(
        case in any_case(),
        calls in prop::collection::vec(call(), 1..6),
        engines in engines(&KINDS, tuning()),
        policy in prop::sample::select(vec![DumpPolicy::Everything, DumpPolicy::SkipHash]),
        profiles in prop::bool::weighted(0.3),
    ) {
        for kind in engines {
            compare(&case, &calls, kind, policy, profiles);
        }
    }
}

proptest! {
    #![proptest_config(seeded(3_000))]

    #[test]
    fn leaps_over_branching_loops_land_where_single_steps_would(
        case in branching_case(),
        first in prop_oneof![0..500u64, 0..60_000u64],
        calls in prop::collection::vec(call(), 0..3),
        engines in engines(&KINDS[..2], tuning()),
        profiles: bool,
    ) {
        let calls = [vec![TestCall { steps: first, ..TestCall::default() }], calls].concat();
        for kind in engines {
            compare(&case, &calls, kind, DumpPolicy::SkipHash, profiles);
        }
    }
}

proptest! {
    #![proptest_config(seeded(3_000))]

    #[test]
    fn short_programs_on_a_full_tape_leave_what_single_steps_would(
        (case, cells, steps) in case_on_tape(),
        first in prop_oneof![2 => Just(TestCall::default()), 1 => call()],
        engines in engines(&KINDS, roomy_tuning()),
        profiles in prop::bool::weighted(0.25),
    ) {
        let calls = [TestCall { steps, cells, ..first }];
        for kind in engines {
            compare(&case, &calls, kind, DumpPolicy::SkipHash, profiles);
        }
    }
}

/// Vectors take over on one particular turn, and rely on what the turn before has left.
#[test]
fn short_programs_may_be_edited_on_any_turn_of_a_sweep() {
    let case = Case::new(Dialect::Brainfuck, ">>[>[-<<+>>]>]", b"");
    let test_engine =
        Rig::new(EngineKind::FASTEST, Tuning { warm_up: 0, overrun: 40, ..Tuning::default() });
    for (steps, distance) in
        (0..90).flat_map(|steps| [-9, -2, -1].map(|distance| (steps, distance)))
    {
        let calls = [
            TestCall { steps, cells: vec![1; 120], ..TestCall::default() },
            TestCall { steps: 100_000, move_pointer: Some(distance), ..TestCall::default() },
        ];
        compare(&case, &calls, test_engine.engine(), DumpPolicy::Everything, false);
    }
    // The others are moved off the array, and end at once.
    assert!(test_engine.compiled_runs() > 200);
}

#[test]
fn short_programs_that_chance_seldom_makes_are_exact_too() {
    let check = |dialect, text: &str, call: TestCall| {
        for (kind, profiles) in KINDS.into_iter().flat_map(|kind| [(kind, false), (kind, true)]) {
            let case = Case::new(dialect, text, b"");
            let calls = std::slice::from_ref(&call);
            let test_engine = Rig::new(kind, Tuning { entry_cost: 10, ..eager(2_100) });
            compare(&case, calls, test_engine.engine(), DumpPolicy::Everything, profiles);
            test_engine.assert_ran_compiled_code();
        }
    };
    let long = || TestCall { steps: 1_000_000, ..TestCall::default() };

    let last_turn_ends_elsewhere = "+++++++++[-[>]<]";
    check(Dialect::Brainfuck, last_turn_ends_elsewhere, long());

    let cost_grows_with_turns_and_laps = ">+++++<-[->>[->+>+<<]>>[-<<+>>]<<<-[->>>+>+<<<<]>>>>[-<<<<+>>>>]+<[[-]>-<]>[-<<[-]<+<+++++>>>>]<<<<<]";
    check(Dialect::Brainfuck, cost_grows_with_turns_and_laps, long());

    let folded_loop_restores_a_watched_cell = ".[-]+[->+-<]";
    check(
        Dialect::Brainfuck,
        folded_loop_restores_a_watched_cell,
        TestCall { watches: vec![1], ..long() },
    );

    let round_trips_outrun_the_fuel = format!(";>{}", "[>]<[<]>".repeat(48));
    let cells = [vec![0], vec![1; 30]].concat();
    check(
        Dialect::Boolfuck,
        &round_trips_outrun_the_fuel,
        TestCall { steps: 2_500, cells, ..long() },
    );

    // A loop runs on one record after another, and a detour takes it over the pointer guard.
    let detour = format!("{}{}", ">".repeat(12), "<".repeat(12));
    let records = [[40, 20, 0, 0, 0, 0, 0, 0]; 3].concat();
    for (always, seldom, right) in [("", &*detour, 10), (&detour, "", 15)] {
        let text = format!("[[-{always}>-[->+>+<<]>>[-<<+>>]+<[[-]>-<]>[-{seldom}]<<<]>>>>>>>>]");
        check(
            Dialect::Brainfuck,
            &text,
            TestCall { pointer_guard: Some((5, right)), cells: records.clone(), ..long() },
        );
    }
}

/// A transfer leaves two cells equal, and compiled code is entered just after it.
#[test]
fn an_edit_that_parts_two_equal_cells_is_seen() {
    let mut case = Case::new(Dialect::Brainfuck, "-[>,>[-]>[-]<<[->+>+<<]>[[->>+<<]]<<-]", b"");
    case.rules.end_of_input = crate::lang::EndOfInput::MinusOne;
    let mut probe = case.start();
    probe.run_to(Step(20_000));
    while probe.machine.now.pc != Pc(25) {
        probe.run_to(probe.machine.now.step.ahead(1));
    }
    let calls = [
        TestCall { steps: probe.machine.now.step.0, ..TestCall::default() },
        TestCall { steps: 20_000, set_cell: Some(9), ..TestCall::default() },
    ];
    for kind in KINDS {
        let test_engine = Rig::new(kind, eager(2_100));
        compare(&case, &calls, test_engine.engine(), DumpPolicy::Everything, false);
        assert!(test_engine.compiled_runs() > 0);
    }
}

/// Turn by turn, each of these would take minutes.
#[test]
fn four_billion_is_divided_at_once_in_every_usual_way() {
    for (division, divisor) in
        DIVISIONS.into_iter().flat_map(|division| [(division, 7), (division, 60_000)])
    {
        // The last copies the dividend on every turn, and would take more steps than can be counted.
        let dividend = if division == DIVISIONS[3] { 400_000_000 } else { 4_000_000_000 };
        for kind in KINDS {
            let mut run = wide(division).start();
            run.machine.poke(CellIndex(0), dividend).unwrap();
            run.machine.poke(CellIndex(1), divisor).unwrap();
            let budget = Budget { until: Step::NEVER, deadline: None };
            Engine::new(run.program.clone(), kind).advance(
                &mut run.machine,
                &mut run.streams,
                budget,
                &Traps::default(),
            );
            assert_eq!(run.machine.tape.get(CellIndex(3)), dividend / divisor, "{division}");
        }
    }
}

/// By then its loop has lost its probe, and is found only because it burns the fuel.
#[test]
fn a_loop_that_has_always_been_short_is_still_leapt_over() {
    let start = wide(DIVISIONS[1]).start();
    let mut engine = Engine::new(start.program.clone(), EngineKind::FASTEST);
    for dividend in std::iter::repeat_n(5, 40_000).chain([4_000_000_000]) {
        let Reference { mut machine, mut streams, .. } = start.clone();
        machine.poke(CellIndex(0), dividend).unwrap();
        machine.poke(CellIndex(1), 7).unwrap();
        engine.advance(&mut machine, &mut streams, Step::NEVER.into(), &Traps::default());
        assert_eq!(machine.tape.get(CellIndex(3)), dividend / 7);
    }
}

/// Runs twice, to the same end: as released, where a lone loop may be skipped before it is ever hot,
/// and compiled at the first chance.
fn run_fast(case: &Case, kind: EngineKind, until: Step) -> (Reference, Outcome) {
    let test_engine = Rig::new(kind, Tuning { warm_up: 0, ..Tuning::default() });
    let [released, compiled] = [kind, test_engine.engine()].map(|kind| {
        let mut run = case.start();
        let mut engine = Engine::new(run.program.clone(), kind);
        let outcome =
            engine.advance(&mut run.machine, &mut run.streams, until.into(), &Traps::default());
        (run, outcome)
    });
    assert!(test_engine.compiled_runs() > 0, "{} in {kind:?}", case.text);
    released.0.assert_same(&compiled.0.machine);
    assert_eq!(released.1, compiled.1);
    released
}

fn wide(text: &str) -> Case {
    let mut case = Case::new(Dialect::Brainfuck, text, b"");
    case.rules.width = CellWidth::ThirtyTwo;
    case
}

#[test]
fn a_moment_inside_a_wide_clear_is_reached_exactly() {
    for kind in KINDS {
        let (run, _) = run_fast(&wide(".-[-]"), kind, Step(6_000_000_004));
        assert_eq!(run.machine.cell(), u32::MAX - 3_000_000_001);
        assert_eq!(run.machine.open_turns(&run.program), [3_000_000_001]);
        let (run, outcome) = run_fast(&wide(".-[-]"), kind, Step::NEVER);
        assert_eq!(outcome, Outcome::Blocked(Blocked::Halted));
        assert_eq!(run.machine.now.step, Step(3 + 2 * u64::from(u32::MAX)));
    }
}

#[test]
fn nested_closed_forms_stop_at_the_last_step_that_can_be_counted() {
    for kind in KINDS {
        let (run, outcome) = run_fast(&wide("-[>-[-]<-]"), kind, Step::NEVER);
        assert_eq!((run.machine.now.step, outcome), (Step::NEVER, Outcome::Arrived));
    }
}

#[test]
fn runaways_grow_the_tape_page_after_page_and_fault_on_the_exact_step() {
    let runaways = [
        (Dialect::Brainfuck, "+[>+]"),
        (Dialect::Brainfuck, "+[<<<+]"),
        (Dialect::Brainfuck, "+[[>]+[<]+]"),
        // Compiled code is entered after the write, and must hand back a scan that has no end.
        (Dialect::Boolfuck, ";+[>+]"),
        (Dialect::Boolfuck, ";+[<+]"),
        (Dialect::Boolfuck, ";+[<<+]"),
        (Dialect::Boolshit, "~[>~>>~]"),
    ];
    for (dialect, text) in runaways {
        let mut case = Case::new(dialect, text, b"");
        case.rules.tape_limit = if text.contains("[>]") { 1_000 } else { 150_000 };
        let mut slow = case.start();
        let fault = slow.run_to(Step::NEVER).unwrap();
        for kind in KINDS {
            let (fast, outcome) = run_fast(&case, kind, Step::NEVER);
            assert_eq!(outcome, Outcome::Blocked(fault), "{text}");
            slow.assert_same(&fast.machine);
        }
    }
}
