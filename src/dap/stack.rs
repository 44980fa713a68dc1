//! The call stack: the next command, and then the loops that it is in.

use serde_json::{Value, json};

use super::arguments::StackTrace;
use super::documents::{Base, Document, merged};
use super::session::EditorSession;
use crate::console::wording;
use crate::source::Offset;
use crate::vm::grouped;

/// For an editor that does not ask for a page at a time.
const MOST_FRAMES: usize = 1_000;

pub fn stack_trace(wanted: &StackTrace, session: &EditorSession, base: Base) -> Value {
    let debugger = &session.console.debugger;
    let program = debugger.program();
    let machine = debugger.machine();
    let pc = machine.now.pc;
    let turns = machine.open_turns(program);
    let next = match wording::next_command(debugger) {
        Some(words) => (
            wording::beside_statement(format!("{} {words}", program.spell(pc)), pc, program),
            program.span(pc),
        ),
        None => {
            let end = pc.previous().map_or(Offset(0), |last| program.span(last).end);
            ("the program has ended".to_owned(), end..end)
        }
    };
    let loops = program.enclosing(pc).zip(turns.iter().rev()).map(|(id, &turn)| {
        let open = program.loop_at(id).open;
        (
            wording::beside_statement(format!("loop, turn {}", grouped(turn)), open, program),
            program.span(open),
        )
    });
    let source = Document::running(debugger).describe(&session.file, debugger);
    let levels = wanted.levels.filter(|&levels| levels > 0).unwrap_or(MOST_FRAMES).min(MOST_FRAMES);
    let frames = std::iter::once(next)
        .chain(loops)
        .zip(1..)
        .skip(wanted.start_frame.unwrap_or(0))
        .take(levels);
    let frames = frames.map(|((name, span), id): (_, u64)| {
        merged(
            json!({ "id": id, "name": name, "source": source }),
            base.span(program.source(), span),
        )
    });
    json!({ "stackFrames": frames.collect::<Vec<_>>(), "totalFrames": turns.len() + 1 })
}
