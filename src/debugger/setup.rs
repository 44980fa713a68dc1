//! What a debugging session is started with.

use std::rc::Rc;

use super::Spacing;
use crate::engine::EngineKind;
use crate::lang::{Dialect, Program, RuleOptions, Rules, Translation, translate, translated_rules};
use crate::source::Diagnostic;
use crate::vm::{Input, Step};

/// The program to debug.
#[derive(Clone)]
pub struct Subject {
    pub program: Rc<Program>,
    pub rules: Rules,
    /// Present when `program` is a translation.
    pub original: Option<Rc<Original>>,
}

impl Subject {
    /// The program itself, or its translation to `target`.
    pub fn new(
        program: Program,
        options: RuleOptions,
        target: Option<Dialect>,
    ) -> Result<Self, Diagnostic> {
        let rules = options.apply(program.dialect())?;
        let Some(target) = target else {
            return Ok(Self { rules, ..Self::from(Rc::new(program)) });
        };
        if program.dialect() != Dialect::Brainfuck {
            return Err(Diagnostic::new(format!(
                "--as translates Brainfuck, but this is {}",
                program.dialect()
            ))
            .help("leave out --as, or give --dialect brainfuck"));
        }
        let mut translation = translate(&program, target)?;
        let translated = translation.take_program(program.source().name())?;
        Ok(Self {
            program: Rc::new(translated),
            rules: translated_rules(&rules, options.tape_limit, target)?,
            original: Some(Rc::new(Original { program, translation })),
        })
    }
}

/// A program under its dialect's default rules.
impl From<Rc<Program>> for Subject {
    fn from(program: Rc<Program>) -> Self {
        Self { rules: program.dialect().defaults(), program, original: None }
    }
}

pub struct Original {
    pub program: Program,
    pub translation: Translation,
}

/// Where input comes from when the program has read all that there is so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InputSupply {
    User,
    /// The front end fetches more by itself.
    Stream,
}

#[derive(Clone)]
pub struct Setup {
    pub subject: Subject,
    pub input: Input,
    pub supply: InputSupply,
    pub engine: EngineKind,
    pub max_steps: Option<Step>,
    /// The bytes of output and dumps that are kept.
    pub keep_limit: usize,
    pub spacing: Spacing,
}

impl Setup {
    pub const DEFAULT_KEEP_LIMIT: usize = 32 << 20;

    pub fn new(subject: impl Into<Subject>, input: Input) -> Self {
        Self {
            subject: subject.into(),
            input,
            supply: InputSupply::User,
            engine: EngineKind::FASTEST,
            max_steps: None,
            keep_limit: Self::DEFAULT_KEEP_LIMIT,
            spacing: Spacing::default(),
        }
    }
}
