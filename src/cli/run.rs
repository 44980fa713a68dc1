//! `bfdbg run`: streams standard input through a program to standard output.

use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use super::args::RunArgs;
use super::console::{Console, SLICE};
use super::open::{self, Keyboard};
use super::{Exit, Failure, answer, conclude};
use crate::debugger::{Feed, Subject};
use crate::engine::{Budget, Engine, Outcome, Traps};
use crate::lang::{Dialect, Program};
use crate::source::Diagnostic;
use crate::vm::{Bits, Blocked, DumpPolicy, Fault, Input, Machine, OutputFormat, Step, Streams};

/// Output is written when this much has gathered, or a slice of time has passed.
const BUFFER_BYTES: usize = 1 << 16;

/// What both kinds of run, streaming and proving, work with.
pub struct Runner<'a> {
    pub args: &'a RunArgs,
    pub program: Rc<Program>,
    pub machine: Machine,
    pub console: Console,
    /// Set by Ctrl-C, if there are statistics to print first.
    interrupted: Arc<AtomicBool>,
}

pub fn run(args: &RunArgs) -> Exit {
    let began = Instant::now();
    let (mut runner, input, feed) = match Runner::new(args) {
        Ok(parts) => parts,
        Err(diagnostic) => return conclude(Err(diagnostic.into())),
    };
    let result = match runner.program.dialect() {
        Dialect::Boolshit => answer::answer(&mut runner, &input.bits),
        _ => runner.stream(input, feed),
    };
    if args.stats || result.is_err() {
        runner.console.make_way();
    }
    let exit = conclude(result);
    if args.stats {
        runner.console.tell(&format!("steps: {}", runner.machine.now.step));
        runner.console.tell(&format!("cells used: {}", runner.machine.tape.used().cells()));
        runner.console.tell(&format!("time: {:.3} s", began.elapsed().as_secs_f64()));
    }
    #[cfg(unix)]
    if runner.is_interrupted() {
        let _ = signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGINT);
    }
    exit
}

impl<'a> Runner<'a> {
    fn new(args: &'a RunArgs) -> Result<(Self, Input, Option<Feed>), Diagnostic> {
        let opened = open::program(&args.file, &args.language, args.translation)?;
        let mut console = Console::new();
        opened.notices.iter().for_each(|notice| console.note(notice));
        let (input, feed) = open::input(&args.file, &opened, &args.running, Keyboard::Read)?;
        let Subject { program, rules, .. } = opened.subject;
        let interrupted = Arc::new(AtomicBool::new(false));
        #[cfg(unix)]
        if args.stats {
            use signal_hook::{consts::SIGINT, flag};
            // A second Ctrl-C ends the process at once, even in a blocked write.
            let _ = flag::register_conditional_default(SIGINT, Arc::clone(&interrupted));
            let _ = flag::register(SIGINT, Arc::clone(&interrupted));
        }
        let runner =
            Self { args, machine: Machine::new(&program, rules), program, console, interrupted };
        Ok((runner, input, feed))
    }

    pub fn is_interrupted(&self) -> bool {
        self.interrupted.load(Ordering::Relaxed)
    }

    pub fn dump_policy(&self) -> DumpPolicy {
        match self.args.translation {
            _ if self.args.dump => DumpPolicy::Everything,
            // These 💩 were written as `#`.
            Some(Dialect::Boop) => DumpPolicy::Nothing,
            _ => DumpPolicy::SkipHash,
        }
    }

    /// A fault, with the way to see it in the debugger.
    pub fn fault(&self, fault: Fault) -> Failure {
        let (name, step) = (shell_word(&self.args.file), self.machine.now.step);
        let help = format!(
            "{}; `bfdbg {name} --ex 'goto {step}'`, with the same options, opens on it",
            fault.way_out()
        );
        Failure::Error(Exit::Fault, fault.diagnose(&self.program, &self.machine).help(help))
    }

    fn stream(&mut self, input: Input, feed: Option<Feed>) -> Result<(), Failure> {
        let format = self.args.output_format.unwrap_or(OutputFormat::Text);
        let mut streams = Streams::new(input);
        streams.capacity = BUFFER_BYTES;
        streams.dump_policy = self.dump_policy();
        let result = self.pump(&mut streams, feed, format);
        if matches!(result, Err(Failure::OutputClosed)) {
            return result;
        }
        // However the run ended, an unfinished byte is not lost.
        let last = [&format.encode(&streams.output), format.ending()].concat();
        result.and(self.console.write(&last))
    }

    fn pump(
        &mut self,
        streams: &mut Streams,
        mut feed: Option<Feed>,
        format: OutputFormat,
    ) -> Result<(), Failure> {
        let mut engine = Engine::new(self.program.clone(), self.args.running.engine);
        let until = self.args.running.max_steps.unwrap_or(Step::NEVER);
        let mut has_hinted = false;
        while !self.is_interrupted() {
            let deadline = Some(Instant::now() + SLICE);
            let outcome = engine.advance(
                &mut self.machine,
                streams,
                Budget { until, deadline },
                &Traps::default(),
            );
            self.flush(streams, format)?;
            if let Some(hint) = self.machine.end_of_input_hint().filter(|_| !has_hinted) {
                has_hinted = true;
                self.console.note(&hint);
            }
            match (outcome, &mut feed) {
                _ if self.machine.now.pc == self.program.end() => break,
                (Outcome::Blocked(Blocked::Fault(fault)), _) => return Err(self.fault(fault)),
                (Outcome::Blocked(Blocked::NeedsInput), Some(feed)) => {
                    self.console.break_silence();
                    feed.pull(&mut streams.input, SLICE)?;
                }
                (Outcome::Arrived, _) => {
                    let limit = Diagnostic::new(format!("stopped at the limit of {until} steps"))
                        .at(self.program.source(), self.program.span(self.machine.now.pc))
                        .help("if this is no endless loop, raise --max-steps");
                    return Err(Failure::Error(Exit::Undecided, limit));
                }
                _ => self.console.show_progress("running", self.machine.now.step),
            }
        }
        Ok(())
    }

    /// Writes output and dumps in the order in which the program made them.
    fn flush(&mut self, streams: &mut Streams, format: OutputFormat) -> Result<(), Failure> {
        let (output, dumps) = streams.drain(&mut self.machine.now);
        let mut written = 0;
        for dump in dumps {
            let before = &output[std::mem::replace(&mut written, dump.output_bits / 8)..written];
            self.console.write(&format.encode(&Bits::from(before)))?;
            self.console.tell(&dump.line(&self.program));
        }
        self.console.write(&format.encode(&Bits::from(&output[written..])))
    }
}

/// A file's name as it can be pasted into a shell.
fn shell_word(path: &Path) -> String {
    match path.to_string_lossy() {
        _ if open::is_standard_input(path) => "FILE".to_owned(),
        name if name.chars().all(|symbol| symbol.is_alphanumeric() || "/._-".contains(symbol)) => {
            name.into()
        }
        name => format!("'{}'", name.replace('\'', r"'\''")),
    }
}
