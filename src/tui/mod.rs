//! The screen: an event loop, one key table, and a file for each pane.

mod actions;
mod app;
mod ascii;
mod event_loop;
mod keys;
mod layout;
mod lesson;
mod mouse;
mod panes;
mod prompt;
mod select;
mod session;
mod sources;
mod terminal;
mod theme;
mod view;
mod wrap;

pub use event_loop::run;
pub use lesson::Lesson;
pub use session::{Glyphs, Reloader, Session};
pub use terminal::require_terminal;

#[cfg(test)]
mod tests;
