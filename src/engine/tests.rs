//! Checks that every engine leaves exactly the state that the single-step machine does.
//!
//! A *case* is a program with its rules and input, and a *call* is one `Engine::advance`. A
//! *tuning* is the engine's thresholds, such as `warm_up`: how often code runs before it is
//! compiled. An *eager* one compiles at once. *Vectors* are SIMD instructions.

mod examples;
mod harness;
mod listings;

use harness::{
    TestCall, any_call, assert_matches_single_steps, engines, tuning, tuning_for_vectors,
};
use proptest::prelude::*;

use super::kind::InstructionSet;
use super::*;
use crate::lang::{CellWidth, Dialect, Pc};
use crate::testing::{
    Case, DIVISIONS, ReferenceRun, any_case, branching_case, case_on_tape, eager_tuning,
    seeded_config,
};
use crate::vm::{Blocked, CellIndex, DumpPolicy, Step};

/// The engines that compile: the portable one, the JIT, and the JIT as on the oldest processors.
const KINDS: [EngineKind; 3] =
    [EngineKind::Portable, EngineKind::FASTEST, EngineKind::Jit(InstructionSet::Baseline)];

/// An overrun that lets compiled code run in a short test, and is still enough for vectors.
const SMALL_OVERRUN: i64 = 2_100;
/// For the last argument of `assert_matches_single_steps`.
const NO_PROFILE: bool = false;

proptest! {
    #![proptest_config(seeded_config(3_000))]

    #[test]
    fn every_engine_leaves_the_state_that_single_steps_would(
        case in any_case(),
        calls in prop::collection::vec(any_call(), 1..6),
        engines in engines(&KINDS, tuning()),
        policy in prop::sample::select(vec![DumpPolicy::Everything, DumpPolicy::AllButHashSign]),
        is_profiling in prop::bool::weighted(0.3),
    ) {
        for kind in engines {
            assert_matches_single_steps(&case, &calls, kind, policy, is_profiling);
        }
    }
}

proptest! {
    #![proptest_config(seeded_config(3_000))]

    #[test]
    fn leaps_over_branching_loops_land_where_single_steps_would(
        case in branching_case(),
        first_steps in prop_oneof![0..500u64, 0..60_000u64],
        calls in prop::collection::vec(any_call(), 0..3),
        engines in engines(&KINDS[..2], tuning()),
        is_profiling: bool,
    ) {
        let calls = [vec![TestCall { steps: first_steps, ..TestCall::default() }], calls].concat();
        for kind in engines {
            assert_matches_single_steps(&case, &calls, kind, DumpPolicy::AllButHashSign, is_profiling);
        }
    }
}

proptest! {
    #![proptest_config(seeded_config(3_000))]

    #[test]
    fn short_programs_on_a_full_tape_leave_what_single_steps_would(
        (case, cells, steps) in case_on_tape(),
        first_call in prop_oneof![2 => Just(TestCall::default()), 1 => any_call()],
        engines in engines(&KINDS, tuning_for_vectors()),
        is_profiling in prop::bool::weighted(0.25),
    ) {
        let calls = [TestCall { steps, cells, ..first_call }];
        for kind in engines {
            assert_matches_single_steps(&case, &calls, kind, DumpPolicy::AllButHashSign, is_profiling);
        }
    }
}

/// A sweep changes to vector instructions on one particular turn, and they rely on what the turn
/// before has left.
#[test]
fn short_programs_may_be_edited_on_any_turn_of_a_sweep() {
    let case = Case::new(Dialect::Brainfuck, ">>[>[-<<+>>]>]", b"");
    let test_engine = TestEngine::new(
        EngineKind::FASTEST,
        Tuning { warm_up: 0, overrun: 40, ..Tuning::default() },
    );
    for (steps, distance) in
        (0..90).flat_map(|steps| [-9, -2, -1].map(|distance| (steps, distance)))
    {
        let calls = [
            TestCall { steps, cells: vec![1; 120], ..TestCall::default() },
            TestCall { steps: 100_000, move_pointer: Some(distance), ..TestCall::default() },
        ];
        assert_matches_single_steps(
            &case,
            &calls,
            test_engine.as_engine_kind(),
            DumpPolicy::Everything,
            NO_PROFILE,
        );
    }
    // In the other runs the pointer is moved off the array, and the program ends at once.
    assert!(test_engine.compiled_runs() > 200);
}

