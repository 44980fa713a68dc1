//! The line on which the user types a command, a search, or the program's input.

use std::num::NonZeroU16;
use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use tui_input::{Input, InputRequest};
use unicode_width::UnicodeWidthStr;

use crate::console::{COMMANDS, CommandError, completions, wording};
use crate::debugger::{Debugger, Labels};
use crate::lang::IoUnit;
use crate::source::Diagnostic;
use crate::tui::events::{KeyCode, KeyPress, Modifier, Shift};
use crate::tui::keys::Hint;
use crate::tui::paint::{CURRENT, Theme, columns, put, put_character};
use crate::tui::request::{Afterwards, Purpose, Tone};
use crate::vm::{Given, InputDecoder, InputFormat, unescape};

/// What lasts from one prompt to the next.
pub struct PromptMemory {
    input_format: InputFormat,
    commands: Vec<String>,
    searches: Vec<String>,
    inputs: Vec<String>,
    names: Vec<String>,
}

impl PromptMemory {
    pub fn new(input_format: Option<InputFormat>) -> Self {
        let input_format = input_format.unwrap_or(InputFormat::Text);
        let [commands, searches, inputs, names] = Default::default();
        Self { input_format, commands, searches, inputs, names }
    }

    fn history(&mut self, purpose: Purpose) -> &mut Vec<String> {
        match purpose {
            Purpose::Command => &mut self.commands,
            Purpose::Search | Purpose::RowWidth => &mut self.searches,
            Purpose::Input | Purpose::Selector | Purpose::Answer => &mut self.inputs,
            Purpose::SaveAs(_) => &mut self.names,
        }
    }
}

/// How a prompt ends.
pub enum PromptOutcome {
    Cancelled,
    Empty,
    Command(String),
    Search(String),
    Input(Given),
    EndOfInput,
    Selector(Given),
    Answer(String),
    RowWidth(Option<NonZeroU16>),
    SaveAs(String, Afterwards),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum LineEnd {
    Newline,
    Nothing,
}

pub struct Prompt {
    purpose: Purpose,
    line: Input,
    has_opened_itself: bool,
    /// Shown above the line until the next key: a mistake, or completions.
    remark: Option<(Tone, String)>,
    mistake: Option<Range<usize>>,
    /// How far back in the history the line is from, and what was typed before that.
    recalled: Option<(usize, String)>,
}

impl Prompt {
    pub fn new(purpose: Purpose, start: &str) -> Self {
        Self {
            purpose,
            line: Input::new(start.to_owned()),
            has_opened_itself: false,
            remark: None,
            mistake: None,
            recalled: None,
        }
    }

    pub fn for_running_program() -> Self {
        Self { has_opened_itself: true, ..Self::new(Purpose::Input, "") }
    }

    /// Whether nothing would be lost, and the user did not ask for it.
    pub fn can_close_itself(&self) -> bool {
        self.has_opened_itself && self.line.value().is_empty()
    }

    pub fn is_for_input(&self) -> bool {
        self.purpose == Purpose::Input
    }

    pub fn remark(&self) -> Option<(Tone, String)> {
        self.remark.clone()
    }

    pub fn refuse(&mut self, error: CommandError) {
        self.remark = Some((Tone::Error, error.diagnostic.summary()));
        self.mistake = error.span;
        self.recalled = None;
    }

    pub fn press(
        &mut self,
        key: KeyPress,
        memory: &mut PromptMemory,
        debugger: &Debugger,
    ) -> Option<PromptOutcome> {
        self.remark = None;
        self.mistake = None;
        let is_input = self.purpose == Purpose::Input;
        let is_empty = self.line.value().is_empty();
        let unit = debugger.machine().rules().io;
        match key.code {
            _ if key.code == KeyCode::Esc || key.is_control('c') => {
                return Some(PromptOutcome::Cancelled);
            }
            // As in a terminal: it sends what has been typed, and with nothing typed ends the input.
            _ if is_input && key.is_control('d') && is_empty => {
                return Some(PromptOutcome::EndOfInput);
            }
            _ if is_input && key.is_control('d') => {
                return self.submit(LineEnd::Nothing, memory, unit);
            }
            _ if key.code == KeyCode::Enter || key.is_control('j') => {
                return self.submit(LineEnd::Newline, memory, unit);
            }
            KeyCode::Backspace
                if is_empty && matches!(self.purpose, Purpose::Command | Purpose::Search) =>
            {
                return Some(PromptOutcome::Empty);
            }
            KeyCode::Tab if is_input => memory.input_format = memory.input_format.next(),
            KeyCode::Tab if self.purpose == Purpose::Command => self.complete(debugger.labels()),
            KeyCode::Up | KeyCode::Down => self.recall(memory.history(self.purpose), key.code),
            _ => _ = line_edit(key).map(|request| self.line.handle(request)),
        }
        None
    }

