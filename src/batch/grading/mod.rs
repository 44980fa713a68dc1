//! `bfdbg test`: runs every program on every example, as a teacher would to grade a class's work.
//!
//! An *example* is an input and the output that is expected for it. Each pair of a program and an
//! example gives one [`TestResult`]. The pairs are run on all cores, but reported in order.

mod report;
mod submission;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex};

use super::printer::{Failure, Printer, TIME_SLICE};
use crate::host::{FileKind, Host};
use crate::launch::ExampleFiles;
use crate::process::{Exit, SystemHost};
use crate::source::Diagnostic;
use report::Report;
pub use report::ReportFormat;
pub use submission::TestOptions;
use submission::{Submission, TestResult};

/// Tests the programs on the examples in `folder`. With no folder, each program is tested on the
/// example that is named after it: `a.in` and `a.out` for `a.b`.
pub fn test(
    programs: &[PathBuf],
    folder: Option<PathBuf>,
    options: TestOptions,
    format: ReportFormat,
) -> Result<Exit, Failure> {
    let mut printer = Printer::new();
    let shared_examples =
        folder.map(|folder| ExampleFiles::read_folder(&folder, &SystemHost)).transpose()?;
    if let [folder] = programs
        && SystemHost.file_info(folder).kind == FileKind::Folder
    {
        let help = format!("name the programs in it, such as {}", folder.join("*.b").display());
        return Err(Diagnostic::new(format!("{} is a folder", folder.display())).help(help).into());
    }
    for example in shared_examples.iter().flatten() {
        example.check_decodable(options.formats)?;
    }
    // This is printed only if a test fails, since it may be the reason.
    let encoding_warning =
        shared_examples.iter().flatten().find_map(ExampleFiles::encoding_warning);

    // A program that has no example is reported, and left out.
    let mut testable = Vec::new();
    for path in programs {
        if shared_examples.is_none()
            && let Err(error) = ExampleFiles::read_beside(path, &SystemHost)
        {
            printer.print_diagnostic(&error);
        } else {
            testable.push(path.clone());
        }
    }
    if testable.is_empty() {
        return Ok(Exit::Usage);
    }
    let all_have_examples = testable.len() == programs.len();

    let report = Report::new(format, shared_examples.as_deref(), testable.len(), printer)?;
    let all_passed = run_all(testable, shared_examples, options, report)?;
    if !all_passed {
        if let Some(warning) = encoding_warning {
            Printer::new().note(&warning);
        }
        return Ok(Exit::WrongOutput);
    }
    Ok(if all_have_examples { Exit::Done } else { Exit::Usage })
}

/// Runs and reports every pair of a program and an example, and returns whether all passed.
fn run_all(
    programs: Vec<PathBuf>,
    shared_examples: Option<Vec<ExampleFiles>>,
    options: TestOptions,
    mut report: Report,
) -> Result<bool, Failure> {
    let examples_per_program = shared_examples.as_ref().map_or(1, Vec::len);
    let shared_examples = Arc::new(shared_examples);
    // The pairs are made lazily, so that only the programs that are being run are in memory.
    let pairs = programs.into_iter().flat_map(move |path| {
        let submission = Arc::new(Submission::new(path));
        (0..examples_per_program).map(move |example_index| (Arc::clone(&submission), example_index))
    });
    let pairs = Arc::new(Mutex::new(pairs.enumerate()));

    let (sender, results) = channel::<(usize, TestResult)>();
    let mut workers = Vec::new();
    for _ in 0..SystemHost.worker_count() {
        let pairs = Arc::clone(&pairs);
        let shared_examples = Arc::clone(&shared_examples);
        let sender = sender.clone();
        workers.push(std::thread::spawn(move || {
            let next_pair = || pairs.lock().expect("taking a pair cannot panic").next();
            while let Some((pair_index, (submission, example_index))) = next_pair() {
                let example = shared_examples.as_deref().map(|examples| &examples[example_index]);
                if sender.send((pair_index, submission.test(example, &options))).is_err() {
                    break;
                }
            }
        }));
    }
    drop(sender);

    // Results are reported in order, so those that come early wait here, by the index of their
    // pair.
    let mut waiting = BTreeMap::new();
    loop {
        match results.recv_timeout(TIME_SLICE) {
            Ok((pair_index, result)) => _ = waiting.insert(pair_index, result),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
        while let Some(result) = waiting.remove(&report.reported_count()) {
            report.add(&result)?;
        }
        report.show_progress(waiting.len());
    }
    for worker in workers {
        worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
    }
    report.finish()
}
