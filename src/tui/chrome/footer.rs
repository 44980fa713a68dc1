//! ```text
//!  next: ; writes 0 as bit 3 (worth 8) of output byte 0
//!  stop 1 (breakpoint) at 8:1
//!  s step  S back  n next  i loop  c continue  b break  o origin  ? help  q quit
//! ```
//!
//! Messages that need more than their one row grow upwards, over the panes.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Clear, Widget};
use unicode_width::UnicodeWidthStr;

use super::buttons::{Button, Buttons};
use super::messages::Messages;
use super::prompt::Prompt;
use super::rows::Rows;
use crate::console::wording;
use crate::debugger::{Activity, Debugger, Status};
use crate::tui::keys::Hint;
use crate::tui::paint::{BOLD, DIM, Future, Glyphs, Look, clipped, drawable, put_lines, wrapped};
use crate::tui::player::Player;
use crate::tui::request::Tone;
use crate::tui::steps::with_grouped_steps;

const MOST_MESSAGE_ROWS: usize = 3;

pub struct Footer<'a> {
    pub debugger: &'a Debugger,
    pub player: &'a Player,
    pub messages: &'a Messages,
    /// The footer only leaves a row free for the prompt, which draws itself.
    pub prompt: Option<&'a Prompt>,
    pub look: Look,
}

impl Footer<'_> {
    pub fn draw(&self, buffer: &mut Buffer, rows: &Rows) {
        let remark = self.prompt.and_then(Prompt::remark);
        let mut lines = vec![self.next_line(rows.message.width)];
        let displays = wording::displays(self.debugger).join("   ");
        let rows_of_displays =
            wrapped(&displays, rows.message.width - 2, MOST_MESSAGE_ROWS).into_iter();
        lines.extend(
            rows_of_displays
                .filter(|row| !row.is_empty())
                .map(|row| Line::styled(format!(" {row}"), self.look.theme.accent())),
        );
        for (tone, text) in self.messages.iter().chain(self.progress()).chain(remark) {
            let (style, lead) = match tone {
                Tone::Plain => (BOLD, ""),
                Tone::Notice => (self.look.theme.loops(), "note: "),
                Tone::Error => (self.look.theme.bad(), ""),
            };
            let text = format!("{lead}{}", self.look.with_cats(&with_grouped_steps(&text)));
            let parts = wrapped(&text, rows.message.width - 2, MOST_MESSAGE_ROWS);
            lines.extend(parts.into_iter().map(|part| Line::styled(format!(" {part}"), style)));
        }
        if self.prompt.is_some()
            || lines.len() < (rows.message.bottom() - rows.body.bottom()).into()
        {
            lines.push(Line::default());
        }
        let height = (lines.len() as u16).min(rows.message.bottom() - rows.body.y);
        let area = Rect { y: rows.message.bottom() - height, height, ..rows.message };
        Clear.render(area, buffer);
        put_lines(buffer, area, lines.split_off(lines.len() - usize::from(height)));
    }

    fn next_line(&self, width: u16) -> Line<'static> {
        let Self { debugger, look, .. } = self;
        if debugger.is_waiting_for_input() && self.prompt.is_some() {
            return Line::styled(" The program is waiting for input: type it below.", BOLD);
        }
        if look.future == Future::Hidden {
            return Line::styled(" next: hidden until you answer", DIM);
        }
        let Some(words) = wording::next_command(debugger) else {
            return Line::styled(" next: nothing, but you can still go back", DIM);
        };
        let command = look.with_cats(&debugger.program().spell(debugger.machine().now.pc));
        let style = if matches!(debugger.status(), Status::Fault(_)) {
            look.theme.bad()
        } else {
            Style::new()
        };
        let words = if look.glyphs == Glyphs::Ascii { words.replace('→', "->") } else { words };
        let words =
            clipped(&drawable(&words), usize::from(width).saturating_sub(8 + command.width()));
        Line::from(vec![
            Span::styled(" next: ", DIM),
            Span::styled(command, look.theme.accent()),
            Span::styled(format!(" {words}"), style),
        ])
    }

    /// How far work has got that does not show in the panes.
    fn progress(&self) -> Option<(Tone, String)> {
        let progress = self.debugger.progress().filter(|progress| match progress.activity {
            Activity::Running => false,
            Activity::GoingBack => self.player.direction().is_none(),
            _ => true,
        })?;
        Some((Tone::Plain, format!("{}; Esc stops it", wording::progress(progress))))
    }
}

pub fn draw_hints(buffer: &mut Buffer, area: Rect, mut hints: Vec<Hint>, look: Look) -> Buttons {
    let width = |hints: &[Hint]| {
        hints.iter().map(|hint| hint.key.width() + hint.word.width() + 3).sum::<usize>() - 1
    };
    // The last two hints say how to get help or leave, so others are dropped first.
    while hints.len() > 2 && width(&hints) > area.width.into() {
        hints.remove(hints.len() - 3);
    }
    let mut rest = area;
    let mut buttons = Buttons::new();
    for Hint { key, word } in hints {
        let line = Line::from(vec![
            Span::styled(format!(" {key}"), look.theme.accent()),
            Span::raw(format!(" {word} ")),
        ]);
        let width = rest.width.min(line.width() as u16);
        buttons.extend(Button::for_hint(&key).map(|button| (Rect { width, ..rest }, button)));
        put_lines(buffer, rest, [line]);
        rest = Rect { x: rest.x + width, width: rest.width - width, ..rest };
    }
    buttons
}
