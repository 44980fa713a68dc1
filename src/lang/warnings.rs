//! Finds comments that were probably meant as commands, and the other way round.
//!
//! A warning has to be rare on working code, so each rule asks for strong evidence.

mod comment_loops;
mod marks;
mod other_forms;
mod prose;

use std::collections::BTreeMap;
use std::ops::Range;

pub use self::other_forms::OtherForm;
use self::prose::Prose;
use super::{CellWidth, Dialect, Op, Pc, Program};
use crate::source::Offset;

/// Further warnings are dropped, as nobody would read them.
const MOST_WARNINGS: usize = 1_000;
/// A longer loop is not looked into, so that deep nests take no longer than flat ones.
const LONGEST_LOOP: u32 = 200;
/// How far to look along a line, in characters, for a neighbour.
const REACH: usize = 80;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    pub span: Range<Offset>,
    pub kind: WarningKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WarningKind {
    /// A comment that looks like this command.
    LookAlike(Op),
    /// A comment that looks as if it were one of Boop's commands.
    StrayEmoji,
    /// A comment that is a command in Brainfuck.
    Foreign(Op),
    /// A command that is part of a comment.
    Punctuation(Op),
    EndlessLoop,
    OtherForm(OtherForm),
}

impl Program {
    /// In order of their places.
    pub fn warnings(&self) -> &[Warning] {
        self.derived.warnings.get_or_init(|| {
            // Any others would be about the nonsense that it is taken for.
            if let Some(warning) = self.other_form() {
                return vec![warning];
            }
            let comments = self.doubtful_comments().take(MOST_WARNINGS);
            let mut all: Vec<Warning> =
                comments.chain(self.doubtful_commands().take(MOST_WARNINGS)).collect();
            all.sort_by_key(|warning| warning.span.start);
            all.truncate(MOST_WARNINGS);
            all
        })
    }

    fn doubtful_comments(&self) -> impl Iterator<Item = Warning> {
        let text = &self.source().text()[..self.code_end().index()];
        let dialect = self.dialect();
        let start = self.code_span().start.index();
        text[start..].char_indices().filter_map(move |(index, symbol)| {
            let kind = mistaken_for(symbol, dialect)?;
            let from = start + index;
            let to = start + index + symbol.len_utf8();
            if text[..from].ends_with(symbol) {
                return None;
            }
            let neighbours = [
                neighbour(text[..from].chars().rev(), dialect),
                neighbour(text[to..].chars(), dialect),
            ];
            let is_command = |symbol: &char| dialect.is_significant(*symbol);
            let is_amid_commands =
                neighbours.iter().flatten().all(is_command) && neighbours != [None; 2];
            let ends_code = matches!(kind, WarningKind::LookAlike(_))
                && neighbours[0].as_ref().is_none_or(is_command)
                && is_written_as_code(&text[..from], &text[from..], dialect);
            (is_amid_commands || ends_code)
                .then(|| Warning { span: Offset::new(from)..Offset::new(to), kind })
        })
    }

    /// Loops that can never be entered are passed over: that is how long comments are written.
    fn doubtful_commands(&self) -> impl Iterator<Item = Warning> {
        let mut next = Pc(0);
        let mut is_tape_blank = true;
        let mut is_cell_zero = true;
        let live_commands = std::iter::from_fn(move || {
            while self.op(next)? == Op::Open
                && (is_tape_blank || is_cell_zero || self.is_comment_loop(next))
            {
                next = self.partner(next)?.next();
            }
            let op = self.op(next)?;
            is_tape_blank &= !op.stores_to_cell() && !op.is_bracket();
            is_cell_zero = op == Op::Close;
            let pc = next;
            next = pc.next();
            Some((pc, op))
        });
        let prose = Prose::of(self);
        let end = self.end_of_generator(&prose).unwrap_or(self.code_end());
        live_commands.take_while(move |&(pc, _)| self.offset(pc) < end).filter_map(
            move |(pc, op)| {
                let kind = match op {
                    Op::Open | Op::OpenWhileZero if self.never_ends(pc) => WarningKind::EndlessLoop,
                    _ if prose.is_punctuation(self.offset(pc)) => WarningKind::Punctuation(op),
                    _ => return None,
                };
                Some(Warning { span: self.span(pc), kind })
            },
        )
    }

