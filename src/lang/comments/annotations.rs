//! `$total=1` names a cell. `@total` claims that the pointer is there, and `@total=5` its value too.

use std::collections::HashMap;
use std::ops::Range;

use crate::lang::{Assertions, CellIndex, Pc, Program};
use crate::source::Offset;

const LONGEST_NAME: usize = 40;
/// BFBASIC puts this anywhere, even within a name.
const BFBASIC_LINE_BREAK: &str = "\n           ";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CellName {
    pub name: String,
    pub cell: CellIndex,
    pub span: Range<Offset>,
}

/// What must be so whenever `pc` is the next command.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Assertion {
    pub pc: Pc,
    pub cell: CellIndex,
    pub value: Option<u32>,
    start: Offset,
    end: Offset,
}

/// A name that is given to a second cell.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NameClash {
    pub first: CellName,
    pub second: CellName,
}

#[derive(Debug, Default)]
pub struct Annotations {
    /// Each name once, with the cell that it was given first.
    names: Vec<CellName>,
    clash: Option<NameClash>,
    assertions: Vec<Assertion>,
    /// Where all of them stand, in order.
    pub spans: Vec<Range<Offset>>,
}

impl Assertion {
    pub fn span(&self) -> Range<Offset> {
        self.start..self.end
    }
}

impl Program {
    pub fn cell_names(&self) -> &[CellName] {
        &self.annotations().names
    }

    pub fn name_clash(&self) -> Option<&NameClash> {
        self.annotations().clash.as_ref()
    }

    /// Whether or not they count.
    pub fn written_assertions(&self) -> &[Assertion] {
        &self.annotations().assertions
    }

    /// Those that a run is held to, in order.
    pub fn assertions(&self) -> &[Assertion] {
        match self.syntax.assertions {
            Assertions::Checked => self.written_assertions(),
            Assertions::Ignored => &[],
        }
    }

    pub fn assertions_at(&self, pc: Pc) -> &[Assertion] {
        let all = self.assertions();
        &all[all.partition_point(|own| own.pc < pc)..all.partition_point(|own| own.pc <= pc)]
    }

    pub(in crate::lang) fn annotations(&self) -> &Annotations {
        self.derived.annotations.get_or_init(|| Annotations::of(self))
    }
}

impl Annotations {
    fn of(program: &Program) -> Self {
        let (mut found, mut known) = (Self::default(), HashMap::<String, usize>::new());
        for name in marked_by(b'$', program).filter_map(|at| read_name(at, program)) {
            found.spans.push(name.span.clone());
            match known.get(&name.name).map(|&index| &found.names[index]) {
                Some(first) if first.cell == name.cell => {}
                Some(first) => {
                    found.clash.get_or_insert(NameClash { first: first.clone(), second: name });
                }
                None => {
                    known.insert(name.name.clone(), found.names.len());
                    found.names.push(name);
                }
            }
        }
        let cell_named = |name: &str| known.get(name).map(|&index| found.names[index].cell);
        let assertions: Vec<Assertion> = marked_by(b'@', program)
            .filter_map(|at| read_assertion(at, program, cell_named))
            .collect();
        found.spans.extend(assertions.iter().map(Assertion::span));
        found.spans.sort_by_key(|span| span.start);
        Self { assertions, ..found }
    }
}

fn marked_by(sign: u8, program: &Program) -> impl Iterator<Item = usize> {
    let code = program.code_span();
    memchr::memchr_iter(sign, program.source().slice(code.clone()).as_bytes())
        .map(move |at| code.start.index() + at)
}

fn read_name(at: usize, program: &Program) -> Option<CellName> {
    let text = program.source().text();
    let (name, rest) = split_word(&text[at + 1..]);
    let is_name = name.starts_with(|first: char| !first.is_ascii_digit())
        && name.chars().count() <= LONGEST_NAME;
    let (cell, rest) = read_cell(rest.strip_prefix('=').filter(|_| is_name)?, program)?;
    let span = Offset::new(at)..Offset::new(text.len() - rest.len());
    Some(CellName { name: name.to_owned(), cell, span })
}

fn read_assertion(
    at: usize,
    program: &Program,
    cell_named: impl Fn(&str) -> Option<CellIndex>,
) -> Option<Assertion> {
    let text = program.source().text();
    let (word, rest) = split_word(&text[at + 1..]);
    let broken = rest.strip_prefix(BFBASIC_LINE_BREAK).map(split_word);
    let joined = broken
        .filter(|(tail, _)| !tail.is_empty())
        .and_then(|(tail, rest)| Some((cell_named(&format!("{word}{tail}"))?, rest)));
    let is_address = text[..at].ends_with(char::is_alphabetic);
    let numbered = || {
        read_cell(&text[at + 1..], program)
            .filter(|_| !is_address && !is_elvm_line_number(&text[..at]))
    };
    let (cell, rest) = joined.or(cell_named(word).zip(Some(rest))).or_else(numbered)?;
    let after_equals = rest.trim_start_matches(' ').strip_prefix('=');
    let (value, rest) = match after_equals.and_then(|own| read_number(own.trim_start_matches(' ')))
    {
        Some((value, rest)) => (Some(value), rest),
        None => (None, rest),
    };
    let start = Offset::new(at);
    let end = Offset::new(text.len() - rest.len());
    Some(Assertion { pc: program.command_from(start), cell, value, start, end })
}

/// ELVM ends a statement with its line in the source, as in `mov D SP pc=1 @3`.
fn is_elvm_line_number(before: &str) -> bool {
    let without_digits = |text| str::trim_end_matches(text, |own: char| own.is_ascii_digit());
    before.strip_suffix(' ').is_some_and(|text| without_digits(text).ends_with(" pc="))
}

/// It may be negative where `-` is no command.
fn read_cell<'a>(text: &'a str, program: &Program) -> Option<(CellIndex, &'a str)> {
    let unsigned = text.strip_prefix('-').filter(|_| !program.dialect().is_significant('-'));
    let (number, rest) = read_number(unsigned.unwrap_or(text))?;
    let sign = if unsigned.is_some() { -1 } else { 1 };
    Some((CellIndex(sign * i64::from(number)), rest))
}

/// One that is too large for any cell counts as the largest.
fn read_number(text: &str) -> Option<(u32, &str)> {
    let (word, rest) = split_word(text);
    let (digits, radix) = word.strip_prefix("0x").map_or((word, 10), |digits| (digits, 16));
    let is_number = !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix));
    is_number.then(|| (u32::from_str_radix(digits, radix).unwrap_or(u32::MAX), rest))
}

fn split_word(text: &str) -> (&str, &str) {
    let is_end = |symbol: char| !symbol.is_alphanumeric() && symbol != '_';
    text.split_at(text.find(is_end).unwrap_or(text.len()))
}
