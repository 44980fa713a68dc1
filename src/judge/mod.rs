//! Runs a program and judges the run. `run`, `test`, `fix` and sessions all get their verdicts here.

mod diagnosis;
mod exam;
mod example;
mod first_repeat;
mod mismatch;
mod other_rules;
mod pattern;
mod suspect_code;
mod trial;
mod verdict;

pub use diagnosis::{Diagnosis, Difference, Runaway};
pub use exam::Exam;
pub use example::{Conditions, Example};
pub use first_repeat::{FirstRepeatSearch, first_repeating_step};
pub use mismatch::Cause;
pub use other_rules::OtherRules;
pub use pattern::Pattern;
pub use suspect_code::{SuspectCode, reached_by};
pub use trial::{Silence, Trial};
pub use verdict::Verdict;
