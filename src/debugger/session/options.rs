//! Changes the language of the program, or one of the rules that it runs under, such as the width
//! of a cell. The program is loaded again, and the run restarts.

use super::Debugger;
use crate::debugger::setup::OptionChanges;
use crate::debugger::source::{DebuggeeOptions, LostBreakpoint, OpenError, Revision};
use crate::lang::{BitOrder, CellWidth, Dialect, EndOfInput, HashMode, TapeEnds};

/// A new value for one option.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OptionChange {
    Dialect(Dialect),
    CellWidth(CellWidth),
    EndOfInput(EndOfInput),
    /// `None` is the language's own tape.
    TapeSize(Option<u64>),
    TapeEnds(TapeEnds),
    BitOrder(BitOrder),
}

/// Why an option was not changed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum OptionError {
    /// The session does not allow it, as in a lesson.
    Refused,
    /// The program does not load with it.
    Open(OpenError),
    /// It would raise the tape past `Rules::HUGE_TAPE_GIB`. The command may come
    /// from someone else's script.
    TapeTooLarge,
}

impl Debugger {
    /// Restarts the run under the changed option, with the same input, labels and stops. Returns
    /// the breakpoints that have no command in a new language.
    pub fn change_option(
        &mut self,
        change: OptionChange,
    ) -> Result<Vec<LostBreakpoint>, OptionError> {
        if self.session_options.option_changes == OptionChanges::Refused {
            return Err(OptionError::Refused);
        }
        let old = self.history.debuggee.clone();
        let program = old.untranslated_program();
        let dialect = match change {
            OptionChange::Dialect(dialect) => dialect,
            _ => program.dialect(),
        };
        let options = with_change(old.options, change, dialect);
        let opened = self.open_text_as(dialect, program.source().text(), options);
        let opened = opened.map_err(OptionError::Open)?;
        let rules = &opened.debuggee.rules;
        if rules.has_huge_tape() && rules.max_tape_bytes() > old.rules.max_tape_bytes() {
            return Err(OptionError::TapeTooLarge);
        }
        let new_input = None;
        let revision = Revision::new(opened, old, new_input);
        let lost_breakpoints = self.move_breakpoints(&revision);
        self.restart_with(revision.opened.debuggee);
        Ok(lost_breakpoints)
    }
}

/// Applies a change, and drops any options that it leaves with no meaning. `dialect` is the
/// language after the change.
fn with_change(
    mut options: DebuggeeOptions,
    change: OptionChange,
    dialect: Dialect,
) -> DebuggeeOptions {
    match change {
        OptionChange::Dialect(_) => {
            options.load.dialect = Some(dialect);
            // A Brainfuck program keeps its translation, and the options that are meant for that.
            if dialect != Dialect::Brainfuck || options.translation.is_none() {
                options.translation = None;
                options.rules = options.rules.applicable_to(dialect);
            }
            if dialect == Dialect::Boop {
                options.load.hash = HashMode::default();
            }
        }
        OptionChange::CellWidth(width) => options.rules.width = Some(width),
        OptionChange::EndOfInput(mode) => options.rules.end_of_input = Some(mode),
        OptionChange::TapeSize(size) => {
            options.rules.tape_size = size;
            if size.is_none() && dialect.defaults().tape.size().is_none() {
                options.rules.tape_ends = TapeEnds::Apart;
            }
        }
        OptionChange::TapeEnds(ends) => options.rules.tape_ends = ends,
        OptionChange::BitOrder(order) => options.rules.bit_order = Some(order),
    }
    options
}
