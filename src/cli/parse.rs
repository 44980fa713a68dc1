//! Parses the arguments, and mends what clap would get wrong about the first word.

use std::ffi::OsString;
use std::path::Path;

use clap::error::{ContextKind, ErrorKind};
use clap::{CommandFactory, Parser};

use super::args::Cli;
use crate::source::Diagnostic;

pub enum Unparsed {
    /// A mistake in clap's words, or the help that was asked for.
    Clap(clap::Error),
    Mistake(Diagnostic),
}

pub fn parse(args: &[OsString]) -> Result<Cli, Unparsed> {
    let error = match Cli::try_parse_from(args) {
        Err(error) if error.use_stderr() => error,
        parsed => return parsed.map_err(Unparsed::Clap),
    };
    let command = Cli::command();
    let names: Vec<&str> =
        command.get_subcommands().map(|subcommand| subcommand.get_name()).collect();
    let is_subcommand = |word: &OsString| names.iter().any(|name| word == name);
    if let Some(place @ 2..) = args.iter().position(is_subcommand) {
        let mut reordered = args.to_vec();
        reordered[1..=place].rotate_right(1);
        return Cli::try_parse_from(reordered).map_err(Unparsed::Clap);
    }
    let mistake = args.get(1).and_then(|word| mistyped_subcommand(word.to_str()?, &names));
    Err(mistake.or_else(|| second_file(&error)).map_or(Unparsed::Clap(error), Unparsed::Mistake))
}

/// Clap takes `bfdbg rnu a.b` for a file called rnu, and blames the second word.
fn mistyped_subcommand(word: &str, names: &[&str]) -> Option<Diagnostic> {
    let is_near = |name: &&&str| (1..=name.len() / 3).contains(&strsim::osa_distance(word, name));
    let meant = names.iter().find(is_near).filter(|_| !Path::new(word).exists())?;
    Some(
        Diagnostic::new(format!("`{word}` is neither a file nor a subcommand"))
            .help(format!("did you mean `{meant}`?")),
    )
}

/// Clap calls any word after the file a subcommand.
fn second_file(error: &clap::Error) -> Option<Diagnostic> {
    let word = error
        .get(ContextKind::InvalidSubcommand)
        .filter(|_| error.kind() == ErrorKind::ArgumentConflict)?;
    let mistake = Diagnostic::new(format!("did not expect `{word}`: bfdbg opens one program"));
    Some(mistake.help("give its input with --input or --input-file, and quote what has spaces"))
}
