//! The small editor that takes the place of the Code pane.

mod state;
mod typing;
mod view;

pub use state::Editor;
pub use typing::Typed;
