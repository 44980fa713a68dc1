//! What the editor has asked for. It may come before the launch.

use serde_json::{Value, json};

use super::terms::Terms;
use crate::console::wording;
use crate::dap::arguments::{self, Access, Filter};
use crate::dap::client::Client;
use crate::dap::documents::{Base, Document, command_at, is_same_source, merged};
use crate::dap::session::EditorSession;
use crate::debugger::{Debugger, DumpStops, Hit, Lifetime, StopId, StopKind};
use crate::engine::TrapEvent;
use crate::source::Diagnostic;
use crate::vm::CellIndex;

#[derive(Default)]
pub struct Breakpoints {
    all: Vec<Breakpoint>,
    /// Those from before a restart, until it is known whether the editor sends them again.
    set_aside: Vec<Breakpoint>,
    last_id: u64,
    /// `None` until the editor has chosen.
    filters: Option<Vec<Filter>>,
    catches: Vec<StopId>,
}

/// The breakpoints that one request replaces.
#[derive(Clone)]
pub enum Group {
    Source(arguments::Source),
    Cells,
}

#[derive(Clone, PartialEq)]
pub struct Wish {
    pub target: Target,
    pub terms: arguments::Terms,
}

#[derive(Clone, PartialEq)]
pub enum Target {
    Command { line: u32, column: Option<u32> },
    Cell { index: String, access: Access },
}

struct Breakpoint {
    id: u64,
    group: Group,
    wish: Wish,
    /// Whether its place is in a newer text than the one that is running.
    is_in_edited_text: bool,
    placed: Result<Placed, Diagnostic>,
}

struct Placed {
    stops: Vec<StopId>,
    terms: Terms,
    /// The command's span, if it is on one.
    span: Value,
}

impl Breakpoints {
    /// Replaces a group, and describes its new members. One that stays keeps its count of hits.
    pub fn set(
        &mut self,
        group: Group,
        wishes: Vec<Wish>,
        is_in_edited_text: bool,
        mut session: Option<&mut EditorSession>,
        base: Base,
    ) -> Value {
        let mut old: Vec<Breakpoint> =
            self.all.extract_if(.., |breakpoint| breakpoint.group.is_same_as(&group)).collect();
        self.set_aside.retain(|breakpoint| !breakpoint.group.is_same_as(&group));
        let mut described = Vec::new();
        for wish in wishes {
            let kept = old.extract_if(.., |breakpoint| breakpoint.wish == wish).next();
            let mut breakpoint = kept.unwrap_or_else(|| {
                self.last_id += 1;
                Breakpoint {
                    id: self.last_id,
                    group: group.clone(),
                    wish,
                    is_in_edited_text,
                    placed: Err(not_launched()),
                }
            });
            session.iter_mut().for_each(|session| breakpoint.place(session, base));
            described.push(breakpoint.describe());
            self.all.push(breakpoint);
        }
        if let Some(session) = session {
            old.iter()
                .flat_map(Breakpoint::stops)
                .for_each(|&id| _ = session.console.debugger.stops_mut().remove(id));
        }
        json!({ "breakpoints": described })
    }

    pub fn set_filters(&mut self, filters: Vec<Filter>, session: Option<&mut EditorSession>) {
        self.filters = Some(filters);
        session.into_iter().for_each(|session| self.apply_filters(session));
    }

    /// An editor that is asked for its breakpoints says nothing of a file that has none left.
    pub fn set_aside_those_in_sources(&mut self) {
        self.set_aside.extend(self.all.extract_if(.., |own| matches!(own.group, Group::Source(_))));
    }

    pub fn forget_those_set_aside(&mut self) {
        self.set_aside.clear();
    }

    pub fn take_back_those_set_aside(&mut self, session: &mut EditorSession, client: &mut Client) {
        let unplaced =
            |old| Breakpoint { placed: Err(not_launched()), is_in_edited_text: false, ..old };
        self.all.extend(self.set_aside.drain(..).map(unplaced));
        self.reconcile(session, client);
    }

    /// Sets everything in a session that has just been launched.
    pub fn move_to(&mut self, session: &mut EditorSession, client: &mut Client) {
        self.catches.clear();
        self.apply_filters(session);
        for breakpoint in &mut self.all {
            breakpoint.placed = Err(not_launched());
            breakpoint.is_in_edited_text = false;
        }
        self.reconcile(session, client);
    }

    /// Undoes what a line of a script has deleted. A saved script starts by deleting every stop,
    /// and the editor's are not its to take.
    pub fn put_back(&mut self, session: &mut EditorSession, client: &mut Client) {
        for breakpoint in &mut self.all {
            if breakpoint.is_deleted(&session.console.debugger) {
                let before = breakpoint.describe();
                breakpoint.placed = Err(not_launched());
                breakpoint.place(session, client.base);
                breakpoint.announce_if_changed(&before, client);
            }
        }
        if self.catches.iter().any(|&id| session.console.debugger.stops().get(id).is_none()) {
            self.apply_filters(session);
        }
    }

    /// Tells the editor what commands have done: they can delete a stop, or give a cell the
    /// label that a condition has been lacking.
    pub fn reconcile(&mut self, session: &mut EditorSession, client: &mut Client) {
        self.all.retain_mut(|breakpoint| {
            let before = breakpoint.describe();
            let is_deleted = breakpoint.is_deleted(&session.console.debugger);
            breakpoint.place(session, client.base);
            if is_deleted {
                breakpoint.announce("removed", client);
            } else {
                breakpoint.announce_if_changed(&before, client);
            }
            !is_deleted
        });
    }

