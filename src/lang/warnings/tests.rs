//! What gets a warning, and what working code does without getting one.
//!
//! The `–` and `…` in these programs are *look-alikes*: they resemble commands, but are not ASCII.
//! *Punctuation* is a character that was meant as part of a comment, but runs as a command.
//! `x[temp+x-]` is a style of code in which words name the cells.

use super::WarningKind::*;
use super::*;
use crate::testing::program;

fn warning_kinds(dialect: Dialect, text: &str) -> Vec<WarningKind> {
    program(dialect, text).warnings().iter().map(|warning| warning.kind).collect()
}

#[test]
fn each_kind_is_found() {
    use Dialect::{Boolfuck, Boop, Brainfuck};
    assert_eq!(
        warning_kinds(Brainfuck, "++ [> + < ––] >…"),
        [EndlessLoop, LookAlike(Op::Decrement), LookAlike(Op::Write)]
    );
    assert_eq!(warning_kinds(Brainfuck, "Say it once, and stop\n+."), [Punctuation(Op::Read)]);
    assert_eq!(warning_kinds(Brainfuck, "+ a well-known trick"), [Punctuation(Op::Decrement)]);
    assert_eq!(warning_kinds(Brainfuck, "+[>[-]<+-]"), [EndlessLoop]);
    assert_eq!(warning_kinds(Boop, "😸 👈😽 😹"), [StrayEmoji, StrayEmoji]);
    assert_eq!(
        warning_kinds(Boolfuck, "+>-;.\n+[++]"),
        [BrainfuckCommand(Op::Increment), BrainfuckCommand(Op::Write), EndlessLoop]
    );
}

#[test]
fn punctuation_is_found_after_numbers_and_between_spaces() {
    for (comment, op) in [
        ("reads cells 4, 5", Op::Read),
        ("goes back to cell 2.", Op::Write),
        ("runs 1,000 times", Op::Read),
        ("needs version 1.2", Op::Write),
        ("clears cells 1-3", Op::Decrement),
        ("the total is printed .", Op::Write),
        ("it gets printed . Then we stop", Op::Write),
        ("cell 1 - the counter", Op::Decrement),
        ("now holds low + high", Op::Increment),
    ] {
        for text in [format!("+> {comment}\n<."), format!("{comment}\r\n+.")] {
            assert_eq!(warning_kinds(Dialect::Brainfuck, &text), [Punctuation(op)], "{text}");
        }
    }
}

/// The commands that are warned of as punctuation, in order. Any other warning fails the test.
fn warned_punctuation(text: &str) -> String {
    let program = program(Dialect::Brainfuck, text);
    let warned_text = |warning: &Warning| {
        assert!(matches!(warning.kind, Punctuation(_)), "{warning:?} in {text}");
        program.source().slice(warning.span.clone())
    };
    program.warnings().iter().map(warned_text).collect()
}

/// Lines that people put above their code, each with the commands that it contains.
const HEADERS: [(&str, &str); 22] = [
    ("Student, Sample", ","),
    ("STUDENT,SAMPLE", ","),
    ("Name: Sample-Student, A. B.", "-,.."),
    ("Sample Student - CS 101 - Lab 2", "--"),
    ("Élève, Exemple", ","),
    ("hello.b", "."),
    ("File: lab-2.bf", "-."),
    ("2024-03-15", "--"),
    ("15.03.2024", ".."),
    ("March 15, 2024", ","),
    ("sample.student@example.org", ".."),
    ("Sample Student <s+bf@example.org>", "<+.>"),
    ("https://example.org/~student/a-b.html?n=-1", ".-.-"),
    ("(see www.example.org).", "..."),
    ("v1.2.3", ".."),
    ("Version 2.0", "."),
    ("(c) 2023-2024 Example Ltd.", "-."),
    ("/* hello.b */", "."),
    (" * Student, Sample", ","),
    ("# Lab 3, part 2", ","),
    ("Assignment #1, sum.b", ",."),
    ("Student, Sample\nsample@example.org\nLab 1.", ",.."),
];

#[test]
fn punctuation_in_a_header_is_found_however_the_code_is_written() {
    for (header, expected) in HEADERS {
        for code in [",+.", "x, temp[-] x[temp+x-] temp.", "+++ three\n[>+<-] move it"] {
            let text = format!("{header}\n{code}\n");
            assert_eq!(warned_punctuation(&text), expected, "{text}");
            assert_eq!(warned_punctuation(&text.replace('\n', "\r\n")), expected, "{text}");
        }
        assert_eq!(warned_punctuation(&format!("[{header}]\n,+.")), "", "{header}");
    }
}

