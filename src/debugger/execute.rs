//! What each command does to the session.

use std::time::Duration;

use super::command::{self, Command, DumpStops, Origin, Place, Way};
use super::facade::Job;
use super::history::Edit;
use super::moves::Plan;
use super::run::{Run, Target};
use super::search::{Landing, Rewind};
use super::stops::{Heed, StopKind};
use super::{CommandError, Debugger, Expr, Feed, Reply, Stop, report};
use crate::lang::{Dialect, IoUnit, Pc};
use crate::source::Diagnostic;
use crate::vm::{Bits, Fault, InputDecoder, InputFormat, Step};

impl Debugger {
    pub fn parse(&self, line: &str) -> Result<Command, CommandError> {
        let mut command = command::parse(line, &self.labels)?;
        if let (Command::Input(text), Dialect::Boolshit) = (&mut command, self.program().dialect())
        {
            let bits = InputDecoder::new(InputFormat::Bits, IoUnit::Bit).decode(text.padded());
            *text = bits.map_err(|error| {
                CommandError::plain(error.message).help("Boolshit's input is 0s and 1s")
            })?;
        }
        Ok(command)
    }

    /// A command that begins a job, or edits the present, abandons any job under way.
    pub fn execute(&mut self, command: Command) -> Result<Reply, CommandError> {
        let (now, machine) = (self.machine.now, &self.machine);
        match command {
            Command::Step(way, count) => {
                Ok(self.begin(way, Plan::steps(count.count(machine)?, Heed::Nothing)))
            }
            Command::Move(way, kind) => {
                Ok(self.begin(way, Plan::of(kind, way, now.pc, &self.setup.subject)?))
            }
            Command::Until(place) => {
                Ok(self.begin(Way::Forwards, Plan::to([self.command_at(&place)?])))
            }
            Command::Advance(way, steps) => {
                Ok(self.begin(way, Plan::steps(steps, Heed::PointsAndDumps)))
            }
            Command::Goto(step) => Ok(self.go_to(Step(step.count(machine)?))),
            Command::Origin(subject, which) => self.find_origin(subject, &which),
            Command::Break(place, condition) => {
                let here = || Place::from(self.program().position(now.pc));
                let pc = self.command_at(&place.unwrap_or_else(here))?;
                Ok(self.add_stop(StopKind::Break(pc), condition))
            }
            Command::Watch(cell, condition) => {
                Ok(self.add_stop(StopKind::Watch(cell.cell(machine)?), condition))
            }
            Command::Catch(event) => Ok(self.add_stop(StopKind::Catch(event), None)),
            Command::Delete(id) => self.delete(id.as_ref()),
            Command::StopAtDumps(choice) => {
                self.stops.at_dumps = choice;
                self.retarget();
                Ok(note(if choice == DumpStops::On {
                    "dumps stop a run"
                } else {
                    "dumps do not stop a run"
                }))
            }
            Command::SetCell(cell, value) => self.set_cell(&cell, &value),
            Command::SetPointer(value) => {
                let cell = value.index(value.value(machine)?)?;
                self.edit(Edit::Pointer(cell), &value)?;
                Ok(note(format!("the pointer is now at cell {cell}")))
            }
            Command::ForgetEdits => Ok(self.forget_edits()),
            Command::Name(cell, label) => {
                let cell = cell.cell(machine)?;
                let reply = note(match &label {
                    Some(label) => format!("cell {cell} is now called {label}"),
                    None => format!("cell {cell} has no label now"),
                });
                self.labels.set(cell, label);
                Ok(reply)
            }
            Command::Input(bits) => self.add_input(&bits).map(|()| note("input added")),
            Command::EndInput => {
                self.end_input();
                Ok(note("the input has ended"))
            }
            Command::Save(path) => {
                self.save(&path).map(|()| note(format!("saved {}", path.display())))
            }
            Command::Print(expr) => Ok(Reply::Text(expr.value(machine)?.to_string())),
            Command::Show(report) => Ok(Reply::Text(self.report(report))),
            Command::Profile => Ok(self.start(Job::Profile)),
            Command::Answer if self.program().dialect() == Dialect::Boolshit => {
                Ok(self.start(Job::Answer))
            }
            Command::Answer => Err(CommandError::plain("only Boolshit has an answer to prove")
                .help("`output` shows the output")),
            Command::Play(rate) => Ok(Reply::Play(rate)),
            Command::Help(None) => Ok(Reply::Help(report::help())),
            Command::Help(Some(usage)) => {
                Ok(Reply::Text(format!("{}: {}", usage.synopsis(), usage.meaning)))
            }
            Command::Quit => Ok(Reply::Quit),
        }
    }

    fn start(&mut self, job: Job) -> Reply {
        self.job = Some(job);
        Reply::Begun
    }

    fn rewind(&mut self, rewind: Rewind) -> Reply {
        self.start(Job::Rewind(Box::new(rewind)))
    }

    fn begin(&mut self, way: Way, plan: Plan) -> Reply {
        let now = self.machine.now.step;
        let target = Target::new(plan.goals, plan.heed, &self.stops);
        if way == Way::Forwards {
            return self.start(Job::Run(Run {
                target,
                until: now.ahead(plan.steps).min(self.step_limit()).max(now),
                goals_from: now.ahead(plan.lead_in + 1),
            }));
        }
        let step = now.back(plan.steps);
        let landing =
            Landing { step, stop: if step == Step::START { Stop::Start } else { Stop::Arrived } };
        let rewind = if target.traps.is_empty() {
            Rewind::to(landing, &mut self.history)
        } else {
            Rewind::to_stop(target, now, landing, &mut self.history)
        };
        self.rewind(rewind)
    }

