//! An error for people: its cause, the place in the source, and the way out.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::{Offset, Position, Source, visible, visible_char};

/// Characters of a long line that are shown on each side of the mark.
const CONTEXT: usize = 32;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// What it is, if not an error.
    kind: Option<&'static str>,
    pub message: String,
    pub help: Option<String>,
    excerpt: Option<Box<Excerpt>>,
}

/// Keeps only what is shown, so that an error does not hold on to a large source.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Excerpt {
    file: String,
    position: Position,
    line: String,
    mark: Range<usize>,
}

impl Diagnostic {
    pub fn new(message: impl Into<String>) -> Self {
        Self { kind: None, message: message.into(), help: None, excerpt: None }
    }

    /// Something other than an error that points into a source, such as a warning.
    pub fn titled(kind: &'static str, message: impl Into<String>) -> Self {
        Self { kind: Some(kind), ..Self::new(message) }
    }

    /// Each line of the help is a piece of advice.
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    pub fn at(mut self, source: &Source, span: Range<Offset>) -> Self {
        let position = source.position(span.start);
        let line = source.line(position.line);
        let span_end = span.end.min(line.end);
        let before = shown(source.slice(line.start..span.start).chars().rev());
        let mut text: String = before.chars().rev().collect();
        let mark_start = text.len();
        text.push_str(&shown(source.slice(span.start..span_end).chars()));
        let mark = mark_start..text.len();
        text.push_str(&shown(source.slice(span_end..line.end).chars()));
        self.excerpt =
            Some(Box::new(Excerpt { file: source.name().to_owned(), position, line: text, mark }));
        self
    }

    pub fn position(&self) -> Option<Position> {
        self.excerpt.as_ref().map(|excerpt| excerpt.position)
    }

    /// The place, the cause and the way out on one line, where there is no room for the source.
    pub fn summary(&self) -> String {
        match &self.help {
            Some(help) => format!("{}; {help}", self.title()),
            None => self.title(),
        }
    }

    /// The place leads the title: the renderer would count its column within the window.
    fn title(&self) -> String {
        match &self.excerpt {
            Some(excerpt) => format!("{}:{}: {}", excerpt.file, excerpt.position, self.message),
            None => self.message.clone(),
        }
    }
}

fn shown(mut characters: impl Iterator<Item = char>) -> String {
    let untabbed = |character| if character == '\t' { ' ' } else { character };
    let window = characters.by_ref().take(CONTEXT);
    let mut text: String = window.map(untabbed).map(visible_char).collect();
    if characters.next().is_some() {
        text.push('…');
    }
    text
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let level = self.kind.map_or(Level::ERROR, |kind| Level::ERROR.with_name(kind));
        let mut group = Group::with_title(level.primary_title(visible(&self.title())));
        if let Some(excerpt) = &self.excerpt {
            let mark = AnnotationKind::Primary.span(excerpt.mark.clone());
            let snippet = Snippet::source(&excerpt.line).line_start(excerpt.position.line as usize);
            group = group.element(snippet.annotation(mark));
        }
        for help in self.help.iter().flat_map(|help| help.lines()) {
            group = group.element(Level::HELP.message(visible(help)));
        }
        formatter.write_str(&Renderer::plain().term_width(240).render(&[group]))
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
