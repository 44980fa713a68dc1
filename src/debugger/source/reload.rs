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

const FILE_CHECK_INTERVAL: Duration = Duration::from_millis(100);
const POLL_INTERVAL_WHILE_LOADING: Duration = Duration::from_millis(20);

pub struct Reloader {
    pub path: PathBuf,
    /// `Some` if the session's input is whatever follows a `!` in the file.
    pub inline_input: Option<InlineInput>,
    host: &'static dyn Host,
    /// The file's metadata when it was last loaded.
    loaded_info: FileInfo,
    /// The file's metadata when it was last checked.
    latest_info: FileInfo,
    checked_at: Instant,
    /// Receives the save that is being loaded, if one is. Parsing cannot stop halfway and can take
    /// seconds, so the host runs it on another thread if it can.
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
    /// The breakpoints that have been removed.
    pub lost_breakpoints: Vec<LostBreakpoint>,
}

/// A breakpoint that was removed, because its command is not in the new text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LostBreakpoint {
    /// Where it was in the old text.
    pub position: Position,
    pub condition: Option<Expr>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ReloadError {
    Open(OpenError),
    /// The new text has no commands. A file is briefly empty while it is being rewritten, and
    /// loading it then would lose every breakpoint.
    NoCommands,
    /// What follows the `!` is not in the chosen input format.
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

    /// How long the caller may sleep before it calls [`Self::poll`] again.
    pub fn poll_interval(&self) -> Duration {
        if self.loading.is_some() { POLL_INTERVAL_WHILE_LOADING } else { FILE_CHECK_INTERVAL }
    }

    /// Drops a save that is being loaded. It counts as a new one when the file is next checked.
    pub fn abandon(&mut self) {
        if self.loading.take().is_some() {
            // The file's real metadata will differ from this, and so look like a new save.
            self.loaded_info = FileInfo::default();
        }
    }

    /// The new text of a save and how it differs from `old`, once it is loaded. `None` until then.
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
        if self.checked_at.elapsed() < FILE_CHECK_INTERVAL {
            return false;
        }
        self.checked_at = Instant::now();
        let previous_info =
            std::mem::replace(&mut self.latest_info, self.host.file_info(&self.path));
        let is_new_save = previous_info == self.latest_info && previous_info != self.loaded_info;
        if is_new_save {
            self.loaded_info = previous_info;
        }
        is_new_save
    }
}

/// Reads and parses the saved file, and compares it with the old program and its input.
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