    /// Pasted text goes in as it is, so its line breaks and backslashes are shown as escapes.
    pub fn paste(&mut self, text: &str, memory: &PromptMemory) {
        // Terminals paste a line break as a carriage return.
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let text = if self.purpose == Purpose::Input && memory.input_format == InputFormat::Text {
            text.replace('\\', r"\\").replace('\n', r"\n").replace('\t', r"\t")
        } else {
            text.trim_end_matches('\n').replace(['\n', '\t'], " ")
        };
        self.replace_before_cursor(self.cursor_byte(), &text);
    }

    fn submit(
        &mut self,
        end: LineEnd,
        memory: &mut PromptMemory,
        unit: IoUnit,
    ) -> Option<PromptOutcome> {
        let line = self.line.value().to_owned();
        let format = memory.input_format;
        let history = memory.history(self.purpose);
        if !line.is_empty() && history.last() != Some(&line) {
            history.push(line.clone());
        }
        let entry = match self.purpose {
            Purpose::Command if line.trim().is_empty() => Ok(PromptOutcome::Empty),
            Purpose::Command => Ok(PromptOutcome::Command(line)),
            Purpose::RowWidth if line.trim().is_empty() => Ok(PromptOutcome::RowWidth(None)),
            Purpose::RowWidth => (line.trim().parse())
                .map(|width| PromptOutcome::RowWidth(Some(width)))
                .map_err(|_| Diagnostic::new("expected a number of cells, from 1")),
            Purpose::Answer => Ok(PromptOutcome::Answer(line)),
            Purpose::SaveAs(_) if line.trim().is_empty() => {
                Err(Diagnostic::new("expected a file name"))
            }
            Purpose::SaveAs(afterwards) => Ok(PromptOutcome::SaveAs(line, afterwards)),
            Purpose::Search => {
                Ok(history.last().cloned().map_or(PromptOutcome::Empty, PromptOutcome::Search))
            }
            Purpose::Input => decode(&line, format, end, unit).map(PromptOutcome::Input),
            Purpose::Selector => {
                decode(&line, InputFormat::Bits, end, unit).map(PromptOutcome::Selector)
            }
        };
        entry.map_err(|error| self.refuse(error.into())).ok()
    }

    /// Types as much as all the completions share, and lists them if there are several.
    fn complete(&mut self, labels: &Labels) {
        let (start, words) = completions(&self.line.value()[..self.cursor_byte()], labels);
        let Some(mut shared) = words.first().cloned() else { return };
        while !words.iter().all(|word| word.starts_with(&shared)) {
            shared.pop();
        }
        self.replace_before_cursor(start, &(shared + if words.len() == 1 { " " } else { "" }));
        self.remark = (words.len() > 1).then(|| (Tone::Plain, words.join("  ")));
    }

    fn recall(&mut self, history: &[String], key: KeyCode) {
        let (back, draft) = self.recalled.take().unwrap_or((0, self.line.value().to_owned()));
        let back =
            if key == KeyCode::Up { history.len().min(back + 1) } else { back.saturating_sub(1) };
        self.line = Input::new(history.get(history.len() - back).unwrap_or(&draft).clone());
        self.recalled = (back > 0).then_some((back, draft));
    }

    fn replace_before_cursor(&mut self, from: usize, text: &str) {
        let value = self.line.value();
        let before = format!("{}{text}", &value[..from]);
        let after = &value[self.cursor_byte()..];
        self.line = Input::new(format!("{before}{after}")).with_cursor(before.chars().count());
    }

    fn cursor_byte(&self) -> usize {
        let value = self.line.value();
        value.char_indices().nth(self.line.cursor()).map_or(value.len(), |(at, _)| at)
    }

    pub fn hints(&self, memory: &PromptMemory) -> Vec<Hint> {
        let name = self.line.value().split_whitespace().next();
        let hints: &[_] = match self.purpose {
            Purpose::Command => match COMMANDS.iter().find(|command| Some(command.name) == name) {
                Some(command) => return vec![Hint::new(command.synopsis(), command.meaning)],
                None => {
                    &[("Enter", "run"), ("Tab", "complete"), ("↑↓", "history"), ("Esc", "cancel")]
                }
            },
            Purpose::Search => {
                &[("Enter", "find (with nothing typed: the next)"), ("Esc", "cancel")]
            }
            Purpose::RowWidth => {
                &[("Enter", "use it (with nothing typed: as many as fit)"), ("Esc", "cancel")]
            }
            Purpose::Answer => &[("Enter", "answer"), ("Esc", "use the other keys")],
            Purpose::SaveAs(_) => {
                &[("Enter", "save"), ("Ctrl-U", "clear the name"), ("Esc", "go back")]
            }
            Purpose::Selector => &[("Enter", "use these 0s and 1s"), ("Esc", "cancel")],
            Purpose::Input => &[
                (
                    "Enter",
                    if memory.input_format == InputFormat::Text { "send line" } else { "send" },
                ),
                (
                    "Ctrl-D",
                    if self.line.value().is_empty() { "end of input" } else { "send, no newline" },
                ),
                ("Tab", "next format"),
                ("Esc", "pause"),
            ],
        };
        hints.iter().map(|&(key, word)| Hint::new(key, word)).collect()
    }

