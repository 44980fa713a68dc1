//! Runs the shipped example programs in compiled code. Most are too short for a released engine to
//! compile them.

use super::*;
use crate::lang::{LoadOptions, load};
use crate::source::SourceFile;

#[test]
fn every_example_runs_in_compiled_code_as_it_does_in_single_steps() {
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            continue;
        }
        let text = std::fs::read_to_string(&path).unwrap();
        let file = SourceFile::new(path.to_str().unwrap(), &*text);
        let dialect = load(&file, LoadOptions::default()).unwrap().program.dialect();
        let case = Case::new(dialect, &text, b"21\n");
        let calls = [TestCall { steps: 100_000, ..TestCall::default() }];
        // These end before they get to a place where compiled code could take over.
        let is_too_short = path.ends_with("faults.bsh") || path.ends_with("halts.bsh");
        for kind in KINDS {
            // This tuning compiles code at once, and uses it until close to the step limit.
            let test_engine = TestEngine::new(kind, eager_tuning(SMALL_OVERRUN));
            assert_matches_single_steps(
                &case,
                &calls,
                test_engine.as_engine_kind(),
                DumpPolicy::Everything,
                NO_PROFILE,
            );
            assert!(test_engine.compiled_runs() > 0 || is_too_short, "{path:?} in {kind:?}");
        }
    }
}
