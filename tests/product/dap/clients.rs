//! What Neovim and Helix need of an adapter, beyond what VS Code does.

use serde_json::json;

use super::abc;
use super::editor::{Editor, text};

#[test]
fn a_response_has_a_body_only_where_the_protocol_gives_it_one() {
    let mut editor = Editor::with("a.b", "++[-]+");
    let arguments = json!({ "program": "a.b", "stopOnEntry": true, "threadId": 1, "filters": [] });
    for (command, body) in [
        ("launch", None),
        ("setExceptionBreakpoints", Some(json!({}))),
        ("configurationDone", None),
        ("next", None),
        ("stepIn", None),
        ("stepOut", None),
        ("stepBack", None),
        ("reverseContinue", None),
        ("continue", Some(json!({ "allThreadsContinued": true }))),
        ("pause", None),
        ("restart", None),
        ("terminate", None),
        ("disconnect", None),
    ] {
        let response = editor.request(command, arguments.clone());
        assert_eq!(response.get("body"), body.as_ref(), "{response}");
        if !["launch", "setExceptionBreakpoints", "restart", "terminate", "disconnect"]
            .contains(&command)
        {
            editor.event("stopped");
        }
    }
}

#[test]
fn an_unverified_breakpoint_stays_where_it_was_put() {
    let wishes = json!([{ "line": 99 }, { "line": 2, "column": 4, "condition": "nonsense" }]);
    for mut editor in [Editor::with("a.b", "+"), abc()] {
        let set = editor.set_breakpoints(wishes.clone());
        for index in 0..2 {
            assert_eq!(set[index]["verified"], false);
            for field in ["line", "column"] {
                assert_eq!(set[index].get(field), wishes[index].get(field));
            }
        }
    }
}

#[test]
fn a_move_that_goes_nowhere_still_ends_in_a_stop() {
    let mut editor = abc();
    for (button, arguments, cause) in [
        ("stepOut", json!({ "threadId": 1 }), "not inside a loop"),
        ("next", json!({ "granularity": 1 }), "wrong arguments"),
        ("stepBack", json!({ "granularity": 1 }), "wrong arguments"),
    ] {
        editor.is_refused(button, arguments, cause);
        assert!(text(&editor.event("stopped")["text"]).contains(cause));
    }
    assert_eq!([editor.go("stepBack"), editor.go("reverseContinue")], ["entry"; 2]);
    assert_eq!([editor.go("continue"), editor.go("next"), editor.go("stepIn")], ["end"; 3]);
}

#[test]
fn a_restart_asks_for_the_breakpoints_again_and_waits_for_them() {
    let mut editor = Editor::launched("a.b", "+\n>", json!({}));
    editor.set_breakpoints(json!([{ "line": 2 }]));
    assert_eq!(editor.go("configurationDone"), "breakpoint");
    assert_eq!(editor.other_events(), ["initialized"]);

    editor.folder.write("a.b", "+\n+\n>");
    editor.ask("restart", json!({}));
    assert_eq!(editor.other_events(), ["continued", "initialized"]);
    editor.set_breakpoints(json!([{ "line": 3 }]));
    assert_eq!(editor.go("configurationDone"), "breakpoint");
    assert!(editor.stack()[0].starts_with("3:1 >"));

    // The breakpoint has gone with its line, so the editor has none to send.
    editor.folder.write("a.b", "+\n+\n-");
    editor.ask("restart", json!({}));
    assert_eq!(editor.go("configurationDone"), "end");
}

#[test]
fn a_client_that_does_not_configure_after_a_restart_keeps_its_breakpoints() {
    let mut editor = Editor::launched("a.b", "+\n>", json!({}));
    editor.set_breakpoints(json!([{ "line": 2 }]));
    assert_eq!(editor.go("configurationDone"), "breakpoint");
    assert_eq!(editor.go("restart"), "breakpoint");
    editor.ask("restart", json!({}));
    assert_eq!(editor.go("continue"), "breakpoint");
}

#[test]
fn a_move_that_is_sent_with_a_restart_comes_after_the_launchs_commands() {
    for requests in [&["restart", "stepIn"][..], &["restart", "configurationDone", "stepIn"]] {
        let launch = json!({ "args": ["--ex", "step", "--ex", "step"], "stopOnEntry": true });
        let mut editor = Editor::launched("a.b", "+>+>+", launch);
        editor.go("configurationDone");
        editor.send_together(requests);
        assert!(editor.has_heard("stopped"), "the stop at entry comes before the move's response");
        editor.event("stopped");
        editor.event("stopped");
        assert_eq!(editor.value("step"), 3);
    }
}

#[test]
fn a_pause_straight_after_a_restart_loses_none_of_the_launchs_commands() {
    let launch = json!({ "args": ["--ex", "goto 3"], "stopOnEntry": true });
    let mut editor = Editor::launched("a.b", "+>+>+", launch);
    editor.go("configurationDone");
    editor.send_together(&["restart", "pause"]);
    assert_eq!(editor.value("step"), 3);
}

#[test]
fn columns_count_what_the_editor_counts() {
    for (introduction, start, end) in [
        (json!({ "clientID": "vscode" }), 4, 6),
        (json!({ "clientID": "neovim" }), 7, 11),
        (json!({ "clientId": "neovim" }), 7, 11),
        (json!({ "clientID": "hx" }), 3, 4),
        (json!({ "clientID": "dape" }), 3, 4),
        (json!({ "clientID": "zed" }), 4, 6),
    ] {
        let mut editor = Editor::with("a.boop", "é😸😽😸😸");
        editor.ask("initialize", introduction.clone());
        editor.ask("launch", json!({ "program": "a.boop" }));
        let set = editor.set_breakpoints(json!([{ "line": 1, "column": start }]));
        assert_eq!([&set[0]["column"], &set[0]["endColumn"]], [start, end], "{introduction}");
        editor.go("configurationDone");
        assert!(editor.stack()[0].starts_with(&format!("1:{start} 😽")), "{introduction}");
    }
}

#[test]
fn completion_counts_what_the_editor_counts() {
    for (client, column) in [("vscode", 16), ("neovim", 18), ("hx", 15), ("dape", 15)] {
        let mut editor = Editor::with("a.b", "+");
        editor.ask("initialize", json!({ "clientID": client }));
        editor.ask("launch", json!({ "program": "a.b", "args": ["--ex", "name 0 count"] }));
        editor.go("configurationDone");
        let typed = json!({ "text": "print '😸' + co + 1", "column": column });
        let targets = editor.ask("completions", typed)["targets"].take();
        assert!(
            targets.as_array().unwrap().contains(&json!({ "label": "count", "length": 2 })),
            "{client}: {targets}"
        );
    }
}
