//! Reads and decodes input that arrives over time, such as standard input. It is read only on
//! demand.

use std::time::Duration;

use crate::host::{ByteStream, Received};
use crate::vm::{Bits, FormatError, Input, InputDecoder};

/// The debugger keeps all input for replay, so it cannot take an endless one.
const MOST_MIB_KEPT: usize = 32;
const BITS_PER_MIB: usize = 8 * 1024 * 1024;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PipeError {
    /// The bytes are not in the chosen input format.
    Format(FormatError),
    /// More has arrived than the limit, which is this many MiB.
    TooLong { kept_mib: usize },
    /// Reading failed, with this message from the system.
    Unreadable(String),
}

pub struct Pipe {
    stream: Box<dyn ByteStream>,
    /// Turns the bytes into input, by the chosen input format.
    decoder: InputDecoder,
}

impl Pipe {
    pub fn new(stream: Box<dyn ByteStream>, decoder: InputDecoder) -> Self {
        Self { stream, decoder }
    }

    /// Adds whatever arrives within `timeout` to the input, and returns whether anything did, which
    /// may be the end. After an error the input has ended.
    pub fn pull(&mut self, input: &mut Input, timeout: Duration) -> Result<bool, PipeError> {
        if input.ended {
            return Ok(false);
        }
        let mut bits = Bits::default();
        let result = match self.stream.receive(timeout) {
            Ok(Received::NothingYet) => return Ok(false),
            Ok(Received::End) => {
                input.ended = true;
                self.decoder.finish(&mut bits).map_err(PipeError::Format)
            }
            Ok(Received::Bytes(_)) if input.bits.len() >= MOST_MIB_KEPT * BITS_PER_MIB => {
                Err(PipeError::TooLong { kept_mib: MOST_MIB_KEPT })
            }
            Ok(Received::Bytes(bytes)) => {
                self.decoder.feed(&bytes, &mut bits).map_err(PipeError::Format)
            }
            Err(error) => Err(PipeError::Unreadable(error.to_string())),
        };
        // What was decoded before an error is kept.
        input.push(&self.decoder.to_data(bits));
        input.ended |= result.is_err();
        result.map(|()| true)
    }

    /// Blocks until the whole pipe has been added to the input.
    pub fn pull_all(&mut self, input: &mut Input) -> Result<(), PipeError> {
        /// Any length will do, since the wait is repeated.
        const WAIT: Duration = Duration::from_secs(60);
        while !input.ended {
            self.pull(input, WAIT)?;
        }
        Ok(())
    }
}
