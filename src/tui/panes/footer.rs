//! ```text
//!  next: ; writes 0 as bit 3 (worth 8) of output byte 0
//!  breakpoint 1 at 8:1
//!  s step  S back  n next  i loop  c continue  b break  o origin  ? help  q quit
//! ```
//!
//! Messages that need more than their one row grow upwards, over the panes.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Clear, Widget};
use unicode_width::UnicodeWidthStr;

use super::{clipped, put, put_lines, with_cats, wrapped};
use crate::debugger::{COMMANDS, Move, Status, Way};
use crate::lang::Dialect;
use crate::tui::Glyphs;
use crate::tui::app::{App, Mode, Tone};
use crate::tui::keys::{Action, Binding, Motion};
use crate::tui::prompt::{Prompt, Purpose};
use crate::tui::theme::{BOLD, CURRENT, DIM};
use crate::tui::view::Pane;
use crate::tui::wrap::drawable;
use crate::vm::{InputFormat, grouped};

const MOST_MESSAGE_ROWS: usize = 3;

/// Returns where the terminal's cursor goes, if the user is typing.
pub fn draw(buffer: &mut Buffer, app: &App) -> Option<Position> {
    let layout = &app.layout;
    let prompt = if let Mode::Prompt(prompt) = &app.mode { Some(prompt) } else { None };
    let broken_save = app.broken_save.clone().map(|text| (Tone::Error, text));
    let remark = prompt.and_then(|prompt| prompt.remark.clone());
    let messages = broken_save
        .into_iter()
        .chain(app.messages.iter().cloned())
        .chain(progress(app))
        .chain(remark);
    let mut lines = vec![next_line(app)];
    for (tone, text) in messages {
        let (style, lead) = match tone {
            Tone::Plain => (BOLD, ""),
            Tone::Notice => (app.theme.loops(), "note: "),
            Tone::Error => (app.theme.bad(), ""),
        };
        let rows = wrapped(
            &format!("{lead}{}", with_cats(app, &text)),
            layout.message.width - 2,
            MOST_MESSAGE_ROWS,
        );
        lines.extend(rows.into_iter().map(|row| Line::styled(format!(" {row}"), style)));
    }
    if prompt.is_some() || lines.len() == 1 {
        lines.push(Line::default());
    }
    let height = (lines.len() as u16).min(layout.message.bottom() - layout.body.y);
    let area = Rect { y: layout.message.bottom() - height, height, ..layout.message };
    Clear.render(area, buffer);
    put_lines(buffer, area, lines.split_off(lines.len() - usize::from(height)));
    put_lines(buffer, layout.hints, [hint_line(app, prompt)]);
    prompt.map(|prompt| draw_prompt(buffer, app, prompt))
}

fn next_line(app: &App) -> Line<'static> {
    let (debugger, room) = (&app.debugger, usize::from(app.layout.next.width));
    if app.is_waiting_for_input && matches!(app.mode, Mode::Prompt(_)) {
        return Line::styled(" The program is waiting for input: type it below.", BOLD);
    }
    let Some(words) = debugger.explain_next() else {
        return Line::styled(" next: nothing, but you can still go back", DIM);
    };
    let command = with_cats(app, &debugger.program().spell(debugger.machine().now.pc));
    let style =
        if matches!(debugger.status(), Status::Fault(_)) { app.theme.bad() } else { Style::new() };
    let words = if app.glyphs == Glyphs::Ascii { words.replace('→', "->") } else { words };
    let words = clipped(&drawable(&words), room.saturating_sub(8 + command.width()));
    Line::from(vec![
        Span::styled(" next: ", DIM),
        Span::styled(command, app.theme.accent()),
        Span::styled(format!(" {words}"), style),
    ])
}

