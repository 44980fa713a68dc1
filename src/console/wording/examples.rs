//! The results of a session's examples. An *example* is an input, with the output that the program
//! should give for it. Its result is a *diagnosis*, or `None` until it has been run. A diagnosis
//! has a *verdict*, such as pass or wrong, and a *symptom*, which is what went wrong first.

use unicode_width::UnicodeWidthStr;

use super::diagnosis::{symptom, verdict};
use crate::debugger::Debugger;
use crate::judge::Verdict;
use crate::source::printable;

/// A line for each example, smallest first: its verdict (`…` if it has not been run yet), its name,
/// and what went wrong.
pub fn example_rows(debugger: &Debugger) -> Vec<String> {
    let name_width =
        debugger.examples().map(|(example, _)| printable(&example.name).width()).max().unwrap_or(0);
    let mut rows = Vec::new();
    for (example, result) in debugger.examples() {
        let name = printable(&example.name);
        let failure = match result {
            Some(diagnosis) if diagnosis.verdict != Verdict::Pass => {
                symptom(diagnosis, debugger.untranslated_program())
            }
            _ => String::new(),
        };
        let verdict_word = result.map_or("…", |diagnosis| verdict(diagnosis.verdict));
        let gap = " ".repeat(name_width - name.width());
        rows.push(format!("{verdict_word:<5}  {name}{gap}  {failure}").trim_end().to_owned());
    }
    rows
}

/// For example, `2 of 3 examples pass`. `None` for a session that has no examples.
pub fn examples_score(debugger: &Debugger) -> Option<String> {
    let results: Vec<_> = debugger.examples().filter_map(|(_, result)| result).collect();
    let pass_count = results.iter().filter(|diagnosis| diagnosis.verdict == Verdict::Pass).count();
    let total = debugger.examples().len();
    let so_far = if results.len() < total { " so far" } else { "" };
    (total > 0).then(|| format!("{pass_count} of {total} examples pass{so_far}"))
}

/// What went wrong in the first example that has failed, with its name if there are several.
/// `None` if none has failed so far.
pub fn first_failing_example(debugger: &Debugger) -> Option<String> {
    let (example, failure) = debugger.examples().find_map(|(example, result)| {
        let failure = result.filter(|diagnosis| diagnosis.verdict != Verdict::Pass)?;
        Some((example, failure))
    })?;
    let symptom = symptom(failure, debugger.untranslated_program());
    Some(match debugger.examples().len() {
        1 => symptom,
        _ => format!("{}: {symptom}", printable(&example.name)),
    })
}

/// Names the example that is being debugged, if one is: `this is example a, which fails`.
pub fn current_example_notice(debugger: &Debugger) -> Option<String> {
    let (example, result) = debugger.examples().nth(debugger.current_example()?)?;
    let outcome = match result.map(|diagnosis| diagnosis.verdict) {
        Some(Verdict::Pass) => ", which passes",
        Some(_) => ", which fails",
        None => "",
    };
    Some(format!("this is example {}{outcome}", printable(&example.name)))
}
