//! Notices and errors from loading a program. Each names the option that would settle the matter.
//!
//! A *bang* is a `!` in the program, which can end the code and start its input. A *shebang* is a
//! first line that starts with `#!`, and may give options. "Ending" in a message is the file's
//! extension.

use super::errors::format_error;
use super::options::options_for_rules;
use super::warnings::warning;
use crate::debugger::{OpenError, ReloadError};
use crate::lang::{
    AlternativeEncoding, Dialect, DialectDoubt, DoubtReason, InapplicableOption, LanguageOption,
    LoadError, LoadNotice, Program, ReadExtent, Rules,
};
use crate::source::Diagnostic;

/// The notice for running a Boolfuck translation with the high bit first.
pub const TRANSLATION_ASSUMES_LSB: &str = "the Boolfuck translation assumes lsb, so under msb it mirrors every byte that it reads or writes";

/// Something that loading guessed or changed, after the file's name. For example,
/// `a.txt: read as Brainfuck, which is a guess; if it is Boolfuck, give --dialect boolfuck`.
pub fn load_notice(notice: &LoadNotice, program: &Program) -> String {
    let message = match *notice {
        LoadNotice::BangCutsOffCode(position) => format!(
            "the ! at {position} ends the program and starts its input, but what follows looks \
             like code; --no-bang makes ! a comment"
        ),
        LoadNotice::Shebang { ref used, ref unused } => {
            let mut parts = Vec::new();
            for (verb, options) in [("using", used), ("cannot use", unused)] {
                if !options.is_empty() {
                    parts.push(format!("{verb} {}", options.join(" ")));
                }
            }
            format!("{} from its #! line; the command line wins", parts.join(", but "))
        }
        LoadNotice::DoubtfulDialect(dialect, DialectDoubt { reason, alternative }) => {
            let explanation = match reason {
                DoubtReason::ContentOverrodeExtension => {
                    format!("despite its ending, because {}", language_evidence(dialect))
                }
                // Boop was chosen, but its few cat emoji may only decorate comments.
                DoubtReason::FewCats => format!("because {}", language_evidence(dialect)),
                // Nothing in the text is typical of one language alone.
                DoubtReason::NoSignature => "which is a guess".to_owned(),
            };
            format!(
                "read as {dialect}, {explanation}; if it is {alternative}, give --dialect {}",
                alternative.keyword()
            )
        }
        LoadNotice::DoubtfulEncoding { chosen, alternative } => {
            let alternative = match alternative {
                AlternativeEncoding::SyntaxError(other) => {
                    format!("as {other} it has a syntax error")
                }
                AlternativeEncoding::OtherProgram(other) => {
                    format!("as {other} it is a different program")
                }
            };
            format!("read as {chosen}, which is a guess: {alternative}; --encoding decides")
        }
        LoadNotice::RepairedEmoji { code_page } => format!(
            "its emoji were garbled by a trip through {code_page}, and have been repaired for this \
             run; `bfdbg convert FILE --to boop` prints a clean copy"
        ),
        LoadNotice::TranslationAssumesLowFirst => TRANSLATION_ASSUMES_LSB.to_owned(),
        LoadNotice::UnsupportedVariant(ref variant_warning) => {
            let Diagnostic { message, help, .. } = warning(variant_warning, program);
            format!("{message}; {}", help.unwrap_or_default())
        }
        LoadNotice::NoCommands(dialect) => {
            format!(
                "has no {dialect} commands, so it does nothing; --dialect or --encoding may be needed"
            )
        }
    };
    format!("{}: {message}", program.source().name())
}

/// What in a program's text shows that it is in this language.
fn language_evidence(dialect: Dialect) -> &'static str {
    match dialect {
        Dialect::Boop => "it has cat commands",
        Dialect::Boolfuck => "it has `;` but no `.` or `-`",
        Dialect::Boolshit => "it has `~` but none of `+-.,;`",
        Dialect::Brainfuck => "it has nothing of another language",
    }
}

