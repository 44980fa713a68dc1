//! What can be told about a program without running it.

use super::{LoopId, Op, Pc, Program, WarningKind};
use crate::source::{Offset, Source};

/// A longer loop is not looked into, so that drawing a frame stays quick.
const LONGEST_LOOP: u32 = 20_000;

impl Program {
    /// How far each turn of a loop moves the pointer, if that is the same for every turn.
    pub fn turn_shift(&self, id: LoopId) -> Option<i64> {
        let pair =
            Some(self.loop_at(id)).filter(|pair| !self.is_heavier(pair.body(), LONGEST_LOOP))?;
        let mut shift = 0;
        let mut at_inner_starts = Vec::new();
        for (_, op, length) in self.runs(pair.body()) {
            match op {
                Op::Right | Op::Left => shift += op.shift() * i64::from(length),
                Op::DoublePointer | Op::HalvePointer => return None,
                _ if op.opens_loop() => at_inner_starts.push(shift),
                _ if op.closes_loop() && at_inner_starts.pop() != Some(shift) => return None,
                _ => {}
            }
        }
        Some(shift)
    }

    /// With its shift, if just one loop is known to move the pointer on each turn.
    pub fn only_drifting_loop(&self) -> Option<(LoopId, i64)> {
        // More loops than this would take long to look into, and hardly ever have just one.
        const MOST_LOOPS: usize = 5_000;
        let loops = (0..self.loops().len() as u32)
            .map(LoopId)
            .take_while(|_| self.loops().len() <= MOST_LOOPS);
        let mut drifting =
            loops.filter_map(|id| Some((id, self.turn_shift(id).filter(|&shift| shift != 0)?)));
        drifting.next().filter(|_| drifting.next().is_none())
    }

    /// Whether the command at an offset is warned of as a comment's punctuation.
    pub fn is_punctuation(&self, offset: Offset) -> bool {
        let warnings = self.warnings();
        let place = warnings.binary_search_by_key(&offset, |warning| warning.span.start);
        place.is_ok_and(|index| matches!(warnings[index].kind, WarningKind::Punctuation(_)))
    }

    /// Whether the command at an offset may be a comment's punctuation.
    pub fn may_be_punctuation(&self, offset: Offset) -> bool {
        is_amid_prose(self.source(), offset) || self.is_punctuation(offset)
    }

    pub fn has_inner_loops(&self, id: LoopId) -> bool {
        self.loops().get(id.index() + 1).is_some_and(|next| next.parent() == Some(id))
    }

    /// Whether a run has got to a command or to the end. See [`Self::times_run`].
    pub fn was_reached(&self, pc: Pc, turns: &[u64], next: Pc) -> bool {
        pc == next || (pc < self.end() && self.times_run(pc, turns, next) > 0)
    }

    /// How often a command has run, given the turns that each loop has begun and the next command.
    pub fn times_run(&self, pc: Pc, turns: &[u64], next: Pc) -> u64 {
        let (turns, is_running) = match self.innermost(pc) {
            None => (1, true),
            Some(id) => {
                let pair = self.loop_at(id);
                (turns[id.index()], (pair.head()..=pair.close).contains(&next))
            }
        };
        turns - u64::from(is_running && pc >= next)
    }
}

/// Whether the character at an offset reads as punctuation: it ends a word, or joins two.
fn is_amid_prose(source: &Source, offset: Offset) -> bool {
    let (before, rest) = source.text().split_at(offset.index());
    let after = rest.strip_prefix(['.', ',', ';', '-', '+', '<', '>']).unwrap_or("#");
    let ends_word = |text: &str| text.ends_with(char::is_alphanumeric);
    let is_attached = ends_word(before)
        && after.chars().next().is_none_or(|next| next.is_whitespace() || next.is_alphanumeric());
    let is_between_words = before.strip_suffix(' ').is_some_and(ends_word)
        && after.strip_prefix(' ').is_some_and(|word| word.starts_with(char::is_alphanumeric));
    is_attached || is_between_words
}
