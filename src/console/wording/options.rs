//! Settings as the words of a command line.

use std::path::{Path, is_separator};

use crate::console::script::Script;
use crate::debugger::{Debuggee, DebuggeeOptions};
use crate::lang::{
    Assertions, Bang, Dialect, EndOfInput, Hash, InputUnit, Overflow, RuleOptions, Rules, TapeEnds,
    TapeShape,
};
use crate::source::{Diagnostic, visible};

/// The options that give a language these cells, this tape and this end of input.
pub fn options_for(rules: &Rules, dialect: Dialect) -> Vec<String> {
    let defaults = dialect.defaults();
    rule_options(RuleOptions {
        width: Some(rules.width).filter(|&width| width != defaults.width),
        overflow: Some(rules.overflow),
        tape_size: rules.tape.size().filter(|_| rules.tape != defaults.tape),
        tape_ends: match rules.tape {
            TapeShape::Ring(_) => TapeEnds::Joined,
            _ => TapeEnds::Apart,
        },
        end_of_input: Some(rules.end_of_input).filter(|&mode| mode != defaults.end_of_input),
        ..RuleOptions::default()
    })
}

/// The options that make this debuggee of its text again, even if that was never in a file.
pub fn options_given(debuggee: &Debuggee) -> Vec<String> {
    let DebuggeeOptions { load, rules, translation, .. } = debuggee.options;
    let program = debuggee.as_in_file().0;
    let has_ending = Path::new(program.source().name()).extension().is_some();
    let dialect = load.dialect.or((!has_ending).then_some(program.dialect()));
    let has_inline_input = program.code_end() < program.source().end();
    let reading = [
        dialect.map(|dialect| format!("--dialect {}", dialect.keyword())),
        load.encoding.map(|encoding| format!("--encoding {encoding}")),
        (load.hash == Hash::Comment).then(|| "--no-hash".to_owned()),
        (has_inline_input || load.bang == Some(Bang::StartsInput)).then(|| "--bang".to_owned()),
        (load.assertions == Some(Assertions::Checked)).then(|| "--assert".to_owned()),
        (load.bang == Some(Bang::Comment)).then(|| "--no-bang".to_owned()),
    ];
    let order = rules.bit_order.map(|order| format!("--bit-order {}", order.word()));
    let translation = translation.map(|target| format!("--as {}", target.keyword()));
    reading
        .into_iter()
        .flatten()
        .chain(rule_options(rules))
        .chain(order)
        .chain(translation)
        .collect()
}

fn rule_options(rules: RuleOptions) -> Vec<String> {
    let options = [
        rules.width.map(|width| format!("--cell-bits {}", width.bits())),
        (rules.overflow == Some(Overflow::Faults)).then(|| "--no-wrap".to_owned()),
        rules.tape_size.map(|size| format!("--tape-size {size}")),
        (rules.tape_ends == TapeEnds::Joined).then(|| "--tape-wrap".to_owned()),
        rules.tape_limit.map(|limit| format!("--tape-limit {limit}")),
        rules.end_of_input.map(|mode| format!("--eof {}", end_of_input(mode))),
        (rules.input_unit == InputUnit::WholeLine).then(|| "--line-input".to_owned()),
    ];
    options.into_iter().flatten().collect()
}

pub fn end_of_input(mode: EndOfInput) -> &'static str {
    match mode {
        EndOfInput::Zero => "zero",
        EndOfInput::Unchanged => "unchanged",
        EndOfInput::MinusOne => "minus-one",
        EndOfInput::Error => "error",
    }
}

pub fn saved_under(script: &Script) -> Option<String> {
    let options = script.saved_options().join(" ");
    (!options.is_empty()).then(|| format!("{} was saved under {options}", script.name()))
}

/// The language and the rules are those of the script's options that decide the size of the tape.
pub fn saved_tape_too_large(
    script: &Script,
    most_gib: u64,
    dialect: Option<Dialect>,
    rules: RuleOptions,
) -> Diagnostic {
    let dialect = dialect.map(|dialect| format!("--dialect {}", dialect.keyword()));
    let options = dialect.into_iter().chain(rule_options(rules)).collect::<Vec<_>>().join(" ");
    Diagnostic::new(format!(
        "{} would let the tape take more than {most_gib} GiB of memory",
        script.name()
    ))
    .help(format!("to allow that, add `{options}` to the command line"))
}

/// A file's name on one line, as it can be pasted into a shell.
pub fn shell_word(name: &str) -> String {
    let name = if name.starts_with('-') { format!("./{name}") } else { name.to_owned() };
    let is_plain =
        |symbol: char| symbol.is_alphanumeric() || is_separator(symbol) || "._-:".contains(symbol);
    // On Windows, the shell is taken to be PowerShell.
    let inner_quote = if cfg!(windows) { "''" } else { r"'\''" };
    match name.chars().all(is_plain) {
        true => name,
        false => format!("'{}'", visible(&name).replace('\'', inner_quote)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::console::script::{Version, first_lines};

    #[test]
    fn a_name_is_quoted_only_if_it_must_be_and_as_the_systems_shell_does() {
        let (path, quoted) = match cfg!(windows) {
            true => (r"C:\class\a.b", "'Al''s --x.b'"),
            false => ("/class/a:1.b", r"'Al'\''s --x.b'"),
        };
        assert_eq!([path, "-a.b", "Al's --x.b"].map(shell_word), [path, "./-a.b", quoted]);
        let header = first_lines(Version::Two, quoted, &["--no-wrap".to_owned()]).join("\n");
        assert_eq!(Script::new("saved", &header).saved_options(), ["--no-wrap"]);
    }
}