    /// The end of the last line of code, if the program seems to print for ever, as one that lists
    /// a sequence does. It reads nothing, and ends with a printing loop whose moves vary. Such
    /// programs keep their notes below the code, where no run gets to them.
    fn end_of_generator(&self, prose: &Prose) -> Option<Offset> {
        let code = Pc(0).up_to(self.end()).filter(|&pc| !prose.is_punctuation(self.offset(pc)));
        let last = code.clone().next_back()?;
        if self.op(last)? != Op::Close {
            return None;
        }
        let id = self.bracket_loop(last);
        let prints = self.loop_at(id).head().up_to(last).any(|pc| self.ops()[pc.index()].writes());
        let is_generator = prints
            && self.turn_shift(id).is_none()
            && !code.clone().any(|pc| self.ops()[pc.index()].reads());
        is_generator.then(|| self.source().line(self.position(last).line).end)
    }

    /// Whether every turn of the loop that opens here ends on its first cell, with that unchanged.
    fn never_ends(&self, open: Pc) -> bool {
        let id = self.bracket_loop(open);
        let pair = self.loop_at(id);
        // A Boolshit program is meant to run for ever.
        if self.dialect() == Dialect::Boolshit
            || pair.length() > LONGEST_LOOP
            || self.turn_shift(id) != Some(0)
        {
            return false;
        }
        let mut at = 0;
        let mut gains = BTreeMap::new();
        for pc in pair.head().up_to(pair.close) {
            match self.ops()[pc.index()] {
                Op::Right => at += 1,
                Op::Left => at -= 1,
                op @ (Op::Increment | Op::Decrement) if self.innermost(pc) == Some(id) => {
                    *gains.entry(at).or_insert(0) += op.arithmetic(0);
                }
                op if op.stores_to_cell() && at == 0 => return false,
                _ => {}
            }
        }
        let gain = gains.get(&0).copied().unwrap_or(0);
        gain == 0 || (gain % 2 == 0 && self.dialect().defaults().width == CellWidth::One)
    }
}

/// Whether the look-alike that starts `rest` is code, though a comment may follow it: its word is
/// all commands, as in `,–`, or a row of dashes that no sentence would have.
fn is_written_as_code(before: &str, rest: &str, dialect: Dialect) -> bool {
    let is_in_word = |symbol: &char| !symbol.is_whitespace();
    let word_start = before.chars().rev().take(REACH).take_while(is_in_word);
    let word = word_start.chain(rest.chars().take(REACH).take_while(is_in_word));
    let is_command = |symbol| dialect.is_significant(symbol);
    let is_row_of_dashes = before.trim_end_matches(' ').ends_with(is_command)
        && (rest.starts_with("––") || rest.starts_with("−−"));
    // A bracket may be that of a comment loop, as in `[… and so on]`.
    let has_command = word.clone().any(|symbol| is_command(symbol) && !"[]#".contains(symbol));
    (has_command || is_row_of_dashes)
        && word.clone().all(|symbol| is_command(symbol) || mistaken_for(symbol, dialect).is_some())
}

/// The nearest character of the line that is neither a space nor doubtful itself.
fn neighbour(symbols: impl Iterator<Item = char>, dialect: Dialect) -> Option<char> {
    let is_filler =
        |symbol| " \t\u{a0}\u{fe0f}".contains(symbol) || mistaken_for(symbol, dialect).is_some();
    symbols
        .take(REACH)
        .find(|&symbol| !is_filler(symbol))
        .filter(|&symbol| !"\r\n".contains(symbol))
}

/// What a character that is a comment may have been meant as.
fn mistaken_for(symbol: char, dialect: Dialect) -> Option<WarningKind> {
    let looks_like = match (symbol, dialect) {
        ('-', Dialect::Boolfuck) => return Some(WarningKind::Foreign(Op::Increment)),
        ('.', Dialect::Boolfuck) => return Some(WarningKind::Foreign(Op::Write)),
        _ if symbol.is_ascii() || dialect.is_significant(symbol) => return None,
        ('😸'..='🙀' | '🐱' | '🐈' | '👆'..='👍' | '☝' | '☞' | '🫵', Dialect::Boop) =>
        {
            return Some(WarningKind::StrayEmoji);
        }
        (_, Dialect::Boop) => return None,
        ('–' | '—' | '−' | '‑' | '－', _) => '-',
        ('…' | '．' | '。', _) => '.',
        ('＋', _) => '+',
        ('，', _) => ',',
        ('；', _) => ';',
        ('«' | '＜' | '←', _) => '<',
        ('»' | '＞' | '→', _) => '>',
        ('［' | '【', _) => '[',
        ('］' | '】', _) => ']',
        ('～' | '˜', _) => '~',
        _ => return None,
    };
    dialect.op(looks_like).map(WarningKind::LookAlike)
}