#[test]
fn short_programs_that_are_seldom_generated_are_exact_too() {
    let check = |dialect, text: &str, call: TestCall| {
        for (kind, is_profiling) in KINDS.into_iter().flat_map(|kind| [(kind, false), (kind, true)])
        {
            let case = Case::new(dialect, text, b"");
            let calls = std::slice::from_ref(&call);
            let test_engine =
                TestEngine::new(kind, Tuning { entry_cost: 10, ..eager_tuning(SMALL_OVERRUN) });
            assert_matches_single_steps(
                &case,
                calls,
                test_engine.as_engine_kind(),
                DumpPolicy::Everything,
                is_profiling,
            );
            test_engine.assert_ran_compiled_code();
        }
    };
    let long_call = || TestCall { steps: 1_000_000, ..TestCall::default() };

    let last_turn_ends_elsewhere = "+++++++++[-[>]<]";
    check(Dialect::Brainfuck, last_turn_ends_elsewhere, long_call());

    let cost_grows_with_turns_and_iterations = ">+++++<-[->>[->+>+<<]>>[-<<+>>]<<<-[->>>+>+<<<<]>>>>[-<<<<+>>>>]+<[[-]>-<]>[-<<[-]<+<+++++>>>>]<<<<<]";
    check(Dialect::Brainfuck, cost_grows_with_turns_and_iterations, long_call());

    // A loop with a known count is *folded*: compiled to code with no loop.
    let folded_loop_restores_a_watched_cell = ".[-]+[->+-<]";
    check(
        Dialect::Brainfuck,
        folded_loop_restores_a_watched_cell,
        TestCall { watches: vec![1], ..long_call() },
    );

    let round_trips_outrun_the_fuel = format!(";>{}", "[>]<[<]>".repeat(48));
    let cells = [vec![0], vec![1; 30]].concat();
    check(
        Dialect::Boolfuck,
        &round_trips_outrun_the_fuel,
        TestCall { steps: 2_500, cells, ..long_call() },
    );

    // A loop runs on one record after another, and a detour takes it past the pointer guard: a trap
    // that limits how far the pointer may go to the left and to the right.
    let detour = format!("{}{}", ">".repeat(12), "<".repeat(12));
    let records = [[40, 20, 0, 0, 0, 0, 0, 0]; 3].concat();
    // The detour is on every turn, or else only in a branch that is seldom taken.
    for (always, seldom, guard_to_right) in [("", &*detour, 10), (&detour, "", 15)] {
        let text = format!("[[-{always}>-[->+>+<<]>>[-<<+>>]+<[[-]>-<]>[-{seldom}]<<<]>>>>>>>>]");
        check(
            Dialect::Brainfuck,
            &text,
            TestCall {
                pointer_guard: Some((5, guard_to_right)),
                cells: records.clone(),
                ..long_call()
            },
        );
    }
}

/// A transfer leaves two cells equal, and compiled code is entered just after it.
#[test]
fn an_edit_to_one_of_two_equal_cells_is_seen() {
    let mut case = Case::new(Dialect::Brainfuck, "-[>,>[-]>[-]<<[->+>+<<]>[[->>+<<]]<<-]", b"");
    case.rules.end_of_input = crate::lang::EndOfInput::MinusOne;
    let mut reference = case.start();
    reference.run_to(Step(20_000));
    let next_loop_head = Pc(25);
    while reference.machine.registers.pc != next_loop_head {
        reference.run_to(reference.machine.registers.step.plus(1));
    }
    let calls = [
        TestCall { steps: reference.machine.registers.step.0, ..TestCall::default() },
        TestCall { steps: 20_000, set_cell: Some(9), ..TestCall::default() },
    ];
    for kind in KINDS {
        let test_engine = TestEngine::new(kind, eager_tuning(SMALL_OVERRUN));
        assert_matches_single_steps(
            &case,
            &calls,
            test_engine.as_engine_kind(),
            DumpPolicy::Everything,
            NO_PROFILE,
        );
        assert!(test_engine.compiled_runs() > 0);
    }
}

