//! Stops as the commands that set them, and why a move ended.

use super::comments::false_assertion;
use super::diagnosis::{endless_loop, findings_of, symptom};
use super::past::change_cause;
use super::refusals::eval_failure;
use super::run::cell;
use crate::boolshit::Answer;
use crate::debugger::{
    ChangeKind, ChangeRow, Debugger, DumpStops, Expr, Hit, Labels, Lifetime, LostBreakpoint,
    StopId, StopKind, StopPoint, StopReason,
};
use crate::engine::TrapEvent;
use crate::vm::{CellChange, Comparison, Effect, Step, grouped};

/// The command that would set a stop again.
pub fn stop_command(point: &StopPoint, debugger: &Debugger) -> String {
    stop_command_with(debugger.labels(), point, debugger)
}

pub fn stop_command_with(labels: &Labels, point: &StopPoint, debugger: &Debugger) -> String {
    let name = |cell| labels.to_type(cell).map_or(cell.to_string(), str::to_owned);
    let subject = match point.kind {
        StopKind::Break(pc) if point.lifetime == Lifetime::OneHit => {
            format!("tbreak {}", debugger.program().position(pc))
        }
        StopKind::Break(pc) => format!("break {}", debugger.program().position(pc)),
        StopKind::Watch(cell) => format!("watch {}", name(cell)),
        StopKind::ReadWatch(cell) => format!("rwatch {}", name(cell)),
        StopKind::When => {
            return condition(point.condition.as_ref(), labels).replacen(" if", "when", 1);
        }
        StopKind::Catch(event) => format!("catch {}", format!("{event:?}").to_lowercase()),
    };
    subject + &condition(point.condition.as_ref(), labels)
}

/// What follows a stop's command in a list, if it would not stop a run now.
pub fn stop_state(point: &StopPoint) -> String {
    match point.hits_to_ignore {
        _ if !point.is_enabled => " (off)".to_owned(),
        0 => String::new(),
        count => format!(" (ignores {count})"),
    }
}

/// A line for each displayed expression, with its value now.
pub fn displays(debugger: &Debugger) -> Vec<String> {
    let line = |(expr, number): (&Expr, u32)| {
        format!("{number}: {} = {}", expr.text(debugger.labels()), value(expr, debugger))
    };
    debugger.displays().iter().zip(1..).map(line).collect()
}

/// An expression's value now, or why it has none.
pub fn value(expr: &Expr, debugger: &Debugger) -> String {
    let value = expr.value(debugger.machine());
    value.map_or_else(|error| eval_failure(error.failure).to_owned(), |value| value.to_string())
}

fn condition(condition: Option<&Expr>, labels: &Labels) -> String {
    condition.map(|condition| format!(" if {}", condition.text(labels))).unwrap_or_default()
}

/// The commands that would set the user's labels again.
pub fn label_commands(labels: &Labels) -> Vec<String> {
    labels.own_only().iter().map(|(cell, label)| format!("name {cell} {label}")).collect()
}

pub fn stop_added(id: StopId, debugger: &Debugger) -> String {
    let command =
        debugger.stops().get(id).map(|point| stop_command(point, debugger) + &stop_state(point));
    format!("stop {id}: {}", command.unwrap_or_default())
}

pub fn stop_removed(point: &StopPoint, debugger: &Debugger) -> String {
    format!("deleted stop {}: {}", point.id, stop_command(point, debugger))
}

pub fn lost_breakpoint(lost: &LostBreakpoint, labels: &Labels) -> String {
    format!(
        "`break {}{}` is gone with its command",
        lost.position,
        condition(lost.condition.as_ref(), labels)
    )
}

pub fn dump_stops(choice: DumpStops) -> &'static str {
    match choice {
        DumpStops::On => "dumps stop a run",
        DumpStops::Off => "dumps do not stop a run",
    }
}

