//! `--batch`, `--ex` and scripts.

use super::{Folder, bfdbg, with_commands};

#[test]
fn origin_names_the_cat_that_wrote_the_fifth_byte() {
    let args = with_commands(&["examples/hello.boop"], &["continue", "origin output 4", "state"]);
    let state = r#"{"status":"paused","step":384,"line":12,"column":4,"pointer":2,"cell":111,"input_bits":0,"output_bits":32,"command":"😽","turns":[],"dumps":0}"#;
    bfdbg(&args, "").is(0, &format!("{state}\n")).says("😽 at 12:4 writes output byte 4");
}

#[test]
fn standard_output_carries_only_what_is_asked_for() {
    let folder = Folder::with("a.boof", ",;#,;,;");
    let args = with_commands(
        &["a.boof"],
        &["break 1:6", "continue", "continue", "print step", "goto end", "output", "state"],
    );
    let state = r#"{"status":"halted","step":7,"line":null,"column":null,"pointer":0,"cell":1,"input_bits":3,"output_bits":3,"command":null,"turns":[],"dumps":1}"#;
    folder
        .bfdbg(&args, "\x05")
        .is(0, &format!("5\n05\n{state}\n"))
        .says("dump #")
        .says("stop 1 (breakpoint)");
}

#[test]
fn every_dump_is_told_once_whether_or_not_it_stops_the_run() {
    let ended = Folder::with("a.b", "+++[#-]").bfdbg(
        &with_commands(&["a.b"], &["continue", "dumps off", "continue", "restart", "goto end"]),
        "",
    );
    assert_eq!(["[3]", "[2]", "[1]"].map(|cell| ended.err.matches(cell).count()), [1, 1, 1]);
}

#[test]
fn the_dumps_of_a_new_future_are_told_too() {
    let commands = ["dumps off", "continue", "goto 1", "set cell 0 = 7", "continue"];
    Folder::with("a.b", "+>>><<<#")
        .bfdbg(&with_commands(&["a.b"], &commands), "")
        .says("[1]")
        .says("[7]");
}

#[test]
fn added_input_follows_piped_input() {
    Folder::with("a.b", ",[.,]")
        .bfdbg(&with_commands(&["a.b"], &["input b", "continue", "output"]), "a")
        .is(0, "6162\n");
}

