//! Writes settings as command-line options, for saved scripts, links and hints.
//!
//! The tables here spell the values of the language options, for parsing the command line. The
//! *rules* are the settings that a program runs under, such as its cell width. A `RuleOptions` has
//! only those that were asked for. A *debuggee* is a loaded program with its settings.

use std::path::{Path, is_separator};

use crate::console::script::Script;
use crate::debugger::{Debuggee, DebuggeeOptions};
use crate::lang::{
    AssertionMode, BangMode, CellWidth, Dialect, EndOfInput, HashMode, Overflow, ReadExtent,
    RuleOptions, Rules, TapeEnds, TapeShape,
};
use crate::source::{Diagnostic, printable};

/// The values of `--dialect`.
pub const DIALECTS: &[(&str, Dialect)] = &[
    ("brainfuck", Dialect::Brainfuck),
    ("boolfuck", Dialect::Boolfuck),
    ("boolshit", Dialect::Boolshit),
    ("boop", Dialect::Boop),
];

/// The values of `--as`.
pub const TRANSLATION_TARGETS: &[(&str, Dialect)] =
    &[("boolfuck", Dialect::Boolfuck), ("boop", Dialect::Boop)];

/// The values of `--cell-bits`.
pub const CELL_WIDTHS: &[(&str, CellWidth)] =
    &[("8", CellWidth::Eight), ("16", CellWidth::Sixteen), ("32", CellWidth::ThirtyTwo)];

/// The values of `--eof`.
pub const END_OF_INPUT_MODES: &[(&str, EndOfInput)] = &[
    (eof_value(EndOfInput::Zero), EndOfInput::Zero),
    (eof_value(EndOfInput::Unchanged), EndOfInput::Unchanged),
    (eof_value(EndOfInput::MinusOne), EndOfInput::MinusOne),
    (eof_value(EndOfInput::Error), EndOfInput::Error),
];

/// The value of `--eof` that chooses this mode.
pub const fn eof_value(mode: EndOfInput) -> &'static str {
    match mode {
        EndOfInput::Zero => "zero",
        EndOfInput::Unchanged => "unchanged",
        EndOfInput::MinusOne => "minus-one",
        EndOfInput::Error => "error",
    }
}

fn dialect_option(dialect: Dialect) -> String {
    format!("--dialect {}", dialect.keyword())
}

/// The options that give a language the cells, the tape and the end of input of `rules`. Whatever
/// is the language's default is left out.
pub fn options_for_rules(rules: &Rules, dialect: Dialect) -> Vec<String> {
    let defaults = dialect.defaults();
    let mut changed = RuleOptions { overflow: Some(rules.overflow), ..RuleOptions::default() };
    if rules.width != defaults.width {
        changed.width = Some(rules.width);
    }
    if rules.tape != defaults.tape {
        changed.tape_size = rules.tape.size();
    }
    changed.tape_ends = match rules.tape {
        TapeShape::Ring(_) => TapeEnds::Joined,
        _ => TapeEnds::Apart,
    };
    if rules.end_of_input != defaults.end_of_input {
        changed.end_of_input = Some(rules.end_of_input);
    }
    rule_options(changed)
}

/// The options that open this program's text again in the same way, even if the text was never in
/// a file.
pub fn options_to_reopen(debuggee: &Debuggee) -> Vec<String> {
    let DebuggeeOptions { load, rules, translation, .. } = debuggee.options;
    let program = debuggee.untranslated_program();
    let has_extension = Path::new(program.source().name()).extension().is_some();
    // The text after the code, if there is any, is input that follows a `!` (a bang).
    let has_inline_input = program.code_end() < program.source().end();

    let mut options = Vec::new();
    if let Some(dialect) = load.dialect {
        options.push(dialect_option(dialect));
    } else if !has_extension {
        options.push(dialect_option(program.dialect()));
    }
    if let Some(encoding) = load.encoding {
        options.push(format!("--encoding {encoding}"));
    }
    if load.hash == HashMode::Comment {
        options.push("--no-hash".to_owned());
    }
    if has_inline_input || load.bang == Some(BangMode::StartsInput) {
        options.push("--bang".to_owned());
    }
    if load.assertions == Some(AssertionMode::Checked) {
        options.push("--assert".to_owned());
    }
    if load.bang == Some(BangMode::Comment) {
        options.push("--no-bang".to_owned());
    }
    options.extend(rule_options(rules));
    if let Some(order) = rules.bit_order {
        options.push(format!("--bit-order {}", order.keyword()));
    }
    if let Some(target) = translation {
        options.push(format!("--as {}", target.keyword()));
    }
    options
}

