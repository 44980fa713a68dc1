//! Holds time travel to fresh runs of the single-step machine.

mod comments;
mod hunt;

use std::time::Duration;

use proptest::prelude::*;

use super::timeline::Spacing;
use super::*;
use crate::boolshit::Answer;
use crate::console::{CommandError, Reply, execute};
use crate::engine::{EngineKind, Rig, Tuning};
use crate::host::clock::Instant;
use crate::lang::{Dialect, Pc};
use crate::testing::{
    COMPILING_ENGINES, Case, Coverage, DIVISIONS, Reference, any_case, branching_case, eager,
    eager_engine, seeded,
};
use crate::vm::{Bits, CellIndex, Effect, Input, Machine, Step};

/// Endless programs are cut off here.
const LIMIT: u64 = 400;

pub fn setup(case: &Case) -> Setup {
    let mut setup = Setup::new(case.start().program, case.start().streams.input);
    setup.debuggee.rules = case.rules;
    Setup { max_steps: Some(Step(LIMIT)), ..setup }
}

fn open(case: &Case, spacing: Spacing, engine: EngineKind) -> Debugger {
    Debugger::new(Setup { spacing, engine, ..setup(case) })
}

/// Every slice is already out of time, so jobs are cut up wherever they can be.
pub fn finish(debugger: &mut Debugger) -> Event {
    loop {
        match debugger.poll(Instant::now()) {
            Event::Idle if debugger.poll_timeout().is_some() => {}
            Event::Worked => {}
            event => return event,
        }
    }
}

/// Does a command to its end.
pub fn attempt(debugger: &mut Debugger, line: &str) -> Result<Option<StopReason>, CommandError> {
    let reply = execute(debugger, line)?;
    if matches!(reply, Reply::Profile) {
        debugger.ask(Question::Profile);
    }
    Ok(match debugger.is_busy().then(|| finish(debugger)) {
        Some(Event::Stopped(reason)) => Some(reason),
        _ => None,
    })
}

pub fn step_of(debugger: &Debugger) -> u64 {
    debugger.machine().now.step.0
}

/// Mostly runs that pass many brackets, since straight code that runs once is never compiled.
fn lively_case() -> impl Strategy<Value = Case> {
    const FEWEST_TESTS: usize = 10;
    let is_lively = |case: &Case| {
        let mut run = case.start();
        let effects =
            (0..LIMIT).map_while(|_| run.machine.step(&run.program, &mut run.streams).ok());
        effects.filter(|effect| matches!(effect, Effect::Tested(_))).count() >= FEWEST_TESTS
    };
    prop_oneof![1 => any_case(), 3 => any_case().prop_filter("it loops", is_lively)]
}

/// The clock places no checkpoint, so that every run of a test takes the same path.
fn untimed() -> Spacing {
    Spacing { time: Duration::from_secs(3600), ..Spacing::default() }
}

/// From a checkpoint at every step to none at all, with room for few or for many. Most are far
/// enough apart for compiled code to run between them.
fn spacing() -> impl Strategy<Value = Spacing> {
    let steps = prop_oneof![
        1 => prop::sample::select(vec![Some(1), Some(2), Some(7)]),
        3 => prop::sample::select(vec![Some(50), Some(130), None]),
    ];
    let bytes = prop::sample::select(vec![0, 40_000, 1 << 30]);
    (steps, bytes).prop_map(|(steps, bytes)| Spacing { steps, bytes, ..untimed() })
}

fn stop_command() -> impl Strategy<Value = String> {
    let condition =
        prop::sample::select(vec!["", "", " if cell > 1", " if step % 3 == 0", " if 6 / cell"]);
    prop_oneof![
        3 => (1..60, condition.clone()).prop_map(|(column, condition)| format!("break 1:{column}{condition}")),
        3 => (-2..14, condition).prop_map(|(cell, condition)| format!("watch {cell}{condition}")),
        2 => prop::sample::select(vec!["catch input", "catch output", "catch wrap", "dumps off"]).prop_map(str::to_owned),
    ]
}

