//! Snapshots of what programs are compiled to, as `pretty_print.rs` prints it. An *idiom* is a
//! common piece of code. The *tree* is the list of blocks that the compiler's passes rewrite.

use std::ops::Range;

use crate::engine::Traps;
use crate::engine::compile::{PASSES, compile, tree};
use crate::engine::feedback::Feedback;
use crate::engine::options::{CodeTarget, Options, Tallying, Tuning};
use crate::engine::summary::ProgramContext;
use crate::lang::{Dialect, Pc};
use crate::testing::{Case, DIVISIONS};
use crate::vm::DumpPolicy;

#[test]
fn each_idiom_becomes_this_code() {
    let idioms = [
        ("a run", "+++>--<"),
        ("clear and set", ",[-]+++"),
        ("transfer", ",[->++>+<<]"),
        ("known count", ",[-]+++[->++<]"),
        ("count by twos", ",[-->+<]"),
        ("multiply", ",[>[->+>+<<]>>[-<<+>>]<<<-]"),
        ("if", ",[>+<[-]]"),
        ("scan", ",[>>]"),
        ("sweep", ",[->>]"),
        ("shift a column", ",[>+>>[-<<<<+>>>>]>]"),
        ("divide", DIVISIONS[0]),
    ];
    let listing = |(name, text)| {
        let code = with_options(Dialect::Brainfuck, text, |region, options| {
            compile(region, options).to_string()
        });
        format!("{name}: {text}\n{code}")
    };
    let carry = with_options(Dialect::Boolfuck, ",>[>]+<[+<]", |region, options| {
        compile(region, options).to_string()
    });
    insta::assert_snapshot!(format!(
        "{}\ncarry over bits: ,>[>]+<[+<]\n{carry}",
        idioms.map(listing).join("\n")
    ));
}

#[test]
fn each_pass_leaves_this_tree() {
    let listing =
        with_options(Dialect::Brainfuck, ",[>[-]+++[->++<]<[->+<]]>[>]", |region, options| {
            let mut blocks = tree::build(region, options);
            let lines = |blocks: &[tree::Block]| {
                blocks.iter().map(|block| format!("  {block}\n")).collect::<String>()
            };
            let mut listing = format!("build the tree\n{}", lines(&blocks));
            for (name, pass) in PASSES {
                pass(&mut blocks, options);
                listing += &format!("{name}\n{}", lines(&blocks));
            }
            listing
        });
    insta::assert_snapshot!(listing);
}

/// Calls `make_listing` with the whole program as one region, and options with no traps.
fn with_options(
    dialect: Dialect,
    text: &str,
    make_listing: impl Fn(Range<Pc>, &Options) -> String,
) -> String {
    let case = Case::new(dialect, text, b"");
    let traps = Traps::default();
    let program = &*case.start().program;
    let context = ProgramContext {
        program,
        rules: &case.rules,
        dumps: DumpPolicy::Everything,
        checks: Default::default(),
        checks_moves: false,
    };
    let options = Options {
        context,
        traps: &traps,
        pointer_range: None,
        tallying: Tallying::Off,
        tuning: Tuning::default(),
        target: CodeTarget::Native,
        feedback: Feedback::NONE,
    };
    make_listing(Pc(0)..program.end(), &options)
}
