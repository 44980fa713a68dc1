//! Parsers for the values of options: numbers, and words from a table.
//!
//! The tables for the language options are in [`crate::console::wording`], which also writes those
//! options. The other tables are here.

use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::engine::{EngineKind, Optimisation};
use crate::vm::{CellIndex, InputFormat, OutputFormat, Step};

pub const INPUT_FORMATS: &[(&str, InputFormat)] = &[
    ("text", InputFormat::Text),
    ("hex", InputFormat::Hex),
    ("bits", InputFormat::Bits),
    ("binary", InputFormat::Binary),
    ("decimal", InputFormat::Decimal),
];

pub const OUTPUT_FORMATS: &[(&str, OutputFormat)] = &[
    ("text", OutputFormat::Text),
    ("hex", OutputFormat::Hex),
    ("bits", OutputFormat::Bits),
    ("decimal", OutputFormat::Decimal),
];

/// The values of `--without`: optimisations that the benchmark turns off, one at a time.
/// `Optimisation` says what each is.
pub const SPECIAL_CASES: &[(&str, Optimisation)] = &[
    ("sweeps", Optimisation::Sweeps),
    ("steady-paths", Optimisation::SteadyPaths),
    ("round-trips", Optimisation::RoundTrips),
];

/// `jit` asks for the fastest engine that this platform has, which may be the portable one.
pub const ENGINES: &[(&str, EngineKind)] =
    &[("step", EngineKind::Step), ("portable", EngineKind::Portable), ("jit", EngineKind::FASTEST)];

/// A parser that takes one of a table's words, and gives the value beside it.
pub fn one_of<T: Copy + Send + Sync>(
    choices: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|&(word, _)| word)).map(|typed| {
        let choice = choices.iter().find(|(word, _)| word.eq_ignore_ascii_case(&typed));
        let &(_, value) = choice.expect("clap has checked the word");
        value
    })
}

/// A whole number, whose digits may be grouped with `,` or `_`.
pub fn count(text: &str) -> Result<u64, String> {
    text.replace([',', '_'], "")
        .parse()
        .map_err(|_| "expected a whole number that fits in 64 bits".to_owned())
}

/// A time in seconds, which may have a fraction. More than a year counts as a year.
pub fn seconds(text: &str) -> Result<Duration, String> {
    const SECONDS_IN_A_YEAR: f64 = 365.0 * 24.0 * 3600.0;
    let seconds = text.parse().ok().filter(|seconds: &f64| *seconds > 0.0);
    seconds
        .map(|seconds| Duration::from_secs_f64(seconds.min(SECONDS_IN_A_YEAR)))
        .ok_or_else(|| "expected a number above 0".to_owned())
}

/// A step's number.
pub fn step(text: &str) -> Result<Step, String> {
    count(text).map(|steps| Step::START.plus(steps))
}

/// A tape's size in cells. More than a tape can have counts as the most that it can.
pub fn cells(text: &str) -> Result<u64, String> {
    match count(text)? {
        0 => Err("a tape needs at least one cell".to_owned()),
        cells => Ok(cells.min(CellIndex::MAX_DISTANCE.cast_unsigned())),
    }
}
