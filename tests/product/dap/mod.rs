//! `bfdbg dap`, driven over the protocol.

mod clients;
mod editor;
mod launch;

use serde_json::{Value, json};

use editor::{Editor, text};

const HELLO: &str = include_str!("../../../examples/hello.boop");
/// Writes A, B and C.
const ABC: &str = "++++++++[>++++++++<-]\n+++[>+.<-]\n";

fn abc() -> Editor {
    Editor::at_entry("abc.b", ABC, json!({}))
}

#[test]
fn a_breakpoint_on_a_cat_is_hit_and_stepped_back_from() {
    let mut editor = Editor::launched("hello.boop", HELLO, json!({}));
    // The second column is the second half of a cat.
    let set =
        editor.set_breakpoints(json!([{ "line": 9, "column": 4 }, { "line": 7 }, { "line": 99 }]));
    assert_eq!(
        set[0],
        json!({ "id": 1, "verified": true, "line": 9, "column": 3, "endLine": 9, "endColumn": 5 })
    );
    assert_eq!((&set[1]["line"], &set[2]["verified"]), (&json!(9), &json!(false)));
    assert_eq!(editor.go("configurationDone"), "breakpoint");
    editor.ask("continue", json!({ "threadId": 1 }));
    assert_eq!(editor.event("stopped")["hitBreakpointIds"], json!([1]));
    assert!(editor.stack()[0].starts_with("9:3 😽 "));
    assert_eq!(editor.rows("Tape", json!({}))[1], "[1] = 72 'H' ← pointer");
    assert_eq!(editor.go("stepBack"), "step");
    assert_eq!(editor.value("pointer"), 0);
}

#[test]
fn lines_and_columns_are_in_the_editors_base_and_breakpoints_may_come_first() {
    let mut editor = Editor::with("a.boop", "😸\né😸😽");
    editor.ask(
        "initialize",
        json!({ "adapterID": "bfdbg", "linesStartAt1": false, "columnsStartAt1": false }),
    );
    editor.event("initialized");
    assert_eq!(editor.set_breakpoints(json!([{ "line": 1, "column": 3 }]))[0]["verified"], false);
    editor.ask("configurationDone", Value::Null);
    editor.ask("launch", json!({ "program": "a.boop" }));
    assert_eq!(editor.event("breakpoint")["breakpoint"]["column"], 3);
    assert_eq!(editor.event("stopped")["reason"], "breakpoint");
    assert!(editor.stack()[0].starts_with("1:3 😽"));
    let places =
        editor.ask("breakpointLocations", json!({ "source": { "path": "a.boop" }, "line": 1 }));
    assert_eq!(
        places["breakpoints"]
            .as_array()
            .unwrap()
            .iter()
            .map(|place| &place["column"])
            .collect::<Vec<_>>(),
        [1, 3]
    );
}

#[test]
fn the_buttons_are_the_debuggers_moves() {
    let mut editor = abc();
    for (button, step) in
        [("next", 8), ("stepIn", 9), ("stepOut", 105), ("stepBack", 8), ("next", 105)]
    {
        assert_eq!(
            (editor.go(button), editor.value("step")),
            ("step".to_owned(), step),
            "{button}"
        );
    }
    for (button, step) in [("next", 106), ("stepBack", 105), ("stepBack", 104)] {
        editor.ask(button, json!({ "threadId": 1, "granularity": "instruction" }));
        editor.event("stopped");
        assert_eq!(editor.value("step"), step);
    }
    assert_eq!(editor.stack()[1], "1:9 loop, turn 8");
    assert_eq!((editor.go("reverseContinue"), editor.value("step")), ("entry".to_owned(), 0));
}

fn step_after_line_move(editor: &mut Editor, button: &str) -> i64 {
    editor.ask(button, json!({ "threadId": 1, "granularity": "line" }));
    editor.event("stopped");
    editor.value("step")
}

