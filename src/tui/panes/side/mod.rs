//! The lists of the side column.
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
