//! `bfdbg dap`: the Debug Adapter Protocol on standard input and output, for editors.

mod adapter;
mod arguments;
mod breakpoints;
mod client;
mod columns;
mod documents;
mod output;
mod paths;
mod repl;
mod run;
mod session;
mod stack;
mod stop;
mod variables;
mod wire;

use std::io::{self, BufReader};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use adapter::Adapter;
use client::Client;
pub use session::Describe;
#[cfg(any(test, fuzzing))]
pub use wire::read as read_request;

use crate::process;

/// Answers requests until the editor disconnects or goes away.
pub fn serve(describe: Describe) -> io::Result<()> {
    let (input, output) = process::claim_standard_streams()?;
    let (sender, requests) = mpsc::sync_channel(1);
    // Reading waits on a thread of its own, so that a pause is heard during a run.
    std::thread::spawn(move || {
        let mut input = BufReader::new(input);
        std::iter::from_fn(|| wire::read(&mut input)).try_for_each(|request| sender.send(request))
    });
    let mut adapter = Adapter::new(Client::new(output), describe);
    while adapter.is_connected() {
        match requests.recv_timeout(adapter.poll_timeout().unwrap_or(Duration::MAX)) {
            Ok(request) => adapter.handle(request),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
        adapter.work();
    }
    Ok(())
}