    /// Writes the log messages of these hits, and drops them. Gives the breakpoints of the others.
    pub fn take_hits(
        &self,
        hits: &mut Vec<Hit>,
        debugger: &mut Debugger,
        client: &mut Client,
    ) -> Vec<u64> {
        let mut ids = Vec::new();
        hits.retain(|hit| {
            let (Hit::Point(stop, ..) | Hit::BrokenCondition(stop, _)) = *hit else { return true };
            let owner = self.all.iter().find(|breakpoint| breakpoint.stops().contains(&stop));
            let Some(Breakpoint { id, placed: Ok(Placed { terms, .. }), .. }) = owner else {
                return true;
            };
            debugger.stops_mut().change(stop, |point| terms.after_hit(point));
            let line = terms.log_line(debugger).filter(|_| matches!(hit, Hit::Point(..)));
            match &line {
                Some(line) => client.say(line),
                None => ids.push(*id),
            }
            line.is_none()
        });
        ids
    }

    fn apply_filters(&mut self, session: &mut EditorSession) {
        let filters = if session.is_debugging() { self.filters.as_deref() } else { Some(&[][..]) };
        let (Some(filters), debugger) = (filters, &mut session.console.debugger) else { return };
        self.catches.drain(..).for_each(|id| _ = debugger.stops_mut().remove(id));
        for (filter, event) in [
            (Filter::Input, TrapEvent::Input),
            (Filter::Output, TrapEvent::Output),
            (Filter::Wrap, TrapEvent::Wrap),
        ] {
            if filters.contains(&filter) {
                self.catches.push(debugger.stops_mut().push(
                    Lifetime::Lasting,
                    StopKind::Catch(event),
                    None,
                ));
            }
        }
        debugger.stops_mut().at_dumps =
            if filters.contains(&Filter::Dumps) { DumpStops::On } else { DumpStops::Off };
    }
}

impl Group {
    fn is_same_as(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Source(one), Self::Source(other)) => is_same_source(one, other),
            (Self::Cells, Self::Cells) => true,
            _ => false,
        }
    }
}

impl Target {
    /// Where the editor wanted it. Helix moves a breakpoint that has no line to the first.
    fn place(&self) -> Value {
        match self {
            Self::Command { line, column: Some(column) } => {
                json!({ "line": line, "column": column })
            }
            Self::Command { line, column: None } => json!({ "line": line }),
            Self::Cell { .. } => Value::Null,
        }
    }
}

impl Breakpoint {
    fn stops(&self) -> &[StopId] {
        self.placed.as_ref().map_or(&[], |placed| &placed.stops)
    }

    fn is_deleted(&self, debugger: &Debugger) -> bool {
        self.placed.is_ok() && self.stops().iter().all(|&id| debugger.stops().get(id).is_none())
    }

    fn place(&mut self, session: &mut EditorSession, base: Base) {
        if self.placed.is_ok() {
            return;
        }
        self.placed = self.resolve(session, base).and_then(|(kinds, span)| {
            let debugger = &mut session.console.debugger;
            let terms = Terms::parse(&self.wish.terms, debugger)?;
            let add = |kind| {
                let id =
                    debugger.stops_mut().push(Lifetime::Lasting, kind, terms.condition.clone());
                debugger.stops_mut().change(id, |point| terms.set_up(point));
                id
            };
            Ok(Placed { stops: kinds.into_iter().map(add).collect(), terms, span })
        });
    }

    fn resolve(
        &self,
        session: &EditorSession,
        base: Base,
    ) -> Result<(Vec<StopKind>, Value), Diagnostic> {
        let debugger = &session.console.debugger;
        let document = match &self.group {
            _ if !session.is_debugging() => {
                return Err(Diagnostic::new("this is a run without debugging"));
            }
            _ if self.is_in_edited_text => {
                return Err(Diagnostic::new("the file has changed").help("restart to load it"));
            }
            Group::Source(source) => Document::named(source, &session.file, debugger),
            Group::Cells => None,
        };
        match (&self.wish.target, document) {
            (&Target::Command { line, column }, Some(document)) => {
                let program = document.program(debugger);
                let source = document.program(debugger).source();
                let offset = base.offset(source, line, column);
                let pc = Some(command_at(program, offset)).filter(|&pc| pc < program.end());
                let pc =
                    pc.ok_or_else(|| wording::no_command_from(source.position(offset), program))?;
                Ok((
                    vec![StopKind::Break(document.command_in_run(pc, debugger))],
                    base.span(source, program.span(pc)),
                ))
            }
            (Target::Command { .. }, None) => {
                Err(Diagnostic::new("this is not the file that is being debugged"))
            }
            (Target::Cell { index, access }, _) => {
                let cell = index.parse().ok().and_then(CellIndex::checked);
                let cell = cell.ok_or_else(|| {
                    Diagnostic::new(format!("`{index}` is not the number of a cell"))
                })?;
                let read = (*access != Access::Write).then_some(StopKind::ReadWatch(cell));
                let write = (*access != Access::Read).then_some(StopKind::Watch(cell));
                Ok((write.into_iter().chain(read).collect(), Value::Null))
            }
        }
    }

    fn announce(&self, reason: &str, client: &mut Client) {
        client.event("breakpoint", json!({ "reason": reason, "breakpoint": self.describe() }));
    }

    fn announce_if_changed(&self, before: &Value, client: &mut Client) {
        if self.describe() != *before {
            self.announce("changed", client);
        }
    }

    fn describe(&self) -> Value {
        let details = match &self.placed {
            Ok(placed) => placed.span.clone(),
            Err(why) => merged(json!({ "message": why.summary() }), self.wish.target.place()),
        };
        merged(json!({ "id": self.id, "verified": self.placed.is_ok() }), details)
    }
}

fn not_launched() -> Diagnostic {
    Diagnostic::new("the program has not been launched yet")
}
