//! `bfdbg run` and `bfdbg convert`.

use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};

use super::{Ended, Folder, bfdbg, process};

/// Sets cells 2 to 201, and ends on cell 1, which is zero. No two turns are alike, so no engine can
/// skip them before it has compiled them.
pub const HOT_LOOP: &str = "++++++++++[>++++++++++++++++++++<-]>[[>]+[<]>-]";

/// A run that has written its first byte, and cannot end before it is given input.
pub struct Waiting {
    child: Child,
    first_byte: u8,
}

impl Waiting {
    pub fn start(command: &mut Command) -> Self {
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let mut byte = [0];
        if child.stdout.as_mut().unwrap().read_exact(&mut byte).is_err() {
            panic!("it wrote nothing: {:?}", child.wait_with_output());
        }
        Self { child, first_byte: byte[0] }
    }

    /// Whether it has executable memory that comes from no file, where that can be seen.
    pub fn has_native_code(&self) -> Option<bool> {
        let is_emulated = std::env::var_os("BFDBG_RUNNER").is_some();
        if is_emulated || !cfg!(all(target_os = "linux", target_arch = "x86_64")) {
            return None;
        }
        let maps = std::fs::read_to_string(format!("/proc/{}/maps", self.child.id())).unwrap();
        Some(maps.lines().any(|line| {
            matches!(line.split_whitespace().collect::<Vec<_>>()[..], [_, "r-xp", _, _, "0"])
        }))
    }

    pub fn finish(mut self, input: &str) -> Ended {
        self.child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let output = self.child.wait_with_output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Ended {
            code: output.status.code().unwrap_or(-1),
            out: text(&[&[self.first_byte], &*output.stdout].concat()),
            err: text(&output.stderr),
        }
    }
}

/// Each program has a hot loop, then writes and reads. The JIT is seen to have compiled it, and the
/// portable engine compiles at the same heat.
#[test]
fn hot_programs_end_alike_in_every_engine_under_each_rule() {
    let cases: [(&str, &[&str], i32); 7] = [
        ("[[>]<+[<]>-]>[>]<.", &[], 0),
        ("[[>]<+++++[<]>-]>[>]<.", &["--cell-bits", "16"], 0),
        ("[<<+>>-]<<.", &["--tape-size", "300", "--tape-wrap"], 0),
        ("[[>]+]", &["--tape-size", "500"], 1),
        ("[[<]+]", &["--tape-limit", "500"], 1),
        ("[[>]<+++++[<]>-]", &["--no-wrap"], 1),
        ("[>+<]", &["--max-steps", "900000"], 3),
    ];
    for (ending, options, status) in cases {
        let code = format!("{HOT_LOOP}.,{ending}");
        let [step, portable, jit] = ["step", "portable", "jit"].map(|engine| {
            let args = ["run", "-e", &code, "--stats", "--engine", engine];
            let run = Waiting::start(process().args(args).args(options));
            assert_ne!(run.has_native_code(), Some(engine != "jit"), "{code} in {engine}");
            let ended = run.finish("A");
            let timeless = ended.err.lines().filter(|line| !line.starts_with("time"));
            Ended { err: timeless.collect(), ..ended }
        });
        assert_eq!((step.code, &portable, &jit), (status, &step, &step), "{code}");
    }
}

#[test]
fn output_is_flushed_before_the_program_waits_and_a_closed_pipe_ends_it_quietly() {
    let folder = Folder::with("a.b", "+.,.[.]");
    let mut command = process();
    command.current_dir(folder.0.path()).args(["run", "a.b"]);
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut output = child.stdout.take().unwrap();
    let mut byte = [0];
    output.read_exact(&mut byte).unwrap();
    child.stdin.as_ref().unwrap().write_all(b"\xff").unwrap();
    output.read_exact(&mut byte).unwrap();
    drop(output);
    let ended = child.wait_with_output().unwrap();
    assert_eq!((byte, ended.status.code(), ended.stderr), ([0xff], Some(0), vec![]));
}

#[test]
fn a_long_input_streams_through_whole() {
    let text = "0123456789é\n".repeat(50_000);
    for (name, program) in [("a.b", ",[.,]"), ("a.boop", "😼😻😽😼🙀")] {
        assert!(Folder::with(name, program).bfdbg(&["run", name], &text).out == text);
    }
}

