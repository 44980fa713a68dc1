//! Follows the saves of a program's file.
//!
//! It looks at the file now and then. Unlike the system's notifications, that follows a replaced
//! folder and a retargeted link, and works on network mounts.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use super::debuggee::{Debuggee, OpenError};
use super::revision::{Revision, SourceChange};
use crate::debugger::expr::Expr;
use crate::host::clock::Instant;
use crate::host::{FileInfo, Host};
use crate::lang::LoadNotice;
use crate::source::{Position, SourceFile};
use crate::vm::{FormatError, Input, InputDecoder};

const WATCH_INTERVAL: Duration = Duration::from_millis(100);
const LOADING_INTERVAL: Duration = Duration::from_millis(20);

pub struct Reloader {
    pub path: PathBuf,
    /// For a session whose input is whatever follows a `!` in the file.
    pub inline_input: Option<InlineInput>,
    host: &'static dyn Host,
    loaded: FileInfo,
    latest: FileInfo,
    looked_at: Instant,
    /// Parsing cannot stop halfway, and a large file takes seconds, so a worker does it.
    loading: Option<Receiver<Result<Revision, ReloadError>>>,
}

#[derive(Clone)]
pub struct InlineInput {
    pub decoder: InputDecoder,
    pub bytes: Option<Vec<u8>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reloaded {
    pub change: SourceChange,
    pub notices: Vec<LoadNotice>,
    pub lost: Vec<LostBreakpoint>,
}

/// A breakpoint that has no command left to stand on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LostBreakpoint {
    pub position: Position,
    pub condition: Option<Expr>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ReloadError {
    Open(OpenError),
    /// A file that is being rewritten is empty for a moment, and that would cost the breakpoints.
    NoCommands,
    Input(FormatError),
}

impl Reloader {
    /// To be made before the file is read, so that no save falls in between.
    pub fn new(path: PathBuf, host: &'static dyn Host) -> Self {
        let loaded = host.look(&path);
        Self {
            path,
            inline_input: None,
            host,
            latest: loaded.clone(),
            loaded,
            looked_at: Instant::now(),
            loading: None,
        }
    }

    pub fn poll_interval(&self) -> Duration {
        if self.loading.is_some() { LOADING_INTERVAL } else { WATCH_INTERVAL }
    }

    /// Drops a save that is being loaded. It counts as a new one when the file is next looked at.
    pub fn abandon(&mut self) {
        if self.loading.take().is_some() {
            self.loaded = FileInfo::default();
        }
    }

    /// The outcome of a save, once there is one. It never waits.
    pub fn poll(&mut self, old: &Debuggee) -> Option<Result<Revision, ReloadError>> {
        if self.loading.is_none() && self.take_save() {
            let (sender, receiver) = channel();
            let path = self.path.clone();
            let host = self.host;
            let old = old.clone();
            let input = self.inline_input.clone();
            host.spawn(Box::new(move || _ = sender.send(load(&path, host, old, input))));
            self.loading = Some(receiver);
        }
        let outcome = self.loading.as_ref()?.try_recv().ok()?;
        self.loading = None;
        if let (Ok(revision), Some(input)) = (&outcome, &mut self.inline_input) {
            input.bytes.clone_from(&revision.opened.inline_input);
        }
        Some(outcome)
    }

    /// A save is several changes, so it counts once the file looks the same twice running.
    fn take_save(&mut self) -> bool {
        if self.looked_at.elapsed() < WATCH_INTERVAL {
            return false;
        }
        self.looked_at = Instant::now();
        let before = std::mem::replace(&mut self.latest, self.host.look(&self.path));
        let is_saved = before == self.latest && before != self.loaded;
        if is_saved {
            self.loaded = before;
        }
        is_saved
    }
}

fn load(
    path: &Path,
    host: &dyn Host,
    was: Debuggee,
    inline_input: Option<InlineInput>,
) -> Result<Revision, ReloadError> {
    let file = SourceFile::open(path, host).map_err(OpenError::Unreadable);
    let opened = file.and_then(|file| was.options.open(&file)).map_err(ReloadError::Open)?;
    if opened.debuggee.program.ops().is_empty() && !was.program.ops().is_empty() {
        return Err(ReloadError::NoCommands);
    }
    let input = match (
        inline_input.filter(|input| input.bytes != opened.inline_input),
        &opened.inline_input,
    ) {
        (None, _) => None,
        (Some(_), None) => Some(Input::default()),
        (Some(input), Some(bytes)) => {
            Some(Input::complete(input.decoder.decode(bytes).map_err(ReloadError::Input)?))
        }
    };
    Ok(Revision::of(opened, was, input))
}
