//! Plays an editor's part in the protocol.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::PathBuf;
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};

use crate::{Folder, process};

pub struct Editor {
    pub adapter: Child,
    pub folder: Folder,
    pub program: PathBuf,
    messages: Receiver<Value>,
    /// Those that no test has waited for yet.
    events: VecDeque<Value>,
    pub stdout: String,
    pub console: String,
    seq: u64,
}

impl Editor {
    /// Starts the adapter, and sends nothing.
    pub fn with(name: &str, text: &str) -> Self {
        let folder = Folder::with(name, text);
        let mut command = process();
        command
            .arg("dap")
            .current_dir(folder.0.path())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        let mut adapter = command.stderr(Stdio::null()).spawn().unwrap();
        let mut output = BufReader::new(adapter.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| next_message(&mut output))
                .try_for_each(|message| sender.send(message))
        });
        let (events, stdout, console) = Default::default();
        Self { adapter, folder, program: name.into(), messages, events, stdout, console, seq: 0 }
    }

    /// Launched, and waiting for its breakpoints.
    pub fn launched(name: &str, text: &str, mut launch: Value) -> Self {
        let mut editor = Self::with(name, text);
        editor.ask("initialize", json!({ "adapterID": "bfdbg" }));
        launch["program"] = json!(name);
        editor.ask("launch", launch);
        editor
    }

    pub fn at_entry(name: &str, text: &str, mut launch: Value) -> Self {
        launch["stopOnEntry"] = json!(true);
        let mut editor = Self::launched(name, text, launch);
        assert_eq!(editor.go("configurationDone"), "entry");
        editor
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.adapter.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn send_text(&mut self, text: &str) {
        self.send_bytes(framed(text).as_bytes());
    }

    /// In one write, as a client does that waits for no response.
    pub fn send_together(&mut self, commands: &[&str]) {
        let messages: String =
            commands.iter().map(|command| framed(&self.message(command, json!({})))).collect();
        self.send_bytes(messages.as_bytes());
        for _ in commands {
            assert_eq!(self.response()["success"], true);
        }
    }

    fn message(&mut self, command: &str, arguments: Value) -> String {
        self.seq += 1;
        json!({ "seq": self.seq, "type": "request", "command": command, "arguments": arguments })
            .to_string()
    }

    /// The whole response.
    pub fn request(&mut self, command: &str, arguments: Value) -> Value {
        let message = self.message(command, arguments);
        self.send_text(&message);
        let response = self.response();
        assert_eq!(
            (&response["request_seq"], &response["command"]),
            (&json!(self.seq), &json!(command))
        );
        response
    }

    /// The body of a response that succeeds.
    #[track_caller]
    pub fn ask(&mut self, command: &str, arguments: Value) -> Value {
        let mut response = self.request(command, arguments);
        assert_eq!(response["success"], true, "{response}");
        response["body"].take()
    }

    #[track_caller]
    pub fn is_refused(&mut self, command: &str, arguments: Value, cause: &str) {
        let response = self.request(command, arguments);
        assert!(
            response["success"] == false && text(&response["message"]).contains(cause),
            "{response}"
        );
    }

    pub fn response(&mut self) -> Value {
        std::iter::repeat_with(|| self.receive())
            .find(|message| message["type"] == "response")
            .unwrap()
    }

    /// The body of the next such event.
    pub fn event(&mut self, name: &str) -> Value {
        loop {
            if let Some(place) = self.events.iter().position(|event| event["event"] == name) {
                return self.events.remove(place).unwrap()["body"].take();
            }
            self.receive();
        }
    }

    /// Whether such an event came before the last response, and no test has waited for it.
    pub fn has_heard(&self, name: &str) -> bool {
        self.events.iter().any(|event| event["event"] == name)
    }

    /// The names of the events so far that no test has waited for.
    pub fn other_events(&mut self) -> Vec<String> {
        self.ask("threads", Value::Null);
        self.events.drain(..).map(|event| text(&event["event"])).collect()
    }

    /// Asks for a move, and gives the reason of its stop.
    #[track_caller]
    pub fn go(&mut self, command: &str) -> String {
        self.ask(command, json!({ "threadId": 1 }));
        text(&self.event("stopped")["reason"])
    }

    #[track_caller]
    pub fn types(&mut self, line: &str) -> String {
        text(&self.ask("evaluate", json!({ "expression": line, "context": "repl" }))["result"])
    }

    #[track_caller]
    pub fn value(&mut self, expression: &str) -> i64 {
        text(&self.ask("evaluate", json!({ "expression": expression, "context": "watch" }))["result"]).parse().unwrap()
    }

    pub fn set_breakpoints(&mut self, breakpoints: Value) -> Value {
        let arguments = json!({ "source": { "path": self.program }, "breakpoints": breakpoints });
        self.ask("setBreakpoints", arguments)["breakpoints"].take()
    }

    /// Each frame as `line:column name`.
    pub fn stack(&mut self) -> Vec<String> {
        let frames = self.ask("stackTrace", json!({ "threadId": 1 }));
        let shown = |frame: &Value| {
            format!("{}:{} {}", frame["line"], frame["column"], text(&frame["name"]))
        };
        frames["stackFrames"].as_array().unwrap().iter().map(shown).collect()
    }

    pub fn scope(&mut self, name: &str) -> Value {
        let scopes = self.ask("scopes", json!({ "frameId": 1 }));
        scopes["scopes"].as_array().unwrap().iter().find(|scope| scope["name"] == name).unwrap()["variablesReference"].clone()
    }

    /// Each variable as `name = value`.
    pub fn rows(&mut self, scope: &str, mut page: Value) -> Vec<String> {
        page["variablesReference"] = self.scope(scope);
        let rows = self.ask("variables", page);
        let shown = |row: &Value| format!("{} = {}", text(&row["name"]), text(&row["value"]));
        rows["variables"].as_array().unwrap().iter().map(shown).collect()
    }

    fn receive(&mut self) -> Value {
        let message = self.messages.recv_timeout(Duration::from_secs(60)).expect("a message");
        match (message["event"].as_str(), &message["body"]) {
            (Some("output"), body) if body["category"] == "stdout" => {
                self.stdout += &text(&body["output"])
            }
            (Some("output"), body) => self.console += &text(&body["output"]),
            (Some(_), _) => self.events.push_back(message.clone()),
            (None, _) => {}
        }
        message
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.adapter.kill().and_then(|()| self.adapter.wait());
    }
}

fn framed(text: &str) -> String {
    format!("Content-Length: {}\r\n\r\n{text}", text.len())
}

pub fn text(value: &Value) -> String {
    value.as_str().unwrap_or_else(|| panic!("{value} is not text")).to_owned()
}

/// Anything but the protocol on standard output ends the messages, and so fails the test.
fn next_message(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    (0..2).try_for_each(|_| output.read_line(&mut header).ok().map(drop))?;
    let length = header.strip_prefix("Content-Length: ")?.strip_suffix("\r\n\r\n")?.parse().ok()?;
    serde_json::from_reader(output.take(length)).ok()
}
