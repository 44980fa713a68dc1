//! Checks the prover's answers on chosen programs, and compares its proofs with long plain runs of
//! every short program and of many random ones. A *plain run* only single-steps, and proves
//! nothing.

use std::ops::RangeInclusive;

use bitvec::vec::BitVec;
use proptest::prelude::*;
use proptest::test_runner::{RngAlgorithm, TestRng};

mod never_repeating;

use super::*;
use crate::engine::EngineKind;
use crate::lang::Dialect;
use crate::testing::{Case, ReferenceRun, seeded_config};
use crate::vm::{Bits, Blocked, CellIndex, DumpPolicy, Step};

/// The step limit of the search, for each of the many programs that [`Statistics`] checks.
const SEARCH_STEPS: u64 = 100_000;

fn bits(digits: &str) -> Bits {
    digits.chars().map(|digit| digit == '1').collect()
}

fn run_prover(case: &Case, input: &str, limit: Step) -> Prover {
    let ReferenceRun { program, machine, .. } = case.start();
    let string_index = StringIndex::from_input(&bits(input));
    let engine = EngineKind::FASTEST;
    let mut prover = Prover::new(ProofRequest {
        program,
        machine,
        string_index,
        limit,
        engine,
        dump_policy: DumpPolicy::AllButHashSign,
    });
    prover.search(None);
    prover
}

/// Searches for the answer for an input written as `0`s and `1`s, with a limit of `steps`.
fn prove(text: &str, input: &str, steps: u64) -> Prover {
    run_prover(&Case::new(Dialect::Boolshit, text, b""), input, Step(steps))
}

/// The proved answer. `None` if it is proved that there is none.
#[track_caller]
fn answer(text: &str, input: &str) -> Option<String> {
    match prove(text, input, 20_000_000).answer() {
        Answer::Proved { string, .. } => string.map(Bits::to_string),
        other => panic!("{text}: {other:?}"),
    }
}

#[test]
fn inputs_number_the_strings_shortest_first_and_low_bit_first() {
    for (index, input) in ["", "0", "1", "00", "10", "01", "11", "000"].into_iter().enumerate() {
        assert_eq!(StringIndex::from_input(&bits(input)).to_usize(), Some(index));
    }
}

#[test]
fn each_kind_of_proof_gives_its_answer() {
    // The programs halt, fault, drift (repeat, further right each time) and cycle. The last two
    // never finish the picked string.
    let one = Some("1".to_owned());
    assert_eq!(answer("~>~>>~", ""), one);
    assert_eq!(answer("~>~>>~", "0").unwrap(), "0");
    assert_eq!(answer("~>~>>~", "1").unwrap(), "");
    assert_eq!(answer("~>~<<", ""), one);
    assert_eq!(answer("~[>~>>~]", &"10".repeat(100)), one);
    assert_eq!(answer("~>~>>~[>~<]", ""), one);
    assert_eq!(answer("~>~>>~[>~<]", "0"), None);
    assert_eq!(answer("~[>~]", ""), None);
}

#[test]
fn the_tape_limit_is_no_proof() {
    let mut case = Case::new(Dialect::Boolshit, ">~[[>]~[<]>]", b"");
    case.rules.tape_limit = 50;
    assert!(matches!(run_prover(&case, "0", Step::NEVER).answer(), Answer::ResourceLimit(_)));
}

/// Reads the cells as strings in the simplest way, for the real reader to be compared with.
fn reference_strings(cells: &[bool]) -> Vec<Bits> {
    let mut strings = Vec::new();
    let mut current = Bits::default();
    let mut rest = cells;
    loop {
        rest = match rest {
            [false, rest @ ..] => {
                strings.push(std::mem::take(&mut current));
                rest
            }
            [true, bit, rest @ ..] => {
                current.push(*bit);
                rest
            }
            _ => return strings,
        };
    }
}

/// Every input of up to five bits, in the order of their indices.
fn short_inputs() -> impl Iterator<Item = Bits> {
    (0..=5).flat_map(|length| {
        (0..1u32 << length).map(move |value| (0..length).map(|bit| value >> bit & 1 == 1).collect())
    })
}

proptest! {
    #![proptest_config(seeded_config(2_000))]

    #[test]
    fn a_string_in_a_repeating_pattern_is_the_same_as_in_the_unrolled_cells(
        prefix in prop::collection::vec(any::<bool>(), 0..9),
        pattern in prop::collection::vec(any::<bool>(), 0..8),
    ) {
        let unrolled = reference_strings(&[prefix.clone(), pattern.repeat(140)].concat());
        let prefix: BitVec = prefix.iter().collect();
        let pattern: BitVec = pattern.iter().collect();
        let cells = CellSequence { prefix: &prefix, pattern: &pattern };
        for (index, input) in short_inputs().enumerate() {
            prop_assert_eq!(cells.string(&StringIndex::from_input(&input)), unrolled.get(index).cloned());
        }
    }
}

