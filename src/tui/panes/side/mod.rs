//! The three lists that are stacked beside or below the code. Each only says what its items are,
//! and `list` makes a pane of that. A *stop* is a breakpoint, a watch or the like. A *dump* is a
//! record of some cells, which the program makes with `#`.
//!
//! ```text
//! ╭ Loops ─────────────╮
//! │ 7:37  turn 1       │
//! ├ Stops ─────────────┤
//! │▶1 break 8:1        │
//! ├ Dumps ─────────────┤
//! │ # 9:4 step 80: [1] │
//! ╰────────────────────╯
//! ```

pub mod dumps;
mod list;
pub mod loops;
pub mod stops;
