//! The session. Each file under `session/` has one group of its methods:
//!
//! | File | Its methods |
//! |---|---|
//! | `looking` | show the present: the program, the machine, the streams, the status |
//! | `moving` | start a move, undo a jump, interrupt |
//! | `changing` | set a cell or the pointer, change the bit order, add or forget input |
//! | `notes` | keep stops, labels, marks and displays |
//! | `expected` | say what the output should be, and how it compares |
//! | `comments` | switch assertions on and off, and mute the `#`s that mark comments |
//! | `examples` | list several examples with their results, and open one |
//! | `questions` | ask for a profile, a proof, a history or repairs, and give the answers |
//! | `text` | take a new text of the program, and follow its file |
//! | `poll` | carry on with whatever has been started |

mod changing;
mod comments;
mod examples;
mod expected;
mod looking;
mod moving;
mod notes;
mod poll;
mod questions;
mod text;

use std::time::Duration;

pub use changing::{EditError, MovesNoBits};
pub use questions::Question;

use super::analysis::Analyses;
use super::event::{Event, Notice};
use super::expr::Expr;
use super::labels::Labels;
use super::marks::Marks;
use super::moves::{HistorySearch, MoveJob};
use super::setup::{SessionOptions, Setup};
use super::source::Reloader;
use super::stops::{StopPoints, StopReason};
use super::timeline::{History, Supply};
use crate::host::Host;
use crate::judge::Example;
use crate::repair::Search;
use crate::vm::{Machine, Step, Streams};

/// Whether the profile is kept up with the present, in the background.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Profiling {
    OnDemand,
    Live,
}

/// Long work that somebody is waiting for. Starting one abandons any other.
enum Job {
    Move(MoveJob),
    /// With the event that tells of it.
    Profile(Event),
    Proof,
    CellHistory(Box<HistorySearch>),
    Drifts,
    Examples,
    /// The search starts once any pipe has been read.
    Repair {
        time: Duration,
        search: Option<Search>,
    },
}

/// Tells one job from those before and after it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct JobId(u64);

pub struct Debugger {
    history: History,
    present: Machine,
    supply: Supply,
    stops: StopPoints,
    labels: Labels,
    marks: Marks,
    displays: Vec<Expr>,
    examples: Vec<Example>,
    current_example: Option<usize>,
    job: Option<Job>,
    latest_job: JobId,
    /// Whether the job has got to a read that has no input.
    is_starved: bool,
    last_stop: Option<StopReason>,
    /// The moment whose false assertion the user has heard of, while the run stays there.
    told_at: Option<Step>,
    session_options: SessionOptions,
    host: &'static dyn Host,
    profiling: Profiling,
    analyses: Analyses,
    reloader: Option<Reloader>,
    given_notices: Vec<Notice>,
}

impl Debugger {
    pub fn new(setup: Setup) -> Self {
        let mut streams = Streams::new(setup.input);
        streams.capacity = setup.keep_limit;
        streams.expect(setup.expected);
        let mut labels = Labels::default();
        labels.follow(&setup.debuggee.program);
        let mut history =
            History::new(setup.debuggee, streams, setup.engine, setup.spacing, setup.max_steps);
        Self {
            present: history.machine_near(Step::START),
            history,
            supply: Supply::new(setup.pipe),
            stops: StopPoints::default(),
            labels,
            marks: Marks::default(),
            displays: Vec::new(),
            examples: setup.examples,
            current_example: None,
            job: None,
            latest_job: JobId::default(),
            is_starved: false,
            last_stop: None,
            told_at: None,
            session_options: setup.session_options,
            host: setup.host,
            profiling: Profiling::OnDemand,
            analyses: Analyses::default(),
            reloader: setup.reloader,
            given_notices: Vec::new(),
        }
    }
}
