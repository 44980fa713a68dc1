//! All of the editor's breakpoints, kept in step with the debugger's stop points.
//!
//! The list outlives a session: breakpoints can come before the launch, and survive a restart.

use serde_json::{Value, json};

use super::breakpoint::{Breakpoint, BreakpointRequest, Group, Placement};
use crate::dap::arguments::Filter;
use crate::dap::client::Client;
use crate::dap::coordinates::Coordinates;
use crate::dap::session::EditorSession;
use crate::debugger::{Debugger, DumpStops, Hit, Lifetime, StopId, StopKind};
use crate::engine::TrapEvent;

/// The editor's breakpoints and exception filters.
#[derive(Default)]
pub struct Breakpoints {
    all: Vec<Breakpoint>,
    /// Source breakpoints from before a restart, until it is known whether the editor sends them
    /// again.
    set_aside: Vec<Breakpoint>,
    /// The highest id that a breakpoint has been given.
    last_id: u64,
    /// The exception filters that are on. `None` until the editor has chosen.
    filters: Option<Vec<Filter>>,
    /// The stop points that have been added for those filters.
    filter_stop_ids: Vec<StopId>,
}

impl Breakpoints {
    /// Replaces a *group* of breakpoints, which is those of one source or all the watches, and
    /// returns the response that describes the new ones. A breakpoint that is asked for again keeps
    /// its count of hits. `coordinates` is how the editor numbers lines and columns.
    /// `is_in_edited_text` says that the file has changed since the launch, and `session` is `None`
    /// before the launch.
    pub fn set(
        &mut self,
        group: Group,
        requests: Vec<BreakpointRequest>,
        is_in_edited_text: bool,
        mut session: Option<&mut EditorSession>,
        coordinates: Coordinates,
    ) -> Value {
        let mut old: Vec<Breakpoint> =
            self.all.extract_if(.., |breakpoint| breakpoint.group.is_same_as(&group)).collect();
        self.set_aside.retain(|breakpoint| !breakpoint.group.is_same_as(&group));
        let mut described = Vec::new();
        for request in requests {
            let mut breakpoint = match old.iter().position(|kept| kept.request == request) {
                Some(index) => old.remove(index),
                None => {
                    self.last_id += 1;
                    Breakpoint::new(self.last_id, group.clone(), request, is_in_edited_text)
                }
            };
            if let Some(session) = &mut session {
                breakpoint.place(session, coordinates);
            }
            described.push(breakpoint.describe());
            self.all.push(breakpoint);
        }
        // What is left in `old` was not asked for again.
        if let Some(session) = session {
            for &id in old.iter().flat_map(Breakpoint::stop_ids) {
                _ = session.console.debugger.stops_mut().remove(id);
            }
        }
        json!({ "breakpoints": described })
    }

    pub fn set_filters(&mut self, filters: Vec<Filter>, session: Option<&mut EditorSession>) {
        self.filters = Some(filters);
        if let Some(session) = session {
            self.apply_filters(session);
        }
    }

    /// Takes the source breakpoints out of use, for a restart. They cannot just stay until they are
    /// replaced, because the editor sends nothing for a file that has no breakpoints left.
    pub fn set_aside_source_breakpoints(&mut self) {
        let is_in_source =
            |breakpoint: &mut Breakpoint| matches!(breakpoint.group, Group::Source(_));
        self.set_aside.extend(self.all.extract_if(.., is_in_source));
    }

    /// Forgets the breakpoints from before a restart, once the editor has sent its new ones.
    pub fn discard_set_aside(&mut self) {
        self.set_aside.clear();
    }

    /// Puts back the breakpoints from before a restart, if the editor has sent no new ones.
    pub fn restore_set_aside(&mut self, session: &mut EditorSession, client: &mut Client) {
        for mut breakpoint in self.set_aside.drain(..) {
            breakpoint.forget_placement();
            breakpoint.is_in_edited_text = false;
            self.all.push(breakpoint);
        }
        self.reconcile(session, client);
    }

