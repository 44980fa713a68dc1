//! Holds the search to trying every edit on the single-step machine.

use std::sync::Arc;
use std::time::Duration;

use proptest::prelude::*;
use proptest::sample::Index;

use super::edit::Edit;
use super::fingerprint::Fingerprinter;
use super::*;
use crate::engine::EngineKind;
use crate::lang::{Brackets, Dialect, Op, Pc, Program, Syntax, parse};
use crate::source::{Source, spliced_text};
use crate::testing::{Case, case_in, seeded};
use crate::vm::{Bits, Blocked, Machine, Step, Streams};

const STEP_LIMIT: Step = Step(1_500);

fn output(program: &Program, case: &Case) -> Option<Vec<u8>> {
    output_by(STEP_LIMIT, program, case)
}

/// The bytes that a program writes, if it halts in time.
fn output_by(limit: Step, program: &Program, case: &Case) -> Option<Vec<u8>> {
    let (mut machine, mut streams) = (Machine::new(program, case.rules), case.start().streams);
    streams.dump_policy = crate::vm::DumpPolicy::Nothing;
    while machine.now.step <= limit {
        if let Err(blocked) = machine.step(program, &mut streams) {
            return (blocked == Blocked::Halted).then(|| streams.output.padded().to_vec());
        }
    }
    None
}

fn lenient(dialect: Dialect, text: &str) -> Arc<Program> {
    let read =
        |brackets| parse(Source::new("a", text), Syntax { brackets, ..Syntax::from(dialect) });
    Arc::new(read(Brackets::Matched).or_else(|_| read(Brackets::SetAside)).unwrap().program)
}

fn findings(program: &Arc<Program>, case: &Case, expected: &[u8], step_limit: Step) -> Findings {
    let input = case.start().streams.input;
    let example = Example { rules: case.rules, input, expected: Bits::from(expected), step_limit };
    let time = Duration::from_secs(60);
    Search::start(Problem {
        program: Arc::clone(program),
        example,
        engine: EngineKind::FASTEST,
        time,
    })
    .wait(time)
    .unwrap()
}

/// Each repair as the text that it makes.
fn repaired(text: &str, expected: &str) -> (Vec<String>, Findings) {
    let case = Case::new(Dialect::Brainfuck, "", b"");
    let found =
        findings(&lenient(Dialect::Brainfuck, text), &case, expected.as_bytes(), Step::NEVER);
    (found.repairs.iter().map(|repair| spliced_text(text, &repair.splices)).collect(), found)
}

fn every_edit(ops: &[Op], dialect: Dialect) -> Vec<Edit> {
    let alphabet = || dialect.ops().filter(|op| !op.dumps());
    let kinds = |at: usize| {
        let own = alphabet()
            .map(EditKind::Replace)
            .chain([EditKind::Delete])
            .filter(move |_| at < ops.len());
        own.chain(alphabet().map(EditKind::Insert))
            .chain((at + 1 < ops.len()).then_some(EditKind::Swap))
    };
    (0..=ops.len())
        .flat_map(|at| kinds(at).map(move |kind| Edit { at: Pc(at as u32), kind }))
        .collect()
}

fn short_case() -> impl Strategy<Value = Case> {
    let dialect = prop::sample::select(vec![
        Dialect::Brainfuck,
        Dialect::Brainfuck,
        Dialect::Boolfuck,
        Dialect::Boop,
    ]);
    let with_output = |case: Case| {
        let [write, right] = [Op::Write, Op::Right].map(|op| case.dialect.spell(op).unwrap());
        Case { text: format!("{}{write}{right}{write}", case.text), ..case }
    };
    dialect.prop_flat_map(case_in).prop_map(with_output).prop_filter("short, and ends", |case| {
        let program = case.start().program;
        program.ops().len() < 90 && output(&program, case).is_some()
    })
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn every_listed_repair_works_and_none_is_missed(case in short_case(), slip: Index) {
        let (dialect, right) = (case.dialect, case.start().program);
        let expected = output(&right, &case).unwrap();
        let written = right.as_written();
        let slip = slip.get(&every_edit(&written.ops, dialect)).in_source(&written, &right);
        let text = spliced_text(&case.text, &slip.splices);
        let slipped = lenient(dialect, &text);
        let found = findings(&slipped, &case, &expected, STEP_LIMIT);
        let written = slipped.as_written();
        let is_right = |program: &Program| output(program, &case).as_ref() == Some(&expected);
        prop_assert_eq!(found.is_already_right, written.is_matched && is_right(&slipped));
        for repair in &found.repairs {
            prop_assert!(is_right(&crate::testing::program(dialect, &spliced_text(&text, &repair.splices))), "{:?}", repair);
        }
        // Edits that are merged differ in the cells that they touch, and in their steps.
        let is_unbounded = case.rules.overflow == crate::lang::Overflow::Wraps && case.rules.tape == crate::lang::TapeShape::GrowsBothWays && case.rules.tape_limit > 1_000;
        if found.is_complete && !found.is_already_right && is_unbounded {
            let print = |edit| Fingerprinter::new(&written.ops, case.rules.width).of(edit);
            let listed: Vec<_> = found.repairs.iter().map(|repair| print(repair.edit)).collect();
            for edit in every_edit(&written.ops, dialect) {
                let works = Program::of_ops(dialect, edit.apply(&written.ops)).is_some_and(|program| output_by(Step(STEP_LIMIT.0 / 3), &program, &case).as_ref() == Some(&expected));
                prop_assert!(!works || listed.contains(&print(edit)), "{:?} in {}", edit, text);
            }
        }
    }
}

#[test]
fn equivalent_edits_are_one_repair_and_prose_comes_first() {
    assert_eq!(repaired("++.", "\x03").0, ["+++."]);
    let (texts, _) = repaired("+++ three - really\n-.", "\x02");
    assert_eq!(texts, ["+++ three  really\n-.", "+++ three - really\n.-"]);
}

#[test]
fn unmatched_brackets_faults_and_endless_runs_are_repaired() {
    let right = "+++[>++<-]>.";
    for slipped in
        ["+++[>++<->.", "+++>++<-]>.", "+++[>++<-[>.", "+++[>++<]->.", "+++[>++<]>.", "+++[>++-]>."]
    {
        assert!(repaired(slipped, "\x06").0.contains(&right.to_owned()), "{slipped}");
    }
}

#[test]
fn a_search_among_endless_edits_can_still_be_complete() {
    let (texts, found) = repaired("++++++++[>++++++++<-]>+.", "no such luck");
    assert!(texts.is_empty() && found.is_complete && found.tally.decided > 50);
}

#[test]
fn other_rules_that_make_it_right_are_found() {
    let wide = "++++++++++++++++[>++++++++++++++++<-]>[>+.<[-]]";
    assert_eq!(repaired(wide, "\x01").1.other_rules.unwrap().width.bits(), 16);
}

proptest! {
    #![proptest_config(seeded(1_500))]

    #[test]
    fn no_run_that_halts_or_writes_is_proved_endless(case in crate::testing::any_case(), from in 0..300u64) {
        let mut run = case.start();
        run.run_to(Step(from));
        let mut streams: Streams = run.streams.clone();
        if run.machine.clone().probe_for_endless(&run.program, &mut streams, 400) {
            let before = run.machine.now;
            prop_assert_ne!(run.run_to(Step(20_000)), Some(Blocked::Halted));
            prop_assert_eq!((run.machine.now.output_bits, run.machine.now.dumps), (before.output_bits, before.dumps));
        }
    }
}