fn edit_command() -> impl Strategy<Value = String> {
    prop_oneof![
        (-2..14, 0..3).prop_map(|(cell, value)| format!("set cell {cell} = {value}")),
        (-2..14).prop_map(|cell| format!("set pointer = {cell}")),
    ]
}

fn any_command() -> impl Strategy<Value = String> {
    let plain = "next prev iterate reverse-iterate finish reverse-finish continue reverse-continue restart delete profile forget-edits forget-input";
    let counted = prop::sample::select(vec![
        "step",
        "back",
        "goto",
        "origin cell",
        "origin output",
        "origin bit",
    ]);
    prop_oneof![
        8 => prop::sample::select(plain.split(' ').collect::<Vec<_>>()).prop_map(str::to_owned),
        8 => (counted, prop_oneof![0..12u64, 0..LIMIT]).prop_map(|(name, count)| format!("{name} {count}")),
        1 => Just("input 7".to_owned()),
        2 => stop_command(),
        2 => edit_command(),
    ]
}

/// A fresh run to a step, with the user's edits made on the way. Counts each command's runs.
fn fresh_run(case: &Case, edits: &[(u64, String)], until: u64) -> (Reference, Vec<u64>) {
    let mut run = case.start();
    let mut counts = vec![0; run.program.ops().len()];
    for step in 0..=until {
        for (_, edit) in edits.iter().filter(|edit| edit.0 == step) {
            let numbers: Vec<i64> = edit.split(' ').filter_map(|word| word.parse().ok()).collect();
            match numbers[..] {
                [cell, value] => run.machine.poke(CellIndex(cell), value as u32).unwrap(),
                _ => run.machine.now.pointer = run.machine.tape.wrapped(CellIndex(numbers[0])),
            }
        }
        if step < until {
            counts[run.machine.now.pc.index()] += 1;
            assert_eq!(run.run_to(Step(step + 1)), None);
        }
    }
    (run, counts)
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn any_moves_land_on_the_state_of_a_fresh_run(
        mut case in lively_case(),
        spacing in spacing(),
        engine in eager_engine(),
        lines in prop::collection::vec(any_command(), 1..30),
    ) {
        let mut debugger = open(&case, spacing, engine);
        let mut edits: Vec<(u64, String)> = Vec::new();
        for line in lines {
            let before = step_of(&debugger);
            // Boolshit's input only picks a string, so its run stays as it is.
            let drops_future = line.starts_with("set") || (line == "forget-input" && case.dialect != Dialect::Boolshit) || (line == "input 7" && debugger.streams().end_seen_at.is_some());
            if attempt(&mut debugger, &line).is_ok() {
                if line == "forget-input" {
                    // A last part of a byte is made whole, since the fresh run takes bytes.
                    let spare = debugger.streams().input.bits.len().wrapping_neg() % 8;
                    debugger.add_input(Bits::from_iter(vec![false; spare]).into()).unwrap();
                    debugger.end_input();
                }
                edits.retain(|edit| line != "forget-edits" && (!drops_future || edit.0 <= before));
                edits.extend(line.starts_with("set").then(|| (before, line.clone())));
                case.input = debugger.streams().input.bits.bytes(debugger.bit_order()).into_owned();
            }
            let (fresh, counts) = fresh_run(&case, &edits, step_of(&debugger));
            fresh.assert_same(debugger.machine());
            prop_assert_eq!(&debugger.output(), &fresh.streams.output);
            prop_assert_eq!(debugger.dumps(), fresh.streams.dumps());
            if line == "profile" {
                let profile = debugger.profile().unwrap();
                let program = debugger.program();
                let profiled: Vec<u64> = Pc(0).up_to(program.end()).map(|pc| profile.count(program, pc)).collect();
                prop_assert_eq!(&profiled, &counts);
                for row in &profile.hottest {
                    let pair = program.loop_at(row.id);
                    prop_assert_eq!(row.all_steps, counts[pair.head().index()..=pair.close.index()].iter().sum::<u64>());
                }
            }
        }
    }

    #[test]
    fn reverse_continue_visits_the_stops_of_continue_in_reverse(
        case in lively_case(),
        spacing in spacing(),
        engine in eager_engine(),
        edit in prop::option::of((0..40u64, edit_command())),
        stops in prop::collection::vec(stop_command(), 0..4),
        is_future_known: bool,
    ) {
        let mut debugger = open(&case, spacing, engine);
        let edit = edit.into_iter().flat_map(|(step, edit)| [format!("goto {step}"), edit, "restart".to_owned()]);
        for line in edit.chain(stops) {
            let _ = attempt(&mut debugger, &line);
        }
        if is_future_known {
            attempt(&mut debugger, "goto end").unwrap();
            attempt(&mut debugger, "restart").unwrap();
        }
        let mut visited = Vec::new();
        while let Some(stop @ StopReason::Hit(_)) = attempt(&mut debugger, "continue").unwrap() {
            visited.push((step_of(&debugger), stop));
        }
        let end = step_of(&debugger);
        for (step, stop) in visited.into_iter().rev().filter(|visit| visit.0 < end).chain([(0, StopReason::Start)]) {
            prop_assert_eq!(attempt(&mut debugger, "reverse-continue").unwrap(), Some(stop));
            prop_assert_eq!(step_of(&debugger), step);
        }
    }

    #[test]
    fn an_origin_is_the_last_step_that_wrote_it(case in lively_case(), spacing in spacing(), engine in eager_engine(), pick in any::<prop::sample::Index>()) {
        let mut debugger = open(&case, spacing, engine);
        attempt(&mut debugger, "goto end").unwrap();
        let mut run = case.start();
        let mut changes = Vec::new();
        let mut writes = Vec::new();
        let mut reads = Vec::new();
        for step in 0..step_of(&debugger) {
            let effect = run.machine.step(&run.program, &mut run.streams).unwrap();
            changes.extend(effect.change().map(|change| (change.cell, step)));
            reads.resize(run.machine.now.input_bits, step);
            writes.resize(run.machine.now.output_bits, step);
        }
        let mut expected = Vec::new();
        if !changes.is_empty() {
            let cell = pick.get(&changes).0;
            expected.push((format!("origin cell {cell}"), changes.iter().rfind(|change| change.0 == cell).unwrap().1));
        }
        if !writes.is_empty() {
            let bit = pick.index(writes.len());
            expected.push((format!("origin bit {bit}"), writes[bit]));
            expected.push((format!("origin output {}", bit / 8), writes[(bit | 7).min(writes.len() - 1)]));
        }
        if !reads.is_empty() {
            let bit = pick.index(reads.len());
            expected.push((format!("origin input {}", bit / 8), reads[(bit | 7).min(reads.len() - 1)]));
        }
        for (line, step) in expected {
            // The streams' origins are known from anywhere, once the run has been there.
            attempt(&mut debugger, if line.contains("cell") { "goto end" } else { "restart" }).unwrap();
            attempt(&mut debugger, &line).unwrap();
            prop_assert_eq!(step_of(&debugger), step, "{}", line);
        }
    }
}