    /// Places all breakpoints and filters in a session that has just been launched.
    pub fn install_in(&mut self, session: &mut EditorSession, client: &mut Client) {
        self.filter_stop_ids.clear();
        self.apply_filters(session);
        for breakpoint in &mut self.all {
            breakpoint.forget_placement();
            breakpoint.is_in_edited_text = false;
        }
        self.reconcile(session, client);
    }

    /// Places again whatever a line of a script has deleted. A saved script starts by deleting
    /// every stop point, but the editor's should stay.
    pub fn restore_deleted(&mut self, session: &mut EditorSession, client: &mut Client) {
        for breakpoint in &mut self.all {
            if breakpoint.is_deleted(&session.console.debugger) {
                let old_description = breakpoint.describe();
                breakpoint.forget_placement();
                breakpoint.place(session, client.coordinates);
                breakpoint.announce_if_changed(&old_description, client);
            }
        }
        if self.filter_stop_ids.iter().any(|&id| session.console.debugger.stops().get(id).is_none())
        {
            self.apply_filters(session);
        }
    }

    /// Brings the list up to date after debugger commands, and tells the editor what has changed.
    /// A command can delete a stop point, or define a label that a condition was waiting for.
    pub fn reconcile(&mut self, session: &mut EditorSession, client: &mut Client) {
        self.all.retain_mut(|breakpoint| {
            let old_description = breakpoint.describe();
            let is_deleted = breakpoint.is_deleted(&session.console.debugger);
            breakpoint.place(session, client.coordinates);
            if is_deleted {
                breakpoint.announce("removed", client);
            } else {
                breakpoint.announce_if_changed(&old_description, client);
            }
            !is_deleted
        });
    }

    /// Handles those of `hits` that are on the editor's breakpoints. A hit with a log message is
    /// printed, and removed from `hits`. For the others, the breakpoints' ids are returned.
    pub fn process_hits(
        &self,
        hits: &mut Vec<Hit>,
        debugger: &mut Debugger,
        client: &mut Client,
    ) -> Vec<u64> {
        let mut ids = Vec::new();
        hits.retain(|hit| {
            let (Hit::Point(stop_id, ..) | Hit::BrokenCondition(stop_id, _)) = *hit else {
                return true;
            };
            let owner = self.all.iter().find(|breakpoint| breakpoint.stop_ids().contains(&stop_id));
            let Some(Breakpoint { id, placement: Ok(Placement { options, .. }), .. }) = owner
            else {
                return true;
            };
            debugger.stops_mut().change(stop_id, |point| options.after_hit(point));
            // A condition that cannot be evaluated stops the run, even if there is a log message.
            if matches!(hit, Hit::Point(..))
                && let Some(line) = options.log_line(debugger)
            {
                client.print_to_console(&line);
                return false;
            }
            ids.push(*id);
            true
        });
        ids
    }

    /// Replaces the stop points of the exception filters. A run without debugging gets none.
    fn apply_filters(&mut self, session: &mut EditorSession) {
        let filters: &[Filter] = if session.is_debugging() {
            // Until the editor has chosen, the debugger's defaults stay.
            let Some(chosen) = &self.filters else { return };
            chosen
        } else {
            &[]
        };
        let debugger = &mut session.console.debugger;
        for id in self.filter_stop_ids.drain(..) {
            _ = debugger.stops_mut().remove(id);
        }
        for (filter, event) in [
            (Filter::Input, TrapEvent::Input),
            (Filter::Output, TrapEvent::Output),
            (Filter::Wrap, TrapEvent::Wrap),
        ] {
            if filters.contains(&filter) {
                let id = debugger.stops_mut().push(Lifetime::Lasting, StopKind::Catch(event), None);
                self.filter_stop_ids.push(id);
            }
        }
        debugger.stops_mut().at_dumps =
            if filters.contains(&Filter::Dumps) { DumpStops::On } else { DumpStops::Off };
    }
}
