//! Both bit orders, and the table of a trace.

use super::{Folder, bfdbg, with_commands};

const PRINTS_K: &str = ";+;+;;+;+;+;;";

#[test]
fn the_same_bits_are_other_bytes_in_the_other_order() {
    let folder = Folder::with("k.boof", PRINTS_K);
    folder.write("short.boof", "+;;+;");
    let run = |file, order, format| {
        folder.bfdbg(&["run", file, "--bit-order", order, "--output-format", format], "")
    };
    run("k.boof", "msb", "text").is(0, "K");
    run("k.boof", "little", "hex").is(0, "d2\n");
    run("k.boof", "big", "bits").is(0, "01001011\n");
    run("short.boof", "msb", "hex").is(0, "c0\n");
    run("short.boof", "lsb", "hex").is(0, "03\n");
    folder.bfdbg(&["run", "k.boof", "--bit-order", "msb", "--expect", "K"], "").is(0, "K");
    let commands = ["expect K", "step 12", "bit-order msb", "print step", "continue", "output"];
    folder.bfdbg(&with_commands(&["k.boof"], &commands), "").is(0, "12\n4b\n");
}

#[test]
fn bytes_are_read_in_the_order_and_bits_as_they_are_given() {
    let folder = Folder::with("echo.boof", ",;".repeat(8));
    let bits = ["run", "echo.boof", "--bit-order", "msb", "--output-format", "bits"];
    folder.bfdbg(&bits, "H").is(0, "01001000\n");
    folder.bfdbg(&[&bits[..], &["--input-format", "bits"]].concat(), "110").is(0, "11000000\n");
    let switch = |format, input| {
        let args = ["echo.boof", "--input-format", format];
        folder.bfdbg(&with_commands(&args, &["continue", "bit-order msb", "output"]), input)
    };
    switch("text", "H").is(0, "48\n");
    switch("bits", "110").is(0, "c0\n");
}

#[test]
fn only_boolfuck_has_an_order() {
    let folder = Folder::with("a.b", "+.");
    folder.bfdbg(&["run", "a.b", "--bit-order", "lsb"], "").is(2, "").says("only Boolfuck");
    folder.bfdbg(&with_commands(&["a.b"], &["bit-order msb"]), "").is(2, "").says("only Boolfuck");
    let translated =
        ["run", "a.b", "--as", "boolfuck", "--bit-order", "msb", "--output-format", "hex"];
    folder.bfdbg(&translated, "").is(0, "80\n").says("assumes lsb");
}

#[test]
fn a_trace_is_a_markdown_table_that_ends_with_the_run() {
    let folder = Folder::with("a.b", ",.[>+++<[-]]>.");
    let commands = ["name 1 my_cell", "trace 4", "trace 80 next", "trace", "trace 2 back"];
    insta::assert_snapshot!(folder.bfdbg(&with_commands(&["a.b"], &commands), "|").out);
    folder.bfdbg(&with_commands(&["a.b"], &["trace 3 print"]), "").is(2, "").says("not a move");
}

#[test]
fn on_its_own_bfdbg_leads_with_the_lessons() {
    let ended = bfdbg(&[], "");
    assert!(ended.is(2, "").says("bfdbg learn").err.lines().count() < 10);
}