#[test]
fn arithmetic_and_short_sentences_are_found_wherever_the_comment_is() {
    for (comment, expected) in [
        ("x = a+b", "+"),
        ("x = a + b - c", "+-"),
        ("3+4 is 7", "+"),
        ("n-1", "-"),
        ("(a+b)-(c+d)", "+-+"),
        ("EOF is -1", "-"),
        ("x=-1", "-"),
        ("count += 1", "+"),
        ("while n > 0", ">"),
        ("if i<n", "<"),
        ("until n <= 9", "<"),
        ("cell 0 -> cell 1", "->"),
        ("ported from C++", "++"),
        ("Done.", "."),
        ("prints A.", "."),
        ("prints \"A\".", "."),
        ("the letter (in upper case).", "."),
        ("and so on...", "..."),
        ("a digit, e.g. 7", ",.."),
        ("% prints one letter, then stops.", ",."),
        ("; done.", "."),
        ("// done.", "."),
        ("// a > b, or <none>", ">,<>"),
        ("/* Done. */", "."),
    ] {
        for text in [
            format!("{comment}\n+."),
            format!("+>\t{comment}\r\n<."),
            format!("+> {comment}\n<."),
            format!(",[.,]\n{comment}"),
        ] {
            assert_eq!(warned_punctuation(&text), expected, "{text}");
        }
    }
}

#[test]
fn notes_below_a_program_that_prints_for_ever_are_left_alone() {
    assert_eq!(warned_punctuation("+[[>]+[<]>.]\nSee example.org."), "");
    assert_eq!(warned_punctuation("+[[>]+[<]>.] Done."), ".");
    assert_eq!(warned_punctuation(",[[>]+[<]>.,]\nDone."), ".");
    assert_eq!(warned_punctuation("+++[.-]\nDone."), ".");
}

/// A cell is in use if it has been changed, printed or tested since a loop left it zero.
#[test]
fn a_loop_of_prose_is_a_comment_unless_its_cell_is_in_use() {
    for text in [
        "+>\n[a comment loop which the run skips]\n+.",
        "+>[Student, Sample\r\nsample@example.org\r\nDone.]+.",
        "+[>+<-]>.<[the counter is spent]",
        "+>+[>]>[somewhere on the right]",
    ] {
        assert_eq!(warning_kinds(Dialect::Brainfuck, text), [], "{text}");
    }
    for text in [
        "+[]",
        "+>[ ]",
        "+>[x]",
        "+[add one]",
        ", read [one byte]",
        "+>+<[back at the first cell]",
        "++[>++<-]>[now it is four]",
        ",[[the body]-]",
        "+>[>+< move it]",
    ] {
        assert_eq!(warning_kinds(Dialect::Brainfuck, text), [EndlessLoop], "{text}");
    }
}

#[test]
fn a_look_alike_is_found_before_a_comment() {
    for text in [",–––––  second number", "+– one", "+++ ––– three", "––> next", "+ –\r\n."]
    {
        assert_eq!(warning_kinds(Dialect::Brainfuck, text), [LookAlike(Op::Decrement)], "{text}");
    }
}

#[test]
fn what_working_code_often_has_gets_no_warning() {
    for text in [
        "[A comment loop, with its punctuation. []]+[-][And another one, here.]",
        "+++ three – or so … really",
        "x[temp+x-] y. total-",
        "+[>+[<->-]<]+[,]+[>]",
        ", read a byte\n+ add 1 to it\n. print A\n  . print it once more",
        "read one byte ,\nand print it again .",
        ", read one byte   . and print it",
        "+++ set it to three > move to the next . print it",
        "temp0[-] temp1[x+temp1-] temp0. 1, 2, 3.",
        "x,>y,<\nx[>y+<x-]\ny+x+y\ny.",
        ">1+++.H>2++.e<1.y",
        "+++ total.",
        "/* three */ +++ /* print it */ .",
        "# three +++\n% print it\n.",
        "+++ – adds three\n––– the end –––",
        "[… and so on]+.",
        "+\u{1}a9-b\u{2}",
    ] {
        assert_eq!(warning_kinds(Dialect::Brainfuck, text), [], "{text}");
    }
    assert_eq!(warning_kinds(Dialect::Boolfuck, "+; Write a one-bit value."), []);
    assert_eq!(warning_kinds(Dialect::Boop, "😸 a cat 🐱 says"), []);
}