/// Short scans and transfers go without a look at the fuel only if the overrun can cover them.
fn roomy_engine() -> impl Strategy<Value = EngineKind> {
    let coverage = Coverage::default();
    prop::sample::select(COMPILING_ENGINES.to_vec())
        .prop_map(move |kind| coverage.engine(kind, eager(9_000)))
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn far_moves_land_on_the_state_of_a_fresh_run(
        case in prop_oneof![3 => lively_case(), 1 => branching_case()],
        engine in roomy_engine(),
        steps in prop::collection::vec(0..40_000u64, 1..5),
    ) {
        let spacing = Spacing { steps: Some(25_000), ..untimed() };
        let mut debugger = Debugger::new(Setup { engine, spacing, max_steps: None, ..setup(&case) });
        for step in steps {
            attempt(&mut debugger, &format!("goto {step}")).unwrap();
            let mut fresh = case.start();
            fresh.run_to(Step(step));
            fresh.assert_same(debugger.machine());
        }
    }
}

/// The properties have eager engines. These are tuned as released, and so need a long run.
#[test]
fn long_moves_in_released_engines_land_on_the_state_of_a_fresh_run() {
    // For ever, it divides 252 by 7, and writes and clears the quotient in cell 4.
    let text = format!("+[>---->[-]+++++++<{}>>>.[-]<[-]<<<]", DIVISIONS[1]);
    let case = Case::new(Dialect::Brainfuck, &text, b"");
    let lines = [
        "goto 900000",
        "back 100001",
        "watch 4 if cell == 30",
        "reverse-continue",
        "continue",
        "delete",
        "origin output 3",
        "goto 555555",
        "reverse-finish",
    ];
    let visits = |engine| {
        let spacing = Spacing { steps: Some(300_000), ..untimed() };
        let mut debugger = Debugger::new(Setup {
            engine,
            spacing,
            max_steps: Some(Step(1_000_000)),
            ..setup(&case)
        });
        lines.map(|line| {
            attempt(&mut debugger, line).unwrap();
            debugger.machine().clone()
        })
    };
    let single_steps = visits(EngineKind::Step);
    for kind in COMPILING_ENGINES {
        let rig = Rig::new(kind, Tuning::default());
        for (visit, exact) in visits(rig.engine()).iter().zip(&single_steps) {
            let mut fresh = case.start();
            fresh.run_to(exact.now.step);
            fresh.assert_same(visit);
        }
        rig.assert_ran_compiled_code();
    }
}

