//! A compiler's output with each long run written short, as `>×1200`.

use std::ops::Range;

use super::{Pc, Program};
use crate::source::{Offset, Source};

/// Nobody types a run as long as this, so a program with one was generated.
const LONGER_THAN_TYPED: u32 = 256;
/// In such a program, a run of this many or more is written short.
const SHORTEST_FOLD: u32 = 10;

#[derive(Debug)]
pub struct Abridged {
    /// It has the same lines as the program's own.
    pub source: Source,
    folds: Vec<Fold>,
}

/// A run that is written short.
#[derive(Clone, Debug)]
struct Fold {
    commands: Range<Pc>,
    original: Range<Offset>,
    short: Range<Offset>,
}

impl Program {
    /// `None` for a program that may have been typed.
    pub fn abridged(&self) -> Option<&Abridged> {
        let is_generated = || self.runs(Pc(0)..self.end()).any(|run| run.2 >= LONGER_THAN_TYPED);
        self.derived.abridged.get_or_init(|| is_generated().then(|| Abridged::of(self))).as_ref()
    }

    /// The run that a command is in, if that is written short.
    pub fn fold_of(&self, pc: Pc) -> Option<Range<Pc>> {
        let folds = &self.abridged()?.folds;
        let fold = folds.get(folds.partition_point(|fold| fold.commands.end <= pc))?;
        Some(fold.commands.clone()).filter(|commands| commands.contains(&pc))
    }

    /// The commands of a range without their comments, a run at a time if that is written short.
    pub fn spelled(&self, range: Range<Pc>) -> impl Iterator<Item = String> {
        self.runs(range).flat_map(move |(pc, _, length)| {
            let (text, times) = match length >= SHORTEST_FOLD && self.abridged().is_some() {
                true => (short_form(&self.spell(pc), length), 1),
                false => (self.spell(pc), length),
            };
            std::iter::repeat_n(text, times as usize)
        })
    }
}

fn short_form(command: &str, length: u32) -> String {
    format!("{command}×{length}")
}

impl Abridged {
    fn of(program: &Program) -> Self {
        let mut text = String::new();
        let mut folds = Vec::new();
        let mut copied = Offset(0);
        for commands in unbroken_runs(program) {
            let command = program.spell(commands.start);
            let length = commands.end.0 - commands.start.0;
            let start = program.offset(commands.start);
            text += program.source().slice(copied..start);
            copied = Offset(start.0 + length * command.len() as u32);
            let short_start = Offset::new(text.len());
            text += &short_form(&command, length);
            folds.push(Fold {
                commands,
                original: start..copied,
                short: short_start..Offset::new(text.len()),
            });
        }
        text += program.source().slice(copied..program.source().end());
        Self { source: Source::new("", text), folds }
    }

    /// Anywhere in a fold counts as its start.
    pub fn to_short(&self, original: Offset) -> Offset {
        match self.folds[..self.folds.partition_point(|fold| fold.original.start <= original)]
            .last()
        {
            Some(fold) if original < fold.original.end => fold.short.start,
            Some(fold) => Offset(fold.short.end.0 + (original.0 - fold.original.end.0)),
            None => original,
        }
    }

    /// Anywhere in a fold counts as its start.
    pub fn to_original(&self, short: Offset) -> Offset {
        match self.folds[..self.folds.partition_point(|fold| fold.short.start <= short)].last() {
            Some(fold) if short < fold.short.end => fold.original.start,
            Some(fold) => Offset(fold.original.end.0 + (short.0 - fold.short.end.0)),
            None => short,
        }
    }
}

/// The runs to write short. A comment or a line break ends one.
fn unbroken_runs(program: &Program) -> Vec<Range<Pc>> {
    let mut found = Vec::new();
    for (first, _, length) in
        program.runs(Pc(0)..program.end()).filter(|run| run.2 >= SHORTEST_FOLD)
    {
        let mut start = first;
        let bytes = program.spell(first).len() as u32;
        let offsets = &program.offsets[first.index()..][..length as usize];
        for piece in offsets.chunk_by(|one, next| next.0 - one.0 == bytes) {
            let end = Pc(start.0 + piece.len() as u32);
            found.extend((end.0 - start.0 >= SHORTEST_FOLD).then_some(start..end));
            start = end;
        }
    }
    found
}
