//! Detects a program's language from its file's extension and its content.
//!
//! A language's *signature* is content that only it would have: its emoji (or *cats*) for Boop, `;`
//! with no `.` or `-` for Boolfuck, and `~` with none of `+-.,;` for Boolshit. Brainfuck has none,
//! and is the default.

use super::Dialect;

#[derive(Debug, PartialEq, Eq)]
pub struct Detection {
    pub dialect: Dialect,
    /// `None` if the dialect is certain enough not to tell the user.
    pub doubt: Option<DialectDoubt>,
}

/// Why a program may be in another language than the one detected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DialectDoubt {
    pub reason: DoubtReason,
    pub alternative: Dialect,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DoubtReason {
    /// The extension is Brainfuck's, but the content has another language's signature.
    ContentOverrodeExtension,
    /// The cats may be decoration in another language's comments.
    FewCats,
    /// Nothing in the content is typical of one language alone.
    NoSignature,
}

/// How often each ASCII character occurs, and how many of Boop's symbols there are in all.
struct SymbolCounts {
    ascii: [usize; 128],
    cats: usize,
}

impl SymbolCounts {
    fn in_text(text: &str) -> Self {
        let mut counts = Self { ascii: [0; 128], cats: 0 };
        for symbol in text.chars() {
            if symbol.is_ascii() {
                counts.ascii[symbol as usize] += 1;
            } else if Dialect::Boop.is_command_symbol(symbol) {
                counts.cats += 1;
            }
        }
        counts
    }

    /// The total for all of these ASCII characters.
    fn count(&self, symbols: &str) -> usize {
        symbols.bytes().map(|byte| self.ascii[usize::from(byte)]).sum()
    }

    /// The language whose signature the content has, if any.
    fn signature(&self) -> Option<Dialect> {
        if self.cats > 0 {
            Some(Dialect::Boop)
        } else if self.count(";") > 0 && self.count(".-") == 0 {
            Some(Dialect::Boolfuck)
        } else if self.count("~") > 0 && self.count("+-.,;") == 0 {
            Some(Dialect::Boolshit)
        } else {
            None
        }
    }

    /// Whether the cats look like decoration in another language's comments.
    fn cats_are_outnumbered(&self) -> bool {
        self.cats > 0 && self.cats <= self.count("+<>[]")
    }
}

/// Another language that the content may be in, although it lacks that language's signature.
fn possible_alternative(text: &str, counts: &SymbolCounts) -> Option<Dialect> {
    // Whether a symbol is commoner than the Brainfuck commands that it would replace. It has to be
    // so within words of code too: elsewhere `;` starts a comment and `~~~` draws a line.
    let outnumbers = |symbol: &str, replaced| {
        let words_of_code =
            text.split_whitespace().filter(|word| word.contains(['+', '<', '>', '[', ']', ',']));
        counts.count(symbol) > counts.count(replaced)
            && words_of_code.flat_map(|word| word.matches(symbol)).count() > counts.count(replaced)
    };
    if outnumbers(";", ".-") {
        Some(Dialect::Boolfuck)
    } else if outnumbers("~", "+-") {
        Some(Dialect::Boolshit)
    } else {
        None
    }
}

/// `extension` is that of the file's name, in lower case and without the dot.
pub fn detect(extension: Option<&str>, text: &str) -> Detection {
    let by_extension = extension.and_then(Dialect::from_extension);
    let sure = |dialect| Detection { dialect, doubt: None };
    // People give Brainfuck's extension to programs in other languages, so that one is checked
    // against the content. Any other language's extension is trusted.
    if let Some(dialect) = by_extension.filter(|&dialect| dialect != Dialect::Brainfuck) {
        return sure(dialect);
    }
    let unsure = |dialect, reason, alternative| Detection {
        dialect,
        doubt: Some(DialectDoubt { reason, alternative }),
    };
    let counts = SymbolCounts::in_text(text);
    match (counts.signature(), by_extension) {
        (Some(_), Some(by_extension)) if counts.cats_are_outnumbered() => sure(by_extension),
        (Some(dialect), Some(by_extension)) => {
            unsure(dialect, DoubtReason::ContentOverrodeExtension, by_extension)
        }
        (Some(dialect), None) if counts.cats_are_outnumbered() => {
            unsure(dialect, DoubtReason::FewCats, Dialect::Brainfuck)
        }
        (Some(dialect), None) => sure(dialect),
        (None, _) => match possible_alternative(text, &counts) {
            Some(other) => unsure(Dialect::Brainfuck, DoubtReason::NoSignature, other),
            None => sure(Dialect::Brainfuck),
        },
    }
}

