//! Answers `stackTrace`. These languages have no calls, so the top frame is the next command, and
//! the frames below it are the loops around it, innermost first.

use serde_json::{Value, json};

use super::arguments::StackTrace;
use super::coordinates::Coordinates;
use super::documents::{Document, merge_objects};
use super::session::EditorSession;
use crate::console::wording;
use crate::source::Offset;
use crate::vm::with_commas;

/// The most frames in one response, for an editor that asks for them all at once.
const MAX_FRAMES: usize = 1_000;

pub fn stack_trace(
    request: &StackTrace,
    session: &EditorSession,
    coordinates: Coordinates,
) -> Value {
    let debugger = &session.console.debugger;
    let program = debugger.program();
    let machine = debugger.machine();
    let pc = machine.registers.pc;
    // Which turn (pass through its body) each running loop is on, outermost first.
    let turns = machine.running_loop_turns(program);
    // Each frame is a name and a span. `with_statement` adds the source's comment on the command.
    let top_frame = match wording::next_command(debugger) {
        Some(description) => {
            let name = format!("{} {description}", program.spell(pc));
            (wording::with_statement(name, pc, program), program.span(pc))
        }
        None => {
            let end = pc.previous().map_or(Offset(0), |last| program.span(last).end);
            ("the program has ended".to_owned(), end..end)
        }
    };
    let loop_frames = program.enclosing_loops(pc).zip(turns.iter().rev()).map(|(id, &turn)| {
        let opening_bracket = program.loop_by_id(id).open;
        let name = format!("loop, turn {}", with_commas(turn));
        (wording::with_statement(name, opening_bracket, program), program.span(opening_bracket))
    });
    let source = Document::being_run(debugger).describe(&session.file, debugger);
    // `levels` is how many frames are wanted, where 0 means all.
    let frame_count =
        request.levels.filter(|&levels| levels > 0).unwrap_or(MAX_FRAMES).min(MAX_FRAMES);
    let numbered_frames = std::iter::once(top_frame).chain(loop_frames).zip(1_u64..);
    let mut frames = Vec::new();
    for ((name, span), id) in
        numbered_frames.skip(request.start_frame.unwrap_or(0)).take(frame_count)
    {
        let frame = json!({ "id": id, "name": name, "source": source });
        frames.push(merge_objects(frame, coordinates.span_json(program.source(), span)));
    }
    json!({ "stackFrames": frames, "totalFrames": turns.len() + 1 })
}
