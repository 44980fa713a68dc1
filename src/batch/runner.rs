//! What both kinds of `bfdbg run`, streaming and proving, work with.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::exit::{Exit, Failure};
use super::printer::Printer;
use crate::console::wording;
use crate::debugger::Setup;
use crate::lang::Program;
use crate::source::Diagnostic;
use crate::vm::{DumpPolicy, Fault, Machine, OutputFormat};

pub struct RunOptions {
    /// By default, the one that suits the language.
    pub output_format: Option<OutputFormat>,
    pub dump_policy: DumpPolicy,
    pub statistics: Statistics,
    /// The program's file, for messages that say how to debug it.
    pub file: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Statistics {
    Printed,
    Omitted,
}

pub struct Runner {
    pub options: RunOptions,
    pub program: Arc<Program>,
    pub machine: Machine,
    pub printer: Printer,
    /// Set by Ctrl-C, if there are statistics to print first.
    interrupted: Arc<AtomicBool>,
}

impl Runner {
    pub fn new(setup: &Setup, options: RunOptions, printer: Printer) -> Self {
        let interrupted = Arc::new(AtomicBool::new(false));
        #[cfg(unix)]
        if options.statistics == Statistics::Printed {
            use signal_hook::{consts::SIGINT, flag};
            // A second Ctrl-C ends the process at once, even in a blocked write.
            let _ = flag::register_conditional_default(SIGINT, Arc::clone(&interrupted));
            let _ = flag::register(SIGINT, Arc::clone(&interrupted));
        }
        let program = Arc::clone(&setup.debuggee.program);
        Self {
            options,
            machine: Machine::new(&program, setup.debuggee.rules),
            program,
            printer,
            interrupted,
        }
    }

    pub fn is_interrupted(&self) -> bool {
        self.interrupted.load(Ordering::Relaxed)
    }

    /// An error that is marked at the next command.
    pub fn error_here(&self, message: String) -> Diagnostic {
        Diagnostic::new(message).at(self.program.source(), self.program.span(self.machine.now.pc))
    }

    /// A fault, with the way to see it in the debugger.
    pub fn fault(&self, fault: Fault) -> Failure {
        let name = self.options.file.as_deref().map_or("FILE".to_owned(), shell_word);
        let (way_out, step) = (wording::way_out(fault), self.machine.now.step);
        let help = format!(
            "{way_out}; `bfdbg {name} --ex 'goto {step}'`, with the same options, opens on it"
        );
        Failure::Error(
            Exit::Fault,
            self.error_here(format!("fault at step {step}: {fault}")).help(help),
        )
    }
}

/// A file's name as it can be pasted into a shell.
fn shell_word(path: &Path) -> String {
    match path.to_string_lossy() {
        name if name.chars().all(|symbol| symbol.is_alphanumeric() || "/._-".contains(symbol)) => {
            name.into()
        }
        name => format!("'{}'", name.replace('\'', r"'\''")),
    }
}
