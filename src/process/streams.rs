//! Wrappers for standard input and output, which deal with non-blocking streams and with
//! Windows consoles, and a way to reserve both streams for a protocol, such as an editor's.

use std::io::{self, Read, Write};

use super::utf8::Utf8Stream;

/// Makes reads and writes block, even if another process has put the stream in non-blocking mode.
/// The mode is shared with that process, so this waits and retries, and does not change it.
pub struct Blocking<T>(pub T);

/// What a stream must become ready for.
#[derive(Clone, Copy)]
enum Readiness {
    ToRead,
    ToWrite,
}

#[cfg(unix)]
use std::os::fd::AsFd as Stream;
#[cfg(windows)]
use std::os::windows::io::AsHandle as Stream;

impl<T: Stream> Blocking<T> {
    /// Repeats `attempt` until it does not fail with `WouldBlock`.
    fn retry<R>(
        &mut self,
        readiness: Readiness,
        mut attempt: impl FnMut(&mut T) -> io::Result<R>,
    ) -> io::Result<R> {
        loop {
            let Self(stream) = self;
            match attempt(stream) {
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => self.wait(readiness),
                result => return result,
            }
        }
    }

    #[cfg(unix)]
    fn wait(&self, readiness: Readiness) {
        use rustix::event::{PollFd, PollFlags, poll};
        let flags = match readiness {
            Readiness::ToRead => PollFlags::IN,
            Readiness::ToWrite => PollFlags::OUT,
        };
        let Self(stream) = self;
        // An error can be ignored here, because the next attempt will report it.
        let _ = poll(&mut [PollFd::new(stream, flags)], None);
    }

    #[cfg(windows)]
    fn wait(&self, _: Readiness) {
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
}

impl<T: Read + Stream> Read for Blocking<T> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.retry(Readiness::ToRead, |stream| stream.read(buffer))
    }
}

impl<T: Write + Stream> Write for Blocking<T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.retry(Readiness::ToWrite, |stream| stream.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.retry(Readiness::ToWrite, T::flush)
    }
}

pub type InputAndOutput = (Box<dyn Read + Send>, Box<dyn Write>);

/// Reserves standard input and output for a protocol, so that nothing else can disturb it. From
/// then on, a file name such as `/dev/stdout` leads to standard error, and `/dev/stdin` is empty.
#[cfg(unix)]
pub fn reserve_standard_streams_for_protocol() -> io::Result<InputAndOutput> {
    use std::fs::File;
    let duplicate =
        |stream: &dyn Stream| stream.as_fd().try_clone_to_owned().map(File::from).map(Blocking);
    let input = duplicate(&io::stdin())?;
    let output = duplicate(&io::stdout())?;
    // The duplicates are now the only way to the real streams. Redirect the standard ones.
    rustix::stdio::dup2_stdin(File::open("/dev/null")?)?;
    rustix::stdio::dup2_stdout(io::stderr())?;
    Ok((Box::new(input), Box::new(output)))
}

/// On Windows, this only returns the two streams, and redirects nothing.
#[cfg(windows)]
pub fn reserve_standard_streams_for_protocol() -> io::Result<InputAndOutput> {
    Ok((Box::new(Blocking(io::stdin())), Box::new(Blocking(io::stdout()))))
}

/// A writer that replaces invalid UTF-8 with U+FFFD, because a Windows console refuses it.
pub struct LossyUtf8Writer<T: Write> {
    console: T,
    decoder: Utf8Stream,
}

impl<T: Write> LossyUtf8Writer<T> {
    pub fn new(console: T) -> Self {
        Self { console, decoder: Utf8Stream::default() }
    }
}

impl<T: Write> Write for LossyUtf8Writer<T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.console.write_all(self.decoder.push(bytes).as_bytes())?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.console.flush()
    }
}

impl<T: Write> Drop for LossyUtf8Writer<T> {
    fn drop(&mut self) {
        let _ =
            self.console.write_all(self.decoder.finish().as_bytes()).and_then(|()| self.flush());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_console_gets_whole_characters_and_nothing_else() {
        let mut written = Vec::new();
        let mut console = LossyUtf8Writer::new(&mut written);
        // `a`, an invalid byte, the two bytes of `é`, and the first half of an emoji.
        for &byte in b"a\xff\xc3\xa9\xf0\x9f" {
            console.write_all(&[byte]).unwrap();
        }
        drop(console);
        assert_eq!(String::from_utf8(written).unwrap(), "a\u{fffd}é\u{fffd}");
    }
}
