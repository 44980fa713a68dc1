//! Holds time travel to fresh runs of the single-step machine.

use std::time::{Duration, Instant};

use proptest::prelude::*;

use super::timeline::Spacing;
use super::*;
use crate::console::{CommandError, Reply, execute};
use crate::engine::EngineKind;
use crate::lang::{Dialect, Pc};
use crate::testing::{Case, Reference, any_case, seeded};
use crate::vm::{Bits, CellIndex, Effect, Input, Machine, Step};

/// Endless programs are cut off here.
const LIMIT: u64 = 400;

pub fn setup(case: &Case) -> Setup {
    let mut setup = Setup::new(case.start().program, case.start().streams.input);
    setup.debuggee.rules = case.rules;
    Setup { max_steps: Some(Step(LIMIT)), ..setup }
}

fn open(case: &Case, spacing: Spacing) -> Debugger {
    Debugger::new(Setup { spacing, ..setup(case) })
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
        debugger.start_profile();
    }
    Ok(match debugger.is_busy().then(|| finish(debugger)) {
        Some(Event::Stopped(reason)) => Some(reason),
        _ => None,
    })
}

pub fn step_of(debugger: &Debugger) -> u64 {
    debugger.machine().now.step.0
}

/// From a checkpoint at every step to none at all, with room for few or for many.
fn spacing() -> impl Strategy<Value = Spacing> {
    let steps = prop::sample::select(vec![Some(1), Some(2), Some(7), Some(50), None]);
    let bytes = prop::sample::select(vec![0, 40_000, 1 << 30]);
    (steps, bytes).prop_map(|(steps, bytes)| Spacing {
        time: Duration::from_secs(3600),
        steps,
        bytes,
    })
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
        mut case in any_case(),
        spacing in spacing(),
        lines in prop::collection::vec(any_command(), 1..30),
    ) {
        let mut debugger = open(&case, spacing);
        let mut edits: Vec<(u64, String)> = Vec::new();
        for line in lines {
            let before = step_of(&debugger);
            let drops_future = line.starts_with("set") || line == "forget-input" || (line == "input 7" && debugger.streams().end_seen_at.is_some());
            if attempt(&mut debugger, &line).is_ok() {
                if line == "forget-input" {
                    // A last part of a byte is made whole, since the fresh run takes bytes.
                    let spare = debugger.streams().input.bits.len().wrapping_neg() % 8;
                    debugger.add_input(Bits::from_iter(vec![false; spare]).into()).unwrap();
                    debugger.end_input();
                }
                edits.retain(|edit| line != "forget-edits" && (!drops_future || edit.0 <= before));
                edits.extend(line.starts_with("set").then(|| (before, line.clone())));
                case.input = debugger.streams().input.bits.padded().to_vec();
            }
            let (fresh, counts) = fresh_run(&case, &edits, step_of(&debugger));
            fresh.assert_same(debugger.machine());
            prop_assert_eq!(&debugger.output(), &fresh.streams.output);
            prop_assert_eq!(debugger.dumps(), fresh.streams.dumps());
            if line == "profile" {
                let (profile, program) = (debugger.profile().unwrap(), debugger.program());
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
        case in any_case(),
        spacing in spacing(),
        edit in prop::option::of((0..40u64, edit_command())),
        stops in prop::collection::vec(stop_command(), 0..4),
        is_future_known: bool,
    ) {
        let mut debugger = open(&case, spacing);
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
    fn an_origin_is_the_last_step_that_wrote_it(case in any_case(), spacing in spacing(), pick in any::<prop::sample::Index>()) {
        let mut debugger = open(&case, spacing);
        attempt(&mut debugger, "goto end").unwrap();
        let (mut run, mut changes, mut writes, mut reads) = (case.start(), Vec::new(), Vec::new(), Vec::new());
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
    for engine in [EngineKind::Portable, EngineKind::FASTEST] {
        let case = Case::new(Dialect::Boop, &crate::testing::cats("-[-]-[-]>+"), b"");
        let mut debugger =
            Debugger::new(Setup { engine, ..Setup::new(case.start().program, Input::default()) });
        attempt(&mut debugger, "continue").unwrap();
        let end = step_of(&debugger);
        attempt(&mut debugger, "origin cell 0").unwrap();
        assert_eq!(step_of(&debugger), end - 4);
    }
}

#[test]
fn an_interrupted_search_leaves_the_present_alone() {
    let case = Case::new(Dialect::Brainfuck, "+[>+<]", b"");
    let mut debugger = open(&case, Spacing { steps: Some(5), ..Spacing::default() });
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
    let mut debugger = open(&case, spacing);
    for line in ["goto 300", "set cell 5 = 1", "restart"] {
        attempt(&mut debugger, line).unwrap();
    }
    debugger.start_proof();
    for _ in 0..3 {
        assert_eq!(debugger.poll(Instant::now()), Event::Worked);
    }
    assert!(matches!(debugger.answer(), Answer::Searching(Step(1..300))));
    assert_eq!(finish(&mut debugger), Event::Answered);
}

/// Where `continue` stops from the start on, and that `reverse-continue` then stops there too.
fn stops_both_ways(debugger: &mut Debugger) -> Vec<u64> {
    let mut visited = Vec::new();
    while let Some(StopReason::Hit(_)) = attempt(debugger, "continue").unwrap() {
        visited.push(step_of(debugger));
    }
    let end = step_of(debugger);
    for &step in visited.iter().rev().filter(|&&step| step < end).chain(&[0]) {
        attempt(debugger, "reverse-continue").unwrap();
        assert_eq!(step_of(debugger), step);
    }
    visited
}

fn any_condition() -> impl Strategy<Value = String> {
    let values = [
        "pointer",
        "pointer",
        "cell",
        "cell[1]",
        "cell[2]",
        "cell[pointer - 1]",
        "step",
        "output",
        "input_bits",
    ];
    let leaf = prop_oneof![
        prop::sample::select(values.to_vec()).prop_map(str::to_owned),
        (-3..12).prop_map(|number| format!("({number})"))
    ];
    let operators = "< <= > >= == != + - * / % & | ^ << >> && ||";
    leaf.prop_recursive(3, 8, 2, move |inner| {
        let operator = prop::sample::select(operators.split(' ').collect::<Vec<_>>());
        let sign = prop::sample::select(vec!["", "", "!", "-", "~"]);
        (sign, inner.clone(), operator, inner)
            .prop_map(|(sign, left, operator, right)| format!("{sign}({left} {operator} {right})"))
    })
}

/// The machine before each step up to the limit, with what that step did.
fn trace(case: &Case) -> Vec<(Machine, Option<Effect>)> {
    let mut run = case.start();
    let mut moments = Vec::new();
    while moments.last().is_none_or(|last: &(_, Option<_>)| last.1.is_some()) {
        let before = run.machine.clone();
        let effect = (before.now.step.0 < LIMIT)
            .then(|| run.machine.step(&run.program, &mut run.streams).ok());
        moments.push((before, effect.flatten()));
    }
    moments
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_conditional_breakpoint_stops_where_single_steps_say(case in any_case(), spacing in spacing(), condition in any_condition(), place: prop::sample::Index) {
        let (moments, mut debugger) = (trace(&case), open(&case, spacing));
        let pc = place.get(&moments).0.now.pc;
        prop_assume!(pc < debugger.program().end());
        for line in ["dumps off".to_owned(), format!("break {} if {condition}", debugger.program().position(pc))] {
            attempt(&mut debugger, &line).unwrap();
        }
        let expr = debugger.stops().points[0].condition.clone().unwrap();
        let stops = moments[1..].iter().map(|moment| &moment.0).filter(|machine| machine.now.pc == pc && expr.value(machine) != Ok(0));
        prop_assert_eq!(stops_both_ways(&mut debugger), stops.map(|machine| machine.now.step.0).collect::<Vec<_>>());
    }

    #[test]
    fn when_and_rwatch_stop_where_single_steps_say(case in any_case(), spacing in spacing(), condition in any_condition(), cell in -1..6i64) {
        let (moments, mut debugger) = (trace(&case), open(&case, spacing));
        for line in ["dumps off".to_owned(), format!("when {condition}")] {
            attempt(&mut debugger, &line).unwrap();
        }
        let expr = debugger.stops().points[0].condition.clone().unwrap();
        let truth = |machine: &Machine| expr.value(machine).map(|value| value != 0).map_err(|error| error.failure);
        let turns_true = |pair: &&[(Machine, _)]| truth(&pair[1].0) != Ok(false) && truth(&pair[0].0) != truth(&pair[1].0);
        let expected: Vec<u64> = moments.windows(2).filter(turns_true).map(|pair| pair[1].0.now.step.0).collect();
        prop_assert_eq!(stops_both_ways(&mut debugger), expected);

        for line in ["delete".to_owned(), format!("rwatch {cell}")] {
            attempt(&mut debugger, &line).unwrap();
        }
        let ops = debugger.program().ops().to_vec();
        let reads = |(before, effect): &&(Machine, Option<Effect>)| {
            effect.is_some() && before.now.pointer.0 == cell && [ops[before.now.pc.index()]].iter().any(|op| op.writes() || op.is_bracket())
        };
        let expected: Vec<u64> = moments.iter().filter(reads).map(|moment| moment.0.now.step.0 + 1).collect();
        prop_assert_eq!(stops_both_ways(&mut debugger), expected);
    }

    #[test]
    fn a_history_has_each_change_in_one_row_and_leaves_the_present_alone(case in any_case(), spacing in spacing(), cell in -1..8i64) {
        let (moments, mut debugger, cell) = (trace(&case), open(&case, spacing), CellIndex(cell));
        attempt(&mut debugger, "goto end").unwrap();
        debugger.start_cell_history(cell);
        let Event::CellHistory(history) = finish(&mut debugger) else { panic!() };
        prop_assert_eq!(step_of(&debugger) as usize, moments.len() - 1);

        // A row starts at a change, or at the start of the run of commands or plain loop round it.
        let program = debugger.program();
        let op_at = |step: usize| program.ops()[moments[step].0.now.pc.index()];
        let computes = |step| op_at(step).stores_to_cell() && !op_at(step).reads();
        let start_of = |change: usize| match program.innermost(moments[change].0.now.pc).filter(|&id| !program.has_inner_loops(id)) {
            Some(id) => (0..change).rfind(|&step| moments[step].0.now.pc == program.loop_at(id).open).unwrap(),
            None => (0..=change).rev().take_while(|&step| computes(step)).last().unwrap_or(change),
        };
        let mut expected: Vec<(u64, u32, u32)> = Vec::new();
        for (step, (_, effect)) in moments.iter().enumerate().rev() {
            let change = effect.and_then(Effect::change).filter(|change| change.cell == cell);
            if let Some(change) = change.filter(|_| expected.last().is_none_or(|row| row.0 > step as u64)) {
                expected.push((start_of(step) as u64, moments[start_of(step)].0.tape.get(cell), change.new));
            }
        }
        prop_assert_eq!(history.rows.iter().map(|row| (row.step.0, row.old, row.new)).collect::<Vec<_>>(), expected.clone());
        for (step, ..) in expected.into_iter().take(3) {
            attempt(&mut debugger, &format!("follow {cell}")).unwrap();
            prop_assert_eq!(step_of(&debugger), step);
        }
    }

    #[test]
    fn a_drift_is_between_the_pointers_at_the_starts_of_a_loop_and_its_turn(case in any_case(), spacing in spacing(), step in 0..LIMIT) {
        let (moments, mut debugger) = (trace(&case), open(&case, spacing));
        for line in [&format!("goto {step}"), "loops"] {
            attempt(&mut debugger, line).unwrap();
        }
        let (program, past) = (debugger.program(), &moments[..=step_of(&debugger) as usize]);
        let pointer_at = |pc| past.iter().rfind(|moment| moment.0.now.pc == pc).unwrap().0.now.pointer;
        for pair in program.enclosing(debugger.machine().now.pc).map(|id| program.loop_at(id)) {
            prop_assert_eq!(debugger.drift(pair.depth), Some(Drift { at_entry: pointer_at(pair.open), at_turn: pointer_at(pair.head()) }));
        }
    }

    #[test]
    fn a_run_stops_at_the_write_of_the_first_wrong_bit(case in any_case(), spacing in spacing(), pick: prop::sample::Index, is_future_known: bool) {
        let (moments, mut debugger) = (trace(&case), open(&case, spacing));
        let mut run = case.start();
        run.run_to(Step(LIMIT));
        let output = run.streams.output;
        let wrong_bit = pick.index(output.len() + 1);
        let flipped = output.as_slice().iter().by_vals().enumerate().map(|(index, bit)| bit != (index == wrong_bit));
        for line in ["dumps off", if is_future_known { "goto end" } else { "restart" }, "restart"] {
            attempt(&mut debugger, line).unwrap();
        }
        debugger.expect(Some(Bits::from_iter(flipped).into()));
        let after_write = moments.iter().find(|moment| moment.0.now.output_bits > wrong_bit);
        prop_assert_eq!(stops_both_ways(&mut debugger), Vec::from_iter(after_write.map(|moment| moment.0.now.step.0)));
    }
}

#[test]
fn a_history_has_a_row_for_an_edit_and_is_cut_at_a_thousand() {
    let case = Case::new(Dialect::Brainfuck, "+++[>[]+<+>-<]", b"");
    let mut debugger = Debugger::new(Setup { max_steps: None, ..setup(&case) });
    for line in ["goto 2", "set cell 0 = 9", "goto 3"] {
        attempt(&mut debugger, line).unwrap();
    }
    debugger.start_cell_history(CellIndex(0));
    let Event::CellHistory(history) = finish(&mut debugger) else { panic!() };
    let rows: Vec<_> = history.rows.iter().map(|row| (row.step.0, row.old, row.new)).collect();
    assert_eq!(rows, [(2, 9, 10), (2, 2, 9), (0, 0, 2)]);

    let mut debugger = Debugger::new(Setup {
        max_steps: None,
        ..setup(&Case::new(Dialect::Brainfuck, "+[>+[-]<]", b""))
    });
    attempt(&mut debugger, "goto 1000000").unwrap();
    debugger.start_cell_history(CellIndex(1));
    let Event::CellHistory(history) = finish(&mut debugger) else { panic!() };
    assert_eq!((history.rows.len(), history.is_whole), (1_000, false));
}

#[test]
fn looking_ahead_stops_at_a_read_and_soon_gives_up_on_a_plainly_endless_run() {
    let eager = |text| {
        let setup = Setup::new(crate::testing::program(Dialect::Brainfuck, text), Input::default());
        let mut debugger = Debugger::new(Setup { eagerness: Eagerness::Ahead, ..setup });
        assert_eq!((finish(&mut debugger), step_of(&debugger)), (Event::Idle, 0));
        debugger
    };
    let mut reader = eager("+++,++");
    assert_eq!((reader.history().furthest(), reader.history().end()), (Step(3), None));
    reader.end_input();
    finish(&mut reader);
    assert_eq!((reader.history().end(), step_of(&reader)), (Some(Step(6)), 0));
    assert!(eager("+[>+<]").history().furthest() < Step(10_000_000));
}