#[cfg(test)]
mod tests {
    use super::WarningKind::*;
    use super::*;
    use crate::testing::program;

    fn kinds(dialect: Dialect, text: &str) -> Vec<WarningKind> {
        program(dialect, text).warnings().iter().map(|warning| warning.kind).collect()
    }

    #[test]
    fn each_kind_is_found() {
        use Dialect::{Boolfuck, Boop, Brainfuck};
        assert_eq!(
            kinds(Brainfuck, "++ [> + < ––] >…"),
            [EndlessLoop, LookAlike(Op::Decrement), LookAlike(Op::Write)]
        );
        assert_eq!(kinds(Brainfuck, "Say it once, and stop\n+."), [Punctuation(Op::Read)]);
        assert_eq!(kinds(Brainfuck, "+ a well-known trick"), [Punctuation(Op::Decrement)]);
        assert_eq!(kinds(Brainfuck, "+[>[-]<+-]"), [EndlessLoop]);
        assert_eq!(kinds(Boop, "😸 👈😽 😹"), [StrayEmoji, StrayEmoji]);
        assert_eq!(
            kinds(Boolfuck, "+>-;.\n+[++]"),
            [Foreign(Op::Increment), Foreign(Op::Write), EndlessLoop]
        );
    }

    #[test]
    fn punctuation_is_found_after_numbers_and_standing_apart() {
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
                assert_eq!(kinds(Dialect::Brainfuck, &text), [Punctuation(op)], "{text}");
            }
        }
    }

    /// The marked commands, in order. Any other kind of warning fails the test.
    fn punctuation(text: &str) -> String {
        let program = program(Dialect::Brainfuck, text);
        let marked = |warning: &Warning| {
            assert!(matches!(warning.kind, Punctuation(_)), "{warning:?} in {text}");
            program.source().slice(warning.span.clone())
        };
        program.warnings().iter().map(marked).collect()
    }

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
                assert_eq!(punctuation(&text), expected, "{text}");
                assert_eq!(punctuation(&text.replace('\n', "\r\n")), expected, "{text}");
            }
            assert_eq!(punctuation(&format!("[{header}]\n,+.")), "", "{header}");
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
                assert_eq!(punctuation(&text), expected, "{text}");
            }
        }
    }

    #[test]
    fn notes_below_a_program_that_prints_for_ever_are_left_alone() {
        assert_eq!(punctuation("+[[>]+[<]>.]\nSee example.org."), "");
        assert_eq!(punctuation("+[[>]+[<]>.] Done."), ".");
        assert_eq!(punctuation(",[[>]+[<]>.,]\nDone."), ".");
        assert_eq!(punctuation("+++[.-]\nDone."), ".");
    }

    #[test]
    fn a_loop_of_prose_is_a_comment_unless_its_cell_is_in_use() {
        for text in [
            "+>\n[a comment loop which the run skips]\n+.",
            "+>[Student, Sample\r\nsample@example.org\r\nDone.]+.",
            "+[>+<-]>.<[the counter is spent]",
            "+>+[>]>[somewhere on the right]",
        ] {
            assert_eq!(kinds(Dialect::Brainfuck, text), [], "{text}");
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
            assert_eq!(kinds(Dialect::Brainfuck, text), [EndlessLoop], "{text}");
        }
    }

    #[test]
    fn a_look_alike_is_found_before_a_comment() {
        for text in [",–––––  second number", "+– one", "+++ ––– three", "––> next", "+ –\r\n."]
        {
            assert_eq!(kinds(Dialect::Brainfuck, text), [LookAlike(Op::Decrement)], "{text}");
        }
    }

    #[test]
    fn the_habits_of_working_code_are_left_alone() {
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
            assert_eq!(kinds(Dialect::Brainfuck, text), [], "{text}");
        }
        assert_eq!(kinds(Dialect::Boolfuck, "+; Write a one-bit value."), []);
        assert_eq!(kinds(Dialect::Boop, "😸 a cat 🐱 says"), []);
    }
}
