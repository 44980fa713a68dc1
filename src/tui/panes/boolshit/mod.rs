//! Boolshit's Input and Output panes.
//!
//! A Boolshit program reads and writes nothing. Its tape is read as a list of bit strings, and its
//! input is only a number that *picks* one of them. The *answer* is the value at which that string
//! settles. See [`crate::boolshit`] for how that is proved. A *proof* gives the final values of
//! a *prefix* of the cells. It may also give a *pattern* that repeats for ever after that. A proof
//! is *complete* if no later one could add to it.
//!
//! An input of n bits, whose value read low bit first is v, picks string 2^n - 1 + v:
//!
//! ```text
//! ╭ Input ───────────────────╮╭ Output · proved ─────────────╮
//! │ "0"                      ││       now     will end as    │
//! │ picks string #1          ││   #0  "1"     "1"            │
//! │ 2^1 - 1 + 0 = 1          ││ ▶ #1  ""      "0"            │
//! ╰──────────────────────────╯╰ it halts at step 6 ──────────╯
//! ```

pub mod input;
pub mod output;
pub mod queries;
