//! Turns a line of text into a [`Command`].

use std::ops::Range;

use super::table::Usage;
use super::{COMMANDS, Command, CommandError, DumpStops, Move, Origin, Place, Rate, Report, Way};
use crate::debugger::expr::{self, Expr, KEYWORDS, is_word_character};
use crate::debugger::labels::Labels;
use crate::engine::Event;
use crate::source::Position;
use crate::vm::{Bits, Step, unescape};

const LONGEST_LABEL: usize = 40;

/// The keys' letters work as commands too.
const SHORT_NAMES: [(&str, &str); 20] = [
    ("s", "step"),
    ("S", "back"),
    ("n", "next"),
    ("N", "prev"),
    ("i", "iterate"),
    ("I", "reverse-iterate"),
    ("f", "finish"),
    ("F", "reverse-finish"),
    ("c", "continue"),
    ("C", "reverse-continue"),
    ("u", "step-original"),
    ("U", "back-original"),
    ("t", "until"),
    ("g", "goto"),
    ("r", "restart"),
    ("b", "break"),
    ("w", "watch"),
    ("o", "origin"),
    ("?", "help"),
    ("q", "quit"),
];

pub fn parse(line: &str, labels: &Labels) -> Result<Command, CommandError> {
    let mut words = Words { line, at: 0, labels };
    let usage = words.command()?;
    let command = words.arguments(usage).and_then(|command| words.finish().map(|()| command));
    command.map_err(|error| match error.diagnostic.help {
        Some(_) => error,
        None => error.help(format!("usage: {}", usage.synopsis())),
    })
}

struct Words<'a> {
    line: &'a str,
    at: usize,
    labels: &'a Labels,
}

impl<'a> Words<'a> {
    fn arguments(&mut self, usage: &Usage) -> Result<Command, CommandError> {
        use Way::{Backwards, Forwards};
        let one = || Expr::number(1);
        Ok(match usage.name {
            "step" => Command::Step(Forwards, self.optional(Self::steps)?.unwrap_or_else(one)),
            "back" => Command::Step(Backwards, self.optional(Self::steps)?.unwrap_or_else(one)),
            "next" => Command::Move(Forwards, Move::Next),
            "prev" => Command::Move(Backwards, Move::Next),
            "iterate" => Command::Move(Forwards, Move::Iterate),
            "reverse-iterate" => Command::Move(Backwards, Move::Iterate),
            "finish" => Command::Move(Forwards, Move::Finish),
            "reverse-finish" => Command::Move(Backwards, Move::Finish),
            "continue" => Command::Move(Forwards, Move::Continue),
            "reverse-continue" => Command::Move(Backwards, Move::Continue),
            "step-original" => Command::Move(Forwards, Move::Original),
            "back-original" => Command::Move(Backwards, Move::Original),
            "until" => Command::Until(self.place()?),
            "restart" => Command::Goto(Expr::number(0)),
            "goto" if self.accept("start") => Command::Goto(Expr::number(0)),
            "goto" if self.accept("end") => Command::Goto(never()),
            "goto" => {
                let typed = self.peek();
                Command::Goto(
                    self.steps()
                        .map_err(|error| error.suggest(typed, usage.words.iter().copied()))?,
                )
            }
            "play" => Command::Play(self.optional(Self::rate)?),
            "origin" => {
                let subject =
                    self.choice(usage, [Origin::Cell, Origin::OutputByte, Origin::OutputBit])?;
                Command::Origin(subject, self.expr()?)
            }
            "break" if matches!(self.peek(), "" | "if") => Command::Break(None, self.condition()?),
            "break" => Command::Break(Some(self.place()?), self.condition()?),
            "watch" => Command::Watch(self.cell()?, self.condition()?),
            "catch" => {
                Command::Catch(self.choice(usage, [Event::Input, Event::Output, Event::Wrap])?)
            }
            "delete" => Command::Delete(self.optional(Self::expr)?),
            "dumps" if self.peek().is_empty() => Command::Show(Report::Dumps),
            "dumps" => Command::StopAtDumps(self.choice(usage, [DumpStops::On, DumpStops::Off])?),
            "set" => self.assignment(usage)?,
            "forget-edits" => Command::ForgetEdits,
            "name" => Command::Name(self.cell()?, self.optional(Self::label)?),
            "input" => Command::Input(self.text()?),
            "eof" => Command::EndInput,
            "save" => Command::Save(unquoted(self.rest("a file name")?.0.trim()).into()),
            "print" => Command::Print(self.expr()?),
            "info" => Command::Show(Report::Info),
            "state" => Command::Show(Report::State),
            "output" => Command::Show(Report::Output),
            "dump" => Command::Show(Report::Dump),
            "profile" => Command::Profile,
            "answer" => Command::Answer,
            "help" => Command::Help(self.optional(Self::command)?),
            "quit" => Command::Quit,
            other => unreachable!("`{other}` is in the table, but has no parser"),
        })
    }