#[test]
fn a_fault_opens_at_its_step_and_can_be_left_backwards() {
    let folder = Folder::with("a.b", "+[>+]");
    folder.bfdbg(&["run", "a.b", "--tape-size", "9"], "").says("'goto 27'");
    Folder::with("it's a.b", "<+")
        .bfdbg(&["run", "it's a.b", "--tape-size", "1"], "")
        .says(if cfg!(windows) { "bfdbg 'it''s a.b' --ex" } else { r"bfdbg 'it'\''s a.b' --ex" });
    let ended = folder.bfdbg(
        &with_commands(&["a.b", "--tape-size", "9"], &["goto 27", "state", "back", "state"]),
        "",
    );
    let states: Vec<&str> = ended.out.lines().map(|line| &line[..28]).collect();
    assert_eq!(
        (ended.code, states),
        (0, vec![r#"{"status":"fault","step":27,"#, r#"{"status":"paused","step":26"#])
    );
}

#[test]
fn any_moment_of_a_long_run_can_be_reached() {
    let commands = [
        "continue",
        "print step",
        "goto 1",
        "goto 5,000,000,000",
        "back",
        "print step",
        "reverse-finish",
        "print cell",
    ];
    bfdbg(&with_commands(&["examples/long-run.b"], &commands), "")
        .is(0, "11769588047\n4999999999\n255\n");
}

#[test]
fn a_bad_command_ends_the_batch_and_is_marked() {
    let folder = Folder::with("a.b", "+");
    folder.write("s", "# comment\r\n\r\nprint 1\r\nprint 1 +* 2\r\nprint 3\r\n");
    folder
        .bfdbg(&["a.b", "--batch", "--script", "s"], "")
        .is(2, "1\n")
        .says("s:4:10: expected a value");
}

#[test]
fn a_saved_script_restores_the_session() {
    let folder = Folder::with("a.b", "+>+\n[-]");
    let setup = [
        "name 1 n",
        "break 2:2 if n == 1",
        "watch n",
        "catch wrap",
        "dumps off",
        "save my stops",
        "info",
    ];
    let info = folder.bfdbg(&with_commands(&["a.b"], &setup), "").out;
    folder.bfdbg(&with_commands(&["a.b", "--script", "my stops"], &["info"]), "").is(0, &info);

    let saved = "# bfdbg script, format version 1\n# open with: bfdbg a.b --restore THIS-FILE\nname 1 n\nbreak 2:2 if n == 1\nwatch n\ncatch wrap\ndumps off\n";
    assert_eq!(std::fs::read_to_string(folder.0.path().join("my stops")).unwrap(), saved);
    folder.write("future", saved.replace("version 1", "version 3"));
    folder.bfdbg(&["a.b", "--batch", "--script", "future"], "").is(2, "").says("format version 3");
}

#[test]
fn save_never_replaces_a_program() {
    let folder = Folder::with("a.b", "+");
    folder
        .bfdbg(&with_commands(&["a.b"], &["save ./a.b"]), "")
        .is(2, "")
        .says("the program being debugged");
    folder
        .bfdbg(&with_commands(&["a.b"], &["save other.BOOP"]), "")
        .is(2, "")
        .says("a program's ending");
    folder.bfdbg(&with_commands(&["a.b"], &["save nowhere/s"]), "").is(2, "").says("cannot save");
    assert_eq!(std::fs::read_dir(folder.0.path()).unwrap().count(), 1);
}

#[test]
fn a_trace_describes_each_whole_move_and_has_a_column_for_each_display() {
    let commands = ["name 1 n", "display n | 8", "trace 5 next", "goto 8", "trace 1 iterate"];
    let ended = bfdbg(&with_commands(&["-e", ">+++<<>>[-<+>]..--"], &commands), "");
    insta::assert_snapshot!(ended.out);
}

#[test]
fn a_row_that_leaves_its_cell_as_it_was_says_why() {
    bfdbg(&with_commands(&["-e", "+++><+-"], &["continue", "follow"]), "")
        .says("cell 0 is 3 before and after +-, whose changes cancel out");
}

#[test]
fn messages_write_every_step_as_plain_digits() {
    bfdbg(&with_commands(&["-e", "-[-]-[-]-[-]"], &["continue"]), "")
        .says("step 1536: the program has ended, after 1536 steps");
}

#[test]
fn help_explains_expressions_and_the_editor_has_no_batch() {
    for topic in ["help EXPR", "help when"] {
        assert!(bfdbg(&with_commands(&["-e", "+"], &[topic]), "").out.contains("cell[EXPR]"));
    }
    let folder = Folder::with("a.b", "+");
    folder.bfdbg(&["edit", "a.b", "--batch"], "").is(2, "").says("leave out --batch");
    folder
        .bfdbg(&with_commands(&["edit", "a.b"], &["p 1"]), "")
        .is(0, "1\n")
        .says("only the commands");
}

#[test]
fn a_profile_has_hot_loops_and_exact_counts() {
    let folder = Folder::with("a.b", "+++[>++[-]<-]\n[never.]");
    insta::assert_snapshot!(
        folder.bfdbg(&with_commands(&["a.b"], &["continue", "profile"]), "").out
    );
}

#[test]
fn a_translation_steps_by_original_commands_in_both_directions() {
    let folder = Folder::with("a.b", "[]++[-]");
    let moves: Vec<&str> =
        [["step-original", "state"].repeat(7), ["back-original", "state"].repeat(7)].concat();
    let ended = folder.bfdbg(&with_commands(&["a.b", "--as", "boolfuck"], &moves), "");
    let columns: String =
        ended.out.lines().map(|line| line.trim_end_matches('}').chars().last().unwrap()).collect();
    assert_eq!(columns, "34567676765431");
}

#[test]
fn the_bug_in_the_countdown_can_be_hunted_down_by_origins() {
    let hunt = [
        "continue",
        "origin output 1",
        "print cell",
        "origin cell 3",
        "reverse-finish",
        "print cell",
        "prev",
        "print cell",
        "origin cell 2",
    ];
    bfdbg(&with_commands(&["examples/broken-countdown.b"], &hunt), "")
        .is(0, "56\n7\n3\n")
        .says("+ at 5:8 changes cell 2 from 2 to 3");
}

/// The stored file is as a release saved it, and must never be changed.
#[test]
fn a_script_of_format_version_1_loads_whole() {
    let folder = Folder::with("a.b", "+>+[-]");
    folder.write("old", include_str!("stored/script-v1.bfdbg"));
    let info = "1 break 1:3 if cell==0\n2 watch acc\n3 catch wrap\ndumps off\nname 1 acc\n";
    let args = with_commands(&["a.b", "--script", "old"], &["info", "continue", "print step"]);
    folder.bfdbg(&args, "").is(0, &format!("{info}2\n"));
}

#[test]
#[cfg(unix)]
fn save_knows_the_home_folder_and_writes_through_a_dangling_link() {
    let folder = Folder::with("a.b", "+");
    let path = |name| folder.0.path().join(name);
    std::os::unix::fs::symlink("target", path("link")).unwrap();
    std::os::unix::fs::symlink("ring", path("ring")).unwrap();
    folder.write("notes", "old");
    let args = with_commands(&["a.b"], &["save ~/kept", "save link", "save notes", "save ring"]);
    let mut command = super::command();
    let ended = super::finish(command.current_dir(path("")).env("HOME", path("")).args(args), "");
    ended.is(2, "").says("no saved script").says("cannot save ring");
    assert!(path("kept").is_file() && path("link").is_symlink() && path("target").is_file());
}