#[test]
fn input_and_output_have_formats() {
    let folder = Folder::with("ten.boof", ",;".repeat(10));
    folder.write("in", "61 03");
    folder.bfdbg(&["run", "ten.boof", "--output-format", "bits"], "a").is(0, "1000011000\n");
    folder
        .bfdbg(
            &["run", "ten.boof", "--output-format", "hex", "--input-format", "bits"],
            "1000 0110 1",
        )
        .is(0, "6101\n");
    folder
        .bfdbg(&["run", "ten.boof", "--input-format", "hex", "--input-file", "in"], "")
        .is(0, "a\x03");
    folder
        .bfdbg(&["run", "ten.boof", "--input-format", "binary", "--input", "01100001 10"], "")
        .is(0, "a\x02");
    bfdbg(&["run", "examples/halts.bsh", "--input", "01x"], "").is(2, "").says("'x'");
}

#[test]
fn a_program_on_standard_input_is_followed_by_its_input() {
    bfdbg(&["run", "-"], ",[.,]!a!b").is(0, "a!b");
    Folder::with("a.b", ",.!x").bfdbg(&["run", "a.b"], "y").is(0, "y");
    Folder::with("a.b", ",.!x").bfdbg(&["run", "a.b", "--bang"], "y").is(0, "x");
}

#[test]
fn hashes_dump_only_when_asked_and_poops_always() {
    let folder = Folder::with("a.b", "+#");
    assert_eq!(folder.bfdbg(&["run", "a.b"], "").err, "");
    folder
        .bfdbg(&["run", "a.b", "--dump", "--stats"], "")
        .says("[1] 0 0")
        .says("steps: 2\ncells used: 1\n");
    folder.bfdbg(&["run", "a.b", "--no-hash", "--stats"], "").says("steps: 1\n");
    bfdbg(&["run", "examples/tour.boop"], "4").says("pointer 1; memory 2 [10]").says("\n🫵\n");
}

#[test]
fn a_run_of_more_steps_than_a_machine_counts_ends_with_its_exact_count() {
    let ended = bfdbg(&["run", "-e", "-[>-[>-[-]<-]<-]+.", "--cell-bits", "32", "--stats"], "");
    // A turn is the inner loop, and the same commands round it at each level.
    let turns = u128::from(u32::MAX);
    let steps = (0..2).fold(2 * turns, |inner, _| turns * (inner + 6));
    ended.is(0, "\x01").says(&format!("steps: {}", steps + 4));
}

#[test]
fn a_stack_far_up_the_tape_fits_the_usual_limit() {
    let right = ">".repeat(200_000);
    let left = "<".repeat(200_000);
    let folder = Folder::with("a.b", format!("{}[-[-{right}+{left}]{right}]+.", "+".repeat(255)));
    folder.bfdbg(&["run", "a.b", "--stats"], "").is(0, "\x01").says("cells used: 51000001");
    let commands =
        ["continue", "goto 5000000000", "back", "print step", "goto end", "print pointer"];
    folder.bfdbg(&super::with_commands(&["a.b"], &commands), "").is(0, "4999999999\n51000000\n");
}

#[test]
fn each_way_to_fail_has_its_status_and_its_message() {
    let folder = Folder::with("fault.boop", "😸😽\n😾 😸");
    folder.write("open.b", "+\n+[\x1b[2J");
    folder.write("loop.b", "+[]");
    folder.write("bits.boof", "+;");
    let failures: [&[&str]; 10] = [
        &["run", "fault.boop"],
        &["run", "loop.b", "--max-steps", "100"],
        &["run", "open.b"],
        &["run", "\x1b]0;gone\x07.b"],
        &["run", "bits.boof", "--cell-bits", "16"],
        &["run", "loop.b", "--line-input"],
        &["run", "loop.b", "--eof", "\x07"],
        &["loop.b"],
        &["rnu", "loop.b"],
        &["convert", "bits.boof", "--to", "boop"],
    ];
    let report = |args: &[&str]| {
        let ended = folder.bfdbg(args, "");
        // Windows has its own words for that name.
        let said = ended
            .err
            .replace("Invalid name. (os error 123)", "No such file or directory (os error 2)");
        format!("$ {args:?}\n{said}status {}\n", ended.code)
    };
    insta::assert_snapshot!(failures.map(report).join("\n"));
}

