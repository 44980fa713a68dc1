//! Holds conditions, histories, drifts and expected output to single steps.

use super::*;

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
    fn a_conditional_breakpoint_stops_where_single_steps_say(case in lively_case(), spacing in spacing(), engine in eager_engine(), condition in any_condition(), place: prop::sample::Index) {
        let moments = trace(&case);
        let mut debugger = open(&case, spacing, engine);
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
    fn when_and_rwatch_stop_where_single_steps_say(case in lively_case(), spacing in spacing(), engine in eager_engine(), condition in any_condition(), cell in -1..6i64) {
        let moments = trace(&case);
        let mut debugger = open(&case, spacing, engine);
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
    fn a_history_has_each_change_in_one_row_and_leaves_the_present_alone(case in lively_case(), spacing in spacing(), engine in eager_engine(), cell in -1..8i64) {
        let moments = trace(&case);
        let mut debugger = open(&case, spacing, engine);
        let cell = CellIndex(cell);
        attempt(&mut debugger, "goto end").unwrap();
        debugger.ask(Question::CellHistory(cell));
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
    fn a_drift_is_between_the_pointers_at_the_starts_of_a_loop_and_its_turn(case in lively_case(), spacing in spacing(), engine in eager_engine(), step in 0..LIMIT) {
        let moments = trace(&case);
        let mut debugger = open(&case, spacing, engine);
        for line in [&format!("goto {step}"), "loops"] {
            attempt(&mut debugger, line).unwrap();
        }
        let program = debugger.program();
        let past = &moments[..=step_of(&debugger) as usize];
        let pointer_at = |pc| past.iter().rfind(|moment| moment.0.now.pc == pc).unwrap().0.now.pointer;
        for pair in program.enclosing(debugger.machine().now.pc).map(|id| program.loop_at(id)) {
            prop_assert_eq!(debugger.drift(pair.depth), Some(Drift { at_entry: pointer_at(pair.open), at_turn: pointer_at(pair.head()) }));
        }
    }

    #[test]
    fn a_run_stops_at_the_write_of_the_first_wrong_bit(case in lively_case(), spacing in spacing(), engine in eager_engine(), pick: prop::sample::Index, is_future_known: bool) {
        let moments = trace(&case);
        let mut debugger = open(&case, spacing, engine);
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
    debugger.ask(Question::CellHistory(CellIndex(0)));
    let Event::CellHistory(history) = finish(&mut debugger) else { panic!() };
    let rows: Vec<_> = history.rows.iter().map(|row| (row.step.0, row.old, row.new)).collect();
    assert_eq!(rows, [(2, 9, 10), (2, 2, 9), (0, 0, 2)]);

    let mut debugger = Debugger::new(Setup {
        max_steps: None,
        ..setup(&Case::new(Dialect::Brainfuck, "+[>+[-]<]", b""))
    });
    attempt(&mut debugger, "goto 1000000").unwrap();
    debugger.ask(Question::CellHistory(CellIndex(1)));
    let Event::CellHistory(history) = finish(&mut debugger) else { panic!() };
    assert_eq!((history.rows.len(), history.is_whole), (1_000, false));
}

#[test]
fn looking_ahead_stops_at_a_read_and_soon_gives_up_on_a_plainly_endless_run() {
    let eager = |text| {
        let setup = Setup::new(crate::testing::program(Dialect::Brainfuck, text), Input::default());
        let mut debugger =
            Debugger::new(Setup { session_options: SessionOptions::FOR_A_SCREEN, ..setup });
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
