//! Programs and arguments that are easy to misread.

use super::{Folder, bfdbg};

const WITH_BANG: &str = "++++++++[>++++++++<-]>+. one letter done!\n+. and the next\n";
/// Prints A only if cells hold more than 8 bits.
const WIDE: &str = "++++++++++++++++[>++++++++++++++++<-]>[>++++++++[>++++++++<-]>+.<<[-]]\n";

#[test]
fn a_bang_that_cuts_off_code_is_pointed_out() {
    bfdbg(&["run", "-"], WITH_BANG).is(0, "A").says("! at 1:41").says("--no-bang");
    assert_eq!(bfdbg(&["run", "-", "--bang"], WITH_BANG).is(0, "A").err, "");
    for whole in [&["--no-bang"][..], &["--input", ""], &["--input-file", "Cargo.toml"]] {
        assert_eq!(bfdbg(&[&["run", "-"], whole].concat(), WITH_BANG).is(0, "AB").err, "");
    }
    bfdbg(&["run", "-", "--bang", "--input", "x"], ",.!y.").is(0, "x");
}

#[test]
fn ordinary_input_after_a_bang_gets_no_notice_and_does_not_choose_the_language() {
    for (program, input) in [(",[.,]", "Well, C++ -- yes... 😺"), (",;,;,;,;,;,;,;,;", ".")] {
        assert_eq!(bfdbg(&["run", "-"], &format!("{program}!{input}")).is(0, input).err, "");
    }
}

#[test]
fn a_heading_before_a_bang_does_not_choose_the_language() {
    let text = "~~~ Letters ~~~ enjoy!\n++++++++[>++++++++<-]>+.\n";
    bfdbg(&["run", "-"], text).is(0, "").says("--no-bang");
    bfdbg(&["run", "-", "--no-bang"], text).is(0, "A");
}

#[test]
fn language_options_on_a_shebang_line_count_unless_the_command_line_has_them() {
    let folder = Folder::with("a.b", format!("#!/usr/bin/env -S bfdbg run --cell-bits 16\n{WIDE}"));
    folder.bfdbg(&["run", "a.b"], "").is(0, "A").says("using --cell-bits 16 from its #! line");
    folder.bfdbg(&["a.b", "--batch", "--ex", "c", "--ex", "output"], "").is(0, "41\n");
    assert_eq!(folder.bfdbg(&["run", "a.b", "--cell-bits", "8"], "").is(0, "").err, "");
    folder
        .bfdbg(&["run", "a.b", "--as", "boolfuck"], "")
        .is(0, "")
        .says("cannot use --cell-bits 16");
}

#[test]
fn a_shebang_line_gives_nothing_but_language_options_and_only_to_bfdbg() {
    let line = "#!/bin/bfdbg --ex 'save x' --input-file a.b --eof=minus-one --cell-bits 7";
    let folder = Folder::with("a.b", format!("{line}\n,"));
    let ended = folder.bfdbg(&["a.b", "--batch", "--ex", "c", "--ex", "print cell"], "");
    ended.is(0, "255\n").says("using --eof=minus-one, but cannot use --cell-bits 7");
    assert!(!folder.0.path().join("x").exists());
    folder.write("a.b", format!("#!/usr/bin/other --cell-bits 16\n{WIDE}"));
    assert_eq!(folder.bfdbg(&["run", "a.b"], "").is(0, "").err, "");
}

#[test]
fn options_may_come_before_the_subcommand_and_a_second_file_is_called_that() {
    let folder = Folder::with("cat.b", ",[.,]");
    folder.bfdbg(&["--input", "abc", "run", "cat.b"], "").is(0, "abc");
    folder.bfdbg(&["--batch", "run", "cat.b"], "").is(2, "").says("--batch");
    folder.bfdbg(&["cat.b", "in.txt"], "").is(2, "").says("did not expect `in.txt`");
}
