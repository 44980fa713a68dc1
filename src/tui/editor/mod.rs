//! The small built-in editor, which takes the place of the Code pane while it is open.
//!
//! Its text is the *draft*, which may differ from the program's file until it is saved. The *caret*
//! is the text cursor. After every change, the debugger runs the draft up to the command at the
//! caret, so the other panes show the machine as it is there. Type `+++>` and put the caret before
//! the `>`, and the Tape pane shows 3 in cell 0. If the draft does not parse, the last run that did
//! stays in view.
//!
//! Typed text is lost only if the user says so. If bfdbg ends with an unsaved draft, it writes a
//! *recovery copy*, such as `a.b.recovered`, and offers that the next time.
//!
//! - `controller.rs` is what the app calls. It passes events to the editor, and reruns the program.
//!   Start there.
//! - `state.rs` defines the `Editor` widget, which changes nothing outside itself. Its methods for
//!   keys are in `typing.rs`, for the selection in `selecting.rs`, and for drawing in `view.rs`.
//! - `draft_file.rs` reads and writes the draft's file, and `saving.rs` asks the user before
//!   anything is overwritten.

mod controller;
mod draft_file;
mod saving;
mod selecting;
mod state;
mod typing;
mod view;

pub use controller::EditorController;
