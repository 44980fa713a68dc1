//! The one key table. It also makes the help and the hint line.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use crate::debugger::Move;
use crate::debugger::Way::{self, Backwards, Forwards};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Step(Way),
    Move(Way, Move),
    RunToSelection,
    Goto,
    Restart,
    Play(Way),
    Faster,
    Slower,
    Pause,
    Break,
    Watch,
    Delete,
    Origin,
    Edit,
    Name,
    Focus(Way),
    Select(Motion),
    Open,
    Search,
    TapeFormat,
    StreamFormat,
    Cats,
    Heat,
    Zoom,
    Prompt,
    Help,
    Quit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Left,
    Right,
    Up,
    Down,
    PageUp,
    PageDown,
    Home,
    End,
}

pub struct Binding {
    /// The first is the one shown.
    pub keys: &'static [KeyCode],
    pub action: Action,
    /// For the hint line.
    pub word: &'static str,
    /// For the help. Empty if the entry before it covers this key too.
    pub meaning: &'static str,
}

macro_rules! bindings {
    ($([$($key:expr),+] $action:expr, $word:literal, $meaning:literal;)*) => {
        &[$(Binding { keys: &[$($key),+], action: $action, word: $word, meaning: $meaning }),*]
    };
}

use KeyCode::Char;

pub const SECTIONS: [(&str, &[Binding]); 4] = [
    (
        "Move (capitals go backwards)",
        bindings! {
            [Char('s'), Char(' ')] Action::Step(Forwards), "step", "one command (or Space)";
            [Char('S')] Action::Step(Backwards), "back", "";
            [Char('n')] Action::Move(Forwards, Move::Next), "next", "over a loop, or a run: ++++";
            [Char('N')] Action::Move(Backwards, Move::Next), "prev", "";
            [Char('i')] Action::Move(Forwards, Move::Iterate), "loop", "once round the loop";
            [Char('I')] Action::Move(Backwards, Move::Iterate), "loop back", "";
            [Char('f')] Action::Move(Forwards, Move::Finish), "finish", "out of the loop";
            [Char('F')] Action::Move(Backwards, Move::Finish), "back out", "";
            [Char('c')] Action::Move(Forwards, Move::Continue), "continue", "continue to the next stop";
            [Char('C')] Action::Move(Backwards, Move::Continue), "continue back", "";
            [Char('u')] Action::Move(Forwards, Move::Original), "original step", "one original command (--as)";
            [Char('U')] Action::Move(Backwards, Move::Original), "back one", "";
            [Char('p')] Action::Play(Forwards), "play", "play, step by step";
            [Char('P')] Action::Play(Backwards), "play back", "";
            [Char('+'), Char('=')] Action::Faster, "faster", "play faster, slower";
            [Char('-')] Action::Slower, "slower", "";
            [KeyCode::Esc] Action::Pause, "pause", "pause anything (or Ctrl-C)";
            [Char('t')] Action::RunToSelection, "run to here", "run to the selected command";
            [Char('g')] Action::Goto, "goto", "go to any step, restart";
            [Char('r')] Action::Restart, "restart", "";
        },
    ),
    (
        "Hunt",
        bindings! {
            [Char('b')] Action::Break, "break", "breakpoint at the selection";
            [Char('w')] Action::Watch, "watch", "watch the selected cell";
            [Char('o')] Action::Origin, "origin", "origin: go to what wrote it";
            [Char('e')] Action::Edit, "edit", "edit the cell, name it";
            [Char('a')] Action::Name, "name", "";
            [Char('d'), KeyCode::Delete] Action::Delete, "delete", "delete the selected stop";
        },
    ),
    (
        "Select",
        bindings! {
            [KeyCode::Tab] Action::Focus(Forwards), "pane", "next pane (Shift-Tab: back)";
            [KeyCode::BackTab] Action::Focus(Backwards), "pane", "";
            [KeyCode::Left, Char('h')] Action::Select(Motion::Left), "select", "move selection (or hjkl)";
            [KeyCode::Right, Char('l')] Action::Select(Motion::Right), "select", "";
            [KeyCode::Up, Char('k')] Action::Select(Motion::Up), "select", "";
            [KeyCode::Down, Char('j')] Action::Select(Motion::Down), "select", "";
            [KeyCode::PageUp] Action::Select(Motion::PageUp), "page", "by a page (PgDn, Home, End)";
            [KeyCode::PageDown] Action::Select(Motion::PageDown), "page", "";
            [KeyCode::Home] Action::Select(Motion::Home), "first", "";
            [KeyCode::End] Action::Select(Motion::End), "last", "";
            [KeyCode::Enter] Action::Open, "go to it", "go to a dump; type input";
            [Char('/')] Action::Search, "search", "search the code";
        },
    ),
    (
        "View",
        bindings! {
            [Char('x')] Action::TapeFormat, "format", "tape: hex, binary, groups";
            [Char('v')] Action::StreamFormat, "bits/text", "input, output: bits or text";
            [Char('m')] Action::Cats, "ascii", "cats as ASCII";
            [Char('%')] Action::Heat, "heat", "heat map of the run so far";
            [Char('z')] Action::Zoom, "zoom", "zoom the pane";
            [Char(':')] Action::Prompt, "command", "type a command (see below)";
            [Char('?'), KeyCode::F(1)] Action::Help, "help", "this help, quit";
            [Char('q')] Action::Quit, "quit", "";
        },
    ),
];

pub fn bindings() -> impl Iterator<Item = &'static Binding> {
    SECTIONS.iter().flat_map(|section| section.1)
}

pub fn action(key: KeyEvent) -> Option<Action> {
    // AltGr arrives on Windows as both, and only makes a character.
    if key.modifiers.contains(KeyModifiers::CONTROL) != key.modifiers.contains(KeyModifiers::ALT) {
        return is_control(key, 'c').then_some(Action::Pause);
    }
    bindings().find(|binding| binding.keys.contains(&key.code)).map(|binding| binding.action)
}

pub fn is_control(key: KeyEvent, letter: char) -> bool {
    key.modifiers == KeyModifiers::CONTROL && key.code == Char(letter)
}

impl Binding {
    pub fn of(action: Action) -> &'static Self {
        bindings().find(|binding| binding.action == action).expect("every action has a key")
    }

    pub fn key_name(&self) -> String {
        match self.keys[0] {
            Char(character) => character.to_string(),
            KeyCode::Left => "←".to_owned(),
            KeyCode::Right => "→".to_owned(),
            KeyCode::Up => "↑".to_owned(),
            KeyCode::Down => "↓".to_owned(),
            KeyCode::PageUp => "PgUp".to_owned(),
            other => format!("{other:?}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    #[test]
    fn no_key_is_bound_twice() {
        let mut seen = HashSet::new();
        for key in super::bindings().flat_map(|binding| binding.keys) {
            assert!(seen.insert(key), "{key:?}");
        }
    }
}