/// Turn by turn, each of these would take minutes.
#[test]
fn four_billion_is_divided_at_once_in_every_usual_way() {
    for (division, divisor) in
        DIVISIONS.into_iter().flat_map(|division| [(division, 7), (division, 60_000)])
    {
        // The last copies the dividend on every turn, and would take more steps than can be
        // counted.
        let dividend = if division == DIVISIONS[3] { 400_000_000 } else { 4_000_000_000 };
        for kind in KINDS {
            let mut run = case_with_32_bit_cells(division).start();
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

/// After 40,000 small dividends the loop has lost its probe. For the large one it is found only
/// because the fuel runs out in it.
#[test]
fn a_loop_that_has_always_been_short_is_still_leapt_over() {
    let start = case_with_32_bit_cells(DIVISIONS[1]).start();
    let mut engine = Engine::new(start.program.clone(), EngineKind::FASTEST);
    for dividend in std::iter::repeat_n(5, 40_000).chain([4_000_000_000]) {
        let ReferenceRun { mut machine, mut streams, .. } = start.clone();
        machine.poke(CellIndex(0), dividend).unwrap();
        machine.poke(CellIndex(1), 7).unwrap();
        engine.advance(&mut machine, &mut streams, Step::NEVER.into(), &Traps::default());
        assert_eq!(machine.tape.get(CellIndex(3)), dividend / 7);
    }
}

/// Runs twice, and checks that both end alike. One run has the released tuning, where a lone loop
/// may be skipped before it is ever hot. The other is compiled at the first chance.
fn run_released_and_eager(case: &Case, kind: EngineKind, until: Step) -> (ReferenceRun, Outcome) {
    let test_engine = TestEngine::new(kind, Tuning { warm_up: 0, ..Tuning::default() });
    let [(released, outcome), (compiled, compiled_outcome)] = [kind, test_engine.as_engine_kind()]
        .map(|kind| {
            let mut run = case.start();
            let mut engine = Engine::new(run.program.clone(), kind);
            let outcome =
                engine.advance(&mut run.machine, &mut run.streams, until.into(), &Traps::default());
            (run, outcome)
        });
    assert!(test_engine.compiled_runs() > 0, "{} in {kind:?}", case.text);
    released.assert_same(&compiled.machine);
    assert_eq!(outcome, compiled_outcome);
    (released, outcome)
}

fn case_with_32_bit_cells(text: &str) -> Case {
    let mut case = Case::new(Dialect::Brainfuck, text, b"");
    case.rules.width = CellWidth::ThirtyTwo;
    case
}

#[test]
fn a_step_inside_a_32_bit_clear_is_reached_exactly() {
    for kind in KINDS {
        let (run, _) =
            run_released_and_eager(&case_with_32_bit_cells(".-[-]"), kind, Step(6_000_000_004));
        assert_eq!(run.machine.cell(), u32::MAX - 3_000_000_001);
        assert_eq!(run.machine.running_loop_turns(&run.program), [3_000_000_001]);
        let (run, outcome) =
            run_released_and_eager(&case_with_32_bit_cells(".-[-]"), kind, Step::NEVER);
        assert_eq!(outcome, Outcome::Blocked(Blocked::Halted));
        assert_eq!(run.machine.registers.step, Step(3 + 2 * u64::from(u32::MAX)));
    }
}

#[test]
fn nested_counted_loops_stop_at_the_last_step_that_can_be_counted() {
    for kind in KINDS {
        let (run, outcome) =
            run_released_and_eager(&case_with_32_bit_cells("-[>-[-]<-]"), kind, Step::NEVER);
        assert_eq!((run.machine.registers.step, outcome), (Step::NEVER, Outcome::Arrived));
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
            let (fast, outcome) = run_released_and_eager(&case, kind, Step::NEVER);
            assert_eq!(outcome, Outcome::Blocked(fault), "{text}");
            slow.assert_same(&fast.machine);
        }
    }
}
