//! What the tests of several modules share: small set-ups, and seeded random programs.

use std::rc::Rc;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::lang::{
    CellWidth, Dialect, EndOfInput, Op, Program, Rules, Syntax, TapeShape, ascii_for_cat, parse,
};
use crate::source::Source;
use crate::vm::{Bits, Blocked, Input, Machine, Step, Streams};

/// Every run tries the same cases. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` search further.
pub fn seeded(cases: u32) -> Config {
    let defaults = Config::default();
    let is_set = |name| std::env::var_os(name).is_some();
    Config {
        cases: if is_set("PROPTEST_CASES") { defaults.cases } else { cases },
        rng_seed: if is_set("PROPTEST_RNG_SEED") {
            defaults.rng_seed
        } else {
            RngSeed::Fixed(0xb00b)
        },
        failure_persistence: None,
        ..defaults
    }
}

pub fn program(dialect: Dialect, text: &str) -> Rc<Program> {
    let name = format!("test.{}", dialect.keyword());
    Rc::new(parse(Source::new(name, text), Syntax::from(dialect)).unwrap().program)
}

/// Boop from its ASCII stand-ins, in which `^` is 👉.
pub fn cats(ascii: &str) -> String {
    let cat =
        |symbol| "😺😾😸😿😻🙀😽😼💩👉".chars().find(|&cat| ascii_for_cat(cat) == Some(symbol));
    ascii.chars().map(|symbol| cat(symbol).unwrap_or(symbol)).collect()
}

/// A program with all that decides its run.
#[derive(Clone, Debug)]
pub struct Case {
    pub dialect: Dialect,
    pub text: String,
    pub rules: Rules,
    pub input: Vec<u8>,
}

/// A run of the single-step machine.
#[derive(Clone)]
pub struct Reference {
    pub program: Rc<Program>,
    pub machine: Machine,
    pub streams: Streams,
}

impl Case {
    pub fn new(dialect: Dialect, text: &str, input: &[u8]) -> Self {
        Self { dialect, text: text.to_owned(), rules: dialect.defaults(), input: input.to_vec() }
    }

    pub fn start(&self) -> Reference {
        let program = program(self.dialect, &self.text);
        Reference {
            machine: Machine::new(&program, self.rules),
            streams: Streams::new(Input::complete(Bits::from(&self.input[..]))),
            program,
        }
    }
}

impl Reference {
    pub fn run_to(&mut self, step: Step) -> Option<Blocked> {
        while self.machine.now.step < step {
            if let Err(blocked) = self.machine.step(&self.program, &mut self.streams) {
                return Some(blocked);
            }
        }
        None
    }

    /// Holds another machine to this one, in everything that a program or a user can observe.
    pub fn assert_same(&self, other: &Machine) {
        let own = &self.machine;
        assert_eq!(other.now, own.now);
        assert_eq!(other.tape.used(), own.tape.used());
        assert!(other.tape == own.tape, "{} is not {}", other.first_cells(), own.first_cells());
        assert_eq!(other.open_turns(&self.program), own.open_turns(&self.program));
    }
}

pub fn any_dialect() -> impl Strategy<Value = Dialect> {
    use Dialect::{Boolfuck, Boolshit, Boop, Brainfuck};
    prop::sample::select(vec![
        Brainfuck, Brainfuck, Brainfuck, Boop, Boop, Boolfuck, Boolfuck, Boolshit,
    ])
}

pub fn any_case() -> impl Strategy<Value = Case> {
    any_dialect().prop_flat_map(case_in)
}

pub fn case_in(dialect: Dialect) -> impl Strategy<Value = Case> {
    let input = prop::collection::vec(prop::sample::select(b"0129 \n\r\0a\xc3\xa9".to_vec()), 0..8);
    (commands(), rules_for(dialect), input).prop_map(move |(ascii, rules, input)| Case {
        dialect,
        text: respell(&ascii, dialect),
        rules,
        input,
    })
}