#[test]
fn a_program_that_ends_on_its_last_allowed_step_is_done() {
    let folder = Folder::with("a.b", "+++");
    folder.bfdbg(&["run", "a.b", "--max-steps", "3"], "").is(0, "");
    folder.bfdbg(&["run", "a.b", "--max-steps", "2", "--stats"], "").is(3, "").says("steps: 2\n");
}

#[test]
fn reading_long_past_the_end_gets_one_hint() {
    let folder = Folder::with("a.b", ",+[-.,+]");
    assert_eq!(
        folder.bfdbg(&["run", "a.b", "--max-steps", "2000000"], "x").err.matches("--eof").count(),
        1
    );
    assert_eq!(folder.bfdbg(&["run", "a.b", "--eof", "minus-one"], "x").is(0, "x").err, "");
}

#[test]
fn content_that_overrides_an_ending_is_told() {
    let folder = Folder::with("My Program.B", "+;+;;;;+;;");
    folder
        .bfdbg(&["run", "My Program.B"], "")
        .is(0, "a")
        .says("read as Boolfuck")
        .says("--dialect");
    assert_eq!(
        folder.bfdbg(&["run", "My Program.B", "--dialect", "brainfuck"], "").is(0, "").err,
        ""
    );
}

#[test]
fn boolshit_says_which_proof_or_that_there_is_none() {
    bfdbg(&["run", "examples/drifts.bsh"], "").says("proved: it drifts");
    bfdbg(&["run", "examples/faults.bsh"], "").says("proved: it faults").says("faults.bsh:5:2");
    bfdbg(&["run", "examples/cycles.bsh"], "1\n").says("proved: it cycles").says("never answers");
    bfdbg(&["run", "examples/undecided.bsh", "--max-steps", "999"], "")
        .says("undecided")
        .says("stands as \"1\"");
    bfdbg(&["run", "examples/unary.bsh"], "").says("never flip again");
    bfdbg(&["run", "examples/undecided.bsh", "--tape-limit", "9"], "")
        .is(3, "")
        .says("provisional")
        .says("--tape-limit");
}

#[test]
fn converted_examples_keep_their_output() {
    for (from, to, name, advice) in [
        ("examples/hello.boop", "brainfuck", "a.b", "--cell-bits 32 --tape-size 30000"),
        ("examples/nested-loops.b", "boop", "a.boop", "--cell-bits 8"),
        ("examples/triangle.b", "boolfuck", "a.boof", ""),
    ] {
        let converted = bfdbg(&["convert", from, "--to", to], "");
        assert_eq!(
            converted.says(advice).out.lines().count(),
            std::fs::read_to_string(from).unwrap().lines().count()
        );
        Folder::with(name, &converted.out)
            .bfdbg(&["run", name], "")
            .is(0, &bfdbg(&["run", from], "").out);
    }
    bfdbg(&["convert", "examples/tour.boop", "--to", "brainfuck"], "")
        .is(2, "")
        .says("tour.boop:4:1");
}

#[test]
fn a_run_goes_on_past_the_steps_that_the_debugger_can_count() {
    let folder = Folder::with("a.b", "-[>-[-]<-]++++++++[>++++++++<-]>+.");
    let ended = folder.bfdbg(&["run", "a.b", "--cell-bits", "32", "--stats"], "");
    let turns = u128::from(u32::MAX);
    let steps = 2 + turns * (2 * turns + 6) + 108;
    ended.is(0, "A").says(&format!("steps: {steps} (the count passed"));
    folder.bfdbg(&["run", "a.b", "--cell-bits", "32", "--expect", "A"], "").is(0, "A");
    let deep =
        ["run", "-e", "-[>-[>-[>-[>-[-]<-]<-]<-]<-]<+", "--cell-bits", "32", "--tape-size", "9"];
    bfdbg(&deep, "").is(1, "").says("too late for its step to be counted");
    let ended = folder.bfdbg(&["a.b", "--cell-bits", "32", "--batch", "--ex", "continue"], "");
    assert!(!ended.says("can count no further").err.contains("--max-steps"));
}
