//! Finds likely mistakes without running a program: comments that were meant as commands, commands
//! that were meant as comments, and loops that can never end.
//!
//! A *look-alike* is a character that resembles a command but is a comment, such as the dash in
//! `[>+<–]`. *Punctuation* is the reverse, such as the comma in `Say it once, and stop`, which
//! reads input. A warning has to be rare on working code, so each rule asks for strong evidence.
//!
//! A *comment loop* is a pair of brackets round a comment, at a place where the cell is zero, so
//! that the run skips it. In Boop, the commands are emoji of cats and a hand, 👉.

mod comment_loops;
mod marks;
mod prose;
mod variants;

use std::collections::BTreeMap;
use std::ops::Range;

use self::prose::Prose;
pub use self::variants::UnsupportedVariant;
use super::{CellWidth, Dialect, Op, Pc, Program};
use crate::source::{Offset, Source};

/// Further warnings are dropped, as nobody would read them.
const MOST_WARNINGS: usize = 1_000;
/// A loop with more commands is not checked for being endless, so that deeply nested loops take no
/// longer than flat ones.
const LONGEST_LOOP: u32 = 200;
/// How far to look along a line, in characters, for a look-alike's neighbour or the end of its
/// word.
const NEIGHBOUR_DISTANCE: usize = 80;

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
    /// A comment in Boolfuck that is a command in Brainfuck. It holds the command that was probably
    /// meant.
    BrainfuckCommand(Op),
    /// A command that is part of a comment.
    Punctuation(Op),
    /// A loop that can never end once it is entered.
    EndlessLoop,
    /// The first sign that the whole program is in a variant of Brainfuck that bfdbg does not run,
    /// such as Ook!.
    UnsupportedVariant(UnsupportedVariant),
}

impl Program {
    /// The program's warnings, in the order of the text.
    pub fn warnings(&self) -> &[Warning] {
        self.derived.warnings.get_or_init(|| {
            // Read as plain Brainfuck the program is nonsense, so other warnings would be too.
            if let Some(warning) = self.unsupported_variant() {
                return vec![warning];
            }
            let about_comments = self.comment_warnings().take(MOST_WARNINGS);
            let mut all: Vec<Warning> =
                about_comments.chain(self.command_warnings().take(MOST_WARNINGS)).collect();
            all.sort_by_key(|warning| warning.span.start);
            all.truncate(MOST_WARNINGS);
            all
        })
    }

    /// Whether the command at an offset has a warning that it is a comment's punctuation.
    pub fn is_punctuation(&self, offset: Offset) -> bool {
        let warnings = self.warnings();
        let found = warnings.binary_search_by_key(&offset, |warning| warning.span.start);
        found.is_ok_and(|index| matches!(warnings[index].kind, WarningKind::Punctuation(_)))
    }

    /// Whether the command at an offset may be a comment's punctuation, on less evidence than a
    /// warning needs.
    pub fn may_be_punctuation(&self, offset: Offset) -> bool {
        is_amid_prose(self.source(), offset) || self.is_punctuation(offset)
    }

    /// The warnings about characters that are comments, but stand where a command would.
    fn comment_warnings(&self) -> impl Iterator<Item = Warning> {
        let text = &self.source().text()[..self.code_end().index()];
        let dialect = self.dialect();
        let start = self.code_span().start.index();
        text[start..].char_indices().filter_map(move |(index, symbol)| {
            let kind = potential_warning(symbol, dialect)?;
            let from = start + index;
            let to = from + symbol.len_utf8();
            // A row of the same character gets one warning, at its start.
            if text[..from].ends_with(symbol) {
                return None;
            }
            let left = neighbour(text[..from].chars().rev(), dialect);
            let right = neighbour(text[to..].chars(), dialect);
            let is_command = |symbol| dialect.is_command_symbol(symbol);
            let is_amid_commands = (left.is_some() || right.is_some())
                && left.is_none_or(is_command)
                && right.is_none_or(is_command);
            let is_last_of_code = matches!(kind, WarningKind::LookAlike(_))
                && left.is_none_or(is_command)
                && is_written_as_code(&text[..from], &text[from..], dialect);
            (is_amid_commands || is_last_of_code)
                .then(|| Warning { span: Offset::new(from)..Offset::new(to), kind })
        })
    }

