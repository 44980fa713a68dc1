//! A property test: under any options and after any commands, both `save-all` with `--restore` and
//! a link bring a session back as it was.

use std::path::Path;

use clap::Parser;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};

use super::link::Link;
use super::shell::args::Cli;
use super::shell::from_args::{self, StdinUse};
use crate::console::{Console, Reply, Update};
use crate::debugger::{Event, SessionOptions};
use crate::host::MemoryHost;
use crate::host::clock::Instant;
use crate::source::Diagnostic;
use crate::testing::{any_case, seeded_config};

/// The options that a session may be opened with, in any combination that is allowed.
const OPTIONS: [&[&str]; 16] = [
    &["--cell-bits", "8"],
    &["--no-wrap"],
    &["--tape-size", "7", "--tape-wrap"],
    &["--tape-limit", "90"],
    &["--eof", "unchanged"],
    &["--bit-order", "msb"],
    &["--line-input"],
    &["--no-hash"],
    &["--bang"],
    &["--encoding", "latin1"],
    &["--as", "boolfuck"],
    &["--input", " 1\\\n0 "],
    &["--input", "0110000101", "--input-format", "bits"],
    &["--expect", ""],
    &["--expect", " \"a\" "],
    &["--expect", "101", "--expect-format", "bits"],
];

/// The commands that may be run before the session is saved.
const COMMANDS: &str = "step 7; step 40; back 3; next; continue; goto end; bit-order; input 10; \
    input-bits 11010010; input-bits 1; eof; forget-input; set cell 2 = 1; set pointer = 3; \
    forget-edits; name 1 last; name -1 output; name 1; mark here; break 1:3 if $output > 1; \
    tbreak 1:5; watch last if last == 'a'; rwatch 2; when pointer < 0; catch wrap; disable; \
    ignore 1 4; dumps off; display cell[1] + step; expect; expect \\x00\\n; expect-bits";

/// Opens a session as the command line would, and waits until its commands have run.
fn open(program: &Path, options: &[&str]) -> Result<Console, Diagnostic> {
    let words = ["bfdbg", program.to_str().unwrap(), "--max-steps", "500"];
    let args = Cli::try_parse_from([&words, options].concat())
        .map_err(|_| Diagnostic::new("the options conflict"))?
        .debug;
    let source = from_args::program_source(&args.program, &args.language, args.translation)?;
    let examples = args.examples.folder.as_deref();
    let launch = from_args::launch(source, &args.execution, examples, StdinUse::Never)?;
    let debug_options = from_args::debug_options(&args, SessionOptions::FOR_A_SCRIPT)?;
    let mut console = launch.debug(&debug_options, &mut Vec::new())?;
    wait_until_idle(&mut console)?;
    Ok(console)
}

/// Opens a session from the part of a link after its `#`, and waits until its commands have run.
fn open_link(fragment: &str) -> Console {
    let host = Box::leak(Box::new(MemoryHost::new(|name, _| panic!("{name} was saved"))));
    let mut console = Link::parse(fragment).unwrap().open(host).unwrap().console;
    wait_until_idle(&mut console).unwrap();
    console
}

/// Polls until the console has no work left. A run that needs input is interrupted.
fn wait_until_idle(console: &mut Console) -> Result<(), Diagnostic> {
    while console.is_busy() {
        match console.poll(Instant::now()) {
            Update::ScriptFailed(error) => return Err(error),
            Update::Event(Event::NeedsInput) => _ = console.interrupt(),
            _ => {}
        }
    }
    Ok(())
}

/// Runs a command to its end. `None` if it is refused.
fn try_command(console: &mut Console, line: &str) -> Option<Reply> {
    let reply = console.execute(line).ok();
    wait_until_idle(console).unwrap();
    reply
}

/// All that a user can see of a session: now, at its end, and under the other bit order.
fn observe(console: &mut Console) -> Vec<String> {
    let mut observed = Vec::new();
    // `step 0` stays put. `delete` removes the breakpoints, and `bit-order` flips the order.
    for line in ["step 0", "delete", "goto end", "bit-order"] {
        try_command(console, line);
        for query in ["state", "dump -9 40", "output", "dumps", "info"] {
            if let Some(Reply::Text(text)) = try_command(console, query) {
                // A restored session renumbers its breakpoints and watches, so the numbers are cut.
                let is_stop_number = |symbol: char| query == "info" && symbol.is_ascii_digit();
                observed.extend(
                    text.lines().map(|line| line.trim_start_matches(is_stop_number).to_owned()),
                );
            }
        }
        let debugger = &console.debugger;
        let streams = console.debugger.streams();
        let expected = streams.expectation().map(|expectation| expectation.expected_bits());
        let rules = debugger.machine().rules();
        let ops = debugger.program().ops();
        observed.push(format!(
            "{rules:?} {ops:?} {} {} {expected:?}",
            streams.input.bits, streams.input.ended
        ));
    }
    observed
}

proptest! {
    #![proptest_config(seeded_config(300))]

    #[test]
    fn any_saved_session_is_restored_as_it_was(
        random_program in any_case(),
        name in select(vec!["a", "it's --no-wrap a.b"]),
        first_line in select(vec!["", "#!/bin/bfdbg --cell-bits 16\n"]),
        chosen_options in subsequence(OPTIONS.to_vec(), 0..6),
        commands in prop::collection::vec(select(COMMANDS.split("; ").collect::<Vec<_>>()), 0..14),
    ) {
        let folder = tempfile::TempDir::new().unwrap();
        let [program, script] = [name, "saved"].map(|name| folder.path().join(name));
        // Under `--bang`, what follows the `!` is the program's input.
        std::fs::write(&program, format!("{first_line}{}!10+", random_program.text)).unwrap();
        let dialect = random_program.dialect.keyword();
        let mut options = vec!["--dialect", &dialect];
        // Keep only the options that suit this language and each other.
        for option in chosen_options {
            if open(&program, &[&options, option].concat()).is_ok() {
                options.extend(option);
            }
        }
        let mut original = open(&program, &options).unwrap();
        for command in commands {
            try_command(&mut original, command);
        }
        prop_assert!(try_command(&mut original, &format!("save-all {}", script.display())).is_some(), "it was not saved");
        let mut restored = open(&program, &["--restore", script.to_str().unwrap()]).unwrap();
        let fragment = Link::to_current_state(&original.debugger).fragment().unwrap();
        let observed = observe(&mut original);
        prop_assert_eq!(&observe(&mut restored), &observed, "{}", std::fs::read_to_string(script).unwrap());
        prop_assert_eq!(&observe(&mut open_link(&fragment)), &observed, "{}", fragment);
    }
}
