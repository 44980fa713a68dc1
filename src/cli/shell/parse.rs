//! Parses the command line.
//!
//! The first word can be a file or a subcommand, which makes some of clap's errors misleading. So
//! when clap fails, this tries what the user probably meant, or gives a better error.

use std::ffi::OsString;
use std::path::Path;

use clap::error::{ContextKind, ErrorKind};
use clap::{Arg, Command, CommandFactory, Parser};

use super::args::Cli;
use crate::source::Diagnostic;

/// Why a command line gave no arguments to act on.
pub enum ParseError {
    /// An error in clap's words, or the help or version that was asked for.
    Clap(clap::Error),
    /// An error that bfdbg explains better than clap does.
    Mistake(Diagnostic),
}

/// `args` starts with the program's own name, so the user's first word is at index 1.
pub fn parse(args: &[OsString]) -> Result<Cli, ParseError> {
    let error = match Cli::try_parse_from(args) {
        // Clap reports help as an error too, but only a real error is meant for standard error.
        Err(error) if error.use_stderr() => error,
        Err(help) if args.iter().any(|word| word == "-h") => {
            let brief_help = with_brief_help(Cli::command()).try_get_matches_from(args).err();
            return Err(ParseError::Clap(brief_help.unwrap_or(help)));
        }
        parsed => return parsed.map_err(ParseError::Clap),
    };
    // Before `test` was a subcommand, `bfdbg test` opened a file of that name. It still does.
    if args.get(1).is_some_and(|word| word == "test") && Path::new("test").is_file() {
        let mut as_file = args.to_vec();
        as_file[1] = Path::new(".").join("test").into();
        if let Ok(cli) = Cli::try_parse_from(as_file) {
            return Ok(cli);
        }
    }
    let command = Cli::command();
    let subcommand_names: Vec<&str> =
        command.get_subcommands().map(|subcommand| subcommand.get_name()).collect();
    let is_subcommand = |word: &OsString| subcommand_names.iter().any(|name| word == name);
    // A subcommand that comes after other arguments is moved to the front.
    if let Some(index @ 2..) = args.iter().position(is_subcommand) {
        let mut reordered = args.to_vec();
        reordered[1..=index].rotate_right(1);
        return Cli::try_parse_from(reordered).map_err(ParseError::Clap);
    }
    let mistake =
        args.get(1).and_then(|word| mistyped_subcommand_error(word.to_str()?, &subcommand_names));
    match mistake.or_else(|| second_file_error(&error)) {
        Some(mistake) => Err(ParseError::Mistake(mistake)),
        None => Err(ParseError::Clap(error)),
    }
}

/// The command with the help for `-h`, which shows only the options that a newcomer needs.
fn with_brief_help(command: Command) -> Command {
    const BASIC_OPTIONS: [&str; 13] = [
        "input",
        "input-file",
        "expect",
        "expect-file",
        "examples",
        "batch",
        "ex",
        "format",
        "diff",
        "stats",
        "to",
        "seed",
        "dialect",
    ];
    let shorten = |arg: Arg| {
        let is_hidden = arg.get_long().is_some_and(|name| !BASIC_OPTIONS.contains(&name));
        arg.help_heading(None).hide(is_hidden)
    };
    let command = command.mut_args(shorten).after_help("--help lists every option.");
    command.mut_subcommands(|subcommand| {
        let is_for_tools = ["dap", "completions", "man"].contains(&subcommand.get_name());
        with_brief_help(subcommand).hide(is_for_tools)
    })
}

/// An error if `word` is close to a subcommand's name, and is no file. Clap would take
/// `bfdbg rnu a.b` for a file called `rnu`, and blame the second word.
fn mistyped_subcommand_error(word: &str, subcommand_names: &[&str]) -> Option<Diagnostic> {
    // Up to a third of the name may be mistyped. The distance counts letters that are added,
    // dropped, changed or swapped.
    let is_near = |name: &&&str| (1..=name.len() / 3).contains(&strsim::osa_distance(word, name));
    let intended_name = subcommand_names.iter().find(is_near)?;
    if Path::new(word).exists() {
        return None;
    }
    Some(
        Diagnostic::new(format!("`{word}` is neither a file nor a subcommand"))
            .help(format!("did you mean `{intended_name}`?")),
    )
}

/// An error if a second word follows the file. Clap would call that word a subcommand.
fn second_file_error(error: &clap::Error) -> Option<Diagnostic> {
    if error.kind() != ErrorKind::ArgumentConflict {
        return None;
    }
    let word = error.get(ContextKind::InvalidSubcommand)?;
    let mistake = Diagnostic::new(format!("did not expect `{word}`: bfdbg opens one program"));
    Some(mistake.help("give its input with --input or --input-file, and quote what has spaces"))
}