/// There is nothing to say of simply arriving.
pub fn stop_reason(reason: &StopReason, debugger: &Debugger) -> Option<String> {
    let program = debugger.program();
    let now = &debugger.machine().now;
    let steps = now.step;
    let command = || format!("{} at {}", program.spell(now.pc), program.position(now.pc));
    Some(match reason {
        StopReason::Arrived => return None,
        StopReason::Hit(hits) => {
            hits.iter().map(|one| hit(one, debugger)).collect::<Vec<_>>().join("; ")
        }
        StopReason::Start => "at the start of the run".to_owned(),
        StopReason::Halted => match debugger.comparison() {
            Some(Comparison::Met) => {
                format!("the program has ended, after {steps} steps, with the expected output")
            }
            Some(Comparison::Short) => mismatch(debugger),
            _ => format!("the program has ended, after {steps} steps"),
        },
        StopReason::RowOrigin(index, ChangeRow { kind: ChangeKind::Edit, new, .. }) => {
            format!(
                "{} was given the value {new} here, with `set`",
                cell(*index, debugger.labels())
            )
        }
        StopReason::RowOrigin(index, row) if row.old == row.new => {
            format!(
                "{} is {} before and after {}; `follow` again looks further back",
                cell(*index, debugger.labels()),
                row.old,
                change_cause(row, debugger)
            )
        }
        StopReason::RowOrigin(index, row) => {
            format!(
                "{} goes {} → {} by {}",
                cell(*index, debugger.labels()),
                row.old,
                row.new,
                change_cause(row, debugger)
            )
        }
        StopReason::Fault(fault) => {
            let findings = debugger.diagnosis().map(|own| findings_of(&own, program));
            [vec![format!("fault: {fault}")], findings.unwrap_or_default()].concat().join("; ")
        }
        StopReason::EndlessLoop(id) => endless_loop(*id, program, debugger.machine().rules()),
        StopReason::StepLimit if now.step == Step::NEVER => {
            format!("the debugger can count no further than {steps} steps; `bfdbg run` goes on")
        }
        StopReason::Endless => {
            let proof = if let Answer::Proved { proof, .. } = debugger.answer() {
                format!(": {}", proof.reason)
            } else {
                String::new()
            };
            format!("the run never gets there, which is proved{proof}")
        }
        StopReason::StepLimit => {
            let machine = debugger.machine();
            let remark = match machine.endless_loop(program, debugger.streams()) {
                Some(id) => endless_loop(id, program, machine.rules()),
                None => "--max-steps sets it".to_owned(),
            };
            format!("stopped at the limit of {steps} steps; {remark}")
        }
        StopReason::LogsFull => format!(
            "paused: output and dumps fill the {} bytes that the debugger keeps; raise \
             --keep-limit, give --no-hash if # marks comments, or use `bfdbg run`",
            grouped(debugger.streams().capacity as u64)
        ),
        StopReason::CellOrigin(change) => {
            let name = cell(change.cell, debugger.labels());
            let CellChange { old, new, .. } = change;
            format!("origin: {} changes {name} from {old} to {new}", command())
        }
        StopReason::EditOrigin => {
            "origin: the cell was given its value here, with `set`".to_owned()
        }
        StopReason::OutputOrigin(bit) if debugger.moves_bits() => {
            format!(
                "origin: {} writes bit {} of output byte {}",
                command(),
                debugger.bit_order().place(*bit),
                bit / 8
            )
        }
        StopReason::OutputOrigin(bit) => {
            format!("origin: {} writes output byte {}", command(), bit / 8)
        }
        StopReason::InputOrigin(bit) if debugger.moves_bits() => {
            format!(
                "origin: {} reads bit {} of input byte {}",
                command(),
                debugger.bit_order().place(*bit),
                bit / 8
            )
        }
        StopReason::InputOrigin(bit) => {
            format!("origin: {} reads input byte {}", command(), bit / 8)
        }
        StopReason::NoOrigin(index) => {
            format!("no step so far has changed {}", cell(*index, debugger.labels()))
        }
    })
}

/// How the output differs, with any usual cause.
fn mismatch(debugger: &Debugger) -> String {
    let (Some(diagnosis), program) = (debugger.diagnosis(), debugger.program()) else {
        return String::new();
    };
    [vec![symptom(&diagnosis, program)], findings_of(&diagnosis, program)].concat().join("; ")
}

fn hit(hit: &Hit, debugger: &Debugger) -> String {
    let program = debugger.program();
    let now = &debugger.machine().now;
    let name = |change: CellChange| cell(change.cell, debugger.labels());
    match *hit {
        Hit::Dump => match debugger.dumps().last() {
            Some(dump) => format!("dump {}", dump.line(program)),
            None => "dump".to_owned(),
        },
        Hit::FalseAssertion(found) => false_assertion(found, program),
        Hit::WrongOutput => {
            let writer = now.pc.previous().unwrap_or(now.pc);
            format!("wrong output at {}: {}", program.position(writer), mismatch(debugger))
        }
        Hit::Point(id, StopKind::When, _) => {
            let condition = debugger.stops().get(id).and_then(|point| point.condition.as_ref());
            format!(
                "stop {id} (when): {} is now true",
                condition.map(|expr| expr.text(debugger.labels())).unwrap_or_default()
            )
        }
        Hit::Point(id, StopKind::ReadWatch(index), effect) => {
            let verb = if matches!(effect, Effect::Tested(_)) { "tested" } else { "written out" };
            format!(
                "stop {id} (rwatch): {} was {verb}, holding {}",
                cell(index, debugger.labels()),
                debugger.machine().tape.get(index)
            )
        }
        Hit::BrokenCondition(id, why) => {
            format!("the condition of stop {id} failed: {}", eval_failure(why))
        }
        Hit::Point(id, StopKind::Break(pc), _) => {
            format!("stop {id} (breakpoint) at {}", program.position(pc))
        }
        Hit::Point(id, StopKind::Catch(TrapEvent::Input), Effect::Read(change)) => {
            format!("stop {id} (catch input): read {} into {}", change.new, name(change))
        }
        Hit::Point(id, StopKind::Catch(_), Effect::Wrapped(change)) => {
            format!(
                "stop {id} (catch wrap): {} wrapped from {} to {}",
                name(change),
                change.old,
                change.new
            )
        }
        Hit::Point(id, _, effect) => match effect.change() {
            Some(change) => format!(
                "stop {id} (watch): {} changed from {} to {}",
                name(change),
                change.old,
                change.new
            ),
            None if debugger.moves_bits() => {
                format!("stop {id} (catch output): wrote bit {}", now.output_bits - 1)
            }
            None => format!("stop {id} (catch output): wrote byte {}", now.output_bits / 8 - 1),
        },
    }
}
