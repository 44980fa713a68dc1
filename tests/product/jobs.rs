//! Job control through a real shell, signals, and streams that are set not to block.

use std::io::{Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use super::pty::{Pty, command, size};
use super::terminal::{open, signal};
use super::{BFDBG, Folder};

const HELLO: &str = "\"$BFDBG\" examples/hello.boop";

fn bash(line: &str) -> Pty {
    let mut bash = command("bash", ["--norc", "-b"]);
    bash.env("HISTFILE", "/dev/null");
    bash.env("LC_ALL", "C");
    bash.env("BFDBG", BFDBG);
    let mut pty = Pty::spawn(bash, size(80, 24));
    pty.send(&format!("{line}\r"));
    pty
}

fn await_stop(pty: &mut Pty, count: usize) -> &mut Pty {
    pty.until("stop", |screen| screen.contents().matches("Stopped").count() == count)
}

#[test]
fn control_z_and_fg_work_alone_and_under_another_process() {
    for line in [HELLO.to_owned(), format!("sh -c '{HELLO}; :'")] {
        let mut pty = bash(&line);
        for round in 1..=3 {
            pty.expect("q quit").send("s").expect(&format!("step {round}")).send("\x1a");
            assert!(!await_stop(&mut pty, round).screen().alternate_screen());
            // What is typed before the shell has taken the terminal back can be lost.
            pty.until("prompt", |screen| screen.contents().trim_end().ends_with(['$', '#']));
            pty.send("fg\r");
        }
        pty.expect("q quit").send("q").until("shell", |screen| !screen.alternate_screen());
        pty.send("echo status $?\r").expect("status 0");
    }
}

#[test]
fn unsaved_text_has_a_copy_for_just_as_long_as_the_job_is_stopped() {
    let folder = Folder::with("a.b", "+");
    let [file, copy] = ["a.b", "a.b.recovered"].map(|name| folder.0.path().join(name));
    let mut pty = bash(&format!("\"$BFDBG\" edit {}", file.display()));
    pty.expect("Ctrl-S").send("-").expect("not saved").send("\x1b").expect("q quit").send("\x1a");
    await_stop(&mut pty, 1);
    assert_eq!(std::fs::read(&copy).unwrap(), b"-+");
    pty.send("fg\r").expect("q quit");
    assert!(!copy.exists());
}

#[test]
fn control_z_with_no_shell_to_go_to_leaves_the_debugger_working() {
    let mut pty = open(&["examples/hello.boop"]);
    assert!(pty.send("\x1as").expect("step 1").send("q").wait().success() && pty.is_restored());
}

#[test]
fn a_stop_signal_gives_the_terminal_back() {
    let folder = Folder::with("pid", "");
    let pid = folder.0.path().join("pid");
    let mut pty = bash(&format!("sh -c 'echo $$ > {}; exec {HELLO}'", pid.display()));
    pty.expect("q quit");
    signal("TSTP", std::fs::read_to_string(pid).unwrap().trim().parse().unwrap());
    assert!(!await_stop(&mut pty, 1).screen().alternate_screen());
    pty.send("fg\r").expect("q quit").send("s").expect("step 1");
}

#[test]
fn a_job_can_be_killed_when_suspended_or_started_in_the_background() {
    // At its prompt, bash can miss the end of a job until it has run something else.
    let kill = "kill %1; while jobs | grep -qE 'Stopped|Running'; do sleep 0.05; done; jobs\r";
    let mut pty = bash(HELLO);
    await_stop(pty.expect("q quit").send("\x1a"), 1).send(kill).expect("Terminated");
    await_stop(&mut bash(&format!("{HELLO} &")), 1).send(kill).expect("Terminated");
    await_stop(&mut bash(&format!("{HELLO} &")), 1).send("fg\r").expect("q quit");
}

#[test]
#[cfg(target_os = "linux")]
fn timeout_in_a_script_ends_the_debugger() {
    bash(&format!("sh -c 'timeout 1 {HELLO}; echo status $?'")).expect("status 124");
}

/// A run with `--stats` that has written its first byte, and never ends.
fn endless_run(folder: &Folder, preamble: &str) -> Child {
    let script = format!("{preamble} exec '{BFDBG}' run a.b --stats");
    let mut shell = Command::new("sh");
    shell.current_dir(folder.0.path()).args(["-c", &script]).stdin(Stdio::null());
    let mut child = shell.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    child
}

#[test]
fn statistics_are_printed_on_a_termination_and_an_ignored_interrupt_stays_ignored() {
    let child = endless_run(&Folder::with("a.b", "+.[]"), "trap '' INT;");
    signal("INT", child.id());
    signal("TERM", child.id());
    let ended = child.wait_with_output().unwrap();
    assert_eq!(ended.status.signal(), Some(15));
    assert!(String::from_utf8_lossy(&ended.stderr).contains("cells used: 1"));
}

#[test]
fn a_run_that_is_stuck_in_a_write_can_still_be_terminated() {
    let mut child = endless_run(&Folder::with("a.b", "+[.]"), "");
    std::thread::sleep(Duration::from_millis(200));
    signal("TERM", child.id());
    assert_eq!(child.wait().unwrap().signal(), Some(15));
}

#[test]
fn pipes_that_do_not_block_lose_nothing() {
    let folder = Folder::with("a.b", ",[.,]");
    let (input, mut feed) = std::io::pipe().unwrap();
    let (mut drain, output) = std::io::pipe().unwrap();
    rustix::io::ioctl_fionbio(&input, true).unwrap();
    rustix::io::ioctl_fionbio(&output, true).unwrap();
    let mut child = super::process()
        .current_dir(folder.0.path())
        .args(["run", "a.b"])
        .stdin(input)
        .stdout(output)
        .spawn()
        .unwrap();
    let text = "0123456789\n".repeat(50_000);
    let mut copied = String::new();
    std::thread::scope(|scope| {
        // The pauses leave the input empty at first, and then the output full.
        std::thread::sleep(Duration::from_millis(200));
        let text = &text;
        scope.spawn(move || feed.write_all(text.as_bytes()));
        std::thread::sleep(Duration::from_millis(200));
        drain.read_to_string(&mut copied).unwrap();
    });
    assert!(child.wait().unwrap().success() && copied == text);
}

#[test]
fn a_terminal_that_does_not_block_is_drawn_on_in_full() {
    let pair = portable_pty::native_pty_system().openpty(size(400, 200)).unwrap();
    let name = pair.master.tty_name().unwrap();
    let flags =
        rustix::fs::OFlags::RDWR | rustix::fs::OFlags::NOCTTY | rustix::fs::OFlags::NONBLOCK;
    let terminal = || rustix::fs::open(&name, flags, rustix::fs::Mode::empty()).unwrap();
    let mut debugger = super::process();
    debugger
        .arg("examples/hello.boop")
        .env("TERM", "xterm")
        .env("COLUMNS", "400")
        .env("LINES", "200");
    let mut child =
        debugger.args(["--ex", "help"]).stdin(terminal()).stdout(terminal()).spawn().unwrap();
    // Redrawing with nobody reading fills the terminal's buffer.
    let mut keyboard = pair.master.take_writer().unwrap();
    let mut screen = pair.master.try_clone_reader().unwrap();
    screen.read_exact(&mut [0; 100]).unwrap();
    for _ in 0..30 {
        keyboard.write_all(b"\x0c").unwrap();
        std::thread::sleep(Duration::from_millis(10));
    }
    keyboard.write_all(b"qq").unwrap();
    std::thread::spawn(move || std::io::copy(&mut screen, &mut std::io::sink()));
    assert!(child.wait().unwrap().success());
}
