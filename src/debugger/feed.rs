//! Input that arrives over time, such as a pipe's. It is read only as it is wanted.

use std::io::{self, Read};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::time::Duration;

use crate::source::Diagnostic;
use crate::vm::{Input, InputDecoder};

const CHUNK_BYTES: usize = 1 << 16;
/// The debugger keeps all input for replay, so it cannot take an endless one.
const KEPT_MIB: usize = 32;

type Chunk = io::Result<Vec<u8>>;

pub struct Feed {
    /// Until the first pull, so that a program that never reads leaves its input alone.
    idle: Option<Box<dyn Read + Send>>,
    chunks: Option<Receiver<Chunk>>,
    decoder: InputDecoder,
}

impl Feed {
    pub fn new(reader: impl Read + Send + 'static, decoder: InputDecoder) -> Self {
        Self { idle: Some(Box::new(reader)), chunks: None, decoder }
    }

    /// Adds whatever arrives within `patience`, and says whether anything did.
    /// After an error the input has ended.
    pub fn pull(&mut self, input: &mut Input, patience: Duration) -> Result<bool, Diagnostic> {
        if let Some(reader) = self.idle.take() {
            self.chunks = Some(spawn(reader));
        }
        let Some(chunks) = self.chunks.as_ref().filter(|_| !input.ended) else {
            return Ok(false);
        };
        let result = match chunks.recv_timeout(patience) {
            Err(RecvTimeoutError::Timeout) => return Ok(false),
            Err(RecvTimeoutError::Disconnected) => {
                input.ended = true;
                self.decoder.finish(&mut input.bits)
            }
            Ok(Ok(_)) if input.bits.len() / 8 >= KEPT_MIB << 20 => Err(Diagnostic::new(format!(
                "the input is longer than the {KEPT_MIB} MiB that can be kept"
            ))
            .help("give less of it, or use `bfdbg run`, which keeps only what is unread")),
            Ok(Ok(bytes)) => self.decoder.feed(&bytes, &mut input.bits),
            Ok(Err(error)) => Err(Diagnostic::new(format!("cannot read the input: {error}"))
                .help("check what it comes from")),
        };
        input.ended |= result.is_err();
        result.map(|()| true)
    }

    pub fn pull_all(&mut self, input: &mut Input) -> Result<(), Diagnostic> {
        while !input.ended {
            self.pull(input, Duration::from_secs(60))?;
        }
        Ok(())
    }
}

fn spawn(mut reader: Box<dyn Read + Send>) -> Receiver<Chunk> {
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
