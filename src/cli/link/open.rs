//! From a link to a session. A link is someone else's text, so it can do only what `--restore` can.

use std::path::PathBuf;

use clap::Parser;

use super::Link;
use super::examples::{example, example_names, give_goal};
use crate::cli::language::{self, LanguageArgs};
use crate::cli::values::{self, one_of};
use crate::console::{Script, check_confined};
use crate::debugger::{DebuggeeOptions, OpenError, SessionOptions};
use crate::host::Memory;
use crate::lang::{Dialect, LoadError};
use crate::launch::{Debugging, InputSource, Launch, ProgramSource};
use crate::source::{Diagnostic, Draft, SourceFile};
use crate::tui::{Course, Glyphs, Lesson, Opening, Session};
use crate::vm::{InputFormat, Step};

/// A page stands still while it reads a file, and has less memory than a process.
const LARGEST_FILE_MIB: usize = 16;

/// The options that a link may have. None of them names a file.
#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
struct LinkArgs {
    #[arg(long = "as", ignore_case = true, value_parser = one_of(values::TRANSLATIONS))]
    translation: Option<Dialect>,
    #[arg(long, value_parser = one_of(values::INPUT_FORMATS))]
    input_format: Option<InputFormat>,
    #[arg(long, default_value = "text", value_parser = one_of(values::INPUT_FORMATS))]
    expect_format: InputFormat,
    #[arg(long, value_parser = values::count)]
    seed: Option<u64>,
    #[arg(long, value_parser = values::step)]
    max_steps: Option<Step>,
    #[command(flatten)]
    language: LanguageArgs,
}

impl Link {
    /// Enough of a file to open it, or to know that it is too large.
    pub const BYTES_TO_READ: usize = (LARGEST_FILE_MIB << 20) + 1;

    pub fn to_file(SourceFile { name, bytes }: SourceFile) -> Result<Self, Diagnostic> {
        if bytes.len() >= Self::BYTES_TO_READ {
            let cause =
                format!("{name} is larger than {LARGEST_FILE_MIB} MiB, the most that a page opens");
            return Err(Diagnostic::new(cause).help("bfdbg in a terminal opens larger files"));
        }
        Ok(Self { name: Some(name), program: Some(bytes), ..Self::default() })
    }

    /// Gives a link to the lessons a seed for its quiz, unless it has one.
    pub fn seeded(mut self, seed: u64) -> Self {
        if self.learn.is_some() && self.args().is_ok_and(|args| args.seed.is_none()) {
            self.args =
                Some(format!("{} --seed {seed}", self.args.unwrap_or_default()).trim().to_owned());
        }
        self
    }

    pub fn open(&self, host: &'static Memory) -> Result<Session, Diagnostic> {
        let args = self.args()?;
        let teach = |course| Ok(Session::of_course(course, Glyphs::Unicode, host));
        if let Some(wanted) = &self.learn {
            if *self
                != (Self { learn: self.learn.clone(), args: self.args.clone(), ..Self::default() })
            {
                return Err(Diagnostic::new("this link has both a lesson and a program")
                    .help("with `learn`, the only other field is `args`"));
            }
            let lessons = Lesson::built_in(args.seed.unwrap_or_default());
            let first =
                (!wanted.is_empty()).then(|| Lesson::place_of(wanted, &lessons)).transpose()?;
            return teach(Course { lessons, first });
        }
        let file = self.file()?;
        match file.ending().as_deref() {
            Some("toml")
                if self.input.is_some() || self.expect.is_some() || !self.ex.is_empty() =>
            {
                Err(Diagnostic::new("this link's lesson cannot take `input`, `expect` or `ex`")
                    .help("put them in the lesson's own text"))
            }
            Some("toml") => teach(Course::of_one(Lesson::read(&file)?)),
            _ => self.debug(&file, &args, host),
        }
    }

    fn args(&self) -> Result<LinkArgs, Diagnostic> {
        LinkArgs::try_parse_from(self.args.as_deref().unwrap_or_default().split_whitespace()).map_err(|error| {
            let words = error.to_string();
            let cause = words.lines().next().unwrap_or_default().trim_start_matches("error: ");
            Diagnostic::new(format!("this link's `args` cannot be used: {cause}")).help(
                "a link takes the language options, --as, --input-format, --expect-format, --max-steps and --seed",
            )
        })
    }

    pub(super) fn file(&self) -> Result<SourceFile, Diagnostic> {
        match (self.name.as_deref().filter(|name| !name.is_empty()), &self.program) {
            (name, Some(bytes)) => Ok(SourceFile::new(name.unwrap_or("program"), bytes.clone())),
            (name, None) => example(name.unwrap_or(example_names()[0])),
        }
    }

    fn debug(
        &self,
        file: &SourceFile,
        args: &LinkArgs,
        host: &'static Memory,
    ) -> Result<Session, Diagnostic> {
        self.ex.iter().try_for_each(|lines| check_confined(&Script::new("ex", lines))).map_err(
            |error| error.help("nothing has been done; ask the link's sender to mend it"),
        )?;
        let path = PathBuf::from(&file.name);
        let options = language::options(&args.language, args.translation);
        host.hold(&path, &file.bytes);
        let (program, opening) = match needs_writing(file, options) {
            true => (ProgramSource::Draft(path), Opening::Editor),
            false => (ProgramSource::File(path), Opening::Debugger),
        };
        let mut launch = Launch {
            options,
            input: self.input.clone().map(InputSource::Bytes),
            input_format: args.input_format,
            expected: self.expect.clone(),
            expected_format: args.expect_format,
            max_steps: args.max_steps,
            ..Launch::new(program, host)
        };
        let is_plain_example =
            self.program.is_none() && self.input.is_none() && self.expect.is_none();
        if is_plain_example || self.ex.iter().any(|line| line.starts_with("examples ")) {
            give_goal(&file.name, &mut launch);
        }
        let debugging =
            Debugging { commands: self.ex.clone(), ..Debugging::new(SessionOptions::FOR_A_SCREEN) };
        let may_be_cut = self.name.is_none() && self.program.is_some();
        let mut notices = Vec::from_iter(
            may_be_cut.then(|| "this link has no `name`, so it may have been cut short".to_owned()),
        );
        let session = Session::new(launch.debug(&debugging, &mut notices)?, Glyphs::Unicode);
        Ok(Session { notices, opening, input_format: args.input_format, ..session })
    }
}

/// Whether the file is empty or has a syntax error. A page's user has no other editor to hand.
fn needs_writing(file: &SourceFile, options: DebuggeeOptions) -> bool {
    let has_syntax_error =
        || matches!(options.open(file), Err(OpenError::Load(LoadError::Syntax { .. })));
    let is_small_text = file.bytes.len() <= Draft::LARGEST_KIB << 10 && !file.text().contains('\0');
    file.bytes.is_empty() || (is_small_text && has_syntax_error())
}
