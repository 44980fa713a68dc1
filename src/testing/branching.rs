//! Random loops whose turns take different paths through the body, such as divisions. They test the
//! leaps of the engine, which skip many turns at once.
//!
//! Cells are numbered from where the pointer is when a piece of code starts, and `at_cell` runs
//! code on one and comes back. `^` stands for Boop's prefix 👉.

use proptest::prelude::*;

use super::Case;
use super::generate::{at_cell, moves, respell, rules_for};
use crate::lang::Dialect;

/// Four ways to divide cell 0 by cell 1. Each leaves the quotient in cell 3.
pub const DIVISIONS: [&str; 4] = [
    // The divisor counts down, and the cell that the pointer ends on tells whether it is zero.
    "[->>+>>>+<<<<-[>>>>-]>>>>[-<<<[-<+>]>+>>>>>>]<<<<<<<<<]",
    // The same with a copy and a flag, so that the pointer's position is always known.
    "[->>+<-[->>>+>+<<<<]>>>>[-<<<<+>>>>]+<[[-]>-<]>[-<<+<[-<+>]>>>]<<<<<]",
    // The copy is counted off by a loop that clears the flag on every turn.
    "[->>+<-[->>>+>+<<<<]>>>>[-<<<<+>>>>]+<[>[-]<-]>[-<<+<[-<+>]>>>]<<<<<]",
    // A flag keeps the loop going, and the dividend is tested inside it.
    ">>>>>>+[-<<<<<<[->>>>+>+<<<<<]>>>>>[-<<<<<+>>>>>]<[[-]>>+<<<<<<->>+<-[->>>+>+<<<<]\
               >>>>[-<<<<+>>>>]+<[[-]>-<]>[-<<+<[-<+>]>>>]<]>>]",
];

/// A division or a random loop, in Brainfuck or Boop.
pub fn branching_case() -> impl Strategy<Value = Case> {
    let dialect = prop::sample::select(vec![Dialect::Brainfuck, Dialect::Brainfuck, Dialect::Boop]);
    dialect.prop_flat_map(|dialect| {
        // Some cases first touch the cells that they will use, so that the tape need not grow.
        let padded = |(touched_cells, code): (i32, String)| {
            format!("{}{}{code}", "[-]>".repeat(touched_cells as usize), moves(-touched_cells))
        };
        let code = (prop_oneof![Just(0), Just(12)], prop_oneof![division(), random_loop()])
            .prop_map(padded);
        (code, rules_for(dialect)).prop_map(move |(code, rules)| Case {
            dialect,
            text: respell(&code, dialect),
            rules,
            input: Vec::new(),
        })
    })
}

/// Code that sets a cell to a small number, a large one, zero, one, or just below wrapping.
fn operand() -> impl Strategy<Value = String> {
    prop_oneof![
        3 => (2..12usize).prop_map(|value| "+".repeat(value)),
        3 => (12..250usize).prop_map(|value| "+".repeat(value)),
        2 => prop::sample::select(vec!["", "+", "-", "---"]).prop_map(str::to_owned),
    ]
}

fn division() -> impl Strategy<Value = String> {
    (operand(), operand(), 0..DIVISIONS.len()).prop_map(|(dividend, divisor, method)| {
        format!("{dividend}>{divisor}<{}", DIVISIONS[method])
    })
}

/// Adds cell `from` to cell `to`, and restores it by way of `scratch`.
pub(super) fn add_copy(from: i32, to: i32, scratch: i32) -> String {
    at_cell(from, &format!("[-{}{}]", at_cell(to - from, "+"), at_cell(scratch - from, "+")))
        + &at_cell(scratch, &format!("[-{}]", at_cell(from - scratch, "+")))
}

