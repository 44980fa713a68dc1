//! Tells a `#` that starts a comment, as in a shell script, from one that is meant as the command
//! that dumps cells.

use std::ops::Range;

use crate::lang::{Op, Pc, Program};

/// The score that it takes to conclude that every `#` starts a comment. A line with a `#` in prose
/// scores 1, or 2 if the `#` starts the line. Less than this may well be dumps, each with a note of
/// what it is for.
const MIN_EVIDENCE: usize = 4;

impl Program {
    /// Whether a command is a `#` that seems to start a comment, or to stand in one.
    pub fn is_hash_in_prose(&self, pc: Pc) -> bool {
        if self.op(pc) != Some(Op::DumpCells) {
            return false;
        }
        let (before, after) = self.source().text().split_at(self.offset(pc).index());
        let is_filler = |symbol: char| " \t#{(".contains(symbol);
        let follows_command =
            before.ends_with(|symbol| symbol != '#' && self.dialect().is_command_symbol(symbol));
        let is_next_to_word = before.trim_end_matches(is_filler).ends_with(char::is_alphanumeric)
            || after.trim_start_matches(is_filler).starts_with(char::is_alphanumeric);
        !follows_command && (is_next_to_word || after.starts_with("##"))
    }

    /// Whether several `#` plainly mark comments, and none seems to ask for a dump.
    pub fn has_hashes_for_comments(&self) -> bool {
        let text = self.source().text();
        let mut evidence = 0;
        let mut next = Pc(0);
        while let Some(distance) = self.ops()[next.index()..].iter().position(|op| op.dumps()) {
            let pc = Pc(next.0 + distance as u32);
            let line = self.source().line(self.position(pc).line);
            let starts_with_hash = |line: &str| line.trim_start().starts_with('#');
            let line_starts_with_hash = starts_with_hash(self.source().slice(line.clone()));
            // A block of comment lines may have a line with no words, such as a lone `#`.
            let is_in_comment_block = || {
                let above = text[..line.start.index()].rsplit('\n').nth(1);
                let below = text[line.end.index()..].split('\n').nth(1);
                line_starts_with_hash && above.into_iter().chain(below).any(starts_with_hash)
            };
            if self.is_hash_in_prose(pc) {
                evidence += 1 + usize::from(line_starts_with_hash);
            } else if !is_in_comment_block() {
                return false;
            }
            // Only the first `#` of each line is looked at.
            next = self.command_at_or_after(line.end);
        }
        evidence >= MIN_EVIDENCE
    }

    /// Whether a range has no commands other than `#`.
    pub fn has_only_hashes(&self, commands: Range<Pc>) -> bool {
        self.ops()[commands.start.index()..commands.end.index()]
            .iter()
            .all(|&op| op == Op::DumpCells)
    }
}
