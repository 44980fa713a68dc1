//! The commands that act on stops which are set already.

use crate::console::command::{Command, Parsed, action};
use crate::console::error::CommandError;
use crate::console::reply::Reply;
use crate::console::syntax::{Arguments, Operand};
use crate::console::wording;
use crate::debugger::{Debugger, StopId, StopPoint};
use crate::source::Diagnostic;

pub const DELETE: Command =
    Command::new("delete", "[ID]", "remove a stop, or all of them", |arguments| {
        let which = Which::parse(arguments)?;
        action(move |debugger| {
            let removed: Vec<StopPoint> = which
                .ids(debugger)?
                .into_iter()
                .filter_map(|id| debugger.stops_mut().remove(id))
                .collect();
            Ok(Reply::Note(match (which, &removed[..]) {
                (Which::Last | Which::Numbered(_), [point]) => {
                    wording::stop_removed(point, debugger)
                }
                _ => "deleted every stop".to_owned(),
            }))
        })
    });

pub const DISABLE: Command =
    Command::new("disable", "[ID]", "switch a stop off, or all of them", |arguments| {
        change(Which::parse(arguments)?, |point| point.is_enabled = false)
    });

pub const ENABLE: Command =
    Command::new("enable", "[ID]", "switch a stop on, or all of them", |arguments| {
        change(Which::parse(arguments)?, |point| point.is_enabled = true)
    });

pub const IGNORE: Command =
    Command::new("ignore", "ID N", "pass that stop the next N times", |arguments| {
        let which = Which::parse(arguments)?;
        let count = arguments.operand()?;
        action(move |debugger| {
            let count = count.count(debugger)?;
            change(which, move |point| point.hits_to_ignore = count)?(debugger)
        })
    });

enum Which {
    All,
    /// The newest, whose number a script cannot know.
    Last,
    Numbered(Operand),
}

impl Which {
    fn parse(arguments: &mut Arguments) -> Result<Self, CommandError> {
        // As in expressions, a label takes the plain word for itself.
        let word = arguments.peek();
        if word == "$last" || (word == "last" && arguments.labels.cell(word).is_none()) {
            arguments.word();
            return Ok(Self::Last);
        }
        Ok(arguments.optional(Arguments::operand)?.map_or(Self::All, Self::Numbered))
    }

    fn ids(&self, debugger: &Debugger) -> Result<Vec<StopId>, CommandError> {
        const HELP: &str = "`info` lists the stops";
        let mut all = debugger.stops().points.iter().map(|point| point.id);
        Ok(match self {
            Self::All => all.collect(),
            Self::Last => vec![
                all.next_back().ok_or_else(|| Diagnostic::new("there are no stops").help(HELP))?,
            ],
            Self::Numbered(number) => {
                let wanted = number.value(debugger)?;
                let missing = || number.error(format!("there is no stop {wanted}")).help(HELP);
                vec![all.find(|id| i64::from(id.0) == wanted).ok_or_else(missing)?]
            }
        })
    }
}

fn change(which: Which, edit: impl Fn(&mut StopPoint) + 'static) -> Parsed {
    action(move |debugger| {
        let ids = which.ids(debugger)?;
        ids.iter().for_each(|&id| debugger.stops_mut().change(id, &edit));
        let lines: Vec<String> = ids.iter().map(|&id| wording::stop_added(id, debugger)).collect();
        Ok(Reply::note(if lines.is_empty() {
            "there are no stops".to_owned()
        } else {
            lines.join("; ")
        }))
    })
}
