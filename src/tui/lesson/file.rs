//! Reads a lesson file, and runs its programs to check each page against them. `docs/lessons.md`
//! describes the format.
//!
//! A lesson has *parts*, each of which is one program with some *pages* of text. A page may set a
//! *goal*, which is a step to run to, ask a question, or be an *exercise*: writing a program that
//! passes *examples*. A value named `raw` is as the file has it, not yet checked.

use std::ops::Range;

use serde::Deserialize;
use toml::Spanned;

use super::content::{Lesson, LessonPage, Part, RunState, Task, finish_work};
use super::question::{LessonQuestion, QUESTION_SYNTAX};
use crate::console::wording;
use crate::debugger::{DebuggeeOptions, Debugger, Question};
use crate::host::NullHost;
use crate::judge::Example;
use crate::lang::{BitOrder, CellWidth, Dialect, IoUnit, RuleOptions};
use crate::source::{Diagnostic, Offset, Source, SourceFile};
use crate::tui::request::PanePreset;
use crate::vm::{InputDecoder, InputFormat, Step};

/// Version 2 only adds to version 1.
const LATEST_VERSION: u32 = 2;

/// The version is read by itself first, since a later one may have fields that this one rejects.
#[derive(Deserialize)]
struct VersionOnly {
    version: Option<Spanned<u32>>,
}

/// A lesson as its file has it, not yet checked. `Spanned` keeps the position of a value, for
/// errors.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct LessonFile {
    version: Spanned<u32>,
    name: String,
    #[serde(default)]
    summary: String,
    part: Spanned<Vec<PartFile>>,
}

/// One `[[part]]` of the file.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct PartFile {
    /// The program's name, whose ending gives its language.
    file: String,
    program: Spanned<String>,
    input: Option<Spanned<String>>,
    bit_order: Option<Spanned<String>>,
    cell_bits: Option<Spanned<u32>>,
    /// Names for the cells from 0 on.
    #[serde(default)]
    labels: Vec<String>,
    /// The formats that the panes start in.
    #[serde(default)]
    show: Vec<PanePreset>,
    /// Whether the program is translated to Boolfuck before it is run.
    #[serde(default)]
    as_boolfuck: bool,
    /// Whether the Input and Output panes are left out.
    #[serde(default)]
    hide_streams: bool,
    page: Spanned<Vec<PageFile>>,
}

/// One `[[part.page]]` of the file.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct PageFile {
    text: String,
    /// The goal.
    step: Option<Spanned<u64>>,
    bit_order: Option<Spanned<String>>,
    /// The keys that reach the goal.
    #[serde(default)]
    keys: String,
    /// The question, such as `cell 0`.
    ask: Option<Spanned<String>>,
    /// An explanation, which is shown after the answer.
    why: Option<String>,
    examples: Option<Spanned<Vec<ExampleFile>>>,
    solution: Option<Spanned<String>>,
}

/// One of an exercise's `examples`.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ExampleFile {
    #[serde(default)]
    input: String,
    output: String,
}

/// An error, and the bytes of the file that it is about.
type LocatedError = (Diagnostic, Range<usize>);

impl Lesson {
    pub fn read(file: &SourceFile) -> Result<Self, Diagnostic> {
        let text = file.text();
        let source = Source::new(&file.name, text);
        parse_lesson(source.text()).map_err(|(error, span)| {
            error.at(&source, Offset::new(span.start)..Offset::new(span.end))
        })
    }
}

