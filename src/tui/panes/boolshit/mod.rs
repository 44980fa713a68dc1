//! Boolshit's Input and Output panes.
//!
//! ```text
//! ╭ Input ───────────────────╮╭ Output · proved ─────────────╮
//! │ "0" picks string 1       ││    provisional   proved      │
//! │ 2^1 - 1 + 0 (its value)  ││  0 "1"           "1"         │
//! │                          ││ ▶1 ""            "0"         │
//! ╰──────────────────────────╯╰ it halts at step 6 ──────────╯
//! ```

pub mod reading;
pub mod selector;
pub mod strings;
