//! The real binary on a pseudo-terminal.

use std::process::Command;

use super::pty::{Pty, command, size};
use super::{BFDBG, Folder};

pub fn open(args: &[&str]) -> Pty {
    let mut pty = Pty::spawn(command(BFDBG, args), size(80, 24));
    pty.expect("q quit");
    pty
}

pub fn shell(folder: &Folder, script: &str) -> Pty {
    let mut command = command("sh", ["-c", &script.replace("bfdbg", &format!("'{BFDBG}'"))]);
    command.cwd(folder.0.path());
    Pty::spawn(command, size(80, 24))
}

pub fn signal(name: &str, process: u32) {
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -{name} {process}")])
            .status()
            .unwrap()
            .success()
    );
}

#[test]
fn a_session_steps_runs_rewinds_resizes_and_restores_the_terminal() {
    let mut pty = open(&["examples/hello.boop"]);
    assert!(!pty.is_restored());
    pty.send("sss").expect("step 3").expect("adds 1 to cell 0: 3 → 4");
    pty.send("c").expect("Hello, world!").send("S").expect("step 453");
    pty.resize(size(20, 5)).expect("too small").resize(size(120, 40)).expect("Loops");
    assert!(pty.send("q").wait().success() && pty.is_restored());
}

#[test]
fn endless_programs_show_their_steps_and_pause_on_escape() {
    for program in ["+[]", "+[>+<]", "+[>+]"] {
        let folder = Folder::with("a.b", program);
        let mut pty = shell(&folder, "bfdbg a.b --engine step --tape-limit 4000000000");
        pty.expect("paused");
        // The last one moves right, so that it would end at the tape's limit.
        if program != "+[>+]" {
            pty.send("c").expect("proved endless");
        }
        pty.send("c").expect("running").expect(",").send("\x1b").expect("paused");
        pty.send("p").expect("playing").send("\x03").expect("paused");
        assert!(pty.send("q").wait().success());
    }
}

#[test]
fn keys_work_when_the_input_or_the_program_is_piped() {
    let folder = Folder::with("a.b", ",[.,]");
    for script in ["printf 'pi\\033[2Jped' | bfdbg a.b", "printf ',[.,]!pi\\033[2Jped' | bfdbg -"] {
        let mut pty = shell(&folder, script);
        pty.expect("q quit").send("c").expect("halted").expect("│ pi␛[2Jped");
        assert!(pty.send("q").wait().success());
    }
}

#[test]
fn a_paste_goes_into_the_input_prompt() {
    let mut pty = open(&["examples/echo.boof"]);
    pty.send("c").expect("input as text").send("\x1b[200~two\rlines\x1b[201~\r").expect("││ lines");
}

#[test]
fn copying_asks_the_terminal_to_fill_the_clipboard() {
    let mut pty = open(&["-e", "+>-"]);
    pty.send("E").expect("Edit").send("\x01\x03").expect("copied");
    assert!(String::from_utf8_lossy(&pty.raw).contains("\x1b]52;c;Kz4t"));
}

#[test]
fn the_score_is_printed_on_leaving() {
    let mut pty = open(&["learn", "binary"]);
    pty.expect("Lesson")
        .send("sssss")
        .expect("your answer")
        .send("110\r")
        .expect("Right")
        .send("q");
    assert!(pty.wait().success());
    pty.expect("binary: 1 of 1 right, not finished");
}

#[test]
fn the_terminal_is_restored_when_a_signal_ends_the_session() {
    for name in ["TERM", "HUP", "INT"] {
        let mut pty = open(&["examples/hello.boop"]);
        signal(name, pty.id());
        assert!(pty.wait().signal().is_some() && pty.is_restored(), "{name}");
    }
}

#[test]
fn a_vanished_terminal_ends_the_process_even_with_no_hangup_signal() {
    let pair = portable_pty::native_pty_system().openpty(size(80, 24)).unwrap();
    // The shell leads the session and ignores the signal, so the debugger is never sent one.
    let script = format!("trap '' HUP; '{BFDBG}' examples/hello.boop; exit $?");
    let mut child = pair.slave.spawn_command(command("sh", ["-c", &script])).unwrap();
    std::io::Read::read_exact(&mut pair.master.try_clone_reader().unwrap(), &mut [0; 500]).unwrap();
    drop(pair);
    assert_eq!(child.wait().unwrap().exit_code(), 2);
}

