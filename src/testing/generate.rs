//! Random programs for property tests, with their rules and input.
//!
//! Programs are built as Brainfuck text, in which `^` stands for Boop's prefix 👉, which changes the
//! meaning of the next command, and are then respelt in the dialect of the case.

use proptest::prelude::*;

use super::{Case, boop_from_ascii};
use crate::lang::{BitOrder, CellWidth, Dialect, EndOfInput, Op, Overflow, Rules, TapeShape};

fn any_dialect() -> impl Strategy<Value = Dialect> {
    use Dialect::{Boolfuck, Boolshit, Boop, Brainfuck};
    prop::sample::select(vec![
        Brainfuck, Brainfuck, Brainfuck, Boop, Boop, Boolfuck, Boolfuck, Boolshit,
    ])
}

/// A random program in any dialect, with random rules and input.
pub fn any_case() -> impl Strategy<Value = Case> {
    any_dialect().prop_flat_map(case_in)
}

/// A random program in this dialect, with random rules and input.
pub fn case_in(dialect: Dialect) -> impl Strategy<Value = Case> {
    let input = prop::collection::vec(prop::sample::select(b"0129 \n\r\0a\xc3\xa9".to_vec()), 0..8);
    (prop_oneof![random_code(), idioms()], rules_for(dialect), input).prop_map(
        move |(ascii, rules, input)| Case { dialect, text: respell(&ascii, dialect), rules, input },
    )
}

/// Random rules that the dialect allows.
pub(super) fn rules_for(dialect: Dialect) -> impl Strategy<Value = Rules> {
    use CellWidth::{Eight, Sixteen, ThirtyTwo};
    use EndOfInput::{Error, MinusOne, Unchanged, Zero};
    let defaults = dialect.defaults();
    let width = prop::sample::select(vec![Eight, Eight, Sixteen, ThirtyTwo]);
    let shape = prop::option::weighted(
        0.3,
        prop_oneof![(1..60u64).prop_map(TapeShape::Fixed), (1..20u64).prop_map(TapeShape::Ring)],
    );
    let overflow = prop_oneof![9 => Just(Overflow::Wraps), 1 => Just(Overflow::Faults)];
    // A limit on the number of cells in use that is below the default.
    let lowered_limit = prop::option::weighted(0.2, 1..200u64);
    let end_of_input = prop::sample::select(vec![Zero, Unchanged, MinusOne, Error]);
    let order = prop::sample::select(match dialect {
        Dialect::Boolfuck => vec![BitOrder::LowFirst, BitOrder::HighFirst],
        _ => vec![BitOrder::LowFirst],
    });
    (width, overflow, shape, lowered_limit, end_of_input, order).prop_map(
        move |(width, overflow, shape, lowered_limit, end_of_input, bit_order)| {
            let tape_limit = lowered_limit.unwrap_or(defaults.tape_limit);
            if defaults.width == CellWidth::One {
                return Rules { tape_limit, bit_order, ..defaults };
            }
            Rules {
                width,
                overflow,
                tape: shape.unwrap_or(defaults.tape),
                tape_limit,
                end_of_input,
                ..defaults
            }
        },
    )
}

/// The commands that move the pointer this far to the right, or to the left if it is negative.
pub(super) fn moves(distance: i32) -> String {
    let command = if distance < 0 { "<" } else { ">" };
    command.repeat(distance.unsigned_abs() as usize)
}

/// Goes to the cell that is this far from the pointer, runs `code`, and comes back.
pub(super) fn at_cell(cell: i32, code: &str) -> String {
    format!("{}{code}{}", moves(cell), moves(-cell))
}