/// How many programs have been checked, how many of them never end, and how many got no proof.
#[derive(Debug, Default)]
struct Statistics {
    programs: u32,
    endless: u32,
    undecided: u32,
}

impl Statistics {
    /// Runs the prover on a program, and compares any proof with a much longer plain run.
    fn check(&mut self, text: &str) {
        // This input picks a string so far down the list that only a *complete* proof, which covers
        // every final cell, can reach it.
        let prover = prove(text, &"1".repeat(64), SEARCH_STEPS);
        self.programs += 1;
        let Some(proof) = prover.proof().filter(|proof| proof.is_complete()) else {
            self.endless += 1;
            self.undecided += 1;
            return;
        };
        const UNUSED_CELLS_CHECKED: i64 = 200;
        const SHORTEST_HALF: u64 = 2_000;
        const TIMES_LONGER: u64 = 20;
        // The plain run's final prefix: the cells left of every flip in its second half.
        let half_steps = SHORTEST_HALF.max(TIMES_LONGER * prover.machine().registers.step.0);
        let mut run = Case::new(Dialect::Boolshit, text, b"").start();
        let blocked = run.run_to(Step(half_steps));
        let mut final_length =
            run.machine.tape.used().high.max(run.machine.registers.pointer) + UNUSED_CELLS_CHECKED;
        let mut has_flipped = false;
        for _ in 0..half_steps {
            let Ok(effect) = run.machine.step(&run.program, &mut run.streams) else { break };
            if let Some(flip) = effect.change() {
                final_length = final_length.min(flip.cell);
                has_flipped = true;
            }
        }
        let step = run.machine.registers.step;
        match (proof.reason, blocked) {
            (Reason::Halts(proved_step), Some(Blocked::Halted)) => {
                assert_eq!(proved_step, step, "{text}")
            }
            (Reason::Faults(proved_step, _), Some(Blocked::Fault(_))) => {
                assert_eq!(proved_step, step, "{text}")
            }
            (Reason::Cycles { lowest_flip, .. }, None) => {
                assert_eq!(lowest_flip, has_flipped.then_some(final_length), "{text}")
            }
            (Reason::Drifts { .. }, None) => {
                assert!(final_length.0 > prover.machine().registers.pointer.0, "{text}")
            }
            other => panic!("{text}: {other:?}"),
        }
        self.endless += u32::from(blocked.is_none());
        let plain_cells: Vec<bool> =
            (0..final_length.0).map(|cell| run.machine.tape.get(CellIndex(cell)) == 1).collect();
        assert!(
            plain_cells.iter().enumerate().all(|(cell, &bit)| proof.cells().get(cell) == Some(bit)),
            "{text}"
        );
        let strings = reference_strings(&plain_cells);
        for (index, input) in short_inputs().enumerate().take(7) {
            assert_eq!(
                proof.cells().string(&StringIndex::from_input(&input)).as_ref(),
                strings.get(index),
                "{text}"
            );
        }
    }

    /// Checks `text` if its brackets balance, and every way to add up to `commands_left` commands.
    fn check_every_program(&mut self, text: &mut String, commands_left: usize, open_loops: usize) {
        if open_loops == 0 {
            self.check(text);
        }
        for (command, change) in [('~', 0), ('<', 0), ('>', 0), ('[', 1), (']', -1)] {
            // A `]` needs an open loop, and enough commands must remain to close every loop.
            if let Some(open_loops) = open_loops.checked_add_signed(change)
                && open_loops < commands_left
            {
                text.push(command);
                self.check_every_program(text, commands_left - 1, open_loops);
                text.pop();
            }
        }
    }
}

#[test]
fn every_program_of_up_to_nine_commands_is_decided_rightly() {
    let mut statistics = Statistics::default();
    let most_commands = 9;
    let open_loops = 0;
    statistics.check_every_program(&mut String::new(), most_commands, open_loops);
    println!("up to 9 commands: {statistics:?}");
    assert!(statistics.programs > 100_000 && statistics.undecided == 0);
}

/// A random number of commands in this range, and then a `]` for each loop that they leave open.
fn random_commands(random: &mut TestRng, count: RangeInclusive<usize>) -> String {
    let mut text = String::new();
    let mut open_loops = 0;
    for _ in 0..random.random_range(count) {
        let choices: &[char] =
            if open_loops > 0 { &['~', '<', '>', '[', ']'] } else { &['~', '<', '>', '['] };
        let command = choices[random.random_range(0..choices.len())];
        open_loops = open_loops + usize::from(command == '[') - usize::from(command == ']');
        text.push(command);
    }
    text + &"]".repeat(open_loops)
}

#[test]
fn most_random_endless_programs_are_decided_and_none_wrongly() {
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &[7; 32]);
    let mut statistics = Statistics::default();
    while statistics.endless < 3_000 {
        statistics.check(&random_commands(&mut random, 10..=40));
    }
    println!("10 to 40 random commands: {statistics:?}");
    // At most one in twenty of the endless programs may be left undecided.
    assert!(statistics.undecided * 20 <= statistics.endless);
}
