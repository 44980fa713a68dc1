//! The `bfdbg` program. All of it is in the library, which starts at `lib.rs`.

fn main() -> std::process::ExitCode {
    bfdbg::main()
}
