//! The texts that the editor shows: the program's file and, under `--as`, its translation.
//!
//! (`--as` translates a program into another language, and runs that.) The protocol calls such a
//! text a *source*. It names one by its path or, if it is in no file, by a number called a *source
//! reference*.

use std::path::Path;

use serde_json::{Value, json};

use super::arguments;
use super::paths::is_same_file;
use crate::debugger::Debugger;
use crate::lang::{Pc, Program};
use crate::source::Offset;

/// The source reference of the translation.
const TRANSLATION_REFERENCE: u64 = 1;

/// A text that the editor can show and put breakpoints in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Document {
    File,
    /// What runs under `--as`. It is in no file.
    Translation,
}

impl Document {
    /// The document whose commands are being run.
    pub fn being_run(debugger: &Debugger) -> Self {
        // There is an original only if the program has been translated.
        if debugger.original().is_some() { Self::Translation } else { Self::File }
    }

    /// The document that the editor means by `source`. `None` if it is some other file.
    pub fn from_source(
        source: &arguments::Source,
        file: &Path,
        debugger: &Debugger,
    ) -> Option<Self> {
        match (source.source_reference, &source.path) {
            (Some(TRANSLATION_REFERENCE), _) => Some(Self::being_run(debugger)),
            (_, Some(path)) if is_same_file(path, file) => Some(Self::File),
            _ => None,
        }
    }

    pub fn program(self, debugger: &Debugger) -> &Program {
        match self {
            Self::File => debugger.untranslated_program(),
            Self::Translation => debugger.program(),
        }
    }

    /// Maps a command of this document to the running program. Under `--as`, a command of the
    /// file maps to the first command of its translation.
    pub fn to_running_pc(self, pc: Pc, debugger: &Debugger) -> Pc {
        match debugger.original() {
            Some(original) if self == Self::File => original.translation.expansion_start(pc),
            _ => pc,
        }
    }

    /// The document as a source, in the protocol's form.
    pub fn describe(self, file: &Path, debugger: &Debugger) -> Value {
        let name = file.file_name().unwrap_or_default().to_string_lossy();
        match self {
            Self::File => json!({ "name": name, "path": file.to_string_lossy() }),
            Self::Translation => {
                let extension = debugger.program().dialect().extension();
                json!({ "name": format!("{name}.{extension}"), "sourceReference": TRANSLATION_REFERENCE })
            }
        }
    }
}

/// Whether two sources are the same text.
pub fn is_same_source(first: &arguments::Source, second: &arguments::Source) -> bool {
    // Paths are compared only if neither source has a reference. A reference of 0 stands for none.
    let first_reference = first.source_reference.unwrap_or(0);
    let second_reference = second.source_reference.unwrap_or(0);
    if first_reference == 0
        && second_reference == 0
        && let (Some(first_path), Some(second_path)) = (&first.path, &second.path)
    {
        return is_same_file(first_path, second_path);
    }
    first_reference == second_reference
}

/// The command that an offset is in, or else the next one.
pub fn command_at(program: &Program, offset: Offset) -> Pc {
    let next = program.command_at_or_after(offset);
    next.previous().filter(|&pc| program.span(pc).end > offset).unwrap_or(next)
}

/// The fields of two JSON objects together. If `second` is null, this is just `first`.
pub fn merge_objects(mut first: Value, second: Value) -> Value {
    if let (Value::Object(fields), Value::Object(more)) = (&mut first, second) {
        fields.extend(more);
    }
    first
}
