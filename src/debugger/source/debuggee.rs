//! A program with the rules that it runs under.

use std::sync::Arc;

use crate::lang::{
    Assertions, BitOrder, Dialect, LanguageOption, LoadError, LoadNotice, LoadOptions, Program,
    RuleOptions, Rules, Translation, load, translate, translated_rules,
};
use crate::source::{Diagnostic, SourceFile};

#[derive(Clone)]
pub struct Debuggee {
    pub program: Arc<Program>,
    pub rules: Rules,
    /// Present when `program` is a translation.
    pub original: Option<Arc<Original>>,
    /// Those that the user has chosen, at the start or since, without those of a `#!` line.
    pub options: DebuggeeOptions,
}

pub struct Original {
    pub program: Arc<Program>,
    pub rules: Rules,
    pub translation: Translation,
}

impl Debuggee {
    /// Whether it is a translation that runs under an order it was not made for.
    pub fn is_mirrored_translation(&self) -> bool {
        self.original.is_some() && self.rules.bit_order == BitOrder::HighFirst
    }

    /// The program as its file has it, and the rules for that.
    pub fn as_in_file(&self) -> (&Arc<Program>, Rules) {
        self.original
            .as_ref()
            .map_or((&self.program, self.rules), |from| (&from.program, from.rules))
    }
}

/// How a file becomes a debuggee.
#[derive(Clone, Copy, Debug, Default)]
pub struct DebuggeeOptions {
    pub load: LoadOptions,
    pub rules: RuleOptions,
    /// The language to translate a Brainfuck program to.
    pub translation: Option<Dialect>,
    /// Finds the options on a `#!` line. Only the command line knows how they are spelt.
    pub read_shebang: Option<fn(&str) -> Vec<ShebangOption>>,
}

pub struct ShebangOption {
    pub written: String,
    /// `None` if it cannot be understood.
    pub meaning: Option<(LoadOptions, RuleOptions)>,
}

pub struct Opened {
    pub debuggee: Debuggee,
    /// What followed the `!` that ended the program.
    pub inline_input: Option<Vec<u8>>,
    pub notices: Vec<LoadNotice>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum OpenError {
    Unreadable(Diagnostic),
    Load(LoadError),
    /// Only Brainfuck is debugged through a translation, and the program is in this language.
    NotBrainfuck(Dialect),
    Untranslatable(Diagnostic),
    TranslationLacks(LanguageOption),
    /// A Boolfuck translation has other cells than the assertions speak of.
    AssertionsOnBits,
}

impl DebuggeeOptions {
    /// These options, and those of `other` where these have none.
    pub fn or(self, other: Self) -> Self {
        Self {
            load: self.load.or(other.load),
            rules: self.rules.or(other.rules),
            translation: self.translation.or(other.translation),
            ..self
        }
    }

    /// Options on the file's `#!` line count where these give none, unless the two clash.
    pub fn open(self, file: &SourceFile) -> Result<Opened, OpenError> {
        let on_shebang = self.read_shebang.zip(file.shebang()).map(|(read, line)| read(&line));
        let mut merged = self;
        let mut used = Vec::new();
        let mut unused = Vec::new();
        for ShebangOption { written, meaning } in on_shebang.unwrap_or_default() {
            match meaning.map(|(load, rules)| (merged.load.or(load), merged.rules.or(rules))) {
                Some(options) if options == (merged.load, merged.rules) => {}
                Some(options) => {
                    (merged.load, merged.rules) = options;
                    used.push(written);
                }
                None => unused.push(written),
            }
        }
        let mut opened = match merged.open_as_given(file) {
            Err(
                OpenError::Load(LoadError::Inapplicable(_))
                | OpenError::TranslationLacks(_)
                | OpenError::AssertionsOnBits,
            ) if !used.is_empty() => {
                unused.append(&mut used);
                self.open_as_given(file)
            }
            outcome => outcome,
        }?;
        if !used.is_empty() || !unused.is_empty() {
            opened.notices.insert(0, LoadNotice::Shebang { used, unused });
        }
        opened.debuggee.options = self;
        Ok(opened)
    }

    fn open_as_given(self, file: &SourceFile) -> Result<Opened, OpenError> {
        let loaded = load(file, self.load).map_err(OpenError::Load)?;
        let program = loaded.program;
        // The order is the translation's, where that is what moves the bits.
        let own_order =
            self.rules.bit_order.filter(|_| self.translation != Some(Dialect::Boolfuck));
        let rules = RuleOptions { bit_order: own_order, ..self.rules }.apply(program.dialect());
        let rules = rules.map_err(|refusal| OpenError::Load(LoadError::Inapplicable(refusal)))?;
        let mut debuggee = match self.translation {
            None => Debuggee { rules, ..Debuggee::from(Arc::new(program)) },
            Some(target) => self.translated(program, &rules, target)?,
        };
        debuggee.rules.bit_order = self.rules.bit_order.unwrap_or_default();
        let mut notices = loaded.notices;
        if debuggee.is_mirrored_translation() {
            notices.push(LoadNotice::TranslationAssumesLowFirst);
        }
        Ok(Opened { debuggee, inline_input: loaded.inline_input, notices })
    }

    fn translated(
        self,
        program: Program,
        rules: &Rules,
        target: Dialect,
    ) -> Result<Debuggee, OpenError> {
        if program.dialect() != Dialect::Brainfuck {
            return Err(OpenError::NotBrainfuck(program.dialect()));
        }
        if target == Dialect::Boolfuck && program.syntax().assertions == Assertions::Checked {
            return Err(OpenError::AssertionsOnBits);
        }
        let mut translation = translate(&program, target).map_err(OpenError::Untranslatable)?;
        let translated = translation.take_program(program.source().name());
        Ok(Debuggee {
            program: Arc::new(translated.map_err(OpenError::Untranslatable)?),
            rules: translated_rules(rules, self.rules.tape_limit, target)
                .map_err(OpenError::TranslationLacks)?,
            original: Some(Arc::new(Original {
                program: Arc::new(program),
                rules: *rules,
                translation,
            })),
            options: self,
        })
    }
}

/// A program under its dialect's default rules.
impl From<Arc<Program>> for Debuggee {
    fn from(program: Arc<Program>) -> Self {
        Self {
            rules: program.dialect().defaults(),
            program,
            original: None,
            options: DebuggeeOptions::default(),
        }
    }
}