/// Random code, biased to the loops that the engines treat specially.
fn random_code() -> impl Strategy<Value = String> {
    let pick =
        |choices: &'static [&'static str]| prop::sample::select(choices).prop_map(str::to_owned);
    // What a loop does to its own cell on each turn.
    let counter_change = move || pick(&["-", "-", "-", "+", "---", "--"]);
    let adding = move || pick(&["+", "+", "-", "++", "+++++", "+-"]);
    // Runs some `inner` code on each of a few nearby cells.
    let visits = |inner: BoxedStrategy<String>| {
        prop::collection::vec((-3..5, inner), 0..4).prop_map(|visits| {
            let visit = |(cell, code): &(i32, String)| at_cell(*cell, code);
            visits.iter().map(visit).collect::<String>()
        })
    };
    // A loop that changes its own cell, runs `body` on some nearby cells, and ends each turn where
    // it began.
    let counted_loop = move |body: BoxedStrategy<String>| {
        (counter_change(), visits(body)).prop_map(|(change, body)| format!("[{change}{body}]"))
    };
    // A loop such as `[->++<]`, which empties one cell into others.
    let transfer = counted_loop(adding().boxed()).boxed();
    // A loop such as `[>>]`, which looks for a zero.
    let scan =
        prop_oneof![4 => -3..4, 1 => -20..20].prop_map(|stride| format!("[{}]", moves(stride)));
    // Adds 1 to a row of cells, to give scans something to pass over.
    let fill = (1..4, 1..90usize, any::<bool>()).prop_map(|(stride, count, returns)| {
        format!("+{}", moves(stride)).repeat(count)
            + &moves(if returns { -stride * count as i32 } else { -stride })
    });
    let simple_code = prop_oneof![
        8 => adding(),
        8 => (-3..5).prop_map(moves),
        1 => (-70..70).prop_map(moves),
        1 => (prop::sample::select(vec!["+", "-", ">", "<"]), 60..300usize).prop_map(|(op, length)| op.repeat(length)),
        1 => fill,
        1 => prop::sample::select(vec![-1_100, 5_000]).prop_map(|far| format!("[-{}]", at_cell(far, "+"))),
        3 => pick(&[".", ",", "#", "^+", "^-", "^<", "^>", "^.", "^,", "^#", "^^"]),
        4 => transfer.clone(),
        3 => counted_loop(prop_oneof![transfer, adding(), pick(&["[-]", "[->+>+<<]>>[-<<+>>]<<"])].boxed()),
        3 => scan,
        2 => pick(&["[+>]", "[+<]", "[>+]", "[<+]", "[-]", "[-<<]", "[->]", "[++>>>]", "[--<]", ">[-]>[-]<<[->+>+<<]>>[-<<+>>]<"]),
    ];
    let max_depth = 4;
    let usual_piece_count = 48;
    let pieces_per_body = 6;
    let nested_code =
        simple_code.prop_recursive(max_depth, usual_piece_count, pieces_per_body, move |inner| {
            let body = prop::collection::vec(inner.clone(), 0..6).prop_map(|parts| parts.concat());
            prop_oneof![
                4 => body.clone().prop_map(|body| format!("+[{body}]")),
                2 => body.clone().prop_map(|body| format!("[{body}[-]]")),
                1 => body.clone().prop_map(|body| format!("^[{body}]")),
                3 => counted_loop(inner).prop_map(|code| format!("+++{code}")),
                2 => body,
            ]
        });
    (0..12, prop::collection::vec(nested_code, 1..8))
        .prop_map(|(start, parts)| moves(start) + &parts.concat())
}

/// Well-known idioms, run on cells that are first given small values. Most of these programs end,
/// so unlike those of [`random_code`] they get to their later parts.
fn idioms() -> impl Strategy<Value = String> {
    let values = prop::collection::vec(0..5usize, 6).prop_map(|values| {
        values.iter().map(|&value| "+".repeat(value) + ">").collect::<String>() + "<<<<<<"
    });
    // Multiplications, copies and clears.
    let arithmetic = prop::sample::select(vec![
        "[>[->+>+<<]>>[-<<+>>]<<<-]",
        "[->[->--->+<<]>>[-<<+>>]<<<]",
        "[>>[-]<[->+>+<<]>>[-<<+>>]+++[->++<]<<<-]",
        "[>>[-]<<-]",
        ">[-]>[-]<<[->+>+<<]>[->+<]>[-<<+>>]<<",
    ]);
    let transfer = (0..4, 0..4, 0..4).prop_map(|(from, first, second)| {
        let add = |to: i32| if to == from { String::new() } else { at_cell(to - from, "+") };
        at_cell(from, &format!("[-{}{}]", add(first), add(second)))
    });
    // Several loops in a row, each of which empties one cell into up to two others.
    let chain = prop::collection::vec(transfer, 2..7).prop_map(|transfers| transfers.concat());
    let fill_and_scan_back =
        (prop_oneof![-5..0, 1..6], 1..80usize, prop::sample::select(vec!["", "-", "++"])).prop_map(
            |(stride, count, change)| {
                let forward = moves(stride);
                let back = moves(-stride);
                format!("{}{back}[{change}{back}]", format!("++{forward}").repeat(count))
            },
        );
    let idiom = prop_oneof![arithmetic.prop_map(str::to_owned), chain, fill_and_scan_back];
    let parts = prop::collection::vec((values, idiom, -2..8), 1..5);
    parts.prop_map(|parts| {
        parts
            .iter()
            .map(|(values, idiom, distance)| format!("{values}{idiom}{}", moves(*distance)))
            .collect()
    })
}

/// Spells generated code in a dialect. A command that the dialect lacks becomes its `+`.
pub(super) fn respell(ascii: &str, dialect: Dialect) -> String {
    if dialect == Dialect::Boop {
        return boop_from_ascii(ascii);
    }
    let spell = |op| dialect.spell(op).or_else(|| dialect.spell(Op::Increment));
    ascii.chars().filter_map(|symbol| spell(Dialect::Brainfuck.op(symbol)?)).collect()
}
