//! Runs the file's program on each of the session's examples.

use crate::debugger::timeline::History;
use crate::host::clock::Instant;
use crate::judge::{Diagnosis, Exam, Example};

#[derive(Default)]
pub struct Marking {
    /// For as many of the first examples as have been run.
    pub results: Vec<Diagnosis>,
    exam: Option<Box<Exam>>,
}

impl Marking {
    pub fn is_done(&self, examples: &[Example]) -> bool {
        self.results.len() == examples.len()
    }

    /// Works until the deadline, or until one more example has its result.
    pub fn work(&mut self, examples: &[Example], history: &History, deadline: Instant) {
        let Some(example) = examples.get(self.results.len()) else { return };
        let program = history.debuggee.as_in_file().0;
        let conditions = history.file_conditions();
        let exam = self.exam.get_or_insert_with(|| {
            Box::new(Exam::new(program, example, conditions, Exam::DEFAULT_TIME))
        });
        let mut result = exam.work();
        while result.is_none() && Instant::now() < deadline {
            result = exam.work();
        }
        self.exam.take_if(|_| result.is_some());
        self.results.extend(result);
    }
}