/// Runs `then`, from cell 0, if `cell` is zero. It puts a copy of the cell in cell 5, and a flag of
/// 1 in cell 6. `zero_test` runs on cell 5, and must take 1 from the flag, or clear it, if the copy
/// is not zero.
pub(super) fn if_zero(cell: i32, zero_test: &str, then: &str) -> String {
    const COPY: i32 = 5;
    const FLAG: i32 = 6;
    const SCRATCH: i32 = 7;
    add_copy(cell, COPY, SCRATCH)
        + &at_cell(FLAG, "+")
        + &at_cell(COPY, zero_test)
        + &at_cell(FLAG, &format!("[-{}]", at_cell(-FLAG, then)))
}

/// Up to two statements: sums, copies and products on cells 2 to 4, with 5, 7 and 8 as scratch.
/// Cell 1 can be a factor. Now and then a statement dumps, or changes a cell outside these.
fn statements() -> impl Strategy<Value = String> {
    let amount = || prop::sample::select(vec!["+", "+", "+", "-", "++", "---", "+-", "-", "--"]);
    // Adds the product of cell `from` and cell 3 to cell 4.
    let multiply = |from| {
        add_copy(from, 5, 7) + &at_cell(5, &format!("[-{}]", at_cell(-5, &add_copy(3, 4, 8))))
    };
    let statement = prop_oneof![
        8 => (2..5, amount()).prop_map(|(cell, amount)| at_cell(cell, amount)),
        3 => (2..5, 0..3usize).prop_map(|(cell, value)| at_cell(cell, &format!("[-]{}", "+".repeat(value)))),
        1 => (2..4, amount()).prop_map(|(from, amount)| at_cell(from, &format!("[-{}]", at_cell(1, amount)))),
        6 => (2..4).prop_map(|from| add_copy(from, from + 1, 7)),
        2 => (1..3).prop_map(multiply),
        1 => Just(add_copy(2, 8, 7) + &multiply(1)),
        1 => prop::sample::select(vec![at_cell(9, "#"), at_cell(11, "+"), at_cell(-1, "+")]),
    ];
    prop::collection::vec(statement, 0..3).prop_map(|parts| parts.concat())
}

/// A loop that cell 0 counts down. In most, cell 1 counts down too and is reset whenever it gets to
/// zero, so that the paths of the turns come round in a cycle.
fn random_loop() -> impl Strategy<Value = String> {
    let zero_test = || prop::sample::select(vec!["[[-]>-<]", "[>[-]<-]", "[[-]>[-]<]"]);
    let countdown = (zero_test(), 1..6usize, statements(), statements()).prop_map(
        |(zero_test, period, first, second)| {
            at_cell(1, "-")
                + &if_zero(1, zero_test, &(at_cell(1, &"+".repeat(period)) + &first + &second))
        },
    );
    let then = prop_oneof![4 => statements(), 1 => Just("<".to_owned())];
    let branch = (2..5, zero_test(), then)
        .prop_map(|(cell, zero_test, then)| if_zero(cell, zero_test, &then));
    let body = (
        statements(),
        prop::option::weighted(0.8, countdown),
        prop::option::weighted(0.3, branch),
        statements(),
    )
        .prop_map(|(first, countdown, branch, last)| {
            first + &countdown.unwrap_or_default() + &branch.unwrap_or_default() + &last
        });
    let small_value = prop::sample::select(vec!["", "", "", "+", "++", "+++++", "---"]);
    // Sets the counter in cell 0, the countdown in cell 1, and cells 2 to 4.
    let set_up = (operand(), 1..7usize, prop::collection::vec(small_value, 3)).prop_map(
        |(turns, first_period, cells)| {
            format!("{turns}>{}>{}<<<<", "+".repeat(first_period), cells.join(">"))
        },
    );
    let loop_start = prop::sample::select(vec!["[-", "[-", "[-", "[-", "[--", "[+", "[", "[-]^["]);
    (set_up, loop_start, body)
        .prop_map(|(set_up, loop_start, body)| format!("{set_up}{loop_start}{body}]"))
}