/// The error for a program that could not be read, parsed or translated.
pub fn open_error(error: OpenError) -> Diagnostic {
    match error {
        OpenError::Unreadable(error)
        | OpenError::Untranslatable(error)
        | OpenError::Load(LoadError::Syntax { error, guessed_encoding: None }) => error,
        OpenError::Load(LoadError::Syntax { mut error, guessed_encoding: Some(encoding) }) => {
            let help = error.help.take().unwrap_or_default();
            error.help(format!("{help} (read as {encoding}; --encoding changes that)"))
        }
        OpenError::Load(LoadError::Inapplicable(error)) => inapplicable_option(error),
        OpenError::NotBrainfuck(dialect) => {
            Diagnostic::new(format!("--as translates Brainfuck, but this is {dialect}"))
                .help("leave out --as, or give --dialect brainfuck")
        }
        OpenError::AssertionsOnBits => {
            Diagnostic::new("assertions are about cells, which the Boolfuck translation turns into bits")
                .help("check them without --as boolfuck")
        }
        OpenError::TranslationLacks(option) => Diagnostic::new(
            "the Boolfuck translation has 8-bit cells that wrap, a growing tape, and 0 at the end of input",
        )
        .help(format!("leave out {}", flag(option))),
    }
}

/// Why the program's file was not loaded again after it was saved.
pub fn reload_error(error: ReloadError) -> String {
    let explanation = match error {
        ReloadError::Open(error) => open_error(error).summary(),
        ReloadError::Input(error) => format_error(error).summary(),
        ReloadError::NoCommands => "the saved file has no commands".to_owned(),
    };
    format!("not reloaded: {explanation}")
}

fn flag(option: LanguageOption) -> &'static str {
    match option {
        LanguageOption::CellWidth => "--cell-bits",
        LanguageOption::NoWrap => "--no-wrap",
        LanguageOption::TapeSize => "--tape-size",
        LanguageOption::TapeWrap => "--tape-wrap",
        LanguageOption::EndOfInput => "--eof",
        LanguageOption::LineInput => "--line-input",
        LanguageOption::BitOrder => "--bit-order",
        LanguageOption::HashAsComment => "--no-hash",
    }
}

/// The error for an option that means nothing in this language.
fn inapplicable_option(InapplicableOption { option, dialect }: InapplicableOption) -> Diagnostic {
    let reason = match option {
        LanguageOption::TapeWrap if dialect == Dialect::Brainfuck => {
            return Diagnostic::new("--tape-wrap needs a tape that has ends")
                .help("add --tape-size N");
        }
        LanguageOption::CellWidth | LanguageOption::NoWrap => "its cells are single bits",
        LanguageOption::TapeSize | LanguageOption::TapeWrap => {
            "its tape always grows (--tape-limit caps it)"
        }
        LanguageOption::EndOfInput if dialect == Dialect::Boolshit => {
            "it has no command that reads"
        }
        LanguageOption::EndOfInput => "it always reads 0 after the end of input",
        LanguageOption::LineInput => "only Boop reads by the line",
        LanguageOption::BitOrder => "only Boolfuck reads and writes single bits",
        LanguageOption::HashAsComment => "`#` is always a comment there",
    };
    let flag = flag(option);
    Diagnostic::new(format!("{flag} makes no sense for {dialect}: {reason}"))
        .help(format!("leave out {flag}, or choose another language with --dialect"))
}

/// Advice on how to make a translation into `target` behave as the program does under `rules` (its
/// cell width, tape and so on). There is none if the language stays the same, or if `target` is
/// Boolfuck.
pub fn advice_to_keep_behaviour(program: &Program, rules: &Rules, target: Dialect) -> Vec<String> {
    if target == program.dialect() || target == Dialect::Boolfuck {
        return Vec::new();
    }
    let options = options_for_rules(rules, target);
    let mut advice = Vec::new();
    if !options.is_empty() {
        advice
            .push(format!("to keep the behaviour, run the translation with {}", options.join(" ")));
    }
    if rules.tape.size().is_none() && target.defaults().tape.size().is_some() {
        advice.push(format!(
            "{target} has no cells left of 0, and needs --tape-size for more than 30,000"
        ));
    }
    if rules.read_extent == ReadExtent::WholeLine {
        advice.push(format!(
            "{target} has no --line-input: give it only the first character of each line"
        ));
    }
    if program.ops().iter().any(|op| op.reads_input() || op.writes_output()) {
        advice.push(
            "Brainfuck reads and writes bytes, and Boop UTF-8 characters: they agree up to 127"
                .to_owned(),
        );
    }
    advice
}
