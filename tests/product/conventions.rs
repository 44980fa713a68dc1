//! What people bring from gdb and from other interpreters.

use super::{Folder, bfdbg, with_commands};

/// Standard output of a batch. The commands are separated by `;`.
fn batch(code: &str, commands: &str) -> String {
    let ended = bfdbg(&with_commands(&["-e", code], &commands.split("; ").collect::<Vec<_>>()), "");
    ended.is(0, &ended.out);
    ended.out.lines().collect::<Vec<_>>().join(" / ")
}

const COUNTDOWN: &str = "+++++[>+<-]>>";

#[test]
fn moves_take_counts_and_their_names_from_gdb() {
    assert_eq!(
        batch(COUNTDOWN, "next 2; p step; reverse-step 6; p step; fin; p step"),
        "31 / 25 / 31"
    );
    assert_eq!(
        batch(COUNTDOWN, "next; iterate 3; p cell; reverse-iterate 2; p cell; next 0; p cell"),
        "2 / 4 / 4"
    );
    assert_eq!(
        batch(COUNTDOWN, "break 1:8; continue 3; p cell; rc 2; p cell; cont 99; p step"),
        "2 / 0 / 33"
    );
    assert_eq!(batch(COUNTDOWN, "break 1:8; next 3; p step"), "7");
    assert_eq!(batch(COUNTDOWN, "step 12; bt"), batch(COUNTDOWN, "step 12; loops"));
}

#[test]
fn stops_can_be_temporary_switched_off_and_ignored() {
    assert_eq!(batch(COUNTDOWN, "tbreak 1:8; c; p step; c; p step"), "7 / 33");
    assert_eq!(
        batch(COUNTDOWN, "b 1:8; disable 1; info breakpoints; c; p step; enable; rc; p step"),
        "1 break 1:8 (off) / dumps on / 33 / 27"
    );
    assert_eq!(
        batch(COUNTDOWN, "b 1:8; ignore 1 3; c; p cell; ignore last 2; rc; p cell"),
        "3 / 0"
    );
    // An ignored stop does not carry a move past its own end.
    assert_eq!(
        batch(
            COUNTDOWN,
            "b 1:12; b 1:6; ignore 1 9; ignore 2 9; next; p step; next; p step; prev; p step"
        ),
        "5 / 31 / 5"
    );
}

#[test]
fn values_are_displayed_and_ranges_dumped() {
    assert_eq!(
        batch("+>++", "display cell * 2; step; undisplay 1; step 3"),
        "1: cell * 2 = 0 / 1: cell * 2 = 2"
    );
    assert_eq!(batch("<+>>++", "c; dump -2 -1; dump 0 2"), "0 1 / 0 [2] 0");
}

#[test]
fn marks_and_jumps_lead_back() {
    assert_eq!(
        batch(
            COUNTDOWN,
            "step 4; mark here; c; goto here; p step; jump-back; p step; jump-back; p step"
        ),
        "4 / 33 / 4"
    );
}

#[test]
fn a_script_can_source_another_but_not_itself_for_ever() {
    let folder = Folder::with("a.b", "+++");
    folder.write("two", "step 2");
    folder.write("ring", "source ring\nsource ring");
    folder.bfdbg(&with_commands(&["a.b"], &["source two", "p step"]), "").is(0, "2\n");
    folder.bfdbg(&with_commands(&["a.b"], &["source ring"]), "").is(2, "").says("too deeply");
}

const WHOLE_SESSION: [&str; 14] = [
    "bit-order msb",
    "forget-input",
    r"input  a\xff\\ ",
    "input-bits 101",
    "expect ab",
    "step 3",
    "set cell 4 = 1",
    "mark edited",
    "step 20",
    "name 4 flag",
    "tbreak 1:2 if flag",
    "watch 1",
    "disable 2",
    "ignore 1 3",
];

/// The stored file is as a release saved it, and must never be changed.
#[test]
fn a_whole_session_is_saved_and_a_script_of_format_version_2_loads_whole() {
    let folder = Folder::with("a.boof", ",;>".repeat(50));
    folder.write("old", include_str!("stored/script-v2.bfdbg"));
    let looks = ["state", "info", "goto 130", "output"];
    let saving = [&WHOLE_SESSION[..], &["save-all new"], &looks].concat();
    let original = folder.bfdbg(&with_commands(&["a.boof"], &saving), "").out;
    assert!(original.contains("\"step\":23") && original.contains("mark edited 3"), "{original}");
    for script in ["new", "old"] {
        folder
            .bfdbg(&with_commands(&["a.boof", "--script", script], &looks), "other input")
            .is(0, &original);
    }
}

#[test]
fn the_options_of_other_interpreters_work() {
    let run =
        |code, options: &[&str], input| bfdbg(&[&["run", "-e", code], options].concat(), input);
    let decimal = ["--input-format", "decimal", "--output-format", "decimal"];
    run(",>,[<+>-]<.>.", &decimal, "20 22").is(0, "42 0\n");
    run("😼😸😽😽", &decimal, "955,").is(0, "956 956\n");
    run(",", &decimal, "256").is(2, "\n").says("above 255");
    run("++++++++[<++++++++>-]<+>>>.", &["--tape-size", "3", "--tape-wrap"], "").is(0, "A");
    run("-", &["--tape-wrap"], "").is(2, "").says("--tape-size");
    run("+--.", &["--no-wrap"], "").is(1, "").says("step 2: cell 0 would become -1");
}

#[test]
fn check_tells_warnings_by_its_status_and_a_failed_run_mentions_them() {
    bfdbg(&["check", "examples/hello.boop"], "").is(0, "");
    bfdbg(&["check", "-e", "+["], "").is(2, "");
    let pasted = "Count down, and stop\n++[>+<–]";
    insta::assert_snapshot!(bfdbg(&["check", "-e", pasted], "").is(1, "").err);
    bfdbg(&["run", "-e", pasted, "--max-steps", "99"], "").is(3, "").says("warning at 1:11");
}

#[test]
fn check_takes_several_files_and_gives_the_worst_status() {
    let folder = Folder::with("clean.b", ",+.");
    folder.write("header.b", "Student, Sample\n,+.");
    folder.write("open.b", "+[");
    folder.write("bits.boof", "+;");
    folder.bfdbg(&["check", "clean.b", "bits.boof"], "").is(0, "");
    folder
        .bfdbg(&["check", "header.b", "-", "clean.b"], "+[]")
        .is(1, "")
        .says("header.b:1:8: this , is in a comment")
        .says("<stdin>:1:2");
    folder
        .bfdbg(&["check", "missing.b", "open.b", "header.b"], "")
        .is(2, "")
        .says("cannot read missing.b")
        .says("open.b:1:2")
        .says("header.b:1:8");
    folder
        .bfdbg(&["check", "clean.b", "bits.boof", "--cell-bits", "16"], "")
        .is(2, "")
        .says("bits.boof: --cell-bits makes no sense");
    folder.bfdbg(&["check"], "").is(2, "");
    folder.bfdbg(&["check", "clean.b", "-e", "+"], "").is(2, "");
}

#[test]
fn opening_pbrain_gives_a_notice() {
    bfdbg(&["run", "-e", "(>+<)::"], "").is(0, "").says("note: <code>: this looks like pbrain");
}
