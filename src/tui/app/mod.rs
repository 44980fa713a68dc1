//! The app only routes: keys to panes, their requests to the session, and its events to the screen.

mod control;
mod draw;
mod editing;
mod input;
mod state;
mod teaching;

pub use draw::draw;
pub use input::handle;
pub use state::{App, Order};