#[test]
fn line_granularity_crosses_the_only_line_as_next_and_prev_do() {
    let comments =
        [("", ""), ("title\n\n", "\nend\n"), ("# title\n", "\n# end"), ("[a, b.]\n", "\n[c.]")];
    for (above, below) in comments {
        let mut editor =
            Editor::at_entry("a.b", &format!("{above}++[>+<-]>>[-]{below}"), json!({}));
        let start = i64::from(above.starts_with(['#', '[']));
        editor.types(&format!("goto {}", start + 1));
        editor.event("stopped");
        for (button, steps) in [
            ("stepBack", 0),
            ("next", 2),
            ("next", 13),
            ("stepIn", 14),
            ("next", 15),
            ("next", 16),
            ("stepBack", 15),
            ("stepBack", 13),
            ("stepBack", 2),
        ] {
            assert_eq!(step_after_line_move(&mut editor, button), start + steps, "{above}{button}");
        }
    }
}

#[test]
fn line_granularity_does_not_leap_to_either_end_of_the_run() {
    let mut editor = Editor::at_entry("a.b", "++>>\n--<<", json!({}));
    for (button, step) in [
        ("next", 4),
        ("next", 6),
        ("stepBack", 4),
        ("stepBack", 0),
        ("stepIn", 1),
        ("stepIn", 2),
        ("stepIn", 3),
        ("stepBack", 2),
    ] {
        assert_eq!(step_after_line_move(&mut editor, button), step, "{button}");
    }
    let mut empty = Editor::at_entry("a.b", "# no code", json!({}));
    assert_eq!(["next", "stepBack"].map(|button| step_after_line_move(&mut empty, button)), [1, 0]);
}

#[test]
fn line_granularity_steps_by_lines_and_frames_have_statements() {
    let mut editor = Editor::at_entry("a.b", "++ count\nrepeat\n[\n>+<- move one\n]", json!({}));
    for (button, step) in [("next", 2), ("next", 3), ("stepIn", 4), ("next", 7), ("stepBack", 3)] {
        assert_eq!(step_after_line_move(&mut editor, button), step, "{button}");
    }
    assert!(editor.stack()[0].ends_with("· move one"));
    assert_eq!(editor.stack()[1], "3:1 loop, turn 1  · repeat");
}

#[test]
fn the_end_is_a_stop_and_output_comes_once() {
    let mut editor = abc();
    for (button, reason) in [("continue", "end"), ("reverseContinue", "entry"), ("continue", "end")]
    {
        assert_eq!(editor.go(button), reason);
    }
    assert_eq!(editor.stdout, "ABC");
    editor.types("origin output 2");
    editor.event("stopped");
    editor.types("set cell = 90");
    assert_eq!((editor.go("continue"), &*editor.stdout), ("end".to_owned(), "ABCZ"));
    assert!(editor.console.contains("from byte 2, the output is now:"));
    editor.ask("continue", json!({ "threadId": 1 }));
    assert_eq!(editor.event("exited")["exitCode"], 0);
    editor.event("terminated");
}

#[test]
fn a_fault_is_a_stop_to_go_back_from() {
    let mut editor = Editor::launched("a.boop", "😸😾😸", json!({}));
    assert_eq!(editor.go("configurationDone"), "exception");
    assert!(
        text(&editor.ask("exceptionInfo", json!({ "threadId": 1 }))["description"])
            .contains("fault")
    );
    assert_eq!([editor.go("stepBack"), editor.go("continue")], ["step", "exception"]);
    editor.ask("continue", json!({ "threadId": 1 }));
    assert_eq!(editor.event("exited")["exitCode"], 1);
}

#[test]
fn an_endless_run_can_be_paused_and_restarted_with_a_new_text() {
    let mut editor = Editor::launched("a.b", "+[]", json!({}));
    editor.ask("configurationDone", Value::Null);
    assert_eq!(editor.go("pause"), "pause");
    editor.types("name 0 count");
    editor.folder.write("a.b", "+[");
    editor.is_refused("restart", json!({}), "a.b:1:2");
    editor.folder.write("a.b", "++\n+");
    let edited = json!({ "source": { "path": "a.b" }, "breakpoints": [{ "line": 2 }], "sourceModified": true });
    assert_eq!(editor.ask("setBreakpoints", edited)["breakpoints"][0]["verified"], false);
    editor.ask("restart", json!({}));
    editor.set_breakpoints(json!([{ "line": 2 }]));
    assert_eq!(
        (editor.go("configurationDone"), editor.value("count")),
        ("breakpoint".to_owned(), 2)
    );
}

