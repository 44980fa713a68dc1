//! Notices when the program's file is saved, and loads the new text.
//!
//! It polls the file's metadata. Unlike the system's notifications, that follows a replaced folder
//! and a retargeted link, and works on network mounts.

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
    /// The file's metadata when it was last loaded.
    loaded_info: FileInfo,
    /// The file's metadata when it was last checked.
    latest_info: FileInfo,
    checked_at: Instant,
    /// Parsing cannot stop halfway, and a large file takes seconds, so a worker does it.
    loading: Option<Receiver<Result<Revision, ReloadError>>>,
}

/// The input that follows a `!` in the program's file.
#[derive(Clone)]
pub struct InlineInput {
    pub decoder: InputDecoder,
    /// As of the last load. `None` if the file had no `!`.
    pub bytes: Option<Vec<u8>>,
}

/// What loading a new text has changed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reloaded {
    pub change: SourceChange,
    pub notices: Vec<LoadNotice>,
    pub lost: Vec<LostBreakpoint>,
}

/// A breakpoint that was removed, because its command is not in the new text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LostBreakpoint {
    pub position: Position,
    pub condition: Option<Expr>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ReloadError {
    Open(OpenError),
    /// The new text has no commands. A file is briefly empty while it is being rewritten, and
    /// loading it then would lose every breakpoint.
    NoCommands,
    Input(FormatError),
}

impl Reloader {
    /// Call this before the file is first read, so that no save can be missed in between.
    pub fn new(path: PathBuf, host: &'static dyn Host) -> Self {
        let loaded_info = host.file_info(&path);
        Self {
            path,
            inline_input: None,
            host,
            latest_info: loaded_info.clone(),
            loaded_info,
            checked_at: Instant::now(),
            loading: None,
        }
    }

    pub fn poll_interval(&self) -> Duration {
        if self.loading.is_some() { LOADING_INTERVAL } else { WATCH_INTERVAL }
    }

    /// Drops a save that is being loaded. It counts as a new one when the file is next checked.
    pub fn abandon(&mut self) {
        if self.loading.take().is_some() {
            self.loaded_info = FileInfo::default();
        }
    }

    /// The outcome of a save, once there is one. It never waits.
    pub fn poll(&mut self, old: &Debuggee) -> Option<Result<Revision, ReloadError>> {
        if self.loading.is_none() && self.detect_save() {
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

    /// Whether there is a new save to load. Saving takes several writes, so a save counts only once
    /// two checks in a row find the same metadata.
    fn detect_save(&mut self) -> bool {
        if self.checked_at.elapsed() < WATCH_INTERVAL {
            return false;
        }
        self.checked_at = Instant::now();
        let before = std::mem::replace(&mut self.latest_info, self.host.file_info(&self.path));
        let is_saved = before == self.latest_info && before != self.loaded_info;
        if is_saved {
            self.loaded_info = before;
        }
        is_saved
    }
}

fn load(
    path: &Path,
    host: &dyn Host,
    old: Debuggee,
    inline_input: Option<InlineInput>,
) -> Result<Revision, ReloadError> {
    let file = SourceFile::open(path, host).map_err(OpenError::Unreadable);
    let opened = file.and_then(|file| old.options.open(&file)).map_err(ReloadError::Open)?;
    if opened.debuggee.program.ops().is_empty() && !old.program.ops().is_empty() {
        return Err(ReloadError::NoCommands);
    }
    let mut new_input = None;
    if let Some(InlineInput { decoder, bytes: old_bytes }) = inline_input
        && old_bytes != opened.inline_input
    {
        new_input = Some(match &opened.inline_input {
            Some(bytes) => Input::complete(decoder.decode(bytes).map_err(ReloadError::Input)?),
            None => Input::default(),
        });
    }
    Ok(Revision::new(opened, old, new_input))
}
