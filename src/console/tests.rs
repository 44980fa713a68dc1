//! Tests of what each command does, and of the errors for mistyped ones.
//!
//! A *stop* is a breakpoint, a watch or the like, and a *label* is a cell's name. `run_command`
//! runs a command, waits for any move that it starts, and returns why that ended.

use proptest::prelude::*;

use super::*;
use crate::debugger::tests::{current_step, poll_until_event, run_command, setup};
use crate::debugger::{Debugger, Event, Reloader, SessionOptions, Setup, Status, StopReason};
use crate::lang::Dialect;
use crate::source::{Offset, Source};
use crate::testing::{Case, boop_from_ascii, program, seeded_config};
use crate::vm::Input;

/// A session on a Brainfuck program, whose input is `hi`.
fn new_session(code: &str) -> Debugger {
    Debugger::new(setup(&Case::new(Dialect::Brainfuck, code, b"hi")))
}

/// Runs debugger commands, separated by `; `, on a program. Returns the current step after each.
fn steps_after_each(code: &str, lines: &str) -> Vec<u64> {
    let mut debugger = new_session(code);
    let step_after =
        |line| run_command(&mut debugger, line).map(|_| current_step(&debugger)).unwrap();
    lines.split("; ").map(step_after).collect()
}

/// Runs a command to its end, and returns its reply or its error as text.
fn reply_text(debugger: &mut Debugger, line: &str) -> String {
    match execute(debugger, line) {
        Ok(reply) => reply_to_text(reply, debugger),
        Err(error) => {
            format!("at {:?}: {}", error.span.unwrap_or_default(), error.diagnostic.summary())
        }
    }
}

fn reply_to_text(reply: Reply, debugger: &mut Debugger) -> String {
    match reply {
        Reply::Text(text) | Reply::Note(text) => text,
        Reply::WithNotice(reply, notice) => {
            format!("{}\nnote: {notice}", reply_to_text(*reply, debugger))
        }
        Reply::MoveStarted => match poll_until_event(debugger) {
            Event::Stopped(reason) => wording::stop_reason(&reason, debugger).unwrap_or_default(),
            other => format!("{other:?}"),
        },
        _ => panic!("only a front end can show this reply"),
    }
}

#[test]
fn what_is_easily_misread_is_refused_or_explained() {
    let mut debugger = new_session("+>+++");
    let lines = [
        "watch cell[1]==3",
        "watch 1 > 2",
        "name !cell x",
        "watch pointer",
        "watch cell[pointer + 1]",
        "watch -1",
        "watch cell[2]",
        "break if cell == 3",
        "break",
        "when pointer == 0",
        "goto +5",
        "goto 5",
    ];
    let transcript = lines.map(|line| format!("> {line}\n{}", reply_text(&mut debugger, line)));
    insta::assert_snapshot!(transcript.join("\n"));
}

#[test]
fn forgotten_input_can_be_given_again() {
    let mut debugger = new_session(",.,.,.");
    for line in ["goto 4", "goto 2", "forget-input", "continue"] {
        run_command(&mut debugger, line).unwrap();
    }
    assert_eq!((debugger.status(), debugger.history().furthest_step().0), (Status::NeedsInput, 2));
    for line in ["input o", "eof", "continue"] {
        run_command(&mut debugger, line).unwrap();
    }
    assert_eq!(debugger.output().padded_bytes(), b"ho\0");
    assert!(reply_text(&mut debugger, "forget-input").contains("`goto 4` first"));
}

#[test]
fn forgetting_input_keeps_the_byte_that_a_past_read_looked_at() {
    // `^,` stands for Boop's command that reads a number. It reads 7, and peeks at the `x` in case
    // a line feed follows the `\r`.
    let mut debugger =
        Debugger::new(setup(&Case::new(Dialect::Boop, &boop_from_ascii("^,+"), b"7\rxy")));
    for line in ["step", "forget-input", "restart", "continue"] {
        run_command(&mut debugger, line).unwrap();
    }
    assert_eq!(
        (debugger.machine().cell(), debugger.streams().input.bits.padded_bytes()),
        (8, &b"7\rx"[..])
    );
}

#[test]
fn next_and_prev_go_over_repeated_commands_and_whole_loops() {
    assert_eq!(
        steps_after_each("+++[->+<]>.", "next; next; next; prev; prev; prev; prev"),
        [3, 19, 20, 19, 3, 0, 0]
    );
}

#[test]
fn iterate_goes_from_turn_to_turn_in_both_directions() {
    let lines = "step 3; iterate; step; iterate; iterate; reverse-iterate; reverse-iterate; goto 4; reverse-iterate";
    assert_eq!(steps_after_each("+++[->+<]>.", lines), [3, 9, 10, 14, 19, 14, 9, 4, 3]);
    assert_eq!(steps_after_each("[+]+", "iterate"), [1]);
}

