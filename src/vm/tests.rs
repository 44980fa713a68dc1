//! The rules of the four languages, one by one.
//!
//! Boop programs are written here in ASCII, with Brainfuck's symbols, `^` for 👉 and `#` for 💩. A
//! 👉 *boops* the next command into another: `^+` and `^-` double and halve the cell, `^<` and
//! `^>` double and halve the pointer, `^,` and `^.` read and write a decimal number, and `^[`
//! loops while the cell is zero.
//!
//! A [`Case`] is a program with its rules and input, and a [`ReferenceRun`] runs one a step at a
//! time.

use proptest::prelude::*;

use super::*;
use crate::lang::Dialect::{Boolfuck, Boolshit, Boop, Brainfuck};
use crate::lang::{CellWidth, EndOfInput, ReadExtent, TapeShape};
use crate::testing::{Case, ReferenceRun, any_case, boop_from_ascii, seeded_config};

/// Runs a case until it is blocked, and returns the finished run and what blocked it.
fn run(case: &Case) -> (ReferenceRun, Blocked) {
    let mut run = case.start();
    let blocked = run.run_to(Step(100_000)).expect("the program ends");
    (run, blocked)
}

/// The output of a case that halts.
fn output(case: &Case) -> Vec<u8> {
    let (run, blocked) = run(case);
    assert_eq!(blocked, Blocked::Halted);
    run.streams.output.padded_bytes().to_vec()
}

fn boop(ascii: &str, input: &str) -> Case {
    Case::new(Boop, &boop_from_ascii(ascii), input.as_bytes())
}

/// The machine at the end of a case.
fn final_machine(case: &Case) -> Machine {
    let (run, _) = run(case);
    run.machine
}

/// The fault that ends a case, and how many steps ran before it.
fn fault_and_step(case: &Case) -> (Fault, u64) {
    match run(case) {
        (run, Blocked::Fault(fault)) => (fault, run.machine.registers.step.0),
        (_, other) => panic!("{other:?}"),
    }
}

fn fault(case: &Case) -> Fault {
    let (fault, _) = fault_and_step(case);
    fault
}

fn dumps(case: &Case) -> Vec<String> {
    let (run, _) = run(case);
    run.streams.dumps().iter().map(|dump| dump.line(&run.program)).collect()
}

#[test]
fn an_opening_bracket_runs_once_and_a_closing_one_every_turn() {
    for (text, steps) in [("[+]", 1), ("++[-]", 7), ("a#b", 1), ("#!/bin/run -x\n+", 1)] {
        assert_eq!(
            final_machine(&Case::new(Brainfuck, text, b"")).registers.step,
            Step(steps),
            "{text}"
        );
    }
}

#[test]
fn cells_wrap_at_their_width_and_write_their_low_byte() {
    for (width, max) in
        [(CellWidth::Eight, 255), (CellWidth::Sixteen, 65_535), (CellWidth::ThirtyTwo, u32::MAX)]
    {
        let mut case = Case::new(Brainfuck, "-+-.", b"");
        case.rules.width = width;
        assert_eq!((final_machine(&case).cell(), output(&case)), (max, vec![255]));
    }
}

#[test]
fn the_end_of_input_gives_what_the_mode_says_and_consumes_nothing() {
    let mut case = Case::new(Brainfuck, ",.,.", b"\xfe");
    for (mode, read_at_end) in
        [(EndOfInput::Zero, 0), (EndOfInput::Unchanged, 0xfe), (EndOfInput::MinusOne, 0xff)]
    {
        case.rules.end_of_input = mode;
        assert_eq!(
            (output(&case), final_machine(&case).registers.input_bits),
            (vec![0xfe, read_at_end], 8)
        );
    }
    case.rules.end_of_input = EndOfInput::Error;
    assert_eq!(fault_and_step(&case), (Fault::EndOfInput, 2));
}

#[test]
fn the_pointer_may_wander_off_a_fixed_tape_but_not_use_a_cell_there() {
    let mut case = Case::new(Brainfuck, "<<>>+>>><+", b"");
    case.rules.tape = TapeShape::Fixed(2);
    let outside = Fault::OutsideTape { cell: CellIndex(2), last: CellIndex(1) };
    assert_eq!(fault_and_step(&case), (outside, 9));
}

#[test]
fn the_tape_limit_counts_from_the_lowest_cell_used_to_the_highest() {
    let mut case = Case::new(Brainfuck, "<+>>+>+", b"");
    case.rules.tape_limit = 3;
    assert_eq!(fault_and_step(&case), (Fault::TapeLimit { cell: CellIndex(2), limit: 3 }, 6));
    assert_eq!(final_machine(&case).registers.first_negative_use, Some(Step(2)));
}

#[test]
fn boolfuck_streams_go_low_bit_first_and_are_padded_at_the_high_end() {
    assert_eq!(output(&Case::new(Boolfuck, "+;+;;;;+;;-.", b"")), b"a");
    assert_eq!(output(&Case::new(Boolfuck, &",;".repeat(10), b"a")), b"a\0");
}

#[test]
fn boolshit_cannot_move_left_of_the_start() {
    assert_eq!(fault_and_step(&Case::new(Boolshit, "~><<", b"")), (Fault::LeftOfStart, 3));
}

