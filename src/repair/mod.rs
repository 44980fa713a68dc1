//! Looks for the edits that make a program pass its examples.
//!
//! The program is run once on each example, to see which commands can matter and where each is
//! first reached. Every candidate is then tried from just before that moment, likeliest first, and
//! dropped at its first wrong bit or when it is proved endless. One that stays silent is put off
//! to a more patient try.

mod agenda;
mod audition;
mod baseline;
mod candidates;
mod edit;
mod fingerprint;
mod listing;
mod odds;
mod patch;
mod problem;
mod queue;
mod search;
mod single_edit;
mod survey;

pub use edit::{Edit, IndexSet, Repeated};
pub use listing::{Doubts, Repair};
pub use problem::{Findings, Goal, Problem, Tally, Thoroughness};
pub use search::Search;
pub use single_edit::SingleEditKind;

#[cfg(test)]
mod tests;
