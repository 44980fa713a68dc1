//! Reads a pipe or a file on a background thread, so that the caller can wait with a timeout.

use std::io::{self, Read};
use std::sync::LazyLock;
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::time::Duration;

use crate::host::{ByteStream, Received};

const CHUNK_BYTES: usize = 64 * 1024;

/// What the thread has read. It closes the channel at the end of the input.
type Chunks = Receiver<io::Result<Vec<u8>>>;

/// Turns a blocking reader into one with a timeout. The thread starts at the first `receive`, so
/// a program that never reads leaves its input alone.
pub struct BackgroundReader {
    chunks: LazyLock<Chunks, Box<dyn FnOnce() -> Chunks>>,
}

impl BackgroundReader {
    pub fn new(reader: impl Read + Send + 'static) -> Self {
        Self { chunks: LazyLock::new(Box::new(|| spawn_reader(reader))) }
    }
}

impl ByteStream for BackgroundReader {
    fn receive(&mut self, timeout: Duration) -> io::Result<Received> {
        match self.chunks.recv_timeout(timeout) {
            Ok(chunk) => chunk.map(Received::Bytes),
            Err(RecvTimeoutError::Timeout) => Ok(Received::NothingYet),
            Err(RecvTimeoutError::Disconnected) => Ok(Received::End),
        }
    }
}

fn spawn_reader(mut reader: impl Read + Send + 'static) -> Chunks {
    // The channel has no buffer, so the thread reads only one chunk ahead of the caller.
    let (sender, receiver) = sync_channel(0);
    std::thread::spawn(move || {
        let mut buffer = vec![0; CHUNK_BYTES];
        loop {
            let chunk = match reader.read(&mut buffer) {
                Ok(0) => return,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                result => result.map(|length| buffer[..length].to_vec()),
            };
            if sender.send(chunk).is_err() {
                return;
            }
        }
    });
    receiver
}