#[test]
fn booped_commands_double_halve_print_numbers_and_loop_on_zero() {
    assert_eq!(output(&boop("+++^+^+^.^-^-^-^.", "")), b"121");
    assert_eq!(final_machine(&boop(">>>^<^<>^>", "")).registers.pointer, CellIndex(6));
    assert_eq!(output(&boop(">>+<<^[>]^.^[.]", "")), b"1");
    assert_eq!(fault_and_step(&boop("<^<", "")), (Fault::NegativeShift(CellIndex(-1)), 1));
    assert!(matches!(
        fault(&boop(&format!(">{}", "^<".repeat(70)), "")),
        Fault::PointerOverflow(_)
    ));
}

#[test]
fn a_booped_command_is_one_step_at_the_position_of_its_first_symbol() {
    let (run, _) = run(&boop("é ^ comment\n + ^^", ""));
    assert_eq!(run.machine.registers.step, Step(2));
    assert_eq!(run.program.position(crate::lang::Pc(0)).to_string(), "1:3");
}

#[test]
fn boop_reads_and_writes_code_points() {
    assert_eq!(output(&boop(",^.,.-.", "é😺")), "233😺😹".as_bytes());
    assert_eq!(output(&boop("-.", "")), "\u{fffd}".as_bytes());
    for broken in [&b"\xff"[..], b"\xc3", b"\xc3a"] {
        assert_eq!(fault_and_step(&Case::new(Boop, "😼", broken)), (Fault::NotUtf8(broken[0]), 0));
    }
}

#[test]
fn an_integer_read_takes_one_space_after_its_digits() {
    assert_eq!(
        output(&boop("^,^.,.^,^.,.^,^.^,^.", " \n12\r\nx007  4294967295")),
        b"12x7 42949672950"
    );
    assert_eq!(fault(&boop("^,", "12x")), Fault::NotANumber('x'));
    assert_eq!(fault(&boop("^,", "-1")), Fault::NotANumber('-'));
    assert_eq!(fault(&boop("^,", "4294967296")), Fault::TooLarge(32));
}

#[test]
fn an_integer_may_have_a_plus_sign() {
    for read_extent in [ReadExtent::Value, ReadExtent::WholeLine] {
        let case = |input| {
            let plain = boop("^,^.", input);
            Case { rules: crate::lang::Rules { read_extent, ..plain.rules }, ..plain }
        };
        assert_eq!(output(&case(" +7\n")), b"7");
        for bad in ["+", "+\n", "++7", "7+"] {
            assert_eq!(fault(&case(bad)), Fault::NotANumber('+'), "{bad}");
        }
    }
}

#[test]
fn line_input_keeps_the_first_character_of_each_line() {
    let mut case = boop(",.,^.^,^.,.", "abc\n\n 42 \nz");
    case.rules.read_extent = ReadExtent::WholeLine;
    assert_eq!(output(&case), b"a042z");
}

#[test]
fn a_hash_dumps_ten_cells_and_those_round_a_distant_pointer() {
    let case = Case::new(Brainfuck, &format!("+>++#{}+#", ">".repeat(20)), b"");
    let far_dump =
        "# 1:27 step 27: 1 2 0 0 0 0 0 0 0 0; pointer 21, from cell 17: 0 0 0 0 [1] 0 0 0 0";
    assert_eq!(dumps(&case), ["# 1:5 step 5: 1 [2] 0 0 0 0 0 0 0 0", far_dump]);
}

#[test]
fn boops_dumps_name_the_command_that_ran_last_or_comes_next() {
    let expected = [
        "💩 1:1 step 1: pointer 0; memory [0]",
        "💩 1:4 step 3: pointer 0; memory [0]; last 😻 at 1:2",
        "💩 1:9 step 8: pointer 1; memory 0 [2]; last 😻 at 1:8",
        "💩 1:9 step 11: pointer 1; memory 0 [1]; last 🙀 at 1:11",
        "👉💩 1:12 step 14: pointer 1; memory 0 [0]; next 👉👉 at 1:14",
        "🫵",
    ];
    assert_eq!(dumps(&boop("#[]#>++[#-]^#^^", "")), expected);
    assert_eq!(
        dumps(&boop(&format!("+{}^#", ">".repeat(99)), ""))[0],
        "👉💩 1:101 step 101: pointer 99; memory 1 (98 zeros) [0]"
    );
}

proptest! {
    #![proptest_config(seeded_config(500))]

    /// This also checks that `why_blocked` foresees each blocked command, and that input which
    /// arrives a byte at a time gives the same run as input that is all there from the start.
    #[test]
    fn a_blocked_command_changes_nothing(case in any_case()) {
        let mut with_all_input = case.start();
        let mut run = case.start();
        run.streams.input = Input::default();
        run.streams.set_order(case.rules.bit_order);
        let mut unsent_input = case.input.iter();
        while run.machine.registers.step < Step(300) {
            let before = run.clone();
            let foreseen = run.machine.why_blocked(&run.program, &run.streams);
            let blocked = run.machine.step(&run.program, &mut run.streams).err();
            prop_assert_eq!(blocked, foreseen);
            if blocked.is_some() {
                before.assert_same(&run.machine);
            }
            match (blocked, unsent_input.as_slice()) {
                (None, _) => {}
                (Some(Blocked::NeedsInput), []) => run.streams.input.ended = true,
                (Some(Blocked::NeedsInput), _) => run.streams.input.push(&StreamData::Bytes(vec![*unsent_input.next().unwrap()])),
                (Some(_), _) => break,
            }
        }
        with_all_input.run_to(Step(300));
        with_all_input.assert_same(&run.machine);
    }
}
