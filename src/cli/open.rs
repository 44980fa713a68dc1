//! From arguments to a program and its input.

use std::fs::File;
use std::io::{self, IsTerminal};
use std::path::Path;

use super::args::{LanguageArgs, RunningArgs};
use crate::debugger::{Feed, Subject};
use crate::lang::{Bang, Dialect, Hash, InputUnit, LoadOptions, RuleOptions, load};
use crate::source::{Diagnostic, SourceFile};
use crate::vm::{Input, InputDecoder, InputFormat};

pub struct Opened {
    pub subject: Subject,
    pub inline_input: Option<Vec<u8>>,
    pub notices: Vec<String>,
}

pub fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn program(
    path: &Path,
    args: &LanguageArgs,
    translation: Option<Dialect>,
) -> Result<Opened, Diagnostic> {
    let file = if is_standard_input(path) {
        SourceFile::read("<stdin>".to_owned(), io::stdin())?
    } else {
        SourceFile::open(path)?
    };
    let options = LoadOptions {
        dialect: args.dialect,
        encoding: args.encoding,
        hash: if args.no_hash { Hash::Comment } else { Hash::Command },
        bang: if args.bang || is_standard_input(path) { Bang::StartsInput } else { Bang::Comment },
    };
    let loaded = load(&file, options)?;
    let rule_options = RuleOptions {
        width: args.cell_bits,
        tape_size: args.tape_size,
        tape_limit: args.tape_limit,
        end_of_input: args.eof,
        input_unit: if args.line_input { InputUnit::WholeLine } else { InputUnit::Value },
    };
    Ok(Opened {
        subject: Subject::new(loaded.program, rule_options, translation)?,
        inline_input: loaded.inline_input,
        notices: loaded.notices.iter().map(|notice| format!("{}: {notice}", file.name)).collect(),
    })
}

/// What to do about input when none is given and standard input is a terminal.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keyboard {
    Read,
    /// Leave the input open, for the debugger to ask.
    Ask,
    Ignore,
}

/// The input that is there from the start, and where any more will come from.
pub fn input(
    path: &Path,
    opened: &Opened,
    args: &RunningArgs,
    keyboard: Keyboard,
) -> Result<(Input, Option<Feed>), Diagnostic> {
    let is_boolshit = opened.subject.program.dialect() == Dialect::Boolshit;
    let format = args.input_format.unwrap_or(if is_boolshit {
        InputFormat::Bits
    } else {
        InputFormat::Text
    });
    let decoder = InputDecoder::new(format, opened.subject.rules.io);
    let inline = opened.inline_input.as_deref().filter(|_| args.input_file.is_none());
    if let Some(bytes) = args.input.as_ref().map(|text| text.as_encoded_bytes()).or(inline) {
        return Ok((Input::complete(decoder.decode(bytes)?), None));
    }
    let is_piped = !is_standard_input(path) && !io::stdin().is_terminal();
    let mut feed = match (&args.input_file, keyboard) {
        (Some(file), _) if !is_standard_input(file) => Feed::new(open_input(file)?, decoder),
        _ if is_piped => Feed::new(io::stdin(), decoder),
        (_, Keyboard::Ask) if !is_boolshit => return Ok((Input::default(), None)),
        (_, Keyboard::Read) if !is_boolshit && !is_standard_input(path) => {
            Feed::new(io::stdin(), decoder)
        }
        _ => return Ok((Input::complete(Default::default()), None)),
    };
    let mut input = Input::default();
    // A file can be checked before anything runs; Boolshit needs all of its input at once.
    let is_small_file =
        |file: &Path| file.metadata().is_ok_and(|data| data.is_file() && data.len() < 1 << 24);
    if is_boolshit || args.input_file.as_deref().is_some_and(is_small_file) {
        feed.pull_all(&mut input)?;
        return Ok((input, None));
    }
    Ok((input, Some(feed)))
}

fn open_input(path: &Path) -> Result<File, Diagnostic> {
    let refusal = |why: String| {
        Diagnostic::new(format!("cannot read {}: {why}", path.display()))
            .help("check the name given to --input-file")
    };
    if path.is_dir() {
        return Err(refusal("it is a folder".to_owned()));
    }
    File::open(path).map_err(|error| refusal(error.to_string()))
}
