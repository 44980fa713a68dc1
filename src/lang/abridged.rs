//! A shorter text in which to show a generated program, with each long run written as `>×1200`.
//!
//! A *run* is a row of the same move or addition, and a *fold* is a run that is shown in that short
//! form. Programs that a person may have typed are never abridged.

use std::ops::Range;

use super::{Pc, Program};
use crate::source::{Offset, Source};

/// Nobody types a run as long as this, so a program with one was generated.
const GENERATED_RUN_LENGTH: u32 = 256;
/// In such a program, a run of this many commands or more is folded.
const SHORTEST_FOLD: u32 = 10;

/// The abridged text, and the map between its offsets and those of the program's source.
#[derive(Debug)]
pub struct Abridged {
    /// It has the same line numbers as the program's source.
    pub source: Source,
    folds: Vec<Fold>,
}

/// A run that is written short.
#[derive(Clone, Debug)]
struct Fold {
    commands: Range<Pc>,
    /// Where the run is in the program's source.
    original: Range<Offset>,
    /// Where its short form is in the abridged text.
    short: Range<Offset>,
}

impl Program {
    /// The abridged text, or `None` for a program that may have been typed.
    pub fn abridged(&self) -> Option<&Abridged> {
        let abridged = self.derived.abridged.get_or_init(|| {
            let is_generated =
                self.runs(Pc(0)..self.end()).any(|(_, _, length)| length >= GENERATED_RUN_LENGTH);
            is_generated.then(|| Abridged::new(self))
        });
        abridged.as_ref()
    }

    /// The commands of the fold that a command is in, if it is in one.
    pub fn fold_of(&self, pc: Pc) -> Option<Range<Pc>> {
        let folds = &self.abridged()?.folds;
        let fold = folds.get(folds.partition_point(|fold| fold.commands.end <= pc))?;
        fold.commands.contains(&pc).then(|| fold.commands.clone())
    }

    /// The text of a range of commands, without comments: an item for each command or folded run.
    pub fn spell_range(&self, range: Range<Pc>) -> impl Iterator<Item = String> {
        self.runs(range).flat_map(move |(pc, _, length)| {
            let (text, times) = if length >= SHORTEST_FOLD && self.abridged().is_some() {
                (short_form(&self.spell(pc), length), 1)
            } else {
                (self.spell(pc), length)
            };
            std::iter::repeat_n(text, times as usize)
        })
    }
}

fn short_form(command: &str, length: u32) -> String {
    format!("{command}×{length}")
}

impl Abridged {
    fn new(program: &Program) -> Self {
        let mut text = String::new();
        let mut folds = Vec::new();
        let mut copied_up_to = Offset(0);
        for commands in runs_to_fold(program) {
            let command = program.spell(commands.start);
            let length = commands.end.0 - commands.start.0;
            let start = program.offset(commands.start);
            text += program.source().slice(copied_up_to..start);
            copied_up_to = Offset(start.0 + length * command.len() as u32);
            let short_start = Offset::new(text.len());
            text += &short_form(&command, length);
            folds.push(Fold {
                commands,
                original: start..copied_up_to,
                short: short_start..Offset::new(text.len()),
            });
        }
        text += program.source().slice(copied_up_to..program.source().end());
        Self { source: Source::new("", text), folds }
    }

    /// Maps an offset in the source to the abridged text. Anywhere in a fold maps to its start.
    pub fn to_short(&self, original: Offset) -> Offset {
        let folds_begun = self.folds.partition_point(|fold| fold.original.start <= original);
        match self.folds[..folds_begun].last() {
            Some(fold) if original < fold.original.end => fold.short.start,
            Some(fold) => Offset(fold.short.end.0 + (original.0 - fold.original.end.0)),
            None => original,
        }
    }

    /// Maps an offset in the abridged text to the source. Anywhere in a fold maps to its start.
    pub fn to_original(&self, short: Offset) -> Offset {
        let folds_begun = self.folds.partition_point(|fold| fold.short.start <= short);
        match self.folds[..folds_begun].last() {
            Some(fold) if short < fold.short.end => fold.original.start,
            Some(fold) => Offset(fold.original.end.0 + (short.0 - fold.short.end.0)),
            None => short,
        }
    }
}

/// The runs that are long enough to fold. Here a comment or a line break ends a run.
fn runs_to_fold(program: &Program) -> Vec<Range<Pc>> {
    let mut found = Vec::new();
    for (first, _, length) in program.runs(Pc(0)..program.end()) {
        if length < SHORTEST_FOLD {
            continue;
        }
        let command_bytes = program.spell(first).len() as u32;
        let offsets = &program.offsets[first.index()..][..length as usize];
        let mut start = first;
        for adjacent in offsets.chunk_by(|offset, next| next.0 - offset.0 == command_bytes) {
            let end = Pc(start.0 + adjacent.len() as u32);
            if end.0 - start.0 >= SHORTEST_FOLD {
                found.push(start..end);
            }
            start = end;
        }
    }
    found
}