/// Parses and checks a lesson file's text.
fn parse_lesson(text: &str) -> Result<Lesson, LocatedError> {
    let toml_error = |error: toml::de::Error| {
        let help = "the manual's page on writing a lesson describes the format";
        (Diagnostic::new(error.message()).help(help), error.span().unwrap_or(0..0))
    };
    let VersionOnly { version } = toml::from_str(text).map_err(toml_error)?;
    let Some(version) = version else {
        let error = Diagnostic::new("the lesson does not give its format version");
        return Err((error.help(format!("start it with `version = {LATEST_VERSION}`")), 0..0));
    };
    if !(1..=LATEST_VERSION).contains(version.get_ref()) {
        let message = format!("this bfdbg reads lessons of format versions 1 to {LATEST_VERSION}");
        return Err(error_at(&version, message, "use a newer bfdbg"));
    }
    let file: LessonFile = toml::from_str(text).map_err(toml_error)?;
    if *file.version.get_ref() == 1 && file.part.get_ref().iter().any(needs_version_2) {
        return Err(error_at(
            &file.version,
            "this lesson uses what only version 2 has",
            "make it `version = 2`",
        ));
    }
    let mut parts = Vec::new();
    let mut pages = Vec::new();
    for raw_part in require_non_empty(&file.part, "[[part]]")? {
        let part = read_part(raw_part)?;
        let bit_order = read_bit_order(raw_part.bit_order.as_ref(), &part)?.unwrap_or_default();
        let mut start = RunState { step: Step::START, bit_order };
        for raw_page in require_non_empty(&raw_part.page, "[[part.page]]")? {
            let (goal, task) = read_task(raw_page, &part, start)?;
            pages.push(LessonPage {
                text: raw_page.text.clone(),
                part: parts.len(),
                start,
                goal,
                task,
            });
            start = goal;
        }
        parts.push(part);
    }
    Ok(Lesson { name: file.name, summary: file.summary, parts, pages })
}

fn needs_version_2(part: &PartFile) -> bool {
    let is_new_in_version_2 = |page: &PageFile| {
        let ask = page.ask.as_ref().and_then(|ask| LessonQuestion::parse(ask.get_ref()));
        page.examples.is_some() || ask.is_some_and(LessonQuestion::is_new_in_version_2)
    };
    part.cell_bits.is_some() || part.page.get_ref().iter().any(is_new_in_version_2)
}

fn read_part(raw: &PartFile) -> Result<Part, LocatedError> {
    let read_width = |bits: &Spanned<u32>| {
        let widths = [CellWidth::Eight, CellWidth::Sixteen, CellWidth::ThirtyTwo];
        let width = widths.into_iter().find(|width| width.bits() == *bits.get_ref());
        width.ok_or_else(|| error_at(bits, "this is not a cell width", "use 8, 16 or 32"))
    };
    let rules = RuleOptions {
        width: raw.cell_bits.as_ref().map(read_width).transpose()?,
        ..RuleOptions::default()
    };
    let translation = raw.as_boolfuck.then_some(Dialect::Boolfuck);
    let options = DebuggeeOptions { translation, rules, ..DebuggeeOptions::default() };
    let open_result = options.open(&SourceFile::new(&raw.file, &**raw.program.get_ref()));
    let error_in_program =
        |error| (Diagnostic::new(wording::open_error(error).summary()), raw.program.span());
    let debuggee = open_result.map_err(error_in_program)?.debuggee;
    let format = InputFormat::usual_for(debuggee.program.dialect());
    let (text, span) =
        raw.input.as_ref().map_or(("", 0..0), |input| (input.get_ref(), input.span()));
    let decode_result = InputDecoder::new(format, IoUnit::Bit).decode(text.as_bytes());
    Ok(Part {
        debuggee,
        input: decode_result.map_err(|error| {
            (wording::format_error(error).help("Boolshit's input is 0s and 1s"), span)
        })?,
        labels: raw.labels.clone(),
        presets: raw.show.clone(),
        hides_streams: raw.hide_streams,
    })
}

/// Returns the page's goal, and what the learner must do on it.
fn read_task(
    raw: &PageFile,
    part: &Part,
    start: RunState,
) -> Result<(RunState, Task), LocatedError> {
    let bit_order = read_bit_order(raw.bit_order.as_ref(), part)?.unwrap_or(start.bit_order);
    if let (Some(examples), Some(solution)) = (&raw.examples, &raw.solution)
        && raw.ask.is_none()
        && raw.step.is_none()
    {
        let goal = RunState { step: Step::START, bit_order };
        return Ok((goal, read_exercise(examples, solution, part, bit_order)?));
    }
    let examples_span = raw.examples.as_ref().map(Spanned::span);
    let solution_span = raw.solution.as_ref().map(Spanned::span);
    if let Some(span) = examples_span.or(solution_span) {
        let error = Diagnostic::new(
            "an exercise has both `examples` and a `solution`, and no `ask` or `step`",
        );
        return Err((error.help("add or remove one of them"), span));
    }
    // With no `step`, a question is about the end of the run, which is where going to `NEVER`
    // stops.
    let default_step = if raw.ask.is_some() { Step::NEVER } else { start.step };
    let goal_step =
        raw.step.as_ref().map_or(default_step, |step| Step::START.plus(*step.get_ref()));
    let debugger = part.debugger_at(RunState { step: goal_step, bit_order }, &NullHost);
    let goal = RunState::current(&debugger);
    if let Some(step) = &raw.step
        && goal.step != goal_step
    {
        let message = format!("the run gets no further than step {}", goal.step);
        return Err(error_at(step, message, "open the program in bfdbg to find the step"));
    }
    let Some(ask) = &raw.ask else {
        let task = if goal == start { Task::Read } else { Task::Move(raw.keys.clone()) };
        return Ok((goal, task));
    };
    let question = LessonQuestion::parse(ask.get_ref())
        .ok_or_else(|| error_at(ask, "this is not something that can be asked", QUESTION_SYNTAX))?;
    let right_answer = question.right_answer(&debugger).ok_or_else(|| {
        error_at(
            ask,
            format!("at step {} there is no such thing", goal.step),
            "give another step, or ask something else",
        )
    })?;
    Ok((goal, Task::Answer { right_answer, explanation: raw.why.clone() }))
}

