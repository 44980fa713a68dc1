//! Seeded loops whose turns take different paths: divisions, and others of their kind.

use proptest::prelude::*;

use super::Case;
use super::generate::{at, moves, respell, rules_for};
use crate::lang::Dialect;

/// They divide cell 0 by cell 1, and leave the quotient in cell 3.
pub const DIVISIONS: [&str; 4] = [
    // The divisor counts down, and the pointer's place tells whether it is zero.
    "[->>+>>>+<<<<-[>>>>-]>>>>[-<<<[-<+>]>+>>>>>>]<<<<<<<<<]",
    // The same with a copy and a flag, so that the pointer's place is always known.
    "[->>+<-[->>>+>+<<<<]>>>>[-<<<<+>>>>]+<[[-]>-<]>[-<<+<[-<+>]>>>]<<<<<]",
    // The copy is counted off by a loop that clears the flag on every turn.
    "[->>+<-[->>>+>+<<<<]>>>>[-<<<<+>>>>]+<[>[-]<-]>[-<<+<[-<+>]>>>]<<<<<]",
    // A flag keeps the loop going, and the dividend is tested inside it.
    ">>>>>>+[-<<<<<<[->>>>+>+<<<<<]>>>>>[-<<<<<+>>>>>]<[[-]>>+<<<<<<->>+<-[->>>+>+<<<<]\
               >>>>[-<<<<+>>>>]+<[[-]>-<]>[-<<+<[-<+>]>>>]<]>>]",
];

pub fn branching_case() -> impl Strategy<Value = Case> {
    let dialect = prop::sample::select(vec![Dialect::Brainfuck, Dialect::Brainfuck, Dialect::Boop]);
    dialect.prop_flat_map(|dialect| {
        let padded = |(used, code): (i32, String)| {
            format!("{}{}{code}", "[-]>".repeat(used as usize), moves(-used))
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

/// Small, zero, one, and just below wrapping.
fn operand() -> impl Strategy<Value = String> {
    prop_oneof![
        3 => (2..12usize).prop_map(|value| "+".repeat(value)),
        3 => (12..250usize).prop_map(|value| "+".repeat(value)),
        2 => prop::sample::select(vec!["", "+", "-", "---"]).prop_map(str::to_owned),
    ]
}

fn division() -> impl Strategy<Value = String> {
    (operand(), operand(), 0..DIVISIONS.len())
        .prop_map(|(dividend, divisor, way)| format!("{dividend}>{divisor}<{}", DIVISIONS[way]))
}

/// Adds one cell to another, by way of a third.
pub(super) fn copy(from: i32, to: i32, scratch: i32) -> String {
    at(from, &format!("[-{}{}]", at(to - from, "+"), at(scratch - from, "+")))
        + &at(scratch, &format!("[-{}]", at(from - scratch, "+")))
}

/// `test` takes 1 from its right neighbour, or clears it, if its own cell is not zero.
pub(super) fn if_zero(cell: i32, test: &str, then: &str) -> String {
    copy(cell, 5, 7) + &at(6, "+") + &at(5, test) + &at(6, &format!("[-{}]", at(-6, then)))
}

/// Sums, copies and products on cells 2 to 4, with 5, 7 and 8 as scratch.
fn block() -> impl Strategy<Value = String> {
    let amount = || prop::sample::select(vec!["+", "+", "+", "-", "++", "---", "+-", "-", "--"]);
    let multiply = |from| copy(from, 5, 7) + &at(5, &format!("[-{}]", at(-5, &copy(3, 4, 8))));
    let statement = prop_oneof![
        8 => (2..5, amount()).prop_map(|(cell, amount)| at(cell, amount)),
        3 => (2..5, 0..3usize).prop_map(|(cell, value)| at(cell, &format!("[-]{}", "+".repeat(value)))),
        1 => (2..4, amount()).prop_map(|(from, amount)| at(from, &format!("[-{}]", at(1, amount)))),
        6 => (2..4).prop_map(|from| copy(from, from + 1, 7)),
        2 => (1..3).prop_map(multiply),
        1 => Just(copy(2, 8, 7) + &multiply(1)),
        1 => prop::sample::select(vec![at(9, "#"), at(11, "+"), at(-1, "+")]),
    ];
    prop::collection::vec(statement, 0..3).prop_map(|parts| parts.concat())
}

/// Cell 0 counts the turns. Cell 1 counts down and is put back, which makes laps of them.
fn random_loop() -> impl Strategy<Value = String> {
    let test = || prop::sample::select(vec!["[[-]>-<]", "[>[-]<-]", "[[-]>[-]<]"]);
    let lap = (test(), 1..6usize, block(), block()).prop_map(|(test, turns, one, other)| {
        at(1, "-") + &if_zero(1, test, &(at(1, &"+".repeat(turns)) + &one + &other))
    });
    let then = prop_oneof![4 => block(), 1 => Just("<".to_owned())];
    let branch = (2..5, test(), then).prop_map(|(cell, test, then)| if_zero(cell, test, &then));
    let body =
        (block(), prop::option::weighted(0.8, lap), prop::option::weighted(0.3, branch), block())
            .prop_map(|(first, lap, branch, last)| {
                first + &lap.unwrap_or_default() + &branch.unwrap_or_default() + &last
            });
    let small = prop::sample::select(vec!["", "", "", "+", "++", "+++++", "---"]);
    let start =
        (operand(), 1..7usize, prop::collection::vec(small, 3)).prop_map(|(turns, lap, cells)| {
            format!("{turns}>{}>{}<<<<", "+".repeat(lap), cells.join(">"))
        });
    let bracket = prop::sample::select(vec!["[-", "[-", "[-", "[-", "[--", "[+", "[", "[-]^["]);
    (start, bracket, body).prop_map(|(start, bracket, body)| format!("{start}{bracket}{body}]"))
}
