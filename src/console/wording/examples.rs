//! How a session's examples have turned out.

use unicode_width::UnicodeWidthStr;

use super::diagnosis::{symptom, verdict};
use crate::debugger::Debugger;
use crate::judge::Verdict;
use crate::source::visible;

/// A line for each, smallest first.
pub fn example_rows(debugger: &Debugger) -> Vec<String> {
    let widest =
        debugger.examples().map(|(example, _)| visible(&example.name).width()).max().unwrap_or(0);
    let rows = debugger.examples().map(|(example, result)| {
        let name = visible(&example.name);
        let failure = result
            .filter(|own| own.verdict != Verdict::Pass)
            .map(|own| symptom(own, debugger.file_program()));
        let word = result.map_or("…", |own| verdict(own.verdict));
        let gap = " ".repeat(widest - name.width());
        format!("{word:<5}  {name}{gap}  {}", failure.unwrap_or_default()).trim_end().to_owned()
    });
    rows.collect()
}

/// `None` for a session that has no examples.
pub fn examples_score(debugger: &Debugger) -> Option<String> {
    let results: Vec<_> = debugger.examples().filter_map(|(_, result)| result).collect();
    let passed = results.iter().filter(|own| own.verdict == Verdict::Pass).count();
    let total = debugger.examples().len();
    let so_far = if results.len() < total { " so far" } else { "" };
    (total > 0).then(|| format!("{passed} of {total} examples pass{so_far}"))
}

/// Of those that have been run so far.
pub fn first_failing_example(debugger: &Debugger) -> Option<String> {
    let (example, result) = debugger.examples().find_map(|(example, result)| {
        Some((example, result.filter(|own| own.verdict != Verdict::Pass)?))
    })?;
    let symptom = symptom(result, debugger.file_program());
    Some(match debugger.examples().len() {
        1 => symptom,
        _ => format!("{}: {symptom}", visible(&example.name)),
    })
}

pub fn example_opened(debugger: &Debugger) -> Option<String> {
    let (example, result) = debugger.examples().nth(debugger.current_example()?)?;
    let standing = match result.map(|own| own.verdict) {
        Some(Verdict::Pass) => ", which passes",
        Some(_) => ", which fails",
        None => "",
    };
    Some(format!("this is example {}{standing}", example.name))
}
