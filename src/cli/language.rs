//! The language options, from the command line or from a program's `#!` line.

use clap::{Args, Command, FromArgMatches};

use super::args::LanguageArgs;
use crate::debugger::ShebangOption;
use crate::lang::{Bang, Hash, InputUnit, LoadOptions, Overflow, RuleOptions, TapeEnds};

pub fn options(args: &LanguageArgs) -> (LoadOptions, RuleOptions) {
    let load = LoadOptions {
        dialect: args.dialect,
        encoding: args.encoding,
        hash: if args.no_hash { Hash::Comment } else { Hash::Command },
        bang: args.bang.then_some(Bang::StartsInput).or(args.no_bang.then_some(Bang::Comment)),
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
        input_unit: if args.line_input { InputUnit::WholeLine } else { InputUnit::Value },
    };
    (load, rules)
}

/// Only language options are looked for, so a program cannot have files opened or commands run.
pub fn read_shebang(line: &str) -> Vec<ShebangOption> {
    let calls_bfdbg = |word: &&str| {
        word.trim_end_matches(".exe").rsplit(['/', '\\', 'S']).next() == Some("bfdbg")
    };
    let unquoted = line.split_whitespace().map(|word| word.trim_matches(['"', '\'']));
    let mut words = unquoted.skip_while(|word| !calls_bfdbg(word));
    let (command, mut found) =
        (LanguageArgs::augment_args(Command::new("bfdbg").no_binary_name(true)), Vec::new());
    while let Some(word) = words.next() {
        let name = word.strip_prefix("--").and_then(|option| option.split('=').next());
        let Some(known) = command.get_arguments().find(|arg| arg.get_long() == name) else {
            continue;
        };
        let value =
            (known.get_action().takes_values() && !word.contains('=')).then(|| words.next());
        let option: Vec<&str> = std::iter::once(word).chain(value.flatten()).collect();
        let args = command
            .clone()
            .try_get_matches_from(&option)
            .and_then(|matches| LanguageArgs::from_arg_matches(&matches));
        found.push(ShebangOption {
            written: option.join(" "),
            meaning: args.ok().as_ref().map(options),
        });
    }
    found
}
