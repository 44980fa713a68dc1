//! Checks conditional stops, cells' histories, drifts and stops at wrong output, by comparing each
//! with a trace of single steps.
//!
//! A cell's *history* lists its changes, with one *row* for each run of `+` and `-` or innermost
//! loop. A loop's *drift* is how far the pointer has moved from its entry to the start of this
//! turn. `spacing` says how far apart the session's checkpoints are.

use super::*;
use crate::lang::Program;

/// The steps at which `continue` stops. Asserts that `reverse-continue` stops at the same ones.
fn stops_both_ways(debugger: &mut Debugger) -> Vec<u64> {
    let mut visited = Vec::new();
    while let Some(StopReason::Hit(_)) = run_command(debugger, "continue").unwrap() {
        visited.push(current_step(debugger));
    }
    let end = current_step(debugger);
    for &step in visited.iter().rev().filter(|&&step| step < end).chain(&[0]) {
        run_command(debugger, "reverse-continue").unwrap();
        assert_eq!(current_step(debugger), step);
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
    const MOST_LEVELS: u32 = 3;
    const TYPICAL_NODES: u32 = 8;
    const OPERANDS_PER_NODE: u32 = 2;
    leaf.prop_recursive(MOST_LEVELS, TYPICAL_NODES, OPERANDS_PER_NODE, move |inner| {
        let operator = prop::sample::select(operators.split(' ').collect::<Vec<_>>());
        let prefix_operator = prop::sample::select(vec!["", "", "!", "-", "~"]);
        (prefix_operator, inner.clone(), operator, inner).prop_map(
            |(prefix_operator, left, operator, right)| {
                format!("{prefix_operator}({left} {operator} {right})")
            },
        )
    })
}

/// One state of a single-stepped run.
struct TracedState {
    machine: Machine,
    /// What the next command did. `None` in the last state.
    next_effect: Option<Effect>,
}

/// Every state of a run up to the limit, indexed by its step.
fn trace(case: &Case) -> Vec<TracedState> {
    let mut run = case.start();
    let mut states = Vec::new();
    loop {
        let machine = run.machine.clone();
        let next_effect = if machine.registers.step < Step(STEP_LIMIT) {
            run.machine.step(&run.program, &mut run.streams).ok()
        } else {
            None
        };
        states.push(TracedState { machine, next_effect });
        if next_effect.is_none() {
            return states;
        }
    }
}

/// The steps from 1 on that satisfy a predicate.
fn steps_where(states: &[TracedState], predicate: impl Fn(usize) -> bool) -> Vec<u64> {
    (1..states.len()).filter(|&step| predicate(step)).map(|step| step as u64).collect()
}

/// The step, old value and new value of each row.
fn row_summaries(history: &CellHistory) -> Vec<(u64, u32, u32)> {
    history.rows.iter().map(|row| (row.step.0, row.old, row.new)).collect()
}

/// For a change made by the command after step `change`, the step at which its row starts: the
/// start of the loop round it if that has no inner loops, or else of its run of arithmetic
/// commands.
fn row_start(states: &[TracedState], program: &Program, change: usize) -> usize {
    let pc_at = |step: usize| states[step].machine.registers.pc;
    if let Some(id) = program.innermost_loop(pc_at(change))
        && !program.has_inner_loops(id)
    {
        return (0..change).rfind(|&step| pc_at(step) == program.loop_by_id(id).open).unwrap();
    }
    let is_arithmetic = |&step: &usize| {
        let op = program.ops()[pc_at(step).index()];
        op.stores_to_cell() && !op.reads_input()
    };
    (0..=change).rev().take_while(is_arithmetic).last().unwrap_or(change)
}

proptest! {
    #![proptest_config(seeded_config(600))]

    #[test]
    fn a_conditional_breakpoint_stops_where_single_steps_say(
        case in looping_case(),
        spacing in any_spacing(),
        engine in eager_engine(),
        condition in any_condition(),
        pick: prop::sample::Index,
    ) {
        let states = trace(&case);
        let mut debugger = open_session(&case, spacing, engine);
        let pc = pick.get(&states).machine.registers.pc;
        prop_assume!(pc < debugger.program().end());
        let position = debugger.program().position(pc);
        run_command(&mut debugger, "dumps off").unwrap();
        run_command(&mut debugger, &format!("break {position} if {condition}")).unwrap();
        let expr = debugger.stops().points[0].condition.clone().unwrap();
        let expected = steps_where(&states, |step| {
            let machine = &states[step].machine;
            machine.registers.pc == pc && expr.value(machine) != Ok(0)
        });
        prop_assert_eq!(stops_both_ways(&mut debugger), expected);
    }

    #[test]
    fn when_and_rwatch_stop_where_single_steps_say(
        case in looping_case(),
        spacing in any_spacing(),
        engine in eager_engine(),
        condition in any_condition(),
        cell in -1..6i64,
    ) {
        let states = trace(&case);
        let mut debugger = open_session(&case, spacing, engine);
        run_command(&mut debugger, "dumps off").unwrap();
        run_command(&mut debugger, &format!("when {condition}")).unwrap();
        let expr = debugger.stops().points[0].condition.clone().unwrap();
        let truth_at = |step: usize| {
            let value = expr.value(&states[step].machine);
            value.map(|value| value != 0).map_err(|error| error.failure)
        };
        let expected = steps_where(&states, |step| {
            truth_at(step) != Ok(false) && truth_at(step) != truth_at(step - 1)
        });
        prop_assert_eq!(stops_both_ways(&mut debugger), expected);

        run_command(&mut debugger, "delete").unwrap();
        // `rwatch` stops when the cell is written out, or tested by a bracket.
        run_command(&mut debugger, &format!("rwatch {cell}")).unwrap();
        let expected = steps_where(&states, |step| {
            let before = &states[step - 1].machine.registers;
            let op = debugger.program().ops()[before.pc.index()];
            before.pointer == CellIndex(cell) && (op.writes_output() || op.is_bracket())
        });
        prop_assert_eq!(stops_both_ways(&mut debugger), expected);
    }

    #[test]
    fn a_history_has_each_change_in_one_row_and_leaves_the_current_step_alone(
        case in looping_case(),
        spacing in any_spacing(),
        engine in eager_engine(),
        cell in -1..8i64,
    ) {
        let states = trace(&case);
        let mut debugger = open_session(&case, spacing, engine);
        let cell = CellIndex(cell);
        run_command(&mut debugger, "goto end").unwrap();
        debugger.ask(Question::CellHistory(cell));
        let Event::CellHistory(history) = poll_until_event(&mut debugger) else { panic!() };
        prop_assert_eq!(current_step(&debugger) as usize, states.len() - 1);

        let mut expected: Vec<(u64, u32, u32)> = Vec::new();
        for (step, state) in states.iter().enumerate().rev() {
            let is_in_a_row = expected.last().is_some_and(|&(start, ..)| start <= step as u64);
            if let Some(change) = state.next_effect.and_then(Effect::change)
                && change.cell == cell
                && !is_in_a_row
            {
                let start = row_start(&states, debugger.program(), step);
                expected.push((start as u64, states[start].machine.tape.get(cell), change.new));
            }
        }
        prop_assert_eq!(&row_summaries(&history), &expected);
        for (step, ..) in expected.into_iter().take(3) {
            // `follow` goes to the start of the newest row before the current step.
            run_command(&mut debugger, &format!("follow {cell}")).unwrap();
            prop_assert_eq!(current_step(&debugger), step);
        }
    }

    #[test]
    fn a_drift_is_between_the_pointers_at_the_starts_of_a_loop_and_its_turn(
        case in looping_case(),
        spacing in any_spacing(),
        engine in eager_engine(),
        step in 0..STEP_LIMIT,
    ) {
        let states = trace(&case);
        let mut debugger = open_session(&case, spacing, engine);
        run_command(&mut debugger, &format!("goto {step}")).unwrap();
        // `loops` works out the drifts.
        run_command(&mut debugger, "loops").unwrap();
        let program = debugger.program();
        let past = &states[..=current_step(&debugger) as usize];
        let last_pointer_at = |pc| {
            past.iter().rfind(|state| state.machine.registers.pc == pc).unwrap().machine.registers.pointer
        };
        for id in program.enclosing_loops(debugger.machine().registers.pc) {
            let running_loop = program.loop_by_id(id);
            let at_entry = last_pointer_at(running_loop.open);
            let at_turn = last_pointer_at(running_loop.body_start());
            prop_assert_eq!(debugger.drift(running_loop.depth), Some(Drift { at_entry, at_turn }));
        }
    }

    #[test]
    fn a_run_stops_at_the_write_of_the_first_wrong_bit(
        case in looping_case(),
        spacing in any_spacing(),
        engine in eager_engine(),
        pick: prop::sample::Index,
        is_future_known: bool,
    ) {
        let states = trace(&case);
        let mut debugger = open_session(&case, spacing, engine);
        let mut run = case.start();
        run.run_to(Step(STEP_LIMIT));
        let output = run.streams.output;
        // If this is just past the end, no bit is wrong.
        let wrong_bit = pick.index(output.len() + 1);
        let bits = output.as_slice().iter().by_vals().enumerate();
        let with_one_flipped = bits.map(|(index, bit)| bit != (index == wrong_bit));
        run_command(&mut debugger, "dumps off").unwrap();
        if is_future_known {
            run_command(&mut debugger, "goto end").unwrap();
        }
        run_command(&mut debugger, "restart").unwrap();
        debugger.set_expected_output(Some(Bits::from_iter(with_one_flipped).into()));
        let is_written = |step: usize| states[step].machine.registers.output_bits > wrong_bit;
        let expected = steps_where(&states, |step| is_written(step) && !is_written(step - 1));
        prop_assert_eq!(stops_both_ways(&mut debugger), expected);
    }
}

#[test]
fn a_history_has_a_row_for_an_edit_and_is_cut_at_a_thousand() {
    let case = Case::new(Dialect::Brainfuck, "+++[>[]+<+>-<]", b"");
    let mut debugger = Debugger::new(Setup { max_steps: None, ..setup(&case) });
    for line in ["goto 2", "set cell 0 = 9", "goto 3"] {
        run_command(&mut debugger, line).unwrap();
    }
    debugger.ask(Question::CellHistory(CellIndex(0)));
    let Event::CellHistory(history) = poll_until_event(&mut debugger) else { panic!() };
    assert_eq!(row_summaries(&history), [(2, 9, 10), (2, 2, 9), (0, 0, 2)]);

    let mut debugger = Debugger::new(Setup {
        max_steps: None,
        ..setup(&Case::new(Dialect::Brainfuck, "+[>+[-]<]", b""))
    });
    run_command(&mut debugger, "goto 1000000").unwrap();
    debugger.ask(Question::CellHistory(CellIndex(1)));
    let Event::CellHistory(history) = poll_until_event(&mut debugger) else { panic!() };
    assert_eq!((history.rows.len(), history.reaches_start), (1_000, false));
}

#[test]
fn looking_ahead_stops_at_a_read_and_soon_gives_up_on_a_plainly_endless_run() {
    let after_looking_ahead = |text| {
        let setup = Setup::new(crate::testing::program(Dialect::Brainfuck, text), Input::default());
        let mut debugger =
            Debugger::new(Setup { session_options: SessionOptions::FOR_A_SCREEN, ..setup });
        assert_eq!((poll_until_event(&mut debugger), current_step(&debugger)), (Event::Idle, 0));
        debugger
    };
    let mut reader = after_looking_ahead("+++,++");
    assert_eq!((reader.history().furthest_step(), reader.history().end()), (Step(3), None));
    reader.end_input();
    poll_until_event(&mut reader);
    assert_eq!((reader.history().end(), current_step(&reader)), (Some(Step(6)), 0));
    assert!(after_looking_ahead("+[>+<]").history().furthest_step() < Step(10_000_000));
}