    /// Gives where the terminal's cursor goes.
    pub fn draw(
        &self,
        buffer: &mut Buffer,
        area: Rect,
        memory: &PromptMemory,
        theme: Theme,
    ) -> Position {
        let (lead, style) = match self.purpose {
            Purpose::Command => (" :".to_owned(), theme.accent()),
            Purpose::Search => (" /".to_owned(), theme.accent()),
            // This prompt can open by itself, so it must be hard to miss.
            Purpose::Input => {
                (format!(" input as {}: ", memory.input_format), theme.accent().patch(CURRENT))
            }
            Purpose::RowWidth => {
                (" cells in a row of the zoomed tape: ".to_owned(), theme.accent())
            }
            Purpose::Answer => (" your answer: ".to_owned(), theme.accent().patch(CURRENT)),
            Purpose::SaveAs(_) => (" save as: ".to_owned(), theme.accent().patch(CURRENT)),
            Purpose::Selector => (" input as bits: ".to_owned(), theme.accent()),
        };
        put(buffer, area, (0, 0), lead.trim_end(), style);
        // The line scrolls so that the cursor stays in view.
        let value = self.line.value();
        let cursor = self.cursor_byte();
        let mut room = usize::from(area.width).saturating_sub(lead.width() + 2);
        let fits = |(_, character): &(usize, char)| {
            room.checked_sub(columns(*character).into()).map(|left| room = left).is_some()
        };
        let start = value[..cursor]
            .char_indices()
            .rev()
            .take_while(fits)
            .last()
            .map_or(cursor, |(at, _)| at);
        let mut x = lead.width() as u16;
        let mut cursor_x = 0;
        for (at, character) in value[start..]
            .char_indices()
            .chain([(value.len() - start, ' ')])
            .take(8 * usize::from(area.width))
        {
            let is_mistake =
                self.mistake.as_ref().is_some_and(|mistake| mistake.contains(&(start + at)));
            put_character(
                buffer,
                area,
                (x, 0),
                character,
                if is_mistake { theme.bad().patch(CURRENT) } else { Style::new() },
            );
            cursor_x = if start + at <= cursor { x } else { cursor_x };
            x = x.saturating_add(columns(character));
        }
        Position::new(area.x + cursor_x.min(area.width - 1), area.y)
    }
}

/// The usual keys of a shell's line editor.
fn line_edit(key: KeyPress) -> Option<InputRequest> {
    use KeyCode::{Backspace, Char, Delete, End, Home, Left, Right};
    use Modifier::{Alt, AltGr, Control};
    Some(match (key.code, key.modifier) {
        (Char(character), Modifier::None) => InputRequest::InsertChar(character),
        _ if key.shift == Shift::Held => return None,
        (Char(character), AltGr) => InputRequest::InsertChar(character),
        (Left, Modifier::None) | (Char('b'), Control) => InputRequest::GoToPrevChar,
        (Right, Modifier::None) | (Char('f'), Control) => InputRequest::GoToNextChar,
        (Left, Control) => InputRequest::GoToPrevWord,
        (Right, Control) => InputRequest::GoToNextWord,
        (Home, Modifier::None) | (Char('a'), Control) => InputRequest::GoToStart,
        (End, Modifier::None) | (Char('e'), Control) => InputRequest::GoToEnd,
        (Backspace, Modifier::None) | (Char('h'), Control) => InputRequest::DeletePrevChar,
        (Delete, Modifier::None) => InputRequest::DeleteNextChar,
        (Backspace, Alt | Control) | (Char('w'), Control) => InputRequest::DeletePrevWord,
        (Delete, Control) => InputRequest::DeleteNextWord,
        (Char('u'), Control) => InputRequest::DeleteLine,
        (Char('k'), Control) => InputRequest::DeleteTillEnd,
        (Char('y'), Control) => InputRequest::Yank,
        _ => return None,
    })
}

fn decode(
    line: &str,
    format: InputFormat,
    end: LineEnd,
    unit: IoUnit,
) -> Result<Given, Diagnostic> {
    let mut bytes = if format == InputFormat::Text { unescape(line)? } else { line.into() };
    if end == LineEnd::Newline && !bytes.ends_with(b"\n") {
        bytes.push(b'\n');
    }
    // The error's help is dropped: it names a flag, but here Tab changes the format.
    InputDecoder::new(format, unit)
        .decode(&bytes)
        .map_err(|error| Diagnostic::new(wording::format_error(error).message))
}
