//! Holds assertions and line moves to single steps.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::sync::Arc;

use proptest::prelude::*;
use proptest::sample::Index;

use super::*;
use crate::lang::{Assertions, Op, Syntax, TapeShape, parse};
use crate::source::Source;
use crate::vm::DumpPolicy;

/// Every moment of a run, up to a limit.
fn moments(mut run: Reference, limit: u64) -> Vec<Machine> {
    let first = run.machine.clone();
    let later = (0..limit).map_while(|_| {
        run.machine.step(&run.program, &mut run.streams).ok().map(|_| run.machine.clone())
    });
    [first].into_iter().chain(later).collect()
}

/// The case with some text before some of its commands.
fn with_comments(case: &Case, mut comments: Vec<(Pc, String)>) -> Case {
    let program = case.start().program;
    let mut text = case.text.clone();
    comments.sort();
    for (pc, comment) in comments.iter().rev() {
        text.insert_str(program.offset(*pc).index(), comment);
    }
    Case { text, ..case.clone() }
}

/// Each is true at one moment of the run, unless it is made one off.
fn assertions_from(moments: &[Machine], picks: &[(Index, bool, u8)]) -> Vec<(Pc, String)> {
    let assertion = |&(moment, has_value, error): &(Index, bool, u8)| {
        let machine: &Machine = moment.get(moments);
        let cell = machine.now.pointer.0.max(0) + i64::from(error == 0);
        let value =
            has_value.then(|| format!("={}", machine.cell().saturating_add((error == 1).into())));
        (machine.now.pc, format!(" @{cell}{} ", value.unwrap_or_default()))
    };
    picks.iter().map(assertion).collect()
}

fn checking(
    case: &Case,
    limit: u64,
    spacing: Spacing,
    engine: EngineKind,
) -> (Debugger, Reference) {
    let syntax = Syntax { assertions: Assertions::Checked, ..Syntax::from(case.dialect) };
    let program = Arc::new(parse(Source::new("a", &case.text), syntax).unwrap().program);
    let mut setup = Setup { spacing, engine, max_steps: Some(Step(limit)), ..setup(case) };
    setup.debuggee.program = program.clone();
    let mut debugger = Debugger::new(setup);
    debugger.set_dump_stops(DumpStops::Off);
    (debugger, Reference { program, ..case.start() })
}

/// Continues to the end and back again, and says how many assertions were false.
fn visit_false_assertions(mut debugger: Debugger, run: Reference, limit: u64) -> usize {
    const MOST_STOPS: usize = 12;
    let program = run.program.clone();
    let stop_at = |machine: &Machine| {
        let hit = Hit::FalseAssertion(machine.false_assertion(&program)?);
        Some((machine.now.step.0, Some(StopReason::Hit(vec![hit]))))
    };
    let all = moments(run, limit);
    let stops: Vec<_> = all.iter().filter_map(stop_at).take(MOST_STOPS).collect();
    let mut go = |line| {
        let reason = attempt(&mut debugger, line).unwrap();
        assert_eq!(debugger.machine().now, all[step_of(&debugger) as usize].now);
        assert!(debugger.machine().tape == all[step_of(&debugger) as usize].tape);
        (step_of(&debugger), reason)
    };
    stops.iter().for_each(|stop| assert_eq!(&go("continue"), stop));
    let end = if stops.len() < MOST_STOPS { go("continue").0 } else { stops[MOST_STOPS - 1].0 };
    assert!(stops.len() == MOST_STOPS || end as usize == all.len() - 1);
    stops
        .iter()
        .rev()
        .filter(|stop| stop.0 < end)
        .for_each(|stop| assert_eq!(&go("reverse-continue"), stop));
    stops.len()
}

#[test]
fn moves_stop_at_just_the_false_assertions() {
    let true_runs = Cell::new(0);
    let false_runs = Cell::new(0);
    let picks = prop::collection::vec((any::<Index>(), any::<bool>(), 0..12u8), 1..5);
    proptest!(seeded(800), |(case in lively_case(), picks in picks, spacing in spacing(), engine in eager_engine())| {
        let case = with_comments(&case, assertions_from(&moments(case.start(), LIMIT), &picks));
        let (debugger, run) = checking(&case, LIMIT, spacing, engine);
        let counter = if visit_false_assertions(debugger, run, LIMIT) == 0 { &true_runs } else { &false_runs };
        counter.update(|count| count + 1);
    });
    assert!(true_runs.get() > 40 && false_runs.get() > 40, "{true_runs:?} {false_runs:?}");
}

/// Adding up its moves would put the pointer just where each of these says.
#[test]
fn an_assertion_is_checked_where_the_pointer_wraps_jumps_or_drifts() {
    let mut ring = Case::new(Dialect::Brainfuck, ">>>+ @3 +", b"");
    ring.rules.tape = TapeShape::Ring(3);
    let drifting = Case::new(Dialect::Brainfuck, "++>++>++<<[ @0 -[>]<]", b"");
    let jumping = |cat| Case::new(Dialect::Boop, &format!("😺😺 @2 👉{cat}😸 @2 😸"), b"");
    for case in [ring, drifting, jumping('😺'), jumping('😾')] {
        for engine in COMPILING_ENGINES {
            let (debugger, run) = checking(&case, LIMIT, untimed(), engine);
            assert!(visit_false_assertions(debugger, run, LIMIT) > 0, "{}", case.text);
        }
    }
}