/// Checks that the solution passes the examples, and that the program which the learner starts from
/// does not.
fn read_exercise(
    raw: &Spanned<Vec<ExampleFile>>,
    solution: &Spanned<String>,
    part: &Part,
    bit_order: BitOrder,
) -> Result<Task, LocatedError> {
    if part.debuggee.program.is_boolshit() {
        return Err((wording::no_output_to_expect(), raw.span()));
    }
    let example = |ExampleFile { input, output }: &ExampleFile| Example {
        name: if input.is_empty() {
            "no input".to_owned()
        } else {
            format!("input {}", spaced_hex(input))
        },
        ..Example::expecting(input.as_bytes().to_vec(), output.as_bytes().to_vec())
    };
    let examples: Vec<Example> =
        require_non_empty(raw, "{ input = \"…\", output = \"…\" }")?.iter().map(example).collect();
    let mut debugger = part.exercise_debugger(&examples, bit_order, &NullHost);
    if first_failure(&mut debugger).is_none() {
        return Err(error_at(
            raw,
            "the part's program passes these already",
            "leave something for the learner to write",
        ));
    }
    let syntax_error = debugger
        .load_text(solution.get_ref())
        .err()
        .map(|error| wording::open_error(error).message);
    if let Some(reason) = syntax_error.or_else(|| first_failure(&mut debugger)) {
        return Err(error_at(
            solution,
            format!("this is no solution: {reason}"),
            "mend it, or the examples",
        ));
    }
    Ok(Task::Write { examples, solution: solution.get_ref().clone() })
}

/// Runs the examples, and describes the first that fails.
fn first_failure(debugger: &mut Debugger) -> Option<String> {
    debugger.ask(Question::Examples);
    finish_work(debugger);
    wording::first_failing_example(debugger)
}

fn spaced_hex(text: &str) -> String {
    text.bytes().map(|byte| format!("{byte:02x}")).collect::<Vec<_>>().join(" ")
}

/// Reads `lsb` or `msb`. The result is `None` if the file gives no bit order.
fn read_bit_order(
    raw: Option<&Spanned<String>>,
    part: &Part,
) -> Result<Option<BitOrder>, LocatedError> {
    let Some(word) = raw else { return Ok(None) };
    if part.debuggee.program.dialect() != Dialect::Boolfuck {
        return Err(error_at(word, "only Boolfuck has a bit order", "leave this out"));
    }
    match BitOrder::KEYWORDS.iter().find(|(name, _)| name == word.get_ref()) {
        Some(&(_, bit_order)) => Ok(Some(bit_order)),
        None => Err(error_at(word, "this is not a bit order", "use lsb or msb")),
    }
}

/// The list's items, or an error that suggests adding one. `item_syntax` is how one is written.
fn require_non_empty<'a, T>(
    list: &'a Spanned<Vec<T>>,
    item_syntax: &str,
) -> Result<&'a [T], LocatedError> {
    match &list.get_ref()[..] {
        [] => Err(error_at(list, "this is empty", &format!("add a {item_syntax}"))),
        items => Ok(items),
    }
}

fn error_at<T>(value: &Spanned<T>, message: impl Into<String>, help: &str) -> LocatedError {
    (Diagnostic::new(message).help(help), value.span())
}
