//! Handles what the user types in the editor: commands in the debug console (the protocol's
//! *REPL*), expressions to watch, and new values for variables.

use serde_json::{Value, json};

use super::arguments::{Completions, SetVariable, Variable};
use super::client::Response;
use super::run::ActiveRun;
use super::session::PendingCommand;
use super::variables::{NO_CHILDREN, Settable, cell_value};
use super::wire::RequestId;
use crate::console::{self, FollowUp, Reply, wording};
use crate::source::Diagnostic;

impl ActiveRun<'_> {
    /// Evaluates an expression, for a watch or a hover.
    pub fn evaluate(&self, text: &str) -> Response {
        let value = console::evaluate(text, &self.session.console.debugger)
            .map_err(|error| error.diagnostic)?;
        Ok(json!({ "result": value.to_string(), "variablesReference": NO_CHILDREN }))
    }

    /// Runs a line as a command, or else evaluates it as an expression. Unless it fails at once,
    /// the response is sent when the command's reply is complete, which may be later.
    pub fn run_command(&mut self, request: &RequestId, line: &str) -> Result<(), Diagnostic> {
        let line = line.trim();
        if line.contains('\n') {
            return Err(Diagnostic::new("that is several lines")
                .help("give one command at a time, or use `source FILE`"));
        }
        let reply = self.execute(line).or_else(|error| {
            let value = console::evaluate(line, &self.session.console.debugger);
            value.map(|value| Reply::Text(value.to_string())).map_err(|_| error)
        })?;
        // An earlier command may still be at work. If this one only prints, the earlier one is put
        // aside here and put back below. Otherwise it is abandoned.
        let only_prints = matches!(reply, Reply::Text(_) | Reply::Help(_) | Reply::Options);
        let earlier_command = if only_prints { self.session.pending_command.take() } else { None };
        self.finish_pending_command(Some("that was abandoned for another command"));
        self.session.pending_command =
            Some(PendingCommand { request: request.clone(), lines: Vec::new() });
        // These two replies only start work, such as counting loop turns for a profile.
        let is_answered_later = matches!(reply, Reply::Pending | Reply::Profile);
        if let Err(error) = self.handle_reply(reply) {
            self.session.pending_command = None;
            return Err(error);
        }
        if !is_answered_later {
            self.finish_pending_command(None);
            self.session.pending_command = earlier_command;
            // The command may have deleted breakpoints, or made it possible to set one.
            self.breakpoints.reconcile(self.session, self.client);
        }
        Ok(())
    }

    /// Runs a command. One that needs consent, such as a `save` over an unrelated file, asks first,
    /// and is confirmed by typing it again.
    fn execute(&mut self, line: &str) -> Result<Reply, Diagnostic> {
        let is_repeated =
            self.session.unconfirmed_command.take().is_some_and(|earlier| earlier == line);
        let console = &mut self.session.console;
        let reply = match console.execute(line) {
            Ok(Reply::Confirm(confirmation)) if is_repeated => console.confirm(confirmation),
            Ok(Reply::Confirm(confirmation)) => {
                self.session.unconfirmed_command = Some(line.to_owned());
                Ok(Reply::Text(format!("{} If so, give the command again.", confirmation.question)))
            }
            other => other,
        };
        reply.map_err(|error| error.diagnostic)
    }

    /// Passes on the text of a command's reply, and does whatever else the reply calls for.
    pub fn handle_reply(&mut self, reply: Reply) -> Result<(), Diagnostic> {
        let mut lines = Vec::new();
        let follow_up = self.session.console.render_reply(reply, &mut lines)?;
        for line in lines {
            self.add_reply_line(line.into_text());
        }
        match follow_up {
            FollowUp::Nothing => {}
            // This has the editor ask again for the values that it shows.
            FollowUp::SessionChanged => self.client.invalidate(),
            FollowUp::MoveStarted => self.note_console_move(),
            FollowUp::Edit => {
                return Err(Diagnostic::new("this is the editor already")
                    .help("save the file, and restart"));
            }
            FollowUp::Quit => self.finish(),
        }
        Ok(())
    }

    pub fn completions(&self, request: &Completions) -> Value {
        let coordinates = self.client.coordinates;
        let typed = coordinates
            .column_unit
            .prefix(&request.text, request.column.saturating_sub(coordinates.first_column));
        let (word_start, words) =
            console::completions(typed, self.session.console.debugger.labels());
        // How much of what was typed each completion replaces.
        let length = coordinates.column_unit.count(&typed[word_start..]);
        let targets = words.iter().map(|word| json!({ "label": word, "length": length }));
        json!({ "targets": targets.collect::<Vec<_>>() })
    }

    pub fn set_variable(&mut self, SetVariable { variable, value }: &SetVariable) -> Response {
        let target = self
            .settable(variable)
            .ok_or_else(|| Diagnostic::new("only cells and the pointer can be set"))?;
        let value = without_annotations(value);
        let subject = match target {
            Settable::Cell(cell) => format!("cell[{cell}]"),
            Settable::Pointer => "pointer".to_owned(),
        };
        self.execute(&format!("set {subject} = {value}"))?;
        self.client.invalidate();
        let machine = self.session.console.debugger.machine();
        let new_value = match target {
            Settable::Cell(cell) => cell_value(machine.tape.get(cell)),
            Settable::Pointer => machine.registers.pointer.to_string(),
        };
        Ok(json!({ "value": new_value }))
    }

    /// Tells the editor whether a variable can be watched, and under which id.
    pub fn data_breakpoint_info(&self, variable: &Variable) -> Value {
        match self.settable(variable) {
            Some(Settable::Cell(cell)) => json!({
                "dataId": cell.to_string(),
                "description": wording::cell(cell, self.session.console.debugger.labels()),
                "accessTypes": ["write", "read", "readWrite"],
                "canPersist": true,
            }),
            _ => json!({ "dataId": null, "description": "only cells can be watched" }),
        }
    }

    /// The cell or the pointer that a variable stands for. `None` for anything else.
    fn settable(&self, Variable { variables_reference, name }: &Variable) -> Option<Settable> {
        let debugger = &self.session.console.debugger;
        // With no reference, or 0, the name is an expression such as `cell[3]`.
        match variables_reference {
            Some(reference @ 1..) => self.session.variables.settable(*reference, name, debugger),
            _ => console::evaluate_cell(name, debugger).ok().map(Settable::Cell),
        }
    }
}

/// Shortens `65 'A' ← pointer` to `65`. The editor offers the old value for editing, just as it
/// was shown, so what followed the number may still be there.
fn without_annotations(value: &str) -> &str {
    match value.split_once(" '").or(value.split_once(" ←")) {
        Some((number, _)) if number.parse::<u32>().is_ok() => number,
        _ => value,
    }
}
