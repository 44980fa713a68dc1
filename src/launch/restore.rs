//! A saved session, as `--restore` opens it.
//!
//! Its file may come from someone else, and it carries language options. So this checks that those
//! options do not let the tape take a huge amount of memory without the user's consent.

use crate::console::{Script, wording};
use crate::debugger::{Debuggee, DebuggeeOptions};
use crate::lang::{LoadOptions, Program, RuleOptions, Rules};
use crate::source::{Diagnostic, Encoding, SourceFile};

/// The commands that `save` or `save-all` wrote, and the options that they were saved under.
pub struct SavedSession {
    pub script: Script,
    pub options: DebuggeeOptions,
}

impl SavedSession {
    /// Refuses a huge tape if the saved options are what make it so large. `debuggee` has been
    /// opened with `user_options`, and with the saved options wherever the user gave none.
    pub(super) fn check_tape_size(
        &self,
        user_options: DebuggeeOptions,
        debuggee: &Debuggee,
    ) -> Result<(), Diagnostic> {
        let tape_bytes = debuggee.rules.max_tape_bytes();
        if !debuggee.rules.has_huge_tape() {
            return Ok(());
        }
        let program = debuggee.untranslated_program();
        let mut dialect_to_blame =
            unless_overridden(self.options.load.dialect, user_options.load.dialect);
        if let Some(reopened) = self.reopen_without_saved_rules(program, user_options) {
            if reopened.rules.max_tape_bytes() >= tape_bytes {
                return Ok(());
            }
            let reopened_program = reopened.untranslated_program();
            if reopened_program.dialect() == program.dialect() {
                dialect_to_blame = None;
            }
        }

        // The error names the saved options that made the tape larger.
        let saved = self.options.rules;
        let rules_to_blame = RuleOptions {
            width: unless_overridden(saved.width, user_options.rules.width),
            tape_size: unless_overridden(saved.tape_size, user_options.rules.tape_size),
            tape_limit: unless_overridden(saved.tape_limit, user_options.rules.tape_limit),
            ..RuleOptions::default()
        };
        if dialect_to_blame.is_none() && rules_to_blame == RuleOptions::default() {
            return Ok(());
        }
        Err(wording::saved_tape_too_large(
            &self.script,
            Rules::HUGE_TAPE_GIB,
            dialect_to_blame,
            rules_to_blame,
        ))
    }

    /// Opens the program again without the saved language and rules. That is the only way to see
    /// which rules its `#!` line and its language would give. `None` if it does not open that way.
    fn reopen_without_saved_rules(
        &self,
        program: &Program,
        user_options: DebuggeeOptions,
    ) -> Option<Debuggee> {
        let file = SourceFile::new(program.source().name(), program.source().text());
        let merged = user_options.or(self.options);
        let options = DebuggeeOptions {
            load: LoadOptions {
                dialect: user_options.load.dialect,
                // The text has been decoded already.
                encoding: Some(Encoding::utf8()),
                ..merged.load
            },
            rules: user_options.rules,
            ..merged
        };
        options.open(&file).ok().map(|opened| opened.debuggee)
    }
}

/// A saved option, unless the user has given one in its place.
fn unless_overridden<T>(saved: Option<T>, from_user: Option<T>) -> Option<T> {
    if from_user.is_some() { None } else { saved }
}
