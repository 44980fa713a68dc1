//! Short random programs that start on a tape that is already filled in. That gets them to edge
//! cases in few steps: cells that wrap, scans that meet the end of the data, and loops that take as
//! many steps as they can before compiled code checks its limit.
//!
//! A *scan* is a loop such as `[>]`, which moves until it finds a zero. `at_cell` runs code on the
//! cell at some distance from the pointer, and comes back. `respell` writes code in a dialect.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::Case;
use super::branching::{add_copy, if_zero};
use super::generate::{at_cell, moves, respell, rules_for};
use crate::lang::Dialect;

/// Brainfuck in which `^` stands for Boop's 👉, and the starting values of the cells from 0 on. A
/// negative value wraps.
type CodeAndCells = (String, Vec<i32>);

/// A case, the starting values of its cells from 0 on, and a number of steps to run it for.
pub fn case_on_tape() -> impl Strategy<Value = (Case, Vec<i32>, u64)> {
    let case = |dialect: Dialect, code_and_cells: BoxedStrategy<CodeAndCells>, most_steps: u64| {
        let rules = prop_oneof![2 => Just(dialect.defaults()), 1 => rules_for(dialect)];
        (code_and_cells, rules, 0..most_steps).prop_map(move |((code, cells), rules, steps)| {
            (
                Case { dialect, text: respell(&code, dialect), rules, input: Vec::new() },
                cells,
                steps,
            )
        })
    };
    prop_oneof![
        6 => case(Dialect::Brainfuck, sweep().boxed(), 100_000),
        3 => case(Dialect::Brainfuck, changing_loop().boxed(), 200_000),
        2 => case(Dialect::Brainfuck, loops_in_a_row().boxed(), 12_000),
        1 => case(Dialect::Boop, loops_in_a_row().boxed(), 12_000),
        2 => case(Dialect::Boolfuck, bit_scans().boxed(), 8_000),
        1 => case(Dialect::Boolshit, bit_scans().boxed(), 8_000),
    ]
}

/// A short run of `+` or `-`.
fn amount() -> impl Strategy<Value = &'static str> + Clone {
    select(vec!["+", "-", "+", "-", "++", "--", "+++", "---", "+-"])
}

/// One loop that goes over an array from either end. Each turn adds to cells near the pointer, and
/// may move one value back by an element.
fn sweep() -> impl Strategy<Value = CodeAndCells> {
    (prop_oneof![6 => 1..5i32, 1 => 5..12i32], select(vec![1, -1])).prop_flat_map(
        |(element_width, direction)| {
            let stride = element_width * direction;
            let near = -element_width..=element_width;
            let far = -2 * element_width..=2 * element_width;
            let offset = move || prop_oneof![2 => near.clone(), 1 => far.clone()];
            let addition =
                (offset(), amount()).prop_map(|(offset, amount)| at_cell(offset, amount));
            let destination = prop_oneof![8 => Just(-stride), 1 => Just(-2 * stride), 1 => Just(1)];
            let added_per_turn = prop_oneof![8 => Just("+"), 1 => amount()];
            let transfer =
                (offset(), destination, added_per_turn).prop_map(|(from, to, added_per_turn)| {
                    at_cell(from, &format!("[-{}]", at_cell(to, added_per_turn)))
                });
            let body = (
                vec(addition.clone(), 0..2),
                prop::option::weighted(0.7, transfer),
                vec(addition, 0..2),
            )
                .prop_map(|(before, transfer, after)| {
                    before.concat() + &transfer.unwrap_or_default() + &after.concat()
                });
            let two_additions = (amount(), amount())
                .prop_map(move |(here, next)| here.to_owned() + &at_cell(stride, next));
            let body = prop_oneof![4 => body, 1 => two_additions];
            let cell = prop_oneof![1 => -3..4, 20 => 4..9, 20 => -9..-3];
            (body, vec(cell, 30..160), 0..9).prop_map(move |(body, cells, skipped_cells)| {
                // After the loop, a scan goes back over the array five cells at a time.
                let scan_step = moves(-5 * direction);
                let start = if direction > 0 {
                    skipped_cells
                } else {
                    cells.len() as i32 - 1 - skipped_cells
                };
                (
                    format!("{}[{body}{}]{scan_step}[{scan_step}]", moves(start), moves(stride)),
                    cells,
                )
            })
        },
    )
}

