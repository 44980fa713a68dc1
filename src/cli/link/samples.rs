//! The *samples*: the programs from the `examples` folder that are built into the browser version.
//!
//! Users know them as examples, but in the code an *example* is an input with its expected output.

use crate::launch::{ExampleFiles, Launch};
use crate::source::{Diagnostic, SourceFile};

/// An array of `(name, text)`, for these files of the `examples` folder.
macro_rules! built_in {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../../../examples/", $name)))),*]
    };
}

/// A link that names no program opens the first of these.
const PROGRAMS: [(&str, &str); 16] = built_in![
    "hello.boop",
    "tour.boop",
    "nested-loops.b",
    "triangle.b",
    "long-run.b",
    "broken-countdown.b",
    "broken-bars.b",
    "hi.boof",
    "echo.boof",
    "halts.bsh",
    "cycles.bsh",
    "drifts.bsh",
    "unary.bsh",
    "never.bsh",
    "faults.bsh",
    "undecided.bsh"
];

/// The input and the expected output of each example for `broken-bars.b`.
const BARS_EXAMPLES: [[(&str, &str); 2]; 3] = [
    built_in!["bars/zero.in", "bars/zero.out"],
    built_in!["bars/one.in", "bars/one.out"],
    built_in!["bars/two.in", "bars/two.out"],
];

pub fn sample_names() -> [&'static str; PROGRAMS.len()] {
    PROGRAMS.map(|(name, _)| name)
}

pub fn sample_program(name: &str) -> Result<SourceFile, Diagnostic> {
    let found = PROGRAMS.iter().find(|&&(listed, _)| listed == name);
    found.map(|&(name, text)| SourceFile::new(name, text)).ok_or_else(|| {
        Diagnostic::new(format!("this link has no program, and there is no example `{name}`"))
            .help(format!("the examples are {}", sample_names().join(", ")))
    })
}

/// If `name` is one of the programs with a deliberate bug, tells the launch what it should output.
pub fn add_expected_output(name: &str, launch: &mut Launch) {
    let to_example = |pair: [(&str, &str); 2]| {
        let [input, output] = pair.map(|(name, text)| SourceFile::new(name, text));
        let name = input.name.trim_start_matches("bars/").trim_end_matches(".in").to_owned();
        ExampleFiles { name, input: Some(input), output }
    };
    match name {
        "broken-countdown.b" => launch.expected = Some(b"3 2 1 \n".into()),
        "broken-bars.b" => launch.examples = BARS_EXAMPLES.map(to_example).into(),
        _ => {}
    }
}
