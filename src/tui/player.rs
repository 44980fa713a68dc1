//! Plays a run at a chosen speed, for `p` and `P`. The player runs nothing itself. When a frame is
//! due, it gives the app a short move to make. A *frame* is one update of the screen, and a *move*
//! is a change of the current step.

use std::time::Duration;

use crate::console::Rate;
use crate::debugger::{Direction, Move};
use crate::host::clock::Instant;

const SHORTEST_FRAME: Duration = Duration::from_millis(16);
/// The speeds that `+` and `-` go through, in steps a second. After the last comes full speed.
const RATES: [u64; 13] =
    [1, 2, 5, 10, 20, 50, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];

pub struct Player {
    pub rate: Rate,
    /// `None` while paused.
    playing: Option<Playing>,
}

#[derive(Clone, Copy)]
struct Playing {
    direction: Direction,
    last_frame_time: Instant,
}

impl Player {
    pub fn new() -> Self {
        Self { rate: Rate::StepsPerSecond(5), playing: None }
    }

    /// `None` while paused.
    pub fn direction(&self) -> Option<Direction> {
        self.playing.map(|playing| playing.direction)
    }

    pub fn start(&mut self, direction: Direction) {
        // Pretend that a frame was played one period ago, so that the first step comes at once.
        let now = Instant::now();
        let last_frame_time = now.checked_sub(self.period()).unwrap_or(now);
        self.playing = Some(Playing { direction, last_frame_time });
    }

    /// Stops playing, and says whether it was playing.
    pub fn stop(&mut self) -> bool {
        self.playing.take().is_some()
    }

    /// The next speed up, or the same if there is none.
    pub fn faster(&self) -> Rate {
        rates().find(|&rate| rate > self.rate).unwrap_or(self.rate)
    }

    /// The next speed down, or the same if there is none.
    pub fn slower(&self) -> Rate {
        rates().rfind(|&rate| rate < self.rate).unwrap_or(self.rate)
    }

    /// `None` while paused.
    pub fn until_next_frame(&self) -> Option<Duration> {
        let playing = self.playing?;
        Some(self.period().saturating_sub(playing.last_frame_time.elapsed()))
    }

    /// If a frame is due, counts it as played and returns its move.
    pub fn take_frame(&mut self) -> Option<Move> {
        let period = self.period();
        let playing = self.playing.as_mut()?;
        let elapsed = playing.last_frame_time.elapsed();
        if elapsed < period {
            return None;
        }
        playing.last_frame_time = Instant::now();
        // The time is capped, so that the run does not leap ahead after a prompt or a slow frame.
        let seconds = elapsed.min(period + SHORTEST_FRAME).as_secs_f64();
        Some(match self.rate {
            Rate::StepsPerSecond(rate) => {
                let steps = (rate as f64 * seconds).round() as u64;
                Move::ContinueFor(playing.direction, steps.max(1))
            }
            Rate::FlatOut => Move::Continue(playing.direction),
        })
    }

    /// The time from one frame to the next.
    fn period(&self) -> Duration {
        match self.rate {
            Rate::StepsPerSecond(rate) => {
                Duration::from_secs_f64(1.0 / rate as f64).max(SHORTEST_FRAME)
            }
            Rate::FlatOut => SHORTEST_FRAME,
        }
    }
}

fn rates() -> impl DoubleEndedIterator<Item = Rate> {
    RATES.into_iter().map(Rate::StepsPerSecond).chain([Rate::FlatOut])
}