#[test]
fn checkpoints_stay_within_their_budget_and_history_reaches_the_start() {
    let case = Case::new(Dialect::Brainfuck, "+[>+]", b"");
    let mut setup = Setup::new(case.start().program, Input::default());
    setup.spacing = Spacing { steps: Some(1_000), bytes: 400_000, ..Spacing::default() };
    let mut debugger = Debugger::new(setup);
    for step in [600_000, 599_999, 1, 300_000, 0] {
        attempt(&mut debugger, &format!("goto {step}")).unwrap();
        fresh_run(&case, &[], step).0.assert_same(debugger.machine());
        assert!((100_000..=400_000).contains(&debugger.history().checkpoints().bytes()));
    }
}

#[test]
fn a_crowded_past_is_searched_from_its_end() {
    // Eight billion changes of the cell: visiting each one would take minutes.
    for kind in COMPILING_ENGINES {
        let case = Case::new(Dialect::Boop, &crate::testing::cats("-[-]-[-]>+"), b"");
        let rig = Rig::new(kind, Tuning { warm_up: 0, ..Tuning::default() });
        let setup = Setup::new(case.start().program, Input::default());
        let mut debugger =
            Debugger::new(Setup { engine: rig.engine(), spacing: untimed(), ..setup });
        attempt(&mut debugger, "continue").unwrap();
        let end = step_of(&debugger);
        attempt(&mut debugger, "origin cell 0").unwrap();
        assert_eq!(step_of(&debugger), end - 4);
        rig.assert_ran_compiled_code();
    }
}

#[test]
fn an_interrupted_search_leaves_the_present_alone() {
    let case = Case::new(Dialect::Brainfuck, "+[>+<]", b"");
    let mut debugger =
        open(&case, Spacing { steps: Some(5), ..Spacing::default() }, EngineKind::FASTEST);
    attempt(&mut debugger, "goto 300").unwrap();
    debugger.start_move(Move::CellOrigin(CellIndex(0))).unwrap();
    assert_eq!(debugger.poll(Instant::now()), Event::Worked);
    assert!(debugger.interrupt());
    fresh_run(&case, &[], 300).0.assert_same(debugger.machine());
}

#[test]
fn the_way_to_the_last_edit_before_a_proof_keeps_to_the_deadline() {
    let case = Case::new(Dialect::Boolshit, "~[>~<]", b"");
    let spacing = Spacing { steps: Some(5), bytes: 0, ..Spacing::default() };
    let mut debugger = open(&case, spacing, EngineKind::FASTEST);
    for line in ["goto 300", "set cell 5 = 1", "restart"] {
        attempt(&mut debugger, line).unwrap();
    }
    debugger.ask(Question::Proof);
    for _ in 0..3 {
        assert_eq!(debugger.poll(Instant::now()), Event::Worked);
    }
    assert!(matches!(debugger.answer(), Answer::Searching(Step(1..300))));
    assert_eq!(finish(&mut debugger), Event::Answered);
}
