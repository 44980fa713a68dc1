//! Puts a frame together.

use ratatui::Frame;
use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Position, Rect, Size};
use ratatui::widgets::{Paragraph, Wrap};

use super::state::{App, Mode, Writing};
use crate::tui::chrome::{Footer, Menu, Rows, draw_header, draw_hints};
use crate::tui::keys::{self, Hint, hints};
use crate::tui::lesson::Guide;
use crate::tui::paint::{Future, Glyphs, Look, flatten_to_ascii};
use crate::tui::workspace::BottomRow;

const SMALLEST: Size = Size::new(40, 12);

pub fn draw(frame: &mut Frame, app: &mut App) {
    let area = frame.area();
    if area.width < SMALLEST.width || area.height < SMALLEST.height {
        app.area = Rect::ZERO;
        app.workspace.arrange(Rect::ZERO, BottomRow::Hidden, &app.console.debugger);
        let Size { width, height } = SMALLEST;
        let text = format!("Terminal too small: bfdbg needs {width}x{height}. q quits.");
        return frame.render_widget(Paragraph::new(text).wrap(Wrap { trim: true }), area);
    }
    app.area = area;
    app.workspace.look.future = match app.writing {
        _ if app.is_asking() => Future::Hidden,
        Writing::No => Future::Shown,
        _ => Future::WholeOutput,
    };
    let (buffer, rows, look) = (frame.buffer_mut(), Rows::of(area), app.workspace.look);
    if let Mode::Menu(menu @ Menu { is_home: true, .. }) = &app.mode {
        menu.draw(buffer, Rect { height: area.height - 1, ..area }, look);
        draw_hints(buffer, rows.hints, menu.hints(), look);
        return finish(buffer, look);
    }
    draw_header(buffer, rows.header, &app.console.debugger, &app.player, look.theme);
    let mut caret = None;
    match &mut app.mode {
        Mode::Page(page) => page.draw(buffer, rows.body, look),
        Mode::Menu(menu) => menu.draw(buffer, rows.body, look),
        _ => {
            draw_panes(buffer, rows.body, app);
            caret = draw_editor(buffer, app);
        }
    }
    let prompt = if let Mode::Prompt(prompt) = &app.mode { Some(prompt) } else { None };
    let footer = Footer {
        debugger: app.debugger(),
        player: &app.player,
        messages: &app.messages,
        prompt,
        look,
    };
    footer.draw(buffer, &rows, useful_hints(app));
    let cursor =
        prompt.map(|prompt| prompt.draw(buffer, rows.message, &app.prompt_memory, look.theme));
    finish(buffer, look);
    if let Some(cursor) = cursor.or(caret) {
        frame.set_cursor_position(cursor);
    }
}

fn finish(buffer: &mut Buffer, look: Look) {
    if look.glyphs == Glyphs::Ascii {
        flatten_to_ascii(buffer);
    }
}

fn draw_editor(buffer: &mut Buffer, app: &mut App) -> Option<Position> {
    let editor = app.editor.as_mut().filter(|_| app.writing != Writing::No)?;
    Some(editor.draw(
        buffer,
        app.workspace.home_outline(),
        app.console.debugger.file_program(),
        app.workspace.look,
    ))
}

fn draw_panes(buffer: &mut Buffer, body: Rect, app: &mut App) {
    let (debugger, guide) = (&app.console.debugger, app.guide.as_ref());
    let guide_height = guide.map_or(0, |guide| guide.height(body.width).min(body.height / 2));
    let [above, rest] = Layout::vertical([Length(guide_height), Fill(1)]).areas(body);
    let bottom_row =
        if guide.is_some_and(Guide::hides_streams) { BottomRow::Hidden } else { BottomRow::Shown };
    let is_cramped = app.workspace.arrange(rest, bottom_row, debugger);
    app.workspace.draw(buffer, debugger);
    if let Some(guide) = guide {
        let has_room = !is_cramped && guide_height == guide.height(body.width);
        guide.draw(buffer, above, has_room.then(|| guide.advice(debugger)), app.workspace.look);
    }
}

fn useful_hints(app: &App) -> Vec<Hint> {
    let mut useful = match &app.mode {
        Mode::Prompt(prompt) => return prompt.hints(&app.prompt_memory),
        Mode::Page(page) => return page.hints(),
        Mode::Menu(menu) => return menu.hints(),
        Mode::Confirming(_) => {
            return vec![Hint::new("y", "yes"), Hint::new("any other key", "no")];
        }
        Mode::Deciding(dilemma) => return dilemma.hints(),
        _ if let Some(editor) = app.editor.as_ref().filter(|_| app.writing != Writing::No) => {
            return editor.hints();
        }
        _ if app.player.direction().is_some() => hints(&[keys::PAUSE, keys::FASTER, keys::SLOWER]),
        _ if app.debugger().is_busy() => hints(&[keys::PAUSE]),
        _ if let Some(guide) = &app.guide => guide.hints(),
        _ => app.workspace.hints(app.debugger()),
    };
    useful.extend(hints(&[keys::HELP, keys::QUIT]));
    useful
}
