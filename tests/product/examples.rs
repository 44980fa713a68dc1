use std::collections::BTreeSet;

use super::bfdbg;

fn triangle() -> String {
    let row = |n: usize| {
        (0..=n)
            .map(|column| if n & column == column { '*' } else { ' ' })
            .chain(['\n'])
            .collect::<String>()
    };
    (0..16).map(row).collect()
}

/// Only the long ones get compiled here. `src/engine/tests/examples.rs` compiles the short ones.
#[test]
fn every_example_gives_its_output_whichever_engine_is_asked_for() {
    let triangle = triangle();
    let dots = ".".repeat(40) + "\n";
    let long_input = "1".repeat(200);
    let cases = [
        ("hello.boop", "", 0, "Hello, world!\n"),
        ("tour.boop", "21\n", 0, "42\n10\n"),
        ("nested-loops.b", "", 0, "A\n"),
        ("broken-bars.b", "21\n", 0, "**\nT\n"),
        ("broken-countdown.b", "", 0, "382818\n"),
        ("triangle.b", "", 0, &triangle),
        ("long-run.b", "", 0, &dots),
        ("hi.boof", "", 0, "Hi\n"),
        ("echo.boof", "any 😺\n", 0, "any 😺\n"),
        ("halts.bsh", "", 0, "01\n"),
        ("halts.bsh", "1", 0, "\n"),
        ("faults.bsh", "", 1, "11\n"),
        ("cycles.bsh", "0", 0, "1\n"),
        ("cycles.bsh", "1", 4, ""),
        ("drifts.bsh", &long_input, 0, "0\n"),
        ("drifts.bsh", "0", 0, "11\n"),
        ("never.bsh", "", 4, ""),
        ("unary.bsh", "00", 0, "1111\n"),
        ("undecided.bsh", "", 3, ""),
    ];
    for (name, input, code, output) in cases {
        let path = format!("examples/{name}");
        let engines = if name == "long-run.b" { 2 } else { 3 };
        let limit = if name == "undecided.bsh" { "1000000" } else { "99,000,000,000" };
        let steps = ["jit", "portable", "step"][..engines].iter().map(|engine| {
            let ended =
                bfdbg(&["run", &path, "--engine", engine, "--stats", "--max-steps", limit], input);
            let statistics = ended
                .is(code, output)
                .err
                .lines()
                .filter(|line| line.starts_with("steps:") || line.starts_with("cells"));
            statistics.collect::<Vec<_>>().join(" ")
        });
        assert_eq!(steps.collect::<BTreeSet<_>>().len(), 1, "{name}");
    }
    let shipped: BTreeSet<_> =
        std::fs::read_dir("examples").unwrap().map(|entry| entry.unwrap().file_name()).collect();
    assert_eq!(shipped, cases.iter().map(|case| case.0).chain(["bars"]).map(Into::into).collect());
}