    fn command(&mut self) -> Result<&'static Usage, CommandError> {
        let (word, span) = self.word();
        let name = SHORT_NAMES.iter().find(|entry| entry.0 == word).map_or(word, |entry| entry.1);
        COMMANDS.iter().find(|usage| usage.name == name).ok_or_else(|| {
            CommandError::new(span, format!("`{word}` is not a command"))
                .help("`help` lists the commands")
                .suggest(word, COMMANDS.iter().map(|usage| usage.name))
        })
    }

    fn unread(&self) -> &'a str {
        self.line[self.at..].trim_start()
    }

    fn peek(&self) -> &'a str {
        self.unread().split(char::is_whitespace).next().unwrap_or_default()
    }

    fn take(&mut self, text: &'a str) -> (&'a str, Range<usize>) {
        let start = self.line.len() - self.unread().len();
        self.at = start + text.len();
        (text, start..self.at)
    }

    fn word(&mut self) -> (&'a str, Range<usize>) {
        self.take(self.peek())
    }

    /// The letters and digits that come next.
    fn peek_name(&self) -> &'a str {
        self.unread().split(|character| !is_word_character(character)).next().unwrap_or_default()
    }

    fn accept(&mut self, keyword: &'a str) -> bool {
        let is_next = self.peek_name() == keyword;
        if is_next {
            self.take(keyword);
        }
        is_next
    }

    fn optional<T>(
        &mut self,
        parser: fn(&mut Self) -> Result<T, CommandError>,
    ) -> Result<Option<T>, CommandError> {
        (!self.unread().is_empty()).then(|| parser(self)).transpose()
    }

    fn finish(&mut self) -> Result<(), CommandError> {
        match self.word() {
            ("", _) => Ok(()),
            (word, span) if word.starts_with('=') => {
                Err(CommandError::new(span, "`=` does not compare").help("did you mean `==`?"))
            }
            (word, span) => Err(CommandError::new(span, format!("did not expect `{word}`"))),
        }
    }

    /// The meaning of whichever of the command's words comes next.
    fn choice<T: Copy, const N: usize>(
        &mut self,
        usage: &Usage,
        meanings: [T; N],
    ) -> Result<T, CommandError> {
        if let Some(index) = usage.words.iter().position(|word| self.accept(word)) {
            return Ok(meanings[index]);
        }
        let (word, span) = self.word();
        let message = format!("expected {}", usage.words.join(" or "));
        Err(CommandError::new(span, message).suggest(word, usage.words.iter().copied()))
    }

    fn expr(&mut self) -> Result<Expr, CommandError> {
        let expr = expr::parse(self.line, self.at, self.labels)?;
        self.at = expr.span.end;
        Ok(expr)
    }

    /// A number of steps. One too large to count is simply past the end.
    fn steps(&mut self) -> Result<Expr, CommandError> {
        let digits = self.unread().trim_end();
        if digits.len() > 18
            && digits.bytes().all(|byte| byte.is_ascii_digit())
            && digits.parse::<i64>().is_err()
        {
            self.word();
            return Ok(never());
        }
        self.expr()
    }

    /// `3`, a label, or, as people say it, `cell 3`.
    fn cell(&mut self) -> Result<Expr, CommandError> {
        let mut words = self.unread().split_whitespace();
        if words.next() == Some("cell")
            && words.next().is_some_and(|word| word.parse::<i64>().is_ok())
        {
            self.word();
        }
        self.expr()
    }

    fn condition(&mut self) -> Result<Option<Expr>, CommandError> {
        self.accept("if").then(|| self.expr()).transpose()
    }

    fn assignment(&mut self, usage: &Usage) -> Result<Command, CommandError> {
        let name = self.peek_name();
        let is_bare_cell =
            name == "cell" && self.unread()[name.len()..].trim_start().starts_with(['=', '[']);
        let is_cell = is_bare_cell
            || self.labels.cell(name).is_some()
            || self.choice(usage, [true, false])?;
        let cell = is_cell.then(|| self.expr()).transpose()?;
        if !self.unread().starts_with('=') {
            return Err(CommandError::new(self.word().1, "expected `=`"));
        }
        self.take("=");
        Ok(match cell {
            Some(cell) => Command::SetCell(cell, self.expr()?),
            None => Command::SetPointer(self.expr()?),
        })
    }

    fn place(&mut self) -> Result<Place, CommandError> {
        let (word, span) = self.word();
        let (line, column) = word.split_once(':').unwrap_or((word, "1"));
        match (line.parse(), column.parse()) {
            (Ok(line @ 1..), Ok(column @ 1..)) => {
                Ok(Place { position: Position { line, column }, span })
            }
            _ => Err(CommandError::new(span, "expected a line, or line:column, both from 1")),
        }
    }

    fn rate(&mut self) -> Result<Rate, CommandError> {
        match self.word() {
            ("max", _) => Ok(Rate::FlatOut),
            (word, span) => match word.replace(',', "").parse() {
                Ok(rate @ 1..) => Ok(Rate::StepsPerSecond(rate)),
                _ => Err(CommandError::new(span, "expected steps a second, from 1, or max")),
            },
        }
    }

    fn label(&mut self) -> Result<String, CommandError> {
        let (label, span) = self.word();
        let why = if KEYWORDS.contains(&label) || ["if", "start", "end"].contains(&label) {
            "it already has a meaning"
        } else if !label.chars().all(is_word_character)
            || label.starts_with(|c: char| c.is_ascii_digit())
        {
            "a label is letters, digits and _, and starts with no digit"
        } else if label.chars().count() > LONGEST_LABEL {
            "it is too long"
        } else {
            return Ok(label.to_owned());
        };
        Err(CommandError::new(span, format!("`{label}` cannot be a label: {why}"))
            .help("choose another name"))
    }

    /// All that follows the one space after the command.
    fn rest(&mut self, what: &str) -> Result<(&'a str, Range<usize>), CommandError> {
        let mut rest = self.line[self.at..].chars();
        rest.next();
        let span = self.line.len() - rest.as_str().len()..self.line.len();
        self.at = span.end;
        match rest.as_str() {
            "" => Err(CommandError::new(span, format!("expected {what}"))),
            text => Ok((text, span)),
        }
    }

    fn text(&mut self) -> Result<Bits, CommandError> {
        let (text, span) = self.rest("some text")?;
        let bytes = unescape(text).map_err(|diagnostic| CommandError { span, diagnostic })?;
        Ok(Bits::from(&bytes[..]))
    }
}

fn never() -> Expr {
    Expr::number(Step::NEVER.0.cast_signed())
}

fn unquoted(text: &str) -> &str {
    let inside = |quote| text.strip_prefix(quote)?.strip_suffix(quote);
    inside('"').or_else(|| inside('\'')).unwrap_or(text)
}
