//! Tab completion of a half-typed command.

use super::command::Completion;
use super::commands::COMMANDS;
use super::syntax::{expression_words, is_word_character};
use crate::debugger::Labels;

/// The byte at which the last word of a line starts, and the words that it could become. Those
/// include `labels`, the names of cells.
pub fn completions(line: &str, labels: &Labels) -> (usize, Vec<String>) {
    let earlier_words: Vec<&str> = line
        .trim_end_matches(|character: char| !character.is_whitespace())
        .split_whitespace()
        .collect();
    // A hyphen is part of a command's name, but in an argument it is a minus sign.
    let is_in_word =
        |character| is_word_character(character) || (character == '-' && earlier_words.is_empty());
    let start = line.trim_end_matches(is_in_word).len();
    let matching = candidates(&earlier_words, labels)
        .into_iter()
        .filter(|word| word.starts_with(&line[start..]));
    (start, matching.map(str::to_owned).collect())
}

/// Every word that can follow these.
fn candidates<'a>(earlier_words: &[&str], labels: &'a Labels) -> Vec<&'a str> {
    let Some(&name) = earlier_words.first() else {
        return COMMANDS.iter().map(|command| command.name).collect();
    };
    let command = COMMANDS.iter().find(|command| command.name == name);
    match command.map(|command| command.completion) {
        Some(Completion::Words(words)) if earlier_words.len() == 1 => words.to_vec(),
        Some(Completion::Nothing) => Vec::new(),
        _ => expression_words(labels).collect(),
    }
}
