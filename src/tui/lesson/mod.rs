//! Guided lessons. Each is a data file: a small program, and stages that wait for the learner.

mod content;
mod guide;

pub use content::Lesson;
pub use guide::Guide;
