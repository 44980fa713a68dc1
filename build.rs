//! Turns away a target that bfdbg cannot be built for, with one error in place of dozens.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var("CARGO_CFG_TARGET_POINTER_WIDTH").as_deref() != Ok("64") {
        println!(
            "cargo::error=bfdbg needs a 64-bit system, since its tapes are 64-bit words; build for a 64-bit target"
        );
    }
}
