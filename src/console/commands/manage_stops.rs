//! The commands that delete, disable, enable or ignore existing stops (breakpoints, watches and
//! their like). The debugger calls each one a `StopPoint`.

use crate::console::command::{Command, action};
use crate::console::error::CommandError;
use crate::console::reply::Reply;
use crate::console::syntax::{Arguments, Operand};
use crate::console::wording;
use crate::debugger::{Debugger, StopId, StopPoint};
use crate::source::Diagnostic;

pub const DELETE: Command =
    Command::new("delete", "[ID]", "remove a stop, or all of them", |arguments| {
        let selector = StopSelector::parse(arguments)?;
        action(move |debugger| {
            let removed: Vec<StopPoint> = selector
                .ids(debugger)?
                .into_iter()
                .filter_map(|id| debugger.stops_mut().remove(id))
                .collect();
            Ok(Reply::Note(match (selector, &removed[..]) {
                (StopSelector::Last | StopSelector::Numbered(_), [point]) => {
                    wording::stop_removed(point, debugger)
                }
                _ => "deleted every stop".to_owned(),
            }))
        })
    });

pub const DISABLE: Command =
    Command::new("disable", "[ID]", "switch a stop off, or all of them", |arguments| {
        let selector = StopSelector::parse(arguments)?;
        action(move |debugger| change_stops(debugger, &selector, |point| point.is_enabled = false))
    });

pub const ENABLE: Command =
    Command::new("enable", "[ID]", "switch a stop on, or all of them", |arguments| {
        let selector = StopSelector::parse(arguments)?;
        action(move |debugger| change_stops(debugger, &selector, |point| point.is_enabled = true))
    });

pub const IGNORE: Command =
    Command::new("ignore", "ID N", "pass that stop the next N times", |arguments| {
        let selector = StopSelector::parse(arguments)?;
        let count = arguments.operand()?;
        action(move |debugger| {
            let count = count.unsigned_value(debugger)?;
            change_stops(debugger, &selector, |point| point.hits_to_ignore = count)
        })
    });

/// The stops that a command applies to.
enum StopSelector {
    All,
    /// The newest stop. Saved scripts use this, because they cannot know its number.
    Last,
    Numbered(Operand),
}

impl StopSelector {
    fn parse(arguments: &mut Arguments) -> Result<Self, CommandError> {
        // As in expressions, a cell that is named `last` hides the keyword, but not `$last`.
        let word = arguments.peek();
        if word == "$last" || (word == "last" && arguments.labels.cell(word).is_none()) {
            arguments.word();
            return Ok(Self::Last);
        }
        Ok(arguments.optional(Arguments::operand)?.map_or(Self::All, Self::Numbered))
    }

    fn ids(&self, debugger: &Debugger) -> Result<Vec<StopId>, CommandError> {
        const HELP: &str = "`info` lists the stops";
        let mut all_ids = debugger.stops().points.iter().map(|point| point.id);
        match self {
            Self::All => Ok(all_ids.collect()),
            Self::Last => match all_ids.next_back() {
                Some(id) => Ok(vec![id]),
                None => Err(Diagnostic::new("there are no stops").help(HELP).into()),
            },
            Self::Numbered(operand) => {
                let number = operand.value(debugger)?;
                match all_ids.find(|id| i64::from(id.0) == number) {
                    Some(id) => Ok(vec![id]),
                    None => Err(operand.error(format!("there is no stop {number}")).help(HELP)),
                }
            }
        }
    }
}

/// Applies `edit` to the selected stops, and replies with what they are now.
fn change_stops(
    debugger: &mut Debugger,
    selector: &StopSelector,
    edit: impl Fn(&mut StopPoint),
) -> Result<Reply, CommandError> {
    let ids = selector.ids(debugger)?;
    if ids.is_empty() {
        return Ok(Reply::note("there are no stops"));
    }
    for &id in &ids {
        debugger.stops_mut().change(id, &edit);
    }
    let descriptions: Vec<String> =
        ids.iter().map(|&id| wording::stop_summary(id, debugger)).collect();
    Ok(Reply::Note(descriptions.join("; ")))
}
