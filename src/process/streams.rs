//! Standard streams that wait when they must, and take any bytes.

use std::io::{self, Read, Write};

use super::utf8::Utf8Stream;

/// A stream that waits, even if another process has set it not to. The setting is shared with
/// that process, so it is left alone.
pub struct Blocking<T>(pub T);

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
    fn retry<R>(
        &mut self,
        readiness: Readiness,
        mut attempt: impl FnMut(&mut T) -> io::Result<R>,
    ) -> io::Result<R> {
        loop {
            match attempt(&mut self.0) {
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
        // Whatever went wrong, the next attempt will tell.
        let _ = poll(&mut [PollFd::new(&self.0, flags)], None);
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

pub type Duplex = (Box<dyn Read + Send>, Box<dyn Write>);

/// Takes standard input and output for a protocol. A file name such as /dev/stdout then leads to
/// standard error, and /dev/stdin to nothing.
#[cfg(unix)]
pub fn claim_standard_streams() -> io::Result<Duplex> {
    use std::fs::File;
    let own =
        |stream: &dyn Stream| stream.as_fd().try_clone_to_owned().map(File::from).map(Blocking);
    let input = own(&io::stdin())?;
    let output = own(&io::stdout())?;
    rustix::stdio::dup2_stdin(File::open("/dev/null")?)?;
    rustix::stdio::dup2_stdout(io::stderr())?;
    Ok((Box::new(input), Box::new(output)))
}

#[cfg(windows)]
pub fn claim_standard_streams() -> io::Result<Duplex> {
    Ok((Box::new(Blocking(io::stdin())), Box::new(Blocking(io::stdout()))))
}

/// For a Windows console, which refuses what is not UTF-8: such bytes become U+FFFD.
pub struct TextOnly<T: Write> {
    console: T,
    text: Utf8Stream,
}

impl<T: Write> TextOnly<T> {
    pub fn new(console: T) -> Self {
        Self { console, text: Utf8Stream::default() }
    }
}

impl<T: Write> Write for TextOnly<T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.console.write_all(self.text.push(bytes).as_bytes()).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.console.flush()
    }
}

impl<T: Write> Drop for TextOnly<T> {
    fn drop(&mut self) {
        let _ = self.console.write_all(self.text.finish().as_bytes()).and_then(|()| self.flush());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_console_gets_whole_characters_and_nothing_else() {
        let mut written = Vec::new();
        let mut console = TextOnly::new(&mut written);
        b"a\xff\xc3\xa9\xf0\x9f".iter().for_each(|&byte| console.write_all(&[byte]).unwrap());
        drop(console);
        assert_eq!(String::from_utf8(written).unwrap(), "a\u{fffd}é\u{fffd}");
    }
}