    /// The warnings about endless loops, and about commands that are punctuation.
    fn command_warnings(&self) -> impl Iterator<Item = Warning> {
        let prose = Prose::new(self);
        let end = self.end_of_generator(&prose).unwrap_or(self.code_end());
        let commands = self.reachable_commands().take_while(move |&(pc, _)| self.offset(pc) < end);
        commands.filter_map(move |(pc, op)| {
            let kind = if op.opens_loop() && self.is_endless_loop(pc) {
                WarningKind::EndlessLoop
            } else if prose.is_punctuation(self.offset(pc)) {
                WarningKind::Punctuation(op)
            } else {
                return None;
            };
            Some(Warning { span: self.span(pc), kind })
        })
    }

    /// The commands, without the loops that are never entered. Such a loop is the usual way to
    /// write a long comment, so its punctuation does no harm.
    fn reachable_commands(&self) -> impl Iterator<Item = (Pc, Op)> {
        let mut next = Pc(0);
        let mut is_tape_all_zero = true;
        let mut is_cell_known_zero = true;
        std::iter::from_fn(move || {
            while self.op(next)? == Op::Open
                && (is_tape_all_zero || is_cell_known_zero || self.is_comment_loop(next))
            {
                next = self.matching_bracket(next)?.next();
            }
            let op = self.op(next)?;
            is_tape_all_zero &= !op.stores_to_cell() && !op.is_bracket();
            is_cell_known_zero = op == Op::Close;
            let pc = next;
            next = pc.next();
            Some((pc, op))
        })
    }

    /// The end of the last line of code, if the program seems to be a *generator*: one that prints
    /// a sequence for ever. A generator reads nothing, and ends with a printing loop whose turns
    /// may move the pointer by varying amounts. Its author may put notes below the code, where no
    /// run gets to them.
    fn end_of_generator(&self, prose: &Prose) -> Option<Offset> {
        let code = Pc(0).up_to(self.end()).filter(|&pc| !prose.is_punctuation(self.offset(pc)));
        let last = code.clone().next_back()?;
        if self.op(last)? != Op::Close {
            return None;
        }
        let id = self.loop_of_bracket(last);
        let prints = self
            .loop_by_id(id)
            .body_start()
            .up_to(last)
            .any(|pc| self.ops()[pc.index()].writes_output());
        let is_generator = prints
            && self.shift_per_turn(id).is_none()
            && !code.clone().any(|pc| self.ops()[pc.index()].reads_input());
        is_generator.then(|| self.source().line(self.position(last).line).end)
    }

    /// Whether the loop that opens here is sure to be endless once it is entered: every turn ends
    /// on the cell where it began, and leaves that cell unchanged.
    fn is_endless_loop(&self, open: Pc) -> bool {
        let id = self.loop_of_bracket(open);
        let the_loop = self.loop_by_id(id);
        // A Boolshit program is meant to run for ever.
        if self.dialect() == Dialect::Boolshit
            || the_loop.length() > LONGEST_LOOP
            || self.shift_per_turn(id) != Some(0)
        {
            return false;
        }
        let mut pointer = 0;
        // What one turn adds to each cell, not counting inner loops.
        let mut sums_by_cell = BTreeMap::new();
        for pc in the_loop.body_start().up_to(the_loop.close) {
            match self.ops()[pc.index()] {
                Op::Right => pointer += 1,
                Op::Left => pointer -= 1,
                op @ (Op::Increment | Op::Decrement) if self.innermost_loop(pc) == Some(id) => {
                    // Applied to 0, the command gives 1 or -1.
                    *sums_by_cell.entry(pointer).or_insert(0) += op.exact_result(0);
                }
                // A read, a doubling, a halving or an inner loop may change the tested cell by any
                // amount.
                op if op.stores_to_cell() && pointer == 0 => return false,
                _ => {}
            }
        }
        let sum_on_tested_cell = sums_by_cell.get(&0).copied().unwrap_or(0);
        // An even number of flips leaves a one-bit cell as it was.
        sum_on_tested_cell == 0
            || (sum_on_tested_cell % 2 == 0 && self.dialect().defaults().width == CellWidth::One)
    }
}

