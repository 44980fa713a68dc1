//! What the unit tests of several modules share: small set-ups, random programs, and runs to
//! compare with.
//!
//! A [`Case`] is a program with its input and its *rules*, such as the cell width. Its *reference
//! run* is a run on the single-step machine, which defines what is right. Most property tests draw
//! a random case, run it both that way and by the code under test, and compare the two machines:
//!
//! ```ignore
//! let case = Case::new(Dialect::Brainfuck, "++[>+<-]", b"");
//! let mut reference = case.start();
//! let mut machine = reference.machine.clone();
//! let mut engine = Engine::new(Arc::clone(&reference.program), EngineKind::FASTEST);
//! engine.advance(&mut machine, &mut case.streams(), Step(9).into(), &Traps::default());
//! reference.run_to(Step(9));
//! reference.assert_same(&machine);
//! ```
//!
//! Start at this file. `generate.rs` makes random cases of all sorts, while `branching.rs` and
//! `on_tape.rs` aim at particular optimisations. `engines.rs` makes short runs reach compiled code.
//!
//! In the strategies, a choice that is listed twice, or has a greater weight before `=>`, is drawn
//! more often.

mod branching;
mod engines;
mod generate;
mod on_tape;

use std::sync::Arc;

pub use branching::{DIVISIONS, branching_case};
pub use engines::{COMPILING_ENGINES, Coverage, eager_engine, eager_tuning};
pub use generate::{any_case, case_in};
pub use on_tape::case_on_tape;
use proptest::test_runner::{Config, RngSeed};

use crate::lang::{Dialect, Program, Rules, Syntax, ascii_for_boop_symbol, parse};
use crate::source::Source;
use crate::vm::{Blocked, Input, Machine, Step, StreamData, Streams};

/// Settings for a property test, with a fixed seed so that every run tries the same cases.
/// `PROPTEST_CASES` and `PROPTEST_RNG_SEED` override them, to search further.
pub fn seeded_config(cases: u32) -> Config {
    let defaults = Config::default();
    let is_set = |name| std::env::var_os(name).is_some();
    Config {
        cases: if is_set("PROPTEST_CASES") { defaults.cases } else { cases },
        rng_seed: if is_set("PROPTEST_RNG_SEED") { defaults.rng_seed } else { RngSeed::Fixed(1) },
        failure_persistence: None,
        ..defaults
    }
}

/// Parses a program that must be valid.
pub fn program(dialect: Dialect, text: &str) -> Arc<Program> {
    let name = format!("test.{}", dialect.keyword());
    Arc::new(parse(Source::new(name, text), Syntax::from(dialect)).unwrap().program)
}

/// Spells a program in Boop's cat emoji, given their ASCII stand-ins, in which `^` is 👉.
pub fn boop_from_ascii(ascii: &str) -> String {
    let to_emoji = |symbol| {
        "😺😾😸😿😻🙀😽😼💩👉".chars().find(|&emoji| ascii_for_boop_symbol(emoji) == Some(symbol))
    };
    ascii.chars().map(|symbol| to_emoji(symbol).unwrap_or(symbol)).collect()
}

/// A program, with the rules and the input that decide its run.
#[derive(Clone, Debug)]
pub struct Case {
    pub dialect: Dialect,
    pub text: String,
    pub rules: Rules,
    pub input: Vec<u8>,
}

/// A run on the single-step machine, for other ways of running to be compared with.
#[derive(Clone)]
pub struct ReferenceRun {
    pub program: Arc<Program>,
    pub machine: Machine,
    pub streams: Streams,
}

impl Case {
    pub fn new(dialect: Dialect, text: &str, input: &[u8]) -> Self {
        Self { dialect, text: text.to_owned(), rules: dialect.defaults(), input: input.to_vec() }
    }

    /// A reference run of this case, at step 0.
    pub fn start(&self) -> ReferenceRun {
        let program = program(self.dialect, &self.text);
        ReferenceRun {
            machine: Machine::new(&program, self.rules),
            streams: self.streams(),
            program,
        }
    }

    /// Fresh streams that hold all of the case's input, and no output yet.
    pub fn streams(&self) -> Streams {
        let mut streams = Streams::new(Input::complete(StreamData::Bytes(self.input.clone())));
        streams.set_order(self.rules.bit_order);
        streams
    }
}

impl ReferenceRun {
    /// Single-steps up to `step`. Returns what blocked the run, if it could not get there.
    pub fn run_to(&mut self, step: Step) -> Option<Blocked> {
        while self.machine.registers.step < step {
            if let Err(blocked) = self.machine.step(&self.program, &mut self.streams) {
                return Some(blocked);
            }
        }
        None
    }

    /// Asserts that another machine equals this run's in all that a program or a user can observe.
    pub fn assert_same(&self, actual: &Machine) {
        let expected = &self.machine;
        assert_eq!(actual.registers, expected.registers);
        assert_eq!(actual.tape.used(), expected.tape.used());
        assert!(
            actual.tape == expected.tape,
            "{} is not {}",
            actual.format_first_cells(),
            expected.format_first_cells()
        );
        // Each running loop must be on the same turn.
        assert_eq!(
            actual.running_loop_turns(&self.program),
            expected.running_loop_turns(&self.program)
        );
    }
}
