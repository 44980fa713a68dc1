//! `bfdbg convert`: translates a program to another language, and writes it to standard output.

use super::printer::{Failure, Printer};
use crate::console::wording;
use crate::debugger::{Debuggee, DebuggeeOptions, OpenError};
use crate::lang::{Dialect, translate, translated_rules};
use crate::launch::ProgramSource;
use crate::process::SystemHost;

pub fn convert(
    source: &ProgramSource,
    options: DebuggeeOptions,
    target: Dialect,
) -> Result<(), Failure> {
    let (opened, notices) = source.open(options, &SystemHost)?;
    let mut printer = Printer::new();
    for notice in &notices {
        printer.note(notice);
    }
    let Debuggee { program, rules, .. } = &opened.debuggee;
    let translation = translate(program, target)?;
    if target != program.dialect() {
        // The call is only a check that the target language can follow the same rules.
        let tape_limit = None;
        translated_rules(rules, tape_limit, target)
            .map_err(|option| wording::open_error(OpenError::TranslationLacks(option)))?;
    }
    // Which options the translation needs, if it is to behave as the original does.
    for advice in wording::advice_to_keep_behaviour(program, rules, target).iter() {
        printer.note(advice);
    }
    printer.write(translation.text.as_bytes())?;
    // Input that followed a `!` in the original follows one in the translation.
    if let Some(input) = &opened.inline_input {
        printer.write(&[b"!", &input[..]].concat())?;
    }
    Ok(())
}
