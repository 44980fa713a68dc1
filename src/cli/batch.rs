//! `--batch`: the debugger with no screen. Standard output carries only what is asked for.

use std::time::{Duration, Instant};

use super::Failure;
use super::console::{Console, SLICE};
use crate::debugger::{Command, Debugger, Feed, Move, Progress, Reply, Script, Way};
use crate::vm::Step;

/// Before adding input, a batch takes what a pipe has, waiting this long for more.
const PIPE_PATIENCE: Duration = Duration::from_millis(200);

struct Batch {
    debugger: Debugger,
    feed: Option<Feed>,
    console: Console,
    /// The dumps up to this moment have been told.
    told_until: Step,
}

pub fn batch(debugger: Debugger, scripts: Vec<Script>, feed: Option<Feed>) -> Result<(), Failure> {
    let mut batch = Batch { debugger, feed, console: Console::new(), told_until: Step::START };
    for mut script in scripts {
        while let Some(line) = script.next_line() {
            let command = batch.debugger.parse(&line.text).map(|command| match command {
                // With nothing to watch, playing is just running.
                Command::Play(_) => Command::Move(Way::Forwards, Move::Continue),
                other => other,
            });
            if let (Ok(Command::Input(_) | Command::EndInput), Some(feed)) =
                (&command, &mut batch.feed)
            {
                while batch.debugger.pull_input(feed, PIPE_PATIENCE)? {}
            }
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
        let Self { debugger, console, feed, told_until } = self;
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
                    // A dump that stopped the run is told as the reason.
                    let (dumps, now) = (debugger.dumps(), debugger.machine().now.step);
                    let new = &dumps[dumps.partition_point(|dump| dump.step <= *told_until)..];
                    for dump in new.iter().filter(|dump| dump.step < now || !stop.is_at_dump()) {
                        console.tell(&dump.line(debugger.program()));
                    }
                    *told_until = now.max(*told_until).min(debugger.history().furthest());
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