/// A loop that tests cell 1 and has an inner loop on cell 2, and changes both on every turn. It
/// runs on one record of 8 cells after another, up to the end of the used cells.
fn changing_loop() -> impl Strategy<Value = CodeAndCells> {
    // Nothing, or a visit to a cell outside the record, which may make the tape grow.
    let extra_code = select(vec![
        String::new(),
        String::new(),
        at_cell(-1, ""),
        at_cell(14, ""),
        at_cell(12, "+"),
    ]);
    let body = (amount(), amount(), amount(), extra_code.clone(), extra_code).prop_map(
        |(tested_change, copied_change, branch_change, on_every_turn, in_branch)| {
            // If cell 1 is zero, changes cell 3. Below, `add_copy` adds cell 2 to cell 4.
            let branch = if_zero(1, "[[-]>-<]", &(at_cell(3, branch_change) + &in_branch));
            format!(
                "{}{}{branch}{}{on_every_turn}",
                at_cell(1, tested_change),
                at_cell(2, copied_change),
                add_copy(2, 4, 7) + &at_cell(4, "[-]")
            )
        },
    );
    let record = (select(vec![5, 12, 20]), -12..12, -12..12)
        .prop_map(|(turns, tested, copied)| [turns, tested, copied, 0, 0, 0, 0, 0]);
    (body, vec(record, 1..4))
        .prop_map(|(body, records)| (format!("[[-{body}]>>>>>>>>]"), records.concat()))
}

/// Many small loops in a row, with nothing between them that makes compiled code check how many
/// steps it may still take.
fn loops_in_a_row() -> impl Strategy<Value = CodeAndCells> {
    let small_loop = select(vec![
        "[-]>",
        "[-]>",
        "[>+-+-+-+-+-+-+-+-+-+-+-+-<[-]]>",
        "[[[-]]]>",
        "[>>>>>>>>>>>>>>>>>>]>",
        "[-]+[->+-<]>>",
        "[-]+^+[->+<]>",
        "[-]+++^-+>",
        ">[-]+<[->+<]>>",
    ]);
    let small_loops = prop_oneof![
        vec(small_loop.clone(), 1..12).prop_map(|small_loops| small_loops.concat()),
        small_loop.prop_map(|small_loop| small_loop.repeat(24))
    ];
    // The engine enters compiled code after the `.`, so it starts right at the small loops.
    (
        small_loops.prop_map(|small_loops| format!("[-].>{small_loops}")),
        vec(prop_oneof![8 => Just(-1), 1 => 0..3], 30),
    )
}

/// A loop of scans out and back over runs of ones and of zeros, as when a binary counter carries.
fn bit_scans() -> impl Strategy<Value = CodeAndCells> {
    let run = (prop_oneof![4 => 1..5usize, 3 => 5..45usize, 1 => 45..80usize], 0..2)
        .prop_map(|(length, bit)| vec![bit; length]);
    let round_trip = (
        select(vec!["", "", "", "", ">[+]<", ">", "<<", ">>>>>>>>>"]),
        select(vec!["[>]", "[>]", "[>]", "+[>+]", "[>+]", "[+>]"]),
        select(vec!["+<", "<", "+<", "<", "<", "++<", "<+", "<<<<>>>", "<<"]),
        select(vec!["[+<]", "[<]", "[+<]", "[<]", "[<]", "[<+]"]),
        select(vec![">", ">", ">", "", "[+]>", "+>", ">>[+>+<]<"]),
    )
        .prop_map(|(before, scan_out, at_far_end, scan_back, after)| {
            [before, scan_out, at_far_end, scan_back, after].concat()
        });
    let round_trips = prop_oneof![3 => vec(round_trip.clone(), 1..4).prop_map(|round_trips| round_trips.concat()), 1 => round_trip.prop_map(|round_trip| round_trip.repeat(48))];
    (prop_oneof![Just(0), 0..40], vec(run, 0..5), round_trips).prop_map(
        |(start, runs, round_trips)| {
            // The 1 keeps the outer loop going, and the 0 ends the scans back.
            let cells = [vec![0; start as usize], vec![1, 0], runs.concat()].concat();
            (format!("{}[>>{round_trips}<<[+]+]", moves(start)), cells)
        },
    )
}
