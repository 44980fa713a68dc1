//! What a half-typed command could become.

use super::command::Completion;
use super::commands::COMMANDS;
use super::syntax::{is_word_character, names};
use crate::debugger::Labels;

/// Where the last word of a line starts, and the words that it could become.
pub fn completions(line: &str, labels: &Labels) -> (usize, Vec<String>) {
    let earlier: Vec<&str> =
        line.trim_end_matches(|c: char| !c.is_whitespace()).split_whitespace().collect();
    let start =
        line.trim_end_matches(|c| is_word_character(c) || (c == '-' && earlier.is_empty())).len();
    let command = COMMANDS.iter().find(|command| earlier.first() == Some(&command.name));
    let candidates: Vec<&str> = match command.map(|command| command.completion) {
        _ if earlier.is_empty() => COMMANDS.iter().map(|command| command.name).collect(),
        Some(Completion::Words(words)) if earlier.len() == 1 => words.to_vec(),
        Some(Completion::Nothing) => Vec::new(),
        _ => names(labels).collect(),
    };
    let matching = candidates.into_iter().filter(|word| word.starts_with(&line[start..]));
    (start, matching.map(str::to_owned).collect())
}
