//! A plain description of what to run, and the loading that turns it into a session.

mod examples;
mod restore;

use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::host::clock::Instant;
use crate::judge::Example;
use examples::decode_expected;
pub use examples::{ExampleFiles, ExampleFormats};
pub use restore::Restore;

use crate::console::{Console, Script, is_saved_script, wording};
use crate::debugger::{
    CommentHashes, Debuggee, DebuggeeOptions, Debugger, InlineInput, OpenError, Opened, Pipe,
    Reloader, SessionOptions, Setup,
};
use crate::engine::EngineKind;
use crate::host::{FileKind, Host, Inflow};
use crate::lang::Brackets;
use crate::source::{Diagnostic, SourceFile};
use crate::vm::{Given, Input, InputDecoder, InputFormat, Step};

/// An input file up to this size is read at once, so that it is checked before anything runs.
const SMALL_FILE_BYTES: u64 = 1 << 24;

/// The screen waits this long at most to learn which example fails.
const TIME_TO_CHOOSE: Duration = Duration::from_secs(1);

pub struct Launch {
    pub host: &'static dyn Host,
    pub program: ProgramSource,
    pub options: DebuggeeOptions,
    /// Input that the user named. It wins over any that follows a `!` in the program.
    pub input: Option<InputSource>,
    /// The input when there is neither.
    pub default_input: InputSource,
    /// By default, the one that suits the language.
    pub input_format: Option<InputFormat>,
    /// The output that the program should give.
    pub expected: Option<Vec<u8>>,
    pub expected_format: InputFormat,
    /// They take the place of the input and the expected output.
    pub examples: Vec<ExampleFiles>,
    pub engine: EngineKind,
    pub max_steps: Option<Step>,
}

pub enum ProgramSource {
    File(PathBuf),
    /// A file that is to be edited, and so need not exist or parse yet.
    Draft(PathBuf),
    /// A program that has been read already, and cannot be reloaded.
    Text(SourceFile),
}

pub enum InputSource {
    Bytes(Vec<u8>),
    File(PathBuf),
    Pipe(Box<dyn Inflow>),
    /// What a person types, which Boolshit does not wait for.
    Keyboard(Box<dyn Inflow>),
    /// The front end asks for it when it is needed.
    Ask,
}

/// What a debugging session needs besides.
pub struct Debugging {
    /// Done first.
    pub restore: Option<Restore>,
    pub scripts: Vec<PathBuf>,
    /// Done after the scripts.
    pub commands: Vec<String>,
    pub keep_limit: usize,
    pub session_options: SessionOptions,
}

impl ProgramSource {
    pub fn read(&self, host: &dyn Host) -> Result<SourceFile, Diagnostic> {
        match self {
            Self::File(path) | Self::Draft(path) => SourceFile::open(path, host),
            Self::Text(file) => Ok(file.clone()),
        }
    }
    /// The program, and the guesses that were made about it, in words.
    pub fn open(
        &self,
        options: DebuggeeOptions,
        host: &dyn Host,
    ) -> Result<(Opened, Vec<String>), Diagnostic> {
        let opened = match self {
            Self::File(path) => options.open(&SourceFile::open(path, host)?),
            Self::Draft(path) => open_draft(path, options, host),
            Self::Text(file) => options.open(file),
        };
        let opened = opened.map_err(wording::open_error)?;
        let notices = opened
            .notices
            .iter()
            .map(|notice| wording::load_notice(notice, &opened.debuggee.program));
        let notices = notices.collect();
        Ok((opened, notices))
    }
}

impl Debugging {
    pub fn new(session_options: SessionOptions) -> Self {
        Self {
            restore: None,
            scripts: Vec::new(),
            commands: Vec::new(),
            keep_limit: Setup::DEFAULT_KEEP_LIMIT,
            session_options,
        }
    }
}

impl Launch {
    /// With no options, and with input that is asked for when it is needed.
    pub fn new(program: ProgramSource, host: &'static dyn Host) -> Self {
        Self {
            host,
            program,
            options: DebuggeeOptions::default(),
            input: None,
            default_input: InputSource::Ask,
            input_format: None,
            expected: None,
            expected_format: InputFormat::Text,
            examples: Vec::new(),
            engine: EngineKind::FASTEST,
            max_steps: None,
        }
    }

    /// Loads the program and its input. Notices are added to `notices`, even if a later part fails.
    pub fn load(self, notices: &mut Vec<String>) -> Result<Setup, Diagnostic> {
        let host = self.host;
        let mut reloader = match &self.program {
            ProgramSource::File(path) if !host.look(path).is_file() => None,
            ProgramSource::File(path) | ProgramSource::Draft(path) => {
                Some(Reloader::new(path.clone(), host))
            }
            ProgramSource::Text(_) => None,
        };
        let (Opened { debuggee, inline_input, .. }, guesses) =
            self.program.open(self.options, self.host)?;
        notices.extend(guesses);
        let format =
            self.input_format.unwrap_or(InputFormat::usual_for(debuggee.program.dialect()));
        let decoder = InputDecoder::new(format, debuggee.rules.io);
        if let Some(reloader) = reloader.as_mut().filter(|_| self.input.is_none()) {
            reloader.inline_input =
                Some(InlineInput { decoder: decoder.clone(), bytes: inline_input.clone() });
        }
        let formats = ExampleFormats { input: format, expected: self.expected_format };
        let expected = self
            .expected
            .map(|bytes| decode_expected(&bytes, formats.expected, &debuggee))
            .transpose()?;
        let decode =
            |files: &ExampleFiles| files.decode(&debuggee, inline_input.as_deref(), formats);
        let mut examples: Vec<Example> =
            self.examples.iter().map(decode).collect::<Result<_, _>>()?;
        examples.sort_by_key(Example::size);
        let source =
            self.input.or(inline_input.map(InputSource::Bytes)).unwrap_or(self.default_input);
        let (mut input, pipe) = source.open(decoder, &debuggee, host)?;
        input.set_order(debuggee.rules.bit_order);
        Ok(Setup {
            host,
            reloader,
            expected,
            examples,
            pipe,
            engine: self.engine,
            max_steps: self.max_steps,
            ..Setup::new(debuggee, input)
        })
    }

