//! A saved session, which may be someone else's, and the limit on the tape that it can ask for.

use crate::console::{Script, wording};
use crate::debugger::{Debuggee, DebuggeeOptions};
use crate::lang::{LoadOptions, RuleOptions};
use crate::source::{Diagnostic, Encoding, SourceFile};

/// A tape of more than this needs the user's own options.
const LARGEST_TAPE_GIB: u64 = 1;

/// A saved session, and the options that it was saved under.
pub struct Restore {
    pub script: Script,
    pub options: DebuggeeOptions,
}

impl Restore {
    /// Refuses a huge tape, unless it would be as large without the script. The debuggee has been
    /// opened with the script's options behind the `given` ones.
    pub(super) fn check_tape(
        &self,
        given: DebuggeeOptions,
        debuggee: &Debuggee,
    ) -> Result<(), Diagnostic> {
        let bytes = debuggee.rules.most_tape_bytes();
        if bytes <= u128::from(LARGEST_TAPE_GIB << 30) {
            return Ok(());
        }
        // Only opening the program again shows what its `#!` line and its language would give.
        let program = debuggee.as_in_file().0;
        let file = SourceFile::new(program.source().name(), program.source().text());
        let merged = given.or(self.options);
        let without_script = DebuggeeOptions {
            load: LoadOptions {
                dialect: given.load.dialect,
                encoding: Some(Encoding::utf8()),
                ..merged.load
            },
            rules: given.rules,
            ..merged
        };
        let unraised = without_script.open(&file).ok().map(|opened| opened.debuggee);
        if unraised.as_ref().is_some_and(|unraised| unraised.rules.most_tape_bytes() >= bytes) {
            return Ok(());
        }
        let keeps_dialect =
            unraised.is_some_and(|unraised| unraised.as_in_file().0.dialect() == program.dialect());
        let saved = self.options.rules;
        let dialect = only_saved(self.options.load.dialect, given.load.dialect);
        let rules = RuleOptions {
            width: only_saved(saved.width, given.rules.width),
            tape_size: only_saved(saved.tape_size, given.rules.tape_size),
            tape_limit: only_saved(saved.tape_limit, given.rules.tape_limit),
            ..RuleOptions::default()
        };
        let dialect = if keeps_dialect { None } else { dialect };
        if dialect.is_none() && rules == RuleOptions::default() {
            return Ok(());
        }
        Err(wording::saved_tape_too_large(&self.script, LARGEST_TAPE_GIB, dialect, rules))
    }
}

/// A saved option, unless a given one has taken its place.
fn only_saved<T>(saved: Option<T>, given: Option<T>) -> Option<T> {
    if given.is_some() { None } else { saved }
}
