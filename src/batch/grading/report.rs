//! Prints test results as they come: for people, as JSON lines, or as a table for a spreadsheet.

use super::submission::TestResult;
use crate::batch::printer::{Failure, Printer};
use crate::console::wording;
use crate::judge::Verdict;
use crate::launch::ExampleFiles;
use crate::source::printable;
use crate::vm::with_commas;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReportFormat {
    Text,
    Json,
    Csv,
}

/// Prints the results, which must be added in order, and keeps the score.
pub struct Report {
    format: ReportFormat,
    printer: Printer,
    examples_per_program: usize,
    /// How many results there will be in all.
    total: usize,
    reported_count: usize,
    passed_count: usize,
    /// The verdicts so far of the program whose results are coming in.
    program_verdicts: Vec<&'static str>,
}

impl Report {
    /// Starts a report, and prints its header if it has one. `shared_examples` is `None` if each
    /// program has its own example.
    pub fn new(
        format: ReportFormat,
        shared_examples: Option<&[ExampleFiles]>,
        program_count: usize,
        mut printer: Printer,
    ) -> Result<Self, Failure> {
        if format == ReportFormat::Csv {
            let names = shared_examples.map_or(vec!["verdict"], |examples| {
                examples.iter().map(|files| &*files.name).collect()
            });
            printer.write_line(&csv_row(["program", "score", "total"].into_iter().chain(names)))?;
        }
        let examples_per_program = shared_examples.map_or(1, <[_]>::len);
        Ok(Self {
            format,
            printer,
            examples_per_program,
            total: program_count * examples_per_program,
            reported_count: 0,
            passed_count: 0,
            program_verdicts: Vec::new(),
        })
    }

    /// How many results have been added.
    pub fn reported_count(&self) -> usize {
        self.reported_count
    }

    pub fn add(&mut self, result: &TestResult) -> Result<(), Failure> {
        // A program that cannot be run at all has no verdict, and is reported as `syntax`.
        let verdict = result.verdict.map_or("syntax", wording::verdict);
        // A program that cannot be run gives the same error for every example. Once is enough.
        let repeats_error =
            result.verdict.is_none() && self.program_verdicts.last() == Some(&verdict);
        self.reported_count += 1;
        self.passed_count += usize::from(result.verdict == Some(Verdict::Pass));
        self.program_verdicts.push(verdict);
        let finished_verdicts = if self.program_verdicts.len() == self.examples_per_program {
            Some(std::mem::take(&mut self.program_verdicts))
        } else {
            None
        };
        let text = match self.format {
            ReportFormat::Text => {
                let title = format!("{verdict:<6}  {}  {}", result.program, result.example);
                let mut lines = vec![printable(&title)];
                if !repeats_error {
                    lines.extend(
                        result.details.iter().map(|line| printable(&format!("        {line}"))),
                    );
                }
                lines.join("\n")
            }
            ReportFormat::Json => wording::test_result_json(
                &result.program,
                &result.example,
                verdict,
                result.steps,
                result.details.first(),
            ),
            // A program has one row, which is printed with its last result.
            ReportFormat::Csv => {
                let Some(verdicts) = finished_verdicts else { return Ok(()) };
                let pass = wording::verdict(Verdict::Pass);
                let score = verdicts.iter().filter(|&&word| word == pass).count().to_string();
                let total = verdicts.len().to_string();
                csv_row([&*result.program, &score, &total].into_iter().chain(verdicts))
            }
        };
        self.printer.write_line(&text)
    }

    /// `waiting_count` is the number of results that are ready, but have not been added yet.
    pub fn show_progress(&mut self, waiting_count: usize) {
        let done = with_commas((self.reported_count + waiting_count) as u64);
        let total = with_commas(self.total as u64);
        self.printer.show_progress(&format!("testing: {done} of {total}"));
    }

    /// Prints the score, if the format has one, and returns whether all passed.
    pub fn finish(mut self) -> Result<bool, Failure> {
        if self.format == ReportFormat::Text {
            self.printer.write_line(&format!("{} of {} pass", self.passed_count, self.total))?;
        }
        Ok(self.passed_count == self.total)
    }
}

fn csv_row<'a>(fields: impl Iterator<Item = &'a str>) -> String {
    fields.map(csv_field).collect::<Vec<_>>().join(",")
}

/// Escapes a field. A spreadsheet runs a field that starts like a formula, even in quotes, so such
/// a field gets a `'` in front.
fn csv_field(text: &str) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    let text = if is_formula { format!("'{}", printable(text)) } else { printable(text) };
    // Some countries' spreadsheets split fields at `;`.
    if text.contains([',', ';', '"']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}