#[test]
fn finish_leaves_the_innermost_loop_by_either_end() {
    assert_eq!(
        steps_after_each(
            "++[>++[-]<-]",
            "goto 8; finish; finish; goto 9; reverse-finish; reverse-finish"
        ),
        [8, 11, 25, 9, 6, 2]
    );
}

#[test]
fn step_and_goto_ignore_stops_but_other_moves_end_at_them() {
    assert_eq!(
        steps_after_each("+++[->+<]>.", "break 1:7; step 12; goto 99; goto 3; next; until 1:10"),
        [0, 12, 21, 3, 6, 11]
    );
    assert_eq!(
        steps_after_each("+#+#+", "continue; dumps off; continue; dumps on; reverse-continue"),
        [2, 2, 5, 5, 4]
    );
}

#[test]
fn stops_say_why() {
    let mut debugger = new_session("-,.\n>+#");
    let lines = [
        "name 1 count",
        "catch wrap",
        "catch input",
        "catch output",
        "break 2",
        "watch count if count > 0",
    ];
    let commands = lines.into_iter().chain(["continue"; 6]).chain([
        "info",
        "origin output 0",
        "origin cell count",
    ]);
    let transcript: Vec<String> =
        commands.map(|line| format!("> {line}\n{}", reply_text(&mut debugger, line))).collect();
    insta::assert_snapshot!(transcript.join("\n"));
}

#[test]
fn expressions_have_the_operators_and_precedences_of_c() {
    let mut debugger = new_session("+++>++");
    run_command(&mut debugger, "goto end").unwrap();
    run_command(&mut debugger, "name 0 count").unwrap();
    let cases = [
        ("1 + 2 * 3 - 4", "3"),
        ("(1 + 2) * -3 / 2", "-4"),
        ("10 - 3 - 2", "5"),
        (r"0x10 + 0b11 + 'a' + '\n' + 1,000", "1126"),
        ("cell * 100 + cell[pointer - 1] * 10 + step", "236"),
        ("count == 3 && !(cell > 2) || 1 / 0", "1"),
        ("0 && 1 / 0", "0"),
        ("1 << 4 | 7 & ~2 ^ 1", "20"),
        ("cell[-9] + cell[1 << 62]", "0"),
    ];
    for (expr, value) in cases {
        assert_eq!(reply_text(&mut debugger, &format!("print {expr}")), value, "{expr}");
    }
}

#[test]
fn mistakes_are_pointed_at_and_change_nothing() {
    let mut debugger = new_session("+++>++");
    run_command(&mut debugger, "name 0 count").unwrap();
    let state =
        |debugger: &mut Debugger| [reply_text(debugger, "state"), reply_text(debugger, "info")];
    let before = state(&mut debugger);
    let deeply_nested = format!("print {}1", "(".repeat(100_000));
    let very_long = format!("print 1{}", "+1".repeat(100_000));
    let lines = [
        "contnue",
        "step x",
        "step -1",
        "goto ned",
        "print cuont",
        "print 1 / (cell - cell)",
        "print (1",
        "print 1 $",
        "print 1,2",
        "print 99999999999999999999",
        "print 1 << 63",
        "break 9",
        "break one",
        "break 1 if cell = 3",
        "catch ouput",
        "set cell 0 = 256",
        "set cell 99999999 = 1",
        "set cel 0 = 1",
        "set cell 0 5",
        "name 1 step",
        "delete 4",
        "origin output 0",
        "finish",
        r"input \q",
        "step-original",
        "info now",
        &deeply_nested,
        &very_long,
    ];
    let errors = lines.map(|line| format!("{line:.30}\n    {}", reply_text(&mut debugger, line)));
    let errors = errors.join("\n");
    // One message is longer on a 32-bit system. The snapshot leaves that part out.
    let caveat = ", which past its default needs a 64-bit system";
    assert_eq!(errors.contains(caveat), usize::BITS < 64);
    insta::assert_snapshot!(errors.replace(caveat, ""));
    assert_eq!(state(&mut debugger), before);
}

#[test]
fn typed_input_is_asked_for_once_and_then_replayed() {
    let mut debugger =
        Debugger::new(Setup::new(program(Dialect::Brainfuck, "+,.,."), Input::default()));
    execute(&mut debugger, "continue").unwrap();
    assert_eq!(
        (poll_until_event(&mut debugger), debugger.status()),
        (Event::NeedsInput, Status::NeedsInput)
    );
    for line in [r"input \x07", "eof", "continue", "restart", "continue"] {
        run_command(&mut debugger, line).unwrap();
    }
    assert_eq!(
        (debugger.output().padded_bytes(), debugger.status()),
        (&[7, 0][..], Status::Halted)
    );
    assert!(reply_text(&mut debugger, "input x").contains("`goto 3` first"));
}

