//! Holds the search to trying every edit on the single-step machine.

mod larger;

use std::cell::Cell;
use std::collections::HashSet;
use std::sync::Arc;
use std::time::Duration;

use proptest::prelude::*;
use proptest::sample::Index;

use super::agenda::Agenda;
use super::listing::effects;
use super::odds::Cost;
use super::single_edit::SingleEdit;
use super::*;
use crate::engine::{EngineKind, Rig};
use crate::host::clock::Instant;
use crate::host::{Bare, Host};
use crate::judge::{Conditions, Example};
use crate::lang::{
    Brackets, Dialect, Op, Overflow, Pc, Program, Rules, Syntax, TapeShape, Written, parse,
};
use crate::process::System;
use crate::source::{Source, spliced_text};
use crate::testing::{COMPILING_ENGINES, Case, case_in, eager, eager_engine, seeded};
use crate::vm::{Bits, Blocked, Machine, Step, Streams};

const STEP_LIMIT: Step = Step(1_500);

fn output(program: &Program, case: &Case) -> Option<Vec<u8>> {
    output_by(STEP_LIMIT, program, case)
}

/// The bytes that a program writes, if it halts in time.
fn output_by(limit: Step, program: &Program, case: &Case) -> Option<Vec<u8>> {
    let mut machine = Machine::new(program, case.rules);
    let mut streams = case.streams();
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

fn findings(case: &Case, expected: &[u8], step_limit: Step, engine: EngineKind) -> Findings {
    findings_on(&System, case, expected, step_limit, engine)
}

fn findings_on(
    host: &dyn Host,
    case: &Case,
    expected: &[u8],
    step_limit: Step,
    engine: EngineKind,
) -> Findings {
    let examples = vec![Example::unnamed(case.streams().input.given(), Bits::from(expected))];
    let conditions = Conditions { rules: case.rules, engine, step_limit };
    let program = lenient(case.dialect, &case.text);
    let time = Duration::from_secs(60);
    search_for_slips(
        Problem { program, examples, conditions, time, goal: Goal::EverySingleEdit },
        host,
    )
}

/// A search that tries no larger edit.
fn search_for_slips(problem: Problem, host: &dyn Host) -> Findings {
    let mut agenda = Agenda::new(&problem);
    agenda.ceiling = Cost(i32::MIN);
    finish(Search::with_agenda(agenda, problem, host), host)
}

fn finish(mut search: Search, host: &dyn Host) -> Findings {
    // With no workers, every slice is as short as it can be.
    let slice = Duration::from_millis(host.workers() as u64);
    std::iter::repeat_with(|| search.poll(Instant::now() + slice)).flatten().next().unwrap()
}

/// Each repair as the text that it makes.
fn texts_of(found: &Findings, text: &str) -> Vec<String> {
    found.repairs.iter().map(|repair| spliced_text(text, &repair.splices)).collect()
}

fn repaired(text: &str, expected: &str) -> (Vec<String>, Findings) {
    let case = Case::new(Dialect::Brainfuck, text, b"");
    let found = findings(&case, expected.as_bytes(), Step::NEVER, EngineKind::FASTEST);
    (texts_of(&found, text), found)
}

fn every_edit(ops: &[Op], dialect: Dialect) -> Vec<SingleEdit> {
    let alphabet: Vec<Op> = dialect.ops().filter(|op| !op.dumps()).collect();
    (0..=ops.len() as u32).flat_map(|at| SingleEdit::all_at(Pc(at), ops, &alphabet)).collect()
}

fn is_complete(found: &Findings) -> bool {
    found.thoroughness == Thoroughness::Complete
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

/// A program with a slip in it, and the output that it had before.
fn slipped(case: &Case, slip: Index) -> (Case, Vec<u8>) {
    let right = case.start().program;
    let written = right.as_written();
    let slip = slip.get(&every_edit(&written.ops, case.dialect)).patch(&written.ops);
    let text = spliced_text(&case.text, &slip.splices(&written, &right));
    (Case { text, ..case.clone() }, output(&right, case).unwrap())
}

/// Whether the single-step machine sees a reason to hide an edit that works, beside a better one.
fn may_be_hidden(edit: SingleEdit, ops: &[Op], found: &Findings, case: &Case) -> bool {
    let edited = Program::of_ops(case.dialect, edit.patch(ops).apply(ops).into_iter()).unwrap();
    let mut machine = Machine::new(&edited, case.rules);
    let mut streams = case.streams();
    while machine.step(&edited, &mut streams).is_ok() {}
    let is_doubtful = machine.now.first_negative_use.is_some()
        || edited
            .ops()
            .iter()
            .chain(ops)
            .any(|op| op.reads() || matches!(op, Op::DoublePointer | Op::HalvePointer));
    is_doubtful && !found.repairs.is_empty()
}

/// Every listed repair works, and every edit that works simplifies to just one of them, or is worse.
fn assert_exact(found: &Findings, case: &Case, expected: &[u8], step_limit: Step) {
    let dialect = case.dialect;
    let text = &case.text;
    let works =
        |limit, program: &Program| output_by(limit, program, case).as_deref() == Some(expected);
    let program = lenient(dialect, text);
    let Written { ops, is_matched, .. } = &program.as_written();
    let patience = step_limit.min(STEP_LIMIT);
    assert!(found.is_already_right || !(*is_matched && works(patience, &program)));
    assert!(!found.is_already_right || works(step_limit, &program));
    let effect = |edit: SingleEdit| effects(&edit.patch(ops).apply(ops), case.rules.width);
    let mut listed = HashSet::new();
    for repair in &found.repairs {
        let repaired = spliced_text(text, &repair.splices);
        assert!(works(step_limit, &crate::testing::program(dialect, &repaired)), "{repaired}");
        assert!(listed.insert(effect(repair.edit.single().unwrap())), "{repaired} is listed twice");
    }
    if is_complete(found) && !found.is_already_right {
        let is_deletable =
            |at| listed.contains(&effect(SingleEdit { at, kind: SingleEditKind::Delete }));
        let is_a_way_to_drop = |edit: &SingleEdit| match edit.kind {
            SingleEditKind::Replace(_) => is_deletable(edit.at),
            SingleEditKind::Swap => is_deletable(edit.at) || is_deletable(edit.at.next()),
            _ => false,
        };
        let drops: HashSet<_> =
            every_edit(ops, dialect).into_iter().filter(is_a_way_to_drop).map(effect).collect();
        for edit in every_edit(ops, dialect) {
            let is_missed = !listed.contains(&effect(edit))
                && !drops.contains(&effect(edit))
                && Program::of_ops(dialect, edit.patch(ops).apply(ops).into_iter())
                    .is_some_and(|one| works(patience, &one))
                && !may_be_hidden(edit, ops, found, case);
            assert!(!is_missed, "{edit:?} in {text}, beside {:?}", texts_of(found, text));
        }
    }
}

#[test]
fn every_listed_repair_works_and_none_is_missed() {
    let searches = Cell::new(0);
    let complete = Cell::new(0);
    proptest!(seeded(150), |(case in short_case(), slip in any::<Index>(), engine in eager_engine())| {
        let (case, expected) = slipped(&case, slip);
        let found = findings(&case, &expected, STEP_LIMIT, engine);
        assert_exact(&found, &case, &expected, STEP_LIMIT);
        searches.update(|count| count + 1);
        complete.update(|count| count + usize::from(is_complete(&found) && !found.is_already_right));
    });
    assert!(10 * complete.get() >= searches.get(), "only a complete search can miss a repair");
}

/// A few commands with no loop, so that every search is complete even without a step limit. The
/// rules and the limit are tight enough for one command to break them.
fn cramped_case() -> impl Strategy<Value = (Case, Step)> {
    let brainfuck = Dialect::Brainfuck.defaults();
    let rules = prop::sample::select(vec![
        brainfuck,
        Rules { overflow: Overflow::Faults, ..brainfuck },
        Rules { tape: TapeShape::Fixed(2), ..brainfuck },
        Rules { tape: TapeShape::Ring(2), ..brainfuck },
        Rules { tape: TapeShape::GrowsRight, ..brainfuck },
        Rules { tape_limit: 2, ..brainfuck },
    ]);
    let limit = prop_oneof![3 => Just(Step::NEVER), 1 => (2..8u64).prop_map(Step)];
    (r"([-+<>#]|-\+|<>|<-\+?>){1,4}\.", rules, limit).prop_map(|(text, rules, limit)| {
        (Case { rules, ..Case::new(Dialect::Brainfuck, &text, b"") }, limit)
    })
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn no_repair_is_missed_where_opposites_do_not_cancel((case, limit) in cramped_case(), byte in 0..2u8) {
        // A search ends soon after its first repair, so a stalled machine can cut one short.
        let mut searches = (0..5).map(|_| findings(&case, &[byte], limit, EngineKind::FASTEST));
        let found = searches.find(is_complete).unwrap();
        assert_exact(&found, &case, &[byte], limit);
    }
}

#[test]
fn an_edit_that_only_avoids_a_fault_or_the_step_limit_is_a_repair() {
    let check = |text, rules, limit, wanted: &str| {
        let case = Case { rules, ..Case::new(Dialect::Brainfuck, text, b"") };
        let texts = texts_of(&findings(&case, &[0], limit, EngineKind::FASTEST), text);
        assert!(texts.iter().any(|text| text == wanted), "no {wanted} in {texts:?}");
    };
    let usual = Dialect::Brainfuck.defaults();
    check("-+.", Rules { overflow: Overflow::Faults, ..usual }, Step::NEVER, "+-.");
    check("+<>-.", Rules { tape: TapeShape::GrowsRight, ..usual }, Step::NEVER, "+><-.");
    // Adding a `-` before the dump simplifies to the same, but uses the cell off the tape.
    check("<#+>.", Rules { tape: TapeShape::Fixed(1), ..usual }, Step::NEVER, "<#>.");
    check("#.", usual, Step(1), ".");
}

#[test]
fn trials_run_in_compiled_code() {
    let case = Case::new(Dialect::Brainfuck, "++++[>+++[>++<-]<-]>>+.", b"");
    for kind in COMPILING_ENGINES {
        let rig = Rig::new(kind, eager(8));
        let found = findings(&case, &[24], STEP_LIMIT, rig.engine());
        assert_exact(&found, &case, &[24], STEP_LIMIT);
        assert!(!found.repairs.is_empty() && 2 * rig.compiled_runs() > found.tally.decided);
    }
}

#[test]
fn a_search_in_slices_finds_what_one_on_threads_does() {
    let case = Case::new(Dialect::Brainfuck, "++++[>+++[>++<-]<-]>>+.", b"");
    let found = findings_on(&Bare, &case, &[24], STEP_LIMIT, EngineKind::FASTEST);
    assert_exact(&found, &case, &[24], STEP_LIMIT);
    assert!(!found.repairs.is_empty());
    assert_eq!(found.repairs, findings(&case, &[24], STEP_LIMIT, EngineKind::FASTEST).repairs);
}

#[test]
#[should_panic(expected = "a worker in the search for repairs has panicked")]
fn a_panic_in_a_trial_reaches_whoever_waits() {
    // A program whose brackets do not match is run only in trials.
    findings(&Case::new(Dialect::Brainfuck, "+[.", b""), &[1], Step::NEVER, EngineKind::Panicking);
}

#[test]
fn equivalent_edits_are_one_repair_and_prose_comes_first() {
    assert_eq!(repaired("++.", "\x03").0, ["+++."]);
    let (texts, _) = repaired("+++ three - really\n-.", "\x02");
    assert_eq!(texts, ["+++ three  really\n-."]);
}

#[test]
fn unmatched_brackets_faults_and_endless_runs_are_repaired() {
    let right = ["+++[>++<-]>.", "+++[->++<]>."];
    for slipped in
        ["+++[>++<->.", "+++>++<-]>.", "+++[>++<-[>.", "+++[>++<]->.", "+++[>++<]>.", "+++[>++-]>."]
    {
        assert!(
            repaired(slipped, "\x06").0.iter().any(|text| right.contains(&&**text)),
            "{slipped}"
        );
    }
}

#[test]
fn a_search_among_endless_edits_can_still_be_complete() {
    let (texts, found) = repaired("++++++++[>++++++++<-]>+.", "no such luck");
    assert!(texts.is_empty() && is_complete(&found) && found.tally.decided > 50);
}

#[test]
fn other_rules_that_make_it_right_are_found() {
    let wide = "++++++++++++++++[>++++++++++++++++<-]>[>+.<[-]]";
    assert_eq!(repaired(wide, "\x01").1.failure.unwrap().1.other_rules.unwrap().width.bits(), 16);
}

proptest! {
    #![proptest_config(seeded(1_500))]

    #[test]
    fn no_run_that_halts_or_writes_is_proved_endless(case in crate::testing::any_case(), from in 0..300u64) {
        let mut run = case.start();
        run.run_to(Step(from));
        let mut streams: Streams = run.streams.clone();
        if run.machine.clone().probe_for_endless(&run.program, &mut streams, 400).is_some() {
            let before = run.machine.now;
            prop_assert_ne!(run.run_to(Step(20_000)), Some(Blocked::Halted));
            prop_assert_eq!((run.machine.now.output_bits, run.machine.now.dumps), (before.output_bits, before.dumps));
        }
    }
}