#[test]
fn saving_the_source_reloads_it() {
    let folder = Folder::with("a.b", "+\n++\n");
    let mut pty = shell(&folder, "bfdbg a.b --ex 'break 2' --ex 'name 0 total'");
    pty.expect("break 2:1");
    folder.write("a.b", "+[\n");
    pty.expect("not reloaded").expect("unmatched [");
    // As editors save: a new file takes the old one's name.
    folder.write("new", "---\n+\n++\n");
    std::fs::rename(folder.0.path().join("new"), folder.0.path().join("a.b")).unwrap();
    pty.expect("break 3:1").send("c").expect("cell 0 (total) = 254");
}

#[test]
fn no_color_sets_no_colour_and_keeps_the_cursor_visible() {
    let mut plain = command(BFDBG, ["examples/nested-loops.b"]);
    plain.env("NO_COLOR", "1");
    let mut pty = Pty::spawn(plain, size(80, 24));
    let screen = pty.expect("q quit").screen();
    let cells: Vec<_> = (0..24)
        .flat_map(|row| (0..80).filter_map(move |column| screen.cell(row, column)))
        .collect();
    assert!(cells.iter().all(|cell| cell.fgcolor() == vt100::Color::Default));
    assert!(cells.iter().any(|cell| cell.inverse() && cell.contents() == "+"));
}

#[test]
fn a_long_silent_run_shows_progress_and_an_interrupt_still_gives_statistics() {
    let folder = Folder::with("a.b", "+[]");
    let mut pty = shell(&folder, "exec bfdbg run a.b --stats");
    pty.expect("running: ").send("\x03").expect("cells used: 1");
    assert!(!pty.screen().contents().contains("running: ") && pty.wait().signal().is_some());
    Pty::spawn(
        command(BFDBG, ["run", "examples/undecided.bsh", "--max-steps", "99999999999"]),
        size(80, 24),
    )
    .expect("looking for a proof");
}

#[test]
fn typing_ahead_of_a_slow_program_is_input_and_escape_still_pauses() {
    let folder = Folder::with("a.b", ",[]");
    let mut pty = shell(&folder, "bfdbg a.b");
    pty.expect("q quit")
        .send("c")
        .expect("input as text")
        .send("a\rqr")
        .expect("running")
        .expect("text: qr");
    pty.send("\r\x1b").expect("paused").expect(r#""\nqr\n""#);
    pty.send("c").expect("running").send("q").expect("text: q").send("\x1b\x03").expect("paused");
    assert!(pty.send("q").wait().success());
}

#[test]
fn a_terminal_with_no_size_is_taken_to_have_the_usual_one() {
    let folder = Folder::with("a.b", "+");
    shell(&folder, "stty rows 0 cols 0; unset LINES COLUMNS; bfdbg a.b")
        .expect("Tape")
        .expect("q quit");
}

#[test]
fn a_hang_up_leaves_a_copy_of_unsaved_text() {
    let folder = Folder::with("a.b", "+");
    let mut pty = shell(&folder, "exec bfdbg edit a.b");
    pty.expect("Ctrl-S").send("-").expect("not saved");
    signal("HUP", pty.id());
    pty.wait();
    assert_eq!(std::fs::read_to_string(folder.0.path().join("a.b.recovered")).unwrap(), "-+");
}

#[test]
fn the_users_own_editor_gets_the_line_and_the_keys() {
    let folder = Folder::with("a.b", "+\n+");
    folder.write("editor", r#"echo "at $1"; read -r typed; echo "$typed" >> "$2""#);
    let mut pty = shell(&folder, "VISUAL='sh editor' bfdbg a.b");
    pty.expect("q quit").send("s:edit\r").expect("at +2").send("+++\r").expect("reloaded");
    assert!(pty.send("c").expect("after 5 steps").send("q").wait().success() && pty.is_restored());
}

#[test]
fn fix_shows_a_larger_repair_while_it_waits_for_slow_single_edits() {
    // A `+` at the start enters a loop that never ends, in too long a cycle to prove.
    let code = "[>-[>-[>+[>]<-<-]<-]<]+.";
    let args = ["fix", "-e", code, "--expect", "A", "--time", "1000"];
    let mut pty = Pty::spawn(command(BFDBG, args), size(100, 24));
    pty.expect("a constant is wrong").expect("still looking for a repair of one command");
}
