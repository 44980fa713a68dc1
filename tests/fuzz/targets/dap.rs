//! Fuzzes `dap` in `src/fuzzing.rs`.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| bfdbg::fuzzing::dap(bytes));
