//! The line on which the user types a command, a search, or the program's input.

use std::ops::Range;

use crossterm::event::{Event, KeyCode, KeyEvent};
use tui_input::Input;
use tui_input::backend::crossterm::to_input_request;

use super::app::{App, Mode, Tone};
use super::keys::is_control;
use crate::debugger::{CommandError, completions};
use crate::lang::Dialect;
use crate::source::Diagnostic;
use crate::vm::{Bits, InputDecoder, InputFormat, unescape};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Command,
    Search,
    Input,
    /// Boolshit's input, which replaces the old one.
    Selector,
}

pub struct Prompt {
    pub purpose: Purpose,
    pub line: Input,
    /// Shown above the line until the next key: a mistake and its bytes, or completions.
    pub remark: Option<(Tone, String)>,
    pub mistake: Range<usize>,
    /// How far back in the history the line is from, and what was typed before that.
    recalled: Option<(usize, String)>,
}

#[derive(Default)]
pub struct PromptHistory {
    commands: Vec<String>,
    searches: Vec<String>,
    inputs: Vec<String>,
}

impl PromptHistory {
    fn of(&mut self, purpose: Purpose) -> &mut Vec<String> {
        match purpose {
            Purpose::Command => &mut self.commands,
            Purpose::Search => &mut self.searches,
            Purpose::Input | Purpose::Selector => &mut self.inputs,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum LineEnd {
    Newline,
    Nothing,
}

impl App {
    pub fn ask_for_command(&mut self, start: &str) {
        self.ask(Purpose::Command, start);
    }

    pub fn ask_for_search(&mut self) {
        self.ask(Purpose::Search, "");
    }

    pub fn ask_for_input(&mut self) {
        if self.debugger.program().dialect() == Dialect::Boolshit {
            self.ask(Purpose::Selector, &self.debugger.streams().input.bits.to_string());
        } else {
            self.ask(Purpose::Input, "");
        }
    }

    fn ask(&mut self, purpose: Purpose, start: &str) {
        self.mode = Mode::Prompt(Prompt {
            purpose,
            line: Input::new(start.to_owned()),
            remark: None,
            mistake: 0..0,
            recalled: None,
        });
    }

    pub fn type_key(&mut self, key: KeyEvent) {
        let Mode::Prompt(mut prompt) = std::mem::replace(&mut self.mode, Mode::Keys) else {
            return;
        };
        (prompt.remark, prompt.mistake) = (None, 0..0);
        self.messages.clear();
        let is_input = prompt.purpose == Purpose::Input;
        match key.code {
            _ if key.code == KeyCode::Esc || is_control(key, 'c') => {
                if self.is_waiting_for_input {
                    self.pause();
                }
                return;
            }
            // As in a terminal: it sends what has been typed, and with nothing typed it ends the input.
            _ if is_input && is_control(key, 'd') && prompt.line.value().is_empty() => {
                self.is_waiting_for_input = false;
                return self.debugger.end_input();
            }
            _ if is_input && is_control(key, 'd') => return self.submit(prompt, LineEnd::Nothing),
            _ if key.code == KeyCode::Enter || is_control(key, 'j') => {
                return self.submit(prompt, LineEnd::Newline);
            }
            KeyCode::Backspace
                if prompt.line.value().is_empty()
                    && matches!(prompt.purpose, Purpose::Command | Purpose::Search) =>
            {
                return;
            }
            KeyCode::Tab if is_input => self.input_format = self.input_format.next(),
            KeyCode::Tab if prompt.purpose == Purpose::Command => self.complete(&mut prompt),
            KeyCode::Up | KeyCode::Down => {
                prompt.recall(self.prompt_history.of(prompt.purpose), key.code)
            }
            _ => _ = to_input_request(&Event::Key(key)).map(|request| prompt.line.handle(request)),
        }
        self.mode = Mode::Prompt(prompt);
    }

    /// Pasted text goes in as it is, so its line breaks and backslashes are shown as escapes.
    pub fn paste(&mut self, text: &str) {
        let Mode::Prompt(prompt) = &mut self.mode else {
            return self.say(
                Tone::Plain,
                "there is nowhere to paste: open a prompt with :, / or Enter in the Input pane",
            );
        };
        // Terminals paste a line break as a carriage return.
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let text = if prompt.purpose == Purpose::Input && self.input_format == InputFormat::Text {
            text.replace('\\', r"\\").replace('\n', r"\n").replace('\t', r"\t")
        } else {
            text.trim_end_matches('\n').replace(['\n', '\t'], " ")
        };
        let (before, after) = prompt.line.value().split_at(prompt.cursor_byte());
        let cursor = prompt.line.cursor() + text.chars().count();
        prompt.line = Input::new(format!("{before}{text}{after}")).with_cursor(cursor);
    }

    /// A line with a mistake stays in the prompt, to be mended.
    fn submit(&mut self, mut prompt: Prompt, end: LineEnd) {
        let line = prompt.line.value().to_owned();
        let history = self.prompt_history.of(prompt.purpose);
        if !line.is_empty() && history.last() != Some(&line) {
            history.push(line.clone());
        }
        let latest = history.last().cloned();
        let result = match prompt.purpose {
            Purpose::Command if line.trim().is_empty() => Ok(()),
            Purpose::Command => {
                self.debugger.parse(&line).and_then(|command| self.attempt(command))
            }
            Purpose::Search => return latest.iter().for_each(|wanted| self.search(wanted)),
            Purpose::Input => self
                .decode(&line, self.input_format, end)
                .and_then(|bits| self.debugger.add_input(&bits)),
            Purpose::Selector => self
                .decode(&line, InputFormat::Bits, end)
                .map(|bits| self.debugger.replace_selector(bits)),
        };
        match result {
            // The job asks again if this was not enough.
            Ok(()) => self.is_waiting_for_input = false,
            Err(error) => {
                prompt.remark = Some((Tone::Error, error.diagnostic.summary()));
                (prompt.mistake, prompt.recalled) = (error.span, None);
                self.mode = Mode::Prompt(prompt);
            }
        }
    }

    fn decode(&self, line: &str, format: InputFormat, end: LineEnd) -> Result<Bits, CommandError> {
        let refusal = |diagnostic: Diagnostic| CommandError { span: 0..0, diagnostic };
        let mut bytes = if format == InputFormat::Text {
            unescape(line).map_err(refusal)?
        } else {
            line.into()
        };
        if end == LineEnd::Newline && !bytes.ends_with(b"\n") {
            bytes.push(b'\n');
        }
        let decoded = InputDecoder::new(format, self.debugger.machine().rules().io).decode(&bytes);
        decoded.map_err(|error| CommandError::plain(error.message))
    }

    /// Types as much as all the completions share, and lists them if there are several.
    fn complete(&self, prompt: &mut Prompt) {
        let (typed, after) = prompt.line.value().split_at(prompt.cursor_byte());
        let (start, words) = completions(typed, &self.debugger);
        let Some(first) = words.first() else { return };
        let is_shared = |&(at, _): &(usize, char)| {
            words.iter().all(|word| {
                word.get(..first.ceil_char_boundary(at + 1))
                    == first.get(..first.ceil_char_boundary(at + 1))
            })
        };
        let shared: String =
            first.char_indices().take_while(is_shared).map(|(_, character)| character).collect();
        let before =
            format!("{}{shared}{}", &typed[..start], if words.len() == 1 { " " } else { "" });
        prompt.line = Input::new(format!("{before}{after}")).with_cursor(before.chars().count());
        prompt.remark = (words.len() > 1).then(|| (Tone::Plain, words.join("  ")));
    }
}

impl Prompt {
    pub fn cursor_byte(&self) -> usize {
        let value = self.line.value();
        value.char_indices().nth(self.line.cursor()).map_or(value.len(), |(at, _)| at)
    }

    fn recall(&mut self, history: &[String], key: KeyCode) {
        let (back, draft) = self.recalled.take().unwrap_or((0, self.line.value().to_owned()));
        let back =
            if key == KeyCode::Up { history.len().min(back + 1) } else { back.saturating_sub(1) };
        self.line = Input::new(history.get(history.len() - back).unwrap_or(&draft).clone());
        self.recalled = (back > 0).then_some((back, draft));
    }
}
