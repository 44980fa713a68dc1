//! The panes, and the table that chooses them for a program.
//!
//! Some words that many panes use:
//!
//! - A *translation* is a program that bfdbg has turned into another language. Its *original* is
//!   the program that it came from.
//! - The *heat map* colours each command by how often it has run. The *profile* has those counts.
//! - A `Pc` is the index of a command, and an `Offset` is that of a byte in the program's text.

mod boolshit;
pub mod code;
mod side;
pub mod streams;
pub mod tape;

pub use side::{dumps, stops};

use super::pane::Pane;
use crate::debugger::Debugger;

/// Which programs have a pane.
#[derive(Clone, Copy)]
enum ShownFor {
    All,
    Translations,
    Boolshit,
    NotBoolshit,
}

/// Makes a pane for a program.
type OpenPane = fn(&Debugger) -> Box<dyn Pane>;

/// In the order of the Tab key. The first has the focus at the start.
const PANES: &[(ShownFor, OpenPane)] = &[
    (ShownFor::All, code::open),
    (ShownFor::Translations, code::open_original),
    (ShownFor::NotBoolshit, tape::open),
    (ShownFor::Boolshit, tape::open_as_strings),
    (ShownFor::NotBoolshit, streams::open_input),
    (ShownFor::NotBoolshit, streams::open_output),
    (ShownFor::Boolshit, boolshit::input::open),
    (ShownFor::Boolshit, boolshit::output::open),
    (ShownFor::All, side::loops::open),
    (ShownFor::All, side::stops::open),
    (ShownFor::All, side::dumps::open),
];

pub fn panes_for(debugger: &Debugger) -> Vec<Box<dyn Pane>> {
    let is_shown = |(shown_for, _): &&(ShownFor, OpenPane)| match shown_for {
        ShownFor::All => true,
        ShownFor::Translations => debugger.original().is_some(),
        ShownFor::Boolshit => debugger.program().is_boolshit(),
        ShownFor::NotBoolshit => !debugger.program().is_boolshit(),
    };
    PANES.iter().filter(is_shown).map(|(_, open)| open(debugger)).collect()
}
