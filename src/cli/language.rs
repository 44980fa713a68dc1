//! The language options: those that say how a program is parsed, and under which rules it runs.
//!
//! They can come from the command line, a link, a program's `#!` line (its *shebang*) or a saved
//! script, and are parsed with the same definitions in each case.

use clap::{Args, Command, FromArgMatches};

use super::values::{self, one_of};
use crate::console::wording::{CELL_WIDTHS, DIALECTS, END_OF_INPUT_MODES, TRANSLATION_TARGETS};
use crate::debugger::{DebuggeeOptions, ShebangOption};
use crate::lang::{
    AssertionMode, BangMode, BitOrder, CellWidth, Dialect, EndOfInput, HashMode, LoadOptions,
    Overflow, ReadExtent, RuleOptions, TapeEnds,
};
use crate::source::Encoding;

#[derive(Args, Clone)]
#[command(next_help_heading = "Language")]
pub struct LanguageArgs {
    /// The language [default: from the file's ending, else its content]
    #[arg(long, ignore_case = true, value_parser = one_of(DIALECTS))]
    pub dialect: Option<Dialect>,
    /// The source's encoding, where detection is wrong
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<Encoding>,
    /// The cell width [default: 8; 32 for Boop]
    #[arg(long, value_name = "BITS", value_parser = one_of(CELL_WIDTHS))]
    pub cell_bits: Option<CellWidth>,
    /// Fix the tape at cells 0 to N-1 [default: it grows; 30,000 for Boop]
    #[arg(long, value_name = "N", value_parser = values::cells)]
    pub tape_size: Option<u64>,
    /// Join the ends of that tape, so that the pointer goes round
    #[arg(long)]
    pub tape_wrap: bool,
    /// Make it a fault for a cell to wrap round
    #[arg(long)]
    pub no_wrap: bool,
    /// Fault when the tape grows past this [default: 64 MiB of cells; 256 Mi bits]
    #[arg(long, value_name = "CELLS", value_parser = values::cells)]
    pub tape_limit: Option<u64>,
    /// What a read gives at the end of input [default: zero]
    #[arg(long, value_name = "MODE", value_parser = one_of(END_OF_INPUT_MODES))]
    pub eof: Option<EndOfInput>,
    /// Boolfuck: which bit of a byte is read and written first [default: lsb]
    #[arg(long, value_name = "ORDER", value_parser = one_of(&BitOrder::KEYWORDS))]
    pub bit_order: Option<BitOrder>,
    /// The first ! outside any loop ends the program, and its input follows
    #[arg(long)]
    pub bang: bool,
    /// Treat ! as a comment, even in a program on standard input
    #[arg(long, conflicts_with = "bang")]
    pub no_bang: bool,
    /// Treat # as a comment
    #[arg(long)]
    pub no_hash: bool,
    /// Hold the run to the assertions in comments, such as @total=5
    #[arg(long)]
    pub assert: bool,
    /// Boop: each read takes a whole line, as the original interpreter does
    #[arg(long)]
    pub line_input: bool,
}

/// The options for opening a program. `translation` is the value of `--as`: the language that the
/// program is translated into before it runs.
pub fn debuggee_options(args: &LanguageArgs, translation: Option<Dialect>) -> DebuggeeOptions {
    let (load, rules) = load_and_rule_options(args);
    DebuggeeOptions { load, rules, translation, read_shebang: Some(parse_shebang) }
}

/// Splits the arguments into those for parsing and those for running. An option that was not given
/// is left unset, so that a `#!` line or a saved script can supply it.
fn load_and_rule_options(args: &LanguageArgs) -> (LoadOptions, RuleOptions) {
    let bang = if args.bang {
        Some(BangMode::StartsInput)
    } else if args.no_bang {
        Some(BangMode::Comment)
    } else {
        None
    };
    let load = LoadOptions {
        dialect: args.dialect,
        encoding: args.encoding,
        hash: if args.no_hash { HashMode::Comment } else { HashMode::Command },
        bang,
        assertions: args.assert.then_some(AssertionMode::Checked),
        ..LoadOptions::default()
    };
    let rules = RuleOptions {
        width: args.cell_bits,
        tape_size: args.tape_size,
        tape_ends: if args.tape_wrap { TapeEnds::Joined } else { TapeEnds::Apart },
        overflow: args.no_wrap.then_some(Overflow::Faults),
        tape_limit: args.tape_limit,
        end_of_input: args.eof,
        bit_order: args.bit_order,
        read_extent: if args.line_input { ReadExtent::WholeLine } else { ReadExtent::Value },
    };
    (load, rules)
}

/// Parses the options in a saved script's header. The error is the first option that is neither a
/// language option nor `--as`.
pub fn parse_saved_options(words: &[&str]) -> Result<DebuggeeOptions, String> {
    let mut saved = DebuggeeOptions::default();
    // Each chunk is one option, with its value if it has one.
    for option in words.chunk_by(|_, next| !next.starts_with("--")) {
        let not_understood = || option.join(" ");
        let parsed = match option {
            ["--as", name] => {
                let &(_, target) = TRANSLATION_TARGETS
                    .iter()
                    .find(|(word, _)| word == name)
                    .ok_or_else(not_understood)?;
                DebuggeeOptions { translation: Some(target), ..saved }
            }
            _ => {
                let (load, rules) = parse_option(option).ok_or_else(not_understood)?;
                DebuggeeOptions { load, rules, ..saved }
            }
        };
        // If an option is there twice, the first one counts.
        saved = saved.or(parsed);
    }
    Ok(saved)
}

/// A clap command that takes the language options and nothing else.
fn parser() -> Command {
    LanguageArgs::augment_args(Command::new("bfdbg").no_binary_name(true))
}

/// Parses one language option, such as `["--eof", "zero"]`. `None` if it is not understood.
fn parse_option(option: &[&str]) -> Option<(LoadOptions, RuleOptions)> {
    let matches = parser().try_get_matches_from(option).ok()?;
    let args = LanguageArgs::from_arg_matches(&matches).ok()?;
    Some(load_and_rule_options(&args))
}

/// Finds the language options that follow `bfdbg` on a `#!` line. Other options are ignored, so
/// that a program cannot have files opened or commands run.
fn parse_shebang(line: &str) -> Vec<ShebangOption> {
    // The name may follow a path, or be joined to the flag in `env -Sbfdbg`.
    let names_bfdbg = |word: &&str| {
        word.trim_end_matches(".exe").rsplit(['/', '\\', 'S']).next() == Some("bfdbg")
    };
    let unquoted = line.split_whitespace().map(|word| word.trim_matches(['"', '\'']));
    let mut words = unquoted.skip_while(|word| !names_bfdbg(word));
    let command = parser();
    let mut found = Vec::new();
    while let Some(word) = words.next() {
        let name = word.strip_prefix("--").and_then(|option| option.split('=').next());
        let Some(definition) = command.get_arguments().find(|arg| arg.get_long() == name) else {
            continue;
        };
        // The option's value, if it takes one, is after an `=` or is the next word.
        let mut option = vec![word];
        if definition.get_action().takes_values() && !word.contains('=') {
            option.extend(words.next());
        }
        found.push(ShebangOption { spelling: option.join(" "), meaning: parse_option(&option) });
    }
    found
}
