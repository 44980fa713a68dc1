//! The debugger without a screen: one facade that takes a [`Command`] and gives a [`Stop`].

mod checkpoints;
mod command;
mod execute;
mod explain;
mod expr;
mod facade;
mod feed;
mod history;
mod labels;
mod moves;
mod profile;
mod reload;
mod report;
mod run;
mod script;
mod search;
mod setup;
mod stop;
mod stops;

pub use command::{
    COMMANDS, Command, CommandError, DumpStops, Move, Origin, Place, Rate, Usage, Way, completions,
};
pub use expr::Expr;
pub use facade::{Debugger, Progress, Reply, Status};
pub use feed::Feed;
pub use history::Spacing;
pub use profile::Profile;
pub use script::Script;
pub use setup::{InputSupply, Original, Setup, Subject};
pub use stop::Stop;
pub use stops::{StopKind, StopPoint};

#[cfg(test)]
mod tests;
