//! bfdbg: a time-travelling debugger for Brainfuck, Boolfuck, Boolshit and Boop.
//!
//! A module uses only those to its left:
//! `source → lang → vm → engine, boolshit → debugger → tui → cli`.

mod boolshit;
mod cli;
mod debugger;
mod engine;
mod lang;
#[cfg(all(test, unix))]
#[path = "../tests/support/pty.rs"]
mod pty;
mod source;
#[cfg(test)]
mod testing;
mod tui;
mod vm;

fn main() -> std::process::ExitCode {
    cli::main().into()
}
