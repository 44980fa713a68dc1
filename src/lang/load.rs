//! From a file as it was saved to a program: encoding, repair, dialect, parse.

use super::bang::{cuts_off_code, telling_part};
use super::detect::{Doubt, detect};
use super::parse::ParsedProgram;
use super::{
    Assertions, Bang, Brackets, Dialect, Hash, Inapplicable, LanguageOption, NameClash, Program,
    Syntax, Warning, parse,
};
use crate::source::{
    Decoding, Diagnostic, Encoding, Offset, Position, Source, SourceFile, decodings, repair_emoji,
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LoadOptions {
    pub dialect: Option<Dialect>,
    pub encoding: Option<Encoding>,
    pub hash: Hash,
    /// What the user has said of `!`.
    pub bang: Option<Bang>,
    pub default_bang: Bang,
    pub brackets: Brackets,
    pub assertions: Option<Assertions>,
}

impl LoadOptions {
    /// These options, and those of `other` where these have none.
    pub fn or(self, other: Self) -> Self {
        Self {
            dialect: self.dialect.or(other.dialect),
            encoding: self.encoding.or(other.encoding),
            hash: if self.hash == Hash::default() { other.hash } else { self.hash },
            bang: self.bang.or(other.bang),
            assertions: self.assertions.or(other.assertions),
            ..self
        }
    }

    fn bang(self) -> Bang {
        self.bang.unwrap_or(self.default_bang)
    }
}

#[derive(Debug)]
pub struct Loaded {
    pub program: Program,
    /// What followed the `!` that ended the program.
    pub inline_input: Option<Vec<u8>>,
    pub notices: Vec<LoadNotice>,
}

/// A guess or a repair that the user should hear of.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LoadNotice {
    DoubtfulDialect(Dialect, Doubt),
    DoubtfulEncoding {
        chosen: Encoding,
        rival: Rival,
    },
    RepairedEmoji {
        code_page: &'static str,
    },
    NoCommands(Dialect),
    /// It is written in a way that bfdbg does not run.
    OtherForm(Warning),
    /// The Boolfuck translation has been given the other bit order.
    TranslationAssumesLowFirst,
    BangCutsOffCode(Position),
    /// Options on the `#!` line, as they are written there.
    Shebang {
        used: Vec<String>,
        unused: Vec<String>,
    },
}

/// Another encoding that the file could be in, and what it would then be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rival {
    SyntaxError(Encoding),
    OtherProgram(Encoding),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LoadError {
    /// `guessed` is the code page that the file was read in, if nothing said so.
    Syntax {
        error: Diagnostic,
        guessed: Option<Encoding>,
    },
    Inapplicable(Inapplicable),
}

pub fn load(file: &SourceFile, options: LoadOptions) -> Result<Loaded, LoadError> {
    let mut decodings = decodings(&file.bytes, options.encoding);
    let mut first_failure: Option<(Encoding, LoadError)> = None;
    while let Some(reading) = decodings.next() {
        let encoding = reading.encoding;
        let mut loaded = match load_reading(file, reading, options) {
            Ok(loaded) => loaded,
            Err(error) => {
                first_failure.get_or_insert((encoding, error));
                continue;
            }
        };
        let rival = match first_failure {
            Some((rejected, _)) => Some(Rival::SyntaxError(rejected)),
            None => decodings
                .find(|rival| {
                    let [commands, other] =
                        [loaded.program.source().text(), &rival.text].map(count_commands);
                    other != commands && other.open_loops == commands.open_loops
                })
                .map(|rival| Rival::OtherProgram(rival.encoding)),
        };
        loaded
            .notices
            .extend(rival.map(|rival| LoadNotice::DoubtfulEncoding { chosen: encoding, rival }));
        return Ok(loaded);
    }
    Err(first_failure.expect("there is always one reading").1)
}

/// Enough of a text to tell whether another reading has other commands.
///
/// Encodings differ only in which bytes they take into other characters, so counts are enough.
#[derive(PartialEq, Eq)]
struct CommandCounts {
    commands: usize,
    /// A reading with another balance of brackets would not parse, so it is not offered.
    open_loops: isize,
}