fn rules_for(dialect: Dialect) -> impl Strategy<Value = Rules> {
    use CellWidth::{Eight, Sixteen, ThirtyTwo};
    use EndOfInput::{Error, MinusOne, Unchanged, Zero};
    let defaults = dialect.defaults();
    let width = prop::sample::select(vec![Eight, Eight, Sixteen, ThirtyTwo]);
    let size = prop::option::weighted(0.2, 1..60u64);
    let limit = prop::option::weighted(0.2, 1..200u64);
    let eof = prop::sample::select(vec![Zero, Unchanged, MinusOne, Error]);
    (width, size, limit, eof).prop_map(move |(width, size, limit, end_of_input)| {
        let tape_limit = limit.unwrap_or(defaults.tape_limit);
        if defaults.width == CellWidth::One {
            return Rules { tape_limit, ..defaults };
        }
        Rules {
            width,
            tape: size.map_or(defaults.tape, TapeShape::Fixed),
            tape_limit,
            end_of_input,
            ..defaults
        }
    })
}

fn moves(distance: i32) -> String {
    if distance < 0 { "<" } else { ">" }.repeat(distance.unsigned_abs() as usize)
}

/// Brainfuck with `^` for 👉, biased to the loops that the engines treat specially.
fn commands() -> impl Strategy<Value = String> {
    let pick =
        |choices: &'static [&'static str]| prop::sample::select(choices).prop_map(str::to_owned);
    let counting = move || pick(&["-", "-", "-", "+", "---", "--"]);
    let adding = move || pick(&["+", "+", "-", "++", "+++++", "+-"]);
    let visits = |inner: BoxedStrategy<String>| {
        prop::collection::vec((-3..5, inner), 0..4).prop_map(|visits| {
            let visit = |(at, code): &(i32, String)| format!("{}{code}{}", moves(*at), moves(-at));
            visits.iter().map(visit).collect::<String>()
        })
    };
    let counted = move |body: BoxedStrategy<String>| {
        (counting(), visits(body)).prop_map(|(count, body)| format!("[{count}{body}]"))
    };
    let transfer = counted(adding().boxed()).boxed();
    let scan =
        prop_oneof![4 => -3..4, 1 => -20..20].prop_map(|stride| format!("[{}]", moves(stride)));
    let fill = (1..4, 1..90usize, any::<bool>()).prop_map(|(stride, count, returns)| {
        format!("+{}", moves(stride)).repeat(count)
            + &moves(if returns { -stride * count as i32 } else { -stride })
    });
    let leaf = prop_oneof![
        8 => adding(),
        8 => (-3..5).prop_map(moves),
        1 => (-70..70).prop_map(moves),
        1 => fill,
        3 => pick(&[".", ",", "#", "^+", "^-", "^<", "^>", "^.", "^,", "^#", "^^"]),
        4 => transfer.clone(),
        3 => counted(prop_oneof![transfer, adding(), pick(&["[-]", "[->+>+<<]>>[-<<+>>]<<"])].boxed()),
        3 => scan,
        2 => pick(&["[+>]", "[+<]", "[>+]", "[<+]", "[-]", "[-<<]", "[->]", "[++>>>]", "[--<]", ">[-]>[-]<<[->+>+<<]>>[-<<+>>]<"]),
    ];
    let tree = leaf.prop_recursive(4, 48, 6, move |inner| {
        let body = prop::collection::vec(inner.clone(), 0..6).prop_map(|parts| parts.concat());
        prop_oneof![
            4 => body.clone().prop_map(|body| format!("+[{body}]")),
            2 => body.clone().prop_map(|body| format!("[{body}[-]]")),
            1 => body.clone().prop_map(|body| format!("^[{body}]")),
            3 => counted(inner).prop_map(|code| format!("+++{code}")),
            2 => body,
        ]
    });
    (0..12, prop::collection::vec(tree, 1..8))
        .prop_map(|(start, parts)| moves(start) + &parts.concat())
}

fn respell(ascii: &str, dialect: Dialect) -> String {
    if dialect == Dialect::Boop {
        return cats(ascii);
    }
    let spell = |op| dialect.spell(op).or_else(|| dialect.spell(Op::Increment));
    ascii.chars().filter_map(|symbol| spell(Dialect::Brainfuck.op(symbol)?)).collect()
}
