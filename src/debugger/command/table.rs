//! Every command's name and usage, for help, completion and suggestions.

use crate::debugger::Debugger;
use crate::debugger::expr::{KEYWORDS, is_word_character};

#[derive(Debug, PartialEq, Eq)]
pub struct Usage {
    pub name: &'static str,
    pub arguments: &'static str,
    pub meaning: &'static str,
    /// The words that can come first among the arguments.
    pub words: &'static [&'static str],
}

const fn usage(name: &'static str, arguments: &'static str, meaning: &'static str) -> Usage {
    Usage { name, arguments, meaning, words: &[] }
}

impl Usage {
    const fn with(mut self, words: &'static [&'static str]) -> Self {
        self.words = words;
        self
    }

    pub fn synopsis(&self) -> String {
        format!("{} {}", self.name, self.arguments).trim_end().to_owned()
    }
}

#[rustfmt::skip]
pub const COMMANDS: &[Usage] = &[
    usage("step", "[N]", "forwards exactly N commands"),
    usage("back", "[N]", "backwards exactly N commands"),
    usage("next", "", "over a whole loop, or a run like ++++"),
    usage("prev", "", "back over one"),
    usage("iterate", "", "to the next turn of the innermost loop"),
    usage("reverse-iterate", "", "back to the start of a turn"),
    usage("finish", "", "to just after the innermost loop"),
    usage("reverse-finish", "", "back to its opening bracket"),
    usage("continue", "", "to the next stop"),
    usage("reverse-continue", "", "back to the last stop"),
    usage("step-original", "", "one original command, with --as"),
    usage("back-original", "", "back one original command"),
    usage("until", "L[:C]", "run to that command"),
    usage("goto", "N|start|end", "to any moment, past or future").with(&["start", "end"]),
    usage("restart", "", "to step 0"),
    usage("play", "[RATE|max]", "animate, at RATE steps a second").with(&["max"]),
    usage("origin", "cell|output|bit N", "to the command that last wrote it").with(&["cell", "output", "bit"]),
    usage("break", "[L[:C]] [if EXPR]", "stop before that command"),
    usage("watch", "CELL [if EXPR]", "stop after the cell changes"),
    usage("catch", "input|output|wrap", "stop after a read, write or wrap").with(&["input", "output", "wrap"]),
    usage("delete", "[ID]", "remove a stop, or all of them"),
    usage("info", "", "list stops, labels and edits"),
    usage("dumps", "[on|off]", "list dumps, or say if they stop a run").with(&["on", "off"]),
    usage("set", "cell N|pointer = EXPR", "change the present").with(&["cell", "pointer"]),
    usage("forget-edits", "", "undo every set"),
    usage("name", "N [LABEL]", "label a cell, or remove its label"),
    usage("input", "TEXT", "add input, with \\n and \\xNN"),
    usage("eof", "", "end the input"),
    usage("save", "FILE", "write stops and labels as a script"),
    usage("print", "EXPR", "show a value"),
    usage("state", "", "show the state as JSON"),
    usage("output", "", "show the output so far in hex"),
    usage("dump", "", "show the cells as # would"),
    usage("profile", "", "count how often each command has run"),
    usage("answer", "", "Boolshit: prove the answer"),
    usage("help", "[COMMAND]", "list the commands, or explain one"),
    usage("quit", "", "leave"),
];

/// Where the last word of a half-typed line starts, and the words that it could become.
pub fn completions(line: &str, debugger: &Debugger) -> (usize, Vec<String>) {
    let earlier: Vec<&str> =
        line.trim_end_matches(|c: char| !c.is_whitespace()).split_whitespace().collect();
    let start =
        line.trim_end_matches(|c| is_word_character(c) || (c == '-' && earlier.is_empty())).len();
    let command =
        earlier.first().and_then(|name| COMMANDS.iter().find(|usage| usage.name == *name));
    let candidates: Vec<&str> = match command {
        _ if earlier.is_empty() => COMMANDS.iter().map(|usage| usage.name).collect(),
        Some(usage) if earlier.len() == 1 && !usage.words.is_empty() => usage.words.to_vec(),
        Some(usage) if usage.arguments.is_empty() || matches!(usage.name, "input" | "save") => {
            Vec::new()
        }
        _ => KEYWORDS.into_iter().chain(debugger.labels().iter().map(|entry| entry.1)).collect(),
    };
    let matching = candidates.into_iter().filter(|word| word.starts_with(&line[start..]));
    (start, matching.map(str::to_owned).collect())
}
