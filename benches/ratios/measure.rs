//! Times whole processes.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

use crate::BFDBG;

/// A command line, and the file that it reads as standard input if there is one.
#[derive(Clone)]
pub struct Job {
    words: Vec<String>,
    input: PathBuf,
}

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    pub megabytes: f64,
}

impl Job {
    /// `{}` in the words stands for the program.
    pub fn new<'a>(words: impl IntoIterator<Item = &'a str>, program: &Path) -> Self {
        let words = words.into_iter().map(|word| word.replace("{}", &program.to_string_lossy()));
        Self { words: words.collect(), input: program.with_extension("in") }
    }

    /// The debugger, with history on. Public programs have `#` in comments, so it is no command here.
    pub fn batch<'a>(
        program: &Path,
        engine: &'a str,
        commands: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        let hash = program.extension().is_none_or(|ending| ending != "boop").then_some("--no-hash");
        let commands = commands.into_iter().flat_map(|command| ["--ex", command]);
        Self::new(
            [BFDBG, "{}", "--batch", "--engine", engine].into_iter().chain(hash).chain(commands),
            program,
        )
    }

    pub fn with<'a>(mut self, words: impl IntoIterator<Item = &'a str>) -> Self {
        self.words.extend(words.into_iter().map(str::to_owned));
        self
    }

    /// `{bits}` in a peer's words stands for the width. bfdbg is given it as an option.
    pub fn with_cell_bits(mut self, bits: Option<u32>) -> Self {
        let width = bits.unwrap_or(8).to_string();
        for word in &mut self.words {
            *word = word.replace("{bits}", &width);
        }
        if self.words[0] == BFDBG && bits.is_some() {
            self.words.extend(["--cell-bits".to_owned(), width]);
        }
        self
    }

    fn command(&self) -> Command {
        let mut command = Command::new(&self.words[0]);
        command.args(&self.words[1..]).stderr(Stdio::null());
        command.stdin(File::open(&self.input).map_or(Stdio::null(), Stdio::from));
        command
    }

    pub fn output(&self) -> Vec<u8> {
        self.command().output().unwrap_or_else(|error| panic!("{}: {error}", self.words[0])).stdout
    }

    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.output()).trim_end().to_owned()
    }

    /// For a batch that ends with `state`, since one that faults also exits with 0. Gives its text.
    pub fn assert_halts(&self) -> String {
        let text = self.text();
        assert!(text.contains(r#""status":"halted""#), "{} did not halt", self.words[1]);
        text
    }

    fn cost(&self) -> Cost {
        let began = Instant::now();
        let ended =
            self.command().stdout(Stdio::null()).spawn().and_then(|child| child.wait4()).unwrap();
        assert!(
            ended.status.success(),
            "{:?} failed",
            self.words.iter().take(9).collect::<Vec<_>>()
        );
        Cost { seconds: began.elapsed().as_secs_f64(), megabytes: ended.rusage.maxrss as f64 / 1e6 }
    }
}

/// Each job's shortest time and highest peak of memory. The jobs take turns, so that a busy
/// spell on the machine falls on all of them.
pub fn race(jobs: &[Job], runs: u32) -> Vec<Cost> {
    let mut costs = vec![Cost { seconds: f64::MAX, megabytes: 0.0 }; jobs.len()];
    for _ in 0..runs {
        for (best, cost) in costs.iter_mut().zip(jobs.iter().map(Job::cost)) {
            *best = Cost {
                seconds: best.seconds.min(cost.seconds),
                megabytes: best.megabytes.max(cost.megabytes),
            };
        }
    }
    costs
}

pub fn name(program: &Path) -> String {
    program.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// The same in every run.
pub fn random_numbers() -> impl Iterator<Item = u64> {
    let next = |seed: &u64| Some(seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1));
    std::iter::successors(Some(1), next).skip(1).map(|seed| seed >> 16)
}