#[test]
fn the_run_pauses_when_output_or_dumps_fill_the_bytes_that_are_kept() {
    for text in ["+[.]", "+[#]"] {
        let setup = Setup::new(program(Dialect::Brainfuck, text), Input::default());
        let mut debugger = Debugger::new(Setup { keep_limit: 1_000, ..setup });
        assert_eq!(run_command(&mut debugger, "goto end").unwrap(), Some(StopReason::LogsFull));
        assert_eq!(run_command(&mut debugger, "back").unwrap(), Some(StopReason::Arrived));
    }
}

#[test]
fn a_reload_keeps_input_labels_and_breakpoints_with_their_commands() {
    let folder = tempfile::TempDir::new().unwrap();
    let path = folder.path().join("a.b");
    // The reloader watches the file. It does not exist yet, so writing it below counts as a save.
    let reloader = Reloader::new(path.clone(), &crate::process::SystemHost);
    let case = Case::new(Dialect::Brainfuck, ",\n+.\n>\n-.\n", b"hi");
    let mut debugger = Debugger::new(Setup {
        reloader: Some(reloader),
        session_options: SessionOptions::FOR_A_SCREEN,
        ..setup(&case)
    });
    for line in ["name 1 b", "break 2:2", "break 4:2 if b", "watch b", "goto end"] {
        run_command(&mut debugger, line).unwrap();
    }
    std::fs::write(path, "new\n,\n+.\n>>\n<\n-.\n").unwrap();
    assert!(matches!(poll_until_event(&mut debugger), Event::Reloaded(_)));
    assert_eq!(
        reply_text(&mut debugger, "info"),
        "1 break 3:2\n2 break 6:2 if b\n3 watch b\ndumps on\nname 1 b"
    );
    run_command(&mut debugger, "continue").unwrap();
    assert_eq!(debugger.machine().cell(), u32::from(b'i'));
}

#[test]
fn a_condition_keeps_its_cell_when_the_label_moves() {
    let mut debugger = new_session("+");
    for line in ["name 1 a", "break 1 if a + a", "name 2 a"] {
        run_command(&mut debugger, line).unwrap();
    }
    assert!(reply_text(&mut debugger, "info").starts_with("1 break 1:1 if cell[1] + cell[1]"));
}

#[test]
fn a_label_hides_the_count_of_the_same_name_and_an_older_condition_keeps_its_meaning() {
    // `output` is the count of bytes written, until cell 0 takes that name. `$output` always is.
    let mut debugger = new_session(",.+.");
    for line in ["goto end", "when output > input_bits", "name 0 output"] {
        run_command(&mut debugger, line).unwrap();
    }
    let values = ["output", "$output", "output_bits", "input"]
        .map(|name| reply_text(&mut debugger, &format!("print {name}")));
    assert_eq!(values, ["105", "2", "16", "1"]);
    assert!(reply_text(&mut debugger, "info").starts_with("1 when $output > input_bits"));
}

#[test]
fn completion_knows_commands_their_words_and_labels() {
    // Each result is the byte at which the last word starts, and what that word could become.
    let mut debugger = new_session("+");
    run_command(&mut debugger, "name 1 carry").unwrap();
    assert_eq!(
        completions("reverse-c", debugger.labels()),
        (0, vec!["reverse-continue".to_owned()])
    );
    assert_eq!(completions("catch w", debugger.labels()), (6, vec!["wrap".to_owned()]));
    assert_eq!(
        completions("print 1-c", debugger.labels()),
        (8, vec!["cell".to_owned(), "carry".to_owned()])
    );
}

proptest! {
    #![proptest_config(seeded_config(3_000))]

    #[test]
    fn no_command_text_panics(
        // The commands that touch files are left out.
        name in prop::sample::select(COMMANDS.iter().map(|command| command.name).filter(|&name| !name.starts_with("save") && name != "source").collect::<Vec<_>>()),
        rest in r"( ?(cell|pointer|if|end|bit|0x|1:2|-9223372036854775807|[0-9]{1,20}|[-+*/%<>=!&|()\[\]'\\:]|\PC|\s)){0,7}",
    ) {
        let mut debugger = new_session("+[>,.]");
        let line = format!("{name} {rest}");
        completions(&line, debugger.labels());
        if let Err(error) = run_command(&mut debugger, &line) {
            let source = Source::new("--ex", &*line);
            let line_start = Offset(0);
            let shown = error.locate(&source, line_start).to_string();
            prop_assert!(shown.starts_with("error"));
        }
    }
}