    /// As [`Self::load`], but a program whose brackets do not match loads too.
    pub fn load_for_repair(mut self, notices: &mut Vec<String>) -> Result<Setup, Diagnostic> {
        if let Err(error) = self.program.open(self.options, self.host) {
            self.options.load.brackets = Brackets::SetAside;
            self.program.open(self.options, self.host).map_err(|_| error.clone())?;
            notices.push(error.summary());
        }
        self.load(notices)
    }

    pub fn debug(
        mut self,
        debugging: &Debugging,
        notices: &mut Vec<String>,
    ) -> Result<Console, Diagnostic> {
        let given = self.options;
        if let Some(Restore { script, options }) = &debugging.restore {
            self.options = self.options.or(*options);
            notices.extend(wording::saved_under(script));
        }
        let key = if matches!(self.program, ProgramSource::Draft(_)) {
            "Esc and then X"
        } else {
            "X, or `examples`,"
        };
        let setup = self.load(notices)?;
        if let Some(restore) = &debugging.restore {
            restore.check_tape(given, &setup.debuggee)?;
        }
        let restored = debugging.restore.iter().map(|restore| Ok(restore.script.clone()));
        let files = debugging.scripts.iter().map(|path| Script::open(path, setup.host));
        let commands = debugging.commands.iter().map(|line| Ok(Script::new("--ex", line)));
        let scripts: Vec<Script> =
            restored.chain(files).chain(commands).collect::<Result<_, _>>()?;
        for script in &scripts[debugging.restore.iter().len()..] {
            notices.extend(
                wording::saved_under(script).map(|words| words + ", which only --restore applies"),
            );
        }
        if is_saved_script(setup.debuggee.as_in_file().0.source().text()) {
            notices.push(
                "this is a saved session; open its program, and give this to --restore".to_owned(),
            );
        }
        let setup = Setup {
            keep_limit: debugging.keep_limit,
            session_options: debugging.session_options,
            ..setup
        };
        let mut debugger = Debugger::new(setup);
        if debugging.session_options.comment_hashes == CommentHashes::Muted
            && debugger.mute_comment_hashes()
        {
            notices.push(wording::HASHES_MUTED.to_owned());
        }
        notices.extend(wording::unchecked_assertions(&debugger));
        debugger.open_failing_example(Instant::now() + TIME_TO_CHOOSE);
        notices.extend(
            wording::example_opened(&debugger)
                .map(|words| format!("{words}; {key} lists them all")),
        );
        Ok(Console::new(debugger, scripts))
    }
}

impl InputSource {
    /// The input that is there from the start, and where any more will come from.
    fn open(
        self,
        decoder: InputDecoder,
        debuggee: &Debuggee,
        host: &dyn Host,
    ) -> Result<(Input, Option<Pipe>), Diagnostic> {
        // Boolshit never reads, so it needs all of its input at once.
        let is_boolshit = debuggee.program.is_boolshit();
        let (mut pipe, is_small) = match self {
            Self::Bytes(bytes) => {
                return Ok((
                    Input::complete(decoder.decode(&bytes).map_err(wording::format_error)?),
                    None,
                ));
            }
            Self::Keyboard(_) | Self::Ask if is_boolshit => {
                return Ok((Input::complete(Given::NOTHING), None));
            }
            Self::Ask => return Ok((Input::default(), None)),
            Self::Pipe(reader) | Self::Keyboard(reader) => (Pipe::new(reader, decoder), false),
            Self::File(path) => {
                let info = host.look(&path);
                (
                    Pipe::new(open_input_file(&path, host)?, decoder),
                    info.is_file() && info.length < SMALL_FILE_BYTES,
                )
            }
        };
        let mut input = Input::default();
        if is_boolshit || is_small {
            pipe.pull_all(&mut input).map_err(wording::pipe_error)?;
            return Ok((input, None));
        }
        Ok((input, Some(pipe)))
    }
}

/// Where the file does not open, an empty program of its language stands in.
fn open_draft(path: &Path, options: DebuggeeOptions, host: &dyn Host) -> Result<Opened, OpenError> {
    let empty = SourceFile::new(path.display().to_string(), "");
    if host.look(path).kind == FileKind::Missing {
        return options.open(&empty);
    }
    let file = SourceFile::open(path, host).map_err(OpenError::Unreadable)?;
    options.open(&file).or_else(|_| {
        let mut lenient = options;
        lenient.load.brackets = Brackets::SetAside;
        let dialect =
            lenient.open(&file).ok().map(|opened| opened.debuggee.as_in_file().0.dialect());
        lenient.load.dialect = options.load.dialect.or(dialect);
        let mut opened = lenient.open(&empty)?;
        opened.debuggee.options = options;
        Ok(opened)
    })
}

fn open_input_file(path: &Path, host: &dyn Host) -> Result<Box<dyn Inflow>, Diagnostic> {
    let refusal = |why: String| {
        Diagnostic::new(format!("cannot read {}: {why}", path.display()))
            .help("check the name of the input's file")
    };
    if host.look(path).kind == FileKind::Folder {
        return Err(refusal("it is a folder".to_owned()));
    }
    host.stream(path).map_err(|error| refusal(error.to_string()))
}
