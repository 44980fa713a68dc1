//! Seeded loops whose turns take different paths: divisions, and others of their kind.

use proptest::prelude::*;

use super::Case;
use super::generate::{moves, respell, rules_for};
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

/// A counted loop of sums, copies and `if`s on cells 1 to 4, with 5 to 7 as scratch.
fn random_loop() -> impl Strategy<Value = String> {
    let at = |cell: i32, code: &str| format!("{}{code}{}", moves(cell), moves(-cell));
    let amount = || prop::sample::select(vec!["+", "-", "-", "++", "---", "+-"]);
    let copy = move |from: i32, to: i32| {
        at(from, &format!("[-{}{}]", at(to - from, "+"), at(7 - from, "+")))
            + &at(7, &format!("[-{}]", at(from - 7, "+")))
    };
    let simple = prop_oneof![
        4 => (1..5, amount()).prop_map(move |(cell, amount)| at(cell, amount)),
        1 => (1..5, 0..9usize).prop_map(move |(cell, value)| at(cell, &format!("[-]{}", "+".repeat(value)))),
        1 => (1..3, 3..5, amount()).prop_map(move |(from, to, amount)| at(from, &format!("[-{}]", at(to - from, amount)))),
        1 => (0..3, 3..5).prop_map(move |(from, to)| copy(from, to)),
        1 => (1..3).prop_map(move |from| copy(from, 5) + &at(5, &format!("[-{}]", at(-5, &copy(3, 4))))),
        1 => Just(at(9, "#")),
    ];
    let block = || prop::collection::vec(simple.clone(), 0..3).prop_map(|parts| parts.concat());
    let clear = prop::sample::select(vec!["[[-]>-<]", "[>[-]<-]", "[[-]>[-]<]"]);
    let if_zero = (0..5, clear, block()).prop_map(move |(cell, clear, then)| {
        copy(cell, 5) + &at(6, "+") + &at(5, clear) + &at(6, &format!("[-{}]", at(-6, &then)))
    });
    let body = prop::collection::vec(prop_oneof![3 => block(), 2 => if_zero], 1..5);
    let start = prop::collection::vec(operand(), 5).prop_map(|values| values.join(">") + "<<<<");
    let bracket = prop::sample::select(vec!["[-", "[-", "[-", "[--", "[+", "[", "[-]^["]);
    (start, bracket, body)
        .prop_map(|(start, bracket, body)| format!("{start}{bracket}{}]", body.concat()))
}
