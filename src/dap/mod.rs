//! `bfdbg dap`: lets an editor drive the debugger, over the [Debug Adapter Protocol] (DAP).
//!
//! The editor is the *client*, and bfdbg is the *adapter*. They exchange JSON messages on standard
//! input and output. The client sends *requests*, and each gets one *response*. The adapter also
//! sends *events* unasked. A *move* is a request that sets the program running, forwards or
//! backwards: its response comes at once, and a `stopped` event follows when it ends. A short
//! session goes like this:
//!
//! | The editor sends | bfdbg responds, and then |
//! |---|---|
//! | `initialize` | sends `initialized`, which asks for the breakpoints |
//! | `launch` | holds the loaded program at its start |
//! | `setBreakpoints` | |
//! | `configurationDone` | runs the program, and sends `stopped` at a breakpoint |
//! | `stackTrace`, `scopes`, `variables` | |
//! | `stepBack` | moves back, and sends `stopped` |
//! | `disconnect` | exits |
//!
//! This module's files share some more terms. The *debug console* is the editor's pane for output
//! and typed commands. A *stop point* is the debugger's own breakpoint or watch. A *dump* is the
//! line of cell values that a `#` prints, and a *label* is a name for a cell.
//!
//! Start at `adapter.rs`, which dispatches the requests, and then `run.rs`, which runs the program
//! between them.
//!
//! [Debug Adapter Protocol]: https://microsoft.github.io/debug-adapter-protocol/

mod adapter;
mod arguments;
mod breakpoints;
mod client;
mod coordinates;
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
pub use session::LaunchParser;
#[cfg(any(test, fuzzing))]
pub use wire::read as read_request;

use crate::process;

/// Answers requests until the editor disconnects or goes away. `parse_launch` turns the options of
/// a `launch` request, as the words of a command line, into a program to load.
pub fn serve(parse_launch: LaunchParser) -> io::Result<()> {
    // From here on only the protocol uses these streams, so that no stray write can corrupt it.
    let (input, output) = process::reserve_standard_streams_for_protocol()?;
    const MAX_QUEUED_REQUESTS: usize = 1;
    let (sender, requests) = mpsc::sync_channel(MAX_QUEUED_REQUESTS);
    // Requests are read on a thread of their own, so that `pause` can arrive during a run.
    std::thread::spawn(move || {
        let mut input = BufReader::new(input);
        while let Some(request) = wire::read(&mut input) {
            if sender.send(request).is_err() {
                break;
            }
        }
    });
    let mut adapter = Adapter::new(Client::new(output), parse_launch);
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
