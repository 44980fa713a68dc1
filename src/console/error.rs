//! A command that was mistyped, or cannot be done now. The state is untouched.

use std::ops::Range;

use crate::source::{Diagnostic, Offset, Source};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CommandError {
    /// The bytes of the command line that are at fault, unless it is the command as a whole.
    pub span: Option<Range<usize>>,
    pub diagnostic: Diagnostic,
}

impl From<Diagnostic> for CommandError {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { span: None, diagnostic }
    }
}

impl CommandError {
    pub fn new(span: Range<usize>, message: impl Into<String>) -> Self {
        Self::at(span, Diagnostic::new(message))
    }

    pub fn at(span: Range<usize>, diagnostic: Diagnostic) -> Self {
        Self { span: Some(span), diagnostic }
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.diagnostic = self.diagnostic.help(help);
        self
    }

    /// Offers the nearest candidate in place of the help, if one is near enough.
    pub fn suggest<'a>(self, typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        const LONGEST_TYPO: usize = 64;
        let typed: String = typed.to_lowercase().chars().take(LONGEST_TYPO).collect();
        let distance = |candidate: &str| match candidate.to_lowercase() {
            candidate if candidate.starts_with(&typed) || typed.starts_with(&candidate) => 1,
            candidate => strsim::osa_distance(&typed, &candidate),
        };
        let nearest = candidates.into_iter().min_by_key(|candidate| distance(candidate));
        match nearest
            .filter(|nearest| !typed.is_empty() && distance(nearest) <= typed.len().div_ceil(3))
        {
            Some(nearest) => self.help(format!("did you mean `{nearest}`?")),
            None => self,
        }
    }

    /// The error marked in the line of `source` that starts at `line`.
    pub fn locate(self, source: &Source, line: Offset) -> Diagnostic {
        let at = |index| Offset::new(source.text().floor_char_boundary(line.index() + index));
        let span = self.span.unwrap_or_default();
        self.diagnostic.at(source, at(span.start)..at(span.end))
    }
}
