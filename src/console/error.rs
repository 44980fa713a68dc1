//! The error for a command that was mistyped, or cannot be done now. The session is unchanged.

use std::ops::Range;

use crate::source::{Diagnostic, Offset, Source};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CommandError {
    /// The bytes of the command line that are at fault. `None` blames the command as a whole.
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

    /// Blames these bytes of the command line for an existing diagnostic.
    pub fn at(span: Range<usize>, diagnostic: Diagnostic) -> Self {
        Self { span: Some(span), diagnostic }
    }

    /// Sets the advice that is shown under the message.
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.diagnostic = self.diagnostic.help(help);
        self
    }

    /// Replaces the help with "did you mean …?", if a candidate is spelled nearly like `typed`.
    pub fn suggest<'a>(self, typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        const MAX_COMPARED_CHARACTERS: usize = 64;
        const BYTES_PER_ALLOWED_TYPO: usize = 3;
        let typed: String = typed.to_lowercase().chars().take(MAX_COMPARED_CHARACTERS).collect();
        // The edit distance, except that a missing or extra ending counts as one typo.
        let distance = |candidate: &str| {
            let candidate = candidate.to_lowercase();
            if candidate.starts_with(&typed) || typed.starts_with(&candidate) {
                1
            } else {
                strsim::osa_distance(&typed, &candidate)
            }
        };
        let nearest = candidates.into_iter().min_by_key(|candidate| distance(candidate));
        if let Some(nearest) = nearest
            && !typed.is_empty()
            && distance(nearest) <= typed.len().div_ceil(BYTES_PER_ALLOWED_TYPO)
        {
            return self.help(format!("did you mean `{nearest}`?"));
        }
        self
    }

    /// Makes a diagnostic that points into `source`, such as a script, in which the command begins
    /// at `line_start`. An error with no span points at the start of the command.
    pub fn locate(self, source: &Source, line_start: Offset) -> Diagnostic {
        let offset =
            |index| Offset::new(source.text().floor_char_boundary(line_start.index() + index));
        let span = self.span.unwrap_or_default();
        self.diagnostic.at(source, offset(span.start)..offset(span.end))
    }
}