/// Whether the character at an offset reads as punctuation: it ends a word, or joins two.
fn is_amid_prose(source: &Source, offset: Offset) -> bool {
    let (before, rest) = source.text().split_at(offset.index());
    let Some(after) = rest.strip_prefix(['.', ',', ';', '-', '+', '<', '>']) else {
        return false;
    };
    let ends_word = |text: &str| text.ends_with(char::is_alphanumeric);
    let is_attached = ends_word(before)
        && after.chars().next().is_none_or(|next| next.is_whitespace() || next.is_alphanumeric());
    let is_between_words = before.strip_suffix(' ').is_some_and(ends_word)
        && after.strip_prefix(' ').is_some_and(|word| word.starts_with(char::is_alphanumeric));
    is_attached || is_between_words
}

/// Whether the look-alike that starts `rest` was meant as code, even if a comment follows it. Its
/// word must have only commands and look-alikes. It must also have a command other than `[`, `]` or
/// `#`, as `,–` does, or be a row of dashes after a command, which no sentence would have.
fn is_written_as_code(before: &str, rest: &str, dialect: Dialect) -> bool {
    let is_in_word = |symbol: &char| !symbol.is_whitespace();
    let word_start = before.chars().rev().take(NEIGHBOUR_DISTANCE).take_while(is_in_word);
    let word = word_start.chain(rest.chars().take(NEIGHBOUR_DISTANCE).take_while(is_in_word));
    let is_command = |symbol| dialect.is_command_symbol(symbol);
    let is_row_of_dashes = before.trim_end_matches(' ').ends_with(is_command)
        && (rest.starts_with("––") || rest.starts_with("−−"));
    // A bracket may be that of a comment loop, as in `[… and so on]`.
    let has_command = word.clone().any(|symbol| is_command(symbol) && !"[]#".contains(symbol));
    (has_command || is_row_of_dashes)
        && word
            .clone()
            .all(|symbol| is_command(symbol) || potential_warning(symbol, dialect).is_some())
}

/// The first of these characters that is neither a space nor a look-alike. `None` if the line ends
/// first, or there is none nearby.
fn neighbour(symbols: impl Iterator<Item = char>, dialect: Dialect) -> Option<char> {
    // U+A0 is a no-break space, and U+FE0F is an invisible mark that follows some emoji.
    let is_filler = |symbol| {
        " \t\u{a0}\u{fe0f}".contains(symbol) || potential_warning(symbol, dialect).is_some()
    };
    symbols
        .take(NEIGHBOUR_DISTANCE)
        .find(|&symbol| !is_filler(symbol))
        .filter(|&symbol| !"\r\n".contains(symbol))
}

/// The warning that a comment character would get if it stood among commands, if any.
fn potential_warning(symbol: char, dialect: Dialect) -> Option<WarningKind> {
    if symbol.is_ascii() {
        return match (symbol, dialect) {
            ('-', Dialect::Boolfuck) => Some(WarningKind::BrainfuckCommand(Op::Increment)),
            ('.', Dialect::Boolfuck) => Some(WarningKind::BrainfuckCommand(Op::Write)),
            _ => None,
        };
    }
    if dialect.is_command_symbol(symbol) {
        return None;
    }
    if dialect == Dialect::Boop {
        let is_cat = matches!(symbol, '😸'..='🙀' | '🐱' | '🐈');
        let is_hand = matches!(symbol, '👆'..='👍' | '☝' | '☞' | '🫵');
        return (is_cat || is_hand).then_some(WarningKind::StrayEmoji);
    }
    let looks_like = match symbol {
        '–' | '—' | '−' | '‑' | '－' => '-',
        '…' | '．' | '。' => '.',
        '＋' => '+',
        '，' => ',',
        '；' => ';',
        '«' | '＜' | '←' => '<',
        '»' | '＞' | '→' => '>',
        '［' | '【' => '[',
        '］' | '】' => ']',
        '～' | '˜' => '~',
        _ => return None,
    };
    dialect.op(looks_like).map(WarningKind::LookAlike)
}

#[cfg(test)]
mod tests;