/// How far work has got that does not show in the panes.
fn progress(app: &App) -> Option<(Tone, String)> {
    let (activity, step) =
        app.debugger.background_step().filter(|_| app.playing.is_none()).or(app.heat_progress())?;
    Some((Tone::Plain, format!("{activity}: at step {}; Esc stops it", grouped(step.0))))
}

fn draw_prompt(buffer: &mut Buffer, app: &App, prompt: &Prompt) -> Position {
    let area = app.layout.message;
    let lead = match prompt.purpose {
        Purpose::Command => " :".to_owned(),
        Purpose::Search => " /".to_owned(),
        Purpose::Input => format!(" input as {}: ", app.input_format),
        Purpose::Selector => " input as bits: ".to_owned(),
    };
    // This prompt can open by itself, so it must be hard to miss.
    let style = if prompt.purpose == Purpose::Input {
        app.theme.accent().patch(CURRENT)
    } else {
        app.theme.accent()
    };
    put(buffer, area, (0, 0), lead.trim_end(), style);
    // The line scrolls so that the cursor stays in view.
    let (value, cursor) = (prompt.line.value(), prompt.cursor_byte());
    let mut room = usize::from(area.width).saturating_sub(lead.width() + 2);
    let fits = |(_, character): &(usize, char)| {
        room.checked_sub(drawable(&character.to_string()).width()).map(|left| room = left).is_some()
    };
    let start =
        value[..cursor].char_indices().rev().take_while(fits).last().map_or(cursor, |(at, _)| at);
    let (mut x, mut cursor_x) = (lead.width() as u16, 0);
    for (at, character) in
        value[start..].char_indices().chain([(value.len() - start, ' ')]).take(area.width.into())
    {
        let symbol = drawable(&character.to_string());
        let style = if prompt.mistake.contains(&(start + at)) {
            app.theme.bad().patch(CURRENT)
        } else {
            Style::new()
        };
        put(buffer, area, (x, 0), &symbol, style);
        cursor_x = if start + at <= cursor { x } else { cursor_x };
        x = x.saturating_add(symbol.width() as u16);
    }
    Position::new(area.x + cursor_x.min(area.width - 1), area.y)
}

fn hint_line(app: &App, prompt: Option<&Prompt>) -> Line<'static> {
    let fixed = |hints: &[(&str, &str)]| {
        hints.iter().map(|&(key, word)| (key.to_owned(), word.to_owned())).collect()
    };
    let mut hints: Vec<(String, String)> = match (prompt.map(|prompt| prompt.purpose), &app.mode) {
        (Some(Purpose::Command), _) => {
            let name = prompt.and_then(|prompt| prompt.line.value().split_whitespace().next());
            match COMMANDS.iter().find(|usage| Some(usage.name) == name) {
                Some(usage) => vec![(usage.synopsis(), usage.meaning.to_owned())],
                None => fixed(&[
                    ("Enter", "run"),
                    ("Tab", "complete"),
                    ("↑↓", "history"),
                    ("Esc", "cancel"),
                ]),
            }
        }
        (Some(Purpose::Search), _) => {
            fixed(&[("Enter", "find (with nothing typed: the next)"), ("Esc", "cancel")])
        }
        (Some(Purpose::Selector), _) => {
            fixed(&[("Enter", "use these 0s and 1s"), ("Esc", "cancel")])
        }
        (Some(Purpose::Input), _) => {
            let send = if app.input_format == InputFormat::Text { "send line" } else { "send" };
            let control_d = if prompt.is_some_and(|prompt| prompt.line.value().is_empty()) {
                "end of input"
            } else {
                "send, no newline"
            };
            fixed(&[
                ("Enter", send),
                ("Ctrl-D", control_d),
                ("Tab", "text/hex/bits/binary"),
                ("Esc", "pause"),
            ])
        }
        (None, Mode::Page(_)) => {
            fixed(&[("↑↓", "scroll"), ("Space", "next page"), ("Esc", "close")])
        }
        (None, _) => useful_actions(app)
            .into_iter()
            .chain([Action::Help, Action::Quit])
            .map(|action| hint(app, action))
            .collect(),
    };
    // The last two hints are the way out, so others give way first.
    let width = |hints: &[(String, String)]| {
        hints.iter().map(|(key, word)| key.width() + word.width() + 3).sum::<usize>() - 1
    };
    while hints.len() > 2 && width(&hints) > app.layout.hints.width.into() {
        hints.remove(hints.len() - 3);
    }
    let spans = hints.into_iter().flat_map(|(key, word)| {
        [Span::styled(format!(" {key}"), app.theme.accent()), Span::raw(format!(" {word} "))]
    });
    spans.collect()
}

