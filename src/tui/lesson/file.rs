//! Reads a lesson file, and runs its programs to check each page against them.

use std::ops::Range;
use std::time::Duration;

use serde::Deserialize;
use toml::Spanned;

use super::content::{Lesson, LessonPage, Moment, Part, Task};
use super::question::{ASK_FORMS, Ask};
use crate::console::wording;
use crate::debugger::{DebuggeeOptions, Debugger, Question};
use crate::host::Bare;
use crate::host::clock::Instant;
use crate::judge::Example;
use crate::lang::{BitOrder, CellWidth, Dialect, IoUnit, RuleOptions};
use crate::source::{Diagnostic, Offset, Source, SourceFile};
use crate::tui::request::PanePreset;
use crate::vm::{InputDecoder, InputFormat, Step};

/// It only adds to version 1.
const VERSION: u32 = 2;

/// It is read first, since a later version may have fields that this one does not know.
#[derive(Deserialize)]
struct Versioned {
    version: Option<Spanned<u32>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct LessonFile {
    version: Spanned<u32>,
    name: String,
    #[serde(default)]
    summary: String,
    part: Spanned<Vec<PartFile>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct PartFile {
    /// The program's name, whose ending gives its language.
    file: String,
    program: Spanned<String>,
    input: Option<Spanned<String>>,
    bit_order: Option<Spanned<String>>,
    cell_bits: Option<Spanned<u32>>,
    #[serde(default)]
    labels: Vec<String>,
    #[serde(default)]
    show: Vec<PanePreset>,
    #[serde(default)]
    as_boolfuck: bool,
    #[serde(default)]
    hide_streams: bool,
    page: Spanned<Vec<PageFile>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct PageFile {
    text: String,
    step: Option<Spanned<u64>>,
    bit_order: Option<Spanned<String>>,
    #[serde(default)]
    keys: String,
    ask: Option<Spanned<String>>,
    why: Option<String>,
    examples: Option<Spanned<Vec<ExampleFile>>>,
    solution: Option<Spanned<String>>,
}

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
        lesson(source.text()).map_err(|(error, span)| {
            error.at(&source, Offset::new(span.start)..Offset::new(span.end))
        })
    }
}

fn lesson(text: &str) -> Result<Lesson, LocatedError> {
    let from_toml = |error: toml::de::Error| {
        let help = "the manual's page on writing a lesson describes the format";
        (Diagnostic::new(error.message()).help(help), error.span().unwrap_or(0..0))
    };
    match toml::from_str::<Versioned>(text).map_err(from_toml)?.version {
        Some(version) if (1..=VERSION).contains(version.get_ref()) => {}
        Some(version) => {
            let message = format!("this bfdbg reads lessons of format versions 1 to {VERSION}");
            return Err(mistake(&version, message, "use a newer bfdbg"));
        }
        None => {
            let error = Diagnostic::new("the lesson does not give its format version");
            return Err((error.help(format!("start it with `version = {VERSION}`")), 0..0));
        }
    }
    let file: LessonFile = toml::from_str(text).map_err(from_toml)?;
    if *file.version.get_ref() == 1 && file.part.get_ref().iter().any(needs_version_2) {
        return Err(mistake(
            &file.version,
            "this lesson uses what only version 2 has",
            "make it `version = 2`",
        ));
    }
    let mut parts = Vec::new();
    let mut pages = Vec::new();
    for written in at_least_one(&file.part, "[[part]]")? {
        let part = part(written)?;
        let order = order(written.bit_order.as_ref(), &part)?.unwrap_or_default();
        let mut start = Moment { step: Step::START, order };
        for written in at_least_one(&written.page, "[[part.page]]")? {
            let (goal, task) = task(written, &part, start)?;
            pages.push(LessonPage {
                text: written.text.clone(),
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
    let is_new = |page: &PageFile| {
        let ask = page.ask.as_ref().and_then(|ask| Ask::parse(ask.get_ref()));
        page.examples.is_some() || ask.is_some_and(Ask::is_new_in_version_2)
    };
    part.cell_bits.is_some() || part.page.get_ref().iter().any(is_new)
}

fn part(written: &PartFile) -> Result<Part, LocatedError> {
    let width = |bits: &Spanned<u32>| {
        let widths = [CellWidth::Eight, CellWidth::Sixteen, CellWidth::ThirtyTwo];
        let width = widths.into_iter().find(|width| width.bits() == *bits.get_ref());
        width.ok_or_else(|| mistake(bits, "this is not a cell width", "use 8, 16 or 32"))
    };
    let rules = RuleOptions {
        width: written.cell_bits.as_ref().map(width).transpose()?,
        ..RuleOptions::default()
    };
    let translation = written.as_boolfuck.then_some(Dialect::Boolfuck);
    let options = DebuggeeOptions { translation, rules, ..DebuggeeOptions::default() };
    let opened = options.open(&SourceFile::new(&written.file, &**written.program.get_ref()));
    let within =
        |error| (Diagnostic::new(wording::open_error(error).summary()), written.program.span());
    let debuggee = opened.map_err(within)?.debuggee;
    let format = InputFormat::usual_for(debuggee.program.dialect());
    let (text, span) =
        written.input.as_ref().map_or(("", 0..0), |input| (input.get_ref(), input.span()));
    let input = InputDecoder::new(format, IoUnit::Bit).decode(text.as_bytes());
    Ok(Part {
        debuggee,
        input: input.map_err(|error| {
            (wording::format_error(error).help("Boolshit's input is 0s and 1s"), span)
        })?,
        labels: written.labels.clone(),
        presets: written.show.clone(),
        hides_streams: written.hide_streams,
    })
}

/// Where a page ends, and what the learner does on it.
fn task(written: &PageFile, part: &Part, start: Moment) -> Result<(Moment, Task), LocatedError> {
    let order = order(written.bit_order.as_ref(), part)?.unwrap_or(start.order);
    match (&written.examples, &written.solution) {
        (None, None) => {}
        (Some(examples), Some(solution)) if written.ask.is_none() && written.step.is_none() => {
            return Ok((
                Moment { step: Step::START, order },
                exercise(examples, solution, part, order)?,
            ));
        }
        (examples, solution) => {
            let span =
                examples.as_ref().map(Spanned::span).or(solution.as_ref().map(Spanned::span));
            let error = Diagnostic::new(
                "an exercise has both `examples` and a `solution`, and no `ask` or `step`",
            );
            return Err((error.help("add or remove one of them"), span.unwrap_or_default()));
        }
    }
    let unsaid = if written.ask.is_some() { Step::NEVER } else { start.step };
    let wanted = written.step.as_ref().map_or(unsaid, |step| Step::START.ahead(*step.get_ref()));
    let debugger = part.debugger(Moment { step: wanted, order }, &Bare);
    let goal = Moment::of(&debugger);
    if let Some(step) = written.step.as_ref().filter(|_| goal.step != wanted) {
        let message = format!("the run gets no further than step {}", goal.step);
        return Err(mistake(step, message, "open the program in bfdbg to find the step"));
    }
    let Some(ask) = &written.ask else {
        return Ok((
            goal,
            if goal == start { Task::Read } else { Task::Move(written.keys.clone()) },
        ));
    };
    let question = Ask::parse(ask.get_ref())
        .ok_or_else(|| mistake(ask, "this is not something that can be asked", ASK_FORMS))?;
    let truth = question.truth(&debugger).ok_or_else(|| {
        mistake(
            ask,
            format!("at step {} there is no such thing", goal.step),
            "give another step, or ask something else",
        )
    })?;
    Ok((goal, Task::Answer { truth, why: written.why.clone() }))
}

/// The solution must pass, and the program that the learner starts from must not.
fn exercise(
    written: &Spanned<Vec<ExampleFile>>,
    solution: &Spanned<String>,
    part: &Part,
    order: BitOrder,
) -> Result<Task, LocatedError> {
    if part.debuggee.program.is_boolshit() {
        return Err((wording::no_output_to_expect(), written.span()));
    }
    let example = |ExampleFile { input, output }: &ExampleFile| Example {
        name: if input.is_empty() {
            "no input".to_owned()
        } else {
            format!("input {}", spaced_hex(input))
        },
        ..Example::unnamed(input.as_bytes().to_vec(), output.as_bytes().to_vec())
    };
    let examples: Vec<Example> =
        at_least_one(written, "{ input = \"…\", output = \"…\" }")?.iter().map(example).collect();
    let mut debugger = part.exercise(&examples, order, &Bare);
    if first_failure(&mut debugger).is_none() {
        return Err(mistake(
            written,
            "the part's program passes these already",
            "leave something for the learner to write",
        ));
    }
    let unopened = debugger
        .take_text(solution.get_ref())
        .err()
        .map(|error| wording::open_error(error).message);
    if let Some(why) = unopened.or_else(|| first_failure(&mut debugger)) {
        return Err(mistake(
            solution,
            format!("this is no solution: {why}"),
            "mend it, or the examples",
        ));
    }
    Ok(Task::Write { examples, solution: solution.get_ref().clone() })
}

fn first_failure(debugger: &mut Debugger) -> Option<String> {
    debugger.ask(Question::Examples);
    while debugger.is_busy() {
        debugger.poll(Instant::now() + Duration::from_secs(1));
    }
    wording::first_failing_example(debugger)
}

fn spaced_hex(text: &str) -> String {
    text.bytes().map(|byte| format!("{byte:02x}")).collect::<Vec<_>>().join(" ")
}

fn order(written: Option<&Spanned<String>>, part: &Part) -> Result<Option<BitOrder>, LocatedError> {
    let Some(word) = written else { return Ok(None) };
    if part.debuggee.program.dialect() != Dialect::Boolfuck {
        return Err(mistake(word, "only Boolfuck has a bit order", "leave this out"));
    }
    let known = BitOrder::WORDS.iter().find(|known| known.0 == word.get_ref());
    known
        .map(|known| Some(known.1))
        .ok_or_else(|| mistake(word, "this is not a bit order", "use lsb or msb"))
}

fn at_least_one<'a, T>(list: &'a Spanned<Vec<T>>, table: &str) -> Result<&'a [T], LocatedError> {
    match &list.get_ref()[..] {
        [] => Err(mistake(list, "this is empty", &format!("add a {table}"))),
        items => Ok(items),
    }
}

fn mistake<T>(value: &Spanned<T>, message: impl Into<String>, help: &str) -> LocatedError {
    (Diagnostic::new(message).help(help), value.span())
}
