//! What a command gives at once.

use std::fmt;

use crate::vm::grouped;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reply {
    /// A job has begun, which polling carries on.
    Started,
    /// A confirmation.
    Note(String),
    /// What the user asked to see.
    Text(String),
    // Each front end does these in its own way.
    Play(Option<Rate>),
    Profile,
    Help(String),
    Quit,
}

impl Reply {
    pub fn note(text: impl Into<String>) -> Self {
        Self::Note(text.into())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rate {
    StepsPerSecond(u64),
    FlatOut,
}

impl fmt::Display for Rate {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::StepsPerSecond(steps) => write!(formatter, "{}/s", grouped(*steps)),
            Self::FlatOut => formatter.write_str("flat out"),
        }
    }
}