#[test]
fn breakpoints_have_conditions_hit_counts_and_log_messages() {
    let cells_at_stops = |terms: Value| {
        let mut editor = Editor::launched("a.b", "++++++[\n-]", json!({}));
        let mut breakpoint = terms;
        breakpoint["line"] = json!(2);
        editor.set_breakpoints(json!([breakpoint]));
        let buttons = ["configurationDone"].into_iter().chain(std::iter::repeat("continue"));
        let cells = buttons
            .map_while(|button| (editor.go(button) == "breakpoint").then(|| editor.value("cell")));
        (cells.collect::<Vec<_>>(), std::mem::take(&mut editor.console))
    };
    assert_eq!(cells_at_stops(json!({ "condition": "cell % 3 == 0" })).0, [6, 3]);
    for (count, cells) in [("5", &[2, 1][..]), ("> 5", &[1]), ("== 2", &[5]), ("%2", &[5, 3, 1])] {
        assert_eq!(cells_at_stops(json!({ "hitCondition": count })).0, cells, "{count}");
    }
    let (stops, console) =
        cells_at_stops(json!({ "logMessage": "at {cell * 10}!", "condition": "cell < 3" }));
    assert!(stops.is_empty() && console.starts_with("at 20!\nat 10!\n"), "{console}");

    let mut editor = abc();
    let refused = editor.set_breakpoints(
        json!([{ "line": 1, "hitCondition": "soon" }, { "line": 2, "condition": "count" }]),
    );
    assert!(
        text(&refused[0]["message"]).contains("not a hit count") && refused[1]["verified"] == false
    );
    editor.types("name 1 count");
    assert_eq!(editor.event("breakpoint")["breakpoint"]["verified"], true);
    editor.types("delete last");
    assert_eq!(editor.event("breakpoint")["reason"], "removed");
}

#[test]
fn a_log_message_does_not_end_a_step_and_the_first_command_can_have_a_breakpoint() {
    let mut editor = Editor::launched("a.b", "++[\n-]+", json!({}));
    editor.set_breakpoints(json!([{ "line": 1 }, { "line": 2, "logMessage": "turn" }]));
    assert_eq!(
        (editor.go("configurationDone"), editor.value("step")),
        ("breakpoint".to_owned(), 0)
    );
    assert_eq!([editor.go("next"), editor.go("next")], ["step"; 2]);
    assert_eq!((editor.value("step"), &*editor.console), (7, "turn\nturn\n"));
}

#[test]
fn cells_can_be_watched_and_set() {
    let mut editor = abc();
    editor.types("name 1 letter");
    let row = json!({ "variablesReference": editor.scope("Tape"), "name": "[1] letter" });
    let id = editor.ask("dataBreakpointInfo", row.clone())["dataId"].take();
    assert_eq!(editor.ask("dataBreakpointInfo", json!({ "name": "letter" }))["dataId"], id);
    editor.ask(
        "setDataBreakpoints",
        json!({ "breakpoints": [{ "dataId": id, "condition": "letter == 3" }] }),
    );
    assert_eq!((editor.go("continue"), editor.value("letter")), ("data breakpoint".to_owned(), 3));
    editor.ask(
        "setDataBreakpoints",
        json!({ "breakpoints": [{ "dataId": id, "accessType": "read" }] }),
    );
    let set = |value| json!({ "variablesReference": row["variablesReference"], "name": row["name"], "value": value });
    editor.is_refused("setVariable", set("300"), "does not fit");
    assert_eq!(editor.ask("setVariable", set("35 ← pointer"))["value"], "35 '#'");
    assert_eq!((editor.go("continue"), &*editor.stdout), ("data breakpoint".to_owned(), "a"));
}

