//! A translation keeps the original's lines, comments and output.

use proptest::prelude::*;

use super::*;
use crate::testing::{Case, boop_from_ascii, case_in, program, seeded_config};
use crate::vm::{Blocked, Step};

fn translated_text(from: Dialect, text: &str, to: Dialect) -> Result<String, Diagnostic> {
    translate(&program(from, text), to).map(|translation| translation.text)
}

#[test]
fn lines_stay_and_comments_never_become_commands() {
    let boolfuck = translated_text(Dialect::Brainfuck, "go; on >\n\n<", Dialect::Boolfuck);
    assert_eq!(boolfuck.unwrap(), "go⁏ on >>>>>>>>>\n\n<<<<<<<<<");
    assert_eq!(
        translated_text(Dialect::Boop, "Hi; you. [1]\n😸💩", Dialect::Brainfuck).unwrap(),
        "Hi⁏ you․ ⟦1⟧\n+#"
    );
    assert_eq!(translated_text(Dialect::Brainfuck, "👉+ 😸", Dialect::Boop).unwrap(), "□😸 □");
    // The space keeps `#!` from being taken for a shebang line.
    assert_eq!(translated_text(Dialect::Boop, "💩!😸", Dialect::Brainfuck).unwrap(), " #!+");
}

#[test]
fn what_has_no_equivalent_is_refused_with_its_position() {
    let error =
        translated_text(Dialect::Boop, &boop_from_ascii("+\n+^."), Dialect::Brainfuck).unwrap_err();
    assert!(error.to_string().contains("2:2: 👉😽 has no equivalent in Brainfuck"), "{error}");
    assert!(translated_text(Dialect::Boolfuck, "+", Dialect::Brainfuck).is_err());
}

proptest! {
    #![proptest_config(seeded_config(400))]

    /// A `Case` is a program with its rules and input, and starting it gives a run that takes
    /// single steps. Programs that never end are compared as far as they get.
    #[test]
    fn translations_keep_their_output(case in case_in(Dialect::Brainfuck), comment in "[a-z;~!\n😸👉]{0,5}", to_boop: bool) {
        let text = format!("{comment}{}.{comment}", case.text);
        let mut original = Case::new(Dialect::Brainfuck, &text, &case.input).start();
        let blocked = original.run_to(Step(2_000));
        let target = if to_boop { Dialect::Boop } else { Dialect::Boolfuck };
        let translation = translate(&original.program, target).unwrap();
        let mut translated_case = Case::new(target, &translation.text, &case.input);
        let tape_limit = None;
        translated_case.rules = translated_rules(original.machine.rules(), tape_limit, target).unwrap();
        let mut translated = translated_case.start();
        // Run one whole expansion (the code that one command became) for each step that the
        // original took.
        let starts_expansion = |pc| translation.expansion_start(translation.original_of(pc)) == pc;
        for _ in 0..original.machine.registers.step.0 {
            loop {
                let blocked = translated.run_to(translated.machine.registers.step.plus(1));
                if blocked.is_some() || starts_expansion(translated.machine.registers.pc) {
                    break;
                }
            }
        }
        prop_assert_eq!(translated.streams.output, original.streams.output);
        prop_assert_eq!(translation.original_of(translated.machine.registers.pc), original.machine.registers.pc);
        prop_assert_eq!(translated.machine.registers.pc == translated.program.end(), blocked == Some(Blocked::Halted) || original.machine.registers.pc == original.program.end());
        if to_boop {
            let back = translated_text(Dialect::Boop, &translation.text, Dialect::Brainfuck).unwrap();
            prop_assert_eq!(program(Dialect::Brainfuck, &back).ops().to_vec(), original.program.ops());
        }
    }
}
