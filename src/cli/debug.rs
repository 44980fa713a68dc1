//! `bfdbg FILE`: sets a session up, for the screen or for a batch.

use super::args::{DebugArgs, ScreenArgs};
use super::open::{self, Keyboard};
use super::{Failure, batch, console::Console};
use crate::debugger::{Debugger, InputSupply, Script, Setup};
use crate::tui::{self, Glyphs, Reloader, Session};

pub fn debug(args: DebugArgs) -> Result<(), Failure> {
    let path = args.file.expect("clap requires a file");
    let opened = open::program(&path, &args.language, args.translation)?;
    let mut scripts =
        args.script.iter().map(|path| Script::open(path)).collect::<Result<Vec<_>, _>>()?;
    scripts.extend(args.ex.iter().map(|line| Script::new("--ex", line)));
    if args.batch {
        let mut console = Console::new();
        opened.notices.iter().for_each(|notice| console.note(notice));
    } else {
        tui::require_terminal()?;
    }
    let keyboard = if args.batch { Keyboard::Ignore } else { Keyboard::Ask };
    let (input, feed) = open::input(&path, &opened, &args.running, keyboard)?;
    let debugger = Debugger::new(Setup {
        supply: if feed.is_some() { InputSupply::Stream } else { InputSupply::User },
        engine: args.running.engine,
        max_steps: args.running.max_steps,
        keep_limit: usize::try_from(args.keep_limit).unwrap_or(usize::MAX),
        ..Setup::new(opened.subject, input)
    });
    if args.batch {
        return batch::batch(debugger, scripts, feed);
    }
    let reloader = path.is_file().then(|| Reloader {
        path: path.clone(),
        load: Box::new(move || {
            open::program(&path, &args.language, args.translation)
                .map(|opened| (opened.subject, opened.notices))
        }),
    });
    Ok(tui::run(Session {
        scripts,
        feed,
        reloader,
        notices: opened.notices,
        input_format: args.running.input_format,
        ..Session::new(debugger, glyphs(&args.screen))
    })?)
}

pub fn glyphs(args: &ScreenArgs) -> Glyphs {
    let lacks_emoji = |term: String| term == "linux" || term.starts_with("vt");
    if args.ascii || std::env::var("TERM").is_ok_and(lacks_emoji) {
        Glyphs::Ascii
    } else {
        Glyphs::Unicode
    }
}
