//! Input that arrives over time. It is read only as it is wanted.

use std::io::{self, Read};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::time::Duration;

use crate::vm::{Bits, FormatError, Input, InputDecoder};

const CHUNK_BYTES: usize = 1 << 16;
/// The debugger keeps all input for replay, so it cannot take an endless one.
const KEPT_MIB: usize = 32;

type Chunk = io::Result<Vec<u8>>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PipeError {
    Format(FormatError),
    TooLong {
        kept_mib: usize,
    },
    /// With the system's message.
    Unreadable(String),
}

pub struct Pipe {
    /// Until the first pull, so that a program that never reads leaves its input alone.
    idle: Option<Box<dyn Read + Send>>,
    chunks: Option<Receiver<Chunk>>,
    decoder: InputDecoder,
}

impl Pipe {
    pub fn new(reader: impl Read + Send + 'static, decoder: InputDecoder) -> Self {
        Self { idle: Some(Box::new(reader)), chunks: None, decoder }
    }

    /// Adds whatever arrives within `timeout`, and says whether anything did.
    /// After an error the input has ended.
    pub fn pull(&mut self, input: &mut Input, timeout: Duration) -> Result<bool, PipeError> {
        if let Some(reader) = self.idle.take() {
            self.chunks = Some(spawn(reader));
        }
        let Some(chunks) = self.chunks.as_ref().filter(|_| !input.ended) else {
            return Ok(false);
        };
        let mut bits = Bits::default();
        let result = match chunks.recv_timeout(timeout) {
            Err(RecvTimeoutError::Timeout) => return Ok(false),
            Err(RecvTimeoutError::Disconnected) => {
                input.ended = true;
                self.decoder.finish(&mut bits).map_err(PipeError::Format)
            }
            Ok(Ok(_)) if input.bits.len() / 8 >= KEPT_MIB << 20 => {
                Err(PipeError::TooLong { kept_mib: KEPT_MIB })
            }
            Ok(Ok(bytes)) => self.decoder.feed(&bytes, &mut bits).map_err(PipeError::Format),
            Ok(Err(error)) => Err(PipeError::Unreadable(error.to_string())),
        };
        input.push(&self.decoder.given(bits));
        input.ended |= result.is_err();
        result.map(|()| true)
    }

    pub fn pull_all(&mut self, input: &mut Input) -> Result<(), PipeError> {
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
