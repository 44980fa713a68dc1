//! The run and what shows it: the part of the app that the editor and the lessons act on too.

use super::chrome::Messages;
use super::player::Player;
use super::request::Tone;
use super::workspace::Workspace;
use crate::console::{Console, Rate, wording};
use crate::debugger::{Debugger, Direction, Profiling, Reloaded, SourceChange};

pub struct Workbench {
    pub console: Console,
    pub player: Player,
    pub workspace: Workspace,
    pub messages: Messages,
}

impl Workbench {
    pub fn debugger(&self) -> &Debugger {
        &self.console.debugger
    }

    pub fn say(&mut self, tone: Tone, text: impl Into<String>) {
        self.messages.say(tone, text);
    }

    pub fn play(&mut self, direction: Direction) {
        self.console.debugger.interrupt();
        self.player.start(direction);
    }

    /// Stops whatever is going on, and says whether anything was.
    pub fn pause(&mut self) -> bool {
        let debugger = &mut self.console.debugger;
        let is_profiling = !debugger.is_busy() && debugger.progress().is_some();
        if is_profiling {
            debugger.set_profiling(Profiling::OnDemand);
        }
        self.player.stop() | self.console.interrupt() | is_profiling
    }

    pub fn set_rate(&mut self, rate: Rate) {
        self.player.rate = rate;
        match self.player.direction() {
            Some(direction) => self.play(direction),
            None => self.say(Tone::Plain, format!("p plays at this speed: {rate}")),
        }
    }

    pub fn show_reload(&mut self, reloaded: &Reloaded) {
        let debugger = &self.console.debugger;
        if reloaded.change != SourceChange::Comments {
            self.player.stop();
        }
        self.workspace.reloaded(debugger);
        self.messages = Default::default();
        let guesses =
            reloaded.notices.iter().map(|notice| wording::load_notice(notice, debugger.program()));
        let losses =
            reloaded.lost.iter().map(|lost| wording::lost_breakpoint(lost, debugger.labels()));
        guesses.chain(losses).for_each(|notice| self.messages.say(Tone::Notice, notice));
        let kept = match reloaded.change {
            SourceChange::Comments => {
                "reloaded: only comments changed, so the step and set values are kept"
            }
            SourceChange::Commands => {
                "reloaded, at step 0: input, labels and stops are kept, but not set values"
            }
            SourceChange::Input => {
                "reloaded, at step 0, with its new input: labels and stops are kept"
            }
        };
        self.messages.say(Tone::Plain, kept);
    }
}
