//! Adds input to a running session, from a pipe, from the user, or from both.
//!
//! What the user adds must come after what the pipe already has. So it is queued while the pipe is
//! *drained*: read until it ends, or until nothing has arrived for a short time.

use std::time::Duration;

use super::pipe::{Pipe, PipeError};
use crate::host::clock::Instant;
use crate::vm::{Input, StreamData};

/// A pipe counts as drained once nothing has arrived for this long.
const DRAIN_TIMEOUT: Duration = Duration::from_millis(200);

/// What the user adds: more input, or its end.
pub enum Addition {
    More(StreamData),
    End,
}

pub struct InputFeed {
    pipe: Option<Pipe>,
    /// What the user has added. It is `Some` exactly while the pipe is being drained.
    queue: Option<Vec<Addition>>,
    /// When draining began, or when something last arrived.
    last_activity: Instant,
}

impl InputFeed {
    pub fn new(pipe: Option<Pipe>) -> Self {
        Self { pipe, queue: None, last_activity: Instant::now() }
    }

    pub fn without_pipe() -> Self {
        Self::new(None)
    }

    pub fn is_piped(&self) -> bool {
        self.pipe.is_some()
    }

    pub fn is_draining_pipe(&self) -> bool {
        self.queue.is_some()
    }

    /// Adds to the input once the pipe is drained, or at once if there is no pipe.
    pub fn add(&mut self, addition: Addition, input: &mut Input) {
        self.queue.get_or_insert_default().push(addition);
        self.drain_pipe(input);
    }

    /// Starts draining the pipe. [`Self::pull`] does the reading.
    pub fn drain_pipe(&mut self, input: &mut Input) {
        // Even an empty queue means that the pipe is being drained.
        self.queue.get_or_insert_default();
        self.last_activity = Instant::now();
        if !self.is_piped() || input.ended {
            self.release_queue(input);
        }
    }

    /// Waits for the pipe until the deadline at most, and says whether the input has changed.
    pub fn pull(&mut self, input: &mut Input, deadline: Instant) -> Result<bool, PipeError> {
        let Some(pipe) = &mut self.pipe else { return Ok(false) };
        let has_arrived = pipe.pull(input, deadline.saturating_duration_since(Instant::now()))?;
        if has_arrived {
            self.last_activity = Instant::now();
        }
        let is_drained = self.is_draining_pipe()
            && (input.ended || self.last_activity.elapsed() >= DRAIN_TIMEOUT);
        if is_drained {
            self.release_queue(input);
        }
        Ok(has_arrived || is_drained)
    }

    /// Ends the draining, and adds what the user has queued to the input.
    fn release_queue(&mut self, input: &mut Input) {
        for addition in self.queue.take().unwrap_or_default() {
            match addition {
                Addition::More(data) => input.push(&data),
                Addition::End => input.ended = true,
            }
        }
    }
}
