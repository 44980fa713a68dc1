//! `--batch`: the debugger with no screen. Standard output carries only what is asked for.

use std::time::Instant;

use super::Failure;
use super::console::{Console, SLICE};
use crate::debugger::{Command, Debugger, Feed, Move, Progress, Reply, Script, Way};

struct Batch {
    debugger: Debugger,
    feed: Option<Feed>,
    console: Console,
}

pub fn batch(debugger: Debugger, scripts: Vec<Script>, feed: Option<Feed>) -> Result<(), Failure> {
    let mut batch = Batch { debugger, feed, console: Console::new() };
    for mut script in scripts {
        while let Some(line) = script.next_line() {
            let command = batch.debugger.parse(&line.text).map(|command| match command {
                // With nothing to watch, playing is just running.
                Command::Play(_) => Command::Move(Way::Forwards, Move::Continue),
                other => other,
            });
            let reply = command.and_then(|command| batch.debugger.execute(command));
            match reply.map_err(|error| script.locate(error, &line))? {
                Reply::Begun => batch.finish_job()?,
                Reply::Note(note) => batch.console.tell(&note),
                Reply::Text(text) | Reply::Help(text) => batch.console.write_line(&text)?,
                Reply::Play(_) | Reply::Quit => return Ok(()),
            }
        }
    }
    Ok(())
}

impl Batch {
    fn finish_job(&mut self) -> Result<(), Failure> {
        let Self { debugger, console, feed } = self;
        loop {
            match debugger.work(Some(Instant::now() + SLICE)) {
                Progress::Working => {
                    let (activity, step) = debugger
                        .background_step()
                        .unwrap_or(("running", debugger.machine().now.step));
                    console.show_progress(activity, step);
                }
                Progress::NeedsInput => match feed {
                    Some(feed) => _ = debugger.pull_input(feed, SLICE)?,
                    None => debugger.end_input(),
                },
                Progress::Answered(answer) => return console.write_line(&answer),
                Progress::Profiled => {
                    let table = debugger.profile().map(|profile| profile.table(debugger.program()));
                    return console.write_line(&table.unwrap_or_default());
                }
                Progress::Stopped(stop) => {
                    while let Some(notice) = debugger.take_notice() {
                        console.note(&notice);
                    }
                    if let Some(reason) = debugger.describe(&stop) {
                        console.tell(&format!("{}: {reason}", debugger.whereabouts()));
                    }
                    return Ok(());
                }
            }
        }
    }
}