fn count_commands(text: &str) -> CommandCounts {
    let count = |symbols: &[u8]| text.bytes().filter(|byte| symbols.contains(byte)).count();
    CommandCounts {
        commands: count(b"+-<>[].,;~#"),
        open_loops: count(b"[") as isize - count(b"]") as isize,
    }
}

fn load_reading(
    file: &SourceFile,
    reading: Decoding,
    options: LoadOptions,
) -> Result<Loaded, LoadError> {
    let mut notices = Vec::new();
    let (dialect, text) = choose_dialect(file, reading.text, options, &mut notices);
    if dialect == Dialect::Boop && options.hash == Hash::Comment {
        let option = LanguageOption::HashAsComment;
        return Err(LoadError::Inapplicable(Inapplicable { option, dialect }));
    }
    let syntax = Syntax {
        dialect,
        hash: options.hash,
        bang: options.bang(),
        brackets: options.brackets,
        assertions: options.assertions.unwrap_or_default(),
    };
    let guessed = Some(reading.encoding)
        .filter(|encoding| options.encoding.is_none() && !encoding.is_unicode());
    let ParsedProgram { program, bang } = parse(Source::new(&file.name, text), syntax)
        .map_err(|error| LoadError::Syntax { error, guessed })?;
    if syntax.assertions == Assertions::Checked
        && let Some(clash) = program.name_clash()
    {
        return Err(LoadError::Syntax {
            error: explain_clash(clash, program.source()),
            guessed: None,
        });
    }
    if let Some(warning) = program.other_form() {
        notices.push(LoadNotice::OtherForm(warning));
    } else if let Some(at) =
        bang.filter(|&at| options.bang.is_none() && cuts_off_code(&program, at))
    {
        notices.push(LoadNotice::BangCutsOffCode(program.source().position(at)));
    } else if program.ops().is_empty() && !program.source().text().trim().is_empty() {
        notices.push(LoadNotice::NoCommands(dialect));
    }
    let inline_input = bang.map(|at| input_after(at, program.source(), file, reading.encoding));
    Ok(Loaded { program, inline_input, notices })
}

fn explain_clash(NameClash { first, second }: &NameClash, source: &Source) -> Diagnostic {
    Diagnostic::new(format!(
        "{} names cell {} here, but cell {} at {}",
        second.name,
        second.cell,
        first.cell,
        source.position(first.span.start)
    ))
    .at(source, second.span.clone())
    .help("an assertion could mean either, so give one of them another name")
}

/// Settles the dialect, and repairs the text if it turns out to be garbled Boop.
fn choose_dialect(
    file: &SourceFile,
    text: String,
    options: LoadOptions,
    notices: &mut Vec<LoadNotice>,
) -> (Dialect, String) {
    let choose = |text: &str| match options.dialect {
        Some(dialect) => (dialect, None),
        None => {
            let found = detect(file.ending().as_deref(), telling_part(text, options.bang()));
            (
                found.dialect,
                found.doubt.map(|doubt| LoadNotice::DoubtfulDialect(found.dialect, doubt)),
            )
        }
    };
    if let Some(repair) = repair_emoji(&text, |symbol| Dialect::Boop.is_significant(symbol))
        && let (Dialect::Boop, notice) = choose(&repair.text)
    {
        notices.push(LoadNotice::RepairedEmoji { code_page: repair.code_page });
        notices.extend(notice);
        return (Dialect::Boop, repair.text);
    }
    let (dialect, notice) = choose(&text);
    notices.extend(notice);
    (dialect, text)
}

/// Input is raw bytes, so where possible it is cut from the file and not from the decoded text.
fn input_after(bang: Offset, source: &Source, file: &SourceFile, encoding: Encoding) -> Vec<u8> {
    let (code, rest) = source.text().split_at(bang.index());
    let raw_bang = memchr::memchr_iter(b'!', &file.bytes).nth(code.matches('!').count());
    match raw_bang {
        Some(at) if encoding.keeps_low_ascii() => file.bytes[at + 1..].to_vec(),
        _ => rest.as_bytes()[1..].to_vec(),
    }
}

#[cfg(test)]
mod tests;
