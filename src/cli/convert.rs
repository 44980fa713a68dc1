//! `bfdbg convert`: a translation on standard output.

use super::args::ConvertArgs;
use super::console::Console;
use super::{Failure, open};
use crate::lang::{options_to_keep, translate};

pub fn convert(args: &ConvertArgs) -> Result<(), Failure> {
    let opened = open::program(&args.file, &args.language, None)?;
    let mut console = Console::new();
    opened.notices.iter().for_each(|notice| console.note(notice));
    let program = &opened.subject.program;
    let translation = translate(program, args.to)?;
    let advice = options_to_keep(program, &opened.subject.rules, args.to)?;
    advice.iter().for_each(|advice| console.note(advice));
    console.write(translation.text.as_bytes())?;
    if let Some(input) = &opened.inline_input {
        console.write(&[b"!", &input[..]].concat())?;
    }
    Ok(())
}
