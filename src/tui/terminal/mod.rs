//! Runs the app in a real terminal.
//!
//! One thread reads the terminal and another catches signals. Both send a `LoopEvent` down one
//! channel to the *event loop*, which hands it to the app, lets the debugger work for a *slice* of
//! a few milliseconds, and draws a *frame*. When the user presses `c`, for instance, the app only
//! starts a move. The loop then runs slice after slice, drawing about 30 frames a second, and looks
//! for a key between slices, so that Esc pauses at once.
//!
//! - `event_loop.rs` is that loop. Start there.
//! - `loop_events.rs` reads the terminal, and `translate.rs` converts crossterm's events to the
//!   app's.
//! - `screen.rs` puts the terminal into raw mode, draws on it, and restores it.
//! - `job_control.rs` handles Unix signals, such as Ctrl-Z's.
//! - `external_editor.rs` runs the user's own editor.

mod event_loop;
mod external_editor;
#[cfg(unix)]
mod job_control;
mod loop_events;
mod screen;
mod translate;

pub use event_loop::run;