#[test]
fn filters_catch_input_output_wraps_and_dumps() {
    for (filter, step) in [("input", 1), ("output", 2), ("dumps", 3), ("wrap", 5)] {
        let mut editor = Editor::launched("a.b", ",.#>-+", json!({ "input": "\u{1b}" }));
        editor.ask("setExceptionBreakpoints", json!({ "filters": [filter] }));
        assert_eq!(
            (editor.go("configurationDone"), editor.value("step")),
            ("exception".to_owned(), step)
        );
        editor.ask("setExceptionBreakpoints", json!({ "filters": [] }));
        assert_eq!(editor.go("continue"), "end");
        assert_eq!(
            (&*editor.stdout, editor.console.matches("# 1:3").count()),
            ("␛", 1),
            "{}",
            editor.console
        );
    }
}

#[test]
fn a_long_tape_comes_in_pages_and_bytes_show_their_bits() {
    let mut editor = Editor::at_entry("a.boof", ",;,;,;", json!({ "input": "K" }));
    editor.types("set cell[-2] = 1");
    editor.types("set cell[2500] = 1");
    assert_eq!(
        editor.rows("Tape", json!({ "filter": "indexed", "start": 2501, "count": 9 })),
        ["[2499] = 0", "[2500] = 1"]
    );
    assert_eq!(
        editor.rows("Tape", json!({})),
        ["[-2..997] = ", "[998..1997] = ", "[1998..2500] = "]
    );
    assert_eq!(
        editor.rows("Input", json!({}))[2],
        "[0] = 75 'K'  msb 01001011  lsb 11010010, unread"
    );
    editor.go("continue");
    assert_eq!(
        editor.rows("Output", json!({ "filter": "indexed" })),
        ["[0] = …  msb ·····011  lsb 110·····"]
    );
}

#[test]
fn a_program_that_needs_input_stops_and_says_how_to_give_it() {
    let mut editor = Editor::launched("a.b", ",[.,]", json!({}));
    assert_eq!(editor.go("configurationDone"), "input");
    assert!(editor.console.contains("`input TEXT`"));
    editor.types("input é");
    assert_eq!((editor.go("continue"), &*editor.stdout), ("input".to_owned(), "é"));
    editor.types("eof");
    assert_eq!(editor.go("continue"), "end");
}

#[test]
fn the_console_hunts_a_bug_and_the_editor_follows() {
    let mut editor =
        Editor::launched("abc.b", &ABC.replace("+++[>+.", "+++[>++."), json!({ "expect": "ABC" }));
    assert_eq!(editor.go("configurationDone"), "exception");
    assert!(editor.types("history").contains("64 → 66"));
    assert!(editor.types("fix").contains("delete"));
    assert_eq!([editor.types("cell + 1"), editor.types("step == 0")], ["67", "0"]);
    editor.types("origin cell 1");
    editor.event("continued");
    assert!(text(&editor.event("stopped")["text"]).starts_with("origin"));
    assert!(editor.stack()[0].starts_with("2:7 +"));
    editor.is_refused(
        "evaluate",
        json!({ "expression": "histroy", "context": "repl" }),
        "did you mean `history`",
    );
    editor.is_refused(
        "evaluate",
        json!({ "expression": "step 1", "context": "hover" }),
        "did not expect",
    );
    assert_eq!(
        editor.ask("completions", json!({ "text": "hist", "column": 5 }))["targets"][0]["label"],
        "history"
    );
}

#[test]
fn a_run_without_debugging_ends_as_run_does() {
    let runs = [
        ("a.b", "#,[.,]", json!({ "input": "hi" }), "hi", 0),
        ("a.b", ",+.", json!({ "expect": "x" }), "␁", 5),
        ("a.b", "+", json!({ "expect": "x" }), "", 5),
        ("a.b", "<+", json!({ "args": ["--tape-size", "1", "--expect", "A"] }), "", 1),
        ("a.b", ".<+", json!({ "args": ["--tape-size", "1", "--expect", "A"] }), "␀", 5),
        ("a.b", "+.", json!({ "args": ["--ex", "break 1:2"] }), "␁", 0),
        ("a.b", "+[]", json!({ "args": ["--max-steps", "99"] }), "", 3),
        ("a.bsh", "~>~[]", json!({}), "1\n", 0),
        ("a.bsh", "~>~<<", json!({}), "1\n", 1),
        ("a.bsh", "~[>>~]", json!({}), "", 4),
    ];
    for (name, program, mut launch, output, status) in runs {
        launch["noDebug"] = json!(true);
        let mut editor = Editor::launched(name, program, launch);
        editor.set_breakpoints(json!([{ "line": 1 }]));
        editor.ask("configurationDone", Value::Null);
        assert_eq!(
            (editor.event("exited")["exitCode"].take(), &*editor.stdout),
            (json!(status), output),
            "{program}"
        );
    }
}

