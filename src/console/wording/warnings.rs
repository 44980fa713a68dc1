//! Warnings about a program's text, such as punctuation in a comment that will run as a command.

use super::meanings::meaning;
use crate::lang::{Program, UnsupportedVariant, Warning, WarningKind};
use crate::source::Diagnostic;

/// A warning, marked in its line of the source, with advice on what to do.
pub fn warning(warning: &Warning, program: &Program) -> Diagnostic {
    let marked_text = program.source().slice(warning.span.clone());
    let dialect = program.dialect();
    let spell = |op| dialect.spell(op).unwrap_or_default();
    let (message, help) = match warning.kind {
        WarningKind::LookAlike(op) => (
            format!("{marked_text} is a comment, though it looks like {}", spell(op)),
            format!("a word processor may have put it in place of one or more {}", spell(op)),
        ),
        WarningKind::StrayEmoji => (
            format!("{marked_text} is a comment, though it looks like a command"),
            format!("Boop has only {}", dialect.symbols().collect::<String>()),
        ),
        WarningKind::BrainfuckCommand(op) => (
            format!("{marked_text} is a comment in {dialect}"),
            format!("use {} to {}", spell(op), meaning(op, dialect)),
        ),
        WarningKind::Punctuation(op) => (
            format!("this {marked_text} is in a comment, but it will {}", meaning(op, dialect)),
            "remove it, or put the comment in a loop that is never entered".to_owned(),
        ),
        // Ook!, run-length Brainfuck and pbrain are relatives of Brainfuck.
        WarningKind::UnsupportedVariant(UnsupportedVariant::Ook) => (
            "this looks like Ook!, which bfdbg does not run".to_owned(),
            "translate it to Brainfuck first; as it is, only its full stops are commands"
                .to_owned(),
        ),
        WarningKind::UnsupportedVariant(UnsupportedVariant::RunLength) => (
            format!("{marked_text} looks like run-length Brainfuck, but a number is a comment"),
            "write each run out in full first".to_owned(),
        ),
        WarningKind::UnsupportedVariant(UnsupportedVariant::Pbrain) => (
            "this looks like pbrain, which bfdbg does not run".to_owned(),
            "write each procedure out where it is called; as it is, ( ) and : are comments"
                .to_owned(),
        ),
        WarningKind::EndlessLoop => (
            "once it is entered, this loop can never end".to_owned(),
            "every turn leaves the cell that it tests as it was".to_owned(),
        ),
    };
    Diagnostic::with_kind("warning", message).at(program.source(), warning.span.clone()).help(help)
}

/// The first warning about a `,` in a comment, which will read input.
pub fn punctuation_that_reads(warnings: &[Warning]) -> Option<&Warning> {
    warnings
        .iter()
        .find(|warning| matches!(warning.kind, WarningKind::Punctuation(op) if op.reads_input()))
}

/// One line that quotes the most important of `warnings`, and says how many more the program has.
/// `None` if `warnings` is empty.
pub fn warnings_in_brief(warnings: &[Warning], program: &Program) -> Option<String> {
    let cited = punctuation_that_reads(warnings).or(warnings.first())?;
    let position = program.source().position(cited.span.start);
    let message = warning(cited, program).message;
    let what_check_does = match program.warnings().len() - 1 {
        0 => "explains it".to_owned(),
        others => format!("shows {others} more"),
    };
    Some(format!("there is a warning at {position}: {message}; `bfdbg check` {what_check_does}"))
}