#[test]
fn a_loop_is_not_called_endless_if_an_assertion_may_stop_it() {
    let probe = |text| {
        let case = Case::new(Dialect::Brainfuck, text, b"");
        let Reference { program, mut machine, mut streams } =
            checking(&case, LIMIT, untimed(), EngineKind::Step).1;
        (0..2).for_each(|_| _ = machine.step(&program, &mut streams).unwrap());
        machine.probe_for_endless(&program, &mut streams, LIMIT).map(|found| found.may_fault)
    };
    let loops = ["+[>+ @1 <]", "+[>+ @1=1 <]", "+[>+ @2 <]"];
    assert_eq!(loops.map(probe), [Some(false), Some(true), None]);
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn summaries_and_leaps_pass_no_false_assertion(
        case in prop_oneof![branching_case(), nested_counting()],
        picks in prop::collection::vec((any::<Index>(), any::<bool>(), 0..20u8), 1..4),
        engine in eager_engine(),
    ) {
        const STEPS: u64 = 1_500;
        let case = with_comments(&case, assertions_from(&moments(case.start(), STEPS), &picks));
        let (debugger, run) = checking(&case, STEPS, untimed(), engine);
        visit_false_assertions(debugger, run, STEPS);
    }

    #[test]
    fn line_moves_visit_each_moment_at_which_the_line_changes(
        case in lively_case(),
        breaks in prop::collection::vec((any::<Index>(), any::<bool>()), 1..8),
        spacing in spacing(),
        engine in eager_engine(),
        is_muted: bool,
        start: Index,
    ) {
        let commands = case.start().program.ops().len() + 1;
        let comment = |has_comment| if has_comment { "\n# a\n# b\n" } else { "\n" }.to_owned();
        let case = with_comments(&case, breaks.iter().map(|(at, has)| (Pc(at.index(commands) as u32), comment(*has))).collect());
        let mut debugger = open(&case, spacing, engine);
        let is_muted = is_muted && debugger.mute_comment_hashes();
        let mut run = case.start();
        run.streams.dump_policy = DumpPolicy::Nothing;
        let program = run.program.clone();
        let all = moments(run, LIMIT);
        // A line of nothing but muted marks counts as the next line that has code.
        let numbers: Vec<u32> = Pc(0).up_to(program.end()).map(|pc| program.position(pc).line).collect();
        let has_code = |&(&op, _): &(&Op, _)| !is_muted || op != Op::DumpCells;
        let with_code: BTreeSet<u32> = program.ops().iter().zip(&numbers).filter(has_code).map(|own| *own.1).collect();
        let lines: Vec<_> = numbers.iter().map(|own| Some(with_code.range(own..).next())).chain([None]).collect();
        let line = |step: usize| lines[all[step].now.pc.index()];
        let entries: Vec<usize> = (0..all.len()).filter(|&step| step == 0 || line(step) != line(step - 1)).collect();

        let start = start.index(all.len());
        let later = entries.iter().copied().filter(|&step| step > start).chain([all.len() - 1]);
        let earlier = entries.iter().copied().rev().filter(|&step| step < start).chain([0]);
        for (command, steps) in [("next-line", later.take(12).collect::<Vec<_>>()), ("prev-line", earlier.take(12).collect())] {
            attempt(&mut debugger, &format!("goto {start}")).unwrap();
            for step in steps {
                attempt(&mut debugger, command).unwrap();
                prop_assert_eq!(step_of(&debugger), step as u64, "{}", command);
            }
        }
    }
}

fn nested_counting() -> impl Strategy<Value = Case> {
    let part = r"(>\+\+\[-\]<|>\[->\+<\]<|>>\[-<\+>\]<<|>>>\+<<<|>\+{2,9}\[->>\+<<\]<|>>>>\+-<<<<|>\+\+\[->>>\+-<<<\]<)";
    prop::string::string_regex(&format!(r"\+{{9,20}}\[{part}{{1,4}}-\]"))
        .unwrap()
        .prop_map(|text| Case::new(Dialect::Brainfuck, &text, b""))
}

/// Turn by turn, these would take years.
#[test]
fn true_assertions_and_line_moves_leave_loops_their_summaries() {
    let mut case = Case::new(
        Dialect::Brainfuck,
        "\n[@9]-[\n@0 >@1=0 ++++[@1 ->@2+>@3=0<<]@1=0 <-] @0=0\n-[-]\n+",
        b"",
    );
    case.text.insert_str(0, ">>>+-<<<");
    case.rules.width = crate::lang::CellWidth::ThirtyTwo;
    for engine in COMPILING_ENGINES {
        let (mut debugger, _) = checking(&case, Step::NEVER.0, untimed(), engine);
        assert_eq!(attempt(&mut debugger, "continue").unwrap(), Some(StopReason::Halted));
        for line in [5, 4, 3, 2] {
            attempt(&mut debugger, "prev-line").unwrap();
            assert_eq!(debugger.program().position(debugger.machine().now.pc).line, line);
        }
    }
}
