//! `bfdbg test`: every program on every example, on all cores.

mod mark;
mod report;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex};

use super::failure::Failure;
use super::printer::{Printer, SLICE};
use crate::host::{FileKind, Host};
use crate::launch::ExampleFiles;
use crate::process::{Exit, System};
use crate::source::Diagnostic;
pub use mark::MarkingScheme;
use mark::{Mark, Submission};
use report::Report;
pub use report::ReportFormat;

/// Without a folder of examples, each program has the one beside it.
pub fn test(
    programs: &[PathBuf],
    folder: Option<PathBuf>,
    scheme: MarkingScheme,
    format: ReportFormat,
) -> Result<Exit, Failure> {
    let mut printer = Printer::new();
    let shared = folder.map(|folder| ExampleFiles::in_folder(&folder, &System)).transpose()?;
    if let [folder] = programs
        && System.look(folder).kind == FileKind::Folder
    {
        let help = format!("name the programs in it, such as {}", folder.join("*.b").display());
        return Err(Diagnostic::new(format!("{} is a folder", folder.display())).help(help).into());
    }
    shared.iter().flatten().try_for_each(|files| files.check(scheme.formats))?;
    let oddity = shared.iter().flatten().find_map(ExampleFiles::oddity);
    let mut programs: Vec<&PathBuf> = programs.iter().collect();
    let given = programs.len();
    if shared.is_none() {
        programs.retain(|path| {
            ExampleFiles::beside(path, &System).inspect_err(|error| printer.show(error)).is_ok()
        });
    }
    if programs.is_empty() {
        return Ok(Exit::Usage);
    }
    let has_all_examples = programs.len() == given;
    let report = Report::new(format, shared.as_deref(), programs.len(), printer)?;
    let has_passed = mark_all(programs, shared, scheme, report)?;
    if let Some(oddity) = oddity.filter(|_| !has_passed) {
        Printer::new().note(&oddity);
    }
    Ok(match (has_passed, has_all_examples) {
        (false, _) => Exit::WrongOutput,
        (true, false) => Exit::Usage,
        (true, true) => Exit::Done,
    })
}

/// Says whether all have passed. Only the programs that are being run are in memory.
fn mark_all(
    programs: Vec<&PathBuf>,
    shared: Option<Vec<ExampleFiles>>,
    scheme: MarkingScheme,
    mut report: Report,
) -> Result<bool, Failure> {
    let submissions: Vec<PathBuf> = programs.into_iter().cloned().collect();
    let examples_each = shared.as_ref().map_or(1, Vec::len);
    let shared = Arc::new(shared);
    let pairs = submissions.into_iter().flat_map(move |path| {
        let submission = Arc::new(Submission::new(path));
        (0..examples_each).map(move |index| (Arc::clone(&submission), index))
    });
    let pairs = Arc::new(Mutex::new(pairs.enumerate()));
    let (sender, marks) = channel::<(usize, Mark)>();
    let workers: Vec<_> = (0..System.workers())
        .map(|_| {
            let pairs = Arc::clone(&pairs);
            let shared = Arc::clone(&shared);
            let sender = sender.clone();
            std::thread::spawn(move || {
                let next = || pairs.lock().expect("taking a pair cannot panic").next();
                std::iter::from_fn(next).try_for_each(|(place, (submission, index))| {
                    let example = Option::as_ref(&shared).map(|examples| &examples[index]);
                    sender.send((place, submission.mark(example, &scheme))).ok()
                })
            })
        })
        .collect();
    drop(sender);
    // Marks are reported in order, so those that come early wait here.
    let mut early = BTreeMap::new();
    loop {
        match marks.recv_timeout(SLICE) {
            Ok((place, mark)) => _ = early.insert(place, mark),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
        while let Some(mark) = early.remove(&report.count()) {
            report.add(&mark)?;
        }
        report.show_progress(early.len());
    }
    for worker in workers {
        worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
    }
    report.finish()
}
