//! Styles by role.
//!
//! Only the 16 standard colours are used, and none that vanishes on a light or a dark
//! background. Every role also shows without colour.

use ratatui::style::{Color, Modifier, Style};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Theme {
    Colour,
    /// Sets no colour at all: under `NO_COLOR`, crossterm's colour codes reset bold and reverse.
    Plain,
}

pub const DIM: Style = Style::new().add_modifier(Modifier::DIM);
pub const BOLD: Style = Style::new().add_modifier(Modifier::BOLD);
pub const SELECTED: Style = BOLD.add_modifier(Modifier::UNDERLINED);
pub const CURRENT: Style = BOLD.add_modifier(Modifier::REVERSED);

impl Theme {
    pub fn from_environment() -> Self {
        if std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty()) {
            Self::Plain
        } else {
            Self::Colour
        }
    }

    fn ink(self, colour: Color) -> Style {
        if self == Self::Colour { Style::new().fg(colour) } else { Style::new() }
    }

    /// A background, since emoji ignore the colour of text.
    fn paper(self, colour: Color) -> Style {
        if self == Self::Colour { Style::new().fg(Color::Black).bg(colour) } else { Style::new() }
    }

    pub fn accent(self) -> Style {
        self.ink(Color::Cyan).patch(BOLD)
    }

    pub fn good(self) -> Style {
        self.ink(Color::Green).patch(BOLD)
    }

    pub fn bad(self) -> Style {
        self.ink(Color::Red).patch(BOLD)
    }

    pub fn loops(self) -> Style {
        self.ink(Color::Magenta).patch(BOLD)
    }

    /// A loop whose turns move the pointer.
    pub fn moving(self) -> Style {
        self.ink(Color::Blue).patch(BOLD)
    }

    pub fn breakpoint(self) -> Style {
        self.paper(Color::LightRed).patch(SELECTED)
    }

    /// How hot a command is, on a logarithmic scale up to the hottest.
    pub fn heat(self, count: u64, highest: u64) -> Style {
        const RAMP: [Color; 4] =
            [Color::LightCyan, Color::LightGreen, Color::LightYellow, Color::LightRed];
        if count == 0 {
            return DIM.add_modifier(Modifier::CROSSED_OUT);
        }
        let level =
            (RAMP.len() as f64 * (count as f64).ln() / (highest as f64 + 1.0).ln()) as usize;
        let emphasis = if level + 1 >= RAMP.len() { BOLD } else { Style::new() };
        self.paper(RAMP[level.min(RAMP.len() - 1)]).patch(emphasis)
    }
}