/// The options for all of `rules` but the bit order.
fn rule_options(rules: RuleOptions) -> Vec<String> {
    let mut options = Vec::new();
    if let Some(width) = rules.width {
        options.push(format!("--cell-bits {}", width.bits()));
    }
    if rules.overflow == Some(Overflow::Faults) {
        options.push("--no-wrap".to_owned());
    }
    if let Some(size) = rules.tape_size {
        options.push(format!("--tape-size {size}"));
    }
    if rules.tape_ends == TapeEnds::Joined {
        options.push("--tape-wrap".to_owned());
    }
    if let Some(limit) = rules.tape_limit {
        options.push(format!("--tape-limit {limit}"));
    }
    if let Some(mode) = rules.end_of_input {
        options.push(format!("--eof {}", eof_value(mode)));
    }
    if rules.read_extent == ReadExtent::WholeLine {
        options.push("--line-input".to_owned());
    }
    options
}

/// A notice of the options that a script was saved under. `None` if it names none.
pub fn saved_options_notice(script: &Script) -> Option<String> {
    let options = script.saved_options().join(" ");
    if options.is_empty() {
        return None;
    }
    Some(format!("{} was saved under {options}", script.name()))
}

/// The error for a saved script that asks for too large a tape. `dialect` and `rules` are those of
/// its options that decide the tape's size.
pub fn saved_tape_too_large(
    script: &Script,
    limit_gib: u64,
    dialect: Option<Dialect>,
    rules: RuleOptions,
) -> Diagnostic {
    let mut options = rule_options(rules);
    if let Some(dialect) = dialect {
        options.insert(0, dialect_option(dialect));
    }
    Diagnostic::new(format!(
        "{} would let the tape take more than {limit_gib} GiB of memory",
        script.name()
    ))
    .help(format!("to allow that, add `{}` to the command line", options.join(" ")))
}

/// A file's name on one line, quoted if need be, so that it can be pasted into a shell.
pub fn shell_word(name: &str) -> String {
    // A name that starts with `-` would be taken for an option.
    let name = if name.starts_with('-') { format!("./{name}") } else { name.to_owned() };
    let is_plain = |character: char| {
        character.is_alphanumeric() || is_separator(character) || "._-:".contains(character)
    };
    // On Windows, the shell is taken to be PowerShell.
    let escaped_quote = if cfg!(windows) { "''" } else { r"'\''" };
    if name.chars().all(is_plain) {
        name
    } else {
        format!("'{}'", printable(&name).replace('\'', escaped_quote))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::console::script::{FormatVersion, header_lines};

    #[test]
    fn a_name_is_quoted_only_if_it_must_be_and_as_the_systems_shell_does() {
        let (path, quoted) = if cfg!(windows) {
            (r"C:\class\a.b", "'Al''s --x.b'")
        } else {
            ("/class/a:1.b", r"'Al'\''s --x.b'")
        };
        assert_eq!([path, "-a.b", "Al's --x.b"].map(shell_word), [path, "./-a.b", quoted]);
        let header =
            header_lines(FormatVersion::WholeSession, quoted, &["--no-wrap".to_owned()]).join("\n");
        assert_eq!(Script::new("saved", &header).saved_options(), ["--no-wrap"]);
    }
}
