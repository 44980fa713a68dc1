//! One function for each kind of text that bfdbg parses. The fuzzers in `tests/fuzz` call them.
//!
//! Each of these *targets* takes any bytes. An error is a fine outcome: what a fuzzer looks for is
//! a panic, a hang or a broken assertion. Files live in memory, so no input can touch the disk.

use std::path::Path;
use std::time::Duration;

use crate::cli::{Link, parse_saved_options};
use crate::console::{Console, Script, Update, check_no_file_access, completions, wording};
use crate::dap::read_request;
use crate::debugger::{DebuggeeOptions, Debugger, Event, Setup};
use crate::host::MemoryHost;
use crate::host::clock::Instant;
use crate::lang::{
    AssertionMode, BangMode, BracketMode, Dialect, LoadOptions, Pc, load, translate,
};
use crate::source::{Diagnostic, Offset, SourceFile, Splice, decodings, splice_bytes};
use crate::tui::Lesson;
use crate::vm::{Input, Step};

/// The files that the targets can see. The closure is told of each write, and ignores it.
static FILES: MemoryHost = MemoryHost::new(|_, _| {});

/// Guesses the bytes' encoding, and edits their text in it.
pub fn source(bytes: &[u8]) {
    let no_chosen_encoding = None;
    for decoding in decodings(bytes, no_chosen_encoding) {
        // No character takes more than four bytes in UTF-8.
        assert!(decoding.text.len() <= 4 * bytes.len());
    }
    let file = SourceFile::new("a.b", bytes);
    let Ok(loaded) = load(&file, LoadOptions::default()) else { return };
    let text = loaded.program.source().text();
    let middle = Offset::new(text.floor_char_boundary(text.len() / 2));
    let insertion = Splice { range: middle..middle, text: "+".to_owned() };
    _ = splice_bytes(bytes, no_chosen_encoding, text, &[insertion]);
}

/// Loads a program, and reads all that its comments say. The first byte chooses the options.
pub fn program(bytes: &[u8]) {
    let Some((&choices, text)) = bytes.split_first() else { return };
    let is_chosen = |bit: u8| choices >> bit & 1 == 1;
    let file_names = ["a.b", "a.boof", "a.bsh", "a.boop"];
    // The two lowest bits choose the file's ending, and so the dialect. The next three choose
    // whether assertions are checked, `!` starts the input, and unmatched brackets are left out.
    let file = SourceFile::new(file_names[usize::from(choices % 4)], text);
    let options = LoadOptions {
        assertions: is_chosen(2).then_some(AssertionMode::Checked),
        bang: is_chosen(3).then_some(BangMode::StartsInput),
        brackets: if is_chosen(4) { BracketMode::Omitted } else { BracketMode::Matched },
        ..LoadOptions::default()
    };
    let opened_program =
        match (DebuggeeOptions { load: options, ..DebuggeeOptions::default() }).open(&file) {
            Ok(opened_program) => opened_program,
            Err(error) => return check_rendering(&wording::open_error(error)),
        };
    let program = &opened_program.debuggee.program;
    // From here on most results are dropped: the calls only have to return without a panic.
    for notice in &opened_program.notices {
        wording::load_notice(notice, program);
    }
    for warning in program.warnings().iter().take(10) {
        check_rendering(&wording::warning(warning, program));
    }
    for pc in Pc(0).up_to(program.end()) {
        assert_eq!(program.command_at_or_after(program.offset(pc)), pc);
        // The comment that describes this command, if there is one.
        program.label(pc);
        program.is_hash_in_prose(pc);
    }
    program.cell_names();
    program.has_hashes_for_comments();
    // The text with long rows of one command shortened, as in `>×1200`.
    program.abridged();
    for target in [Dialect::Brainfuck, Dialect::Boop] {
        _ = translate(program, target);
    }
}

/// Types each line at the prompt of a short program.
pub fn commands(bytes: &[u8]) {
    let no_scripts = Vec::new();
    let mut console = Console::new(sample_debugger(), no_scripts);
    for line in String::from_utf8_lossy(bytes).lines() {
        completions(line, console.debugger.labels());
        if console.execute(line).is_ok() {
            work_briefly(&mut console);
        }
    }
}