#[test]
fn a_launch_takes_options_and_says_what_is_wrong() {
    let mut editor = Editor::with("a.b", "Hello, you\n+[");
    editor.is_refused("launch", json!({ "program": "a.b" }), "a.b:2:2");
    editor.is_refused("launch", json!({ "program": "b.b" }), "b.b");
    editor.is_refused("launch", json!({}), "`program`");
    editor.folder.write("a.b", "Say it once, and stop\n-+");
    editor.is_refused(
        "launch",
        json!({ "program": "a.b", "args": ["--cell-bits", "7"] }),
        "--cell-bits",
    );
    editor.ask(
        "launch",
        json!({ "program": "a.b", "input": "-", "args": ["--as", "boolfuck", "--ex", "step 3"] }),
    );
    assert_eq!((editor.go("configurationDone"), editor.value("step")), ("step".to_owned(), 3));
    assert!(editor.console.contains("warning: "), "{}", editor.console);
    let source =
        editor.ask("stackTrace", json!({ "threadId": 1 }))["stackFrames"][0]["source"].take();
    assert!(text(&editor.ask("source", source)["content"]).contains(">,>,"));
    editor.set_breakpoints(json!([{ "line": 2, "column": 2 }]));
    assert_eq!(editor.go("continue"), "breakpoint");
    assert!(editor.types("state").contains(r#""original_column":2"#));
}

#[test]
fn a_bad_message_gets_an_error_and_the_session_goes_on() {
    let mut editor = abc();
    editor.is_refused("juggle", json!({}), "`juggle`");
    editor.is_refused("variables", json!({ "variablesReference": "many" }), "wrong arguments");
    editor.is_refused("variables", json!({ "variablesReference": 77 }), "77");
    editor.is_refused("evaluate", json!({ "expression": "+".repeat(5 << 20) }), "4 MiB");
    let deep = "[".repeat(100_000);
    for message in ["", "{\"seq\": 7, \"comm", "[1]", "{\"type\": \"event\"}", &deep] {
        editor.send_text(message);
        assert_eq!(editor.response()["success"], false, "{message}");
    }
    for bytes in [
        &b"Content-Length: many\r\n\r\n"[..],
        b"\xff\xfe\r\n\r\n",
        b"Content-Length: 2\r\n\r\n{\"seq\":1}",
    ] {
        editor.send_bytes(bytes);
        assert_eq!(editor.response()["success"], false);
    }
    for extreme in [0, u32::MAX] {
        let place = json!({ "source": { "path": "abc.b" }, "line": extreme, "column": extreme, "endLine": 1 });
        editor.ask("breakpointLocations", place.clone());
        editor.set_breakpoints(json!([place]));
        editor.rows("Tape", json!({ "start": extreme, "count": extreme }));
        editor.ask("completions", json!({ "text": "😺", "column": extreme }));
    }
    assert_eq!(editor.go("continue"), "end");
}

#[cfg(unix)]
#[test]
fn no_file_name_leads_to_the_protocols_streams() {
    let mut editor = Editor::at_entry("a.b", ",", json!({ "inputFile": "/dev/stdin" }));
    for _ in 0..2 {
        editor.request("evaluate", json!({ "expression": "save /dev/stdout" }));
    }
    assert_eq!(editor.go("continue"), "end");
}

#[test]
fn the_adapter_exits_when_the_editor_goes() {
    for says_goodbye in [true, false] {
        let mut editor = Editor::launched("a.b", "+[]", json!({}));
        editor.ask("configurationDone", Value::Null);
        // Waiting would close its input, unless that is kept here.
        let _input = says_goodbye.then(|| {
            editor.ask("disconnect", json!({}));
            editor.adapter.stdin.take()
        });
        assert!(editor.adapter.wait().unwrap().success());
    }
}
