//! bfdbg: a time-travelling debugger for Brainfuck, Boolfuck, Boolshit and Boop.
//!
//! A module uses only those to its left:
//! `host → source → lang → vm → engine → boolshit, judge → repair → debugger → console → launch → process → tui, batch, dap → cli`.

// Some of the core serves only `batch` and `dap`, which the browser's build leaves out.
#![cfg_attr(target_family = "wasm", allow(dead_code, unused_imports))]
// The fuzzers use only part of what is compiled for them.
#![cfg_attr(fuzzing, allow(dead_code, unused_imports))]

#[cfg(not(target_family = "wasm"))]
mod batch;
mod boolshit;
mod cli;
mod console;
#[cfg(not(target_family = "wasm"))]
mod dap;
mod debugger;
mod engine;
#[cfg(fuzzing)]
pub mod fuzzing;
#[cfg(all(test, not(fuzzing)))]
mod fuzzing;
mod host;
mod judge;
mod lang;
mod launch;
#[cfg(not(target_family = "wasm"))]
mod process;
#[cfg(all(test, unix))]
#[path = "../tests/support/pty.rs"]
mod pty;
mod repair;
mod source;
#[cfg(test)]
mod testing;
mod tui;
mod vm;

/// Runs bfdbg with the process's arguments and standard streams. It is all that the library offers.
#[cfg(not(target_family = "wasm"))]
pub fn main() -> std::process::ExitCode {
    cli::main().into()
}

/// Does nothing, because in a browser bfdbg starts at `cli::web`.
#[cfg(target_family = "wasm")]
pub fn main() -> std::process::ExitCode {
    std::process::ExitCode::SUCCESS
}
