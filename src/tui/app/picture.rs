//! Puts a frame together.

use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Position, Rect, Size};
use ratatui::widgets::{Paragraph, Widget, Wrap};

use super::mode::Mode;
use crate::tui::chrome::{Buttons, Footer, Menu, PromptMemory, Rows, draw_header, draw_hints};
use crate::tui::editor::Editing;
use crate::tui::keys::{self, Hint, hints};
use crate::tui::lesson::Guide;
use crate::tui::paint::{Future, Glyphs, Look, flatten_to_ascii};
use crate::tui::workbench::Workbench;
use crate::tui::workspace::StreamPanes;

const SMALLEST: Size = Size::new(40, 12);

pub fn is_too_small(area: Rect) -> bool {
    area.width < SMALLEST.width || area.height < SMALLEST.height
}

/// The parts of the app that are drawn. Drawing scrolls some of them.
pub struct Picture<'a> {
    pub bench: &'a mut Workbench,
    pub editing: &'a mut Editing,
    pub guide: Option<&'a Guide>,
    pub mode: &'a mut Mode,
    pub prompt_memory: &'a PromptMemory,
    pub buttons: &'a mut Buttons,
}

impl Picture<'_> {
    /// Gives the place of the caret.
    pub fn draw(mut self, buffer: &mut Buffer) -> Option<Position> {
        let area = buffer.area;
        self.buttons.clear();
        if is_too_small(area) {
            self.bench.workspace.arrange(
                Rect::ZERO,
                StreamPanes::Hidden,
                &self.bench.console.debugger,
            );
            let Size { width, height } = SMALLEST;
            let text = match &self.mode {
                Mode::Deciding(dilemma) => {
                    let choices = dilemma
                        .hints()
                        .into_iter()
                        .map(|hint| format!(" {} {}.", hint.key, hint.word));
                    dilemma.question() + &choices.collect::<String>()
                }
                Mode::Prompt(_) => format!("Too small to type in: enlarge to {width}x{height}."),
                _ => format!("Window too small: bfdbg needs {width}x{height}. q quits."),
            };
            Paragraph::new(text).wrap(Wrap { trim: true }).render(area, buffer);
            return None;
        }
        self.bench.workspace.look.future = match self.guide {
            Some(guide) if guide.is_asking() => Future::Hidden,
            _ if self.editing.has_keys() => Future::WholeOutput,
            _ => Future::Shown,
        };
        let rows = Rows::of(area);
        let look = self.bench.workspace.look;
        if let Mode::Menu(menu @ Menu { is_home: true, .. }) = &self.mode {
            self.buttons.extend(menu.draw(buffer, Rect { height: area.height - 1, ..area }, look));
            self.buttons.extend(draw_hints(buffer, rows.hints, menu.hints(), look));
            finish(buffer, look);
            return None;
        }
        draw_header(
            buffer,
            rows.header,
            &self.bench.console.debugger,
            &self.bench.player,
            if self.editing.has_unsaved_text() && self.guide.is_none() {
                " · not saved"
            } else {
                ""
            },
            look.theme,
        );
        let mut caret = None;
        match &mut self.mode {
            Mode::Page(page) => page.draw(buffer, rows.body, look),
            Mode::Menu(menu) => self.buttons.extend(menu.draw(buffer, rows.body, look)),
            _ => {
                self.draw_panes(buffer, rows.body);
                caret = self.draw_editor(buffer);
            }
        }
        let useful_hints = self.useful_hints();
        self.buttons.extend(draw_hints(buffer, rows.hints, useful_hints, look));
        let prompt = if let Mode::Prompt(prompt) = &self.mode { Some(prompt) } else { None };
        let footer = Footer {
            debugger: self.bench.debugger(),
            player: &self.bench.player,
            messages: &self.bench.messages,
            prompt,
            look,
        };
        footer.draw(buffer, &rows);
        let cursor =
            prompt.map(|prompt| prompt.draw(buffer, rows.message, self.prompt_memory, look.theme));
        finish(buffer, look);
        cursor.or(caret)
    }

    fn draw_editor(&mut self, buffer: &mut Buffer) -> Option<Position> {
        let Workbench { workspace, console, .. } = &self.bench;
        let outline = workspace.home_outline();
        self.editing.open_editor()?.draw(buffer, outline, &console.debugger, workspace.look)
    }

    fn draw_panes(&mut self, buffer: &mut Buffer, body: Rect) {
        let debugger = &self.bench.console.debugger;
        let guide = self.guide;
        let guide_height = guide.map_or(0, |guide| guide.height(body.width).min(body.height / 2));
        let [above, rest] = Layout::vertical([Length(guide_height), Fill(1)]).areas(body);
        let stream_panes = match guide {
            Some(guide) if guide.hides_streams() => StreamPanes::Hidden,
            None if self.editing.has_keys() => StreamPanes::Reserved,
            _ => StreamPanes::Shown,
        };
        let is_cramped = self.bench.workspace.arrange(rest, stream_panes, debugger);
        self.bench.workspace.draw(buffer, debugger);
        if let Some(guide) = guide {
            let has_room = !is_cramped && guide_height == guide.height(body.width);
            guide.draw(
                buffer,
                above,
                has_room.then(|| guide.advice(debugger, self.editing)),
                self.bench.workspace.look,
            );
        }
    }

    fn useful_hints(&mut self) -> Vec<Hint> {
        let mut useful = match &self.mode {
            Mode::Prompt(prompt) => return prompt.hints(self.prompt_memory),
            Mode::Page(page) => return page.hints(),
            Mode::Menu(menu) => return menu.hints(),
            Mode::Confirming(_) => {
                return vec![Hint::new("y", "yes"), Hint::new("any other key", "no")];
            }
            Mode::Deciding(dilemma) => return dilemma.hints(),
            _ if let Some(editor) = self.editing.open_editor() => {
                return editor.hints();
            }
            _ if self.bench.player.direction().is_some() => {
                hints(&[keys::PAUSE, keys::FASTER, keys::SLOWER])
            }
            _ if self.bench.debugger().is_busy() => hints(&[keys::PAUSE]),
            _ if let Some(guide) = self.guide => guide.hints(),
            _ => self.bench.workspace.hints(self.bench.debugger()),
        };
        useful.extend(hints(&[keys::HELP, keys::QUIT]));
        useful
    }
}

fn finish(buffer: &mut Buffer, look: Look) {
    if look.glyphs == Glyphs::Ascii {
        flatten_to_ascii(buffer);
    }
}
