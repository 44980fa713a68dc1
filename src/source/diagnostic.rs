//! Error messages for people, each with its cause, its place in the source, and advice.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::{Offset, Position, Source, printable, printable_char};

/// How many characters of a long line are shown before, within and after the underlined part.
const MAX_CONTEXT_CHARACTERS: usize = 32;

/// An error or a warning. `Display` shows it as a compiler would, with the line of source.
///
/// ```ignore
/// Diagnostic::new("unmatched ]").at(&source, Offset(4)..Offset(5)).help("remove it")
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// The word that is shown in place of "error", if any.
    kind: Option<&'static str>,
    pub message: String,
    pub help: Option<String>,
    excerpt: Option<Box<Excerpt>>,
}

/// The part of a source that a diagnostic shows. It is a copy, so that an error does not keep a
/// large source alive.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Excerpt {
    file: String,
    position: Position,
    line: String,
    /// The bytes of `line` to underline.
    underlined: Range<usize>,
}

/// The width that the renderer is given. It is more than any excerpt needs, so that the renderer
/// cuts none.
const RENDERED_COLUMNS: usize = 240;

impl Diagnostic {
    pub fn new(message: impl Into<String>) -> Self {
        Self { kind: None, message: message.into(), help: None, excerpt: None }
    }

    /// A diagnostic that is introduced by another word than "error", such as "warning".
    pub fn with_kind(kind: &'static str, message: impl Into<String>) -> Self {
        Self { kind: Some(kind), ..Self::new(message) }
    }

    /// Adds advice. Each line of it is shown as a separate hint.
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// Points at a span of a source. Only the span's first line is shown.
    pub fn at(mut self, source: &Source, span: Range<Offset>) -> Self {
        let position = source.position(span.start);
        let line = source.line(position.line);
        let span_end = span.end.min(line.end);
        // The text before the span is clipped at its start, so it is read backwards.
        let before = clip(source.slice(line.start..span.start).chars().rev());
        let mut text: String = before.chars().rev().collect();
        let underline_start = text.len();
        text.push_str(&clip(source.slice(span.start..span_end).chars()));
        let underlined = underline_start..text.len();
        text.push_str(&clip(source.slice(span_end..line.end).chars()));
        self.excerpt = Some(Box::new(Excerpt {
            file: source.name().to_owned(),
            position,
            line: text,
            underlined,
        }));
        self
    }

    /// The place that it points at, if any.
    pub fn position(&self) -> Option<Position> {
        self.excerpt.as_ref().map(|excerpt| excerpt.position)
    }

    /// The place, the message and the advice, for where there is no room to show the source.
    pub fn summary(&self) -> String {
        match &self.help {
            Some(help) => format!("{}; {help}", self.title()),
            None => self.title(),
        }
    }

    /// The message, after the place if there is one. The renderer cannot be left to add the place,
    /// because it would count the column from the start of the clipped line.
    fn title(&self) -> String {
        match &self.excerpt {
            Some(excerpt) => format!("{}:{}: {}", excerpt.file, excerpt.position, self.message),
            None => self.message.clone(),
        }
    }
}

/// The first few characters, made safe to show, and `…` if there are more.
fn clip(mut characters: impl Iterator<Item = char>) -> String {
    let tab_to_space = |character| if character == '\t' { ' ' } else { character };
    let window = characters.by_ref().take(MAX_CONTEXT_CHARACTERS);
    let mut text: String = window.map(tab_to_space).map(printable_char).collect();
    if characters.next().is_some() {
        text.push('…');
    }
    text
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let level = self.kind.map_or(Level::ERROR, |kind| Level::ERROR.with_name(kind));
        let mut group = Group::with_title(level.primary_title(printable(&self.title())));
        if let Some(excerpt) = &self.excerpt {
            let underlined = AnnotationKind::Primary.span(excerpt.underlined.clone());
            let snippet = Snippet::source(&excerpt.line).line_start(excerpt.position.line as usize);
            group = group.element(snippet.annotation(underlined));
        }
        for line in self.help.as_deref().unwrap_or_default().lines() {
            group = group.element(Level::HELP.message(printable(line)));
        }
        formatter.write_str(&Renderer::plain().term_width(RENDERED_COLUMNS).render(&[group]))
    }
}

impl std::error::Error for Diagnostic {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_line_is_shown_through_a_window() {
        let source =
            Source::new("a\x1b.b", format!("\n{}\x1b]{}", "+".repeat(500), "-".repeat(500)));
        let error =
            Diagnostic::new("unmatched").at(&source, Offset(502)..Offset(503)).help("remove it");
        insta::assert_snapshot!(error.to_string());
    }
}