fn hint(app: &App, action: Action) -> (String, String) {
    let binding = Binding::of(action);
    let key = match action {
        Action::Select(Motion::Left) => "←→".to_owned(),
        Action::Select(_) => "↑↓".to_owned(),
        _ => binding.key_name(),
    };
    let word = if action == Action::Open && app.view.focus == Pane::Input {
        "type input"
    } else {
        binding.word
    };
    (key, word.to_owned())
}

/// What is most worth knowing now, most useful first.
fn useful_actions(app: &App) -> Vec<Action> {
    use Action::{
        Break, Delete, Edit, Faster, Focus, Name, Open, Origin, Pause, Play, Restart,
        RunToSelection, Select, Slower, Step, StreamFormat, TapeFormat, Watch, Zoom,
    };
    use Way::{Backwards, Forwards};
    let (debugger, tab) = (&app.debugger, Focus(Forwards));
    let [next, iterate, finish, run, original] =
        [Move::Next, Move::Iterate, Move::Finish, Move::Continue, Move::Original]
            .map(|kind| Action::Move(Forwards, kind));
    let is_in_loop = debugger.program().innermost(debugger.machine().now.pc).is_some();
    let is_boolshit = debugger.program().dialect() == Dialect::Boolshit;
    let along_stream = Select(if debugger.moves_bits() { Motion::Left } else { Motion::Up });
    match app.view.focus {
        _ if app.playing.is_some() => vec![Pause, Faster, Slower],
        _ if debugger.is_busy() => vec![Pause],
        Pane::Tape => vec![Select(Motion::Left), Origin, Watch, Edit, Name, TapeFormat, tab, Zoom],
        Pane::Input if is_boolshit => vec![Open, Zoom, tab],
        Pane::Output if is_boolshit => vec![Select(Motion::Up), Zoom, tab],
        Pane::Input => vec![along_stream, Open, StreamFormat, Zoom, tab],
        Pane::Output => vec![along_stream, Origin, StreamFormat, Zoom, tab],
        Pane::Loops => vec![Select(Motion::Up), iterate, finish, Action::Heat, Zoom, tab],
        Pane::Stops => vec![Select(Motion::Up), Delete, Zoom, tab],
        Pane::Dumps => vec![Select(Motion::Up), Open, Zoom, tab],
        Pane::Code if app.view.selected.code.is_some() => {
            vec![Select(Motion::Left), Break, RunToSelection, Step(Forwards), run, tab]
        }
        Pane::Code if matches!(debugger.status(), Status::Halted | Status::Fault(_)) => {
            vec![
                Step(Backwards),
                Action::Move(Backwards, Move::Continue),
                Restart,
                Origin,
                tab,
                Action::Heat,
                Play(Backwards),
            ]
        }
        Pane::Code if debugger.original().is_some() => {
            vec![
                Step(Forwards),
                Step(Backwards),
                original,
                Action::Move(Backwards, Move::Original),
                run,
                Play(Forwards),
                tab,
            ]
        }
        Pane::Code => vec![
            Step(Forwards),
            Step(Backwards),
            next,
            if is_in_loop { iterate } else { Play(Forwards) },
            run,
            Break,
            tab,
            Origin,
            finish,
        ],
    }
}