    fn go_to(&mut self, step: Step) -> Reply {
        let now = self.machine.now.step;
        let way = if step < now { Way::Backwards } else { Way::Forwards };
        self.begin(way, Plan::steps(step.0.abs_diff(now.0), Heed::Nothing))
    }

    fn find_origin(&mut self, subject: Origin, which: &Expr) -> Result<Reply, CommandError> {
        let (now, bits_each, unit) = match subject {
            Origin::Cell => {
                let rewind = Rewind::to_change(
                    which.cell(&self.machine)?,
                    self.machine.now.step,
                    &mut self.history,
                );
                return Ok(self.rewind(rewind));
            }
            Origin::OutputByte => (self.machine.now, 8, "byte"),
            Origin::OutputBit => (self.machine.now, 1, "bit"),
        };
        let (index, written) = (which.count(&self.machine)?, now.output_bits.div_ceil(bits_each));
        if index >= written as u64 {
            let help = match written {
                0 => "there is no output yet; run on first".to_owned(),
                _ => format!("so far there are {unit}s 0 to {}", written - 1),
            };
            return Err(which
                .error(format!("output {unit} {index} has not been written"))
                .help(help));
        }
        let last_bit = ((index as usize + 1) * bits_each).min(now.output_bits) - 1;
        let rewind = Rewind::to_output_bit(last_bit, &mut self.history);
        Ok(self.rewind(rewind))
    }

    /// The first command at or after a position.
    fn command_at(&self, place: &Place) -> Result<Pc, CommandError> {
        let program = self.program();
        let pc = program.command_from(program.source().offset(place.position));
        if pc < program.end() {
            return Ok(pc);
        }
        let help = match program.end().previous() {
            Some(last) => format!("the last one is at {}", program.position(last)),
            None => "the program has none at all".to_owned(),
        };
        Err(CommandError::new(
            place.span.clone(),
            format!("there is no command at or after {}", place.position),
        )
        .help(help))
    }

    fn add_stop(&mut self, kind: StopKind, condition: Option<Expr>) -> Reply {
        let point = self.stops.add(kind, condition, &self.labels);
        let reply = note(format!(
            "stop {}: {}",
            point.id,
            point.command(&self.history.program, &self.labels)
        ));
        self.retarget();
        reply
    }

    /// Lets a run that is under way heed the stops as they are now.
    fn retarget(&mut self) {
        if let Some(Job::Run(run)) = &mut self.job {
            run.target.update(&self.stops);
        }
    }

    fn delete(&mut self, which: Option<&Expr>) -> Result<Reply, CommandError> {
        let Some(which) = which else {
            self.stops.points.clear();
            return Ok(note("deleted every stop"));
        };
        let id = which.value(&self.machine)?;
        let index = self.stops.points.iter().position(|point| i64::from(point.id.0) == id);
        let index = index.ok_or_else(|| {
            which.error(format!("there is no stop {id}")).help("`info` lists the stops")
        })?;
        let point = self.stops.points.remove(index);
        Ok(note(format!("deleted stop {id}: {}", point.command(self.program(), &self.labels))))
    }

    fn set_cell(&mut self, which: &Expr, value: &Expr) -> Result<Reply, CommandError> {
        let (cell, number, width) =
            (which.cell(&self.machine)?, value.value(&self.machine)?, self.machine.tape.width());
        let max = i64::from(width.max());
        if !(-max..=max).contains(&number) {
            return Err(value
                .error(format!("{number} does not fit in a cell"))
                .help(format!("a cell holds 0 to {max}, and -{max} to -1 wrap round")));
        }
        // Negative numbers wrap, as the program's own subtraction does.
        let stored = (number & max) as u32;
        self.edit(Edit::Cell(cell, stored), which)?;
        Ok(note(format!("{} is now {stored}", self.labels.describe(cell))))
    }

    fn edit(&mut self, edit: Edit, culprit: &Expr) -> Result<(), CommandError> {
        let refusal = |fault: Fault| culprit.error(fault.to_string()).help(fault.way_out());
        self.history.edit(&mut self.machine, edit).map_err(refusal)?;
        self.job = None;
        self.history_changed();
        Ok(())
    }

    fn forget_edits(&mut self) -> Reply {
        let now = self.machine.now.step;
        self.history.forget_edits();
        self.history_changed();
        self.machine = self.history.machine_near(now);
        self.go_to(now)
    }

    /// Input can follow an end of input, as long as the program has not yet seen that end.
    pub fn add_input(&mut self, bits: &Bits) -> Result<(), CommandError> {
        match self.history.streams.end_seen_at {
            Some(seen) if seen < self.machine.now.step => {
                return Err(CommandError::plain(
                    "the program has already seen the end of its input",
                )
                .help(format!("`goto {seen}` first, to just before that read")));
            }
            Some(_) => {
                self.history.forget_future(&self.machine);
                self.history_changed();
            }
            None => {}
        }
        self.history.streams.input.bits.append(bits);
        self.selected.take();
        Ok(())
    }

    /// Takes whatever a pipe has within `patience`, and says whether it had anything.
    pub fn pull_input(&mut self, feed: &mut Feed, patience: Duration) -> Result<bool, Diagnostic> {
        feed.pull(&mut self.history.streams.input, patience)
    }

    pub fn end_input(&mut self) {
        self.history.streams.input.ended = true;
    }

    /// Boolshit's input only picks a string, so it can be changed at any moment.
    pub fn replace_selector(&mut self, bits: Bits) {
        debug_assert_eq!(self.program().dialect(), Dialect::Boolshit);
        self.history.streams.input.bits = bits;
        self.selected.take();
    }
}

fn note(text: impl Into<String>) -> Reply {
    Reply::Note(text.into())
}
