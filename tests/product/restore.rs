//! `--restore`, and what no script may do.

use super::{Folder, with_commands};

#[test]
fn a_script_that_reaches_outside_the_session_is_refused_before_any_of_it_is_done() {
    let folder = Folder::with("a.b", "+");
    folder.write("notes", "precious");
    for line in
        ["save notes", "  save-all\tnotes", "source notes", "edit", "step\rsave notes", "frob"]
    {
        folder.write("sent", format!("# bfdbg script, format version 2\nprint 1\n{line}\n"));
        folder.bfdbg(&["a.b", "--batch", "--restore", "sent"], "").is(2, "").says("sent:");
        // With no terminal, the screen would be refused next.
        folder.bfdbg(&["a.b", "--restore", "sent"], "").is(2, "").says("sent:");
    }
    assert_eq!(std::fs::read(folder.0.path().join("notes")).unwrap(), b"precious");
}

#[test]
fn the_second_line_can_give_only_language_options() {
    let folder = Folder::with("a.b", "+");
    for option in ["--input-file a.b", "--ex quit", "--cell-bits 7", "--as cobol"] {
        let header = "# bfdbg script, format version 2\n# open with: bfdbg a.b";
        folder.write("sent", format!("{header} {option} --restore THIS-FILE\n"));
        folder.bfdbg(&["a.b", "--batch", "--restore", "sent"], "").is(2, "").says(option);
    }
}

#[test]
fn the_saved_options_apply_unless_the_command_line_has_its_own() {
    let folder = Folder::with("a.b", "#-!+");
    let options = ["a.b", "--cell-bits", "16", "--no-hash", "--bang"];
    folder.bfdbg(&with_commands(&options, &["save s"]), "").is(0, "");
    let looks = ["continue", "print cell", "print step"];
    folder
        .bfdbg(&with_commands(&["a.b", "--restore", "s"], &looks), "")
        .is(0, "65535\n1\n")
        .says("s was saved under --no-hash --bang --cell-bits 16");
    folder
        .bfdbg(&with_commands(&["a.b", "--restore", "s", "--cell-bits", "8"], &looks), "")
        .is(0, "255\n1\n");
    folder.bfdbg(&["a.b", "--batch", "--script", "s"], "").says("only --restore applies");
    folder.bfdbg(&["s", "--batch"], "").says("this is a saved session");
}

fn saved_under(options: &str) -> String {
    format!(
        "# bfdbg script, format version 2\n# open with: bfdbg a.b {options} --restore THIS-FILE\nprint 7\n"
    )
}

fn restore_with(folder: &Folder, given: &str) -> super::Ended {
    let words: Vec<&str> =
        given.split_whitespace().chain(["--batch", "--restore", "sent"]).collect();
    folder.bfdbg(&words, "")
}

fn programs() -> Folder {
    let folder = Folder::with("a.b", "+");
    folder.write("a.boop", "😸");
    folder.write("a.boof", "+");
    folder.write("long.b", "#!bfdbg --tape-limit 1000000000\n+");
    folder.write("huge.b", "#!bfdbg --tape-limit 2000000000\n+");
    folder.write("wide.b", "#!bfdbg --cell-bits 32\n+");
    folder
}

#[test]
fn a_tape_of_over_a_gibibyte_needs_the_options_on_the_command_line() {
    let folder = programs();
    for (given, saved) in [
        ("a.b", "--tape-limit 1073741825"),
        ("a.b", "--tape-size 1073741825"),
        ("a.b", "--cell-bits 32 --tape-limit 268435457"),
        ("a.b --tape-limit 1000000000", "--cell-bits 16"),
        ("a.b --cell-bits 16", "--tape-limit 1000000000"),
        ("a.b --tape-size 2000000000", "--cell-bits 32"),
        ("a.boop", "--tape-size 300000000"),
        ("a.boof", "--tape-limit 8589934593"),
        ("a.boof --tape-limit 2000000000", "--dialect brainfuck"),
        ("long.b", "--cell-bits 16"),
        ("wide.b", "--tape-limit 1000000000"),
    ] {
        folder.write("sent", saved_under(&format!("--encoding utf-8 {saved}")));
        restore_with(&folder, given)
            .is(2, "")
            .says("more than 1 GiB")
            .says(&format!("add `{saved}` to"));
        restore_with(&folder, &format!("{given} {saved}")).is(0, "7\n");
    }
}

#[test]
fn a_script_that_does_not_raise_the_tape_past_a_gibibyte_is_restored() {
    let folder = programs();
    for (given, saved) in [
        ("a.b", "--tape-limit 1073741824"),
        ("a.b", "--tape-size 2000000000 --tape-limit 100"),
        ("a.b", "--as boolfuck --tape-limit 8589934592"),
        ("a.boop", "--tape-limit 4000000000"),
        ("a.b --tape-limit 100", "--tape-limit 4000000000"),
        ("a.b --tape-limit 4000000000", "--cell-bits 8 --tape-size 2000000000"),
        ("huge.b", "--dialect brainfuck --cell-bits 8"),
    ] {
        folder.write("sent", saved_under(saved));
        restore_with(&folder, given).is(0, "7\n");
    }
}

/// The stored files are as a release saved them, and must never be changed.
#[test]
fn what_earlier_releases_saved_is_restored_whole() {
    let folder = Folder::with("a.boof", ",;>".repeat(50));
    for stored in [include_str!("stored/script-v1.bfdbg"), include_str!("stored/script-v2.bfdbg")] {
        folder.write("old", stored);
        let [restored, scripted] = ["--restore", "--script"].map(|flag| {
            folder.bfdbg(&with_commands(&["a.boof", flag, "old"], &["state", "info"]), "")
        });
        restored.is(0, &scripted.out);
    }
    folder.write("my a.b", "-.");
    folder.write("old", include_str!("stored/script-v2-options.bfdbg"));
    let ended = folder.bfdbg(&with_commands(&["my a.b", "--restore", "old"], &["p cell", "c"]), "");
    ended.is(0, "65535\n").says("no more is expected");
}

#[test]
fn no_script_replaces_a_read_only_file() {
    let folder = Folder::with("a.b", "+");
    folder.bfdbg(&with_commands(&["a.b"], &["save kept"]), "").is(0, "");
    let path = folder.0.path().join("kept");
    let before = std::fs::read(&path).unwrap();
    let mut permissions = path.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(&path, permissions).unwrap();
    folder.bfdbg(&with_commands(&["a.b"], &["save-all kept"]), "").is(2, "").says("read-only");
    assert_eq!(std::fs::read(&path).unwrap(), before);
}
