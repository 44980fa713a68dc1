//! Programs that run for ever without repeating, so that only a proof about a prefix gives their
//! answers. A *plain run* only single-steps, and proves nothing.

use proptest::test_runner::{RngAlgorithm, TestRng};

use super::{answer, bits, prove, random_commands, reference_strings};
use crate::boolshit::decider::{DeciderInput, Decision};
use crate::boolshit::{Answer, Reason, StringIndex, repeats};
use crate::lang::Dialect;
use crate::testing::Case;
use crate::vm::{Bits, CellIndex, Step};

/// Writes the strings "1" and "0", and then sets a cell further right.
const PREAMBLE: &str = "~>~>>~>>>>>>~";
/// A loop that goes back and forth over an ever longer row of ones.
const SWEEP: &str = "[[>]~[<]>]";
/// A loop that counts in binary for ever.
const COUNTER: &str = "[>>[>]~<[~<]<]";

#[test]
fn an_answer_is_proved_whatever_goes_on_to_the_right_of_it() {
    for endless_loop in [SWEEP, COUNTER] {
        let text = PREAMBLE.to_owned() + endless_loop;
        assert_eq!([answer(&text, "").unwrap(), answer(&text, "0").unwrap()], ["1", "0"]);
    }
}

#[test]
fn a_program_that_adds_strings_is_run_until_the_picked_one_is_finished() {
    let text = include_str!("../../../examples/unary.bsh");
    // Its strings are 1, 11, 111 and so on.
    for (input, ones) in [("", 1), ("1", 3), ("000", 8), ("11111", 63)] {
        assert_eq!(answer(text, input).unwrap(), "1".repeat(ones));
    }
    // This string is finished after the run has doubled for the last time.
    assert!(matches!(prove(text, "11111", 2_000_000).answer(), Answer::Proved { .. }));
}

#[test]
fn a_search_that_has_failed_starts_again_for_another_string() {
    let mut prover = prove(include_str!("../../../examples/unary.bsh"), "11111111", 50_000);
    assert!(matches!(prover.answer(), Answer::NoProofWithin(_)));
    prover.set_string_index(StringIndex::from_input(&bits("00000000")));
    assert!(prover.is_searching());
    prover.set_string_index(StringIndex::from_input(&bits("0")));
    prover.search(None);
    assert!(matches!(prover.answer(), Answer::Proved { string: Some(_), .. }));
}

/// A program that writes the string "1", runs a binary counter of `width` bits until it overflows,
/// and then comes back to run `then` on that string's bit.
fn after_a_long_count(width: usize, then: &str) -> String {
    let right = ">".repeat(width + 1);
    let left = "<".repeat(width + 1);
    format!("~>~>>{right}~[{left}>[>]~<[~<]{right}]{left}<<{then}")
}

#[test]
fn a_cell_that_is_flipped_only_after_a_million_steps_is_not_called_final() {
    let sweep_far_off = format!("~{}~{SWEEP}", ">".repeat(30));
    for (width, then) in [15, 17]
        .into_iter()
        .flat_map(|width| ["~", "~[]", &sweep_far_off].map(|then| (width, then)))
    {
        let text = after_a_long_count(width, then);
        let early = prove(&text, "", 1_000_000);
        assert!(matches!(early.answer(), Answer::NoProofWithin(_)), "{text}");
        assert_eq!(answer(&text, "").unwrap(), "0", "{text}");
    }
}

#[test]
fn a_late_fault_or_a_long_cycle_is_still_found() {
    let reason = |text: &str| prove(text, "", 3_000_000).proof().unwrap().reason;
    assert!(matches!(reason(&after_a_long_count(12, "<<")), Reason::Faults(..)));
    // The counter, without the string that it writes first, inside an endless loop.
    let flips_its_answer_for_ever = format!(
        "~[>>>{}<]",
        after_a_long_count(12, "~>>>>>>>>>>>>>>>>[~]<<<<<<<<<<<<<<<<").replacen("~>~>>", "", 1)
    );
    assert!(matches!(reason(&flips_its_answer_for_ever), Reason::Cycles { period: 200_000.., .. }));
}

/// For each cell, the step of its last flip in a plain run; and the cells at the end.
fn plain_run(text: &str, steps: u64) -> (Vec<Step>, Vec<bool>) {
    let mut run = Case::new(Dialect::Boolshit, text, b"").start();
    let mut last_flips = Vec::new();
    while run.machine.registers.step < Step(steps)
        && let Ok(effect) = run.machine.step(&run.program, &mut run.streams)
    {
        if let Some(cell) = effect.change().map(|flip| flip.cell.0 as usize) {
            last_flips.resize(last_flips.len().max(cell + 1), Step::START);
            last_flips[cell] = run.machine.registers.step;
        }
    }
    const UNFLIPPED_CELLS_INCLUDED: i64 = 99;
    let cells = (0..last_flips.len() as i64 + UNFLIPPED_CELLS_INCLUDED)
        .map(|cell| run.machine.tape.get(CellIndex(cell)) == 1);
    (last_flips.clone(), cells.collect())
}

/// Whether the run halts, faults or is proved to repeat by step `until`.
fn halts_or_repeats(text: &str, until: Step) -> bool {
    let mut run = Case::new(Dialect::Boolshit, text, b"").start();
    let program = &run.program;
    let machine = &run.machine;
    let string_index = &StringIndex::from_input(&Bits::default());
    let mut decider = repeats::new_decider(&DeciderInput {
        program,
        machine,
        until,
        string_index,
        proved_cells: 0,
    });
    loop {
        match decider.work() {
            Decision::Unfinished => {}
            Decision::Proved(_) => return true,
            Decision::GaveUp => return run.run_to(until).is_some(),
        }
    }
}

/// Uses random loops that neither halt nor repeat, and whose answer is *stable*: it does not change
/// in the last nine tenths of a long plain run.
#[test]
fn most_stable_answers_are_proved_and_none_wrongly() {
    const SEARCH_STEPS: u64 = 20_000;
    const PLAIN_STEPS: u64 = 200_000;
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &[16; 32]);
    let mut stable = 0;
    let mut decided = 0;
    while stable < 100 {
        let text = format!("{PREAMBLE}[{}]", random_commands(&mut random, 7..=30));
        if halts_or_repeats(&text, Step(SEARCH_STEPS)) {
            continue;
        }
        let prover = prove(&text, "0", SEARCH_STEPS);
        let (last_flips, cells) = plain_run(&text, PLAIN_STEPS);
        if let Some(proof) = prover.proof() {
            let proved = proof.cells().prefix;
            assert!(last_flips.iter().take(proved.len()).all(|&step| step <= proof.step), "{text}");
            assert!(
                proved.iter().by_vals().zip(&cells).all(|(proved, &plain)| proved == plain),
                "{text}"
            );
        }
        let stable_cells = last_flips.iter().take_while(|step| step.0 < PLAIN_STEPS / 10).count();
        // The input "0" picks the string at index 1.
        let Some(expected) = reference_strings(&cells[..stable_cells]).into_iter().nth(1) else {
            continue;
        };
        stable += 1;
        if let Answer::Proved { string, .. } = prover.answer() {
            assert_eq!(string, Some(&expected), "{text}");
            decided += 1;
        } else {
            println!("undecided: {text}");
        }
    }
    println!("{decided} of {stable} stable answers are proved");
    assert!(decided * 100 >= stable * 95);
}