/// The languages that a text with no file's name may be in, likeliest first. There are none if it
/// seems to hold no code.
pub fn languages_of_code(text: &str) -> Vec<Dialect> {
    let Detection { dialect, doubt } = detect(None, text);
    let mut dialects = match doubt {
        None => vec![dialect],
        Some(doubt) if doubt.reason == DoubtReason::FewCats => vec![doubt.alternative, dialect],
        Some(doubt) => vec![dialect, doubt.alternative],
    };
    dialects.retain(|&dialect| stretches_of_code(text, dialect).next().is_some());
    dialects
}

/// The language of a text that plainly is not in the `current` one: there is no doubt of it, and
/// its code has a command that the current language lacks.
pub fn plainly_other_language(text: &str, current: Dialect) -> Option<Dialect> {
    let Detection { dialect, doubt: None } = detect(None, text) else { return None };
    let mut commands = stretches_of_code(text, dialect).flat_map(str::chars);
    commands.any(|command| !current.is_command_symbol(command)).then_some(dialect)
}

/// The commands in a row that cannot be punctuation, as `.` and `--` can: they are cats, or not all
/// the same.
fn stretches_of_code(text: &str, dialect: Dialect) -> impl Iterator<Item = &str> {
    let is_code = |stretch: &&str| {
        stretch.chars().any(|command| !command.is_ascii() || !stretch.starts_with(command))
    };
    text.split(move |symbol| !dialect.is_command_symbol(symbol)).filter(is_code)
}

#[cfg(test)]
mod tests {
    use Dialect::*;

    use super::*;

    #[test]
    fn text_is_plainly_another_language_only_by_commands_that_the_current_one_lacks() {
        let cases = [
            (",.", Boop, Some(Brainfuck)),
            ("+[-]", Boolfuck, Some(Brainfuck)),
            ("😸 😽", Brainfuck, Some(Boop)),
            ("+;;", Brainfuck, Some(Boolfuck)),
            ("~>~", Brainfuck, Some(Boolshit)),
            ("+[>+]", Boolfuck, None),
            ("+++ ; three", Brainfuck, None),
            ("+[>]. 💩", Brainfuck, None),
            ("Wait... no -- yes, do.", Boop, None),
        ];
        for (text, current, expected) in cases {
            assert_eq!(plainly_other_language(text, current), expected, "{text}");
        }
    }

    #[test]
    fn the_extension_decides_unless_the_content_is_plainly_something_else() {
        let cases = [
            (Some("boof"), "+.-", Boolfuck, false),
            (Some("b"), "+.", Brainfuck, false),
            (Some("b"), "+;", Boolfuck, true),
            (Some("bf"), "~[>~]", Boolshit, true),
            (Some("b"), "Cats, really. 😸😽😽", Boop, true),
            (Some("b"), "+[>]. 💩", Brainfuck, false),
            (Some("txt"), "😸😽", Boop, false),
            (Some("txt"), "+[>]. 💩", Boop, true),
            (None, "+;;", Boolfuck, false),
            (None, "Prints a bit. +;;;", Brainfuck, true),
            (Some("bf"), "+ ; one\n+ ;; two\n. ; print", Brainfuck, false),
            (Some("b"), "~~~~ Title ~~~~\n+.", Brainfuck, false),
            (Some("b"), "Prints a bit. +;;;", Brainfuck, true),
            (None, "~>~", Boolshit, false),
            (None, "", Brainfuck, false),
        ];
        for (extension, text, dialect, is_doubtful) in cases {
            let found = detect(extension, text);
            assert_eq!(found.dialect, dialect, "{extension:?} {text}");
            assert_eq!(found.doubt.is_some(), is_doubtful, "{extension:?} {text}");
        }
    }
}