/// Opens a saved session, which is a script of commands. As with `--restore`, one that would touch
/// files or start programs is refused.
pub fn script(bytes: &[u8]) {
    let path = Path::new("saved");
    FILES.add_file(path, bytes);
    match Script::open(path, &FILES)
        .and_then(|script| check_no_file_access(&script).map(|()| script))
    {
        Ok(script) => {
            _ = parse_saved_options(&script.saved_options());
            work_briefly(&mut Console::new(sample_debugger(), vec![script]));
        }
        Err(error) => check_rendering(&error),
    }
}

/// Opens a link to the browser page, which holds a program and its settings. One that parses must
/// mean the same once it has been written out again.
pub fn link(bytes: &[u8]) {
    let Ok(link) = Link::parse(&String::from_utf8_lossy(bytes)) else { return };
    if let Ok(fragment) = link.fragment() {
        assert_eq!(Link::parse(&fragment).as_ref(), Ok(&link));
    }
    match link.open(&FILES) {
        Ok(mut session) => work_briefly(&mut session.console),
        Err(error) => check_rendering(&error),
    }
}

/// Reads a lesson file, which runs its programs too.
pub fn lesson(bytes: &[u8]) {
    if let Err(error) = Lesson::read(&SourceFile::new("a.toml", bytes)) {
        check_rendering(&error);
    }
}

/// Splits what an editor sends by the Debug Adapter Protocol into requests.
pub fn dap(mut bytes: &[u8]) {
    while let Some(request) = read_request(&mut bytes) {
        if let Err(error) = request.arguments {
            check_rendering(&error);
        }
    }
}

/// Renders an error, which must keep the user's control characters off the terminal.
fn check_rendering(error: &Diagnostic) {
    let text = error.to_string();
    assert!(!text.contains(|symbol: char| symbol.is_control() && symbol != '\n'), "{text:?}");
}

/// A debugger on a short program with a named cell, loops, a `#` and some input. Its limits are
/// low, so that no command can use much memory or time.
fn sample_debugger() -> Debugger {
    let file = SourceFile::new("a.b", "$sum=1\n,[>+<-] add it\n>.#\n,[.,]");
    let mut options = DebuggeeOptions::default();
    options.rules.tape_limit = Some(10_000);
    let debuggee = options.open(&file).expect("the sample is a program").debuggee;
    let setup = Setup::new(debuggee, Input::complete(b"\x03hi".to_vec()));
    Debugger::new(Setup { host: &FILES, max_steps: Some(Step(10_000)), ..setup })
}

/// Commands can run for ever, so they are interrupted after a few short slices of time.
fn work_briefly(console: &mut Console) {
    const MOST_SLICES: usize = 40;
    const SLICE: Duration = Duration::from_micros(50);
    for _ in 0..MOST_SLICES {
        if !console.is_busy() {
            return;
        }
        match console.poll(Instant::now() + SLICE) {
            Update::ScriptFailed(error) => check_rendering(&error),
            Update::Event(Event::Stopped(reason)) => {
                wording::stop_reason(&reason, &console.debugger);
            }
            Update::Event(event) => {
                wording::report(&event, &console.debugger);
            }
            Update::Replied(_) => {}
        }
    }
    console.interrupt();
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `tests/fuzz/inputs/TARGET/` has inputs to start from, and each that once broke the target.
    #[test]
    fn no_stored_input_breaks_its_target() {
        type Target = fn(&[u8]);
        let targets: [(&str, Target); 7] = [
            ("source", source),
            ("program", program),
            ("commands", commands),
            ("script", script),
            ("link", link),
            ("lesson", lesson),
            ("dap", dap),
        ];
        for (name, target) in targets {
            let folder = Path::new("tests/fuzz/inputs").join(name);
            let files: Vec<_> = std::fs::read_dir(folder).unwrap().collect();
            assert!(!files.is_empty(), "{name} has no inputs");
            for file in files {
                let path = file.unwrap().path();
                println!("{}", path.display());
                target(&std::fs::read(path).unwrap());
            }
        }
    }
}
